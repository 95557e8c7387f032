"""Choosing thresholds from the error rate and the sizes of the reference and the reads.

Of the graphs whose buckets set a true window well apart from the rest, take the one that costs
least per read (the bracket of equation 47, with the reference indexed once). If none that is
affordable does, take the cheapest that comes near the best.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from engine._limits import Limits
from engine._progress import Monitor
from engine.bucketing._graph import Buckets, buckets_for
from engine.bucketing._model import Model
from engine.bucketing._rule import Thresholds
from engine.bucketing._voting import WINDOW

_ACCEPTS = [round(16 * 2 ** (step / 2)) for step in range(31)]
_PRUNES = (0.02, 0.01, 0.005)  # lower ones add mostly variants of seeds that have voted already
_DEPTH = 10
# Nine deviations, were votes independent. They come in runs, so it takes that many.
_CLEAR_MARGIN = 9.0
_NEARLY = 0.9
# Work is counted in votes, for one offset of a read.
_ENTRY_WORK = 15
_NEGLIGIBLE_WORK = 20
_AFFORDABLE_WORK = 85  # for each million letters of the reference, or fewer


class Choice(NamedTuple):
    thresholds: Thresholds
    buckets: Buckets
    margin: float  # between a true window's votes and a false one's, in standard deviations
    work: float


def choose(
    model: Model, reference_length: int, read_length: int, limits: Limits, monitor: Monitor
) -> Choice:
    affordable = _AFFORDABLE_WORK * max(reference_length / 1e6, 1)
    choices: list[Choice] = []
    for step, accept in enumerate(_ACCEPTS):
        monitor.report("Choosing thresholds", step / len(_ACCEPTS))
        tried = list(_lower_until_clear(model, accept, reference_length, read_length, limits))
        choices += [choice for choice in tried if choice.work <= affordable]
        last = tried[-1]
        # A higher `accept` would only narrow the margin, or save next to nothing.
        if last.work <= (affordable if last.margin < _CLEAR_MARGIN else _NEGLIGIBLE_WORK):
            break
    enough = min(_NEARLY * max(choice.margin for choice in choices), _CLEAR_MARGIN)
    return min((choice for choice in choices if choice.margin >= enough), key=lambda c: c.work)


def _lower_until_clear(
    model: Model, accept: float, reference_length: int, read_length: int, limits: Limits
) -> Iterator[Choice]:
    for prune in _PRUNES:
        thresholds = Thresholds(accept=accept, prune=prune, depth=_DEPTH)
        buckets = buckets_for(model, thresholds, limits)
        alpha, beta, _, gamma_y = buckets.rates
        true_votes = alpha * read_length / (1 - model.deletion)
        false_votes = beta * read_length * WINDOW
        # The root of a Poisson count has a deviation of a half, whatever its mean.
        margin = 2 * (math.sqrt(true_votes + false_votes) - math.sqrt(false_votes))
        yield Choice(thresholds, buckets, margin, beta * reference_length + gamma_y * _ENTRY_WORK)
        if margin >= _CLEAR_MARGIN:
            return
