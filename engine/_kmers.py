"""Hashing every k-mer of a sequence, and chaining the k-mers that two sequences share.

This needs only NumPy.
"""

from bisect import bisect_left

import numpy as np
from numpy.typing import NDArray

# A large odd number, so that every letter affects the high bits of a hash.
_HASH_BASE = 0x2545F4914F6CDD1D


def hashed_kmers(letters: bytes, k: int) -> NDArray[np.uint64]:
    """Return a 64-bit hash of each k-mer, for any alphabet and any k.

    The hash reads a k-mer as a number in a large base, and overflow wraps around. Two neighbouring
    k-mers make one that is twice as long, so this takes O(log k) passes.
    """
    digits = np.frombuffer(letters, np.uint8) * np.uint64(_HASH_BASE)
    codes, length = digits, 1
    for bit in f"{k:b}"[1:]:
        doubled = codes[:-length] * np.uint64(pow(_HASH_BASE, length, 2**64))
        doubled += codes[length:]
        codes, length = doubled, 2 * length
        if bit == "1":
            codes = codes[:-1]
            codes *= np.uint64(_HASH_BASE)
            codes += digits[length:]
            length += 1
    return codes


def longest_increasing(values: NDArray[np.int64]) -> NDArray[np.int64]:
    """Return the indices of a longest strictly increasing subsequence, in O(n log n) time."""
    if (values[:-1] < values[1:]).all():
        return np.arange(len(values))
    ends: list[int] = []  # ends[p] is the lowest value that ends a subsequence of p + 1 values.
    # For each value, how many values precede it in the longest subsequence that ends with it. For
    # the values 5, 2, 7, 9 that is 0, 0, 1, 2.
    predecessors = []
    for value in values.tolist():
        if not ends or ends[-1] < value:
            predecessors.append(len(ends))
            ends.append(value)
        else:
            predecessors.append(count := bisect_left(ends, value))
            ends[count] = value
    kept, wanted = [], len(ends) - 1
    for index in range(len(predecessors) - 1, -1, -1):
        if predecessors[index] == wanted:
            kept.append(index)
            wanted -= 1
    return np.array(kept[::-1])
