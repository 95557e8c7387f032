"""Finding where to cut a circular B open, so that it starts where A does.

The place of the cut is the *rotation*. It is found from *anchors*: k-mers of A that B has just
once, in runs too long to be chance. The longest chain of anchors goes at most once round B. The
letters of B from its last anchor round to its first are aligned to the two ends of A, and B is cut
where that costs least. A short pair, or one with few anchors, is also searched by semi-global
alignment, in quadratic time.

With free ends, A may hold several copies of B, some of them partial. The anchors are then split
into runs wherever they jump to another diagonal. Up to four stretches with the most anchors each
give a rotation, and so does the stretch with the fewest mismatches along one diagonal. For a B of
up to 64 letters, every rotation is tried unless A is very long.

This module only proposes rotations, and `closest_query.py` picks the cheapest. The best rotation
may be missed, above all in repeats. But 0 is always proposed, so rotating never does harm.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from engine._letters import as_array
from engine._limits import Limits
from engine._placement.anchors import Anchors, circular_chains, densest, find_anchors, prefix_costs
from engine._progress import Monitor

_MARGIN = 100  # This many letters at each end of a chain are realigned, in case it is wrong there.
_MOST_STATES = 50_000_000  # Aligning the letters beyond a chain's ends may take this many states.
_FEW_STATES = 1_000_000  # A grid this small is cheap enough to search without anchors as well.
_FEW_ANCHORS = 10  # A chain with fewer anchors is not trusted by itself.
_MOST_ANCHORS = 2_000_000  # This is high because a long A may hold hundreds of copies of B.
_COPIES = 4  # A rotation is worked out for this many copies of B in A.
_SHORT = 64  # A B of at most this many letters has too few anchors, so every rotation is tried.


def likely_rotations(
    a: bytes, strands: list[bytes], free_ends: bool, monitor: Monitor
) -> list[list[int]]:
    """Return, for each strand of B, the rotation 0 and a few others that are likely to be good."""
    m = len(strands[0])
    if free_ends and m <= _SHORT and len(a) * m <= _FEW_STATES:
        return [list(range(m)) for _ in strands]
    rotations: list[list[int]] = []
    anchored = False
    for b in strands:
        monitor.report("Finding B's rotation", len(rotations) / len(strands))
        if free_ends:
            anchors = find_anchors(a, b, _MOST_ANCHORS)
            chains, found = _chains_of_copies(anchors, m), _gapless_rotation(a, b, anchors)
        else:
            chains, found = [circular_chains(find_anchors(a, b), m)[1]], []
        for chain in chains:
            monitor.report("Finding B's rotation", len(rotations) / len(strands))
            anchored |= len(chain.i) >= _FEW_ANCHORS
            found += _rotations_from_chain(a, b, chain, free_ends) if len(chain.i) else []
        rotations.append(found)
    # The search without anchors takes quadratic time. It runs only if the grid is small, or if
    # neither strand has a good chain.
    if not anchored or len(a) * m <= _FEW_STATES:
        for b, found in zip(strands, rotations, strict=True):
            found += _rotations_by_alignment(a, b, free_ends, monitor)
    return [sorted({0, *(rotation % m for rotation in found)}) for found in rotations]


def _chains_of_copies(anchors: Anchors, m: int) -> list[Anchors]:
    """Return a chain for each of the few places in A that are most like a whole copy of B.

    The window of A with the most anchors may straddle a partial copy and a whole one. So the
    anchors are also split into runs, wherever they jump to another diagonal.
    """
    if not len(anchors.i):
        return []
    # How far the diagonal moves between neighbouring anchors, the short way round the circle. For
    # m = 100, a move from diagonal 98 to diagonal 1 is a jump of 3.
    jumps = np.abs((np.diff(anchors.i - anchors.j) + m // 2) % m - m // 2)
    along = np.diff(anchors.i)
    breaks = np.flatnonzero((jumps > np.minimum(along // 4 + 4, m // 16)) | (along > m // 2)) + 1
    runs = [anchors.take(slice(*ends)) for ends in pairwise([0, *breaks, len(anchors.i)])]
    windows = [each for run in runs for each in _windows(run, m)]
    windows.sort(key=lambda window: -len(window.i))
    best = [each for each in windows[:_COPIES] if 2 * len(each.i) >= len(windows[0].i)]
    # A copy with a long insertion is longer than B, and lies in more than one run.
    best.append(anchors.take(densest(anchors.i, m + m // 2)))
    return [circular_chains(window, m)[1] for window in best]


def _windows(run: Anchors, m: int) -> Iterator[Anchors]:
    """Yield the windows of m letters with the most anchors. Tandem copies of B give several."""
    for _ in range(_COPIES):
        window = densest(run.i, m)
        yield run.take(window)
        run = run.take(np.delete(np.arange(len(run.i)), window))
        if not len(run.i):
            return


def _gapless_rotation(a: bytes, b: bytes, anchors: Anchors) -> list[int]:
    """Return the rotation that has the fewest mismatches along the few best diagonals.

    Anchors are only a sample, so they cannot tell an exact copy from one with a single edit.
    """
    m, places = len(b), []
    diagonals = (anchors.j - anchors.i) % m
    values, counts = np.unique(diagonals, return_counts=True)
    for diagonal in values[np.argsort(-counts)[:_COPIES]].tolist():
        on_it = anchors.i[diagonals == diagonal]
        start = max(int(on_it[0]) - m, 0)
        letters = as_array(a)[start : on_it[-1] + m]
        circle = np.resize(np.roll(as_array(b), -(start + diagonal)), len(letters))
        mismatches = np.append(0, np.cumsum(letters != circle, dtype=np.int32))
        if len(letters) >= m:
            costs = mismatches[m:] - mismatches[:-m]
            places.append((int(costs.min()), start + diagonal + int(costs.argmin())))
    return [min(places)[1]] if places else []


def _rotations_from_chain(a: bytes, b: bytes, chain: Anchors, free_ends: bool) -> list[int]:
    """Return where to cut B among the letters from the chain's last anchor round to its first.

    The letters before the cut are aligned to what follows the last anchor in A, and those after the
    cut to what precedes the first anchor. The cheapest cut is returned, or two guesses if finding
    it would take too long.
    """
    first = min(chain.i.searchsorted(chain.i[0] + _MARGIN), (len(chain.i) - 1) // 2)
    last = max(chain.i.searchsorted(chain.i[-1] - _MARGIN), first)
    i, j, i_last, j_last = (int(side[end]) for end in (first, last) for side in chain[:2])
    unanchored = (b + b)[j_last % len(b) :][: j + len(b) - j_last]
    head, tail = a[:i][::-1], a[i_last:]
    if free_ends:
        head, tail = head[: 2 * len(unanchored)], tail[: 2 * len(unanchored)]
    if len(unanchored) * (len(head) + len(tail)) > _MOST_STATES:
        return [j - min(i, len(unanchored)), j_last + min(len(tail), len(unanchored))]
    costs = prefix_costs(tail, unanchored, free_ends)
    costs += prefix_costs(head, unanchored[::-1], free_ends)[::-1]
    return [j_last + int(costs.argmin())]


def _rotations_by_alignment(a: bytes, b: bytes, free_ends: bool, monitor: Monitor) -> list[int]:
    """Return rotations that are found by semi-global alignment, for a pair with few anchors.

    A is placed inside two copies of B. With free ends and an A that is longer than B, each half of
    B is placed inside A instead.
    """
    from engine._blocks.semi_global import Infix, infix

    def place(text: bytes, part: bytes) -> Infix:
        return infix(as_array(text), as_array(part), Limits(length=len(a) + 2 * len(b)), monitor)

    if not free_ends or len(a) <= len(b):
        return list(place(b + b, a)[1:])
    # The best rotation cuts at most one half of B, so the other half can serve as a long anchor.
    middle, found = len(b) // 2, []
    for j, half in ((0, b[:middle]), (middle, b[middle:])):
        i = place(a, half).start
        found += _rotations_from_chain(a, b, Anchors(np.array([i]), np.array([j]), 0, 1), True)
    return found
