"""The arrays of one A* search, bundled for its kernels, and the test for when they must pause.

Kernels, the compiled functions, cannot allocate memory. So the search returns to Python when a
table is nearly full. It also returns after each slice of work, so that Python can report progress.
"""

from typing import NamedTuple

import numpy as np

from engine._astar.queue import Queue
from engine._astar.states import States
from engine._events import Ints, Letters, Row, columns
from engine._geometry import Grid
from engine._kernel import inner
from engine._seed_heuristic.layers import Layers
from engine._seed_heuristic.log import Log
from engine._seed_heuristic.pruning import Matches

# The counters of a search. The first five go into `Stats`, and `h0` is h at the start state.
# `popped` counts the nodes taken from the queue. `farthest` is the greatest i + j and `f` the
# greatest f of any expanded state. `target` is the number of the target's node, once it is
# expanded. If `timed` is set, `ticks` counts the processor cycles of the search and `pruning_ticks`
# those of its pruning. The nodes after the first `before_prune` were opened since the latest prune.
TALLY = columns(
    "h0 expanded extended reordered pruned popped farthest f target timed ticks pruning_ticks "
    "before_prune",
    np.int64,
)
# The counts at which the search must pause: of its nodes, of the keys in its hash table, of the
# rows in three tables of its log, and of its work.
STOP = columns("nodes keys events moves kept work", np.int64)
# The work of one pop and of one opened state, in the units of `WorkBudget`.
_WORK_PER_POP, _WORK_PER_OPEN = 8, 10


class Search(NamedTuple):
    a: Letters
    b: Letters
    grid: Grid
    matches: Matches
    overhangs: Letters  # The `Overhang` of each match.
    layers: Layers
    table: Ints  # If the user gave a formula or a function as h, its values, indexed by [j, i].
    queue: Queue
    states: States
    log: Log
    tally: Row  # The counters, with the columns of TALLY.


@inner
def work_done(search: Search) -> int:
    """Return the work of the search so far."""
    pops, opens = search.tally.popped, search.states.count.nodes
    return int(_WORK_PER_POP * pops + _WORK_PER_OPEN * opens + search.layers.shape.work)


@inner
def can_continue(search: Search, stop: Row) -> bool:
    """Return whether the slice has work left, and every table has room for another expansion."""
    count, rows = search.states.count, search.log.rows
    return bool(
        count.nodes <= stop.nodes
        and count.keys <= stop.keys
        and rows.events <= stop.events
        and rows.moves <= stop.moves
        and rows.kept <= stop.kept
        and work_done(search) < stop.work
    )
