"""The verified placements of one read: removing duplicates, and joining adjacent ones.

Each placement that remains becomes a `Hit`.
"""

from typing import NamedTuple

from engine.bucketing._likelihood import Span
from engine.bucketing._votes import WINDOW, Candidate

# Two placements are joined if the gap between them is at most this, in both sequences.
_LONGEST_GAP = 1000
# A read keeps only this many placements, because each is compared with every other.
_MOST_PLACEMENTS = 500


class Placement(NamedTuple):
    """A local alignment of the read that has passed verification."""

    strand: int  # 1 for the read's reverse complement, and otherwise 0.
    record: int
    span: Span  # i is in the concatenated reference, and j on that strand of the read.
    votes: int

    def on_read(self, read_length: int) -> tuple[int, int]:
        """Return the aligned range in the coordinates of the read as it was given."""
        return on_strand(self.strand, self.span.j, self.span.j_end, read_length)

    def passes_near(self, candidate: Candidate) -> bool:
        """Return whether the line from this alignment's start to its end passes the candidate."""
        i, i_end, j, j_end, _ = self.span
        if candidate.strand != self.strand or not j <= candidate.j < j_end:
            return False
        return abs(i + (i_end - i) * (candidate.j - j) / (j_end - j) - candidate.i) < WINDOW


def on_strand(strand: int, start: int, end: int, length: int) -> tuple[int, int]:
    """Convert a range of the read to the coordinates of one of its strands, or back."""
    return (length - end, length - start) if strand else (start, end)


def overlap(first: tuple[int, int], second: tuple[int, int]) -> int:
    return max(min(first[1], second[1]) - max(first[0], second[0]), 0)


def with_placement(placements: list[Placement], new: Placement) -> list[Placement]:
    """Return the placements with one more added.

    Placements that share an end are the same alignment, so only the likeliest of them is kept.
    """
    same = [placement for placement in placements if _share_an_end(placement, new)]
    kept = [
        *(placement for placement in placements if placement not in same),
        max([*same, new], key=_log_ratio),
    ]
    return sorted(kept, key=_log_ratio)[-_MOST_PLACEMENTS:]


def join_neighbours(placements: list[Placement]) -> list[Placement]:
    """Join placements that follow one another, and return them with the likeliest first.

    Real reads have long gaps and noisy stretches, which the error model does not expect. One
    alignment may therefore be found in several parts. The letters between the parts count as
    unrelated, so the log ratio of the whole is the sum of those of the parts.
    """
    waiting, joined = sorted(placements, key=_log_ratio), []
    while waiting:
        placement = waiting.pop()
        while gaps := {o: gap for o in waiting if (gap := _gap(placement, o)) <= _LONGEST_GAP}:
            nearest = min(gaps, key=gaps.__getitem__)
            waiting.remove(nearest)
            first, last = sorted([placement.span, nearest.span])
            total = first.log_ratio + last.log_ratio
            placement = placement._replace(
                span=Span(first.i, last.i_end, first.j, last.j_end, total)
            )
        joined.append(placement)
    return sorted(joined, key=_log_ratio, reverse=True)


def _log_ratio(placement: Placement) -> float:
    return placement.span.log_ratio


def _same_strand_and_record(one: Placement, other: Placement) -> bool:
    return one.strand == other.strand and one.record == other.record


def _share_an_end(one: Placement, other: Placement) -> bool:
    i, i_end, j, j_end = (abs(a - b) for a, b in zip(one.span[:4], other.span[:4], strict=True))
    return _same_strand_and_record(one, other) and min(max(i, j), max(i_end, j_end)) < WINDOW


def _gap(one: Placement, other: Placement) -> float:
    """Return the gap between two placements, in the reference or the read, whichever is longer.

    The gap is infinite if neither placement follows the other.
    """
    first, last = sorted([one.span, other.span])
    gaps = last.i - first.i_end, last.j - first.j_end
    in_order = first.j < last.j and first.j_end < last.j_end and first.i_end < last.i_end
    follows = _same_strand_and_record(one, other) and in_order and min(gaps) > -WINDOW
    return max(gaps) if follows else float("inf")
