"""What a sample of A's k-mers says about a pair before it is aligned.

The share of them that occur in B gives the *divergence*, which is the number of edits per letter.
Their places in B give an *outline* of the alignment, which shows its long indels.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._events import Letters
from engine._kmers import longest_increasing

if TYPE_CHECKING:
    from engine._kmer_sample import Sample

_SAMPLES = 2000  # At least this many k-mers of A are looked up in B, if A has that many.
# Scattered edits move the diagonal like a random walk. A move of more than this many standard
# deviations is taken for a long indel, or for a k-mer that was found by chance.
_DEVIATIONS = 4
# If the outline would pass through less than this share of the k-mers that were found, most of them
# lie in repeats, and the others are not trusted.
_LEAST_SHARE_CHAINED = 0.25


class Outline(NamedTuple):
    """States from (0, 0) to (n, m) that an optimal alignment probably passes, in that order."""

    i: NDArray[np.int64]
    j: NDArray[np.int64]
    edits: NDArray[np.float64]  # The estimated edits between each state and the next.
    long_indels: NDArray[np.int64]  # How many of those edits are the letters of one long indel.


class Divergence:
    """A function that estimates the edits per letter of one pair. It samples the pair only once."""

    def __init__(self, a: Letters, b: Letters) -> None:
        self._a, self._b = a, b
        self._k = min(chance_length(b) + 3, 16)
        self._sample: Sample | None = None
        self._outline: Outline | None = None

    def __call__(self) -> float:
        sample = self._sampled()
        return 1 - math.pow(sample.found / len(sample.j), 1 / self._k) if sample else 1.0

    def outline(self) -> Outline:
        """Return the outline through the sampled k-mers that B has just once."""
        if self._outline is None:
            chain_i, chain_j = self._chain()
            i = np.concatenate(([0], chain_i, [len(self._a)]))
            j = np.concatenate(([0], chain_j, [len(self._b)]))
            along_a, along_b = i[1:] - i[:-1], j[1:] - j[:-1]
            scattered, indel = self() * np.minimum(along_a, along_b), np.abs(along_a - along_b)
            long_indels = indel * ~_is_drift(indel, scattered)
            self._outline = Outline(i, j, scattered + long_indels, long_indels)
        return self._outline

    def _sampled(self) -> "Sample | None":
        a, b = self._a, self._b
        if self._sample is None and min(len(a), len(b)) >= self._k:
            # Imported late, so that `import engine` does not wait for Numba.
            from engine._kmer_sample import look_up

            self._sample = look_up(a, b, self._k, max(len(a) // _SAMPLES, 1))
        return self._sample

    def _chain(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Return where the k-mers of the longest chain start in A and in B."""
        none = np.empty(0, np.int64)
        if not (sample := self._sampled()):
            return none, none
        once = np.flatnonzero(sample.j >= 0)
        i, j = once * sample.step, sample.j[once]
        # A k-mer that B has by chance is far from the diagonals of both of its neighbours.
        along_a, along_b = i[1:] - i[:-1], j[1:] - j[:-1]
        near = _is_drift(np.abs(along_a - along_b), self() * along_a)
        supported = np.zeros(len(once), np.bool_)
        supported[1:] = near
        supported[:-1] |= near
        i, j = i[supported], j[supported]
        chain = longest_increasing(j)
        if len(chain) < _LEAST_SHARE_CHAINED * sample.found:
            return none, none
        return i[chain], j[chain]


def _is_drift(diagonals: NDArray[np.int64], edits: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Tell whether this many scattered edits could well move a path by this many diagonals."""
    return diagonals**2 <= _DEVIATIONS**2 * (edits + 1)


def chance_length(b: Letters) -> int:
    """Return the length at which a k-mer occurs about once in a random sequence as long as B."""
    return max(3, math.ceil(math.log(max(len(b), 1), 4)))
