"""What A*PA and A*PA2 both need in order to prune: which matches are pruned, and which must stay.

Each method decides for itself when to prune, in `_astar/pruning.py` and `_blocks/pruning.py`.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._events import Ints, Table
from engine._kernel import inner

NO_MATCH = -1


class Matches(NamedTuple):
    """The matches of a search, sorted by (i, j, j_end), and which of them have been pruned."""

    table: Table
    first: Ints  # The first row of each seed's matches. Only the A* search fills this in.
    pruned: NDArray[np.bool_]
    at_start: bool  # Whether a match is pruned at the state where it starts.
    # Whether a match is pruned at the state where it ends.
    at_end: bool


@inner
def exact_match_needing(matches: Matches, row: int) -> int:
    """Return the row of an exact match that needs the inexact match in `row`, or NO_MATCH.

    GCSH can be computed from layers only if the set of matches is *consistent* (Definition 3 and
    Theorem 5 of the A*PA paper): while an exact match remains, so must the inexact matches that are
    one letter longer or shorter at one of its ends. SH and CSH have no such rule.
    """
    table, match = matches.table, matches.table[row]
    # A neighbour starts at most one letter of B away, and the table is sorted by start.
    other = row
    while other > 0 and table[other - 1].i == match.i and table[other - 1].j >= match.j - 1:
        other -= 1
    while other < len(table) and table[other].i == match.i and table[other].j <= match.j + 1:
        exact = table[other]
        apart = abs(exact.j - match.j) + abs(exact.j_end - match.j_end)
        if exact.cost == 0 and apart == 1 and not matches.pruned[other]:
            return other
        other += 1
    return NO_MATCH
