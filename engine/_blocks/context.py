"""The arrays and counters of one pass, bundled as a `Sweep` for its kernels."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._blocks.column import Column
from engine._blocks.simd import Words
from engine._events import Ints, Table, columns
from engine._geometry import GAP, Grid
from engine._seed_heuristic.layers import NO_LAYERS, Layers

# A pass writes one row of this type for each block. Block 0 is just the pass's first column.
SUMMARY = columns(
    # The block's last column is i, and it covers the words from `first` up to `last`, exclusive.
    # `top` and `bottom` are g in the top and bottom rows of that column.
    "i first last top bottom "
    "stored "  # The index of those words in the store, or NOT_STORED.
    # The live and the fixed rows of that column, with both ends included.
    "live live_end fixed fixed_end "
    # The horizontal differences were saved along the row above this word, unless it is NOT_STORED.
    "saved "
    "reused reused_end "  # The words that were copied from the previous pass.
    # A `Floor` that says why the block ends where it does, and the state below it whose f was too
    # high.
    "floor cut_j cut_g cut_h "
    # The state shown in the block's event: usually the bottom live one, or the one of least f if
    # none is live.
    "j g h",
    np.int64,
)
NOT_STORED = -1  # In `stored` or `saved`, this means that nothing was kept.
NO_THRESHOLD = -1  # The threshold of a scouting pass.
# An empty range has these ends, so that uniting it with another changes nothing.
EMPTY, EMPTY_END = 2**40, -1

# The settings and the progress of a pass.
PLAN = columns(
    # `stride` is the width of a block. If `remembers` is set, the pass saves rows for the next one.
    "threshold stride remembers "
    "guided "  # Whether a scouting pass has been given the words of its blocks in advance.
    "earlier "  # The number of blocks that the previous pass computed.
    # The blocks done, the words of the store used, the cells computed, and g at the target.
    "done used states cost "
    "unchanged "  # Whether the latest column is the same as in the previous pass.
    "top_hint bottom_hint",  # The hints for evaluating h at the band's two edges.
    np.int64,
)


class Heuristic(NamedTuple):
    grid: Grid  # Its (n, m) is the target of the pass.
    layers: Layers
    # For each seed boundary, how much pre-pruning may have raised h at the states before it.
    slack: Ints


class Store(NamedTuple):
    """What a pass leaves behind, for the traceback and for the next pass."""

    blocks: Table
    # The last column of as many blocks as fit. Each has its `plus` words and then its `minus`
    # words.
    words: Words


class Sweep(NamedTuple):
    """One pass. It writes to the store `now`, and reuses the previous pass's store, `before`."""

    column: Column
    heuristic: Heuristic
    plan: Table  # A single row of type PLAN.
    now: Store
    before: Store
    # For each column, the horizontal difference in the row that its block saved.
    rows: NDArray[np.int8]


_NO_SLACK = np.zeros(0, np.int32)


def without_seeds(n: int, m: int, heuristic: int = GAP) -> Heuristic:
    """Return the gap-cost heuristic for the target (n, m), or h = 0 if given DIJKSTRA."""
    return Heuristic(Grid(n, m, 1, 1, 0, heuristic), NO_LAYERS, _NO_SLACK)
