"""The recorder, which counts and records a baseline's work, and cuts it into slices.

A kernel writes the blocks that it computes to a `Log`, and returns when `must_pause` says so.
Python then calls `Recorder.report`, which empties the log. A block is a rectangle of cells, or a
run of matches along a diagonal.
"""

from typing import NamedTuple

import numpy as np

from engine._events import BLOCK, EVENT, Event, Shape, Table, columns
from engine._kernel import inner
from engine._limits import Limits, exceeded
from engine._progress import Monitor

SLICE = 2_000_000  # A kernel handles this many cells, words or letters between two reports.
BUFFER = 16_384  # A kernel records at most this many blocks between two reports.

_COUNTING, _RECORDING = range(2)
_NOTE = columns("i j i_end j_end shape round g")
_TALLY = columns("mode work_left notes expanded extended", np.int64)
_Corners = tuple[int, int, int, int]  # i, j, i_end, j_end


class Log(NamedTuple):
    """The part of a `Recorder` that kernels write to."""

    notes: Table
    tally: Table  # A single row of type _TALLY.


@inner
def must_pause(log: Log) -> bool:
    """Return whether the kernel must return to Python. If not, the log has room for a block."""
    tally = log.tally[0]
    return bool(tally.work_left <= 0 or tally.notes == len(log.notes))


@inner
def is_recording(log: Log) -> bool:
    return bool(log.tally[0].mode == _RECORDING)


@inner
def note(log: Log, corners: _Corners, shape: int, round: int, g: int) -> None:
    """Record a block, without counting it."""
    row = log.notes[log.tally[0].notes]
    row.i, row.j, row.i_end, row.j_end = corners
    row.shape, row.round, row.g = shape, round, g
    log.tally[0].notes += 1


@inner
def add_rectangle(log: Log, corners: _Corners, round: int, g: int) -> None:
    """Count a rectangle's cells, and record it if recording is on."""
    i, j, i_end, j_end = corners
    log.tally[0].expanded += (i_end - i + 1) * (j_end - j + 1)
    if is_recording(log):
        note(log, corners, Shape.RECTANGLE.value, round, g)


class Recorder:
    """Collects a run's blocks and reports its progress. Call `report` after every slice."""

    def __init__(self, limits: Limits, monitor: Monitor, *, record: bool) -> None:
        self.limits = limits
        self.recording = record
        self.is_watched = monitor.progress is not None
        # How far along A the run got. WFA sets this when the limit on states stops it.
        self.reached = 0
        self.log = Log(np.empty(BUFFER, _NOTE), np.zeros(1, _TALLY))
        self._monitor = monitor
        self._tally = self.log.tally[0]
        self._tally["mode"] = _RECORDING if record else _COUNTING
        self._tally["work_left"] = SLICE
        self._kept = [np.empty(0, _NOTE)]
        self._room = limits.events

    @property
    def expanded(self) -> int:
        return int(self._tally["expanded"])

    @property
    def extended(self) -> int:
        return int(self._tally["extended"])

    def affordable_columns(self, width: int, height: int) -> int:
        """Return how many columns of a full table the limit on states allows.

        If that is not all of them, fail at once. A recorded run instead fills the columns that fit,
        so that the user can watch them.
        """
        affordable = min(width, self.limits.states // height)
        if affordable < width and not self.recording:
            raise exceeded(self.limits, "states")
        return affordable

    def reserve(self, blocks: int) -> None:
        """Let the log, which must be empty, hold at least this many blocks between two reports."""
        if self.recording and len(self.log.notes) < blocks:
            self.log = self.log._replace(notes=np.empty(2 * blocks, _NOTE))

    def add(self, states: int, blocks: Table | None = None, g: Table | None = None) -> None:
        """Count states that were computed without the log, and record their blocks if given."""
        self._tally["expanded"] += states
        if blocks is not None:
            notes = np.empty(len(blocks), _NOTE)
            notes[list(BLOCK.names or ())], notes["g"] = blocks, g
            self._keep(notes)

    def report(self, stage: str, fraction: float) -> None:
        """Empty the log, report progress, and allow another slice of work.

        Raise `LimitError` if there are too many events, and `Cancelled` if the caller has
        cancelled.
        """
        notes = self.log.notes[: self._tally["notes"]]
        self._tally["notes"], self._tally["work_left"] = 0, SLICE
        self._keep(notes)
        self._monitor.report(stage, fraction, self.expanded)

    def _keep(self, notes: Table) -> None:
        if len(notes):
            self._kept.append(notes[: self._room].copy())
        if len(notes) > self._room:
            self._subtract_counts(notes[self._room :])
            raise exceeded(self.limits, "events")
        self._room -= len(notes)

    def tables(self) -> tuple[Table, Table]:
        """Return the events and the blocks."""
        if not self.recording:
            return np.empty(0, EVENT), np.empty(0, BLOCK)
        notes = np.concatenate(self._kept)
        blocks = np.empty(len(notes), BLOCK)
        for name in BLOCK.names or ():
            blocks[name] = notes[name]
        backward = notes["shape"] == Shape.BACKWARD
        events = np.zeros(len(notes), EVENT)
        events["kind"] = Event.EXPAND
        events["i"] = np.where(backward, notes["i"], notes["i_end"])
        events["j"] = np.where(backward, notes["j"], notes["j_end"])
        events["g"] = notes["g"]
        events["ref"] = np.arange(len(notes))
        return events, blocks

    def _subtract_counts(self, dropped: Table) -> None:
        """Subtract the states of dropped blocks, so that the counts match the recording."""
        across = (dropped["i_end"] - dropped["i"]).astype(np.int64)
        area = (across + 1) * (dropped["j_end"] - dropped["j"] + 1)
        run = dropped["shape"] != Shape.RECTANGLE
        self._tally["expanded"] -= np.where(run, 1, area).sum()
        self._tally["extended"] -= across[run].sum()
