"""The search of DSB-HMM (Algorithm 1 of the DSB paper), and the choice of its tree and bands.

Here a *band* is an offset into the sequences. In each band, a sequence enters the buckets whose
string starts at that offset. Each further band gives a related pair another chance to collide.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine._events import Letters
from engine._limits import Limits, exceeded
from engine._progress import Monitor
from engine.bucketing._hmm_model import Chain, draw
from engine.bucketing._hmm_tree import Kmers, Tree, count_bands, greatest_depth, grow_tree
from engine.bucketing._nodes import distinct
from engine.bucketing._thresholds import Longs, Thresholds

# Each combination of these values of `accept` and `prune` gives a candidate tree.
_ACCEPTS = [4.0**power for power in range(1, 16)]
_PRUNES = [0.3, 0.1, 0.03, 0.01, 0.003, 0.001]
_MOST_NODES = 3_000_000  # A candidate tree is abandoned if it grows beyond this many nodes.
_LONGEST_TRIAL = 2000  # The simulated pairs have at most this many letters.
# The costs of looking up a sequence's buckets, and of putting it into one (equation 47). Their unit
# is one multiplication in the forward algorithm.
_LOOKUP_WORK, _INSERT_WORK = 100, 50


class Plan(NamedTuple):
    """A decision tree, and the bands in which its buckets are filled."""

    tree: Tree
    bands: Longs  # The offset of each band.


class Sizes(NamedTuple):
    """The number of sequences on each side of a search, and their common length."""

    xs: int
    ys: int
    length: int


def choose_plan(
    chain: Chain, sizes: Sizes, miss: float, limits: Limits, monitor: Monitor
) -> Plan | None:
    """Return the cheapest plan that misses few enough related pairs, or None for brute force."""
    trial = trial_pairs(chain, sizes.length, miss)
    best, least_work = None, float(sizes.xs * sizes.ys * _check_work(chain, sizes))
    for tree in _trees(chain, sizes, miss, limits, monitor):
        bands, missed = bands_for(tree, trial, miss)
        work = len(bands) * _band_work(chain, tree, sizes)
        if missed <= miss / 2 and work < least_work:
            best, least_work = Plan(tree, bands), work
    return best


def trial_pairs(chain: Chain, length: int, miss: float) -> tuple[Letters, Letters]:
    """Simulate related pairs on which to measure a plan.

    A plan must miss at most the share `miss / 2` of these pairs. There are 30 / miss pairs, so
    3,000 for a `miss` of 0.01. A plan whose true rate is `miss` is then expected to miss 30 pairs,
    and is very unlikely to pass by missing only 15.
    """
    return draw(chain, math.ceil(30 / miss), min(length, _LONGEST_TRIAL), seed=0)


def bands_for(tree: Tree, trial: tuple[Letters, Letters], miss: float) -> tuple[Longs, float]:
    """Return enough bands to miss at most `miss / 2` of the trial pairs, and the share missed.

    If no number of bands is enough, all are returned. Equation 46 assumes that bands are
    independent, but neighbouring bands share letters and hidden states. So the bands needed are
    counted on simulated pairs, and bands that do not overlap are used first.
    """
    offsets = np.arange(trial[0].shape[1] - min(tree.buckets) + 1)
    bands = offsets[np.argsort(offsets % max(tree.buckets), kind="stable")]
    needed = np.empty(len(trial[0]), np.int64)
    count_bands(tree.children, *trial, bands, needed)
    bands = bands[: np.quantile(needed, 1 - miss / 2, method="higher")]
    return bands, float(np.mean(needed > len(bands)))


def _trees(
    chain: Chain, sizes: Sizes, miss: float, limits: Limits, monitor: Monitor
) -> Iterator[Tree]:
    """Yield the candidate trees that, by equation 46, need no more bands than there are offsets.

    A related pair is missed in all of b bands with a probability of about exp(-alpha * b). So a
    tree needs -ln(miss) / alpha bands, which is 46 for alpha = 0.1 and a `miss` of 0.01.
    """
    depth = min(greatest_depth(chain), sizes.length)
    # Choosing a tree must itself cost far less than checking every pair.
    affordable = max(sizes.xs * sizes.ys * _check_work(chain, sizes) // 100_000, 20_000)
    most_nodes = min(affordable, _MOST_NODES, limits.states)
    for step, accept in enumerate(_ACCEPTS):
        if accept > 4 * sizes.xs * sizes.ys:
            return
        for prune in _PRUNES:
            monitor.report("Choosing thresholds", step / len(_ACCEPTS))
            thresholds = Thresholds(accept=accept, prune=prune, depth=depth)
            tree = grow_tree(chain, thresholds, most_nodes)
            if tree is None and prune == _PRUNES[0]:
                return  # Every later tree would contain this one, and be too large too.
            if tree is None:
                break
            if tree.rates.alpha * sizes.length >= -math.log(miss):
                yield tree


def _check_work(chain: Chain, sizes: Sizes) -> int:
    """Return the cost of checking one pair with the forward algorithm."""
    return sizes.length * (chain.transitions.size + 8)


def _band_work(chain: Chain, tree: Tree, sizes: Sizes) -> float:
    """Return the expected cost of one band, which is the bracketed term of equation 47."""
    _, beta, gamma_x, gamma_y = tree.rates
    return (
        _LOOKUP_WORK * (sizes.xs + sizes.ys) * len(tree.buckets)
        + _INSERT_WORK * (sizes.xs * gamma_x + sizes.ys * gamma_y)
        + _check_work(chain, sizes) * beta * sizes.xs * sizes.ys
    )


def colliding_pairs(
    chain: Chain, plan: Plan, xs: Letters, ys: Letters, limits: Limits, monitor: Monitor
) -> tuple[Longs, Longs]:
    """Return the rows in `xs` and `ys` of the distinct pairs that share a bucket in some band."""
    x_letters, y_letters, _ = chain.emissions.shape
    by_y = {length: _sorted_by_y(kmers) for length, kmers in plan.tree.buckets.items()}
    found, room = [np.empty(0, np.int64)], limits.matches
    for done, band in enumerate(plan.bands):
        monitor.report("Filling buckets", done / len(plan.bands))
        for length, buckets in by_y.items():
            if band + length > xs.shape[1]:
                break
            x_kmers = _encode_rows(xs[:, band : band + length], x_letters)
            y_kmers = _encode_rows(ys[:, band : band + length], y_letters)
            x_rows = np.argsort(x_kmers)
            y_rows, entered = _join(y_kmers, buckets.y, limits.matches, limits)
            entries, members = _join(buckets.x[entered], x_kmers[x_rows], room, limits)
            found.append(x_rows[members] * len(ys) + y_rows[entries])
            room -= len(members)
    return np.divmod(distinct(np.sort(np.concatenate(found))), len(ys))


def _sorted_by_y(kmers: Kmers) -> Kmers:
    order = np.argsort(kmers.y)
    return Kmers(kmers.x[order], kmers.y[order])


def _encode_rows(strings: Letters, alphabet_size: int) -> Longs:
    """Return each row as one integer, whose digits in base `alphabet_size` are its letters."""
    return strings @ alphabet_size ** np.arange(strings.shape[1])[::-1]


def _join(keys: Longs, ordered: Longs, room: int, limits: Limits) -> tuple[Longs, Longs]:
    """Return the indices in `keys` and in the sorted `ordered` of every pair of equal values.

    Raise `LimitError` if there are more than `room` such pairs.
    """
    ends = ordered.searchsorted(keys, "right")
    sizes = ends - ordered.searchsorted(keys)
    if sizes.sum() > room:
        raise exceeded(limits, "matches")
    places = np.arange(sizes.sum()) + np.repeat(ends - sizes.cumsum(), sizes)
    return np.repeat(np.arange(len(keys)), sizes), places
