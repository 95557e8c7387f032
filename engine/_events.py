"""What a search records: the events, and the tables that they refer to."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

Letters: TypeAlias = NDArray[np.uint8]
Ints: TypeAlias = NDArray[np.int32]
Table: TypeAlias = NDArray[Any]  # a structured array
Row: TypeAlias = Any  # one row of a table; kernels change it in place


class Event(IntEnum):
    """The kinds of event, as they appear in the column `kind` of `Trace.events`.

    The meanings below are those for A*. The other methods record one EXPAND for each row of
    `Trace.blocks`, and its `ref` is that row. A*PA2 also records PRUNE and CONTOUR.

    Attributes:
        OPEN: The state (i, j) is put in the queue. `ref` is the index of its parent's EXPAND, or
            -1 for the first state.
        EXPAND: The state is taken from the queue with the lowest f, and its successors are
            generated. `ref` is the index of its OPEN.
        EXTEND: The state is passed along a run of equal letters, without being queued. `ref` is
            the index of its parent's EXPAND.
        REORDER: The state is taken from the queue and put back, because its h has risen. `ref` is
            the index of its OPEN.
        SKIP: The state is taken from the queue and dropped, because a better one has replaced it.
            `ref` is the index of its OPEN.
        PRUNE: Expanding (i, j) removed a match. `ref` is its row in `Trace.matches`.
        CONTOUR: The layers were updated for the PRUNE just before. `ref` counts these updates,
            from 0.

    Example:
        >>> import engine
        >>> trace = engine.trace("GATTACA", "GACTACA")
        >>> [engine.Event(kind).name for kind in trace.events["kind"][[0, -1]]]
        ['OPEN', 'EXPAND']
    """

    OPEN = 0
    EXPAND = 1
    EXTEND = 2
    REORDER = 3
    SKIP = 4
    PRUNE = 5
    CONTOUR = 6


class Mode(IntEnum):
    """Whether a state of A* is inside a gap, as it appears in `Trace.modes`.

    If opening a gap has a cost, then what the next letter of a gap costs depends on whether the
    path is in that gap already. Each cell (i, j) of the grid then holds three states, which are the
    three tables of Gotoh's algorithm. A path can leave a gap for free, without leaving its cell.

    Attributes:
        NO_GAP: A gap from here has to be opened. At unit costs, every state has this mode.
        INSERTION: The path is in a gap that takes letters of B only.
        DELETION: The path is in a gap that takes letters of A only.

    Example:
        >>> import engine
        >>> trace = engine.trace("GATTTACA", "GATACA", costs=engine.Costs(4, 6, 2))
        >>> engine.Mode.DELETION in trace.modes
        True
    """

    NO_GAP = 0
    INSERTION = 1
    DELETION = 2


class Overhang(IntEnum):
    """Whether a match shares a deletion with a neighbouring seed. It needs a cost for opening."""

    NONE = 0
    START = 1  # The seed's first letters are deleted, so the match starts at a state in a deletion.
    END = 2  # The seed's last letters are deleted, so the match ends at a state in a deletion.


def columns(names: str, kind: type = np.int32) -> np.dtype[np.void]:
    """Return the dtype of a table whose columns all have one type."""
    return np.dtype([(name, kind) for name in names.split()], align=True)


# A formula or a function is turned into a table of h. These are its most states and highest value.
MOST_TABLED, HIGHEST_H = 6_000_000, 1_000_000
NO_TABLE = np.empty((0, 0), np.int32)

EVENT = columns("kind i j g h ref")
MATCH = columns("i j i_end j_end cost")

# A layer's number falls whenever a layer below it is removed. The records therefore name a layer
# by its *slot*, which is the number that it had at the start. Its current number is its rank among
# the slots that have not been removed.
#
# This table has one row for each CONTOUR event. `moves` and `removals` are running totals, so they
# say where the event's rows end in the next two tables. `offset` is the total that has been added
# to every f in the queue so far.
CONTOUR = columns("match moves removals offset")
# A match moves from the slot `source` to the slot `target`. With target 0 it leaves the layers.
MOVE = columns("match source target")
REMOVAL = columns("slot")
# At the EXPAND `event`, GCSH's consistency rule kept the inexact `match` from being pruned, because
# the exact match `needed_by` lies next to it.
KEPT = columns("event match needed_by")

# A baseline's events are all EXPANDs, and `ref` is a row here: the states from (i, j) to
# (i_end, j_end) inclusive. `round` is the threshold for band and the recursion depth for biwfa.
BLOCK = columns("i j i_end j_end shape round")


class Shape(IntEnum):
    """The shape of a row in `Trace.blocks`."""

    RECTANGLE = 0
    FORWARD = 1  # a diagonal run, computed from (i, j) on
    BACKWARD = 2  # a diagonal run, computed from (i_end, j_end) back


# A*PA2 also records the next two tables, whose columns docs/events.md describes. This one has a
# row for each pass.
PASS = columns("block threshold outcome bound")
# This one has a row for each block. A range includes both ends, and is (-1, -1) if it is empty.
RANGES = columns("live live_end fixed fixed_end reused reused_end floor cut_j cut_g cut_h")
NO_ROW = -1


class Outcome(IntEnum):
    """How a pass of A*PA2 or band doubling ended."""

    ARRIVED = 0  # It reached the target within its threshold.
    DIED = 1  # It stopped in a column that has no state within its threshold.
    OVERSHOT = 2  # It reached the last column, but at a cost above its threshold.
    SCOUTED = 3  # It had no threshold, and followed the least g to find an upper bound.
    UNFINISHED = 4  # A limit stopped it.


class Floor(IntEnum):
    """Why a block's rows end where they do."""

    THRESHOLD = 0  # In the next row, f would be above the threshold.
    END = 1  # B has no more letters.
    EARLIER = 2  # The previous pass went this deep, although this one would not need to.
    SCOUT = 3  # The pass only looks for an upper bound, and its blocks have a fixed height.


