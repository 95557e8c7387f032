"""Alignments for people to read."""

import math
from collections.abc import Iterable, Iterator

from engine import Result
from engine.files import printable
from engine.running import cost_in_words
from engine.sequences import Fit
from explorer.output import Alignment, is_affine

_WIDTH = 60  # The columns of an alignment that are printed on one line.
_MOST_LETTERS = 10_000  # A longer alignment is not printed, as it would bury the summary.


def as_text(alignments: Iterable[Alignment]) -> Iterator[str]:
    """Yield a summary of each alignment and, unless it is long, its CIGAR and letters."""
    for index, alignment in enumerate(alignments):
        lines = [*_summary(alignment), *_details(alignment)]
        separator = "\n" if index else ""
        yield separator + "\n".join(lines) + "\n"


def describe_fit(result: Result | Fit, n: int) -> tuple[str, str]:
    """Return what to add to the names of A and B: A's range, and B's strand and rotation.

    Each text is empty if that sequence was aligned as it was given. `n` is the length of A.
    """
    whole = (result.start, result.end) == (0, n)
    strand = " on strand -" if result.strand == "-" else ""
    rotation = f" turned by {result.rotation}" if result.rotation else ""
    return (
        "" if whole else f" from {result.start} to {result.end}",
        strand + rotation,
    )


def _summary(alignment: Alignment) -> Iterator[str]:
    names, a, b, result = alignment
    for label, name, letters, how in zip(
        "AB", names, (a, b), describe_fit(result, len(a)), strict=True
    ):
        yield f"{label}: {printable(name)} ({len(letters):,} letters){how}"
    if is_affine(result):
        costs = result.costs
        gap = f"a gap {costs.gap_open} plus {costs.gap_extend} for each letter"
        yield f"Cost: {result.distance} (a mismatch costs {costs.mismatch}, and {gap})"
        yield f"Edits: {result.edits}"
    elif result.optimal:
        yield f"Edit distance: {result.distance}"
    else:
        yield f"Not optimal: {cost_in_words(result)}"
    yield f"Identity: {math.floor(10_000 * result.identity + 1e-9) / 100:.2f}%"
    method = f"astar, k = {result.k}, r = {result.r}" if result.method == "astar" else result.method
    yield f"Method: {method}"
    yield f"States: {result.stats.expanded:,} expanded, {result.stats.extended:,} extended"


def _details(alignment: Alignment) -> Iterator[str]:
    result = alignment.result
    if max(result.end - result.start, len(alignment.b)) > _MOST_LETTERS:
        yield "The alignment is too long to show here. Every other format has its CIGAR."
        return
    yield f"CIGAR: {result.cigar}"
    top, bottom = result.rows()
    bars = "".join("|" if one == other else " " for one, other in zip(top, bottom, strict=True))
    i, j = result.start, 0
    for start in range(0, len(top), _WIDTH):
        part = slice(start, start + _WIDTH)
        yield ""
        yield f"A {i:>5} {top[part]}"
        yield f"        {bars[part]}".rstrip()
        yield f"B {j:>5} {bottom[part]}"
        i += len(top[part].replace("-", ""))
        j += len(bottom[part].replace("-", ""))
