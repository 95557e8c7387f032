"""Finding a stretch of A that B has as its reverse complement."""

from typing import NamedTuple

import numpy as np

from engine._placement.anchors import Anchors, chain, find_anchors, prefix_costs
from engine._strands import both_strands

_SHORTEST = 24  # An inversion has at least this many letters.
_LONG = 100  # An inversion with fewer letters counts only if it fills half of the box.
_MARGIN = 16  # An inversion may reach this far out of the box, since some letters match by chance.
_REACH = 100  # Noise may destroy this many sampled k-mers in a row.
_LONGEST_EXTENSION = 4000  # A chain is extended by at most this many letters at each end.
_RELATED = 0.25  # An extension has at most this many edits per letter.


class Box(NamedTuple):
    """A rectangle of the grid, which stands for the letters a[i:i_end] and b[j:j_end]."""

    i: int
    j: int
    i_end: int
    j_end: int

    @property
    def lengths(self) -> tuple[int, int]:
        return self.i_end - self.i, self.j_end - self.j

    def letters(self, a: bytes, b: bytes) -> tuple[bytes, bytes]:
        return a[self.i : self.i_end], b[self.j : self.j_end]


def find_inversion(a: bytes, b: bytes, box: Box) -> Box | None:
    """Return the longest inversion in a box of two DNA sequences, if there is one."""
    if min(box.lengths) < _SHORTEST - _MARGIN // 2:
        return None
    i, j = max(box.i - _MARGIN, 0), max(box.j - _MARGIN, 0)
    x, y = Box(i, j, box.i_end + _MARGIN, box.j_end + _MARGIN).letters(a, b)
    reverse = both_strands(y)[1]
    anchors = _without_outliers(chain(find_anchors(x, reverse)))
    if not len(anchors.i):
        return None
    match = _extended(x, reverse, anchors)
    found = Box(i + match.i, j + len(y) - match.j_end, i + match.i_end, j + len(y) - match.j)
    if min(found.lengths) < max(_SHORTEST, min(_LONG, min(box.lengths) // 2)):
        return None
    # A palindrome equals its own reverse complement, so it also matches on the forward strand.
    forward = find_anchors(*found.letters(a, b))
    is_palindrome = 2 * len(forward.i) * forward.spacing > len(anchors.i) * anchors.spacing
    return None if is_palindrome else found


def _without_outliers(anchors: Anchors) -> Anchors:
    """Cut a chain at any gap that is longer than the rest of it, and keep the larger side."""
    while len(anchors.i) > 1:
        gaps = np.diff(anchors.i)
        cut = int(gaps.argmax()) + 1
        if gaps[cut - 1] <= max(gaps.sum() / 2, _REACH * anchors.spacing):
            break
        anchors = anchors.take(slice(cut) if 2 * cut > len(anchors.i) else slice(cut, None))
    return anchors


def _extended(a: bytes, b: bytes, anchors: Anchors) -> Box:
    """Return the box of a chain, grown at each end for as long as the letters are related."""
    reach = min(2 * _REACH * anchors.spacing, _LONGEST_EXTENSION)
    i, j = int(anchors.i[0]), int(anchors.j[0])
    i_end, j_end = int(anchors.i[-1]) + anchors.k, int(anchors.j[-1]) + anchors.k
    before = _related_length(a[:i][::-1][:reach], b[:j][::-1][:reach])
    after = _related_length(a[i_end : i_end + reach], b[j_end : j_end + reach])
    return Box(i - before, j - before, i_end + after, j_end + after)


def _related_length(a: bytes, b: bytes) -> int:
    """Return for how many letters from their starts two sequences are related.

    That is the length L with the highest _RELATED * L - edits(L), where edits(L) is the cost of
    aligning the first L letters of `a`. So four more letters make up for one more edit.
    """
    costs = prefix_costs(b, a[: len(b)], free_end=True)
    return int(np.argmax(_RELATED * np.arange(len(costs)) - costs))
