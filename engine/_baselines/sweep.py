"""One pass of a band over the table, from left to right, leaving checkpoints behind.

A state is *live* if its f, which is g plus the gap to the goal's diagonal, is within the goal's
cost. Every state on a path that cheap is live, so the band need hold no others, and its live
states get their exact g. Down a column, f falls until the goal's diagonal and rises after it.
"""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from engine._baselines.bitvectors import SPAN, WORD, Column, advance, end_at, g_at, rise
from engine._baselines.recorder import Log, add_rectangle, must_pause
from engine._events import Row, Table, columns
from engine._kernel import inner, kernel

STORE = 2**21  # words in one set of saved columns: 32 MiB

_GOAL = columns("i j cost", np.int64)
_FEWEST_CHECKPOINTS = 4


class Band(NamedTuple):
    """A column on its way to a goal. Over the columns of one *tile* it keeps the same words."""

    column: Column
    goal: Table  # one row
    stride: int  # columns in a tile
    height: int  # the most words in one


class Saved(NamedTuple):
    """Copies of columns."""

    words: Table  # [copy, word - first]
    spans: Table


class Checkpoints(NamedTuple):
    """Every `spacing`-th column from `origin` on, each the start of a tile."""

    saved: Saved
    origin: int
    spacing: int


class _Outcome(IntEnum):
    PAUSED = 0
    ARRIVED = 1
    DIED = 2


def new_goal(i: int, j: int, cost: int) -> Table:
    """Return the aim of reaching (i, j) for at most `cost`, as a table of one row."""
    return np.array([(i, j, cost)], _GOAL)


def new_saved(count: int, band: Band) -> Saved:
    return Saved(np.empty((count, band.height), WORD), np.empty(count, SPAN))


def sweep(band: Band, log: Log, report: Callable[[], None]) -> Checkpoints | None:
    """Move the column to the goal and lower the goal's cost to its g, or fail and return None."""
    origin = int(band.column.span[0]["i"])
    tiles = -(-(int(band.goal[0]["i"]) - origin) // band.stride)
    room = max(STORE // band.height, _FEWEST_CHECKPOINTS)
    apart = max(-(-tiles // room), 1)
    checkpoints = Checkpoints(new_saved(-(-tiles // apart), band), origin, apart * band.stride)
    outcome = _Outcome.PAUSED
    while outcome == _Outcome.PAUSED:
        outcome = _sweep(band, checkpoints, log)
        report()
    return checkpoints if outcome == _Outcome.ARRIVED else None


@kernel
def _sweep(band: Band, checkpoints: Checkpoints, log: Log) -> _Outcome:
    column, stride = band.column, band.stride
    span, goal = column.span[0], band.goal[0]
    while not must_pause(log):
        _note_tile(column, goal, stride, log)
        lowest = _lowest_f(column, goal)
        if lowest > goal.cost:
            return _Outcome.DIED
        if span.i == goal.i:
            goal.cost = lowest
            return _Outcome.ARRIVED
        count = min(stride, goal.i - span.i)
        fit(column, goal, count)
        passed = span.i - checkpoints.origin
        if passed % checkpoints.spacing == 0:
            save(column, checkpoints.saved, passed // checkpoints.spacing)
        for _ in range(count):
            advance(column)
        log.tally[0].fuel -= (count + 1) * (span.last - span.first + 1)
    return _Outcome.PAUSED


@inner
def _note_tile(column: Column, goal: Row, stride: int, log: Log) -> None:
    """Note the tile that ends at this column. Column 0 is a tile of its own."""
    span = column.span[0]
    left = max((span.i - 1) // stride * stride + 1, 0)
    top, bottom = span.first * column.width, min(span.last * column.width, goal.j)
    add_rectangle(log, (left, top, span.i, bottom), goal.cost, g_at(column, bottom))


@inner
def _lowest_f(column: Column, goal: Row) -> int:
    span = column.span[0]
    centre = span.i + goal.j - goal.i
    row = max(centre, span.first * column.width)
    return int(g_at(column, row) + row - centre)


@inner
def fit(column: Column, goal: Row, count: int) -> None:
    """Hold just the words in which the next `count` columns can have live states."""
    span, width = column.span[0], column.width
    centre = span.i + goal.j - goal.i
    while span.first < span.last:
        row, g = (span.first + 1) * width, span.top + rise(column, span.first, width)
        if row > centre or g + centre - row <= goal.cost:
            break
        span.first, span.top = span.first + 1, g
    row = span.last * width
    g = g_at(column, row)
    while span.first < span.last:
        above = g - rise(column, span.last - 1, width)
        if row - width < centre or above + row - width - centre <= goal.cost:
            break
        span.last, row, g = span.last - 1, row - width, above
    # Each diagonal further down costs one edit to reach and one to come back from.
    deepest = (goal.cost - g + row + centre) // 2 + count
    end_at(column, min(deepest, goal.j))


@inner
def save(column: Column, saved: Saved, copy: int) -> None:
    span = saved.spans[copy] = column.span[0]
    for place in range(span.last - span.first):
        saved.words[copy, place] = column.words[span.first + place]


@inner
def restore(column: Column, saved: Saved, copy: int) -> None:
    span = column.span[0] = saved.spans[copy]
    for place in range(span.last - span.first):
        column.words[span.first + place] = saved.words[copy, place]
