import bz2
import errno
import io
import os
from dataclasses import replace

import pytest
from PIL import Image

import engine
from explorer.render.export import render

A, B = "GATTACAGGCTA", "GATCACAGCTTA"


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "run.fa"  # the name must not matter
    engine.save(engine.trace(A, B), path)
    return path


def test_options_reach_the_figure_and_a_saved_run_gives_the_same(cli, fasta, tmp_path):
    pair, run, out = fasta(A, B), tmp_path / "run.jsonl.gz", tmp_path / "figure.SVG"
    search = ("--heuristic", "sh", "-k", 4, "--no-dt", "--prune", "both")
    look = ("--step", 9, "--dark", "--by-order", "-o", out)
    trace = replace(engine.trace(A, B, "sh", 4, prune="both", dt=False), names=("s1", "s2"))
    expected = render(trace, "svg", step=9, dark=True, by_order=True)
    assert cli("trace", pair, *search, "-o", run).status == 0
    for source in ([pair, *search], [run]):
        assert cli("render", *source, *look) == (0, "", "")
        assert out.read_bytes() == expected
        out.unlink()


@pytest.mark.parametrize("kind", ["png", "gif"])
def test_the_extension_chooses_the_kind(cli, fasta, tmp_path, kind):
    out = tmp_path / f"out.{kind}"
    assert cli("render", fasta("AC"), fasta("A"), "-o", out) == (0, "", "")
    with Image.open(out) as image:
        assert image.format == kind.upper()


@pytest.mark.parametrize("form", ["sequences", "run", "compressed run"])
def test_standard_input_may_be_either(cli, saved, tmp_path, monkeypatch, form):
    run = saved.read_bytes()
    content = {"sequences": f">A\n{A}\n>B\n{B}\n".encode(), "run": run}.get(form, bz2.compress(run))
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(content))))
    assert cli("render", "-", "-o", tmp_path / "out.html") == (0, "", "")
    assert (tmp_path / "out.html").read_bytes() == render(engine.trace(A, B), "html")


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("PAIR", 2, "-o must name a file that ends in one of .png, .svg, .gif, .html."),
        ("PAIR -o out.pdf", 2, "not 'out.pdf'"),
        ("PAIR -o out.png --step -1", 2, "from 0 up, not '-1'"),
        ("PAIR -o out.png -r 3", 2, "r must be 1"),
        ("PAIR -o nowhere/out.png", 1, "nowhere/out.png: No such file"),
        ("missing.fa -o out.png", 1, "missing.fa: No such file"),
        ("RUN -o out.png --step 5000", 2, "for this run, not 5,000"),
        ("RUN -o out.png --heuristic gcsh --no-dt", 2, "leave out --heuristic, --dt/--no-dt."),
        ("PAIR RUN -o out.png", 2, "give it alone"),
        ("RUN -o out.png --max-events 3", 1, "--max-events"),
    ],
)
def test_a_mistake_is_one_line_before_any_search(
    cli, fasta, saved, tmp_path, monkeypatch, words, status, message
):
    inputs = {"PAIR": fasta(A, B), "RUN": saved}
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(engine, "trace", lambda *_, **__: pytest.fail("searched"))
    outcome = cli("render", *(inputs.get(word, word) for word in words.split()))
    assert (outcome.status, outcome.err.count("\n")) == (status, 1)
    assert message in outcome.err
    assert set(tmp_path.iterdir()) == set(inputs.values())


def test_an_option_without_effect_is_a_notice(cli, saved, tmp_path):
    status, _, err = cli("render", saved, "--step", 3, "-o", tmp_path / "out.gif")
    assert (status, "no effect" in err) == (0, True)


def test_a_failed_write_keeps_the_old_file(cli, saved, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    out = tmp_path / "out.html"
    out.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    status, _, err = cli("render", saved, "-o", out)
    assert (status, "No space" in err) == (1, True)
    assert (out.read_text(), set(tmp_path.iterdir())) == ("old", {saved, out})
