"""What Explore says above the picture: the result, one sentence on it, and one next step."""

from typing import NamedTuple

from engine import Trace
from engine.options import METHODS
from engine.replay import reached
from engine.sequences import SWAP, hinted, in_words
from explorer.notices import (
    without_remedy,
)
from explorer.pairs import Pair

# The verb on the button that offers each way of fitting B.
_FIT_VERBS = {"both_strands": "flip", "circular": "turn", "free_ends": "place"}


class Offer(NamedTuple):
    label: str
    action: str  # The type of a message to the server, or one of the actions in js/outcome.js.


class Outcome(NamedTuple):
    result: str
    on_show: str
    sentence: str
    next_step: Offer | None
    way_back: Offer | None
    replaces: list[str]  # The kinds of notice that are hidden because the sentence says the same.


def outcome(trace: Trace, pair: Pair) -> Outcome | None:
    """Return what to say about a run, or None if there is nothing to add to the picture.

    That is the case for an example, a generated pair or a small pair whose search ended normally.
    """
    own_and_long = pair.is_long and not pair.origin
    if not (own_and_long or pair.source or trace.stopped or hinted(trace.notices)):
        return None
    sentence, next_step = _advice(trace, pair)
    replaces = [each.kind for each in trace.notices if each.kind in ("better_fit", "fallback")]
    return Outcome(
        _result(trace, pair),
        _shown_run_label(trace),
        sentence,
        next_step,
        _way_back(trace, pair),
        replaces,
    )


def _result(trace: Trace, pair: Pair) -> str:
    if pair.is_stretch:
        return "One hard stretch"
    if trace.result is None:
        return "No alignment yet"
    # Round down, so that a pair with one edit in a million is not called 100% identical.
    return f"Aligned: {int(trace.result.identity * 1000) / 10:g}% identical"


def _shown_run_label(trace: Trace) -> str:
    options = trace.options
    name = options.choice("heuristic").phrase if options.records("queue") else options.label
    if trace.stopped:
        hatched = options.records("queue") and reached(trace) < len(trace.a)
        name += ", up to the hatched part" if hatched else ", as far as it got"
    return f"On show: {name}"


def _way_back(trace: Trace, pair: Pair) -> Offer | None:
    if not trace.options.records("queue"):
        return Offer("Back to A*", "astar")
    return Offer("Back to the original pair", "whole") if pair.source else None


def _advice(trace: Trace, pair: Pair) -> tuple[str, Offer | None]:
    """Return the most useful sentence about this run, and the next step to offer with it."""
    if names := hinted(trace.notices):
        verbs = " and ".join(_FIT_VERBS[name] for name in names if name != SWAP)
        action = f"Swap them, then {verbs}" if SWAP in names else verbs.capitalize()
        return in_words(names), Offer(f"{action} B", "fit")
    if trace.stopped:
        can_go_on = trace.options.records("queue") and not trace.options.affine
        offer = Offer("Replay it all with A*PA2", "blocks") if can_go_on else None
        return _budget_sentence(trace), offer
    if not pair.is_long:
        return " ".join(pair.notices), None
    hard = not trace.options.affine and bool(trace.hot_spots())
    step = (
        Offer("Zoom to the hardest stretch", "zoom")
        if hard
        else Offer("Read the alignment", "read")
    )
    return " ".join(pair.notices) if pair.source else _work_sentence(trace), step


def _budget_sentence(trace: Trace) -> str:
    assert trace.stopped
    method = METHODS[trace.options.method].label
    if trace.result is None:
        cause = without_remedy(trace.stopped).removesuffix(".")
        return f"{method} reached its budget before the end ({cause[0].lower()}{cause[1:]})."
    finisher = METHODS[trace.result.method].label.replace("Band", "band")
    return (
        f"{method} reached its budget, so {finisher} found this alignment, which is just as exact."
    )


def _work_sentence(trace: Trace) -> str:
    assert trace.result
    stats, grid = trace.result.stats, (len(trace.a) + 1) * (len(trace.b) + 1)
    states = stats.expanded + stats.extended
    if not 0 < 2 * states <= grid:
        return f"The search computed {states:,} states, in a grid of {grid:,}."
    return f"The search computed one state for every {round(grid / states):,} in the grid."
