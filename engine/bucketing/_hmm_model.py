"""The model of DSB-HMM: a hidden Markov chain whose states each emit a pair of letters.

This module validates a model, samples from it, and computes likelihoods with the forward algorithm
(Algorithm 4 of the DSB paper).
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine._errors import InputError
from engine._events import Letters
from engine._kernel import inner, kernel
from engine._progress import Monitor
from engine.bucketing._thresholds import Floats, Longs

_MOST_LETTERS, _MOST_STATES = 64, 256
_SLICE = 20_000_000  # Progress is reported after about this many multiplications.


class Chain(NamedTuple):
    start: Floats  # The probability of each state at the first pair of letters.
    transitions: Floats  # Indexed by [state, next state].
    emissions: Floats  # Indexed by [letter of x, letter of y, state].

    def x_only(self) -> "Chain":
        """Return the marginal model of x, in which y is always the letter 0."""
        return self._replace(emissions=self.emissions.sum(axis=1, keepdims=True))

    def y_only(self) -> "Chain":
        return self._replace(emissions=self.emissions.sum(axis=0, keepdims=True))


def checked_chain(transitions: ArrayLike, emissions: ArrayLike, start: ArrayLike | None) -> Chain:
    moves = _distributions("transitions", transitions, "[state, next state]", (1,))
    letters = _distributions("emissions", emissions, "[state, x letter, y letter]", (1, 2))
    states = len(moves)
    if start is None:
        first = (
            stationary_distribution(np.full(states, 1 / states), moves)
            if moves.shape[1] == states
            else moves
        )
    else:
        first = _distributions("start", start, "[state]", (0,))
    if {moves.shape[1], len(letters), len(first)} != {states}:
        raise InputError("transitions, emissions and start must agree on the number of states.")
    if states > _MOST_STATES or max(letters.shape[1:]) > _MOST_LETTERS:
        raise InputError(
            f"A model may have at most {_MOST_STATES} states and {_MOST_LETTERS} letters."
        )
    return Chain(first, moves, letters.transpose(1, 2, 0).copy())


def _distributions(name: str, given: ArrayLike, shape: str, axes: tuple[int, ...]) -> Floats:
    try:
        array = np.array(given, np.float64, order="C")
    except (TypeError, ValueError):
        array = np.empty(0)
    if array.ndim != axes[-1] + 1 or not array.size:
        raise InputError(f"{name} must be an array of probabilities indexed by {shape}.")
    if not (np.all(array >= 0) and np.allclose(array.sum(axis=axes), 1, atol=1e-6)):
        each = " for each state" if array.ndim > 1 else ""
        raise InputError(f"{name} must be probabilities that sum to 1{each}.")
    return array


def stationary_distribution(start: Floats, transitions: Floats) -> Floats:
    """Return the stationary distribution that the chain approaches from `start`."""
    # A chain that stays put half of the time has the same stationary distribution, and always
    # converges to it.
    lazy = (transitions + np.eye(len(start))) / 2
    for _ in range(50):
        lazy = lazy @ lazy
        lazy /= lazy.sum(axis=1, keepdims=True)
    return start @ lazy


def draw(chain: Chain, count: int, length: int, seed: int) -> tuple[Letters, Letters]:
    """Sample `count` related pairs, as the rows of two arrays."""
    stream = np.random.PCG64(seed)
    xs, ys = np.empty((2, count, length), np.uint8)
    _, y_letters, states = chain.emissions.shape
    emitted = chain.emissions.reshape(-1, states).T
    rows, state = chain.start[None], np.zeros(count, np.int64)
    for place in range(length):
        rows, state = chain.transitions, _choose(rows, state, stream)
        xs[:, place], ys[:, place] = np.divmod(_choose(emitted, state, stream), y_letters)
    return xs, ys


def _choose(distributions: Floats, rows: Longs, stream: np.random.PCG64) -> Longs:
    """Draw one value from distributions[row] for each of `rows`.

    The cumulative sums of row r are shifted to run from r to r + 1. All rows together then form one
    sorted array, and a single call of `searchsorted` makes every draw.
    """
    totals = distributions.cumsum(axis=1)
    laid_out = totals / totals[:, -1:] + np.arange(len(totals))[:, None]
    chance = (stream.random_raw(len(rows)) >> np.uint64(32)) / 2.0**32
    return np.asarray(laid_out.ravel().searchsorted(rows + chance, "right") % totals.shape[1])


def log_ratios(
    chain: Chain, xs: Letters, ys: Letters, x_rows: Longs, y_rows: Longs, monitor: Monitor
) -> Floats:
    """Return ln P(X, Y) / (P(X) P(Y)) for the given pairs of rows."""
    blank = np.zeros((1, xs.shape[1]), np.uint8)
    x_all, y_all = np.arange(len(xs)), np.arange(len(ys))
    x_alone = _log_chances(chain.x_only(), xs, blank, x_all, 0 * x_all, monitor)
    y_alone = _log_chances(chain.y_only(), blank, ys, 0 * y_all, y_all, monitor)
    joint = _log_chances(chain, xs, ys, x_rows, y_rows, monitor)
    possible = joint > -np.inf
    joint[possible] -= x_alone[x_rows[possible]] + y_alone[y_rows[possible]]
    return joint


def _log_chances(
    chain: Chain, xs: Letters, ys: Letters, x_rows: Longs, y_rows: Longs, monitor: Monitor
) -> Floats:
    logs, vectors = np.empty(len(x_rows)), np.empty((2, len(chain.start)))
    step = _SLICE // (xs.shape[1] * (chain.transitions.size + 8)) + 1
    for first in range(0, len(logs), step):
        monitor.report("Checking pairs", first / len(logs))
        part = slice(first, first + step)
        _forward_each(chain, xs, ys, x_rows[part], y_rows[part], vectors, logs[part])
    return logs


@kernel
def _forward_each(
    chain: Chain,
    xs: Letters,
    ys: Letters,
    rows: Longs,
    others: Longs,
    scratch: Floats,
    logs: Floats,
) -> None:
    for pair in range(len(logs)):
        logs[pair] = _forward(chain, xs[rows[pair]], ys[others[pair]], scratch[0], scratch[1])


@inner
def _forward(chain: Chain, x: Letters, y: Letters, predicted: Floats, observed: Floats) -> float:
    """Return ln P(x, y) by the forward algorithm.

    `predicted` and `observed` are scratch space for the weight of each hidden state, before and
    after a pair of letters is emitted. The weights are rescaled at each letter, to avoid underflow.
    """
    states = range(len(predicted))
    for state in states:
        predicted[state] = chain.start[state]
    log_chance, factor = 0.0, 1.0
    for place in range(len(x)):
        total = 0.0
        for state in states:
            observed[state] = predicted[state] * chain.emissions[x[place], y[place], state]
            total += observed[state]
        if total == 0:
            return -math.inf
        for state in states:
            arriving = 0.0
            for source in states:
                arriving += observed[source] * chain.transitions[source, state]
            predicted[state] = arriving / total
        # Logarithms are slow, so scale factors are multiplied until they near underflow.
        if factor * total < 1e-100:
            log_chance, factor = log_chance + math.log(factor), 1.0
        factor *= total
    return log_chance + math.log(factor)
