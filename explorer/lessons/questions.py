"""Reads a lesson's questions, and works out their answers from its runs. See docs/lessons.md."""

import operator
import re
from bisect import bisect_left
from dataclasses import asdict, replace
from typing import Any

from engine import Event, InputError, Trace
from engine.replay import Explainer, queue_entries
from explorer.lessons.moments import Figures, Runs, fill_numbers, look_up
from explorer.lessons.pictures import mistakes_in, picture_of
from explorer.lessons.scenes import check_keys
from explorer.questions.heuristic_value import ask_h, ask_link
from explorer.questions.next_state import ask_next, choosing_steps
from explorer.questions.prune_effect import ask_match, ask_rise
from explorer.questions.question import Question, Response

_KEYS = {"ask", "at", "answer", "within", "choices", "why", "hint", "then", "to", "conceals"}
_PICTURE_KEYS = {"panes", "layers", "labels", "zoom"}
_ALL_THE_REST = 10**6  # A number of paragraphs that stands for all the rest of the lesson.
_COMPARISONS = {
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}


def questions_of(runs: Runs) -> dict[str, dict[str, Any]]:
    """Return each question as data for the browser, by its name."""
    questions = {}
    for name, entry in runs.lesson.questions.items():
        with mistakes_in(f"the question {name}"):
            questions[name] = _question(entry, runs)
    return questions


def _question(entry: dict[str, Any], runs: Runs) -> dict[str, Any]:
    check_keys(entry, _KEYS | _PICTURE_KEYS)
    guided = runs.lesson.version > 1
    table = {key: entry[key] for key in _PICTURE_KEYS & entry.keys()} | {"at": entry["at"]}
    at = picture_of(table, runs) if guided else runs.moment(entry["at"])
    known, then = runs.figures_at(at), None
    if "then" in entry:
        changes = entry["then"] if isinstance(entry["then"], dict) else {"at": entry["then"]}
        # The picture of the answer drops the question's labels, and has only its own.
        after: dict[str, Any] = table | {"labels": []} | changes
        then = picture_of(after, runs) if guided else runs.moment(after["at"])
    # Ask about a node just before its verdict is shown.
    if at["name"] in runs.graphs and at["step"]:
        at, then = at | {"step": at["step"] - 1, "asksOfNode": True}, then or at
    if "choices" in entry:
        question = _choice(entry, at, known)
    elif isinstance(entry["answer"], int | float) or "." in entry["answer"]:
        question = _number(entry, at, known)
    else:
        question = _on_the_grid(entry, at, runs.traces[at["name"]])
    words = {"text": entry.get("ask", question.text), "hint": entry.get("hint", question.hint)}
    words["why"] = entry.get("why", "")
    if then is None and question.then is not None:
        then = at | {"step": question.then, "cell": None}
    # The lesson's author has chosen the layers, so hide none of them.
    if guided and at["layers"] is not None:
        question = replace(question, hides=())
    return (
        asdict(question)
        | {key: fill_numbers(text, known) for key, text in words.items()}
        | {"at": at | {"step": question.step, "action": "ask", "cell": None}, "then": then}
        | {"conceals": int(entry.get("conceals", _ALL_THE_REST if guided else 0))}
    )


def _value(text: str, known: Figures) -> float:
    """Read a figure, a number, or a ratio or difference of two."""
    if found := re.fullmatch(r"(.+?)\s+([/-])\s+(.+)", text.strip()):
        first, second = look_up(found[1], known), look_up(found[3], known)
        return first - second if found[2] == "-" else first / (second or float("nan"))
    return look_up(text.strip(), known)


def _number(entry: dict[str, Any], at: dict[str, Any], known: Figures) -> Question:
    value, within = _value(str(entry["answer"]), known), float(entry.get("within", 1))
    if within < 1 or (within == 1 and not isinstance(value, int)):
        raise InputError("an estimate needs within, a factor above 1 by which it may be off.")
    truth = fill_numbers("It is {the.answer}.", {"the": {"answer": value}})
    return Question(
        form="number",
        text=entry["ask"],
        step=at["step"],
        cell=at.get("cell"),
        number=value,
        within=within,
        responses={str(value): Response(truth, right=True)},
        low=Response("{} is too low."),
        other=Response("{} is too high."),
        hides=("layers", "contours", "path"),
    )


def _choice(entry: dict[str, Any], at: dict[str, Any], known: Figures) -> Question:
    choices = entry["choices"]
    rights = [_holds(choice.get("when", False), known) for choice in choices]
    if sum(rights) != 1:
        raise InputError(f"exactly one choice must be right, and {sum(rights)} are.")
    texts = [fill_numbers(choice["text"], known) for choice in choices]
    responses = {}
    for number, (choice, right) in enumerate(zip(choices, rights, strict=True)):
        check_keys(choice, {"text", "when", "why"})
        if not right and not choice.get("why"):
            raise InputError(f"the wrong choice “{choice['text']}” needs a why.")
        responses[str(number)] = Response(fill_numbers(choice.get("why", ""), known), right=right)
    question = Question(form="choice", text=entry["ask"], step=at["step"], responses=responses)
    return replace(question, choices=tuple(texts), cell=at.get("cell"))


def _holds(condition: str | bool, known: Figures) -> bool:
    if isinstance(condition, bool):
        return condition
    found = re.fullmatch(f"(.+?)({'|'.join(_COMPARISONS)})(.+)", condition)
    if not found:
        raise InputError(f"when must compare two figures, as in a.states < b.states: {condition}")
    return bool(_COMPARISONS[found[2]](_value(found[1], known), _value(found[3], known)))


def _on_the_grid(entry: dict[str, Any], at: dict[str, Any], trace: Trace) -> Question:
    """Return one of the kinds of question that Practice asks, for this moment of the run."""
    answer = entry["answer"]
    if trace.options.affine:
        raise InputError("at other costs than unit costs, answer must be a figure or a number.")
    step, cell, kind = at["step"], tuple(at.get("cell", ())), at["action"].upper()
    if answer == "next" and kind == Event.EXPAND.name and trace.options.records("queue"):
        steps = choosing_steps(trace)
        return ask_next(trace, queue_entries(trace), steps[bisect_left(steps, step) - 1])
    if answer == "h" and cell and (trace.options.seeded or trace.options.heuristic == "gap"):
        return ask_h(trace, Explainer(trace), step, cell)
    if answer == "link" and cell and trace.options.heuristic == "gcsh":
        return ask_link(trace, step, cell, tuple(entry["to"]))
    if answer == "match" and kind == Event.PRUNE.name:
        return ask_match(trace, Explainer(trace), step - 1)
    if answer == "rise" and kind == Event.PRUNE.name and cell:
        return ask_rise(trace, Explainer(trace), step - 1, cell)
    raise InputError(
        "answer must be a figure; next, at an expand; h or link, at a cell; match, at a prune; "
        "or rise, at a prune with a cell."
    )
