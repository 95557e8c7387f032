"""The memory with which an A* search starts. Python runs this, and so does `short_pair.py`."""

from typing import NamedTuple

import numpy as np

from engine._arena import Arena, empty, zeros
from engine._astar.context import TALLY, Search
from engine._astar.queue import Queue
from engine._astar.states import COUNT, ENTRY, NODE, States
from engine._events import Ints, Letters, Row, Table
from engine._geometry import Grid
from engine._kernel import inner_or_python
from engine._seed_heuristic.layers import Layers
from engine._seed_heuristic.log import Log
from engine._seed_heuristic.pruning import Matches
from engine.options import Options

MOST_OPENS = 3  # One expansion opens at most this many states.

_MOST_EXPECTED = 25_000_000  # A new search has room for at most this many nodes.


class Switches(NamedTuple):
    """The options of a search that its `Grid` does not hold."""

    dt: bool
    prunes_starts: bool
    prunes_ends: bool


def switches_of(options: Options) -> Switches:
    prune = options.prune
    return Switches(options.dt, prune in ("start", "both"), prune in ("end", "both"))


def new_search(
    pair: tuple[Letters, Letters],
    grid: Grid,
    switches: Switches,
    found: tuple[Table, Letters],
    layers: Layers,
    h: Ints,
    queue: Queue,
    log: Log,
    arena: Arena,
) -> Search:
    """Return a new search. `found` holds the matches and their overhangs."""
    (a, b), (table, overhangs) = pair, found
    first, pruned = empty(grid.seeds + 1, np.int32, arena), zeros(len(table), np.bool_, arena)
    matches = Matches(table, first, pruned, switches.prunes_starts, switches.prunes_ends)

    # Pages of memory cost nothing until they are written, so the first guesses are generous.
    # Inexact matches suggest a divergent pair, for which a search with modes needs far more nodes.
    expected, keys = min(grid.n * (4 if grid.gap_open and grid.r == 2 else 1), _MOST_EXPECTED), 2048
    while keys <= expected // 3 + 1024:
        keys *= 2
    nodes, entries = empty(expected + 1024, NODE, arena), zeros(keys, ENTRY, arena)
    states = States(switches.dt, nodes, entries, zeros(1, COUNT, arena)[0])
    tally = zeros(1, TALLY, arena)[0]
    return Search(a, b, grid, matches, overhangs, layers, h, queue, states, log, tally)


@inner_or_python
def stop_when_full(stop: Row, states: States, most_states: int) -> None:
    """Set in `stop` the counts at which the states have no room for another expansion."""
    stop["nodes"] = min(len(states.nodes) - 1 - MOST_OPENS, most_states)
    stop["keys"] = len(states.entries) // 2
