"""The automatic choice of an index's thresholds, from the error rate and the two lengths.

A series of values for `accept` and `prune` is tried, each of which gives a set of buckets. Two
numbers are estimated for each set:

- Its *margin* is how many more votes (see `_votes.py`) a read gets at its true place than at a
  random place, in standard deviations. It is 2 * (sqrt(true + false) - sqrt(false)), where `true`
  counts the votes from the read's alignment, and `false` those from chance. With 40 true votes and
  9 false ones, it is 2 * (7 - 3) = 8.
- Its *work* is the cost of searching with one offset of a read. That is the chance votes plus the
  look-ups: beta * reference_length + gamma_y * _ENTRY_WORK (see `Rates`). This is the bracketed
  term of the DSB paper's equation 47, without the cost of indexing the reference, which is paid
  only once.

Sets whose work is above _AFFORDABLE_WORK are left out. Among the others whose margin is at least
_CLEAR_MARGIN, or near the best margin, the one with the least work is chosen.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from engine._limits import Limits
from engine._progress import Monitor
from engine.bucketing._error_model import Model
from engine.bucketing._graph import Buckets, buckets_for
from engine.bucketing._thresholds import Thresholds
from engine.bucketing._votes import WINDOW

_ACCEPTS = [round(16 * 2 ** (step / 2)) for step in range(31)]
# Still lower values would mostly add buckets that collide where a similar bucket already does.
_PRUNES = (0.02, 0.01, 0.005)
_DEPTH = 10
# The margin that counts as clear, in standard deviations of independent votes. It is this high
# because votes are not independent: one stretch of equal letters gives several collisions.
_CLEAR_MARGIN = 9.0
# A margin counts as near the best if it is at least this fraction of the best.
_NEAR_BEST = 0.9
# The unit of work is the cost of counting one vote.
_ENTRY_WORK = 15  # The work of looking up one bucket.
_NEGLIGIBLE_WORK = 20  # Below this, it is not worth looking for cheaper buckets.
# The most work allowed per million letters of the reference. A shorter one counts as a million.
_AFFORDABLE_WORK = 85


class Choice(NamedTuple):
    thresholds: Thresholds
    buckets: Buckets
    margin: float  # The margin between a true and a chance window, in standard deviations.
    work: float


def choose_thresholds(
    model: Model, reference_length: int, read_length: int, limits: Limits, monitor: Monitor
) -> Choice:
    affordable = _AFFORDABLE_WORK * max(reference_length / 1e6, 1)
    choices: list[Choice] = []
    for step, accept in enumerate(_ACCEPTS):
        monitor.report("Choosing thresholds", step / len(_ACCEPTS))
        tried = list(_lower_until_clear(model, accept, reference_length, read_length, limits))
        choices += [choice for choice in tried if choice.work <= affordable]
        last = tried[-1]
        # Stop once a higher `accept` would only narrow the margin, or would save almost no work.
        if last.work <= (affordable if last.margin < _CLEAR_MARGIN else _NEGLIGIBLE_WORK):
            break
    enough = min(_NEAR_BEST * max(choice.margin for choice in choices), _CLEAR_MARGIN)
    return min((choice for choice in choices if choice.margin >= enough), key=lambda c: c.work)


def _lower_until_clear(
    model: Model, accept: float, reference_length: int, read_length: int, limits: Limits
) -> Iterator[Choice]:
    """Yield the choices for this `accept` with ever lower `prune`, until the margin is clear."""
    for prune in _PRUNES:
        thresholds = Thresholds(accept=accept, prune=prune, depth=_DEPTH)
        buckets = buckets_for(model, thresholds, limits)
        alpha, beta, _, gamma_y = buckets.rates
        true_votes = alpha * read_length / (1 - model.deletion)
        false_votes = beta * read_length * WINDOW
        # The square root of a Poisson count has a standard deviation of about 1/2, whatever its
        # mean.
        margin = 2 * (math.sqrt(true_votes + false_votes) - math.sqrt(false_votes))
        yield Choice(thresholds, buckets, margin, beta * reference_length + gamma_y * _ENTRY_WORK)
        if margin >= _CLEAR_MARGIN:
            return
