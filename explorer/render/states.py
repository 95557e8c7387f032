"""The states that a run has touched, gathered into bins."""

from typing import NamedTuple

import numpy as np

from engine import Event, Trace
from engine.replay import Shape, Table
from engine.running import Monitor
from explorer.render.view import NEVER, Numbers, View

_CHUNK = 1 << 19  # Progress is reported after this many events.


class States(NamedTuple):
    """Boolean masks over the bins, as [row, column]. Each bin is in at most one of them."""

    expanded: Numbers
    extended: Numbers
    open: Numbers


class StateBins:
    """Says which bins are expanded, extended or open at any step.

    Building it takes one pass over the events. A step then costs time for each bin, and for each
    event since the step that was last asked for. With a `mode`, only the states of that mode count.
    """

    def __init__(self, trace: Trace, view: View, monitor: Monitor, mode: int | None = None) -> None:
        self._view = view
        self._counts = None if mode is None else trace.modes == mode
        self._events = trace.events if trace.options.records("queue") else trace.events[:0]
        # For each bin, the number of the first event that expanded or extended a state in it.
        self.expanded_at = np.full(view.shape, NEVER)
        self.extended_at = np.full(view.shape, NEVER)
        # For each bin, how many of its states are in the queue at `_step`.
        self._queued = np.zeros(view.shape, int)
        self._step = 0
        for start in range(0, len(trace.events), _CHUNK):
            monitor.report("Placing the states", start / len(trace.events))
            events = trace.events[start : start + _CHUNK]
            numbers = np.arange(start, start + len(events))
            if trace.options.records("queue"):
                chosen = slice(None) if self._counts is None else self._counts[numbers]
                self._add_events(events[chosen], numbers[chosen])
            else:
                is_block = events["kind"] == Event.EXPAND
                self._add_blocks(trace.blocks[events["ref"][is_block]], numbers[is_block])

    def at(self, step: int) -> States:
        self._seek(step)
        expanded = self.expanded_at < step
        passed = (self.extended_at < step) & ~expanded
        waiting = (self._queued > 0) & ~expanded
        if self._view.across.size * self._view.down.size > 1:
            # Nearly every bin along the search holds some open state. Drawing those as open would
            # hide all the extended states.
            waiting &= ~passed
        return States(expanded, passed & ~waiting, waiting)

    def _seek(self, step: int) -> None:
        between = slice(min(step, self._step), max(step, self._step))
        events = self._events[between]
        if self._counts is not None:
            events = events[self._counts[between]]
        kinds = events["kind"]
        change = (kinds == Event.OPEN).astype(int) - np.isin(kinds, (Event.EXPAND, Event.SKIP))
        bins = self._view.bins(events["i"], events["j"])
        np.add.at(self._queued.ravel(), bins, change if step > self._step else -change)
        self._step = step

    def _add_events(self, events: Table, numbers: Numbers) -> None:
        bins = self._view.bins(events["i"], events["j"])
        for kind, first in ((Event.EXPAND, self.expanded_at), (Event.EXTEND, self.extended_at)):
            chosen = events["kind"] == kind
            np.minimum.at(first.ravel(), bins[chosen], numbers[chosen])

    def _add_blocks(self, blocks: Table, numbers: Numbers) -> None:
        is_rectangle = blocks["shape"] == Shape.RECTANGLE
        self._add_rectangles(blocks[is_rectangle], numbers[is_rectangle])
        runs, numbers = blocks[~is_rectangle], numbers[~is_rectangle]
        i, j, lengths = runs["i"], runs["j"], runs["i_end"] - runs["i"]
        to_head = lengths * (runs["shape"] == Shape.BACKWARD)
        np.minimum.at(self.expanded_at.ravel(), self._view.bins(i + to_head, j + to_head), numbers)
        for owners, bins in self._view.crossings(i, j, lengths):
            np.minimum.at(self.extended_at.ravel(), bins, numbers[owners])

    def _add_rectangles(self, blocks: Table, numbers: Numbers) -> None:
        starts = self._view.bins(blocks["i"], blocks["j"]).astype(np.int64)
        ends = self._view.bins(blocks["i_end"], blocks["j_end"])
        columns = self._view.shape[1]
        # Of the rectangles that cover the same bins, only the first matters.
        for index in np.unique(starts * self.expanded_at.size + ends, return_index=True)[1]:
            top, left = divmod(starts[index], columns)
            bottom, right = divmod(ends[index], columns)
            covered = self.expanded_at[top : bottom + 1, left : right + 1]
            np.minimum(covered, numbers[index], out=covered)
