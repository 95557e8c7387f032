"""The edit distances of all prefixes of a sequence, for short stretches. NumPy only."""

import numpy as np

from engine._fit.anchors import Places
from engine._letters import as_array


def prefix_costs(a: bytes, b: bytes, free_end: bool) -> Places:
    """Return the distance of each prefix of b to a or, with a free end, to a's best prefix."""
    # A row holds g - i, so that deletions along it are a running minimum.
    letters, steps = as_array(a), np.arange(len(a) + 1, dtype=np.int32)
    equal = {letter: letters == letter for letter in set(b)}
    row, costs = np.zeros_like(steps), [0 if free_end else len(a)]
    for letter in b:
        diagonal = row[:-1] - equal[letter]
        row += 1
        np.minimum(row[1:], diagonal, out=row[1:])
        np.minimum.accumulate(row, out=row)
        costs.append((row + steps).min() if free_end else row[-1] + len(a))
    return np.array(costs, np.int64)
