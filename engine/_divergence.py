"""What a sample of A's k-mers says about a pair before it is aligned.

The share of them that occur in B gives the *divergence*, which is the number of edits per letter.
Their places in B give an *outline* of the alignment, which shows its long indels.
"""

import math
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine._events import Letters
from engine._kmers import longest_increasing

if TYPE_CHECKING:
    from engine._kmer_sample import Sample

_SAMPLES = 2000  # At least this many k-mers of A are looked up in B, if A has that many.
# If the outline would pass through less than this share of the k-mers that were found, most of them
# lie in repeats, and the others are not trusted.
_LEAST_SHARE_CHAINED = 0.25

# Where some k-mers start in A and in B, their k, and the step at which they were sampled from A.
SharedKmers: TypeAlias = tuple[NDArray[np.int64], NDArray[np.int64], int, int]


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
        from engine._kmer_sample import estimate_edits

        if self._outline is None:
            chain_i, chain_j = self._chain()
            i = np.concatenate(([0], chain_i, [len(self._a)]))
            j = np.concatenate(([0], chain_j, [len(self._b)]))
            edits, long_indels = np.empty(len(i) - 1), np.empty(len(i) - 1, np.int64)
            estimate_edits(i, j, self(), edits, long_indels)
            self._outline = Outline(i, j, edits, long_indels)
        return self._outline

    def shared_kmers(self) -> SharedKmers | None:
        """Return the sampled k-mers that B has just once, if the pair has been sampled already."""
        if self._sample is None:
            return None
        once = np.flatnonzero(self._sample.j >= 0)
        return once * self._sample.step, self._sample.j[once], self._k, self._sample.step

    def _sampled(self) -> "Sample | None":
        a, b = self._a, self._b
        if self._sample is None and min(len(a), len(b)) >= self._k:
            # Imported late, so that `import engine` does not wait for Numba.
            from engine._kmer_sample import look_up

            self._sample = look_up(a, b, self._k, max(len(a) // _SAMPLES, 1))
        return self._sample

    def _chain(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Return where the k-mers of the longest chain start in A and in B."""
        from engine._kmer_sample import keep_anchors

        none = np.empty(0, np.int64)
        if not (sample := self._sampled()):
            return none, none
        i, j = np.empty_like(sample.j), np.empty_like(sample.j)
        count = keep_anchors(sample.j, sample.step, self(), i, j)
        chain = longest_increasing(j[:count])
        if len(chain) < _LEAST_SHARE_CHAINED * sample.found:
            return none, none
        return i[chain], j[chain]


def chance_length(b: Letters) -> int:
    """Return the length at which a k-mer occurs about once in a random sequence as long as B."""
    return max(3, math.ceil(math.log(max(len(b), 1), 4)))
