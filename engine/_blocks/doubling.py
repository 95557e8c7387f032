"""The sizes of blocks, and the thresholds to try."""

from typing import NamedTuple

from engine._blocks.column import FULL_WIDTH, WIDEST_BLOCK

_WORDS_ACROSS = 24  # words shrink until a side of the table has this many
_FULL_FROM = 768  # letters
# A scouting pass costs as much as a band of 1,000 rows, and may save half of the last pass.
_WORTH_SCOUTING = 4096


class Sizes(NamedTuple):
    width: int  # rows in a word
    stride: int  # columns in a block
    excess: int  # of the first threshold, over h at the start


def choose_sizes(length: int, k: int | None) -> Sizes:
    """Suit the longer sequence: full blocks would hide the band on a short pair."""
    if length >= _FULL_FROM:
        stride = min(power_of_two(length // 8), WIDEST_BLOCK)
        sizes = Sizes(FULL_WIDTH, stride, min(2 * stride, WIDEST_BLOCK))
    else:
        width = power_of_two(length // _WORDS_ACROSS)
        sizes = Sizes(width, 2 * width, max(width // 2, 1))
    if k is not None and k <= min(2 * sizes.stride, WIDEST_BLOCK):
        # Between two seeds, more rows are known to be fixed than inside one.
        return sizes._replace(stride=max(sizes.stride // k, 1) * k)
    return sizes


def power_of_two(most: int) -> int:
    """Return the greatest power of two up to `most`, and at least 1."""
    return 1 << max(most.bit_length() - 1, 0)


def is_worth_scouting(excess: int, fraction: float) -> bool:
    """Judge by the excess that the whole way would take, if this much lasted for a fraction."""
    return excess >= _WORTH_SCOUTING * fraction


def next_excess(excess: int, enough: int, scouted: bool) -> int:
    """Return about twice the excess, and no more than is known to be enough.

    A scout's bound is usually exact, but can be far too high. So it is not tried at once: the
    doubling is shifted to land on it.
    """
    if not scouted:
        return min(2 * excess, enough)
    while enough > 3 * excess:
        enough = (enough + 1) // 2
    return enough
