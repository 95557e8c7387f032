"""Random pairs, as in section 4.1 and appendix C.8 of the A*PA paper.

Links hold only the arguments of `generate`, so they must give the same pair for ever. All chance
comes from the raw words of PCG64, which NumPy promises to keep, and each purpose has a stream of
its own, so that a new model can draw more without disturbing the rest.
"""

from collections.abc import Iterator
from enum import IntEnum
from fractions import Fraction
from numbers import Integral, Real

import numpy as np

from engine._errors import InputError

_LONGEST = 100_000_000
_ALPHABET = b"ACGT"
_UNIT = 5  # prime, so a unit with two different letters is no repeat of a shorter one
_SUBSTITUTE, _INSERT, _DELETE = range(3)
_GONE = ord("-")


class _Purpose(IntEnum):
    REFERENCE = 0
    EDITS = 1
    NOISE = 2
    REPEAT = 3
    INSERTION = 4


def generate(
    n: int, e: float, seed: int = 0, *, noisy: int = 0, indel: int = 0, repeat: int = 0
) -> tuple[str, str]:
    """Return n random letters, and a copy after floor(e * n) edits made one after another.

    An edit is a substitution, insertion or deletion with equal chance. A substitution may draw
    the old letter and edits may undo each other, so e = 0.05 gives a divergence near 4.4%.

    The hard cases are lengths. They are spaced evenly along A, in this order, and then all that
    is left of B is edited at the rate e:

    - `noisy`: a region that gets one more edit per letter;
    - `repeat`: a tandem repeat of a five-letter unit, in both sequences;
    - `indel`: one deletion from B or, if negative, one insertion of random letters.

    The same arguments give the same pair in every release.
    """
    n = _whole("n", n, 0, _LONGEST)
    seed = _whole("seed", seed, 0, 2**64 - 1)
    noisy = _whole("noisy", noisy, 0, n)
    repeat = _whole("repeat", repeat, 0, n)
    indel = _whole("indel", indel, -_LONGEST, n)
    rate = _rate(e)
    noisy_part, repeat_part, indel_part = _spread(n, [noisy, repeat, indel])

    a = _letters(n, _stream(seed, _Purpose.REFERENCE))
    a[repeat_part] = _tandem_repeat(repeat, _stream(seed, _Purpose.REPEAT))
    b = a.copy()
    # From right to left, because each change moves what follows it.
    b[indel_part] = _letters(max(-indel, 0), _stream(seed, _Purpose.INSERTION))
    b[noisy_part] = _edit_in_turn(b[noisy_part], noisy, _stream(seed, _Purpose.NOISE))
    b = _edit_in_turn(b, int(rate * len(b)), _stream(seed, _Purpose.EDITS))
    return a.decode(), b.decode()


def _whole(name: str, value: object, lowest: int, highest: int) -> int:
    number = int(value) if isinstance(value, Integral) and not isinstance(value, bool) else None
    if number is not None and lowest <= number <= highest:
        return number
    raise InputError(
        f"{name} must be a whole number from {lowest:,} to {highest:,}, not {value!r}."
    )


def _rate(e: object) -> Fraction:
    if isinstance(e, Real) and not isinstance(e, bool) and e <= 1 and not e < 0:
        return Fraction(repr(float(e)))  # as written: in binary, 0.29 * 100 is below 29
    raise InputError(f"e must be an error rate from 0 to 1 (0.05 for 5%), not {e!r}.")


def _spread(n: int, lengths: list[int]) -> list[slice]:
    """Place regions along A with equal room around them. An insertion takes none of A."""
    taken = sum(max(length, 0) for length in lengths)
    if taken > n:
        raise InputError(
            f"noisy, repeat and indel need {taken:,} letters together, but n is only {n:,}."
        )
    room = (n - taken) // (sum(map(bool, lengths)) + 1)
    parts = []
    end = 0
    for length in lengths:
        start = end + (room if length else 0)
        end = start + max(length, 0)
        parts.append(slice(start, end))
    return parts


def _stream(seed: int, purpose: _Purpose) -> np.random.PCG64:
    return np.random.PCG64(np.random.SeedSequence(seed, spawn_key=[int(purpose)]))


def _words(stream: np.random.PCG64) -> Iterator[int]:
    while True:
        yield from stream.random_raw(512).tolist()


def _letters(count: int, stream: np.random.PCG64) -> bytearray:
    noise = stream.random_raw(count // 8 + 1).astype("<u8").tobytes()
    return bytearray(noise[:count].translate(_ALPHABET * 64))


def _tandem_repeat(length: int, stream: np.random.PCG64) -> bytearray:
    while len(set(unit := _letters(_UNIT, stream))) == 1:
        pass
    return (unit * (length // _UNIT + 1))[:length]


def _edit_in_turn(letters: bytearray, count: int, stream: np.random.PCG64) -> bytearray:
    """Make `count` edits, at most one per letter, each at a uniform place in the result so far.

    Nothing is shifted, so an edit takes constant time: a deleted letter leaves its cell behind,
    and an inserted one gets a new cell, linked from the one that it follows. Cell 0 stands before
    the first letter.
    """
    cells = bytearray([_GONE]) + letters
    original = len(cells)
    follower: dict[int, int] = {}
    words = _words(stream)
    for _ in range(count):
        letter, kind = divmod(next(words) % 12, 3)
        cell = next(words) % len(cells)
        while cells[cell] == _GONE and (cell or kind != _INSERT):
            cell = next(words) % len(cells)
        if kind == _INSERT:
            if cell in follower:
                follower[len(cells)] = follower[cell]
            follower[cell] = len(cells)
            cells.append(_ALPHABET[letter])
        else:
            cells[cell] = _ALPHABET[letter] if kind == _SUBSTITUTE else _GONE

    edited = bytearray()
    done = 0
    for cell in sorted(cell for cell in follower if cell < original):
        edited += cells[done : cell + 1]
        done = cell + 1
        while cell := follower.get(cell, 0):
            edited.append(cells[cell])
    return (edited + cells[done:original]).replace(bytes([_GONE]), b"")
