"""Reading a CIGAR. Unlike writing one, this needs no Numba."""

import numpy as np
from numpy.typing import NDArray

_TO_SPACES = bytes.maketrans(b"=XID", b"    ")


def parse_cigar(cigar: str) -> tuple[NDArray[np.int64], NDArray[np.uint8]]:
    """Return each run's length, and its letter as a byte."""
    text = cigar.encode()
    lengths = np.array(list(map(int, text.translate(_TO_SPACES).split())), np.int64)
    return lengths, np.frombuffer(text.translate(None, b"0123456789"), np.uint8)


def equal_columns(cigar: str) -> int:
    lengths, operations = parse_cigar(cigar)
    return int(lengths[operations == ord("=")].sum())


def gapped_rows(a: bytes, b: bytes, cigar: str) -> tuple[str, str]:
    lengths, operations = parse_cigar(cigar)
    columns = np.repeat(operations, lengths)
    rows = np.full((2, len(columns)), ord("-"), np.uint8)
    rows[0, columns != ord("I")] = np.frombuffer(a, np.uint8)
    rows[1, columns != ord("D")] = np.frombuffer(b, np.uint8)
    return rows[0].tobytes().decode(), rows[1].tobytes().decode()
