"""The lessons' questions, and what their answers and exercises claim."""

import re
from itertools import product

import numpy as np
import pytest

import engine
from engine import Event
from explorer.lessons import preparing
from explorer.lessons.files import contents, lesson_files, parse_lesson
from explorer.lessons.moments import Runs
from tests import naive, truth
from tests.app.test_lessons import SAMPLE, runs
from tests.app.test_questions import open_states


def asked(key):
    return preparing.prepare(lesson_files()[key]).content["questions"]


def stats(run, **changes):
    options = {name: getattr(run.trace.options, name) for name in ("heuristic", "k", "r", "dt")}
    return engine.align(run.trace.a, run.trace.b, method="astar", **options | changes).stats


@pytest.mark.parametrize("key", lesson_files())
def test_each_lesson_asks_twice_and_answers_its_exercise(key):
    assert len(asked(key)) >= 2
    assert "<summary>Answer</summary>" in preparing.prepare(lesson_files()[key]).content["html"]
    for question in asked(key).values():
        assert any(response["right"] for response in question["responses"].values())
        assert all(r["text"] for r in question["responses"].values() if not r["right"])


def test_the_order_and_the_numbers_of_a_teachers_lessons(tmp_path):
    (tmp_path / "cats.md").write_text(SAMPLE)
    keys = [key for key, _ in contents(lesson_files(tmp_path))]
    assert keys.index("chains-and-gaps") < keys.index("pruning") < keys.index("layers")
    assert keys == [*lesson_files(), "cats"]


def test_shortest_path():
    assert asked("shortest-path")["cost"]["number"] == truth.distance("GATT", "GAC")
    events = runs("shortest-path").dijkstra.trace.events
    assert (8, 8) in events[events["kind"] == Event.OPEN][2:5][["i", "j"]].tolist()


def test_seeds():
    run = runs("seeds").seeds
    matched = [run.trace.a[i : i + 4] in run.trace.b for i in range(12, 28, 4)]
    assert matched == [True, True, False, False]
    assert max(stats(run, k=2).h0, stats(run, k=14).h0) < run.h0


def test_gcsh_by_hand_has_a_link_that_seeds_decide_and_one_that_the_gap_decides():
    run, questions = runs("chains-and-gaps"), asked("chains-and-gaps")
    links = [((0, 0), (8, 9)), ((12, 13), (16, 19)), ((20, 23), (24, 27))]
    assert naive.matches(run.hand.trace.a, run.hand.trace.b, 4, 1) == [
        (8, 9, 12, 13, 0),
        (16, 19, 20, 23, 0),
    ]
    costs = {
        name: [naive.chaining_cost(name, 24, 4, 1, *link) for link in links]
        for name in ("csh", "gap", "gcsh")
    }
    assert costs == {"csh": [2, 1, 1], "gap": [1, 2, 0], "gcsh": [2, 2, 1]}
    assert [questions[name]["number"] for name in ("first", "second", "sum")] == [2, 2, 5]
    assert questions["sum"]["chain"]["match"] == [0, 1, -1], "of chains that tie, the fullest"
    small, wide = run.small.trace, run.gcsh.trace
    assert naive.h_at(small, 0, "sh")(6, 9) < naive.h_at(small, 0)(6, 9)
    true = naive.remaining(wide.a, wide.b)[38][2]
    assert 10 * naive.h_at(wide, 0, "csh")(38, 2) < 0.9 * true < naive.h_at(wide, 0)(38, 2)


def test_pruning_overestimates_only_behind_and_never_hides_the_cheapest_path():
    trace, questions = runs("pruning").close.trace, asked("pruning")
    assert (questions["rise"]["number"], questions["again"]["number"]) == (1, 0)
    true, distance = naive.remaining(trace.a, trace.b), trace.result.distance
    for step in np.flatnonzero(trace.events["kind"] == Event.EXPAND).tolist():
        h = naive.h_at(trace, step)
        assert any(
            g + true[i][j] == distance and h(i, j) <= true[i][j]
            for (i, j), g in open_states(trace, step).items()
        )
    h, pruned = naive.h_at(trace, step), trace.events[trace.events["kind"] == Event.PRUNE]
    over = [(i, j) for i, j in product(range(37), range(38)) if h(i, j) > true[i][j]]
    assert over
    assert all(((pruned["i"] >= i) & (pruned["j"] >= j)).any() for i, j in over)
    assert naive.h_at(trace, 91)(27, 27) <= true[27][27]
    assert open_states(trace, 91)[27, 27] + true[27][27] == distance


def test_inexact_matches():
    run = runs("inexact-matches")
    chain = run.close.trace.matches[run.close.trace.at(0).chain(30, 28)]
    assert (chain["cost"].tolist(), naive.h_at(run.close.trace, 0)(30, 28)) == ([1], 3)
    halved = stats(run.inexact, k=4)
    assert halved.matches > 20 * run.inexact.matches
    assert halved.h0 >= run.inexact.h0


