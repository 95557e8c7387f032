"""Everything that one search works on."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._astar.layers import Layers
from engine._astar.log import Log
from engine._astar.queue import Queue
from engine._astar.states import States
from engine._events import Ints, Letters, Row, Table, columns
from engine._geometry import Grid

TALLY = columns(
    "h0 expanded extended reordered pruned popped farthest f target timed ticks pruning_ticks",
    np.int64,
)


class Matches(NamedTuple):
    table: Table
    first: Ints  # seed -> its first row
    pruned: NDArray[np.bool_]
    at_start: bool  # where they are pruned
    at_end: bool


class Search(NamedTuple):
    a: Letters
    b: Letters
    grid: Grid
    matches: Matches
    layers: Layers
    table: Ints  # h as [j, i], if it is a formula or a function
    queue: Queue
    states: States
    log: Log
    tally: Row
