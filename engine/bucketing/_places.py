"""Verified places of one read, and how they relate to each other."""

from typing import NamedTuple

from engine.bucketing._likelihood import Span
from engine.bucketing._voting import WINDOW, Candidate

_LONGEST_GAP = 1000  # in either sequence, between parts of one hit
_MOST_PLACES = 500  # each is compared with every other


class Place(NamedTuple):
    strand: int  # 1 if the read was reverse complemented
    record: int
    span: Span  # i in the joined reference, j on that strand of the read
    votes: int

    def on_read(self, read_length: int) -> tuple[int, int]:
        return on_strand(self.strand, self.span.j, self.span.j_end, read_length)

    def passes(self, candidate: Candidate) -> bool:
        """Whether the straight line between its ends comes by the candidate."""
        i, i_end, j, j_end, _ = self.span
        if candidate.strand != self.strand or not j <= candidate.j < j_end:
            return False
        return abs(i + (i_end - i) * (candidate.j - j) / (j_end - j) - candidate.i) < WINDOW


def on_strand(strand: int, start: int, end: int, length: int) -> tuple[int, int]:
    """Carry a range from the read to one of its strands, or back."""
    return (length - end, length - start) if strand else (start, end)


def overlap(first: tuple[int, int], second: tuple[int, int]) -> int:
    return max(min(first[1], second[1]) - max(first[0], second[0]), 0)


def with_place(places: list[Place], new: Place) -> list[Place]:
    """Add a place. Walks that share an end have found one alignment, so the likelier is kept."""
    same = [place for place in places if _share_an_end(place, new)]
    kept = [*(place for place in places if place not in same), max([*same, new], key=_log_ratio)]
    return sorted(kept, key=_log_ratio)[-_MOST_PLACES:]


def join_neighbours(places: list[Place]) -> list[Place]:
    """Bridge the long gaps and stretches of noise that real reads have and the model has not.

    What is bridged counts as unrelated, so the log ratios add up. The likeliest comes first.
    """
    waiting, joined = sorted(places, key=_log_ratio), []
    while waiting:
        place = waiting.pop()
        while gaps := {o: gap for o in waiting if (gap := _gap(place, o)) <= _LONGEST_GAP}:
            nearest = min(gaps, key=gaps.__getitem__)
            waiting.remove(nearest)
            first, last = sorted([place.span, nearest.span])
            total = first.log_ratio + last.log_ratio
            place = place._replace(span=Span(first.i, last.i_end, first.j, last.j_end, total))
        joined.append(place)
    return sorted(joined, key=_log_ratio, reverse=True)


def _log_ratio(place: Place) -> float:
    return place.span.log_ratio


def _side_by_side(one: Place, other: Place) -> bool:
    return one.strand == other.strand and one.record == other.record


def _share_an_end(one: Place, other: Place) -> bool:
    i, i_end, j, j_end = (abs(a - b) for a, b in zip(one.span[:4], other.span[:4], strict=True))
    return _side_by_side(one, other) and min(max(i, j), max(i_end, j_end)) < WINDOW


def _gap(one: Place, other: Place) -> float:
    """Return the longer of the gaps between two places, or infinity if neither follows."""
    first, last = sorted([one.span, other.span])
    gaps = last.i - first.i_end, last.j - first.j_end
    in_order = first.j < last.j and first.j_end < last.j_end and first.i_end < last.i_end
    follows = _side_by_side(one, other) and in_order and min(gaps) > -WINDOW
    return max(gaps) if follows else float("inf")