def test_diagonal_transition():
    run = runs("diagonal-transition")
    assert asked("diagonal-transition")["square"]["number"] == pytest.approx(
        run.dt.distance**2, rel=0.1
    )
    assert run.band.states > max(run.wfa.states, run.biwfa.states)
    twice = engine.generate(1000, 0.2, seed=1)
    assert engine.align(*twice, method="wfa").stats.band > 1.7 * run.wfa.band
    assert engine.align(*twice, k=5, r=1, method="astar").stats.band < 1.4 * run.astar.band


def test_an_edit_that_is_not_foreseen_widens_the_search_back_to_the_start():
    trace = runs("no-matches").sh.trace
    for letter in "AGT":
        changed = engine.trace(trace.a, trace.b[:-1] + letter, "sh", 5, 1, dt=False)
        expanded = changed.events[changed.events["kind"] == Event.EXPAND]
        late = expanded[expanded["g"] + expanded["h"] > trace.result.distance]
        assert late["i"].min() <= 5


def test_a_repeat_costs_moves_and_no_states():
    run = runs("quadratic")
    assert run.repeat.moves > 20 * run.even.moves
    assert run.repeat.states < 1.1 * run.even.states


def test_buckets():
    run = runs("buckets")
    assert run.long.matches <= 3
    assert run.short.matches > 2 * run.short.seeds
    source = lesson_files()["buckets"].read_text("utf-8")
    strict, loose = (
        [
            node
            for node in Runs(parse_lesson(text, None), {}).graphs["graph"]["nodes"]
            if node["verdict"] == "accept"
        ]
        for text in (source, source.replace("accept = 2.5", "accept = 1.9"))
    )
    assert len(strict[0]["x"]) > len(loose[0]["x"])
    assert sum(node["phi"] for node in strict) < sum(node["phi"] for node in loose)
    assert sum(n["psi_x"] * n["psi_y"] for n in strict) < sum(
        n["psi_x"] * n["psi_y"] for n in loose
    )


def test_design_a_heuristic():
    run = runs("design-a-heuristic")
    assert run.zero.states > run.gap.states > run.true.states
    assert run.double.overestimated > 0.99 * (run.double.n + 1) * (run.double.m + 1)
    assert run.double.found == run.double.distance < run.triple.found
    formula, foreseen = "max(gap, csh + csh / 2)", runs("no-matches").sh.trace
    better = engine.trace(run.gcsh.trace.a, run.gcsh.trace.b, formula, 3, 1, dt=False)
    assert better.verdict.admissible
    assert better.result.stats.expanded + better.result.stats.extended < run.gcsh.states
    assert not engine.trace(foreseen.a, foreseen.b, formula, 5, 1).verdict.admissible


def test_blocks():
    run = runs("blocks")
    passes, ranges = run.small.trace._recording.passes, run.small.trace._recording.ranges
    assert (passes["block"].tolist(), run.small.pruned) == ([0, 13], 2)
    assert passes["threshold"][0] < run.small.distance <= passes["threshold"][1]
    assert ranges["cut_g"][3] + ranges["cut_h"][3] > passes["threshold"][0]
    assert ranges["fixed"][:4].max() >= 0
    assert ranges["reused"][13:20].max() >= 0
    assert run.small.trace.at(17).h(0, 0) > run.small.h0
    assert 20 * run.astar.states < run.gcsh.states < 0.8 * run.gap.states
    assert 0.5 < run.gap.words / run.astar.states < 2


QUESTION = """[question.cost]
at = "run/start"
ask = "How many edits?"
answer = "run.distance"
+++
# Cats

{?cost}
"""


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("{?cost}", "", "needs a [question.cost] in the header, and {?cost} once"),
        ("{?cost}", "{?cost}\n\n{?more}", "[question.more]"),
        ('at = "run/start"', "", "lacks 'at'"),
        ("ask =", "aks =", "aks is none of"),
        ("run.distance", "run.band", "needs within"),
        ("run.distance", "next", "next, at an expand"),
        ('answer = "run.distance"', 'choices = [{text = "1", why = "No."}]', "and 0 are"),
        ('answer = "run.distance"', 'choices = [{text = "1", when = "run.n"}]', "must compare"),
    ],
)
def test_a_mistake_in_a_question_is_named(tmp_path, old, new, message):
    source = SAMPLE[: SAMPLE.rindex("+++")] + QUESTION.replace(old, new)
    (path := tmp_path / "cats.md").write_text(source)
    with pytest.raises(engine.InputError, match=re.escape(message)):
        preparing.prepare(path)
