"""`HMM`: check the input, search, and package the pairs."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from engine._errors import InputError
from engine._events import Letters, Table
from engine._limits import Limits, checked_limits, exceeded
from engine._progress import Monitor, Progress
from engine.bucketing._bands import (
    Plan,
    Sizes,
    bands_for,
    choose_plan,
    colliding_pairs,
    trial_pairs,
)
from engine.bucketing._chain import checked_chain, draw, log_ratios
from engine.bucketing._checks import number, whole
from engine.bucketing._rule import Rates, Thresholds, checked_thresholds
from engine.bucketing._tree import deepest, grow_tree

_PAIR = np.dtype([("x", np.int64), ("y", np.int64), ("log_ratio", np.float64)])
_ONE_BUCKET = Rates(1.0, 1.0, 1.0, 1.0)


@dataclass(frozen=True, kw_only=True)
class Pairs:
    """What `HMM.search` found, and how."""

    found: Table  # the rows x and y, and log_ratio; sorted by x, then y
    checked: int  # pairs that went through the forward algorithm
    bands: int
    thresholds: Thresholds | None  # None if no tree beat checking every pair
    rates: Rates  # for one band


class HMM:
    """A hidden chain that emits pairs of letters, so X and Y are equally long, without gaps.

    transitions: [state, next state].
    emissions: [state, letter of X, letter of Y]. Letters are the numbers from 0.
    start: [state] at the first pair. None is the stationary distribution.
    """

    def __init__(
        self, transitions: ArrayLike, emissions: ArrayLike, start: ArrayLike | None = None
    ) -> None:
        self._chain = checked_chain(transitions, emissions, start)

    def sample(self, count: int, length: int, seed: int = 0) -> tuple[Letters, Letters]:
        """Return `count` related pairs, as the rows of two arrays."""
        count = whole("count", count, 0, 10**9)
        length = whole("length", length, 1, 10**9 // max(count, 1))
        return draw(self._chain, count, length, whole("seed", seed, 0, 2**64 - 1))

    def log_ratio(self, x: ArrayLike, y: ArrayLike) -> float:
        """Return ln P(x, y) / (P(x) P(y)) by the forward algorithm; -inf if P(x, y) is 0."""
        xs, ys = self._checked(x, y, dimensions=1)
        row = np.zeros(1, np.int64)
        return float(log_ratios(self._chain, xs, ys, row, row, Monitor())[0])

    def search(
        self,
        xs: ArrayLike,
        ys: ArrayLike,
        least_log_ratio: float,
        *,
        miss: float = 0.01,
        thresholds: Thresholds | None = None,
        limits: Limits | None = None,
        progress: Callable[[Progress], object] | None = None,
        cancel: threading.Event | None = None,
    ) -> Pairs:
        """Find the pairs of a row of `xs` and a row of `ys` whose log ratio is above the least.

        miss: the share of the model's related pairs that may be overlooked.
        thresholds: of the decision tree. None takes those that cost least. With given ones, even
            all the bands may miss more than `miss`.
        """
        chain, limits, monitor = self._chain, checked_limits(limits), Monitor(progress, cancel)
        least = number("least_log_ratio", least_log_ratio, -math.inf, math.inf)
        miss = number("miss", miss, 0.001, 0.5)
        xs, ys = self._checked(xs, ys, dimensions=2)
        sizes = Sizes(len(xs), len(ys), xs.shape[1])
        if sizes.length > limits.length:
            raise exceeded(limits, "length")
        if thresholds is None:
            plan = choose_plan(chain, sizes, miss, limits, monitor)
        else:
            plan = self._plan(checked_thresholds(thresholds), sizes.length, miss, limits)

        if plan is not None:
            x_rows, y_rows = colliding_pairs(chain, plan, xs, ys, limits, monitor)
        elif len(xs) * len(ys) <= limits.matches:
            x_rows, y_rows = np.divmod(np.arange(len(xs) * len(ys)), len(ys))
        else:
            raise exceeded(limits, "matches")
        checked = np.empty(len(x_rows), _PAIR)
        checked["x"], checked["y"] = x_rows, y_rows
        checked["log_ratio"] = log_ratios(chain, xs, ys, x_rows, y_rows, monitor)
        return Pairs(
            found=checked[checked["log_ratio"] > least],
            checked=len(checked),
            bands=len(plan.bands) if plan else 1,
            thresholds=plan.tree.thresholds if plan else None,
            rates=plan.tree.rates if plan else _ONE_BUCKET,
        )

    def _plan(self, thresholds: Thresholds, length: int, miss: float, limits: Limits) -> Plan:
        thresholds = replace(thresholds, depth=min(thresholds.depth, deepest(self._chain), length))
        tree = grow_tree(self._chain, thresholds, limits.states)
        if tree is None:
            raise exceeded(limits, "states")
        if not tree.buckets:
            raise InputError("These thresholds accept no bucket: lower accept or prune.")
        return Plan(tree, bands_for(tree, trial_pairs(self._chain, length, miss), miss)[0])

    def _checked(self, x: ArrayLike, y: ArrayLike, dimensions: int) -> tuple[Letters, Letters]:
        x_letters, y_letters, _ = self._chain.emissions.shape
        xs, ys = _rows("X", x, x_letters, dimensions), _rows("Y", y, y_letters, dimensions)
        if xs.shape[1] != ys.shape[1]:
            raise InputError(
                f"X and Y must be equally long, not {xs.shape[1]:,} and {ys.shape[1]:,}."
            )
        return xs, ys


def _rows(name: str, given: ArrayLike, letters: int, dimensions: int) -> Letters:
    try:
        array = np.asarray(given)
    except ValueError:  # rows of different lengths
        array = np.empty(0)
    if array.ndim != dimensions or array.dtype.kind not in "iub" or not array.shape[-1]:
        shape = "a row" if dimensions == 1 else "equally long rows"
        raise InputError(f"{name} must be {shape} of whole numbers.")
    if array.size and not 0 <= array.min() <= array.max() < letters:
        raise InputError(f"The letters of {name} must be from 0 to {letters - 1}.")
    return np.array(array, np.uint8, order="C", ndmin=2)
