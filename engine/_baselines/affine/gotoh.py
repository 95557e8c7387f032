"""Dynamic programming over the full table under affine costs (Gotoh, 1982).

Each cell has three costs: of the cheapest path to it, of the cheapest that ends in an insertion,
and of the cheapest that ends in a deletion. Only the latest column of those is kept, and one byte
for each cell from which to trace back.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._baselines.recorder import Log, Recorder, add_rectangle, must_pause
from engine._cigar import DELETE, INSERT, MATCH, SUBSTITUTE
from engine._costs import Costs
from engine._events import Ints, Letters
from engine._geometry import DELETION, INSERTION, NO_GAP
from engine._kernel import inner, kernel
from engine._limits import Limits, exceeded
from engine._progress import Monitor

IMPOSSIBLE = 2**30  # The cost of a state that no path reaches, such as a deletion in column 0.
# A cell's byte holds the last operation of its cheapest path in the two lowest bits. The next two
# say whether its cheapest insertion and its cheapest deletion extend a gap, or open one.
_OPERATION, _EXTENDS_INSERTION, _EXTENDS_DELETION = 3, 4, 8


class _Table(NamedTuple):
    a: Letters
    b: Letters
    mismatch: int
    gap_open: int
    gap_extend: int
    g: Ints  # The costs in the latest column, as [mode, j].
    steps: NDArray[np.uint8]  # The bytes, as [i, j]. If it has too few columns, they are reused.


def _new_table(a: Letters, b: Letters, costs: Costs, columns: int) -> _Table:
    g = np.full((3, len(b) + 1), IMPOSSIBLE, np.int32)
    steps = np.empty((columns, len(b) + 1), np.uint8)
    return _Table(a, b, costs.mismatch, costs.gap_open, costs.gap_extend, g, steps)


def align(a: Letters, b: Letters, costs: Costs, recorder: Recorder) -> NDArray[np.uint8]:
    """Return the operations of an optimal alignment."""
    width = len(a) + 1
    affordable = recorder.affordable_columns(width, len(b) + 1)
    table, i = _new_table(a, b, costs, affordable), 0
    while i < affordable:
        i = _fill(table, i, affordable, recorder.log)
        recorder.report("Filling the table", i / width)
    if affordable < width:
        raise exceeded(recorder.limits, "states")
    operations = np.empty(len(a) + len(b), np.uint8)
    return operations[_trace_back(table.steps, operations) :]


def costs_from_start(
    a: Letters,
    b: Letters,
    costs: Costs,
    columns: NDArray[np.integer[Any]],
    rows: NDArray[np.integer[Any]],
    monitor: Monitor,
) -> Ints:
    """Return the three costs of each cell in these ascending columns and rows.

    The result is indexed by [mode, row, column]. It takes O(nm) time, and O(m) memory besides.
    """
    table, recorder = _new_table(a, b, costs, 1), Recorder(Limits(), monitor, record=False)
    sampled, i = np.empty((3, len(rows), len(columns)), np.int32), 0
    for place, column in enumerate(columns.tolist()):
        while i <= column:
            i = _fill(table, i, column + 1, recorder.log)
            recorder.report("Measuring the true costs", i / (len(a) + 1))
        sampled[:, :, place] = table.g[:, rows]
    return sampled


@kernel
def _fill(table: _Table, i: int, end: int, log: Log) -> int:
    """Compute columns from i up to `end` for one slice of work, and return the next column."""
    m = len(table.b)
    while i < end and not must_pause(log):
        _next_column(table, i)
        add_rectangle(log, (i, 0, i, m), 0, table.g[NO_GAP, m])
        log.tally[0].work_left -= m + 1
        i += 1
    return i


@inner
def _enter_gap(table: _Table, outside: int, inside: int) -> tuple[int, bool]:
    """Return the cost of one more letter in a gap, and whether it extends a gap that was open.

    `outside` and `inside` are the costs of the previous cell, in no gap and in a gap of this kind.
    """
    opened = outside + table.gap_open
    return min(min(opened, inside) + table.gap_extend, IMPOSSIBLE), inside < opened


@inner
def _next_column(table: _Table, i: int) -> None:
    best, inserting, deleting = table.g[NO_GAP], table.g[INSERTION], table.g[DELETION]
    steps = table.steps[i % len(table.steps)]
    diagonal = above = insertion = IMPOSSIBLE
    for j in range(len(best)):
        differs = i > 0 and j > 0 and table.a[i - 1] != table.b[j - 1]
        cost, step = diagonal + table.mismatch * differs, SUBSTITUTE if differs else MATCH
        deletion, extends_deletion = _enter_gap(table, best[j], deleting[j])
        insertion, extends_insertion = _enter_gap(table, above, insertion)
        if deletion < cost:
            cost, step = deletion, DELETE
        if insertion < cost:
            cost, step = insertion, INSERT
        diagonal, above = best[j], cost if i or j else 0
        best[j], inserting[j], deleting[j] = above, insertion, deletion
        steps[j] = step | _EXTENDS_INSERTION * extends_insertion
        steps[j] |= _EXTENDS_DELETION * extends_deletion


@kernel
def _trace_back(steps: NDArray[np.uint8], operations: NDArray[np.uint8]) -> int:
    """Fill `operations` from its end, and return where they start."""
    i, j = steps.shape[0] - 1, steps.shape[1] - 1
    start, step, in_gap = len(operations), MATCH, False
    while i > 0 or j > 0:
        if not in_gap:
            step = steps[i, j] & _OPERATION
        extends = _EXTENDS_INSERTION * (step == INSERT) | _EXTENDS_DELETION * (step == DELETE)
        in_gap = steps[i, j] & extends != 0
        start -= 1
        operations[start] = step
        i -= step != INSERT
        j -= step != DELETE
    return start
