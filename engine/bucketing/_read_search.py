"""The search for one read.

The read is cut into pieces. For each piece, `_votes.py` finds the windows of diagonals with the
most collisions, and `_likelihood.py` looks for an alignment in each of those windows.

Such an alignment, called a *placement*, is kept if its likelihood ratio is at least
20,000 * (the read's length) * (the reference's length). For a read of 1,000 letters and a reference
of a million, that is a log ratio of 30.6. It leaves a random read about a 1 in 10,000 chance of a
hit.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from engine._progress import Monitor
from engine.bucketing._bucket_table import BucketTable
from engine.bucketing._error_model import Odds
from engine.bucketing._likelihood import TwoWayText, verify
from engine.bucketing._placements import (
    Placement,
    join_neighbours,
    on_strand,
    overlap,
    with_placement,
)
from engine.bucketing._reference import Reference, encode
from engine.bucketing._votes import BIN, Candidate, find_best_windows

# A piece of a read has at most this many letters. In a longer piece, indels would spread the true
# collisions over more diagonals than one window has.
LONGEST_PIECE = 1000
_CANDIDATES = 32  # At most this many of a piece's best windows are verified.
_FALSE_HITS = 1e-4  # The accepted probability of a hit for a random read.


class IndexedReference(NamedTuple):
    """Everything that an `Index` has prepared from its reference for searching reads."""

    reference: Reference
    text: TwoWayText
    table: BucketTable
    odds: Odds
    slope: float


def place_read(
    indexed: IndexedReference, strands: tuple[bytes, bytes], monitor: Monitor
) -> list[Placement]:
    """Return the placements whose ratio is too high to be chance, with the likeliest first."""
    length = len(strands[0])
    texts = [TwoWayText.of(encode(strand)) for strand in strands]
    # From one pair of starting positions, unrelated sequences reach a ratio of t with probability
    # at most 1 / t. Every pair of positions, on both strands, is such a chance of a false hit.
    needed = math.log(2 * length * len(indexed.text.forward) / _FALSE_HITS)
    placements: list[Placement] = []
    for piece in _pieces(length):
        monitor.report("Searching", piece[0] / length)
        if _is_covered(piece, placements, length):
            continue
        noise, candidates = _candidates(indexed, texts, piece)
        least_votes = 1.0
        for candidate in candidates:
            if candidate.votes < least_votes:
                break
            if any(placement.passes_near(candidate) for placement in placements):
                continue
            placement = _verified(indexed, texts[candidate.strand], candidate)
            if placement.span.log_ratio < needed:
                continue
            placements = with_placement(placements, placement)
            if _is_covered(piece, [placement], length):
                # This piece is placed, so only other copies of a repeat are still of interest.
                # A copy would have about as many votes as this window. So skip each window whose
                # votes are nearer to `noise`, the count that chance alone gives.
                least_votes = max(least_votes, (candidate.votes + noise) / 2)
            monitor.report("Searching", piece[0] / length)
    return join_neighbours(placements)


def _pieces(length: int) -> Iterator[tuple[int, int]]:
    """Return the ranges of the fewest equal pieces that have at most LONGEST_PIECE letters each."""
    count = -(-length // LONGEST_PIECE)
    return pairwise(length * piece // count for piece in range(count + 1))


def _is_covered(piece: tuple[int, int], placements: list[Placement], length: int) -> bool:
    """Return whether one of the placements covers at least 80% of this piece of the read."""
    needed = 0.8 * (piece[1] - piece[0])
    return any(overlap(piece, placement.on_read(length)) >= needed for placement in placements)


def _candidates(
    indexed: IndexedReference, texts: list[TwoWayText], piece: tuple[int, int]
) -> tuple[int, Iterator[Candidate]]:
    """Return an estimate of the votes that a window gets by chance, and the candidates.

    The candidates come in descending order of votes. The estimate is the votes of the last one.
    """
    bounds = [on_strand(strand, *piece, len(texts[0].forward)) for strand in (0, 1)]
    parts = [text.forward[start:end] for text, (start, end) in zip(texts, bounds, strict=True)]
    windows = find_best_windows(indexed.table, parts, indexed.slope, _CANDIDATES)
    ranked = map(windows.candidate, range(_CANDIDATES))
    return windows.candidate(-1).votes, (
        Candidate(votes, strand, i, bounds[strand][0] + j)
        for votes, strand, window_i, window_j in ranked
        for i, j in _in_each_record(indexed, window_i, window_j, len(parts[0]))
    )


def _in_each_record(
    indexed: IndexedReference, i: int, j: int, length: int
) -> Iterator[tuple[int, int]]:
    """Yield a window's point (i, j), and a point in each other record that its diagonal crosses.

    The records are concatenated, so a window near a boundary can have votes from several.
    """
    yield i, j
    reference = indexed.reference
    if len(reference.names) == 1:
        return
    first, last = i - int(indexed.slope * j), i + int(indexed.slope * (length - j))
    for record in range(reference.record_at(first), reference.record_at(last) + 1):
        start, end = reference.bounds(record)
        if record != reference.record_at(i) and overlap((start, end), (first, last)) >= BIN:
            middle = (max(start, first) + min(end, last)) // 2
            yield middle, min(int((middle - first) / indexed.slope), length - 1)


def _verified(indexed: IndexedReference, read: TwoWayText, candidate: Candidate) -> Placement:
    record = indexed.reference.record_at(candidate.i)
    start, end = indexed.reference.bounds(record)
    span = verify(
        indexed.odds, indexed.text.part(start, end), read, candidate.i - start, candidate.j
    )
    span = span._replace(i=start + span.i, i_end=start + span.i_end)
    return Placement(candidate.strand, record, span, candidate.votes)
