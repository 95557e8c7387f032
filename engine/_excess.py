"""Excess errors, from Groot Koerkamp's proof sketch for linear-time seed heuristic alignment."""

import numpy as np
from numpy.typing import NDArray

from engine._cigar_runs import parse_cigar


def excess_errors(cigar: str, k: int, r: int) -> NDArray[np.float64]:
    """Return x[i] for i from 0 to n: the errors ahead of column i that the seeds cannot foresee.

    x[n] = 0 and x[i] = max(0, x[i + 1] + e[i] - r / k), where e[i] counts the alignment's edits in
    column i. An insertion counts for the letter of A after it, or at the very end for the last.
    """
    lengths, operations = parse_cigar(cigar)
    along_a, inserted = lengths * (operations != ord("I")), operations == ord("I")
    errors = np.repeat(operations != ord("="), along_a).astype(np.int64)
    if len(errors):
        errors += np.bincount(
            np.minimum(along_a.cumsum()[inserted], len(errors) - 1), lengths[inserted], len(errors)
        ).astype(np.int64)
    # In units of 1 / k, so that the sums are exact.
    ahead = np.append(0, (k * errors - r)[::-1].cumsum())
    return np.asarray((ahead - np.minimum.accumulate(ahead))[::-1] / k)
