"""The edit distance of a hit, with the bit-vectors of the `band` baseline."""

from engine._baselines import band
from engine._letters import as_array
from engine._progress import Monitor


def edit_distance(a: bytes, b: bytes, monitor: Monitor) -> int:
    return band.edit_distance(as_array(a), as_array(b), monitor)
