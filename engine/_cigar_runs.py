"""Reading a CIGAR string, and what follows from it. Unlike `_cigar`, this needs no Numba."""

import numpy as np
from numpy.typing import NDArray

_TO_SPACES = bytes.maketrans(b"=XID", b"    ")


def parse_cigar(cigar: str) -> tuple[NDArray[np.int64], NDArray[np.uint8]]:
    """Return the length of each run, and its operation (=, X, I or D) as a byte."""
    text = cigar.encode()
    lengths = np.array(list(map(int, text.translate(_TO_SPACES).split())), np.int64)
    return lengths, np.frombuffer(text.translate(None, b"0123456789"), np.uint8)


def count_columns(cigar: str, kinds: bytes) -> int:
    """Count the columns of the alignment whose operation is one of `kinds`, such as b"ID"."""
    lengths, operations = parse_cigar(cigar)
    return int(lengths[(operations[:, None] == list(kinds)).any(axis=1)].sum())


def gapped_rows(a: bytes, b: bytes, cigar: str) -> tuple[str, str]:
    """Return A and B as the two rows of the alignment, with - in the gaps."""
    lengths, operations = parse_cigar(cigar)
    columns = np.repeat(operations, lengths)
    rows = np.full((2, len(columns)), ord("-"), np.uint8)
    rows[0, columns != ord("I")] = np.frombuffer(a, np.uint8)
    rows[1, columns != ord("D")] = np.frombuffer(b, np.uint8)
    return rows[0].tobytes().decode(), rows[1].tobytes().decode()


def excess_errors(cigar: str, k: int, r: int) -> NDArray[np.float64]:
    """Return x[i] for i from 0 to n: the errors ahead of column i that the seeds cannot foresee.

    x[n] = 0 and x[i] = max(0, x[i + 1] + e[i] - r / k), where e[i] counts the alignment's edits in
    column i. An insertion counts for the letter of A that follows it, or for the last letter if
    none follows. The definition is from Groot Koerkamp's proof sketch for linear-time alignment
    with the seed heuristic.
    """
    lengths, operations = parse_cigar(cigar)
    along_a, inserted = lengths * (operations != ord("I")), operations == ord("I")
    errors = np.repeat(operations != ord("="), along_a).astype(np.int64)
    if len(errors):
        errors += np.bincount(
            np.minimum(along_a.cumsum()[inserted], len(errors) - 1), lengths[inserted], len(errors)
        ).astype(np.int64)
    # The sums are in units of 1 / k, so that they are exact.
    ahead = np.append(0, (k * errors - r)[::-1].cumsum())
    return np.asarray((ahead - np.minimum.accumulate(ahead))[::-1] / k)
