"""The table of buckets, filled from every offset of the reference (Algorithm 3 of the DSB paper).

An *offset* is a position in a sequence. The reference's offsets are sorted by the k-mer that starts
at each, where k is the length of the longest x among the buckets (x, y). The offsets at which one x
starts are then adjacent. So a bucket is just a range of the sorted offsets, and an offset is stored
only once, however many buckets it enters. An offset is left out if its k-mer has an ambiguity code,
or runs past the end of its record.
"""

from typing import NamedTuple

import numpy as np

from engine._events import Ints, Letters, Table, columns
from engine._kernel import inner, kernel
from engine.bucketing._nodes import unpack
from engine.bucketing._reference import UNKNOWN
from engine.bucketing._thresholds import Longs

_RANGE = columns("begin end")  # A bucket's range in `BucketTable.offsets`.
# An *entry* says that the read enters a bucket at offset j. It repeats that bucket's range.
ENTRY = columns("j bucket begin end")
_KMER = columns("j first last")  # The range of buckets whose y is the read's k-mer at offset j.
# A bucket is dropped if it has more than 100 + 10 * expected offsets, so more than 250 if 15 are
# expected by chance. It then holds a repeat, whose collisions would take long to count and say
# little about the read's place. This is the only masking of low-complexity sequence.
_SPARE_OFFSETS, _TIMES_EXPECTED = 100, 10


class BucketTable(NamedTuple):
    offsets: Ints  # The offsets of the reference, sorted by their k-mers.
    y_lengths: Longs  # The distinct lengths of y among the buckets.
    # The buckets are sorted by the key 4^|y| + y, where y is encoded with two bits a letter. So
    # y = CT has the key 16 + 7. The buckets with one key are those from first[key] up to, but not
    # including, first[key + 1].
    first: Ints
    ranges: Table  # Each bucket's range in `offsets`.
    nodes: Longs  # Each bucket's pair (x, y).


def fill_buckets(nodes: Longs, codes: Letters) -> tuple[BucketTable, float]:
    """Return the table, and the share of the offsets that lie in a bucket too full to use."""
    x, y, x_length, y_length = unpack(nodes)
    longest = int(x_length.max(initial=1))
    starts = np.zeros(4**longest + 1, np.int32)
    offsets = np.empty(len(codes), np.int32)
    _sort_offsets(codes, longest, starts, offsets)
    # The k-mers that start with a shorter x differ only in this many of their lowest bits.
    spare = 2 * (longest - x_length)
    begin, end = starts[x << spare], starts[x + 1 << spare]

    crowded = end - begin > _SPARE_OFFSETS + (_TIMES_EXPECTED * len(codes) >> 2 * x_length)
    repetitive = _union_size(begin[crowded], end[crowded]) / max(int(starts[-1]), 1)
    kept = np.flatnonzero((end > begin) & ~crowded)
    keys = (1 << 2 * y_length[kept]) + y[kept]
    kept = kept[np.argsort(keys, kind="stable")]
    ranges = np.empty(len(kept), _RANGE)
    ranges["begin"], ranges["end"] = begin[kept], end[kept]

    y_lengths = np.flatnonzero(np.bincount(y_length[kept]))
    sizes = np.bincount(keys + 1, minlength=2 * 4 ** int(y_lengths.max(initial=0)) + 1)
    first = sizes.cumsum(dtype=np.int32)
    return BucketTable(offsets, y_lengths, first, ranges, nodes[kept]), repetitive


def entries_of(table: BucketTable, read: Letters) -> Table:
    """Return the buckets that the read enters, at all its offsets."""
    kmers = np.empty(len(table.y_lengths) * len(read), _KMER)
    found, buckets = _look_up(table.y_lengths, table.first, read, kmers)
    entries = np.empty(buckets, ENTRY)
    _write_entries(kmers[:found], table.ranges, entries)
    return entries


def _union_size(begin: Ints, end: Ints) -> int:
    """Return the size of the union of these ranges."""
    order = np.argsort(begin)
    reached = np.maximum.accumulate(np.append(0, end[order]))
    return int(np.sum(reached[1:] - np.maximum(begin[order], reached[:-1])))


@inner
def _append_letter(kmer: int, known: int, code: int) -> tuple[int, int]:
    """Append a letter to a rolling k-mer, and count the letters since the last N."""
    return kmer << 2 | code & 3, 0 if code == UNKNOWN else known + 1


@kernel
def _sort_offsets(codes: Letters, length: int, starts: Ints, offsets: Ints) -> None:
    """Sort the offsets by their k-mers of this `length`, with a counting sort.

    Afterwards, starts[kmer] is where that k-mer's offsets begin. K-mers with an N are left out.
    """
    mask = (1 << 2 * length) - 1
    kmer = known = 0
    for code in codes:
        kmer, known = _append_letter(kmer, known, code)
        if known >= length:
            starts[kmer & mask] += 1
    for index in range(1, len(starts)):
        starts[index] += starts[index - 1]
    known = 0
    for i, code in enumerate(codes):
        kmer, known = _append_letter(kmer, known, code)
        if known >= length:
            starts[kmer & mask] -= 1
            offsets[starts[kmer & mask]] = i + 1 - length


@kernel
def _look_up(lengths: Longs, first: Ints, read: Letters, kmers: Table) -> tuple[int, int]:
    """Find the range of buckets for each k-mer of the read, and count the k-mers and buckets.

    This loop does not read the buckets themselves. Its look-ups then do not depend on each other,
    so the processor can wait for several cache misses at once.
    """
    found = buckets = 0
    for length in lengths:
        base = 1 << 2 * length
        kmer = known = 0
        for j, code in enumerate(read):
            kmer, known = _append_letter(kmer, known, code)
            if known >= length:
                key, row = base + (kmer & base - 1), kmers[found]
                row.j, row.first, row.last = j + 1 - length, first[key], first[key + 1]
                found += 1
                buckets += row.last - row.first
    return found, buckets


@kernel
def _write_entries(kmers: Table, ranges: Table, entries: Table) -> None:
    """Write an entry for each bucket of each k-mer, with the bucket's range of offsets."""
    found = 0
    for kmer in kmers:
        for bucket in range(kmer.first, kmer.last):
            entry = entries[found]
            entry.j, entry.bucket = kmer.j, bucket
            found += 1
    for entry in entries:
        entry.begin, entry.end = ranges[entry.bucket].begin, ranges[entry.bucket].end
