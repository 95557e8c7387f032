"""Verifying a candidate by the likelihood ratio P(X, Y) / (P(X) P(Y)) of Algorithm 3.

Equation 77 is summed in a band that follows the likeliest cell, a row for each letter of the read,
until the ratio has fallen well below its best. A first walk finds where the alignment ends. The
model reads the same backwards, so a walk back from there finds the start and the whole ratio.
"""

import math
from typing import NamedTuple

import numpy as np

from engine._events import Letters
from engine._kernel import inner, kernel
from engine.bucketing._model import Odds
from engine.bucketing._rule import Floats, Longs

_BAND = 64  # a power of two
# The fall in the log ratio that ends a walk: little on a stranger, more once there is evidence.
_LEAST_FALL, _MOST_FALL = 8.0, 100.0
_EVIDENCE = 10.0  # a log ratio that a stranger seldom reaches
_TINY = 1e-200  # keeps cells clear of subnormal numbers, which are slow


class Text(NamedTuple):
    """A sequence both ways round, so that every walk goes forwards through memory."""

    forward: Letters
    backward: Letters

    @classmethod
    def of(cls, codes: Letters) -> "Text":
        return cls(codes, codes[::-1].copy())

    def part(self, start: int, end: int) -> "Text":
        length = len(self.forward)
        return Text(self.forward[start:end], self.backward[length - end : length - start])

    def before(self, end: int) -> Letters:
        return self.backward[len(self.backward) - end :]


class Span(NamedTuple):
    """x[i:i_end] against y[j:j_end]."""

    i: int
    i_end: int
    j: int
    j_end: int
    log_ratio: float


class _Band(NamedTuple):
    row: Floats  # its cells 0 to _BAND, then zeros
    bits: Longs  # the same memory: positive floats sort as their bits do
    entering: Floats  # what cells 1 to _BAND get from the row above


def verify(odds: Odds, x: Text, y: Text, i: int, j: int) -> Span:
    """Return the likeliest local alignment that passes within half a band of (i, j)."""
    row = np.empty(_BAND + 3)
    band = _Band(row, row.view(np.int64), np.empty(_BAND))
    i = max(min(i + _BAND // 2, len(x.forward)) - _BAND, 0)
    ahead, down, _ = _walk(odds, x.forward[i:], y.forward[j:], _BAND, band)
    i_end, j_end = i + ahead, j + down
    back, up, log_ratio = _walk(odds, x.before(i_end), y.before(j_end), 1, band)
    i, j = i_end - back, j_end - up
    if log_ratio > _EVIDENCE and len(y.forward) - j_end > _BAND // 2:
        # The first walk may have given up in a noisy stretch, knowing nothing of what lay behind.
        ahead, down, again = _walk(odds, x.forward[i:], y.forward[j:], 1, band)
        if again > log_ratio:
            return Span(i, i + ahead, j, j + down, again)
    return Span(i, i_end, j, j_end, log_ratio)


@kernel
def _walk(odds: Odds, x: Letters, y: Letters, starts: int, band: _Band) -> tuple[int, int, float]:
    """Start in any of the first `starts` cells. Return the best cell and its log ratio."""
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
        # A chance peak must not drag the band off the path: wait for evidence, and move slowly.
        middle = left + place if best > _EVIDENCE else starts // 2 + int(slope * j)
        shift = min(max(middle + 1 - _BAND // 2 - left, 0), 2)
        left += shift
    return best_i, best_j, best


@inner
def _enter_from_above(
    odds: Odds, letters: Letters, letter: int, above: Floats, scale: float, entering: Floats
) -> None:
    """The terms of equation 77 for a pair of letters and for an insertion."""
    equal, unequal = odds.equal[letter] * scale, odds.unequal * scale
    insertion = odds.insertion * scale
    for cell in range(len(letters)):
        pair = equal if letters[cell] == letter else unequal
        entering[cell] = above[cell] * pair + above[cell + 1] * insertion + _TINY
    for cell in range(len(letters), _BAND):
        entering[cell] = 0


@inner
def _add_deletions(deletion: float, value: float, band: _Band) -> None:
    """The third term. Each cell waits for the last, so four are done for each wait."""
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
    """Each cell carries its place in its lowest bits, so one vector maximum finds both."""
    best = 0
    for cell in range(len(bits)):
        best = max(best, bits[cell] & -2 * _BAND | cell)
    return best & 2 * _BAND - 1
