"""`HMM`, the public interface of DSB-HMM, which finds related pairs of gapless sequences.

It checks the arguments, and leaves the work to `_hmm_model.py`, `_hmm_tree.py` and `_hmm_bands.py`.
"""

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
from engine.bucketing._checks import checked_integer, checked_number
from engine.bucketing._hmm_bands import (
    Plan,
    Sizes,
    bands_for,
    choose_plan,
    colliding_pairs,
    trial_pairs,
)
from engine.bucketing._hmm_model import checked_chain, draw, log_ratios
from engine.bucketing._hmm_tree import greatest_depth, grow_tree
from engine.bucketing._thresholds import Rates, Thresholds, checked_thresholds

_PAIR = np.dtype([("x", np.int64), ("y", np.int64), ("log_ratio", np.float64)])
_ONE_BUCKET = Rates(1.0, 1.0, 1.0, 1.0)  # Checking every pair is like having one bucket for all.


@dataclass(frozen=True, kw_only=True)
class Pairs:
    """What `HMM.search` returns: the pairs that it found, and how much work that took.

    - `found`: a NumPy structured array with a row for each pair, sorted by `x` and then `y`. Those
      two columns are row numbers in `xs` and `ys`, and `log_ratio` is as in `HMM.log_ratio`.
    - `checked`: how many pairs shared a bucket, and so were scored with the forward algorithm.
    - `bands`: the number of bands used. A *band* is a position in the sequences at which they are
      put into buckets, and each band gives a related pair another chance to collide.
    - `thresholds`: the `Thresholds` of the decision tree, or None if every pair was checked because
      no tree was cheaper.
    - `rates`: the `Rates` of the buckets in one band.

    See `HMM` for an example.
    """

    found: Table
    checked: int
    bands: int
    thresholds: Thresholds | None
    rates: Rates


class HMM:
    """A hidden Markov model of related sequences X and Y, which are equally long, without gaps.

    At each position, a hidden state emits one letter of X and one of Y. Letters are integers from
    0, and X and Y may have different alphabets. A model may have up to 256 states and 64 letters.

    - `transitions`: the probabilities of the next state, indexed by [state, next state].
    - `emissions`: the probabilities of each pair of letters, indexed by [state, letter of X, letter
      of Y].
    - `start`: the probability of each state at the first position. None gives the stationary
      distribution.

    Raise `InputError` if the shapes disagree, or if a distribution does not sum to 1.

    This model alternates between a state with 90% equal letters and one with 40%:

    >>> import numpy as np
    >>> from engine.bucketing import HMM
    >>> emissions = [np.where(np.eye(4), same / 4, (1 - same) / 12) for same in (0.9, 0.4)]
    >>> model = HMM([[0.95, 0.05], [0.1, 0.9]], emissions)
    >>> xs, ys = model.sample(3, 200)
    >>> model.log_ratio(xs[0], ys[0]) > 0 > model.log_ratio(xs[0], ys[1])
    True
    >>> model.search(xs, ys, least_log_ratio=15).found[["x", "y"]].tolist()
    [(0, 0), (1, 1), (2, 2)]
    """

    def __init__(
        self, transitions: ArrayLike, emissions: ArrayLike, start: ArrayLike | None = None
    ) -> None:
        self._chain = checked_chain(transitions, emissions, start)

    def sample(self, count: int, length: int, seed: int = 0) -> tuple[Letters, Letters]:
        """Draw `count` related pairs of `length` letters from the model.

        Return two arrays `xs` and `ys` of shape (count, length), in which xs[n] is related to
        ys[n]. The same `seed` gives the same pairs.
        """
        count = checked_integer("count", count, 0, 10**9)
        length = checked_integer("length", length, 1, 10**9 // max(count, 1))
        return draw(self._chain, count, length, checked_integer("seed", seed, 0, 2**64 - 1))

    def log_ratio(self, x: ArrayLike, y: ArrayLike) -> float:
        """Return ln(P(x, y) / (P(x) P(y))), the evidence that two sequences are related.

        `x` and `y` are equally long sequences of integer letters. The result is positive if the
        model explains them better than independence does, and -inf if the model cannot emit them.
        """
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
        """Find the related pairs among two sets of sequences, and return them as `Pairs`.

        The search grows a decision tree of buckets (Algorithm 2 of the DSB paper), collects the
        pairs that share a bucket at the same offset (Algorithm 1), and scores only those (Algorithm
        4). If no tree is cheaper than scoring every pair, it scores every pair.

        - `xs`, `ys`: two-dimensional arrays of integer letters, with one sequence in each row. All
          rows must be equally long.
        - `least_log_ratio`: a pair is reported if its `log_ratio` is above this.
        - `miss`: the share of the model's related pairs that may be overlooked, from 0.001 to 0.5.
          Unrelated pairs that pass a low `least_log_ratio` by chance are missed more often.
        - `thresholds`: the `Thresholds` of the tree. None chooses the cheapest. With your own, the
          search may miss more than `miss`, even if it uses every offset.
        - `limits`: a `Limits`. `length` bounds the letters of a sequence, `matches` the collisions,
          and `states` the nodes of the tree. Exceeding one raises `LimitError`.
        - `progress`, `cancel`: as for `engine.align`.
        """
        chain, limits, monitor = self._chain, checked_limits(limits), Monitor(progress, cancel)
        least = checked_number("least_log_ratio", least_log_ratio, -math.inf, math.inf)
        miss = checked_number("miss", miss, 0.001, 0.5)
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
        thresholds = replace(
            thresholds, depth=min(thresholds.depth, greatest_depth(self._chain), length)
        )
        tree = grow_tree(self._chain, thresholds, limits.states)
        if tree is None:
            raise exceeded(limits, "states")
        if not tree.buckets:
            raise InputError(
                "These thresholds accept no bucket: use a lower value for 'accept' or 'prune'."
            )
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
    except ValueError:  # The rows have different lengths.
        array = np.empty(0)
    if array.ndim != dimensions or array.dtype.kind not in "iub" or not array.shape[-1]:
        shape = "a row" if dimensions == 1 else "equally long rows"
        raise InputError(f"{name} must be {shape} of whole numbers.")
    if array.size and not 0 <= array.min() <= array.max() < letters:
        raise InputError(f"The letters of {name} must be from 0 to {letters - 1}.")
    return np.array(array, np.uint8, order="C", ndmin=2)
