"""Finding which of several queries has the least edit distance to A. A tie goes to the first.

The queries are the strands and rotations of B, and the answer is exact. A *pass* computes the grid
from left to right, but only the states that a path within a *threshold* of cost could use. It stops
early on a query whose distance is far above the threshold, so only the closest query takes much
time. If no query is close to A, they all take quadratic time.

Against all of A, a pass over a narrow band first gives each query an upper bound, in linear time.
The other queries then get one pass each, with the best bound as its threshold. With free ends, all
queries instead share one threshold, which doubles until one of them is within it.
"""

from engine._blocks.column import FULL_WIDTH, WIDEST_BLOCK, Column, new_column, rewind
from engine._blocks.context import NO_THRESHOLD, without_seeds
from engine._blocks.semi_global import NOT_FOUND, best_end, infix
from engine._blocks.sweep import new_sweep, run_pass
from engine._events import Outcome
from engine._letters import as_array
from engine._limits import Limits
from engine._progress import Monitor

_FIRST_THRESHOLD = 256  # The number of edits from which the threshold starts to double.


def closest(a: bytes, queries: list[bytes], monitor: Monitor) -> int:
    """Return the index of the query with the least edit distance to all of A."""
    columns = _columns(a, queries)
    upper_bounds = [_cost(column, NO_THRESHOLD, monitor) for column in columns]
    bound, best = min(zip(upper_bounds, range(len(columns)), strict=True))
    # Ruling a query out takes about bound * bound states, and the bound from a pass without a
    # threshold can be far too high. So look for a tighter bound, as long as a pass, which takes
    # about threshold * len(a) states, is cheaper than that.
    threshold = _FIRST_THRESHOLD
    while threshold < bound and threshold * len(a) < bound * bound:
        for index, column in enumerate(columns):
            bound, best = min((bound, best), (_cost(column, threshold, monitor), index))
        threshold *= 2
    others = [
        (_cost(column, bound, monitor), index)
        for index, column in enumerate(columns)
        if index != best
    ]
    cost, runner_up = min(others)
    if (bound, best) < (cost, runner_up):
        return best
    return min((cost, runner_up), (_cost(columns[best], cost, monitor), best))[1]


def closest_inside(
    a: bytes, queries: list[bytes], limits: Limits, monitor: Monitor
) -> tuple[int, int, int]:
    """Return the index of the query that best fits some range of A, and the ends of that range."""
    chosen, start, end, m = 0, 0, len(a), len(queries[0])
    if len(queries) > 1:
        distance, chosen, end = _best_semi_global(_columns(a, queries), monitor)
        start = max(end - m - distance, 0)
    found = infix(as_array(a[start:end]), as_array(queries[chosen]), limits, monitor)
    return chosen, start + found.start, start + found.end


def _best_semi_global(columns: list[Column], monitor: Monitor) -> tuple[int, int, int]:
    """Return the least semi-global distance, the index of its query, and where it ends in A."""
    best, threshold = None, _FIRST_THRESHOLD
    while best is None:
        for index, column in enumerate(columns):
            most = min(threshold, len(column.b)) if best is None else best[0] - 1
            distance, end = best_end(column, most, 0, monitor) if most >= 0 else (NOT_FOUND, 0)
            if distance != NOT_FOUND:
                best = distance, index, end
        threshold *= 2
    return best


def _columns(a: bytes, queries: list[bytes]) -> list[Column]:
    letters = as_array(a)
    return [new_column(letters, as_array(query), FULL_WIDTH) for query in queries]


def _cost(column: Column, threshold: int, monitor: Monitor) -> int:
    """Return an upper bound on the edit distance, which is exact if it is within the threshold."""
    n, m = len(column.a), len(column.b)
    if threshold != NO_THRESHOLD and threshold < abs(n - m):
        return n + m
    rewind(column)
    sweep = new_sweep(column, without_seeds(n, m), WIDEST_BLOCK, threshold)
    outcome = run_pass(sweep, lambda done, states: monitor.report("Fitting B", done, states))
    return n + m if outcome == Outcome.DIED else int(sweep.plan[0]["cost"])