def _empty(dtype: DTypeLike) -> Callable[[], Table]:
    nothing = np.empty(0, dtype)
    return lambda: nothing


@dataclass(frozen=True, kw_only=True, eq=False)
class Recording:
    """All that a replay needs, apart from the sequences and the options."""

    events: Table = field(default_factory=_empty(EVENT))
    matches: Table = field(default_factory=_empty(MATCH))
    # The slot in which each match starts, or 0 if GCSH leaves the match out.
    layers: Ints = field(default_factory=_empty(np.int32))
    contours: Table = field(default_factory=_empty(CONTOUR))
    moves: Table = field(default_factory=_empty(MOVE))
    removals: Table = field(default_factory=_empty(REMOVAL))
    kept: Table = field(default_factory=_empty(KEPT))
    blocks: Table = field(default_factory=_empty(BLOCK))
    passes: Table = field(default_factory=_empty(PASS))
    ranges: Table = field(default_factory=_empty(RANGES))
    prepruned: Ints = field(default_factory=_empty(np.int32))  # rows of `matches`, ascending
    # The `Mode` of each event and the `Overhang` of each match. They are empty unless A* ran with a
    # cost for opening a gap.
    modes: Letters = field(default_factory=_empty(np.uint8))
    overhangs: Letters = field(default_factory=_empty(np.uint8))
    h: Ints = field(default_factory=lambda: NO_TABLE)  # h[j, i] of a formula or a function


def computed_states(recording: Recording) -> Table:
    """Return how many states each block computed, without those reused from an earlier pass."""
    blocks, ranges = recording.blocks, recording.ranges
    heights = np.where(blocks["shape"] == Shape.RECTANGLE, blocks["j_end"] - blocks["j"] + 1, 1)
    if len(ranges):
        heights -= (ranges["reused_end"] - ranges["reused"] + 1) * (ranges["reused"] != NO_ROW)
    states: Table = (blocks["i_end"] - blocks["i"] + 1).astype(np.int64) * heights
    return states
