"""A remedy names flags at the command line, and never asks a visitor to pass one."""

import asyncio
import json
import re
from functools import partial

import pytest

import engine
from engine.files import run_bytes
from engine.sequences import reverse_complement
from explorer.app.settings import SETTINGS
from explorer.app.worker import Failed, Worker
from explorer.cli.main import main
from explorer.find.data import uploaded
from explorer.notices import failure_notice
from explorer.player.payload import pack_trace

A, B = engine.generate(400, 0.05, seed=1)
FOR_PROGRAMS = re.compile(r"--\w|Python|Limits|=True")
# For each kind of notice: B, the limits, what both sides say, and the command line's remedy.
CASES = {
    "better_fit": (reverse_complement(B), {}, "complement fits A far better", "--both-strands"),
    "fallback": (B, {"states": 5}, "More than 5 states", "--max-states"),
}


def header_of(trace):
    """Return the header of what Explore, Compare, a lesson and an offline page are sent."""
    payload = pack_trace(trace)
    return json.loads(payload[4 : 4 + int.from_bytes(payload[:4], "little")])


@pytest.mark.parametrize("saved", [False, True])
@pytest.mark.parametrize("kind", CASES)
def test_a_page_gets_the_kind_and_the_cause_but_no_flag(kind, saved):
    b, limits, cause, _ = CASES[kind]
    trace = engine.trace(A, b, method="auto", limits=engine.Limits(**limits))
    header = header_of(engine.load(run_bytes(trace)) if saved else trace)
    [text] = [text for text, its_kind in header["notices"] if its_kind == kind]
    assert cause in text
    assert not FOR_PROGRAMS.search(json.dumps([header["notices"], header["stopped"]]))
    assert bool(header["stopped"]) == bool(trace.stopped)


@pytest.mark.parametrize("kind", CASES)
def test_the_command_line_names_the_flag(kind, tmp_path, capfd):
    b, limits, cause, flag = CASES[kind]
    (path := tmp_path / "pair.fa").write_text(f">a\n{A}\n>b\n{b}\n")
    flags = [f"--max-{name}={value}" for name, value in limits.items()]
    assert main(["align", str(path), *flags]) == 0
    assert re.search(rf"{cause}\. \w[\w ]* with {flag}\.\n", capfd.readouterr().err)


@pytest.mark.parametrize(("command", "limit"), [("align", "length"), ("trace", "events")])
def test_the_command_line_names_the_flag_of_a_limit_that_ends_the_work(
    command, limit, tmp_path, capfd
):
    (path := tmp_path / "pair.fa").write_text(f">a\n{A}\n>b\n{B}\n")
    main([command, str(path), f"--max-{limit}=50"])
    assert capfd.readouterr().err.endswith(f". Raise this limit with --max-{limit}.\n")


@pytest.mark.parametrize(
    ("content", "limit"),
    [(b">a\nACGTACGT\n", "length"), (b">a\n" + b"A\n" * 10**6, "length"), (b">a\nACGT\n", "size")],
    ids=["letters", "text", "bytes"],
)
def test_a_refusal_says_who_can_raise_the_limit(content, limit):
    limits = engine.Limits(**{limit: 5})
    with pytest.raises(Failed) as failure:
        asyncio.run(Worker().run(lambda _: list(engine.read(content, limits=limits))))
    cause, _, remedy = str(failure.value).partition(". Whoever runs this server ")
    assert remedy == f"can allow more, with --max-{limit}."
    assert not FOR_PROGRAMS.search(cause)


def test_a_refused_upload_keeps_its_name_and_says_who_can_raise_the_limit(monkeypatch):
    monkeypatch.setattr(SETTINGS, "limits", engine.Limits(length=5))
    with pytest.raises(Failed) as failure:
        asyncio.run(Worker().run(partial(uploaded, "reference", ("x.fa", b">a\nACGTACGT\n"))))
    assert str(failure.value) == (
        "x.fa: Line 1: More than 5 letters in a sequence. "
        "Whoever runs this server can allow more, with --max-length."
    )


def test_only_cancelling_gives_the_kind_that_offers_to_run_again():
    def cancelled(_):
        raise engine.Cancelled

    def refused(_):
        raise engine.InputError("Cancelled.fa: this is no sequence.")

    for work, kind in ((cancelled, "cancelled"), (refused, "failure")):
        with pytest.raises(Failed) as failure:
            asyncio.run(Worker().run(work))
        assert failure_notice(failure.value).kind == kind
