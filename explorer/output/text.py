"""Alignments for people to read."""

import re
from collections.abc import Iterable, Iterator

from engine.files import printable
from engine.running import cost_in_words
from explorer.output.alignment import Alignment

_WIDTH = 60
_MOST_LETTERS = 10_000  # beyond this, the letters would bury the distance


def as_text(alignments: Iterable[Alignment]) -> Iterator[str]:
    """A summary of each alignment and, unless it is long, its CIGAR and letters."""
    for index, alignment in enumerate(alignments):
        lines = [*_summary(alignment), *_details(alignment)]
        yield "\n" * (index > 0) + "\n".join(lines) + "\n"


def _summary(alignment: Alignment) -> Iterator[str]:
    names, a, b, result = alignment
    for label, name, letters in zip("AB", names, (a, b), strict=True):
        yield f"{label}: {printable(name)} ({len(letters):,} letters)"
    yield (
        f"Edit distance: {result.distance}"
        if result.optimal
        else f"Not optimal: {cost_in_words(result)}"
    )
    method = f"astar, k = {result.k}, r = {result.r}" if result.method == "astar" else result.method
    yield f"Method: {method}"
    yield f"States: {result.stats.expanded:,} expanded, {result.stats.extended:,} extended"


def _details(alignment: Alignment) -> Iterator[str]:
    if max(len(alignment.a), len(alignment.b)) > _MOST_LETTERS:
        yield "The alignment is too long to show here. Every other format has its CIGAR."
        return
    yield f"CIGAR: {alignment.result.cigar}"
    runs = re.findall(r"(\d+)(.)", alignment.result.cigar)
    columns = "".join(operation * int(length) for length, operation in runs)
    top, bottom = _with_gaps(alignment.a, columns, "I"), _with_gaps(alignment.b, columns, "D")
    bars = columns.translate(str.maketrans("=XID", "|   "))
    i = j = 0
    for start in range(0, len(columns), _WIDTH):
        part = slice(start, start + _WIDTH)
        yield ""
        yield f"A {i:>5} {top[part]}"
        yield f"        {bars[part]}".rstrip()
        yield f"B {j:>5} {bottom[part]}"
        i += len(top[part].replace("-", ""))
        j += len(bottom[part].replace("-", ""))


def _with_gaps(sequence: str, columns: str, gap: str) -> str:
    letters = iter(sequence)
    return "".join("-" if operation == gap else next(letters) for operation in columns)
