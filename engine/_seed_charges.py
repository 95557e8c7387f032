"""How much the seed heuristics may charge under affine costs, so that A* stays exact.

The heuristics count in *units*, as at unit costs: a seed without a match is charged r units, and an
inexact match 1. One unit is worth `penalty`, which must be at most what any edit costs its seed.

A path's cost is shared out among the seeds that it crosses. The trap is a deletion across the edge
between two seeds, which spoils both but opens only one gap. Each of the two seeds is therefore
charged only half of `gap_open`, and a seed that a deletion covers is charged none of it.
docs/costs.md explains all of this with an example.
"""

import math
from itertools import count

from engine._costs import Costs

# An inexact match may lose at most this many letters to a deletion across its edge. With more, a
# seed would match too often by chance.
MOST_OVERHANG = 2


def penalty(costs: Costs, k: int, r: int) -> int:
    """Return what one unit of the heuristic is worth. At unit costs it is 1."""
    half_open, extend = costs.gap_open // 2, costs.gap_extend
    cheapest_edit = min(costs.mismatch, half_open + extend)
    # Neither a deletion of the whole seed nor one too long for an inexact match makes a match, so
    # each of them must cost at least r units.
    too_long = half_open + (min(MOST_OVERHANG, k // 2) + 1) * extend
    return min(cheapest_edit, min(k * extend, too_long) // r)


def overhang(costs: Costs, k: int, r: int) -> int:
    """Return the most letters that a match may lose to a deletion across its edge."""
    if not costs.gap_open:  # Such a deletion then costs the same as one inside the seed.
        return 0
    below_potential = r * penalty(costs, k, r) - 1
    return max((below_potential - costs.gap_open // 2) // costs.gap_extend, 0)


def drift(costs: Costs, k: int, r: int) -> int:
    """Return how many diagonals a chain of GCSH may move for each unit of potential that it passes.

    To get past a longer gap of L letters, a chain must leave out matches until it has passed
    ceil(L / drift) units. Leaving out whole matches can lose r - 1 units more than that. This
    returns the least drift for which no gap costs less than those lost units are worth.
    """
    unit, extend = penalty(costs, k, r), costs.gap_extend

    def is_safe(drift: int) -> bool:
        def charged(gap: int) -> int:
            return unit * (math.ceil(gap / drift) + r - 1)

        shortest = r * drift + 1  # This is the shortest gap that one seed's potential cannot cover.
        return (
            # Each further `drift` letters of a gap must pay for the unit that they add to h.
            unit <= drift * extend
            # A match must not move by more diagonals than its own lost unit allows.
            and overhang(costs, k, r) <= drift
            # These are the cheapest long gaps: one over a seed's edge, and one that covers a seed.
            and charged(shortest) <= costs.gap_open // 2 + shortest * extend
            and (k < shortest or charged(k) <= k * extend)
            # An insertion between two seeds passes no potential, so a shorter one matters too. One
            # of a single letter is covered by the consistency rule, as at unit costs.
            and charged(drift + 1) <= costs.gap_open + (drift + 1) * extend
        )

    return next(filter(is_safe, count(1)))
