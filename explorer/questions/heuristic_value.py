"""The question "What is h at this state?".

Each likely mistake leads to a particular wrong number, so the response can name the mistake.
A *leg* of a chain is its stretch from one match to the next, which the questions call a link.
"""

from collections.abc import Iterator
from typing import NamedTuple

from engine import InputError, Trace
from engine.replay import Explainer, Table, grid_of, potential
from explorer.questions.question import (
    Cell,
    Mark,
    Question,
    Response,
    counted,
    match_mark,
    match_name,
    place,
    sentence,
)

_MOST_HINTED = 12  # A hint lists the matches only if there are at most this many.
_RULES = {
    "gap": "Count the diagonals between this state and the target: each takes an indel.",
    "sh": "Count the whole seeds ahead that have no match anywhere.",
    "csh": "Find the best chain: matches from here on, each right of and below the last. "
    "Count the whole seeds ahead that it misses.",
    "gcsh": "Pick a chain of matches. Each link, also the last to the target, costs the greater "
    "of its gap and its missed seeds. Add the links, for the cheapest chain.",
}


class _Mistake(NamedTuple):
    name: str
    value: int
    text: str
    marks: tuple[Mark, ...] = ()


def ask_h(trace: Trace, explainer: Explainer, step: int, cell: Cell) -> Question:
    options, h = trace.options, trace.at(step).h(*cell)
    legs = explainer.legs(step, *cell)
    mistakes = list(_mistakes(trace, explainer, step, cell, legs)) if options.seeded else []
    mistakes = [mistake for mistake in mistakes if mistake.value != h]
    # If several mistakes give the same number, the first one is explained: it is the likeliest.
    responses = {str(m.value): Response(m.text, m.marks) for m in reversed(mistakes)}
    rule = _RULES[options.heuristic]
    if options.seeded and options.r == 2:
        rule += " With r = 2 a missed seed costs 2, and a match with an edit costs 1."
    ahead = trace.matches[explainer.standing(step)] if options.seeded else trace.matches
    starts = ahead[ahead["i"] >= cell[0]][["i", "j"]].tolist()
    if options.r == 1 and 0 < len(starts) <= _MOST_HINTED:
        rule += f" The seeds ahead have matches that start at {', '.join(map(place, starts))}."
    too_low, too_high = "No chain is as cheap as {}.", "There is a chain that costs less than {}."
    if not options.seeded or options.heuristic == "sh":
        too_low, too_high = "{} is too low.", "{} is too high."
    pruned = "" if explainer.standing(step).all() else ", now that the red matches are pruned"
    return Question(
        form="number",
        text=f"What is h at {place(cell)}, by {options.label}{pruned}?",
        step=step,
        cell=cell,
        number=h,
        responses=responses | {str(h): Response(f"h is {h}.", right=True)},
        low=Response(too_low),
        other=Response(too_high),
        hides=("layers", "contours", "change", "path"),
        hint=rule,
        teaches=tuple(mistake.name for mistake in mistakes),
        chain={name: legs[name].tolist() for name in legs.dtype.names or ()},
    )


