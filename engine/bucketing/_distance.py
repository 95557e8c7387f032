"""The edit distance of a hit, with the bit-vectors of the `band` baseline."""

import numpy as np

from engine._baselines.bitvectors import FULL_WIDTH, Column, advance, g_at, new_column, rewind
from engine._baselines.run import run_baseline
from engine._kernel import kernel
from engine._limits import Limits
from engine._progress import Monitor

# Up to this many cells, the whole table takes less time than doubling a band and tracing back.
_MOST_CELLS = 30_000**2


def edit_distance(a: bytes, b: bytes, limits: Limits, monitor: Monitor) -> int:
    letters_a, letters_b = (np.frombuffer(bytearray(s), np.uint8) for s in (a, b))
    if len(a) * len(b) > _MOST_CELLS:
        run = run_baseline(
            "band", letters_a, letters_b, limits=limits, monitor=monitor, record=False
        )
        assert run.distance is not None
        return run.distance
    column = new_column(letters_a, letters_b, FULL_WIDTH)
    rewind(column, len(b))
    return _last_cell(column, len(b))


@kernel
def _last_cell(column: Column, rows: int) -> int:
    for _ in range(len(column.a)):
        advance(column)
    return g_at(column, rows)
