"""Anchors, which are k-mers that two sequences share: finding, chaining and extending them.

This needs only NumPy, and works for any alphabet.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine._divergence import SharedKmers
from engine._kmers import hashed_kmers, longest_increasing
from engine._letters import are_nucleotides, as_array

Places: TypeAlias = NDArray[np.int64]
Hashes: TypeAlias = NDArray[np.uint64]

_CHUNK = 1 << 16  # The k-mers of this many letters are held in memory at once.
_LONGEST_KMER = 32
_SAMPLED = 2000  # About this many k-mers of the shorter sequence are sampled.
_MOST_ANCHORS = 20_000
_CHANCE = 2e-5  # This is the accepted probability that unrelated sequences keep a run of anchors.
_DRIFT = 8  # Between two anchors of one alignment, the diagonal moves at most once in 8 letters.


class Anchors(NamedTuple):
    """Shared k-mers, sorted by i. For each pair of i and j, a[i : i + k] equals b[j : j + k]."""

    i: Places
    j: Places
    k: int
    spacing: int  # One k-mer in this many was sampled.

    def take(self, which: NDArray[np.generic] | slice | list[int]) -> "Anchors":
        return self._replace(i=self.i[which], j=self.j[which])  # type: ignore[index]


def information_per_letter(a: bytes, b: bytes) -> float:
    """Return -ln(p), where p is the chance that a random letter of A equals one of B.

    For DNA with equally common letters, p is 1/4 and the result is 1.39.
    """
    samples = (np.frombuffer(x[:: len(x) // 4096 | 1], np.uint8) for x in (a, b))
    in_a, in_b = (np.bincount(sample, minlength=256) / len(sample) for sample in samples)
    return -math.log(min(max(float(in_a @ in_b), 0.05), 0.99))


def kmer_length(per_letter: float, tries: int) -> int:
    """Return the k at which about one of `tries` pairs of k-mers is equal by chance.

    That is k = ln(tries) / per_letter, rounded up. For DNA and a million tries, k is 10.
    """
    return min(math.ceil(math.log(max(tries, 2)) / per_letter), _LONGEST_KMER)


def find_anchors(a: bytes, b: bytes, most: int = _MOST_ANCHORS) -> Anchors:
    """Return the sampled k-mers of A that occur just once in B, except likely chance matches."""
    per_letter, pairs = information_per_letter(a, b), len(a) * len(b)
    k = kmer_length(per_letter, pairs // 4)
    spacing = max(min(len(a), len(b)) // _SAMPLED, 1)
    places, known = map(np.concatenate, zip(*_sample(b, k, spacing), strict=True))
    order = np.argsort(known)
    places, known = places[order], known[order]
    differs = np.concatenate(([True], known[1:] != known[:-1], [True]))
    once = (differs[1:] & differs[:-1])[: len(known)]
    places, known = places[once], known[once]
    # Most k-mers of a long A are ruled out by 16 bits of their hash, without a binary search.
    wanted = np.zeros(1 << 16, np.bool_)
    wanted[known.astype(np.uint32) >> 16] = True
    found = []
    for starts, hashes in _sample(a, k, spacing):
        likely = wanted[hashes.astype(np.uint32) >> 16]
        starts, hashes = starts[likely], hashes[likely]
        rows = np.minimum(known.searchsorted(hashes), len(known) - 1)
        shared = known[rows] == hashes
        found.append((starts[shared], places[rows[shared]]))
    i, j = map(np.concatenate, zip(*found, strict=True))
    anchors = Anchors(i[:most], j[:most], k, spacing)
    return _beyond_chance(anchors, per_letter, pairs) if len(i) else anchors


def anchors_from_sample(a: bytes, b: bytes, sampled: Callable[[], SharedKmers | None]) -> Anchors:
    """Like `find_anchors`, but reuse the k-mers that were `sampled` to estimate the divergence.

    That saves most of the time. Those k-mers are packed as DNA and spread over A, so they do not
    serve for other letters, or for a B that covers only a small part of A.
    """
    usable = _SAMPLED <= len(a) <= 2 * len(b) and are_nucleotides(a) and are_nucleotides(b)
    if not usable or not (kmers := sampled()) or not len(kmers[0]):
        return find_anchors(a, b)
    return _beyond_chance(Anchors(*kmers), information_per_letter(a, b), len(a) * len(b))


def _sample(letters: bytes, k: int, spacing: int) -> Iterator[tuple[Places, Hashes]]:
    """Yield the positions and the hashes of one k-mer in `spacing`, a chunk at a time.

    A k-mer is picked by its hash, so two sequences pick the same k-mers.
    """
    for start in range(0, max(len(letters), 1), _CHUNK):
        hashes = hashed_kmers(letters[start : start + _CHUNK + k - 1], k)
        picked = np.flatnonzero(hashes <= np.uint64((2**64 - 1) // spacing))
        yield start + picked, hashes[picked]


def _beyond_chance(anchors: Anchors, per_letter: float, pairs: int) -> Anchors:
    """Keep the runs of anchors near one diagonal that unrelated sequences would hardly have."""
    i, j, k, _ = anchors
    along, drift = np.diff(i), np.abs(np.diff(i - j))
    # An anchor lies `along` letters after the previous one, and `drift` diagonals away from it. Its
    # evidence is per_letter * (its new letters) - ln(places), where `places` counts the positions
    # at which a chance match would have looked as good. In DNA, a 12-mer that lies 50 letters on
    # and one diagonal away has 1.39 * 12 - ln(4 * 50 * 3), which is about 10.
    places = np.where((along < k) & (drift == 0), 1, 4 * along * (2 * drift + 1))
    evidence = per_letter * np.minimum(along, k) - np.log(places)
    follows = (evidence > 0) & (_DRIFT * drift <= along + _DRIFT)
    run = np.append(0, np.cumsum(~follows))
    totals = np.bincount(run, np.append(0, evidence * follows)) + per_letter * k
    return anchors.take(totals[run] >= math.log(pairs / _CHANCE))


def chain(anchors: Anchors) -> Anchors:
    """Return the largest set of anchors that are in the same order in A and in B."""
    return anchors.take(longest_increasing(anchors.j))


def circular_chains(anchors: Anchors, m: int) -> tuple[Anchors, Anchors]:
    """Return the best chain for a linear B, and the best chain for a circular B of m letters.

    The second may go round B once. After it passes the end of B, its j counts on from m.
    """
    plain = chain(anchors)
    # Each anchor is offered at j + m and then at j. In that order, a chain can take only one.
    twice = np.column_stack((anchors.j + m, anchors.j)).ravel()
    found = chain(anchors._replace(i=anchors.i.repeat(2), j=twice))
    # If B needs no rotation, one stray anchor can send the chain round B a second time. So only the
    # densest m letters of the chain are kept.
    return plain, max(plain, found.take(densest(found.j, m)), key=lambda each: len(each.i))


def densest(places: Places, width: int) -> slice:
    """Return the longest slice of these sorted positions that spans less than `width`."""
    if not len(places):
        return slice(0)
    ends = places.searchsorted(places + width)
    first = int(np.argmax(ends - np.arange(len(places))))
    return slice(first, int(ends[first]))


def prefix_costs(a: bytes, b: bytes, free_end: bool) -> Places:
    """Return the edit distance between each prefix of b and all of a.

    With `free_end`, each prefix of b is instead compared with the prefix of a that it fits best.
    This takes quadratic time, so it is meant for short stretches beyond the end of a chain.
    """
    # A row of the table holds g - i, which turns the deletions along it into a running minimum.
    letters, steps = as_array(a), np.arange(len(a) + 1, dtype=np.int32)
    equal = {letter: letters == letter for letter in set(b)}
    row, costs = np.zeros_like(steps), [0 if free_end else len(a)]
    for letter in b:
        diagonal = row[:-1] - equal[letter]
        row += 1
        np.minimum(row[1:], diagonal, out=row[1:])
        np.minimum.accumulate(row, out=row)
        costs.append((row + steps).min() if free_end else row[-1] + len(a))
    return np.array(costs, np.int64)
