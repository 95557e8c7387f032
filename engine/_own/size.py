"""The limit on the size of a table of h. Checking it needs no Numba."""

import numpy as np

from engine._errors import InputError
from engine._events import MOST_TABLED
from engine._letters import as_array

_PLACES = 8  # in A, at which B is laid against it


def check_table_size(a: bytes, b: bytes, free_ends: bool = False) -> None:
    """Refuse a pair that has too many states. With free ends, refuse only if any fit would."""
    n, m = len(a), len(b)
    columns = _shortest_range(a, b) if free_ends else n
    if (columns + 1) * (m + 1) > MOST_TABLED:
        raise InputError(
            f"A heuristic of your own needs a table of all states, and so at most {MOST_TABLED:,} "
            f"of them: about 2,400 letters by 2,400. This pair has {n:,} by {m:,}."
        )


def _shortest_range(a: bytes, b: bytes) -> int:
    """Return a lower bound on the length of the range of A that B fits best.

    If B, laid on A without gaps, has x equal letters, then the best fit costs at most len(b) - x.
    A range of fewer than x letters would need more insertions than that.
    """
    length = min(len(a), len(b))
    letters_a, letters_b = as_array(a), as_array(b)[:length]
    starts = np.linspace(0, len(a) - length, _PLACES, dtype=np.int64)
    return max(int(np.count_nonzero(letters_a[i : i + length] == letters_b)) for i in starts)
