"""The random numbers of `generate`.

A link to a generated pair holds only the arguments, so they must give the same pair in every
release. All randomness therefore comes from the raw 64-bit output of PCG64, which NumPy promises
never to change. Each purpose has its own stream, so that a new model can draw more numbers for one
purpose without changing the others.
"""

from collections.abc import Iterator
from enum import IntEnum
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

ALPHABET = b"ACGT"
_BLOCK = 2**20  # This many random numbers are drawn at a time.


class Purpose(IntEnum):
    """What a stream is used for. The values go into its seed, so they must never change."""

    REFERENCE = 0
    EDITS = 1
    NOISE = 2
    REPEAT = 3
    INSERTION = 4
    PLACES = 5


def stream_for(seed: int, purpose: Purpose) -> np.random.PCG64:
    return np.random.PCG64(np.random.SeedSequence(seed, spawn_key=[int(purpose)]))


def random_integers(stream: np.random.PCG64) -> Iterator[int]:
    """Yield the stream's 64-bit integers one by one, without end."""
    while True:
        yield from stream.random_raw(512).tolist()


def random_letters(count: int, stream: np.random.PCG64) -> bytearray:
    noise = stream.random_raw(count // 8 + 1).astype("<u8").tobytes()
    return bytearray(noise[:count].translate(ALPHABET * 64))


def successes(trials: int, probability: Fraction, stream: np.random.PCG64) -> NDArray[np.intp]:
    """Return the indices of the trials that succeed, each independently with this probability.

    The comparison uses integers, so that rounding cannot differ between platforms.
    """
    bound = np.uint64(int(probability * 2**63))
    blocks = [
        start + np.flatnonzero(stream.random_raw(min(_BLOCK, trials - start)) >> 1 < bound)
        for start in range(0, trials, _BLOCK)
    ]
    return np.concatenate([np.empty(0, np.intp), *blocks])
