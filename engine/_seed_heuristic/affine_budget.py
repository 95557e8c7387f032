"""When A* should give up under affine costs, where BiWFA is the method that takes over.

BiWFA's work grows with the square of the cost and hardly with the length. The factors here are in
the units of work of `work_budget`, and were fitted to runs at several costs.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine._costs import UNIT_COSTS, Costs, mean_edit_cost
from engine._divergence import Outline
from engine._seed_charges import penalty
from engine._seed_heuristic.work_budget import WorkBudget, greatest_surplus

# The work of BiWFA for each state of `_states_within` its cost, and for each letter.
_BIWFA_PER_STATE, _BIWFA_PER_LETTER = 0.2, 3
# The work of A* for each such state in a region that the seeds do not foresee, without modes and
# with them.
_SEARCH_PER_STATE = 15, 45
# A search that stays near-linear spends at most this much work on each letter.
_PER_LETTER = 120
_FREE_WORK = 400_000  # Any search may do this much work, which takes a few milliseconds.
_SHARE_OF_BIWFA = 0.1  # The search may overspend by this share of BiWFA's work.


def _states_within(costs: Costs, cost: float) -> float:
    """Return about how many states the wavefronts up to this cost hold, in one mode."""
    factor = math.gcd(costs.mismatch, costs.gap_open, costs.gap_extend)
    return cost / factor * cost / costs.gap_extend


def _biwfa_work(costs: Costs, cost: float, length: int) -> float:
    return _BIWFA_PER_STATE * _states_within(costs, cost) + _BIWFA_PER_LETTER * length


def estimated_costs(outline: Outline, costs: Costs) -> NDArray[np.float64]:
    """Return the likely cost of each step of the outline."""
    scattered = (outline.edits - outline.long_indels) * mean_edit_cost(costs)
    return np.asarray(scattered + outline.long_indels * costs.gap_extend)


def would_lose_to_biwfa(outline: Outline, costs: Costs, k: int, r: int) -> bool:
    """Tell whether the outline has a region that would make A* slower than all of BiWFA."""
    steps = estimated_costs(outline, costs)
    unforeseen = greatest_surplus(outline, steps, r * penalty(costs, k, r) / k)
    search = _SEARCH_PER_STATE[costs.gap_open > 0] * _states_within(costs, unforeseen)
    length = int(max(outline.i[-1], outline.j[-1]))
    return search > _FREE_WORK + _biwfa_work(costs, float(steps.sum()), length)


@dataclass
class AffineBudget(WorkBudget):
    """A work budget whose `distance` is a cost, and whose total is a share of BiWFA's work."""

    costs: Costs = UNIT_COSTS

    def _allowed(self, length: int) -> float:
        letters = self.reached if self.searching else length
        biwfa = _biwfa_work(self.costs, self.distance, length)
        return _PER_LETTER * letters + max(_FREE_WORK, _SHARE_OF_BIWFA * biwfa)
