"""The edit distance of a hit, with the bit-vectors of the `band` baseline."""

import numpy as np

from engine._baselines import band
from engine._progress import Monitor


def edit_distance(a: bytes, b: bytes, monitor: Monitor) -> int:
    letters_a, letters_b = (np.frombuffer(bytearray(s), np.uint8) for s in (a, b))
    return band.edit_distance(letters_a, letters_b, monitor)
