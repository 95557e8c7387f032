"""A round of practice questions on one run, asked at its most instructive moments.

The random choice of questions is seeded with the pair, so a run always gets the same round.
"""

import random
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any, TypeVar

import numpy as np

from engine import Event, Trace
from engine.replay import Explainer, queue_entries
from explorer.pairs import SMALL
from explorer.questions.heuristic_value import ask_h
from explorer.questions.next_state import ask_next, choosing_steps
from explorer.questions.prune_effect import ask_match, ask_rise
from explorer.questions.question import Cell, Question

TOPICS = ("next", "h", "prune")
_ROUND = 8  # The number of questions in a round.
_CANDIDATES = 60  # This many questions are worked out, and the most varied of them make the round.
_Item = TypeVar("_Item")


def practice(trace: Trace, topic: str) -> dict[str, Any]:
    """Return the questions as data for the browser, or the `problem` that rules out this run."""
    if problem := _problem(trace, topic):
        return {"questions": [], "problem": problem}
    rng = random.Random(f"{trace.a} {trace.b}")
    questions = {"next": _next_state_questions, "h": _h_questions, "prune": _prune_questions}[
        topic
    ](trace, rng)
    problem = "" if questions else "This run has no such moment to ask about."
    return {"questions": list(map(asdict, questions)), "problem": problem}


def _problem(trace: Trace, topic: str) -> str:
    options = trace.options
    if max(len(trace.a), len(trace.b)) > SMALL:
        return f"Practice needs a pair of at most {SMALL} letters."
    if not options.records("queue") or not len(trace.events):
        return "Practice needs a run of A*."
    if options.affine:
        return "Practice needs unit costs."
    if topic == "h" and not options.seeded and options.heuristic != "gap":
        return "This needs a heuristic to work out: SH, CSH or GCSH."
    if topic == "prune" and not (options.seeded and options.prune != "none"):
        return "This needs a seed heuristic, with pruning on."
    return ""


def _next_state_questions(trace: Trace, rng: random.Random) -> list[Question]:
    queue = queue_entries(trace)
    steps = _sample_in_order(choosing_steps(trace), _CANDIDATES, rng)
    asked = [ask_next(trace, queue, step) for step in steps]
    # Prefer questions with few open states, since the learner has to look at each of them.
    asked.sort(key=lambda question: len(question.responses))
    instructive = [question for question in asked if "choice" in question.teaches] or asked
    chosen = _varied(instructive, ("h decides", "tie", "reorder", "going back"))
    return sorted(chosen, key=lambda question: question.step)


def _h_questions(trace: Trace, rng: random.Random) -> list[Question]:
    explainer, updates = Explainer(trace), np.flatnonzero(trace.events["kind"] == Event.CONTOUR)
    steps = [0, *(updates[len(updates) // 2 :][:1] + 1).tolist()]
    asked = [
        ask_h(trace, explainer, step, cell)
        for step in steps
        for cell in _cells(trace, rng, _CANDIDATES // 3 if step else _CANDIDATES)
    ]
    asked = [question for question in asked if not question.step or "pruned" in question.teaches]
    points = ("chance match", "gap decides", "inside a seed", "gap and seeds", "pruned", "inexact")
    chosen = _varied([question for question in asked if question.number] or asked, points)
    # The round gets harder: first few seeds ahead, then many, and at last pruned matches too.
    return sorted(chosen, key=lambda question: (question.step, -(question.cell or (0,))[0]))


def _prune_questions(trace: Trace, rng: random.Random) -> list[Question]:
    explainer, kinds = Explainer(trace), trace.events["kind"]
    firsts = np.flatnonzero((kinds[1:] == Event.PRUNE) & (kinds[:-1] == Event.EXPAND)) + 1
    questions: list[Question] = []
    wanted = ["rise", "another chain", "ahead", "rise"]
    # Skip the first prune. It is often at the start, where no state lies behind the match.
    for prune in _sample_in_order(firsts.tolist()[len(firsts) > 1 :], _ROUND // 2, rng):
        _, i, j, *_ = trace.events[prune].item()
        around = [(x, y) for x in range(i - 7, i + 5) for y in range(j - 7, j + 5)]
        cells = [(x, y) for x, y in around if 0 <= x <= len(trace.a) and 0 <= y <= len(trace.b)]
        cells = [cell for cell in cells if max(abs(cell[0] - i), abs(cell[1] - j)) > 1] or cells
        asked = [
            ask_rise(trace, explainer, prune, cell)
            for cell in rng.sample(cells, min(len(cells), 30))
        ]
        rise = next((each for point in wanted for each in asked if point in each.teaches), asked[0])
        if rise.teaches[0] in wanted:
            wanted.remove(rise.teaches[0])
        questions += [ask_match(trace, explainer, prune), rise]
    return questions


def _cells(trace: Trace, rng: random.Random, count: int) -> list[Cell]:
    """Choose states near the main diagonal, with few enough seeds ahead to work out h by hand."""
    n, m, k = len(trace.a), len(trace.b), trace.options.k
    columns = range(max(n - 9 * k, 0), max(n - 2 * k, 0) + 1)
    cells = [(i, j) for i in columns for j in range(m + 1) if abs(j - i * m / max(n, 1)) <= 5]
    return rng.sample(cells, min(count, len(cells)))


def _sample_in_order(items: Sequence[_Item], count: int, rng: random.Random) -> list[_Item]:
    return [items[at] for at in sorted(rng.sample(range(len(items)), min(count, len(items))))]


def _varied(questions: list[Question], points: Iterable[str]) -> list[Question]:
    """Take up to two questions on each point to be taught, and fill the round with others."""
    left, chosen = list(questions), []
    for point in [*points] * 2:
        if question := next((each for each in left if point in each.teaches), None):
            chosen.append(question)
            left.remove(question)
    return [*chosen, *left][:_ROUND]
