"""The tables in which kernels record events, and the changes that pruning makes to the layers.

The A* search writes all of its events here, and A*PA2 its prunes. `engine._events` defines the
columns. The caller must leave room in the tables before it runs a kernel.

A match is recorded as its row in the table of matches. A layer is recorded as its *slot*, the
number that it had before any prune.
"""

from typing import NamedTuple

import numpy as np

from engine._arena import Arena, empty, zeros
from engine._events import CONTOUR, EVENT, KEPT, MOVE, REMOVAL, Event, Row, Table, columns
from engine._kernel import inner

ROWS = columns("events contours moves removals kept offset", np.int64)
# While events are being written, the column `kind` also holds the state's mode, above this many
# bits. That leaves the events of a search without modes as small as they can be.
MODE_SHIFT = 4


class Log(NamedTuple):
    # If recording is off, the tables are empty and nothing is written.
    on: bool
    events: Table
    contours: Table
    moves: Table
    removals: Table
    kept: Table
    rows: Row  # The number of rows used in each table, and the total added to every f in the queue.


def new_log(
    on: bool, events: int, contours: int, moves: int, removals: int, arena: Arena = None
) -> Log:
    """Return a log whose tables have room for this many rows."""
    return Log(
        on,
        empty(events, EVENT, arena),
        empty(contours, CONTOUR, arena),
        empty(moves, MOVE, arena),
        empty(removals, REMOVAL, arena),
        empty(0, KEPT, arena),
        zeros(1, ROWS, arena)[0],
    )


# Nothing is ever written to this log, so all searches that are not recorded can share it.
NO_LOG = new_log(on=False, events=0, contours=0, moves=0, removals=0)


@inner
def _write(event: Row, kind: Event, i: int, j: int, g: int, h: int, ref: int) -> None:
    event.kind, event.i, event.j, event.g, event.h, event.ref = kind.value, i, j, g, h, ref


@inner
def emit(log: Log, kind: Event, i: int, j: int, g: int, h: int, ref: int, mode: int = 0) -> int:
    """Record an event and return its index. `Event` says what `ref` refers to for each kind."""
    index: int = log.rows.events
    if log.on:
        _write(log.events[index], kind, i, j, g, h, ref)
        log.events[index].kind += mode << MODE_SHIFT
        log.rows.events += 1
    return index


@inner
def emit_extensions(log: Log, i: int, j: int, g: int, count: int, ref: int) -> None:
    """Record `count` EXTEND events along the diagonal from (i, j).

    Most events are of this kind, so they are written in one tight loop.
    """
    if log.on:
        run = log.events[log.rows.events :]
        for step in range(count):
            _write(run[step], Event.EXTEND, i + step, j + step, g, -1, ref)
        log.rows.events += count


@inner
def note_move(log: Log, match: int, source: int, target: int) -> None:
    """Record that a match moved between the layers of two slots. A target of 0 removes it."""
    if log.on:
        # One prune can move any number of matches. Moves that do not fit are only counted, which
        # tells the caller that the limit on events has been passed.
        if log.rows.moves < len(log.moves):
            move = log.moves[log.rows.moves]
            move.match, move.source, move.target = match, source, target
        log.rows.moves += 1


@inner
def note_removal(log: Log, slot: int) -> None:
    """Record that the layer of this slot was removed."""
    if log.on:
        log.removals[log.rows.removals].slot = slot
        log.rows.removals += 1


@inner
def note_contour(log: Log, match: int, rise: int) -> int:
    """Record the end of an update of the layers, and return its row in `contours`.

    The update consists of the moves and removals that were recorded since the previous update. It
    followed the prune of `match`, and added `rise` to every f in the queue.
    """
    rows = log.rows
    rows.offset += rise
    contour = log.contours[rows.contours]
    contour.match, contour.offset = match, rows.offset
    contour.moves, contour.removals = rows.moves, rows.removals
    rows.contours += 1
    return int(rows.contours - 1)


@inner
def note_kept(log: Log, event: int, match: int, needed_by: int) -> None:
    """Record that an inexact match was not pruned, because the exact match `needed_by` remains."""
    if log.on:
        kept = log.kept[log.rows.kept]
        kept.event, kept.match, kept.needed_by = event, match, needed_by
        log.rows.kept += 1
