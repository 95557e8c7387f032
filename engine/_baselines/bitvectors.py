"""Myers' bit-vectors: a column of the table as its differences from row to row, a word at a time.

Bit p of word w is the difference between rows `w * width + p + 1` and the row above. A word may
use fewer than its 64 bits: carries only travel upwards, so the others never disturb it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._events import Letters, Table, columns
from engine._kernel import inner, kernel

FULL_WIDTH = 64
WORD = columns("plus minus", np.uint64)  # the rows at which g rises, and falls
# Column i is held in the words from `first` up to `last`, exclusive; `top` is g just above them.
SPAN = columns("i first last top", np.int64)

_ALPHABET = 26
_A = ord("A")
_NONE, _ONE, _ALL = np.uint64(0), np.uint64(1), np.uint64(2**64 - 1)
_PAIRS, _NIBBLES, _BYTES, _SUM = (np.uint64((2**64 - 1) // part) for part in (3, 5, 17, 255))


class Column(NamedTuple):
    """One column, with all it needs to move right."""

    a: Letters
    profile: NDArray[np.uint64]  # [letter, word]: the rows at which B has that letter
    width: int  # bits used in a word
    words: Table
    span: Table  # one row


def new_column(a: Letters, b: Letters, width: int) -> Column:
    """Return a column of the table of a and b. Call `rewind` to give it values."""
    count = -(-len(b) // width)
    profile = np.zeros((_ALPHABET, count), np.uint64)
    _mark_letters(b, width, profile)
    return Column(a, profile, width, np.empty(count, WORD), np.zeros(1, SPAN))


def rewind(column: Column, row: int) -> None:
    """Become column 0, down to the word that holds `row`."""
    last = -(-row // column.width)
    column.span[0] = 0, 0, last, 0
    column.words[:last] = _ALL, _NONE


@kernel
def _mark_letters(b: Letters, width: int, profile: NDArray[np.uint64]) -> None:
    for word in range(profile.shape[1]):
        bit = _ONE
        for letter in b[word * width : (word + 1) * width]:
            profile[letter - _A, word] |= bit
            bit <<= _ONE


@inner
def advance(column: Column) -> None:
    """Move one column right. The row above the first word is entered from the left alone."""
    span = column.span[0]
    matches = column.profile[column.a[span.i] - _A, span.first : span.last]
    words = column.words[span.first : span.last]
    highest = np.uint64(column.width - 1) & np.uint64(FULL_WIDTH - 1)
    carry_plus, carry_minus = _ONE, _NONE
    for place in range(len(words)):
        word, equal = words[place], matches[place]
        plus, minus = word.plus, word.minus
        vertical = equal | minus
        equal |= carry_minus
        horizontal = (((equal & plus) + plus) ^ plus) | equal
        rises, falls = minus | ~(horizontal | plus), plus & horizontal  # from left to right
        rises_above, falls_above = rises << _ONE | carry_plus, falls << _ONE | carry_minus
        carry_plus, carry_minus = rises >> highest & _ONE, falls >> highest & _ONE
        word.plus, word.minus = falls_above | ~(vertical | rises_above), rises_above & vertical
    span.i += 1
    span.top += 1


@inner
def end_at(column: Column, row: int) -> None:
    """End with the word that holds `row`. New rows are entered from above alone."""
    span = column.span[0]
    last = (row + column.width - 1) // column.width
    for word in range(span.last, last):
        column.words[word].plus, column.words[word].minus = _ALL, _NONE
    span.last = last


@inner
def g_at(column: Column, row: int) -> int:
    """Return g in a row at or below the top. Below the last word it rises by one a row."""
    span = column.span[0]
    g, reached = int(span.top), span.first * column.width
    for word in range(span.first, span.last):
        if reached == row:
            break
        rows = min(column.width, row - reached)
        g += rise(column, word, rows)
        reached += rows
    return int(g + row - reached)


@inner
def rise(column: Column, word: int, rows: int) -> int:
    """Return how much g grows over a word's first rows, of which there is at least one."""
    mask = _ALL >> np.uint64(FULL_WIDTH - rows)
    return count_ones(column.words[word].plus & mask) - count_ones(column.words[word].minus & mask)


@inner
def count_ones(bits: np.uint64) -> int:
    """Count set bits. LLVM knows this idiom and emits one instruction."""
    bits -= bits >> _ONE & _PAIRS
    bits = (bits & _NIBBLES) + (bits >> np.uint64(2) & _NIBBLES)
    bits = bits + (bits >> np.uint64(4)) & _BYTES
    return int(np.int64(bits * _SUM >> np.uint64(56)))
