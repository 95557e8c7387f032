"""When a slice of the search has to return to Python: a table is full, or its work is done."""

import numpy as np

from engine._astar.bundle import Search
from engine._events import Row, columns
from engine._kernel import inner

STOP = columns("nodes keys events moves kept work", np.int64)  # the most of each
_WORK_PER_POP, _WORK_PER_OPEN = 8, 10  # in the units of pace.py


def work_done(search: Search) -> int:
    pops, opens = search.tally["popped"], search.states.count["nodes"]
    return int(_WORK_PER_POP * pops + _WORK_PER_OPEN * opens + search.layers.shape["work"])


_work_done = inner(work_done)


@inner
def may_go_on(search: Search, stop: Row) -> bool:
    count, rows = search.states.count, search.log.rows
    return bool(
        count.nodes <= stop.nodes
        and count.keys <= stop.keys
        and rows.events <= stop.events
        and rows.moves <= stop.moves
        and rows.kept <= stop.kept
        and _work_done(search) < stop.work
    )
