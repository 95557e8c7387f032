"""Fitting power laws, as the A*PA paper does: least squares on both logarithms."""

import statistics
from collections import defaultdict
from collections.abc import Callable, Iterable
from math import exp, log
from typing import NamedTuple

from explorer.experiments.runs import Row

_FEWEST = 3  # A fit needs this many different x, since any two points lie on a line.


class PowerLaw(NamedTuple):
    exponent: float
    factor: float
    span: tuple[float, float]  # The lowest and the highest x that were fitted.

    def at(self, x: float) -> float:
        return self.factor * float(x**self.exponent)


def power_law(points: Iterable[tuple[float, float]]) -> PowerLaw | None:
    positive = [(x, y) for x, y in points if x > 0 and y > 0]
    xs = [x for x, _ in positive]
    if len(set(xs)) < _FEWEST:
        return None
    slope, intercept = statistics.linear_regression(
        list(map(log, xs)), [log(y) for _, y in positive]
    )
    return PowerLaw(slope, exp(intercept), (min(xs), max(xs)))


def finished_by(rows: Iterable[Row], key: Callable[[Row], float]) -> dict[float, list[Row]]:
    """Group the runs by `key`, in ascending order, and drop each group in which a run stopped.

    Only the cheapest runs of such a group have finished, so their mean would make a slope too low.
    """
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return {x: groups[x] for x in sorted(groups) if not any(row.stopped for row in groups[x])}


def against_length(
    rows: Iterable[Row], cost: Callable[[Row], float], least: float = 0
) -> PowerLaw | None:
    """Fit a power law to the mean cost at each length, ignoring means below `least`."""
    groups = finished_by(rows, lambda row: row.task.n)
    means = {n: statistics.fmean(map(cost, group)) for n, group in groups.items()}
    return power_law((n, mean) for n, mean in means.items() if mean >= least)
