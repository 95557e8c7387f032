"""Choosing the seed length k, and the cost r of a seed without a match, to suit a pair.

The choice depends on the pair's *divergence*, its edits per letter. docs/algorithm.md has the rule.
"""

import math
from collections.abc import Callable

import numpy as np

from engine._costs import mean_edit_cost
from engine._events import Letters
from engine._kmers import packed_kmers
from engine._seed_charges import penalty
from engine.options import Request

_SAMPLES = 2000  # About this many k-mers of A are looked up in B to estimate the divergence.
# Seeds can foresee r / k edits for each letter. That should be this many times the estimated
# divergence, because real edits come in clusters, which the estimate misses.
_MARGIN = 2
_CHUNK = 1 << 14  # B is encoded this many letters at a time, which fit in the processor's cache.
_SENTINEL = np.array([2**32 - 1], np.uint32)  # It keeps every binary search inside the array.


class Divergence:
    """A function that returns `estimate_divergence` of one pair, and computes it at most once."""

    def __init__(self, a: Letters, b: Letters) -> None:
        self._pair = a, b
        self._estimate: float | None = None

    def __call__(self) -> float:
        if self._estimate is None:
            self._estimate = estimate_divergence(*self._pair)
        return self._estimate


def choose_seeds(
    a: Letters, b: Letters, request: Request, divergence: Callable[[], float]
) -> tuple[int, int]:
    """Return k and r as they were requested, and choose any that is None."""
    k, r = request.k, request.r
    if k is not None and r is not None:
        return k, r
    exact = _chance_length(b)
    if request.records("passes"):
        # A*PA2 needs no estimate of the divergence. Its blocks cope with edits that the seeds do
        # not foresee, and its pre-pruning removes the matches that occur by chance.
        return k or exact + 2 * (r or 1) - (len(b) < 1000), r or 1
    shortest, longest = {1: exact, 2: exact + 2}, {1: exact + 5, 2: exact + 4}
    # With r = 1, this is the longest seed that still foresees enough edits.
    affordable = 1 / (_MARGIN * max(divergence(), 1e-9))
    if request.affine:
        affordable *= penalty(request.costs, k or exact, 1) / mean_edit_cost(request.costs)
    if k is not None:
        return k, 2 if k > affordable and k >= shortest[2] else 1
    if r is None:
        r = 1 if affordable >= exact + 1 or len(a) < 100 else 2
    # Longer seeds make fewer chance matches, but a short A needs enough seeds to guide the search.
    return max(shortest[r], min(int(r * affordable), longest[r], len(a) // 16)), r


def _chance_length(b: Letters) -> int:
    """Return the length at which a k-mer occurs about once in a random sequence as long as B."""
    return max(3, math.ceil(math.log(max(len(b), 1), 4)))


def estimate_divergence(a: Letters, b: Letters) -> float:
    """Estimate the edits per letter from the share of A's k-mers that also occur in B."""
    length = min(_chance_length(b) + 3, 16)
    if min(len(a), len(b)) < length:
        return 1.0
    starts = np.arange(0, len(a) - length + 1, max(len(a) // _SAMPLES, 1))
    sample = packed_kmers(a[(starts[:, None] + np.arange(length)).ravel()], length)[::length]
    # Nearly all k-mers of a long B can be ruled out by their last letters. Only the rest is sorted.
    mask = np.uint32(4 ** min(length, 9) - 1)
    wanted = np.zeros(int(mask) + 1, np.bool_)
    wanted[sample & mask] = True
    kept = [_SENTINEL]
    for start in range(0, len(b), _CHUNK):
        kmers = packed_kmers(b[start : start + _CHUNK + length - 1], length)
        kept.append(kmers.compress(wanted.take(kmers & mask)))
    kmers = np.sort(np.concatenate(kept))
    share = np.mean(kmers[np.searchsorted(kmers, sample)] == sample)
    return 1 - math.pow(share, 1 / length)
