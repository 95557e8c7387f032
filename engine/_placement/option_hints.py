"""Hints at which of `free_ends`, `both_strands` and `circular` would lower the distance a lot.

The saving is estimated from chains of anchors, so no alignment is needed.
"""

import math
from collections.abc import Callable
from functools import cache
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from engine._divergence import SharedKmers
from engine._letters import NUCLEOTIDES, are_nucleotides, clean
from engine._placement.anchors import Anchors, anchors_from_sample, circular_chains, find_anchors
from engine._strands import both_strands as strands_of

SWAP = "swap"  # This hint is not a keyword of `align`. It means that A and B should change places.
_KEYWORDS = "free_ends", "both_strands", "circular"
# A pair counts as close, fairly close or related if it has at most this many edits per letter.
_CLOSE, _FAIRLY_CLOSE, _RELATED = 0.05, 0.15, 0.4
# A hint must save at least this share of the distance, and at least this many edits.
_LEAST_SHARE_SAVED, _FEWEST_SAVED = 0.2, 10
_SHORTEST = 18  # A sequence with fewer letters could fit anywhere by chance.
_START_KMER = 12  # A small rotation is recognised by looking for this many first letters.
_END, _END_KMER = 64, 8  # Two ends of 64 letters count as related if they share an 8-mer.
_PARTS = 10  # If each tenth of B has an anchor, the reverse complement is not examined.
_ENOUGH_ANCHORS = 64  # Anchors are thinned to about this many before they are chained.
_IN_ORDER = 0.7  # There is no hint unless this share of the anchors is in one chain.
_REACH = 100  # Letters count as unrelated only after this many sampled k-mers without an anchor.
# `_shares_kmers` looks for `_PROBES` k-mers of A in B, and is satisfied once it has found
# `_ENOUGH_PROBES` of them. It looks only at the `_WINDOW` letters at each end of a long sequence.
_PROBES, _ENOUGH_PROBES, _WINDOW = 32, 3, 100_000


class _Estimate(NamedTuple):
    cost: float  # the cost of the gaps and the unrelated letters, without scattered edits
    related: int  # how many letters of B are related to A


class _Hint(NamedTuple):
    names: tuple[str, ...] = ()
    distance: float = math.inf  # the estimated distance once the hint is followed


def hints(
    a: bytes,
    b: bytes,
    distance: int | None,
    *,
    free_ends: bool = False,
    both_strands: bool = False,
    circular: bool = False,
    sampled: Callable[[], SharedKmers | None] = lambda: None,
) -> tuple[str, ...]:
    """Return the keywords that were not given, and that together would lower the distance a lot.

    `distance` is that of the pair as it was aligned, or None if it is not known. If A lies inside
    B, the hints start with SWAP and "free_ends", and apply to the swapped pair. With `free_ends`,
    pass all of A, because a range that was found on the wrong strand means nothing. `sampled`
    returns the k-mers that this very pair is known to share, if any are.
    """
    if distance is not None and _plainly_fits(a, b, distance, free_ends):
        return ()
    flags = free_ends, both_strands, circular
    asked = frozenset(name for name, flag in zip(_KEYWORDS, flags, strict=True) if flag)
    as_given = swapped = _Hint()
    if min(len(a), len(b)) >= _SHORTEST:
        if len(asked) < len(_KEYWORDS):
            as_given = _best_hint(a, b, anchors_from_sample(a, b, sampled), distance, asked)
        if len(b) - len(a) >= _FEWEST_SAVED:
            swapped = _best_hint(b, a, find_anchors(b, a), distance, asked - {"free_ends"})
    if "free_ends" in swapped.names and _helps(as_given.distance, swapped.distance):
        return SWAP, *swapped.names
    # Placing A inside B costs at most len(a), so no anchors are needed to know that it helps.
    if free_ends and a and distance is not None and _helps(distance, len(a)):
        return SWAP, "free_ends"
    return as_given.names


