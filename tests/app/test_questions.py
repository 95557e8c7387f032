"""The answers of practice, against the paper's definitions."""

import json
import re

import pytest
from hypothesis import given, settings

import engine
from engine import Event
from explorer.pairs import DEFAULT_SEARCH
from explorer.questions.exercise_pairs import fresh_exercise
from explorer.questions.heuristic_value import ask_link
from explorer.questions.practice import TOPICS, practice
from tests import h_table, naive
from tests.browser.driving import example
from tests.strategies import HEURISTICS, pairs, searches


def questions(trace, topic):
    return json.loads(json.dumps(practice(trace, topic)))["questions"]


def right_answers(question):
    return {key for key, response in question["responses"].items() if response["right"]}


def open_states(trace, step):
    """Each cell that waits, with its g. Without DT that is: reached more cheaply than expanded."""
    best, waiting = {}, {}
    for kind, i, j, g, _, _ in trace.events[:step].tolist():
        if kind in (Event.OPEN, Event.EXTEND) and g < best.get((i, j), 1 << 30):
            best[i, j] = g
            waiting.pop((i, j), None)
        if kind == Event.OPEN:
            waiting[i, j] = g
        elif kind == Event.EXPAND:
            del waiting[i, j]
    return waiting


@settings(max_examples=40)
@given(pairs(24), searches(HEURISTICS))
def test_any_open_state_of_least_f_is_right(pair, search):
    trace = engine.trace(*pair, **search | {"dt": False})
    for question in questions(trace, "next"):
        h, waiting = h_table.h_at(trace, question["step"]), open_states(trace, question["step"])
        f = {f"{i},{j}": g + h(i, j) for (i, j), g in waiting.items()}
        assert right_answers(question) == {cell for cell in f if f[cell] == min(f.values())}


@settings(max_examples=40)
@given(pairs(24), searches(HEURISTICS))
def test_the_state_that_the_run_takes_is_right_with_diagonal_transition_too(pair, search):
    trace = engine.trace(*pair, **search | {"dt": True})
    for question in questions(trace, "next"):
        later = trace.events[question["step"] :]
        _, i, j, g, *_ = later[later["kind"] == Event.EXPAND][0].item()
        assert f"{i},{j}" in right_answers(question)
        f = g + h_table.h_at(trace, question["step"])(i, j)
        assert re.search(rf"\b{f}, and no open", question["responses"][f"{i},{j}"]["text"])


@settings(max_examples=25)
@given(pairs(24), searches())
def test_h_is_that_of_definition_1(pair, search):
    trace = engine.trace(*pair, **search)
    for question in questions(trace, "h"):
        assert right_answers(question) == {
            str(h_table.h_at(trace, question["step"])(*question["cell"]))
        }
        assert "({}, {})".format(*question["cell"]) in question["text"]


@settings(max_examples=25)
@given(pairs(24), searches())
def test_the_match_that_goes_and_what_that_does_to_h(pair, search):
    trace = engine.trace(*pair, **search)
    asked = questions(trace, "prune")
    for match, rise in zip(asked[::2], asked[1::2], strict=True):
        expanded = trace.events[match["step"] - 1].item()[1:3]
        assert right_answers(match)
        for row in map(int, right_answers(match)):
            assert expanded in (trace.matches[row].item()[:2], trace.matches[row].item()[2:4])
            assert trace.matches[row].item() not in naive.standing_matches(trace, len(trace.events))
        standing = naive.standing_matches(trace, match["step"])
        gone = trace.matches[trace.events["ref"][match["step"]]].item()
        shape = search["heuristic"], *map(len, pair), search["k"], search["r"]
        before, after = (
            h_table.definition_1(*shape, active)(*rise["cell"])
            for active in (standing, [each for each in standing if each != gone])
        )
        assert right_answers(rise) == {str(after - before)}


@pytest.mark.parametrize(("start", "end"), [((0, 0), (9, 2)), ((4, 1), (17, 15)), ((4, 4), (5, 9))])
def test_a_link_costs_what_the_paper_says(start, end):
    question = ask_link(example("inexact"), 0, start, end)
    assert question.number == naive.chaining_cost("gcsh", 40, 5, 2, start, end)


def test_a_round_has_the_moments_that_teach_and_each_mistake_its_reason():
    def taught(topic, **options):
        asked = questions(example("pruning", **options), topic)
        reasons = " ".join(r["text"] for each in asked for r in each["responses"].values())
        return {lesson for each in asked for lesson in each["teaches"]}, reasons

    lessons, reasons = taught("next")
    assert lessons >= {"tie", "reorder", "h decides"}
    assert "pruning has raised it" in reasons
    lessons, reasons = taught("h", heuristic="gcsh")
    assert lessons >= {"chance match", "gap decides", "pruned"}
    assert "lies behind" in reasons
    assert re.search(r"the gap of \d+ outweighs the \d+ missed seed", reasons)
    assert taught("prune")[0] >= {"rise", "ahead", "another chain"}


@pytest.mark.parametrize("topic", TOPICS)
def test_no_wrong_answer_is_told_the_right_one(topic):
    trace = example("pruning", heuristic="gcsh")
    for question in questions(trace, topic):
        rights = right_answers(question)
        told = {
            "number": [rf"\b(is|by|to) {right}\b" for right in rights],
            "cell": [re.escape(f"({right.replace(',', ', ')})") for right in rights],
            "match": [re.escape("({}, {})".format(*mark["at"])) for mark in question["solution"]],
        }[question["form"]]
        wrong = [each for key, each in question["responses"].items() if key not in rights]
        for response in filter(None, [*wrong, question["low"], question["other"]]):
            assert response["text"]
            assert not re.search("|".join(told), response["text"])


@pytest.mark.parametrize("topic", TOPICS)
def test_a_fresh_pair_is_seeded_and_suits_the_topic(topic):
    unsuited = {**DEFAULT_SEARCH, "heuristic": "gap", "prune": "none", "method": "wfa"}
    assert practice(engine.trace("ACGT", "AGT", **unsuited), topic)["problem"]
    pair, search = fresh_exercise(topic, unsuited, 7)
    assert pair.key == fresh_exercise(topic, unsuited, 7)[0].key
    assert len(questions(engine.trace(pair.a, pair.b, **search), topic)) >= 4


def test_practice_needs_unit_costs_and_a_fresh_pair_has_them():
    search = {**DEFAULT_SEARCH, "costs": engine.Costs(4, 6, 2)}
    assert "unit costs" in practice(engine.trace("ACGT", "AGT", **search), "next")["problem"]
    assert fresh_exercise("next", search, 7)[1]["costs"] == engine.Costs()
