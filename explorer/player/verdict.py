"""The verdict on a user's heuristic, which says where it overestimates or is inconsistent."""

from typing import Any

import engine
from engine import LimitError, Trace

_MOST_SHOWN = 6  # The browser gets at most this many of a verdict's states, and of its edges.


def verdict_summary(trace: Trace) -> dict[str, Any] | None:
    """Return the verdict as data for JSON, or None if the heuristic is a built-in one.

    The "culprit" is the state whose overestimate hid a better path, as [i, j, h, true distance].
    The "rivals" are the numbers of states that GCSH and the perfect heuristic need on this pair.
    """
    if not (verdict := trace.verdict):
        return None
    culprit = None
    if verdict.hidden_by:
        i, j = verdict.hidden_by
        true = engine.align(trace.a[i:], trace.b[j:], method="band").distance
        culprit = [i, j, trace.at(0).h(i, j), true]
    return {
        "overestimated": verdict.overestimated,
        "overestimates": verdict.overestimates[:_MOST_SHOWN].tolist(),
        "inconsistent": verdict.inconsistent,
        "edges": verdict.edges[:_MOST_SHOWN].tolist(),
        "culprit": culprit,
        "better": None if verdict.better is None else {x: verdict.better[x].tolist() for x in "ij"},
        "rivals": {name: _states_computed_with(trace, name) for name in ("gcsh", "true")},
    }


def _states_computed_with(trace: Trace, heuristic: str) -> int | None:
    k, r, dt = trace.options.k, trace.options.r, trace.options.dt
    try:
        stats = engine.align(trace.a, trace.b, heuristic, k, r, dt=dt, method="astar").stats
    except LimitError:
        return None
    return stats.expanded + stats.extended
