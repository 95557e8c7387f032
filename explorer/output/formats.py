"""The formats of `align`. Each turns alignments into pieces of text, as lazily as it can."""

import json
from collections.abc import Callable, Iterable, Iterator

from explorer.output.alignment import Alignment
from explorer.output.sam import as_paf, as_sam, fits_seq
from explorer.output.text import as_text


def as_json(alignments: Iterable[Alignment]) -> Iterator[str]:
    """One flat object a line."""
    for (a_name, b_name), a, b, result in alignments:
        row = {"a_name": a_name, "b_name": b_name, "a_length": len(a), "b_length": len(b)}
        row |= {"distance": result.distance, "cigar": result.cigar}
        if not result.optimal:
            row |= {"optimal": False, "edit_distance": result.distance - result.surplus}
        how = {"method": result.method, "k": result.k, "r": result.r}
        yield json.dumps({**row, **result.stats, **how}) + "\n"


def as_csv(alignments: Iterable[Alignment]) -> Iterator[str]:
    """`cost,cigar` with no header, as A*PA writes it."""
    for alignment in alignments:
        yield f"{alignment.result.distance},{alignment.result.cigar}\n"


FORMATS: dict[str, Callable[[Iterable[Alignment]], Iterator[str]]] = {
    "text": as_text,
    "json": as_json,
    "sam": as_sam,
    "paf": as_paf,
    "csv": as_csv,
}


def losses(alignment: Alignment, name: str) -> list[str]:
    """Return notices of what the format of this name cannot hold."""
    if name == "sam" and not fits_seq(alignment.b):
        return ["SAM holds only nucleotide codes, so B's letters are written as *."]
    return []


def format_alignment(alignment: Alignment, name: str) -> str:
    """Return a whole file of one alignment, in the format of this name."""
    return "".join(FORMATS[name]([alignment]))