def other_strand_fits_better(a: str | bytes, b: str | bytes) -> bool:
    """Tell, before any alignment, whether `hints` advises trying B's reverse complement."""
    a, b = clean(a, "A")[0], clean(b, "B")[0]
    if _shares_kmers(a, b) or a.translate(None, NUCLEOTIDES) or b.translate(None, NUCLEOTIDES):
        return False
    return "both_strands" in hints(a.replace(b"U", b"T"), b.replace(b"U", b"T"), None)


def _shares_kmers(a: bytes, b: bytes) -> bool:
    """Recognise the usual pair, which is on one strand, far more quickly than anchors can."""
    a, b = (x if len(x) <= 2 * _WINDOW else x[:_WINDOW] + x[-_WINDOW:] for x in (a, b))
    # With k = log4(len(a) * len(b)) + 2, unrelated sequences are expected to share less than one
    # k-mer. For two sequences of 1,000 letters, k is 12.
    k = max(6, (len(a) * len(b)).bit_length() // 2 + 2)
    found = set()
    for start in range(0, len(a) - k + 1, max(k, len(a) // _PROBES)):
        kmer = a[start : start + k]
        if len(set(kmer)) > 2 and kmer in b:  # Simple repeats occur on both strands.
            found.add(kmer)
        if len(found) == _ENOUGH_PROBES:
            return True
    return False


def _plainly_fits(a: bytes, b: bytes, distance: int, free_ends: bool) -> bool:
    """Tell cheaply that a pair needs no hint, which is the usual case.

    This check comes first because finding anchors takes as long as aligning a short pair.
    """
    n, m = len(a), len(b)
    if distance <= _CLOSE * m or distance < _FEWEST_SAVED:
        return True
    overhang = m - n if free_ends else abs(n - m)
    if distance <= _FAIRLY_CLOSE * m and overhang < distance / 2:
        # Only a small rotation could still help. If one would, then one sequence starts with
        # letters that the other has near its end.
        return a[:_START_KMER] not in b[-distance:] and b[:_START_KMER] not in a[-distance:]
    related = distance - abs(n - m) <= _RELATED * min(n, m)
    end = min(n // 4, m // 4, _END)
    return (
        related
        and _have_a_common_kmer(a[:end], b[:end])
        and _have_a_common_kmer(a[n - end :], b[m - end :])
    )


def _have_a_common_kmer(a: bytes, b: bytes) -> bool:
    return any(a[i : i + _END_KMER] in b for i in range(0, len(a) - _END_KMER + 1, 2))


def _best_hint(
    a: bytes, b: bytes, anchors: Anchors, distance: int | None, asked: frozenset[str]
) -> _Hint:
    """Return the fewest keywords that lower the distance about as much as all of them would."""
    n, m = len(a), len(b)
    strands = [_thinned(anchors)]
    all_along = len(set((strands[0].j * _PARTS // m).tolist())) == _PARTS
    if not all_along and are_nucleotides(b):
        strands.append(_thinned(find_anchors(a, strands_of(b)[1])))
    chains = [circular_chains(strand, m) for strand in strands]
    # Anchors that form no chain come from the copies of a repeat, and do not show where B lies.
    best_strand = max(range(len(strands)), key=lambda at: len(strands[at].i) * strands[at].spacing)
    places = len(set(strands[best_strand].j.tolist()))
    _, circular_chain = chains[best_strand]
    if not places or len(circular_chain.i) < _IN_ORDER * places:
        return _Hint()
    others = [name for name in _KEYWORDS if name not in asked]
    choices = [names for size in range(len(others) + 1) for names in combinations(others, size)]
    estimate = _estimator(chains, n, m)
    estimates = {names: estimate(asked.union(names)) for names in choices}
    cost_as_asked = estimates[()].cost
    before = cost_as_asked if distance is None else distance
    # The estimates leave out scattered edits, which no keyword can save. If the distance is 500 and
    # the estimate for the same alignment is 420, then 80 is added to every estimate.
    noise = max(before - cost_as_asked, 0)
    with_all_keywords = estimates[tuple(others)].cost + noise
    enough = (
        names for names in choices if not _helps(estimates[names].cost + noise, with_all_keywords)
    )
    names = min(enough, key=lambda names: (len(names), estimates[names].cost))
    fits = 2 * estimates[names].related >= (m if "free_ends" in asked.union(names) else min(n, m))
    after = estimates[names].cost + noise
    return _Hint(names, after) if fits and _helps(before, after) else _Hint()


def _thinned(anchors: Anchors) -> Anchors:
    """Keep an evenly spaced selection of the anchors, which includes the first and the last."""
    stride, count = len(anchors.i) // _ENOUGH_ANCHORS, len(anchors.i)
    if stride < 2:
        return anchors
    kept = anchors.take([*range(0, count - 1, stride), count - 1])
    return kept._replace(spacing=anchors.spacing * stride)


def _estimator(
    chains: list[tuple[Anchors, Anchors]], n: int, m: int
) -> Callable[[frozenset[str]], _Estimate]:
    """Return a function that estimates the cost of the alignment for a set of keywords."""

    @cache
    def inside(strand: int, rotated: bool) -> _Estimate:
        return _between_anchors(chains[strand][rotated], m)

    @cache
    def through(strand: int, free_ends: bool, rotated: bool) -> _Estimate:
        ends = _beyond_anchors(chains[strand][rotated], n, m, free_ends, rotated)
        cost, related = inside(strand, rotated)
        return _Estimate(cost + ends.cost, related + ends.related)

    def estimate(names: frozenset[str]) -> _Estimate:
        return min(
            through(strand, "free_ends" in names, rotated)
            for strand in range(len(chains) if "both_strands" in names else 1)
            for rotated in {False, "circular" in names}
        )

    return estimate


def _helps(before: float, after: float) -> bool:
    """Tell whether a fall in the distance is large enough to deserve a hint."""
    return after <= min((1 - _LEAST_SHARE_SAVED) * before, before - _FEWEST_SAVED)


def _between_anchors(anchors: Anchors, m: int) -> _Estimate:
    """Estimate the cost of an alignment from the first anchor of a chain to its last."""
    i, j, reach = anchors.i, anchors.j, _reach(anchors, m)
    along_a, along_b = i[1:] - i[:-1], j[1:] - j[:-1]
    shorter, longer_by = np.minimum(along_a, along_b), np.abs(along_a - along_b)
    related = np.minimum(shorter, reach)
    cost = np.maximum(longer_by, _cost_if_unrelated(shorter - related, longer_by))
    return _Estimate(float(cost.sum()), int(related.sum()))


def _beyond_anchors(anchors: Anchors, n: int, m: int, free_ends: bool, rotated: bool) -> _Estimate:
    """Estimate the cost of the letters before and after a chain, or of all if it is empty."""
    ends, reach = [(n, m)], 0
    if len(anchors.i):
        i, j, i_last, j_last = (int(side[end]) for end in (0, -1) for side in anchors[:2])
        ends, reach = [(i, j), (n - i_last, m - j_last)], _reach(anchors, m)
        if rotated:  # On a circle the two ends form one stretch, which can be cut anywhere.
            ends = [(i + n - i_last, j + m - j_last)]
    cost, related = 0.0, 0
    for along_a, along_b in ends:
        shorter = min(along_a, along_b)
        longer_by = along_b - shorter if free_ends else abs(along_a - along_b)
        related += min(shorter, reach)
        cost += max(longer_by, _cost_if_unrelated(max(shorter - reach, 0), longer_by))
    return _Estimate(cost, related)


def _reach(anchors: Anchors, m: int) -> int:
    """Return how many letters next to an anchor count as related."""
    return min(_REACH * anchors.spacing, m // 8) + anchors.k


def _cost_if_unrelated(shorter: Any, longer_by: Any) -> Any:
    """Estimate the cost of aligning random DNA, given the shorter length and the difference.

    The true cost is also at least that difference. The arguments may be numbers or arrays.
    """
    return 0.5 * shorter + 0.65 * longer_by
