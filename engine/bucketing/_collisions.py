"""The list of all collisions of one read, and their votes, which the Find page plots.

The search itself never builds this list: it only counts votes (see `_votes.py`). A collision is
one *vote* for the diagonal on which it lies.
"""

from typing import NamedTuple

import numpy as np

from engine._events import Table
from engine._limits import Limits, exceeded
from engine._progress import Monitor
from engine.bucketing._bucket_table import ENTRY, entries_of
from engine.bucketing._nodes import LONGEST, unpack
from engine.bucketing._read_search import LONGEST_PIECE, IndexedReference
from engine.bucketing._reference import encode
from engine.bucketing._votes import BIN, WINDOW

_POINT = np.dtype(
    [("strand", "U1")]
    + [(name, np.int32) for name in ("i", "j", "i_end", "j_end", "diagonal")]
    + [("exact", np.bool_)]
)
_WINDOW = np.dtype([("strand", "U1"), ("diagonal", np.int32), ("votes", np.int32)])


class Collisions(NamedTuple):
    """What `Index.collisions` returns: two NumPy structured arrays, each with strand "+" first.

    `points` has a row for each collision, with these columns:

    - `strand`: "+", or "-" for a collision with the read's reverse complement.
    - `i`, `i_end`: the range of the bucket's x in the reference. Positions run through all records,
      each of which begins at its entry in `Index.starts`.
    - `j`, `j_end`: the range of the bucket's y in the read or, on strand "-", in its reverse
      complement. So along a true hit, i and j always rise together.
    - `diagonal`: i - int(Index.slope * j), which is nearly constant along a true hit.
    - `exact`: whether x and y are the same string.

    Each collision is one vote for its diagonal. `votes` has a row for each window of 48 adjacent
    diagonals that has any votes. A window starts every 16 diagonals, so each collision counts in
    three windows. The columns are:

    - `strand`: as above.
    - `diagonal`: the window's middle diagonal.
    - `votes`: the window's collisions over the whole read. `Hit.votes` can be lower, because it
      counts only one piece of a long read.

    >>> from engine.bucketing import Index, simulate
    >>> reference = simulate(20_000, 0, 0.1).reference
    >>> points, votes = Index([reference], 0.1, k=11).collisions(reference.sequence[500:530])
    >>> points[["strand", "i", "j", "exact"]][0].item()
    ('+', 500, 0, True)
    >>> int(votes["votes"].max())  # 30 letters have twenty 11-mers
    20
    """

    points: Table
    votes: Table


def list_collisions(
    indexed: IndexedReference, strands: tuple[bytes, bytes], limits: Limits, monitor: Monitor
) -> Collisions:
    entries: tuple[list[Table], ...] = ([np.empty(0, ENTRY)], [np.empty(0, ENTRY)])
    total, length = 0, len(strands[0])
    # Take the read in pieces, so that the limit is enforced before much memory is used.
    for start in range(0, length, LONGEST_PIECE):
        monitor.report("Listing collisions", start / length)
        for strand, found in zip(strands, entries, strict=True):
            letters = strand[start : start + LONGEST_PIECE + LONGEST]
            piece = entries_of(indexed.table, encode(letters))
            piece = piece[piece["j"] < LONGEST_PIECE]
            piece["j"] += start
            found.append(piece)
            total += int(np.sum(piece["end"] - piece["begin"]))
        if total > limits.matches:
            raise exceeded(limits, "matches")
    points = [_points(indexed, np.concatenate(entries[n]), sign) for n, sign in enumerate("+-")]
    votes = [_votes(points[n], sign) for n, sign in enumerate("+-")]
    return Collisions(np.concatenate(points), np.concatenate(votes))


def _points(indexed: IndexedReference, entries: Table, sign: str) -> Table:
    """Return a collision for each offset of the reference in each bucket that the read entered."""
    sizes = entries["end"] - entries["begin"]
    members = np.arange(sizes.sum()) + np.repeat(entries["end"] - sizes.cumsum(), sizes)
    x, y, x_length, y_length = unpack(indexed.table.nodes[entries["bucket"]])
    i, j = indexed.table.offsets[members], np.repeat(entries["j"], sizes)
    points = np.empty(len(members), _POINT)
    points["strand"], points["i"], points["j"] = sign, i, j
    points["i_end"] = i + np.repeat(x_length, sizes)
    points["j_end"] = j + np.repeat(y_length, sizes)
    points["diagonal"] = i - (indexed.slope * j).astype(np.int32)
    points["exact"] = np.repeat((x == y) & (x_length == y_length), sizes)
    return points


def _votes(points: Table, sign: str) -> Table:
    reach = WINDOW // BIN // 2
    bins = points["diagonal"][:, None] // BIN + np.arange(-reach, reach + 1, dtype=np.int32)
    middles, counts = np.unique(bins, return_counts=True)
    votes = np.empty(len(middles), _WINDOW)
    votes["strand"], votes["diagonal"], votes["votes"] = sign, middles * BIN + BIN // 2, counts
    return votes
