"""The whole A* search of a short pair, in one call of a kernel.

For 150 letters, Python takes ten times as long to allocate the tables and to pass them to each
kernel as the search itself takes. Here one kernel runs the same steps as `run.py`, in an arena. It
cannot pause, so if any table turns out to be too small, `run.py` starts again in its usual way.
"""

import numpy as np

from engine._arena import Arena, for_kernels, new_arena, zeros
from engine._astar.context import STOP
from engine._astar.memory import Switches, new_search, stop_when_full, switches_of
from engine._astar.queue import make_queue
from engine._astar.search import advance
from engine._astar.traceback import mark_edits
from engine._cigar import to_cigar
from engine._events import NO_TABLE, Ints, Letters
from engine._geometry import Grid, make_grid
from engine._kernel import kernel
from engine._result import Run, Stats
from engine._seed_heuristic.layers import build_layers
from engine._seed_heuristic.log import new_log
from engine._seed_heuristic.matches import find_matches_in_arena
from engine._task import Task

# An arena has this many bytes, and this many more for each letter. That is enough for a pair
# without long repeats.
_BYTES, _BYTES_PER_LETTER = 72_000, 160
_NO_PAUSE = 2**62

_build_layers, _make_queue = for_kernels(build_layers), for_kernels(make_queue)
_new_log, _new_search = for_kernels(new_log), for_kernels(new_search)


def run(task: Task) -> Run | None:
    """Search with a seed heuristic at unit costs. Return None if memory or a limit runs out."""
    a, b, options, limits = task.a, task.b, task.options, task.limits
    grid = make_grid(len(a), len(b), options)
    arena = new_arena(_BYTES + _BYTES_PER_LETTER * max(grid.n, grid.m))
    operations = np.zeros(grid.n + grid.m, np.uint8)
    most = int(limits.matches), int(limits.states)
    try:
        found = _search((a, b), grid, switches_of(options), NO_TABLE, most, arena, operations)
    except MemoryError:
        return None
    start, distance, h0, matches, expanded, extended, opened, reordered, pruned = found
    stats = Stats(
        h0=h0,
        matches=matches,
        expanded=expanded,
        extended=extended,
        opened=opened,
        reordered=reordered,
        pruned=pruned,
        band=(expanded + extended) / max(grid.n, 1),
    )
    return Run(distance=distance, cigar=to_cigar(operations[start:]), stats=stats)


@kernel
def _search(
    pair: tuple[Letters, Letters],
    grid: Grid,
    switches: Switches,
    no_table: Ints,
    most: tuple[int, int],
    arena: Arena,
    operations: Letters,
) -> tuple[int, ...]:
    """Write the path to the end of `operations`. Return its start, its cost and the statistics."""
    (a, b), (most_matches, most_states) = pair, most
    # A literal 0 has a type of its own, for which Numba would compile the search a second time.
    zero = int(np.int64(0))
    found = find_matches_in_arena(a, b, grid.k, grid.r, most_matches, arena)
    layers, _ = _build_layers(grid, found[0], arena)
    queue = _make_queue(grid, zero, arena)
    log = _new_log(zero > 0, zero, zero, zero, zero, arena)
    search = _new_search(pair, grid, switches, found, layers, no_table, queue, log, arena)
    states, tally, stop = search.states, search.tally, zeros(1, STOP, arena)[0]
    stop_when_full(stop, states, most_states)
    stop.work = _NO_PAUSE
    advance(search, stop)
    if not tally.target or states.count.nodes > most_states:
        raise MemoryError
    return (
        mark_edits(states.nodes, tally.target, operations),
        states.nodes[tally.target].g,
        tally.h0,
        len(search.matches.table),
        tally.expanded,
        tally.extended,
        states.count.nodes,
        tally.reordered,
        tally.pruned,
    )
