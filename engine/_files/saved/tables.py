"""The conversion of a saved run's event lines into the tables of a `Recording`."""

from dataclasses import replace
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np

from engine._events import (
    BLOCK,
    CONTOUR,
    EVENT,
    KEPT,
    MOVE,
    RANGES,
    REMOVAL,
    Event,
    Ints,
    Mode,
    Recording,
    Table,
)
from engine._files.saved import FIRST_EVENT_LINE, has_modes
from engine._files.text import problem
from engine._limits import Limits, too_many_moves
from engine.options import Options

_KINDS = {kind.name: int(kind) for kind in Event}
_MODES = {mode.name: int(mode) for mode in Mode}
_NUMBERS = itemgetter("i", "j", "g", "h", "ref")
# An expansion lists as "kept" the matches at its state that it did not prune. At most three
# matches, of different lengths, can start at a state, and three can end there.
_MOST_KEPT = 6


def integers(values: list[Any]) -> Ints | None:
    """Return the values as an array, or None unless all are whole numbers of 32 bits."""
    if set(map(type, values)) - {int}:
        return None
    try:
        return np.array(values, np.int32)
    except OverflowError:
        return None


class _Rows:
    """A table that grows as the file is read.

    `add` only collects rows with their line numbers. `pack` then checks and converts the collected
    rows all at once, which is faster than doing so for each row.
    """

    def __init__(self, dtype: np.dtype[np.void], what: str) -> None:
        self.count = 0
        self._dtype, self._what = dtype, what
        self._parts: list[Table] = [np.empty(0, dtype)]
        self._rows: list[Any] = []
        self._line_numbers: list[int] = []

    def add(self, row: Any, number: int) -> None:
        self._rows.append(row)
        self._line_numbers.append(number)
        self.count += 1

    def pack(self) -> None:
        packed = self._packed(self._rows)
        if packed is None:
            rows = zip(self._line_numbers, self._rows, strict=True)
            number = next(number for number, row in rows if self._packed([row]) is None)
            raise problem(number, f"{self._what} must be whole numbers, none missing or too large.")
        self._parts.append(packed.view(self._dtype))
        self._rows, self._line_numbers = [], []

    def table(self) -> Table:
        return np.concatenate(self._parts)

    def _packed(self, rows: list[Any]) -> Ints | None:
        width = len(self._dtype.names or ())
        if set(map(type, rows)) - {list, tuple} or set(map(len, rows)) - {width}:
            return None
        return integers(list(chain.from_iterable(rows)))


class Tables:
    """Collects events in batches, and checks their types. `checks.py` checks their values."""

    def __init__(self, limits: Limits, options: Options) -> None:
        self._limits = limits
        self._has_blocks, self._has_passes = options.records("blocks"), options.records("passes")
        self._has_modes, self._modes = has_modes(options), bytearray()
        self._events = _Rows(EVENT, "i, j, g, h and ref")
        self._contours = _Rows(CONTOUR, '"match" and "offset"')
        self._moves = _Rows(MOVE, 'the values in "moves"')
        self._removals = _Rows(REMOVAL, 'the values in "removed"')
        self._kept = _Rows(KEPT, 'the values in "kept"')
        self._blocks = _Rows(BLOCK, 'the values in "block"')
        self._ranges = _Rows(RANGES, 'the values in "ranges"')

    def __len__(self) -> int:
        return self._events.count

    def add(self, events: list[dict[str, Any]]) -> None:
        for number, event in enumerate(events, FIRST_EVENT_LINE + len(self)):
            try:
                self._add(event, number)
            except (KeyError, TypeError):
                raise problem(
                    number, "this event's kind is unknown, or a field is missing or malformed."
                ) from None
        others = self._contours, self._moves, self._removals, self._kept, self._blocks
        for rows in (self._events, *others, self._ranges):
            rows.pack()
        # The limit on events also bounds the moves, as it does during a search. Removed layers get
        # the limit on length as an extra allowance, because a run has no more layers than letters.
        if max(self._moves.count, self._removals.count - self._limits.length) > self._limits.events:
            raise too_many_moves(self._limits)

    def fill(self, recording: Recording) -> Recording:
        return replace(
            recording,
            events=self._events.table(),
            contours=self._contours.table(),
            moves=self._moves.table(),
            removals=self._removals.table(),
            kept=self._kept.table(),
            blocks=self._blocks.table(),
            ranges=self._ranges.table(),
            modes=np.array(self._modes, np.uint8),
        )

    def _add(self, event: dict[str, Any], number: int) -> None:
        self._events.add((_KINDS[event["kind"]], *_NUMBERS(event)), number)
        if self._has_modes:
            self._modes.append(_MODES[event.get("mode", "NO_GAP")])
        if self._has_passes and event["kind"] == "EXPAND":
            self._blocks.add(event["block"], number)
            self._ranges.add(event["ranges"], number)
        elif self._has_blocks and not self._has_passes:
            self._blocks.add(event["block"], number)
        elif event["kind"] == "CONTOUR":
            for move in event["moves"]:
                self._moves.add(move, number)
            for slot in event["removed"]:
                self._removals.add([slot], number)
            row = event["match"], self._moves.count, self._removals.count, event["offset"]
            self._contours.add(row, number)
        elif "kept" in event and not self._has_passes:
            if len(event["kept"]) > _MOST_KEPT:
                raise problem(number, "more matches are kept than can start or end at one state.")
            for kept in event["kept"]:
                self._kept.add([number - FIRST_EVENT_LINE, *kept], number)