def ask_link(trace: Trace, step: int, start: Cell, end: Cell) -> Question:
    """Ask what GCSH charges between two states."""
    right, down = end[0] - start[0], end[1] - start[1]
    if min(right, down) < 0 or end[0] > len(trace.a) or end[1] > len(trace.b):
        raise InputError("a link must end right of and below its start, within the grid.")
    k, r = trace.options.k, trace.options.r
    seeds, gap = max(end[0] // k + -start[0] // k, 0), abs(right - down)
    cost, each = max(r * seeds, gap), f", at {r} each" if r > 1 else ""
    truth = (
        f"It misses {counted(seeds, 'seed')}{each}. It goes {right} right and {down} down, so its "
        f"gap is {gap}. The greater is {cost}."
    )
    responses = {
        str(r * seeds + gap): Response("That is the sum of its gap and its missed seeds."),
        str(min(r * seeds, gap)): Response("That is the lesser of its gap and its missed seeds."),
        str(cost): Response(truth, right=True),
    }
    return Question(
        form="number",
        text=f"What does the link from {place(start)} to {place(end)} cost?",
        step=step,
        number=cost,
        responses=responses,
        other=Response("{} is neither its gap nor what its missed seeds cost."),
        hint="Count the seeds between its ends, and the steps right and down.",
        marks=(Mark(start, "this link", "asked", end),),
        solution=(Mark(start, f"{counted(seeds, 'seed')}, gap {gap}", "right", end),),
    )


def _cost(trace: Trace, legs: Table) -> int:
    return int(legs["cost"].sum() + trace.matches["cost"][legs["match"][:-1]].sum())


def _mistakes(
    trace: Trace, explainer: Explainer, step: int, cell: Cell, legs: Table
) -> Iterator[_Mistake]:
    (i, j), name, h = cell, trace.options.heuristic, _cost(trace, legs)
    r = trace.options.r
    chains = {other: explainer.legs(step, i, j, other) for other in ("sh", "csh", "gcsh")}
    costs = {other: _cost(trace, chain) for other, chain in chains.items()}
    if name == "gcsh":
        yield from _ignoring_gaps(trace, chains["csh"])
    if name != "sh":
        yield from _ignoring_order(trace, chains["sh"])
    if step:
        before = explainer.legs(0, i, j)
        standing = set(explainer.standing(step).nonzero()[0].tolist())
        for row in [row for row in before["match"][:-1].tolist() if row not in standing][:1]:
            text = f"{sentence(match_name(trace, row))} is pruned, so it no longer counts."
            mark = match_mark(trace, row, "pruned", "wrong")
            yield _Mistake("pruned", _cost(trace, before), text, (mark,))
    if name == "gcsh":
        both = int(legs["gap"].sum() + r * legs["seeds"].sum()) + h - int(legs["cost"].sum())
        text = "A link costs the greater of its gap and its missed seeds, not their sum."
        yield _Mistake("gap and seeds", both, text)
    if name == "sh":
        text = "That is for a chain. SH takes any match of a seed, wherever in B it lies."
        yield _Mistake("chance match", costs["csh"], text)
    if name != "gcsh":
        yield _Mistake("no gaps", costs["gcsh"], "That charges for gaps, which only GCSH does.")
    yield from _miscounting(trace, cell, legs)


def _miscounting(trace: Trace, cell: Cell, legs: Table) -> Iterator[_Mistake]:
    i, h, k, r = cell[0], _cost(trace, legs), trace.options.k, trace.options.r
    if i % k and i < len(trace.a) // k * k:
        seed = trace.a[i - i % k : i - i % k + k]
        text = f"{place(cell)} lies inside the seed {seed}, and only whole seeds ahead count."
        yield _Mistake("inside a seed", h + r, text)
    if inexact := h - int(legs["cost"].sum()):
        yield _Mistake("inexact", h - inexact, "A match with an edit is not free: it costs 1.")
    ahead = potential(grid_of(trace), i)
    text = f"That counts all {ahead // r} seeds ahead as missed, but some have a match to use."
    if len(legs) > 1:
        yield _Mistake("all seeds", ahead, text)
        yield _Mistake(
            "matches", len(legs) - 1, "That counts the matches. h counts what is missed."
        )


def _ignoring_order(trace: Trace, legs: Table) -> Iterator[_Mistake]:
    """Yield the mistake of chaining SH's matches, although one starts above the one before."""
    for leg, (_, j, row, *_) in enumerate(legs[:-1].tolist()):
        if trace.matches["j"][row] < j:
            other = "the match before it" if leg else "this state"
            text = (
                f"That is what SH gives. But {match_name(trace, row)} lies behind {other}: "
                "it starts higher up in B, and a path never goes up."
            )
            marks = [match_mark(trace, row, "behind", "wrong")]
            if leg:
                marks.append(match_mark(trace, legs["match"][leg - 1].item(), "before it", "wrong"))
            yield _Mistake("chance match", _cost(trace, legs), text, tuple(marks))
            return


def _ignoring_gaps(trace: Trace, legs: Table) -> Iterator[_Mistake]:
    """Yield the mistake of using CSH's chain, although a link's gap exceeds its missed seeds."""
    links = []
    for i, j, row, seeds, _, cost in legs.tolist():
        to = (len(trace.a), len(trace.b)) if row < 0 else trace.matches[row].item()[:2]
        gap = abs((to[0] - i) - (to[1] - j))
        links.append((gap - cost, gap, seeds, (i, j), to))
    excess, gap, seeds, start, end = max(links)
    if excess > 0:
        text = (
            f"That is what CSH gives. But from {place(start)} to {place(end)} the gap of {gap} "
            f"outweighs the {counted(seeds, 'missed seed')}."
        )
        mark = Mark(start, f"gap {gap}", "wrong", end)
        yield _Mistake("gap decides", _cost(trace, legs), text, (mark,))
