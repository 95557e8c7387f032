"""The encoding of a node of the decision graph, a pair of strings (x, y), as one integer.

From the highest bits down, it holds the lengths of x and y in four bits each, and then the letters
of x and of y in 24 bits each. A letter takes two bits, and a string's last letter is lowest.
"""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from engine._kernel import inner, kernel
from engine.bucketing._thresholds import Longs

# The most letters in x or in y.
LONGEST = 12
_BITS = 2 * LONGEST
_STRING_MASK = (1 << _BITS) - 1
_LOW_BITS = 0x555555  # The lower of the two bits of each letter.


class Strings(NamedTuple):
    x: Longs
    y: Longs
    x_length: Longs
    y_length: Longs


def pack(x: Longs, y: Longs, x_length: Longs, y_length: Longs) -> Longs:
    return (x_length << 4 | y_length) << 2 * _BITS | x << _BITS | y


def unpack(nodes: Longs) -> Strings:
    lengths = nodes >> 2 * _BITS
    return Strings(nodes >> _BITS & _STRING_MASK, nodes & _STRING_MASK, lengths >> 4, lengths & 15)


def distinct(ordered: Longs) -> Longs:
    """Return the distinct values of a sorted array, many times faster than `np.unique`."""
    return np.append(ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]])


def spell(word: int, length: int, letters: str) -> str:
    return "".join(letters[word >> 2 * place & 3] for place in reversed(range(length)))


@inner
def _renamed(word: int, length: int, names: int, used: int) -> tuple[int, int, int]:
    """Renumber a string's letters in order of first appearance.

    `names` has four bits for each old letter: 0 if it has not appeared yet, and otherwise its new
    number plus one. `used` counts the distinct letters seen. Return the new string, and the updated
    `names` and `used`.
    """
    result = 0
    for place in range(length - 1, -1, -1):
        shift = 4 * (word >> 2 * place & 3)
        if names >> shift & 15 == 0:
            used += 1
            names |= used << shift
        result = result << 2 | (names >> shift & 15) - 1
    return result, names, used


@kernel
def make_canonical(nodes: Longs, copies: Longs) -> None:
    """Replace each node by its canonical form, with letters numbered by first appearance.

    For example, (GT, GGT) and (TA, TTA) both become (AC, AAC).

    `copies` receives the number of different nodes that have the same canonical form.
    """
    for index, node in enumerate(nodes):
        lengths, none = node >> 2 * _BITS, node & 0
        x, names, used = _renamed(node >> _BITS & _STRING_MASK, lengths >> 4, none, none)
        y, names, used = _renamed(node & _STRING_MASK, lengths & 15, names, used)
        nodes[index] = lengths << 2 * _BITS | x << _BITS | y
        # There are 4! / (4 - used)! ways to rename `used` distinct letters, so 4 * 3 for two.
        copies[index] = (1, 4, 12, 24, 24)[used]


def all_renamings(nodes: Longs) -> Longs:
    """Return every node that has one of these as its canonical form."""
    _, _, x_length, y_length = unpack(nodes)
    in_x, in_y = (((1 << 2 * length) - 1) & _LOW_BITS for length in (x_length, y_length))
    places = in_x << _BITS | in_y
    low, high = nodes & places, nodes >> 1 & places
    # Row l has a 1 at each place that holds the letter l. Multiplying each row by that letter's new
    # number, and adding the rows, gives the renamed strings.
    letter_masks = np.array([places & ~(low | high), low & ~high, high & ~low, low & high])
    lengths = nodes >> 2 * _BITS << 2 * _BITS
    renamed: Longs = np.sort(
        np.array(list(permutations(range(4)))) @ letter_masks | lengths, axis=None
    )
    return distinct(renamed)
