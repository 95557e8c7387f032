"""The work budget, which cuts a search into slices and decides when A* should give up.

Kernels return to Python after each slice of work, so that progress is reported and a run can be
cancelled. If another method can take over, the budget also has a total: a search that exceeds it is
growing quadratically, and band doubling would finish sooner. Often the pair's outline shows this
beforehand, and then the search need not start.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine._clock import Stopwatch
from engine._divergence import Outline
from engine._kernel import kernel
from engine._progress import Monitor

# Work is counted rather than timed, so that the same input always gives the same run. One unit is
# about the cost of visiting one match in a layer. These are the most and the least work of one
# slice, and the most takes some tens of milliseconds.
_SLICE, _SHORTEST_SLICE = 4_000_000, 10_000

# A search that stays near-linear spends at most this much work on each letter of A: first to find
# the matches and build the layers, and then to search.
_SETUP_PER_LETTER, _SEARCH_PER_LETTER = 30, 50
_HEAD_START = 500  # The search is credited with this many letters before it has advanced at all.
# The search may overspend by this share of the work of band doubling, because it often recovers
# after a short hard region.
_SHARE_OF_BAND_COST = 0.5

# To forecast a search: its usual work for each letter with r = 1 and r = 2, and the further work of
# a region with x edits that the seeds do not foresee, which is this factor times x squared.
_USUAL_PER_LETTER, _PER_UNFORESEEN_SQUARED = {1: 5, 2: 25}, 15
_FEWEST_UNFORESEEN = 24  # Fewer such edits could come from an error of the estimate.
_CLEAR_LOSS = 2  # A search is not started if it is forecast to take this many times as long.
# Once the edits reach this share of what the seeds can foresee, even a near-linear search takes
# this much work for each letter. That is worth avoiding from this length on, where a user would
# notice the time.
_STRAINED, _STRAINED_PER_LETTER, _LONG_PAIR = 0.6, 90, 200_000


class WorkBudgetExceeded(Exception):
    """The search has turned quadratic, and band doubling would be quicker."""


def _band_work_per_letter(distance: float) -> float:
    return distance / 1000 + 5


def greatest_surplus(outline: Outline, steps: NDArray[np.float64], foreseen: float) -> float:
    """Return the most by which any run of the outline's `steps` costs more than seeds foresee.

    They foresee `foreseen` for each letter of A.
    """
    return _greatest_surplus(outline.i, steps, foreseen)


@kernel
def _greatest_surplus(i: NDArray[np.int64], steps: NDArray[np.float64], foreseen: float) -> float:
    surplus = greatest = 0.0
    for step in range(len(steps)):
        surplus = max(surplus + steps[step] - (i[step + 1] - i[step]) * foreseen, 0.0)
        greatest = max(greatest, surplus)
    return greatest


def would_lose_to_band(outline: Outline, k: int, r: int) -> bool:
    """Tell whether the outline shows that A* would be slower than band doubling.

    Seeds foresee at most r edits in k letters. Where a pair has more, as at a long indel, h is too
    low by the difference, and the search spreads out in proportion to its square.
    """
    length, distance = int(max(outline.i[-1], outline.j[-1])), float(outline.edits.sum())
    band = _band_work_per_letter(distance)
    is_strained = length >= _LONG_PAIR and distance > _STRAINED * length * r / k
    if is_strained and band < _STRAINED_PER_LETTER:
        return True
    unforeseen = greatest_surplus(outline, outline.edits, r / k)
    search = _USUAL_PER_LETTER[r] * length + _PER_UNFORESEEN_SQUARED * unforeseen**2
    return unforeseen >= _FEWEST_UNFORESEEN and search > _CLEAR_LOSS * band * length


@dataclass
class WorkBudget:
    """Counts the work of one search, reports its progress, and times its stages."""

    monitor: Monitor
    # The length of the longer sequence, or None if the search must never give up.
    length: int | None = None
    distance: float = 0  # The best estimate of the edit distance so far.
    reached: int = 0  # How many letters the search has advanced.
    spent: int = 0  # The work done so far. It restarts from 0 when the search itself begins.
    searching: bool = False
    # If this is given, it receives the thread's processor time for each stage.
    seconds: dict[str, float] | None = None
    longest_slice: int = _SLICE

    def __post_init__(self) -> None:
        self._watch = None if self.seconds is None else Stopwatch()

    def lap(self, stage: str, **shares: float) -> None:
        """End a stage, and charge the time since the previous lap to it.

        `shares` names other stages that ran interleaved with it, each with its fraction of the
        time. The search proper begins when the stage "layers" ends.
        """
        if stage == "layers":
            self.searching, self.spent = True, 0
        if self.seconds is not None and self._watch:
            elapsed = self._watch.lap()
            for name, share in {stage: 1 - sum(shares.values()), **shares}.items():
                self.seconds[name] = share * elapsed

    def next_slice(self) -> int:
        """Return how much work the next slice may do, or raise `WorkBudgetExceeded`."""
        if self.length is None:
            return self.longest_slice
        left = int(self._allowed(self.length)) - self.spent
        if left <= 0:
            raise WorkBudgetExceeded
        return min(max(left, _SHORTEST_SLICE), self.longest_slice)

    def _allowed(self, length: int) -> float:
        """Return how much work the current stage may have done by now."""
        band = _band_work_per_letter(self.distance)
        earned = _SETUP_PER_LETTER * length
        # The search may also continue for as long as it is no slower than band doubling.
        if self.searching:
            earned = int(max(_SEARCH_PER_LETTER, band) * (self.reached + _HEAD_START))
        return _SHARE_OF_BAND_COST * band * length + earned

    def spend(self, stage: str, fraction: float, work: int, states: int = 0) -> None:
        """Count the work of a finished slice, and report progress."""
        self.spent += work
        self.monitor.report(stage, fraction, states)
