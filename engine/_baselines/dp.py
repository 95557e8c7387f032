"""Dynamic programming over the full table (Needleman and Wunsch; Wagner and Fischer).

It keeps g for one column only, and one byte for each cell from which to trace back.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._baselines.recorder import Log, Recorder, add_rectangle, must_pause
from engine._cigar import DELETE, INSERT, MATCH, SUBSTITUTE
from engine._events import Ints, Letters
from engine._kernel import inner, kernel
from engine._limits import exceeded


class _Grid(NamedTuple):
    a: Letters
    b: Letters
    g: Ints  # The costs in the latest column.
    steps: NDArray[np.uint8]  # steps[i, j] is the last operation of a cheapest path to (i, j).


def align(a: Letters, b: Letters, recorder: Recorder) -> NDArray[np.uint8]:
    """Return the operations of an optimal alignment."""
    width, height = len(a) + 1, len(b) + 1
    affordable = recorder.affordable_columns(width, height)
    grid = _Grid(a, b, np.empty(height, np.int32), np.empty((affordable, height), np.uint8))
    i = 0
    while i < affordable:
        i = _fill(grid, i, recorder.log)
        recorder.report("Filling the table", i / width)
    if affordable < width:
        raise exceeded(recorder.limits, "states")
    operations = np.empty(len(a) + len(b), np.uint8)
    return operations[_trace_back(grid.steps, operations) :]


@kernel
def _fill(grid: _Grid, i: int, log: Log) -> int:
    """Compute columns from i on for one slice of work, and return the next column to compute."""
    m = len(grid.b)
    while i < len(grid.steps) and not must_pause(log):
        if i == 0:
            for j in range(m + 1):
                grid.g[j], grid.steps[0, j] = j, INSERT
        else:
            _next_column(grid, i)
        add_rectangle(log, (i, 0, i, m), 0, grid.g[m])
        log.tally[0].work_left -= m + 1
        i += 1
    return i


@inner
def _next_column(grid: _Grid, i: int) -> None:
    g, steps, letter = grid.g, grid.steps[i], grid.a[i - 1]
    diagonal, above = i - 1, i
    g[0], steps[0] = i, DELETE
    for j in range(len(grid.b)):
        left = g[j + 1]
        differs = letter != grid.b[j]
        best, step = diagonal + differs, SUBSTITUTE if differs else MATCH
        if left + 1 < best:
            best, step = left + 1, DELETE
        if above + 1 < best:
            best, step = above + 1, INSERT
        g[j + 1], steps[j + 1] = best, step
        diagonal, above = left, best


@kernel
def _trace_back(steps: NDArray[np.uint8], operations: NDArray[np.uint8]) -> int:
    """Fill `operations` from its end, and return where they start."""
    i, j = steps.shape[0] - 1, steps.shape[1] - 1
    start = len(operations)
    while i > 0 or j > 0:
        start -= 1
        step = operations[start] = steps[i, j]
        i -= step != INSERT
        j -= step != DELETE
    return start
