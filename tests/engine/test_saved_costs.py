"""Version 3 of the saved run, which holds a run at other than unit costs."""

import pytest
from Bio.Align import PairwiseAligner
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine._files.saved.save import run_bytes
from tests import strategies
from tests.engine.test_saved import SAMPLES, assert_same, joined, parsed

SAMPLE = (SAMPLES / "version3_affine.jsonl").read_bytes()
_SMALL_OR_ANY = st.integers(1, 6) | st.integers(1, 255)
COSTS = st.builds(engine.Costs, _SMALL_OR_ANY, st.just(0) | _SMALL_OR_ANY, _SMALL_OR_ANY)


@settings(max_examples=150)
@given(
    strategies.pairs(),
    strategies.searches(heuristics=(*strategies.HEURISTICS, "csh", "gcsh")),
    st.just(engine.Costs(4, 6, 2)) | COSTS,
    st.sampled_from(["astar"] * 6 + ["auto", "dp", "wfa", "biwfa"]),
    st.sampled_from([{}, {}, {}, {"events": 30}, {"states": 9}, {"matches": 5}]),
)
def test_every_run_reads_back(pair, options, costs, method, budget):
    limits = engine.Limits(**budget)
    trace = engine.trace(*pair, **options, costs=costs, method=method, limits=limits)
    content = run_bytes(trace)
    assert parsed(content)[0]["version"] == (1 if costs == engine.Costs() else 3)
    assert_same(engine.load(content, limits=limits), trace)


def test_version_3_opens_whole():
    """People have files like this. If this fails, mend the reader and not the sample."""
    header, *events = parsed(SAMPLE)
    trace = engine.load(SAMPLE)
    aligner = PairwiseAligner(**header["result"]["scores"])
    assert trace.result.score == aligner.score(trace.a, trace.b)
    assert (trace.result.distance, trace.result.edits) == (13, 6)
    assert trace.options.costs == engine.Costs(2, 3, 1)
    assert trace._recording.overhangs.tolist() == header["matches"]["overhang"]
    for step, event in enumerate(events, 1):
        mode = engine.Mode[event.get("mode", "NO_GAP")]
        assert trace.modes[step - 1] == mode
        if event["kind"] != "EXTEND":
            assert trace.at(step).h(event["i"], event["j"], mode) == event["h"]


def test_scores_that_amount_to_unit_costs_need_no_new_version():
    trace = engine.trace("GATTACA", "GATCA", costs=engine.Costs.from_scores(0, -3, -3, -3))
    header = parsed(content := run_bytes(trace))[0]
    assert (header["version"], "costs" in header["options"]) == (1, False)
    assert engine.load(content).result.score == -6


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("version", 4, "version 4 .* upgrade"),
        ("version", 2, 'version 2 of the format has no "costs"'),
        ("options.costs", "2,3,1", '"costs" must be an object'),
        ("options.costs.mismatch", 0, "mismatch must be a whole number from 1"),
        ("options.costs.gap_open", True, '"gap_open" must be a whole number'),
        ("options.costs.gap_open", 4, '"scores" stand for the costs 2,3,1'),
        ("options.method", "band", "only at unit costs"),
        ("options.heuristic", "2 * sh", "only at unit costs"),
        ("result.method", "band", "only at unit costs"),
        ("result.distance", 6, "not an alignment"),
        ("result.scores.match_score", None, "match_score must be a number"),
        ("result.scores.match_score", 10**400, "out of range"),
        ("matches.overhang", None, '"overhang" must be a list'),
        ("matches.overhang.0", 256, "must be 0, 1 or 2"),
        ("matches.overhang.0", 0, "match 0 is out of range"),
        ("matches.overhang.2", 1, "match 2 is out of range"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_header_is_refused(path, value, message):
    lines = parsed(SAMPLE)
    holder, (*parents, last) = lines[0], path.split(".")
    for name in parents:
        holder = holder[name]
    holder[int(last) if last.isdigit() else last] = value
    with pytest.raises(engine.InputError, match=f"^Line 1: .*{message}"):
        engine.load(joined(lines))


def test_a_gap_that_is_written_as_two_runs_is_opened_once():
    assert engine.load(SAMPLE.replace(b"11=3D", b"11=1D2D")).result.distance == 13


def test_any_other_mode_or_g_of_a_state_is_refused():
    lines = parsed(SAMPLE)
    for number, event in enumerate(lines[1:], 2):
        modes = {"NO_GAP", "INSERTION", "DELETION", "GAP"} - {event.get("mode", "NO_GAP")}
        changes = [{"mode": mode} for mode in sorted(modes)]
        if event["kind"] not in ("PRUNE", "CONTOUR"):
            changes.append({"g": event["g"] + 1})
        for change in changes:
            with pytest.raises(engine.InputError, match=r"^Line \d+: "):
                engine.load(joined([*lines[: number - 1], event | change, *lines[number:]]))
