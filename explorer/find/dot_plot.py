"""The data of one read's dot plot: its collisions and votes, reduced to what can be drawn.

A *collision* is a place where a k-mer of the read and a k-mer of the reference share a bucket. Each
collision is one *vote* for its diagonal. docs/find.md explains the method.
"""

from typing import Any, NamedTuple

import numpy as np

from engine.bucketing import Collisions, Hit, Index
from engine.bucketing.details import BIN, WINDOW, on_strand
from engine.replay import Table
from engine.running import Monitor
from explorer.app.settings import SETTINGS
from explorer.player.payload import pack

_MOST_OVERALL = 3000  # How many collisions are drawn along the whole reference.
_MOST_NEAR = 40_000  # How many are drawn around the hit, where the visitor can zoom in.
_MOST_BARS = 2000  # How many bars of votes are drawn for each strand.
_FLANK = 10 * WINDOW  # How many diagonals are shown on each side of the hit.


class _Box(NamedTuple):
    """A part of the dot plot, in the coordinates of `Collisions`."""

    strand: str
    i: int
    i_end: int
    j: int
    j_end: int


def pack_picture(index: Index, read: str, hit: Hit | None, monitor: Monitor) -> bytes:
    """Return the plots' data. The close-up shows the hit, or else the window with most votes."""
    size = index.starts[-1] + index.lengths[-1]
    part = _plottable_part(index, size, len(read), hit)
    points, votes = collisions = _collisions_of(index, read, part, monitor)
    overall, stride = _subsample(points, _MOST_OVERALL)
    header: dict[str, Any] = {
        "size": size,
        "length": len(read),
        "part": part,
        "slope": index.slope,
        "window": WINDOW,
        "bin": BIN,
        "exact": int(points["exact"].sum()),
        "inexact": int((~points["exact"]).sum()),
        "stride": stride,
        "focus": None,
    }
    tables = {"overall": overall, "votes": _peak_votes(votes, size + len(read))}
    tables["records"] = {"start": np.array(index.starts[1:_MOST_BARS])}
    if len(points):
        box = _box_of(index, len(read), hit) if hit else _best_window(index, len(read), votes)
        header["focus"], near = _close_up(_within(box, part, len(read)), index.slope, collisions)
        header["focus"]["origin"] = index.starts[hit.record] if hit else 0
        tables |= near
    return pack(header, tables)


def _plottable_part(index: Index, size: int, length: int, hit: Hit | None) -> tuple[int, int]:
    """Return the range of the read to plot.

    This is the whole read, unless its chance collisions would come near the limit on matches. In
    that case it is the longest part that stays well under the limit, from the start of the hit.
    """
    collisions_per_letter = 2 * index.rates.beta * size
    most = max(int(SETTINGS.limits.matches / 3 / collisions_per_letter), 1)
    if length <= most:
        return 0, length
    reverse = hit is not None and hit.strand == "-"
    first = on_strand(reverse, hit.read_start, hit.read_end, length)[0] if hit else 0
    first = min(first, length - most)
    return on_strand(reverse, first, first + most, length)


def _collisions_of(index: Index, read: str, part: tuple[int, int], monitor: Monitor) -> Collisions:
    """Return the collisions of a part of the read, in the coordinates of the whole read."""
    letters = read[slice(*part)]
    points, votes = index.collisions(letters, progress=monitor.progress, cancel=monitor.cancel)
    for reverse, strand in enumerate("+-"):
        first, _ = on_strand(reverse, *part, len(read))
        for name in ("j", "j_end"):
            points[name][points["strand"] == strand] += first
        for table in (points, votes):
            table["diagonal"][table["strand"] == strand] -= int(index.slope * first)
    return Collisions(points, votes)


def _within(box: _Box, part: tuple[int, int], length: int) -> _Box:
    """Cut a box, along its diagonal, to the rows of a part of the read."""
    first, last = on_strand(box.strand == "-", *part, length)
    rows = max(box.j, first), min(box.j_end, last)
    i, i_end = np.interp(rows, (box.j, box.j_end), (box.i, box.i_end)).round().astype(int).tolist()
    return _Box(box.strand, i, i_end, *rows)


def _box_of(index: Index, length: int, hit: Hit) -> _Box:
    start = index.starts[hit.record]
    rows = on_strand(hit.strand == "-", hit.read_start, hit.read_end, length)
    return _Box(hit.strand, start + hit.start, start + hit.end, *rows)


def _best_window(index: Index, length: int, votes: Table) -> _Box:
    strand, diagonal, _ = votes[votes["votes"].argmax()].item()
    return _Box(strand, diagonal, diagonal + int(index.slope * length), 0, length)


def _close_up(
    box: _Box, slope: float, collisions: Collisions
) -> tuple[dict[str, Any], dict[str, dict[str, Table]]]:
    points, votes = collisions
    margin = max(box.i_end - box.i, box.j_end - box.j) // 20 + 10
    frame = [box.i - margin, box.i_end + margin, box.j - margin, box.j_end + margin]
    inside = _between(points["i"], *frame[:2]) & _between(points["j"], *frame[2:])
    near, stride = _subsample(points[inside & (points["strand"] == box.strand)], _MOST_NEAR)

    # A real read does not follow the model's slope exactly, so its votes are spread over all
    # diagonals between those of its two ends.
    low, high = sorted([box.i - int(slope * box.j), box.i_end - int(slope * box.j_end)])
    same_strand = votes["strand"] == box.strand
    own = same_strand & _between(votes["diagonal"], low - WINDOW, high + WINDOW)
    shown = same_strand & _between(votes["diagonal"], low - _FLANK, high + _FLANK)
    apart = ~(same_strand & _between(votes["diagonal"], low - 2 * WINDOW, high + 2 * WINDOW))
    peak = votes[np.where(own, votes["votes"], 0).argmax()]
    facts = box._asdict() | {
        "frame": frame,
        "stride": stride,
        "diagonals": [low - _FLANK, high + _FLANK],
        "peak": {"diagonal": int(peak["diagonal"]), "votes": int(peak["votes"])},
        "elsewhere": int(votes["votes"][apart].max(initial=0)),
    }
    return facts, {"near": near, "nearVotes": _columns(votes[shown], "diagonal", "votes")}


def _between(values: Table, low: int, high: int) -> Table:
    return (low <= values) & (values <= high)


def _subsample(points: Table, most: int) -> tuple[dict[str, Table], int]:
    """Return at most `most` points, and the n for which one point in n was kept.

    The sample is random, so that it favours neither exact collisions nor those of the hit.
    """
    stride = max(-(-len(points) // most), 1)
    kept = np.random.default_rng(0).choice(len(points), len(points) // stride, replace=False)
    return _columns(points[kept], "i", "j", "i_end", "j_end", "exact"), stride


def _peak_votes(votes: Table, diagonals: int) -> dict[str, Table]:
    """Reduce the votes to the best window in each range of diagonals, so no peak is lost."""
    ranked = votes[np.argsort(-votes["votes"], kind="stable")]
    stretch = ranked["diagonal"] // (diagonals // _MOST_BARS + 1)
    _, best = np.unique(2 * stretch + (ranked["strand"] == "-"), return_index=True)
    return _columns(ranked[best], "diagonal", "votes")


def _columns(table: Table, *names: str) -> dict[str, Table]:
    return {"reverse": table["strand"] == "-"} | {name: table[name] for name in names}
