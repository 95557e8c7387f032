"""The decision tree of DSB-HMM (Algorithm 2 of the DSB paper), which selects its buckets.

A node is a pair of equally long prefixes (x, y), and its children add one letter to each. The tree
is grown a level at a time, and `_thresholds.judge` decides the fate of each node.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._events import Ints, Letters
from engine._kernel import inner, kernel
from engine.bucketing._hmm_model import Chain, stationary_distribution
from engine.bucketing._thresholds import (
    ACCEPT,
    BRANCH,
    Floats,
    Longs,
    Rates,
    Thresholds,
    judge,
    rates_of,
)

_BUCKET, _PRUNED = -1, -2


class Kmers(NamedTuple):
    """Pairs of k-mers. Each k-mer is stored as an integer whose digits are its letters."""

    x: Longs
    y: Longs


class Tree(NamedTuple):
    thresholds: Thresholds
    buckets: dict[int, Kmers]  # The buckets, by the length of their strings.
    # children[node, letter of x, letter of y] is the child's number if the child branches, and
    # otherwise _BUCKET or _PRUNED. The root is node 0.
    children: Ints
    rates: Rates


class _Level(NamedTuple):
    """The branching nodes of one depth.

    The three arrays are indexed by [node, state]. Each holds the probability of a node's strings
    (both, only x, or only y) together with the hidden state that comes next.
    """

    kmers: Kmers
    joint: Floats
    x_only: Floats
    y_only: Floats


def greatest_depth(chain: Chain) -> int:
    """Return the length of the longest string that fits in a 64-bit integer."""
    return int(62 / np.log2(max(*chain.emissions.shape[:2], 2)))


def grow_tree(chain: Chain, thresholds: Thresholds, most_nodes: int) -> Tree | None:
    """Return the tree, or None if it would have more than `most_nodes` nodes.

    A band may start at any offset, so the root's hidden state has the stationary distribution.
    """
    root = stationary_distribution(chain.start, chain.transitions)[None]
    level = _Level(Kmers(*np.zeros((2, 1), np.int64)), root, root, root)
    buckets, children, sums = {}, [], []
    depth, branched = 0, 1
    while len(level.joint):
        depth += 1
        if branched * chain.emissions[..., 0].size > most_nodes:
            return None
        phi, psi_x, psi_y = _chances_of_children(chain, level)
        verdicts = judge(thresholds, phi, psi_x, psi_y, np.array(depth))
        accepted, branching = verdicts == ACCEPT, verdicts == BRANCH
        if accepted.any():
            buckets[depth] = _child_kmers(chain, level, accepted)
        sums.append(rates_of(phi[accepted], psi_x[accepted], psi_y[accepted]))
        level = _children(chain, level, branching)
        links = np.where(accepted, _BUCKET, _PRUNED).astype(np.int32)
        links[branching] = branched + np.arange(len(level.joint))
        children.append(links)
        branched += len(level.joint)
    rates = Rates(*np.sum(sums, axis=0).tolist())
    return Tree(thresholds, buckets, np.concatenate(children), rates)


def _chances_of_children(chain: Chain, level: _Level) -> list[Floats]:
    """Return phi, psi_x and psi_y of every child, indexed by [node, letter of x, letter of y]."""
    models = chain, chain.x_only(), chain.y_only()
    chances = (
        np.einsum("ns,abs->nab", vectors, model.emissions)
        for vectors, model in zip(level[1:], models, strict=True)
    )
    return list(np.broadcast_arrays(*chances))


def _child_kmers(chain: Chain, level: _Level, chosen: NDArray[np.bool_]) -> Kmers:
    node, a, b = np.nonzero(chosen)
    x_letters, y_letters, _ = chain.emissions.shape
    return Kmers(level.kmers.x[node] * x_letters + a, level.kmers.y[node] * y_letters + b)


def _children(chain: Chain, level: _Level, chosen: NDArray[np.bool_]) -> _Level:
    node, a, b = np.nonzero(chosen)
    return _Level(
        _child_kmers(chain, level, chosen),
        level.joint[node] * chain.emissions[a, b] @ chain.transitions,
        level.x_only[node] * chain.x_only().emissions[a, 0] @ chain.transitions,
        level.y_only[node] * chain.y_only().emissions[0, b] @ chain.transitions,
    )


@kernel
def count_bands(children: Ints, xs: Letters, ys: Letters, bands: Longs, needed: Longs) -> None:
    """Store in `needed` how many bands must be tried, in order, until each pair shares a bucket.

    A pair that shares a bucket in no band gets len(bands) + 1.
    """
    for pair in range(len(xs)):
        tried = 0
        while tried < len(bands) and not _collides(children, xs[pair], ys[pair], bands[tried]):
            tried += 1
        needed[pair] = tried + 1


@inner
def _collides(children: Ints, x: Letters, y: Letters, band: int) -> bool:
    node = 0
    for place in range(band, len(x)):
        node = children[node, x[place], y[place]]
        if node < 0:
            break
    return node == _BUCKET
