"""The path through a band, from its checkpoints, in bounded memory.

The goal moves back along the path. Its cost is then exact and it is never far from a checkpoint,
so what has to be computed again is much narrower than the band was.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._baselines.bitvectors import Column, advance
from engine._baselines.recorder import Log, Recorder, must_pause
from engine._baselines.sweep import Band, Checkpoints, Saved, fit, new_saved, restore, save, sweep
from engine._cigar import DELETE, INSERT, MATCH, SUBSTITUTE
from engine._events import Letters, Table
from engine._kernel import inner, kernel


class _Walk(NamedTuple):
    b: Letters
    goal: Table  # one row: how far back the path is known
    tile: Saved  # every column from a checkpoint to the goal
    operations: NDArray[np.uint8]  # last first
    written: NDArray[np.int64]  # one number


def trace_back(
    band: Band, b: Letters, checkpoints: Checkpoints, recorder: Recorder
) -> NDArray[np.uint8]:
    """Return the operations that lead to the goal of a sweep that arrived."""
    column, goal = band.column, band.goal
    operations = np.full(len(column.a) + len(b), INSERT, np.uint8)
    walk = _Walk(b, goal, new_saved(band.stride + 1, band), operations, np.zeros(1, np.int64))

    def report() -> None:
        recorder.report("Tracing back", 1 - goal[0]["i"] / len(column.a))

    def walk_to_origin(checkpoints: Checkpoints) -> None:
        if checkpoints.spacing == band.stride:
            while goal[0]["i"] > checkpoints.origin:
                _walk_tiles(column, checkpoints, walk, recorder.log)
                report()
            return
        for words, span in zip(*(part[::-1] for part in checkpoints.saved), strict=True):
            column.span[0] = span
            column.words[span["first"] : span["last"]] = words[: span["last"] - span["first"]]
            closer = sweep(band, recorder.log, report)
            assert closer is not None
            walk_to_origin(closer)

    recorder.mute()
    walk_to_origin(checkpoints)
    # What is left of B is inserted down column 0.
    return operations[: walk.written[0] + goal[0]["j"]][::-1]


@kernel
def _walk_tiles(column: Column, checkpoints: Checkpoints, walk: _Walk, log: Log) -> None:
    """Move the goal back over a slice of tiles, each of which starts at a checkpoint."""
    span, goal = column.span[0], walk.goal[0]
    while goal.i > checkpoints.origin and not must_pause(log):
        restore(column, checkpoints.saved, (goal.i - 1 - checkpoints.origin) // checkpoints.spacing)
        left, count = span.i, goal.i - span.i
        fit(column, goal, count)
        for copy in range(count + 1):
            if copy:
                advance(column)
            save(column, walk.tile, copy)
        log.tally[0].fuel -= 2 * (count + 1) * (span.last - span.first + 4)
        while goal.i > left:
            step = walk.operations[walk.written[0]] = _last_step(column, walk, goal.i - left)
            walk.written[0] += 1
            goal.i -= step != INSERT
            goal.j -= step != DELETE
            goal.cost -= step != MATCH


@inner
def _last_step(column: Column, walk: _Walk, copy: int) -> int:
    """Return the last operation of a cheapest path to the goal, which is in that saved column."""
    goal = walk.goal[0]
    row = goal.j - 1 - column.span[0].first * column.width
    if row < 0:
        return DELETE
    if column.a[goal.i - 1] == walk.b[goal.j - 1]:
        return MATCH
    word, bit = row // column.width, np.uint64(1) << np.uint64(row % column.width)
    if walk.tile.words[copy, word].plus & bit:
        return INSERT
    return DELETE if walk.tile.words[copy - 1, word].minus & bit else SUBSTITUTE
