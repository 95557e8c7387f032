"""The counting of a read's collisions by diagonal, to find a few places that are worth verifying.

A collision between offset i of the reference and offset j of the read is one *vote* for the
diagonal i - slope * j, where `slope` is the error model's. Votes are counted in *bins* of 16
diagonals. Indels make a true alignment drift across diagonals, so places are compared by the votes
in a *window* of three adjacent bins. The windows with the most votes are the candidates.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine._events import Ints, Letters, Table, columns
from engine._kernel import inner, kernel
from engine.bucketing._bucket_table import BucketTable, entries_of

_BIN_BITS = 4
BIN = 1 << _BIN_BITS
WINDOW = 3 * BIN
# A bin's tally is one 32-bit integer. Its high half counts the votes, and its low half sums their j
# in units of _STEP. Votes at j = 64 and j = 128 give 2 * _VOTE + 2 + 4, and their mean j, which is
# 6 * _STEP / 2 = 96, says where to verify. So a vote takes one addition, and the tallies of a small
# genome fit in the processor's cache.
_VOTE = 1 << 16
_STEP = 32
_BLOCK = 256  # This many windows are skipped at once if none has enough votes.
_PEAK = columns("tally bin strand", np.int64)


class Candidate(NamedTuple):
    """A window with many votes, and the point (i, j) in it from which to verify."""

    votes: int
    strand: int
    i: int
    j: int


class BestWindows(NamedTuple):
    """The windows with most votes, best first. No two overlap."""

    peaks: Table
    slope: float
    lead: int  # Diagonals can be negative, so this is added to each before it is put in a bin.

    def candidate(self, rank: int) -> Candidate:
        tally, middle, strand = self.peaks.item(rank)
        votes, steps = divmod(tally, _VOTE)
        j = steps * _STEP // max(votes, 1)
        i = middle * BIN + BIN // 2 - self.lead + int(self.slope * j)
        return Candidate(votes, strand, i, j)


def find_best_windows(
    table: BucketTable, strands: Sequence[Letters], slope: float, count: int
) -> BestWindows:
    """Return the best `count` windows for a piece of a read, which is given on both strands.

    If fewer windows have any votes, the list ends with windows that have none.
    """
    lead = (int(slope * len(strands[0])) // BIN + 1) * BIN + WINDOW
    tallies = np.empty((lead + len(table.offsets) + 2 * WINDOW) // BIN, np.int32)
    windows = BestWindows(np.zeros(count, _PEAK), slope, lead)
    for strand, codes in enumerate(strands):
        tallies.fill(0)
        _vote(table.offsets, entries_of(table, codes), slope, lead, tallies)
        _find_peaks(tallies, strand, windows.peaks)
    return windows


@kernel
def _vote(offsets: Ints, entries: Table, slope: float, lead: int, tallies: Ints) -> None:
    """Add a vote to `tallies` for every collision in the buckets that the read entered."""
    # Load the buckets into the cache first. This loop has no unpredictable branches, so the
    # processor can wait for many cache misses at once.
    touched = 0
    for entry in entries:
        for quarter in range(5):
            touched |= offsets[entry.begin + (entry.end - 1 - entry.begin) * quarter // 4]
    # Offsets are never negative, so this writes 0. Using `touched` stops the compiler from removing
    # the loop above.
    tallies[0] = min(touched, 0)
    for entry in entries:
        shift, vote = lead - int(slope * entry.j), _VOTE + entry.j // _STEP
        members = offsets[entry.begin : entry.end]
        # Read four offsets at a time, so that reading one need not wait for the previous vote's
        # write.
        for n in range(len(members) // 4):
            for i in members[4 * n], members[4 * n + 1], members[4 * n + 2], members[4 * n + 3]:
                tallies[np.uint64(i + shift >> _BIN_BITS)] += vote
        for i in members[len(members) // 4 * 4 :]:
            tallies[np.uint64(i + shift >> _BIN_BITS)] += vote


@kernel
def _find_peaks(tallies: Ints, strand: int, peaks: Table) -> None:
    """Merge this strand's best windows into `peaks`. Of overlapping windows, keep the best."""
    floor = peaks[-1].tally
    for start in range(3, len(tallies) - 3, _BLOCK):
        block = tallies[start - 1 : min(start + _BLOCK + 1, len(tallies) - 2)]
        if _highest(block) <= floor:
            continue
        for place in range(len(block) - 2):
            tally = block[place] + block[place + 1] + block[place + 2]
            if tally > floor and _is_peak(tallies, start + place):
                _insert(peaks, tally, start + place, strand)
                floor = peaks[-1].tally


@inner
def _highest(block: Ints) -> np.int32:
    """Return the highest tally of any window in these bins.

    The loop keeps to 32 bits and has no branches, so that it is vectorised.
    """
    highest = np.int32(0)
    for place in range(len(block) - 2):
        highest = max(highest, np.int32(block[place] + block[place + 1] + block[place + 2]))
    return highest


@inner
def _window(tallies: Ints, middle: int) -> int:
    return int(tallies[middle - 1] + tallies[middle] + tallies[middle + 1])


@inner
def _is_peak(tallies: Ints, middle: int) -> bool:
    before = max(_window(tallies, middle - 2), _window(tallies, middle - 1))
    after = max(_window(tallies, middle + 1), _window(tallies, middle + 2))
    return before < _window(tallies, middle) >= after


@inner
def _insert(peaks: Table, tally: int, middle: int, strand: int) -> None:
    """Insert a window into the sorted `peaks`, dropping the last one."""
    place = len(peaks) - 1
    while place > 0 and peaks[place - 1].tally < tally:
        peaks[place] = peaks[place - 1]
        place -= 1
    peak = peaks[place]
    peak.tally, peak.bin, peak.strand = tally, middle, strand
