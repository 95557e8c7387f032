import copy
import json
import pickle
import random
import re
from dataclasses import asdict
from pathlib import Path

import pytest

import engine
from engine.files import read_text, run_bytes
from engine.sequences import reverse_complement

A = "".join(random.Random(1).choices("ACGT", k=400))
SAMPLES = Path(__file__).parents[1] / "samples"


def first_record(text):
    return next(engine.read(text if isinstance(text, bytes) else text.encode()))


def facts(notices):
    return [(str(notice), notice.kind, dict(notice.data)) for notice in notices]


def saved_and_loaded(trace):
    return engine.load(run_bytes(trace))


WRAPPED = f"{A[:60]}\n{A[60:100]}\n\n{A[100:160]}\n{A[160:190]}\n"
CASES = [
    (A, reverse_complement(A), "better_fit", {"options": ("both_strands",), "swap": False}),
    (A[100:200], A, "better_fit", {"options": ("free_ends",), "swap": True}),
    ("ACGTNACGT", "ACGTAACGT", "ambiguity_codes", {"edits": 1}),
    ("quiz", "quit", "not_nucleotides", {}),
    ("ACGU", "ACU", "u_as_t", {"sequences": ("A", "B")}),
    ("ACGT", "AC" + "-" * 1200, "gaps_dropped", {"sequence": "B", "count": 1200}),
    ("MKV*", "MKV", "final_stop_dropped", {"sequence": "A"}),
    ("MKV*EW", "MKV", "inner_stops", {"sequence": "A", "count": 1, "position": 4}),
    ("5'-ACGT-3'", "ACGT", "notation", {"sequence": "A", "line": None}),
    ("ACGT", "ACGT7ACGT", "doubtful_text", {"sequence": "B", "line": 1}),
    (first_record(">x\n5'-ACGT-3'\n"), "A", "notation", {"sequence": None, "line": 2}),
    (first_record(">x\nACGT7ACGT\n"), "A", "doubtful_text", {"sequence": None, "line": 2}),
    (first_record("My genes\n>x\nACGT\n"), "A", "title_skipped", {}),
    (first_record(f"x,{A[:40]},{A[:39]}\n"), "A", "table_columns", {"columns": ("2", "3")}),
    (first_record(WRAPPED), "A", "lines_joined", {"width": 60}),
    (first_record(f"{A[:60]}\n{A[60:100]}\n"), "A", "lines_not_joined", {"line": 2, "width": 60}),
    (first_record(b">caf\xe9\nACGT\n"), "A", "header_encoding", {}),
    (first_record(">x\n>y\nACGT\n"), "A", "empty_record", {"line": 1}),
    (read_text("ACGT\n1", one_sequence=True)[0], "A", "last_digit_dropped", {}),
    (engine.Record(name="x", sequence="ACGT", notices=("Mine.",)), "A", "other", {}),
]


@pytest.mark.parametrize(("a", "b", "kind", "data"), CASES, ids=[case[2] for case in CASES])
def test_a_notice_has_its_documented_kind_and_data_even_after_saving(a, b, kind, data):
    trace = engine.trace(a, b)
    notice = trace.notices[0]
    assert notice.kind == kind
    assert data.items() <= notice.data.items()
    documented = re.search(rf'"{kind}"(?: \((.*?)\))?', engine.Notice.__doc__)[1] or ""
    assert set(re.findall(r"\w+", documented)) == set(notice.data)
    assert facts(saved_and_loaded(trace).notices) == facts(trace.notices)


def test_a_fallback_names_both_methods():
    trace = engine.trace(A[:200], A[200:], method="auto", limits=engine.Limits(states=50))
    data = dict(trace.notices[0].data)
    assert re.fullmatch(r"A\* gave up, so .*\. More than 50 states\.", data.pop("reason"))
    expected = {"failed": "astar", "method": trace.result.method, "limit": "states"}
    assert (trace.notices[0].kind, data) == ("fallback", expected)
    assert facts(saved_and_loaded(trace).result.notices) == facts(trace.notices)


