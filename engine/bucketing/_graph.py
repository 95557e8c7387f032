"""The decision graph of DSB-SA (Algorithm 5 of the DSB paper), which selects an `Index`'s buckets.

A node is a pair of prefixes (x, y), and its children add one column of an alignment. phi is the
probability that a related pair starts with (x, y), and psi_x * psi_y the probability that an
unrelated pair does. `_thresholds.judge` decides whether a node is a bucket, is pruned, or branches.

This departs from the paper's pseudocode in two ways:

- Nodes are judged in order of |x| + |y|, so each is judged once, after all of its up to three
  parents. The paper's depth-first recursion would judge some nodes before their phi is complete.
- The pseudocode swaps the probabilities of an insertion and a deletion. Here they are as in
  equation 77, the recurrence for phi.

phi counts only the alignments that pass through nodes that branched. So `Rates.alpha`, which is the
sum of phi over the buckets, is a lower bound.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from engine._errors import InputError
from engine._limits import Limits, exceeded
from engine.bucketing._error_model import Model
from engine.bucketing._nodes import LONGEST, all_renamings, make_canonical, pack, unpack
from engine.bucketing._thresholds import (
    ACCEPT,
    BRANCH,
    Floats,
    Longs,
    Rates,
    Thresholds,
    checked_thresholds,
    judge,
    rates_of,
)


class Level(NamedTuple):
    """The nodes with one value of |x| + |y|."""

    nodes: Longs
    copies: Longs  # How many nodes each one represents in a folded graph (see `grow`).
    phi: Floats
    psi_x: Floats
    psi_y: Floats
    verdicts: Longs


class Buckets(NamedTuple):
    """The accepted nodes of a folded graph, and the rates of all the buckets they represent."""

    canonical: Longs
    rates: Rates

    def all_nodes(self, limits: Limits) -> Longs:
        """Return every bucket, by applying all permutations of the four letters."""
        if 24 * len(self.canonical) > limits.states:
            raise exceeded(limits, "states")
        return all_renamings(self.canonical)


class _Edges(NamedTuple):
    nodes: Longs  # The child that each edge leads to.
    flow: Floats  # The probability that each edge adds to its child, times its parent's `copies`.


def grow(
    model: Model, thresholds: Thresholds, limits: Limits, letters: int = 4, folded: bool = False
) -> Iterator[Level]:
    """Yield the graph level by level.

    Renaming the four letters, for example by swapping A and C everywhere, changes no probability.
    A `folded` graph therefore keeps only one of the nodes that are renamings of each other, called
    the *canonical* one. That makes it up to 24 times smaller.
    """
    if checked_thresholds(thresholds).depth > LONGEST:
        raise InputError(f"depth must be at most {LONGEST} here, not {thresholds.depth}.")
    pending: defaultdict[int, list[_Edges]] = defaultdict(list)
    pending[0].append(_Edges(np.zeros(1, np.int64), np.ones(1)))
    edges = 0
    for size in count():
        if not pending:
            return
        nodes, copies, phi = _merge(pending.pop(size), folded)
        _, _, x_length, y_length = unpack(nodes)
        psi_x, psi_y = np.power(1 / letters, [x_length, y_length])
        verdicts = judge(thresholds, phi, psi_x, psi_y, np.maximum(x_length, y_length))
        yield Level(nodes, copies, phi, psi_x, psi_y, verdicts)

        branched = verdicts == BRANCH
        edges += int(branched.sum()) * letters * (letters + 2)
        if edges > limits.states:
            raise exceeded(limits, "states")
        if branched.any():
            parents, flow = nodes[branched], (phi * copies)[branched]
            for columns in _columns(model, letters):
                pending[size + columns.x_step + columns.y_step].append(
                    _branch(parents, flow, columns)
                )


def buckets_for(model: Model, thresholds: Thresholds, limits: Limits) -> Buckets:
    """Grow the folded graph for these thresholds, and return its accepted nodes."""
    accepted = [
        [column[level.verdicts == ACCEPT] for column in level]
        for level in grow(model, thresholds, limits, folded=True)
    ]
    level = Level(*map(np.concatenate, zip(*accepted, strict=True)))
    return Buckets(level.nodes, rates_of(level.phi, level.psi_x, level.psi_y, level.copies))


def kmer_buckets(model: Model, k: int) -> tuple[Longs, Rates]:
    """Return a bucket for each k-mer, and their rates. Only gapless alignments are counted."""
    kmers, lengths = np.arange(4**k), np.full(4**k, k)
    return pack(kmers, kmers, lengths, lengths), Rates(model.equal**k, 0.25**k, 1.0, 1.0)


class _Columns(NamedTuple):
    """All alignment columns of one kind: two letters, a deletion, or an insertion."""

    x_step: int
    y_step: int
    x_letter: Longs
    y_letter: Longs
    chance: Floats


def _columns(model: Model, letters: int) -> list[_Columns]:
    each, gap = np.arange(letters), np.zeros(letters, np.int64)
    x, y = np.repeat(each, letters), np.tile(each, letters)
    paired = np.where(x == y, model.equal, model.substitution / (letters - 1))
    return [
        _Columns(1, 1, x, y, paired / letters),
        _Columns(1, 0, each, gap, np.full(letters, model.deletion / letters)),
        _Columns(0, 1, gap, each, np.full(letters, model.insertion / letters)),
    ]


def _branch(parents: Longs, flow: Floats, columns: _Columns) -> _Edges:
    x, y, x_length, y_length = unpack(parents[:, None])
    children = pack(
        x << 2 * columns.x_step | columns.x_letter,
        y << 2 * columns.y_step | columns.y_letter,
        x_length + columns.x_step,
        y_length + columns.y_step,
    )
    return _Edges(children.ravel(), np.outer(flow, columns.chance).ravel())


def _merge(edges: list[_Edges], folded: bool) -> tuple[Longs, Longs, Floats]:
    """Return the distinct nodes that these edges reach, their copies, and phi by equation 77."""
    targets, flow = map(np.concatenate, zip(*edges, strict=True))
    copies = np.ones(len(targets), np.int64)
    if folded:
        make_canonical(targets, copies)
    order = np.argsort(targets, kind="stable")
    firsts = np.flatnonzero(np.diff(targets[order], prepend=-1))
    copies = copies[order[firsts]]
    return targets[order[firsts]], copies, np.add.reduceat(flow[order], firsts) / copies
