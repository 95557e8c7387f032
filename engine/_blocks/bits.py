"""Instructions that count bits, and their use to compare eight letters of A and B at a time."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from engine._blocks.simd import address
from engine._events import Letters
from engine._kernel import inner

_Count = Callable[[np.uint64], int]


def _counter(emit: Callable[[Any, Any], Any]) -> _Count:
    def count(typing_context: object, word: Any) -> Any:
        return types.int64(types.uint64), lambda _, builder, __, values: emit(builder, values[0])

    return cast(_Count, intrinsic(count))


def _eight_letters(typing_context: object, letters: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: object, values: Any) -> Any:
        start = address(context, builder, letters, values[0], values[1], 8)
        return builder.load(builder.bitcast(start, ir.IntType(64).as_pointer()), align=1)

    return types.uint64(letters, types.int64), generate


count_ones = _counter(lambda builder, word: builder.ctpop(word))
_leading_zeros = _counter(lambda builder, word: builder.ctlz(word, ir.IntType(1)(0)))
_trailing_zeros = _counter(lambda builder, word: builder.cttz(word, ir.IntType(1)(0)))
_word_at = cast(Callable[[Letters, int], np.uint64], intrinsic(_eight_letters))


@inner
def equal_of_eight(a: Letters, b: Letters, i: int, j: int) -> int:
    """Count the equal letters from the state (i, j) on, among the eight that must follow it."""
    return _trailing_zeros(_word_at(a, i) ^ _word_at(b, j)) >> 3


@inner
def equal_after(a: Letters, b: Letters, i: int, j: int, most: int) -> int:
    """Count the equal letters on the diagonal from the state (i, j) on, up to `most`."""
    count, room = 0, min(len(a) - i, len(b) - j)
    while count + 8 <= room:
        run = equal_of_eight(a, b, i + count, j + count)
        count += run
        if run < 8 or count >= most:
            return min(count, most)
    while count < most and a[i + count] == b[j + count]:
        count += 1
    return count


@inner
def equal_before(a: Letters, b: Letters, i: int, j: int, most: int) -> int:
    """Count the equal letters on the diagonal that lead to the state (i, j), up to `most`."""
    count, room = 0, min(i, j)
    while count + 8 <= room:
        run = _leading_zeros(_word_at(a, i - count - 8) ^ _word_at(b, j - count - 8)) >> 3
        count += run
        if run < 8 or count >= most:
            return min(count, most)
    while count < most and a[i - count - 1] == b[j - count - 1]:
        count += 1
    return count
