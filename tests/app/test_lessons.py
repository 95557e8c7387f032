"""Each lesson's claims hold on its own runs, and a teacher's mistakes get clear messages."""

import re
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest

import engine
from engine import Event
from explorer.lessons import preparing
from explorer.lessons.files import clashes, lesson_files, parse_lesson, read_source, title_of
from explorer.lessons.text import figures, render_text
from tests import naive, truth


def prepare(source, folder=None):
    lesson = parse_lesson(source, folder)
    traces = {
        pane.name: engine.trace(scene.pair.a, scene.pair.b, **pane.search)
        for scene in lesson.scenes
        for pane in scene.panes
    }
    return traces, *render_text(lesson, traces)


@cache
def runs(key):
    path = lesson_files()[key]
    traces, _, _ = prepare(read_source(path), path.parent)
    named = {n.replace("-", "_"): SimpleNamespace(trace=t, **figures(t)) for n, t in traces.items()}
    return SimpleNamespace(**named)


def expansions(run):
    return run.trace.events[run.trace.events["kind"] == Event.EXPAND]


@pytest.mark.parametrize("key", lesson_files())
def test_every_run_is_exact_and_every_measured_number_is_live(key):
    for run in vars(runs(key)).values():
        assert run.distance == truth.distance(run.trace.a, run.trace.b)
    text = read_source(lesson_files()[key]).rpartition("+++")[2]
    prose = re.sub(r"\(#[^)]*\)|\{[^}]*\}", "", text)
    assert set(re.findall(r"\d+", prose)) <= {"1", "2"}, "only the costs 1 and 2 are written out"
    assert "## Try it" in text


def test_dijkstra_needs_a_fraction_of_the_table():
    run = runs("shortest-path")
    assert run.table.states == (run.table.n + 1) * (run.table.m + 1)
    assert run.dijkstra.states < run.table.states / 2
    assert set(run.table.trace.result.cigar) >= set("=XID")
    opens = run.dijkstra.trace.events[run.dijkstra.trace.events["kind"] == Event.OPEN]
    assert len(set(opens["ref"][2:5])) == 1, "the fifth OPEN is the last of three neighbours"


def test_the_seed_heuristic_counts_unmatched_seeds_and_saves_states():
    run = runs("seeds")
    a, b, k = run.seeds.trace.a, run.seeds.trace.b, run.seeds.k
    assert run.seeds.h0 == sum(a[i : i + k] not in b for i in range(0, len(a) - k + 1, k)) > 0
    assert run.seeds.trace.at(0).h(12, 13) < run.seeds.h0
    assert run.sh.states < run.dijkstra.states / 3


