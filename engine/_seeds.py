"""Choosing the seed length k, and the cost r of a seed without a match, to suit a pair.

The choice depends on the pair's *divergence*, its edits per letter. docs/algorithm.md has the rule.
"""

from collections.abc import Callable

from engine._costs import mean_edit_cost
from engine._divergence import chance_length
from engine._events import Letters
from engine._seed_charges import penalty
from engine.options import Request

# Seeds can foresee r / k edits for each letter. That should be this many times the estimated
# divergence, because real edits come in clusters, which the estimate misses.
_MARGIN = 2


def choose_seeds(
    a: Letters, b: Letters, request: Request, divergence: Callable[[], float]
) -> tuple[int, int]:
    """Return k and r as they were requested, and choose any that is None."""
    k, r = request.k, request.r
    if k is not None and r is not None:
        return k, r
    exact = chance_length(b)
    if request.records("passes"):
        # A*PA2 needs no estimate of the divergence. Its blocks cope with edits that the seeds do
        # not foresee, and its pre-pruning removes the matches that occur by chance.
        return k or exact + 2 * (r or 1) - (len(b) < 1000), r or 1
    shortest, longest = {1: exact, 2: exact + 2}, {1: exact + 5, 2: exact + 4}
    # With r = 1, this is the longest seed that still foresees enough edits.
    affordable = 1 / (_MARGIN * max(divergence(), 1e-9))
    if request.affine:
        affordable *= penalty(request.costs, k or exact, 1) / mean_edit_cost(request.costs)
        longest[2] += 2  # Each chance match brings more neighbours with it, as overhangs.
    if k is not None:
        return k, 2 if k > affordable and k >= shortest[2] else 1
    if r is None:
        r = 1 if affordable >= exact + 1 or len(a) < 100 else 2
    # Longer seeds make fewer chance matches, but a short A needs enough seeds to guide the search.
    return max(shortest[r], min(int(r * affordable), longest[r], len(a) // 16)), r
