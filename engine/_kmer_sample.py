"""The kernels that look up a sample of A's k-mers in B, and that judge the places they find."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._events import Letters
from engine._kernel import inner, kernel

# In place of a k-mer's position in B, these say that B has it nowhere, or more than once.
ABSENT, REPEATED = -1, -2
# The hash table has at least this many slots for each sample, so most look-ups meet an empty one.
# For a long B it has up to this many, which are then worth the time that it takes to clear them.
_FEWEST_SLOTS_PER_SAMPLE, _MOST_SLOTS_PER_SAMPLE = 8, 64
_MULTIPLIER = 0x2545F4914F6CDD1D  # A large odd number, which scrambles the bits of a k-mer.
# Scattered edits move the diagonal like a random walk. A move of more than this many standard
# deviations is taken for a long indel, or for a k-mer that was found by chance.
_DEVIATIONS = 4

_Places = NDArray[np.int64]


class Sample(NamedTuple):
    """The k-mers of A that start at multiples of `step`, and where B has them."""

    step: int
    j: _Places  # For each k-mer, where it starts in B, or ABSENT or REPEATED.
    found: int  # How many of them are not ABSENT.


def look_up(a: Letters, b: Letters, k: int, step: int) -> Sample:
    """Find every `step`-th k-mer of A in B. k is at most 16, and the k-mers at most 32,767."""
    count = (len(a) - k) // step + 1
    size = min(max(len(b), _FEWEST_SLOTS_PER_SAMPLE * count), _MOST_SLOTS_PER_SAMPLE * count)
    slots = np.zeros(1 << size.bit_length(), np.int16)
    j = np.empty(count, np.int64)
    return Sample(step, j, _look_up(a, b, k, step, slots, np.empty(count, np.int64), j))


@inner
def _append(kmer: int, letter: int) -> int:
    """Add a letter to a packed k-mer. Bits 1 and 2 of ASCII tell A, C, G and T apart."""
    return kmer << 2 | (letter >> 1 & 3)


@inner
def _slot_of(slots: NDArray[np.int16], kmers: _Places, kmer: int) -> int:
    """Return the slot that holds this k-mer's index plus one, or else the empty slot for it."""
    slot = kmer * _MULTIPLIER >> 32 & (len(slots) - 1)
    while slots[slot] and kmers[slots[slot] - 1] != kmer:
        slot = (slot + 1) & (len(slots) - 1)
    return slot


@kernel
def _look_up(
    a: Letters, b: Letters, k: int, step: int, slots: NDArray[np.int16], kmers: _Places, j: _Places
) -> int:
    """Fill in `j`, and return how many of the sampled k-mers were found."""
    for index in range(len(kmers)):
        kmer = 0
        for place in range(index * step, index * step + k):
            kmer = _append(kmer, a[place])
        kmers[index], j[index] = kmer, ABSENT
        slots[_slot_of(slots, kmers, kmer)] = index + 1
    kmer, mask = 0, (1 << 2 * k) - 1
    for place in range(len(b)):
        kmer = _append(kmer, b[place])
        index = slots[_slot_of(slots, kmers, kmer & mask)] - 1
        if index >= 0 and place >= k - 1:
            j[index] = place - k + 1 if j[index] == ABSENT else REPEATED
    # A k-mer that was sampled several times has its answer at the last of its indices.
    found = 0
    for index in range(len(kmers)):
        j[index] = j[slots[_slot_of(slots, kmers, kmers[index])] - 1]
        found += j[index] != ABSENT
    return found


@inner
def _is_drift(diagonals: int, edits: float) -> bool:
    """Tell whether this many scattered edits could well move a path by this many diagonals."""
    return diagonals * diagonals <= _DEVIATIONS * _DEVIATIONS * (edits + 1)


@kernel
def keep_anchors(places: _Places, step: int, divergence: float, i: _Places, j: _Places) -> int:
    """Write to `i` and `j` the sampled k-mers that B has just once, and return their number.

    A k-mer that B has by chance is far from the diagonals of both of its neighbours, and is left
    out. So is one that lies near its predecessor's diagonal, but does not follow it in B.
    """
    count, latest, is_kept = 0, -1, False
    for index in range(len(places)):
        if places[index] < 0:
            continue
        along_a, along_b = (index - latest) * step, places[index] - places[latest]
        is_near = latest >= 0 and _is_drift(along_a - along_b, divergence * along_a)
        if is_near and along_b <= 0:
            continue
        if is_near and not is_kept:
            i[count], j[count], count = latest * step, places[latest], count + 1
        if is_near:
            i[count], j[count], count = index * step, places[index], count + 1
        latest, is_kept = index, is_near
    return count


@kernel
def estimate_edits(
    i: _Places, j: _Places, divergence: float, edits: NDArray[np.float64], long_indels: _Places
) -> None:
    """Fill in the last two arrays of an `Outline`, from its states."""
    for step in range(len(edits)):
        along_a, along_b = i[step + 1] - i[step], j[step + 1] - j[step]
        scattered, indel = divergence * min(along_a, along_b), abs(along_a - along_b)
        long_indels[step] = 0 if _is_drift(indel, scattered) else indel
        edits[step] = scattered + long_indels[step]
