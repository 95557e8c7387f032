"""Sliding each gap of an alignment to the left, for as long as that leaves its cost the same.

In a repeat, a gap can stand in several places. Variant callers expect the leftmost, so that one
deletion has one position whichever method found it.
"""

import numpy as np
from numpy.typing import NDArray

from engine._cigar import DELETE, INSERT, MATCH, SUBSTITUTE
from engine._events import Letters
from engine._kernel import inner, kernel


@kernel
def shift_gaps_left(a: Letters, b: Letters, operations: NDArray[np.uint8]) -> None:
    """Slide the gaps among the operations, which are given in forward order, in place."""
    i = j = 0
    for column in range(len(operations)):
        operation = operations[column]
        i += operation != INSERT
        j += operation != DELETE
        is_last = column + 1 == len(operations) or operations[column + 1] != operation
        if operation in (INSERT, DELETE) and is_last:
            _slide(a, b, operations, column, i, j)


@inner
def _slide(
    a: Letters, b: Letters, operations: NDArray[np.uint8], last: int, i: int, j: int
) -> None:
    """Slide the gap whose last column is `last`, and which ends at the state (i, j).

    Each step moves the pair of letters before the gap behind it. That changes one of the two
    letters, so the step is made only if they stay equal, or stay different.
    """
    gap, before = operations[last], last - 1
    while before >= 0:
        if operations[before] != gap:
            if min(i, j) == 0:
                return
            pair = MATCH if a[i - 1] == b[j - 1] else SUBSTITUTE
            if operations[before] != pair:
                return
            operations[before], operations[last] = gap, pair
            last, i, j = last - 1, i - 1, j - 1
        before -= 1
