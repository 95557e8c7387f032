"""The inner loop: Myers' recurrence, applied across a block to a *strip* of words at once.

Each SIMD lane holds one word. A word needs the horizontal difference at the bottom of the word
above it, so each lane runs one column behind the previous lane. In a strip's first and last steps,
some lanes are therefore outside the block, and their words are left unchanged. With AVX-512, strips
have 32 lanes where that many words remain, and otherwise 16, 8 or 1. Other processors use only 8
or 1, because a wider strip does not fit in their registers: with AVX2 it took half as long again.
"""

from typing import NamedTuple

import numpy as np

from engine._blocks.column import FULL_WIDTH, MOST_LANES, PLANE, TILE_LANES, Column, plane_bit
from engine._blocks.simd import (
    HAS_WIDE_REGISTERS,
    Lanes,
    choose,
    load,
    shift_in,
    store,
    store_lane,
    zeros,
)
from engine._kernel import inner, kernel

TOP_BIT = np.uint64(63)
ANY_ROW = -1
# The index of a block's first letter in a plane of A, which runs backwards.
_LAST = PLANE - MOST_LANES


class WordRange(NamedTuple):
    """The words that `advance` should move across a block.

    Beforehand, `Column.rises` and `Column.falls` must hold the row above the first word.
    """

    first: int
    last: int  # The range excludes this word.
    columns: int
    # The row, within the last word, that `rises` and `falls` must hold afterwards. It is ANY_ROW if
    # the caller will not read them.
    floor: int
    keep: int  # 1 to keep every column in `Column.tile`, which has room for TILE_LANES words.


@inner
def enter_block(column: Column, columns: int, rise: int) -> None:
    """Load the letters and the top row of the next block, which is `columns` wide.

    Along the top row, g rises by `rise` in each column: 1 for deletions, or 0 for a free start.
    """
    span = column.span[0]
    letters = column.a[span.i : span.i + columns]
    for plane in range(span.planes):
        ones, spread = column.alphabet[plane], column.a_planes[plane * PLANE :]
        for place in range(columns):
            spread[np.uint64(_LAST - place)] = np.uint64(0) - plane_bit(ones, letters[place])
    rises, falls = column.rises[MOST_LANES:], column.falls[MOST_LANES:]
    for place in range(columns):
        rises[place], falls[place] = np.uint64(rise) << TOP_BIT, 0
    span.i += columns
    column.g[span.first] += rise * columns


@inner
def tile_place(across: int, lane: int) -> int:
    """Return the index in the tile of a lane's `plus`, `across` columns into the block.

    Its `minus` is TILE_LANES further on.
    """
    return (across + lane) * 2 * TILE_LANES + lane


@inner
def _myers(
    equal: Lanes, plus: Lanes, minus: Lanes, rise_in: Lanes, fall_in: Lanes
) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """Advance each word by one column (Myers 1999).

    Return the new column's vertical differences and the horizontal differences that lead into it.
    In Myers' notation, `equal` is Eq, `plus` and `minus` are Pv and Mv, `vertical` and
    `horizontal` are Xv and Xh, and `rises` and `falls` are Ph and Mh. The top bits of `rise_in` and
    `fall_in` are the horizontal difference in the row above the word.
    """
    vertical, equal = equal | minus, equal | fall_in >> 63
    horizontal = (((equal & plus) + plus) ^ plus) | equal
    rises, falls = minus | ~(horizontal | plus), plus & horizontal
    rises_above, falls_above = rises << 1 | rise_in >> 63, falls << 1 | fall_in >> 63
    return falls_above | ~(vertical | rises_above), rises_above & vertical, rises, falls


@inner
def _strip(column: Column, words: WordRange, word: int, zero: Lanes) -> int:
    """Move the strip that starts at `word` across the block, and return the word after the strip.

    `zero` sets the number of lanes, and Numba compiles this function once for each number. To keep
    the wide strips fast, only those of up to TILE_LANES lanes support words of under 64 rows and a
    `floor` in any row, and only those of exactly TILE_LANES can fill the tile.
    """
    count, narrow = min(len(zero), words.last - word), len(zero) <= TILE_LANES
    lowest, columns = (count if narrow else len(zero)) - 1, words.columns
    unused = zero + (FULL_WIDTH - column.width)
    if words.floor != ANY_ROW and word + count == words.last:
        rows = words.floor - (words.last - 1) * column.width
        unused = choose(lowest, 1, zero + (FULL_WIDTH - rows), unused)

    plane_size, planes = len(column.plus), column.span[0].planes
    b_low, b_high = (
        load(zero, column.b_planes, word),
        load(zero, column.b_planes, plane_size + word),
    )
    plus, minus = load(zero, column.plus, word), load(zero, column.minus, word)
    rises, falls, keeps = zero, zero, len(zero) == TILE_LANES and words.keep > 0
    for step in range(columns + count - 1):
        if keeps:
            store(column.tile, 2 * TILE_LANES * step, plus)
            store(column.tile, 2 * TILE_LANES * step + TILE_LANES, minus)
        letter = _LAST - step
        equal = load(zero, column.a_planes, letter) ^ b_low
        equal = equal & (load(zero, column.a_planes, PLANE + letter) ^ b_high)
        for plane in range(2, planes):
            b_plane = load(zero, column.b_planes, plane * plane_size + word)
            equal = equal & (load(zero, column.a_planes, plane * PLANE + letter) ^ b_plane)
        rise_in = shift_in(rises, column.rises, MOST_LANES + step)
        fall_in = shift_in(falls, column.falls, MOST_LANES + step)
        next_plus, next_minus, rises, falls = _myers(equal, plus, minus, rise_in, fall_in)
        if narrow:
            rises, falls = rises << unused, falls << unused
        store_lane(column.rises, MOST_LANES + step - lowest, rises, lowest)
        store_lane(column.falls, MOST_LANES + step - lowest, falls, lowest)
        if count - 1 <= step < columns:
            plus, minus = next_plus, next_minus
        else:
            plus = choose(step - columns + 1, columns, next_plus, plus)
            minus = choose(step - columns + 1, columns, next_minus, minus)
    if keeps:
        store(column.tile, 2 * TILE_LANES * (columns + count - 1), plus)
        store(column.tile, 2 * TILE_LANES * (columns + count - 1) + TILE_LANES, minus)
    store(column.plus, word, choose(0, count, plus, load(zero, column.plus, word)))
    store(column.minus, word, choose(0, count, minus, load(zero, column.minus, word)))
    return word + count


@kernel
def advance(column: Column, words: WordRange) -> None:
    """Move a range of words across the current block, in the widest strips that fit.

    Call `enter_block` first.
    """
    word = words.first
    while word < words.last:
        # One strip with idle lanes is faster than two narrower strips. But a wide strip can only
        # output the row of its last lane, so it must end at or above a `floor`.
        fit = 2 * (words.last - word) - 1
        if words.floor != ANY_ROW:
            fit = words.floor // FULL_WIDTH - word
        # A single lane needs no shifts between lanes.
        if words.last - word == 1 and not words.keep:
            word = _strip(column, words, word, zeros(1))
        elif not HAS_WIDE_REGISTERS or column.width < FULL_WIDTH or fit < 16:
            word = _strip(column, words, word, zeros(TILE_LANES))
        elif fit < MOST_LANES:
            word = _strip(column, words, word, zeros(16))
        else:
            word = _strip(column, words, word, zeros(MOST_LANES))
