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
    """The `kind` of a row in `Trace.events`. docs/events.md describes each."""

    OPEN = 0
    EXPAND = 1
    EXTEND = 2
    REORDER = 3
    SKIP = 4
    PRUNE = 5
    CONTOUR = 6


def columns(names: str, kind: type = np.int32) -> np.dtype[np.void]:
    """Return the dtype of a table whose columns all have one type."""
    return np.dtype([(name, kind) for name in names.split()], align=True)


# The bounds of a heuristic that is a table: its states, and its values.
MOST_TABLED, HIGHEST_H = 6_000_000, 1_000_000
NO_TABLE = np.empty((0, 0), np.int32)

EVENT = columns("kind i j g h ref")
MATCH = columns("i j i_end j_end cost")

# A layer's number falls whenever a layer below it is removed, so records name a layer by its
# slot: the number it had at the start. Its number now is its rank among the surviving slots.
# One row per CONTOUR event. `moves` and `removals` are running totals, so they end its rows in
# those two tables; `offset` is the running total added to every f in the queue.
CONTOUR = columns("match moves removals offset")
MOVE = columns("match source target")  # slots; target 0 means out of the layers
REMOVAL = columns("slot")
# The consistency rule kept `match` at this EXPAND, for the sake of the exact match `needed_by`.
KEPT = columns("event match needed_by")

# A baseline's events are all EXPANDs, and `ref` is a row here: the states from (i, j) to
# (i_end, j_end) inclusive. `round` is the threshold for band and the recursion depth for biwfa.
BLOCK = columns("i j i_end j_end shape round")


class Shape(IntEnum):
    RECTANGLE = 0
    FORWARD = 1  # a diagonal run, computed from (i, j) on
    BACKWARD = 2  # a diagonal run, computed from (i_end, j_end) back


# What A*PA2 records besides; docs/events.md describes each column. One row for each pass:
PASS = columns("block threshold outcome bound")
# One row for each block. Each range includes both its ends, and is (-1, -1) if it is empty.
RANGES = columns("live live_end fixed fixed_end reused reused_end floor cut_j cut_g cut_h")
NO_ROW = -1


class Outcome(IntEnum):
    """How a pass ended."""

    ARRIVED = 0  # at the target, within its threshold
    DIED = 1  # in a column with no state within its threshold
    OVERSHOT = 2  # in the last column, but above its threshold
    SCOUTED = 3  # it had no threshold, and followed the least g to find an upper bound
    UNFINISHED = 4


class Floor(IntEnum):
    """Why a block's rows end where they do."""

    THRESHOLD = 0  # in the next row, f would be above it
    END = 1  # B has no more letters
    EARLIER = 2  # the pass before went this deep, though this one need not
    SCOUT = 3  # a scouting pass has a fixed height


def _empty(dtype: DTypeLike) -> Callable[[], Table]:
    nothing = np.empty(0, dtype)
    return lambda: nothing


@dataclass(frozen=True, kw_only=True, eq=False)
class Recording:
    """All that a replay needs, beside the sequences and options."""

    events: Table = field(default_factory=_empty(EVENT))
    matches: Table = field(default_factory=_empty(MATCH))
    layers: Ints = field(
        default_factory=_empty(np.int32)
    )  # each match's first slot; 0 if GCSH leaves it out
    contours: Table = field(default_factory=_empty(CONTOUR))
    moves: Table = field(default_factory=_empty(MOVE))
    removals: Table = field(default_factory=_empty(REMOVAL))
    kept: Table = field(default_factory=_empty(KEPT))
    blocks: Table = field(default_factory=_empty(BLOCK))
    passes: Table = field(default_factory=_empty(PASS))
    ranges: Table = field(default_factory=_empty(RANGES))
    prepruned: Ints = field(default_factory=_empty(np.int32))  # rows of `matches`, ascending
    h: Ints = field(default_factory=lambda: NO_TABLE)  # [j, i], of a formula or a function


def computed_states(recording: Recording) -> Table:
    """Return how many states each block computed: not those that it took from an earlier pass."""
    blocks, ranges = recording.blocks, recording.ranges
    heights = np.where(blocks["shape"] == Shape.RECTANGLE, blocks["j_end"] - blocks["j"] + 1, 1)
    if len(ranges):
        heights -= (ranges["reused_end"] - ranges["reused"] + 1) * (ranges["reused"] != NO_ROW)
    states: Table = (blocks["i_end"] - blocks["i"] + 1).astype(np.int64) * heights
    return states
