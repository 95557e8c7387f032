"""Pairs that are made from the one in view: swapped, fitted, or cut down to one hard stretch.

To *fit* a pair is to cut A to the range where B belongs, to reverse-complement B, or to rotate a
circular B, wherever that lowers the edit distance. A *hard stretch* is a range of the pair in which
the search computed unusually many states.
"""

from collections.abc import Collection

from engine import Costs, Trace
from engine.running import Monitor
from engine.sequences import SWAP, clean_pair, fit
from explorer.app.settings import SETTINGS
from explorer.output.text import describe_fit
from explorer.pairs import Pair

OTHER_STRAND = " on strand -"  # This is added to the name of a reverse-complemented sequence.
# A stretch is shown with up to _FLANK letters on either side. Between those flanks, about
# _LONGEST_MIDDLE letters of the stretch itself are kept at most: half from each of its ends.
_FLANK, _LONGEST_MIDDLE = 100, 400


def swapped(pair: Pair) -> Pair:
    return Pair(pair.b, pair.a, pair.names if pair.names == ("A", "B") else pair.names[::-1])


def fitted(pair: Pair, names: Collection[str], costs: Costs, monitor: Monitor) -> Pair:
    """Return the pair, fitted in each of the ways that `names` lists.

    `names` holds names of options, not of sequences: any of "free_ends", "both_strands" and
    "circular", as in `engine.align`, and SWAP to exchange A and B first. Each new sequence's name
    says what was done to it, in the words of the command line. Fitting always uses unit costs,
    and the new pair's notice says so if the visitor's `costs` are others.
    """
    if SWAP in names:
        pair = swapped(pair)
    keywords = {name: True for name in names if name != SWAP}
    a, b, _ = clean_pair(pair.a, pair.b)
    how = fit(a, b, **keywords, limits=SETTINGS.limits, monitor=monitor)
    first, second = (
        name + words for name, words in zip(pair.names, describe_fit(how, len(a)), strict=True)
    )
    a, b = how.apply(a, b)
    notice = f"This is now {first} against {second}." if (first, second) != pair.names else ""
    notice = notice or "The pair is unchanged, because it already fits best as it is."
    if costs != Costs():
        notice += " That fit was chosen at unit costs."
    return Pair(a.decode(), b.decode(), (first, second), notices=(notice,))


def stretch(trace: Trace, start: int, end: int, b_start: int, b_end: int) -> Pair:
    """Return A[start:end] and B[b_start:b_end] with their flanks, as a pair of its own.

    A long stretch loses its middle. A and B then each lose the same share of their letters.
    """
    pieces, names, left_out = [], [], 0
    ranges = (start, end), (b_start, b_end)
    dropped = max(1 - _LONGEST_MIDDLE / max(end - start, b_end - b_start, 1), 0)
    for letters, name, (first, last) in zip((trace.a, trace.b), trace.names, ranges, strict=True):
        middle, half = (first + last) // 2, int(dropped * (last - first) / 2)
        first, last = max(first - _FLANK, 0), min(last + _FLANK, len(letters))
        pieces.append(letters[first : middle - half] + letters[middle + half : last])
        # Other tools read "name:first-last" as one unbroken range, so a piece that has lost its
        # middle needs a different form of name.
        parts = f"{first + 1}-{middle - half}+{middle + half + 1}-{last}"
        names.append(f"{name}_spliced_{parts}" if half else f"{name}:{first + 1}-{last}")
        left_out = max(left_out, 2 * half)
    notice = f"This is the stretch by itself, with up to {_FLANK} letters on either side."
    if left_out:
        notice = (
            f"This stretch is long, so only its two ends are kept: {left_out:,} letters are left "
            "out of its middle."
        )
    return Pair(pieces[0], pieces[1], (names[0], names[1]), notices=(notice,), is_stretch=True)