def test_pruning_narrows_the_band_as_on_the_poster():
    run = runs("pruning")
    assert (run.pruning.n, run.pruning.k, run.pruning.r) == (500, 9, 2)
    assert run.dijkstra.states > 4 * run.plain.states > 16 * run.pruning.states
    late = expansions(run.plain)[-len(expansions(run.plain)) // 5 :]
    assert np.ptp(late["i"]) > 0.8 * run.plain.n, "without pruning, late states lie all along"
    update = np.flatnonzero(run.close.trace.events["kind"] == Event.CONTOUR)[3]
    assert run.close.trace.at(update + 1).h(0, 0) > run.close.trace.at(update).h(0, 0)


def test_layers_give_h_and_a_prune_takes_one_away():
    run = runs("layers").run
    assert run.seeds - run.layers == run.h0
    update = np.flatnonzero(run.trace.events["kind"] == Event.CONTOUR)[2]
    assert run.trace.at(update + 1).layer(0, 0) == run.trace.at(update).layer(0, 0) - 1
    assert run.reordered > 1


def test_chains_and_gaps_each_sharpen_h():
    run = runs("chains-and-gaps")
    assert run.sh.h0 + 2 <= run.csh.h0 <= run.gcsh.h0 - 2
    zigzag, leaps = (r.trace.matches[r.trace.at(0).chain(0, 0)] for r in (run.sh, run.csh))
    assert (zigzag["j"][1:] < zigzag["j_end"][:-1]).any()
    assert len(set(leaps["i"] - leaps["j"])) > 1
    assert run.long_sh.states > 2 * run.long_csh.states > 4 * run.long_gcsh.states


def test_inexact_matches_see_a_divergence_that_exact_ones_cannot():
    run = runs("inexact-matches")
    assert run.exact.h0 <= run.exact.seeds < run.inexact.h0 <= run.exact.distance
    assert run.exact.states > 5 * run.inexact.states
    assert run.inexact.matches > run.exact.matches
    assert run.close.trace.matches["cost"][run.close.trace.at(0).chain(0, 0)].sum() > 0


def test_diagonal_transition_thins_the_search_and_astar_beats_the_classics():
    run = runs("diagonal-transition")
    assert run.dijkstra.states > 4 * run.dt.states
    assert min(run.band.states, run.wfa.states, run.biwfa.states) > 5 * run.astar.states


def test_the_search_is_linear_without_any_match():
    run = runs("no-matches")
    assert naive.matches(run.sh.trace.a, run.sh.trace.b, run.sh.k, 1) == []
    assert run.sh.h0 == run.sh.seeds == run.sh.distance
    assert run.sh.band < 1.5
    assert run.dijkstra.states > 8 * run.sh.states


def test_noise_and_a_deletion_cost_states_and_a_repeat_costs_matches():
    run = runs("quadratic")
    assert run.even.band < 1.5
    assert min(run.noise.states, run.deletion.states) > 8 * run.even.states
    assert run.repeat.matches > 10 * run.even.matches
    assert run.real.h0 < 0.7 * run.real.distance
    assert run.real.band > 20


SAMPLE = """+++
version = 1
[[scene]]
a = "kitten"
b = "sitting"
panes.run = { heuristic = "none" }
+++
# Cats

It costs {run.distance}: [see](#run/end), [halfway](#run/50%). <script>x</script> ![x](http://x/x.png)
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_teachers_lesson_of_version_1_opens_however_it_was_saved(tmp_path, encoding):
    path = tmp_path / "10-cats.md"
    path.write_bytes(SAMPLE.replace("Cats", "Café cats").replace("\n", "\r\n").encode(encoding))
    assert list(lesson_files(tmp_path).items())[-1] == ("cats", path)
    assert title_of(path) == "Café cats"
    traces, html, moments = prepare(read_source(path))
    steps = len(traces["run"].events)
    assert "It costs <data>3</data>" in html
    assert [moment["step"] for moment in moments] == [steps, steps // 2]
    assert "<script" not in html
    assert "<img" not in html


def test_lessons_with_one_key_are_all_kept_and_reported(tmp_path):
    course = lesson_files()
    names = ["1-cats.md", "12-pruning.md", "2-Cats.md", "3-1-cats.md", "dogs.md"]
    for name in names:
        (tmp_path / name).write_text(SAMPLE)
    files = lesson_files(tmp_path)
    assert list(files.values()) == [*course.values(), *(tmp_path / name for name in names)]
    assert list(files)[len(course) :] == ["1-cats-2", "pruning", "cats", "1-cats", "dogs"]
    assert files["04-pruning"] == course["pruning"]
    pruning, cats = clashes(files)
    assert "open 12-pruning.md, so the bundled 04-pruning.md has the key “04-pruning”" in pruning
    assert "open 2-Cats.md, so 1-cats.md" in cats
    assert clashes(files, "pruning") == clashes(files, "04-pruning") == [pruning]
    assert clashes(files, "dogs") == clashes(course) == []
    assert lesson_files(course["pruning"].parent / ".." / "lessons") == course


def test_an_edit_to_a_pair_file_shows_at_once(tmp_path):
    lesson, pair = tmp_path / "cats.md", tmp_path / "pair.fa"
    lesson.write_text(SAMPLE.replace('a = "kitten"\nb = "sitting"', 'file = "pair.fa"'))
    pair.write_text(">a\nACGT\n>b\nACGA\n")
    before = preparing.prepare(lesson)
    assert preparing.prepare(lesson) is before
    pair.write_text(">a\nACGT\n>b\nACTA\n")
    after = preparing.prepare(lesson)
    assert "It costs <data>1</data>" in before.content["html"]
    assert "It costs <data>2</data>" in after.content["html"]
    assert not before.payloads.keys() & after.payloads.keys(), "a browser keeps runs by these keys"
    pair.unlink()
    with pytest.raises(engine.InputError, match=r"cats\.md cannot be shown.*pair\.fa"):
        preparing.prepare(lesson)


def test_a_lesson_in_a_code_page_is_refused_with_its_line(tmp_path):
    (path := tmp_path / "cats.md").write_text(SAMPLE.replace("Cats", "Коты"), "cp1251")
    assert title_of(path) == "cats"
    with pytest.raises(engine.InputError, match="Line 8 is not UTF-8"):
        read_source(path)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("+++\nversion", "version", "starts with a header"),
        ("version = 1", "version = 2", "version 1 only"),
        ('b = "sitting"', "b = sitting", "line 5"),
        ('b = "sitting"', "", "lacks 'b'"),
        ('a = "kitten"', 'example = "cats"', "example must be one of"),
        ("panes.run", 'hide = ["contuors"]\npanes.run', "contuors is none of change, contours"),
        ("heuristic =", "heuristics =", "heuristics is none of"),
        ('"none"', '"best"', "heuristic must be one of"),
        ("{run.distance}", "{run.cost}", "no number {run.cost}"),
        ("#run/end", "#walk/end", "#walk/end is not of the form"),
        ("#run/end", "#run/prune-1", "no moment #run/prune-1"),
        ("#run/end", "#run/end/99,0", "not a state"),
    ],
)
def test_a_mistake_in_a_lesson_is_named(old, new, message):
    with pytest.raises(engine.InputError, match=re.escape(message)):
        prepare(SAMPLE.replace(old, new))
