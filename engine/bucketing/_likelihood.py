"""The verification of a candidate place by its likelihood ratio (Algorithm 3 of the DSB paper).

The ratio P(X, Y) / (P(X) P(Y)) is summed over all alignments, by dynamic programming with the
recurrence of equation 77. The table has a row for each letter of the read, and only a *band* of 64
adjacent cells is computed in each row. (This has nothing to do with the bands of DSB-HMM.)

An *extension* computes row after row, and shifts the band to follow the likeliest cell. As in
BLAST's X-drop extension, it stops once the ratio has fallen well below its best value. An extension
forwards finds where the alignment ends. The model is the same in both directions, so an extension
backwards from there finds the start, and the ratio of the whole alignment.
"""

import math
from typing import NamedTuple

import numpy as np

from engine._events import Letters
from engine._kernel import inner, kernel
from engine.bucketing._error_model import Odds
from engine.bucketing._thresholds import Floats, Longs

_BAND = 64  # The band's width in cells, which must be a power of two.
# An extension stops when the log ratio is more than min(_LEAST_FALL + best, _MOST_FALL) below its
# best value so far. So it gives up early at an unrelated place, where the best stays low, but
# continues through a noisy stretch at a related place.
_LEAST_FALL, _MOST_FALL = 8.0, 100.0
_EVIDENCE = 10.0  # Unrelated sequences seldom reach this log ratio.
_TINY = 1e-200  # Adding this keeps the cells out of the subnormal range, where arithmetic is slow.


class TwoWayText(NamedTuple):
    """A sequence and its reverse, so that a backward extension can read forwards too."""

    forward: Letters
    backward: Letters

    @classmethod
    def of(cls, codes: Letters) -> "TwoWayText":
        return cls(codes, codes[::-1].copy())

    def part(self, start: int, end: int) -> "TwoWayText":
        length = len(self.forward)
        return TwoWayText(self.forward[start:end], self.backward[length - end : length - start])

    def before(self, end: int) -> Letters:
        """Return the letters before position `end`, in reverse order."""
        return self.backward[len(self.backward) - end :]


class Span(NamedTuple):
    """A local alignment of x[i:i_end] with y[j:j_end], and its log likelihood ratio."""

    i: int
    i_end: int
    j: int
    j_end: int
    log_ratio: float


class _Band(NamedTuple):
    row: Floats  # The band's cells 0 to _BAND in the current row, and then two zeros.
    bits: Longs  # The same memory as integers. Positive floats sort in the order of their bits.
    entering: Floats  # What the cells 1 to _BAND receive from the row above.


def verify(odds: Odds, x: TwoWayText, y: TwoWayText, i: int, j: int) -> Span:
    """Return the likeliest local alignment that passes within half a band of (i, j)."""
    row = np.empty(_BAND + 3)
    band = _Band(row, row.view(np.int64), np.empty(_BAND))
    i = max(min(i + _BAND // 2, len(x.forward)) - _BAND, 0)
    ahead, down, _ = _extend(odds, x.forward[i:], y.forward[j:], _BAND, band)
    i_end, j_end = i + ahead, j + down
    back, up, log_ratio = _extend(odds, x.before(i_end), y.before(j_end), 1, band)
    i, j = i_end - back, j_end - up
    if log_ratio > _EVIDENCE and len(y.forward) - j_end > _BAND // 2:
        # The first extension began midway, so its best ratio was still low, and a noisy stretch may
        # have stopped it. An extension from the true start gets there with a higher best ratio, and
        # so tolerates a larger fall.
        ahead, down, again = _extend(odds, x.forward[i:], y.forward[j:], 1, band)
        if again > log_ratio:
            return Span(i, i + ahead, j, j + down, again)
    return Span(i, i_end, j, j_end, log_ratio)


@kernel
def _extend(odds: Odds, x: Letters, y: Letters, starts: int, band: _Band) -> tuple[int, int, float]:
    """Extend an alignment from any of the first `starts` positions of x, and the start of y.

    Return the end (i, j) with the best log ratio, and that log ratio.
    """
    for cell in range(len(band.row)):
        band.row[cell] = 1 if cell < starts else band.row[cell - 1] * odds.deletion
    band.row[-1] = band.row[-2] = 0
    best, best_i, best_j = 0.0, 0, 0
    log_ratio, peak, left, shift = 0.0, 1.0, 0, 0
    slope = (1 - odds.insertion) / (1 - odds.deletion)
    for j, letter in enumerate(y):
        letters = x[left : left + _BAND]
        edge = band.row[shift] * odds.insertion / peak
        _enter_from_above(odds, letters, letter, band.row[shift:], 1 / peak, band.entering)
        _add_deletions(odds.deletion, edge, band)
        place = _likeliest(band.bits[: len(letters) + 1])
        peak = band.row[place]
        log_ratio += math.log(peak)
        if log_ratio > best:
            best, best_i, best_j = log_ratio, left + place, j + 1
        elif best - log_ratio > min(_LEAST_FALL + best, _MOST_FALL):
            break
        # A cell that is likeliest by chance must not pull the band off the true path. So the band
        # follows the expected slope until the best log ratio exceeds _EVIDENCE, and never moves by
        # more than two cells from one row to the next.
        middle = left + place if best > _EVIDENCE else starts // 2 + int(slope * j)
        shift = min(max(middle + 1 - _BAND // 2 - left, 0), 2)
        left += shift
    return best_i, best_j, best


@inner
def _enter_from_above(
    odds: Odds, letters: Letters, letter: int, above: Floats, scale: float, entering: Floats
) -> None:
    """Compute two terms of equation 77 for each cell: a pair of letters, and an insertion."""
    equal, unequal = odds.equal[letter] * scale, odds.unequal * scale
    insertion = odds.insertion * scale
    for cell in range(len(letters)):
        pair = equal if letters[cell] == letter else unequal
        entering[cell] = above[cell] * pair + above[cell + 1] * insertion + _TINY
    for cell in range(len(letters), _BAND):
        entering[cell] = 0


@inner
def _add_deletions(deletion: float, value: float, band: _Band) -> None:
    """Complete the row with the third term of equation 77, the deletions. `value` is cell 0.

    Each cell depends on the one before it. Taking four cells at a time shortens that chain of
    dependent multiplications, so the processor can overlap them.
    """
    band.row[0] = value
    for cell in range(0, _BAND, 4):
        within, decay = band.entering[cell], deletion
        for step in range(1, 4):
            band.row[cell + step] = value * decay + within
            within, decay = within * deletion + band.entering[cell + step], decay * deletion
        value = value * decay + within
        band.row[cell + 4] = value


@inner
def _likeliest(bits: Longs) -> int:
    """Return the index of the greatest cell.

    The index replaces each value's lowest bits, so that one vectorised maximum finds it.
    """
    best = 0
    for cell in range(len(bits)):
        best = max(best, bits[cell] & -2 * _BAND | cell)
    return best & 2 * _BAND - 1