def test_a_stopped_run_names_its_limit_even_after_saving():
    trace = engine.trace(A[:200], A[200:], limits=engine.Limits(events=50))
    text = (
        "More than 50 events: raise this limit with --max-events (in Python, Limits(events=...))."
    )
    expected = [(text, "stopped", {"limit": "events", "reason": "More than 50 events."})]
    assert facts([trace.stopped]) == facts([saved_and_loaded(trace).stopped]) == expected
    assert engine.load(SAMPLES / "version1_stopped.jsonl").stopped.data["limit"] == "events"


def test_a_limit_error_keeps_its_data_under_a_label_and_through_pickling(tmp_path):
    (path := tmp_path / "long.fa").write_text(">x\nACGTACGT\n")
    with pytest.raises(engine.LimitError) as raised:
        list(engine.read(path, limits=engine.Limits(length=5)))
    reason = f"{path}: Line 1: More than 5 letters in a sequence"
    remedy = "raise this limit with --max-length (in Python, Limits(length=...))."
    for error in (raised.value, pickle.loads(pickle.dumps(raised.value))):
        assert (error.limit, error.reason) == ("length", f"{reason}.")
        assert str(error) == f"{reason}: {remedy}"
    plain = engine.LimitError("Too much: give up.")
    assert (plain.limit, plain.reason, str(plain)) == (None, *["Too much: give up."] * 2)


def test_an_overestimate_gives_both_costs():
    a, b = A[:40], A[5:45]
    trace = engine.trace(a, b, "50 * gap")
    expected = {"cost": trace.result.distance, "distance": engine.align(a, b).distance}
    assert (trace.notices[-1].kind, trace.notices[-1].data) == ("not_optimal", expected)
    assert facts(saved_and_loaded(trace).notices) == facts(trace.notices)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Dropped 1 gap sign (- or .) from A.", "gaps_dropped"),
        ("B fits a part of A far better than all of it. Use align with --free-ends "
         "(in Python, free_ends=True).", "better_fit"),
        ("B fits. Use align with --magic (in Python, magic=True).", "other"),
        ("Magic gave up, so luck found this alignment, which is as exact. Why?", "other"),
    ],
)  # fmt: skip
def test_a_run_of_version_1_gets_kinds_and_keeps_its_text(text, kind):
    header, events = (SAMPLES / "version1_astar.jsonl").read_text().split("\n", 1)
    header = json.dumps(json.loads(header) | {"notices": [text]})
    (notice,) = engine.load(f"{header}\n{events}".encode()).notices
    assert (notice, notice.kind) == (text, kind)


@pytest.mark.parametrize(("encoding", "kinds"), [("utf-8", []), ("cp1252", ["header_encoding"])])
def test_a_run_that_an_editor_saved_again_keeps_the_accents_in_its_names(encoding, kinds):
    text = (SAMPLES / "version1_astar.jsonl").read_text().replace('"reference"', '"référence"')
    trace = engine.load(text.encode(encoding))
    assert trace.names == ("référence", "query")
    assert [notice.kind for notice in trace.notices] == kinds


def test_a_notice_survives_pickling_and_copying():
    result = engine.align("AC--GT", "ACGT")
    for notices in (
        pickle.loads(pickle.dumps(result)).notices,
        copy.deepcopy(result).notices,
        [copy.copy(result.notices[0])],
        asdict(result)["notices"],
    ):
        assert facts(notices) == facts(result.notices)
    assert json.dumps(result.notices) == '["Dropped 2 gap signs (- or .) from A."]'


def test_a_notice_is_read_only():
    notice = engine.Notice("Text.", "empty_record", line=1)
    with pytest.raises(AttributeError):
        notice.kind = "other"
    with pytest.raises(TypeError):
        notice.data["line"] = 2
