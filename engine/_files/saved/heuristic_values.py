"""The values of a user's own heuristic at every state, encoded as text for a saved run.

Saving the values means that loading never has to run the user's formula or function.
"""

import zlib
from base64 import b64decode, b64encode
from contextlib import suppress

import numpy as np

from engine._errors import InputError
from engine._events import HIGHEST_H, MOST_TABLED, Ints


def encode_table(h: Ints) -> str:
    """Encode h as little-endian 32-bit integers, compressed with zlib, in base64."""
    return b64encode(zlib.compress(h.astype("<i4").tobytes())).decode()


def decode_table(text: str, n: int, m: int) -> Ints:
    """Decode the values of h for a pair of lengths n and m, or raise `InputError`."""
    check_size(n, m)
    with suppress(ValueError, zlib.error):
        stream = zlib.decompressobj()
        content = stream.decompress(b64decode(text, validate=True), 4 * (n + 1) * (m + 1) + 1)
        h = np.frombuffer(content, "<i4").astype(np.int32).reshape(m + 1, n + 1)
        if stream.eof and h.min() >= 0 and h.max() <= HIGHEST_H:
            return h
    raise InputError(f'"h" must hold a value from 0 to {HIGHEST_H:,} for each state.')


def check_size(n: int, m: int) -> None:
    """Raise `InputError` if a pair of these lengths has too many states to store h for each."""
    if (n + 1) * (m + 1) > MOST_TABLED:
        raise InputError("this pair is too long for a formula or a function.")
