"""The search for all matches: every place where a seed of A occurs in B with under r edits.

The seeds are put in a hash table by their first letters, called the *anchor*, and each position of
B is looked up in it. For r = 1 the anchor is the whole seed. For r = 2 it is half of the seed,
since one edit leaves one half intact. A second scan, over both sequences reversed, then finds the
matches whose edit is in the first half.

Under affine costs an edit makes a match only if it costs less than the seed's potential, and a
match may also lose two letters to a deletion across its edge (see `engine._seed_charges`).

A *window* packs the letters at a position into one integer, with two bits for each. Different
letters can share a code, so comparing windows only filters the candidates, in any alphabet. The
candidates that pass are verified letter by letter.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine import _seed_charges
from engine._arena import Arena, empty, for_kernels, sort, zeros
from engine._costs import UNIT_COSTS, Costs, cost_of_gap
from engine._events import MATCH, Ints, Letters, Overhang, Row, Table, columns
from engine._kernel import inner, inner_or_python, kernel
from engine._limits import Limits, exceeded
from engine._seed_heuristic.intrinsics import prefetch
from engine._seed_heuristic.work_budget import WorkBudget

_WINDOW = 31  # A window holds this many letters, with the first in its lowest bits.
_LOW_BITS = 0x5555555555555555  # The lower of the two bits of each letter in a window.
_MULTIPLIER = 0x2545F4914F6CDD1D  # A large odd number, which scrambles the bits of an anchor.
# An entry of the hash table: the window at the start of a seed, and the number of that seed.
_ENTRY = columns("window seed", np.int64)
# A position j of B, and the range of entries that it must be compared with.
_POSITION = columns("window j begin end", np.int64)
_NO_PAUSE = 2**62  # With this much work in a slice, a scan runs to its end.
_BATCH = 256  # This many positions of B are filtered at a time.
# How far a scan has come: its position j in B, the window there, the number of matches found so
# far, and the work done in the current slice. `indexed` is set once the hash table is filled.
_CURSOR = columns("j window found work indexed", np.int64)


class _Edits(NamedTuple):
    """The edits that an inexact match may have."""

    substitution: bool
    indel: bool  # One inserted or deleted letter, in a gap of its own.
    overhang: int  # The most letters that a deletion across the seed's edge may take.


class _Scan(NamedTuple):
    """The index of the seeds, and the state of one scan of B from its end to its start."""

    a: Letters  # A, without the letters after its last whole seed.
    b: Letters
    k: int
    r: int
    edits: _Edits
    anchor: int  # The number of leading letters that must be equal.
    reversed: bool  # Whether `a` and `b` are reversed, as in the second scan for r = 2.
    # Each bucket has a 16-bit filter, in which every anchor sets one bit, its mark. This rejects
    # most positions of B without reading the entries.
    marks: NDArray[np.uint16]
    first: Ints  # The index in `entries` at which each bucket starts.
    entries: Table
    windows: NDArray[np.int64]  # The window of each seed.
    batch: Table
    cursor: Row


def find_matches(
    a: Letters, b: Letters, k: int, r: int, limits: Limits, budget: WorkBudget
) -> Table:
    """Return all matches with fewer than r edits, sorted by (i, j, j_end)."""
    return find_matches_at_costs(a, b, k, r, UNIT_COSTS, limits, budget)[0]


def find_matches_at_costs(
    a: Letters, b: Letters, k: int, r: int, costs: Costs, limits: Limits, budget: WorkBudget
) -> tuple[Table, Letters]:
    """Return all matches, sorted by (i, j, j_end), and the `Overhang` of each.

    Repeats can have quadratically many matches. If the matches overflow the first buffer, the scan
    only counts the rest, and runs again with a buffer of the right size. So `LimitError` is raised
    before much memory is taken, if there are more than `limits.matches`.
    """
    a = a[: len(a) // k * k]
    edits = _allowed_edits(costs, k, r)
    scans = [_new_scan(a, b, k, r, edits, False, None)]
    if r == 2:
        scans.append(_new_scan(a[::-1].copy(), b[::-1].copy(), k, r, edits, True, None))
    keys = np.empty(min(8 * (len(a) // k) + 4096, limits.matches), np.int64)
    found = _run_scans(scans, keys, limits, budget)
    if found > len(keys):
        keys = np.empty(found, np.int64)
        _run_scans(scans, keys, limits, budget)
    return _sorted_matches(keys[:found], k, None)


@inner
def find_matches_in_arena(
    a: Letters, b: Letters, k: int, r: int, most: int, arena: Arena
) -> tuple[Table, Letters]:
    """Do as `find_matches_at_costs` does at unit costs, but inside a kernel and without pausing.

    Raise `MemoryError` if there are more than `most` matches, or far more than seeds.
    """
    a, found = a[: len(a) // k * k], int(np.int64(0))
    edits = _Edits(r == 2, r == 2, found)
    keys = empty(min(8 * (len(a) // k) + 256, most), np.int64, arena)
    for done in range(r):
        if done:
            a = _reversed(a, empty(len(a), np.uint8, arena))
            b = _reversed(b, empty(len(b), np.uint8, arena))
        scan = _new_scan_in_kernel(a, b, k, r, edits, done > 0, arena)
        _, found, _ = _scan_slice(scan, keys, len(b), found, int(np.int64(_NO_PAUSE)))
    if found > len(keys):
        raise MemoryError
    return _sorted_matches(keys[:found], k, arena)


@inner
def _reversed(letters: Letters, copy: Letters) -> Letters:
    for place in range(len(letters)):
        copy[place] = letters[len(letters) - 1 - place]
    return copy


@inner_or_python
def _sorted_matches(keys: NDArray[np.int64], k: int, arena: Arena) -> tuple[Table, Letters]:
    sort(keys)
    matches, overhangs = empty(len(keys), MATCH, arena), empty(len(keys), np.uint8, arena)
    _unpack(keys, k, matches, overhangs)
    return matches, overhangs


def _allowed_edits(costs: Costs, k: int, r: int) -> _Edits:
    potential = r * _seed_charges.penalty(costs, k, r)
    return _Edits(
        costs.mismatch < potential,
        cost_of_gap(costs, 1) < potential,
        _seed_charges.overhang(costs, k, r),
    )


def _new_scan(
    a: Letters, b: Letters, k: int, r: int, edits: _Edits, reversed: bool, arena: Arena
) -> _Scan:
    anchor = k if r == 1 else k // 2 if reversed else (k + 1) // 2
    seeds, buckets = len(a) // k, 1
    while buckets <= seeds and buckets < 1 << 2 * min(anchor, 16):
        buckets *= 2
    marks, first = zeros(buckets, np.uint16, arena), zeros(buckets + 1, np.int32, arena)
    entries, windows = empty(seeds, _ENTRY, arena), empty(seeds, np.int64, arena)
    batch, cursor = empty(min(_BATCH, len(b)), _POSITION, arena), zeros(1, _CURSOR, arena)[0]
    return _Scan(a, b, k, r, edits, anchor, reversed, marks, first, entries, windows, batch, cursor)


_new_scan_in_kernel = for_kernels(_new_scan)


def _run_scans(
    scans: list[_Scan], keys: NDArray[np.int64], limits: Limits, budget: WorkBudget
) -> int:
    """Store as many matches as fit in `keys`, packed by `_store`, and return the total found."""
    found = 0
    for done, scan in enumerate(scans):
        j = len(scan.b)
        while j > 0:
            j, found, work = _scan_slice(scan, keys, j, found, budget.next_slice())
            if found > limits.matches:
                raise exceeded(limits, "matches")
            budget.spend("Finding matches", (done + 1 - j / len(scan.b)) / len(scans), work)
    return found


@inner
def _store(scan: _Scan, keys: NDArray[np.int64], seed: int, j: int, length: int, kind: int) -> None:
    """Count a match of `length` letters of B, and store it while there is room.

    It is stored as an integer that sorts by (seed, j, j_end). `kind` is twice the match's
    `Overhang`, plus its cost.
    """
    if scan.reversed:
        seed, j = len(scan.entries) - 1 - seed, len(scan.b) - j - length
    if scan.cursor.found < len(keys):
        keys[scan.cursor.found] = seed << 34 | j << 5 | (length - scan.k + 2) << 3 | kind
    scan.cursor.found += 1


@kernel
def _unpack(keys: NDArray[np.int64], k: int, matches: Table, overhangs: Letters) -> None:
    """Turn each integer that `_store` wrote into a match and its overhang."""
    for row in range(len(keys)):
        key, match = keys[row], matches[row]
        match.i, match.j = (key >> 34) * k, key >> 5 & (2**29 - 1)
        match.i_end, match.j_end = match.i + k, match.j + (k - 2) + (key >> 3 & 3)
        match.cost, overhangs[row] = key & 1, key >> 1 & 3


@inner
def _prepend(window: int, letter: int) -> int:
    """Put a letter at the front of a window. Bits 1 and 2 of ASCII tell A, C, G and T apart."""
    return window << 2 | (letter >> 1 & 3)


@inner
def _mask(letters: int) -> int:
    return (1 << 2 * min(letters, _WINDOW)) - 1


@inner
def _bucket(scan: _Scan, window: int) -> tuple[int, int]:
    """Return the bucket of a window's anchor, and the bit that marks it in the bucket's filter."""
    anchor, last = window & _mask(scan.anchor), len(scan.marks) - 1
    hashed = anchor * _MULTIPLIER >> 28
    return anchor if _mask(scan.anchor) == last else hashed >> 4 & last, 1 << (hashed & 15)


@inner
def _seed_window(scan: _Scan, seed: int) -> int:
    window = 0
    for offset in range(min(scan.k, _WINDOW) - 1, -1, -1):
        window = _prepend(window, scan.a[seed * scan.k + offset])
    return window


@inner
def _index_seeds(scan: _Scan) -> None:
    """Fill the hash table, by a counting sort of the seeds by their buckets."""
    windows = scan.windows
    for seed in range(len(windows)):
        windows[seed] = _seed_window(scan, seed)
    for window in windows:
        bucket, mark = _bucket(scan, window)
        scan.first[bucket] += 1
        scan.marks[bucket] |= mark
    for bucket in range(1, len(scan.first)):
        scan.first[bucket] += scan.first[bucket - 1]
    for seed in range(len(windows)):
        bucket, _ = _bucket(scan, windows[seed])
        scan.first[bucket] -= 1
        entry = scan.entries[scan.first[bucket]]
        entry.window, entry.seed = windows[seed], seed


@inner
def _may_match(scan: _Scan, seed: int, text: int) -> bool:
    """Return whether the windows of a seed and of B could be a match.

    Their anchors must be equal, and a substitution, insertion or deletion at the first difference
    must account for all other differences. Or else only the letters of an overhang may differ.
    """
    mask = _mask(scan.k)
    differences = (seed ^ text) & mask
    differences = (differences | differences >> 1) & _LOW_BITS
    first = differences & -differences
    substituted = differences == first
    inserted = (seed ^ text >> 2) & -first & mask == 0
    deleted = (seed >> 2 ^ text) & -first & mask >> 2 == 0
    cut_short = differences & _mask(scan.k - scan.edits.overhang) == 0
    return (differences & _mask(scan.anchor) == 0) & (substituted | inserted | deleted | cut_short)


@inner
def _count_equal(scan: _Scan, i: int, j: int, step: int, most: int) -> int:
    """Count equal letters from a[i] and b[j] on, forwards if `step` is 1 and backwards if -1."""
    count = 0
    while count < most and scan.a[i + count * step] == scan.b[j + count * step]:
        count += 1
    return count


@inner
def _verify(scan: _Scan, keys: NDArray[np.int64], seed: int, j: int) -> None:
    """Store the matches of `seed` that start at j."""
    k, m, edits = scan.k, len(scan.b), scan.edits
    prefix = _count_equal(scan, seed * k, j, 1, min(k, m - j))
    scan.cursor.work += k
    if prefix < scan.anchor:
        return
    overhang = Overhang.START.value if scan.reversed else Overhang.END.value
    for length in range(k - edits.overhang, min(prefix + 1, k)):
        _store(scan, keys, seed, j, length, 2 * overhang + 1)
    for length in range(k - edits.indel, min(k + edits.indel, m - j) + 1):
        suffix = _count_equal(scan, seed * k + k - 1, j + length - 1, -1, min(k, length))
        cost = 0 if length == prefix == k else 1
        allowed = not cost or length != k or edits.substitution
        found_forwards = scan.reversed and suffix >= k - scan.anchor
        if allowed and prefix + suffix >= max(k, length) - 1 and not found_forwards:
            _store(scan, keys, seed, j, length, cost)


@inner
def _filter_batch(scan: _Scan) -> int:
    """Move the cursor over a batch of positions, and return how many pass the buckets' filters.

    Those positions are left at the front of `scan.batch`. The index is larger than the processor's
    cache, so the work is split into loops that each prefetch what the next one reads.
    """
    cursor, batch = scan.cursor, scan.batch
    size, start, window, kept = min(len(batch), cursor.j), cursor.j - 1, cursor.window, 0
    for offset in range(size):
        window = batch[offset].window = _prepend(window, scan.b[start - offset])
        prefetch(scan.marks, _bucket(scan, window)[0])
    cursor.j, cursor.window = cursor.j - size, window
    cursor.work += size // 2
    for offset in range(size):
        window, hit = batch[offset].window, batch[kept]
        bucket, mark = _bucket(scan, window)
        hit.window, hit.j, hit.begin = window, start - offset, bucket
        kept += scan.marks[bucket] & mark != 0
    for hit in batch[:kept]:
        hit.begin, hit.end = scan.first[hit.begin], scan.first[hit.begin + 1]
        prefetch(scan.entries, hit.begin)
    return kept


@kernel
def _scan_slice(
    scan: _Scan, keys: NDArray[np.int64], j: int, found: int, work: int
) -> tuple[int, int, int]:
    """Scan from position j towards the start of B, until it is reached or `work` units are done.

    `found` matches are known already. Return the new j, the new count and the work that was done.
    """
    cursor = scan.cursor
    if not cursor.indexed:
        _index_seeds(scan)
    if j == len(scan.b):
        cursor.window = 0
    cursor.j, cursor.found, cursor.work, cursor.indexed = j, found, 0, 1
    while cursor.j > 0 and cursor.work < work:
        candidates = 0
        for offset in range(_filter_batch(scan)):
            hit = scan.batch[offset]
            candidates += hit.end - hit.begin
            for index in range(hit.begin, hit.end):
                entry = scan.entries[index]
                if _may_match(scan, entry.window, hit.window):
                    _verify(scan, keys, entry.seed, hit.j)
        cursor.work += candidates // 2
    return cursor.j, cursor.found, cursor.work
