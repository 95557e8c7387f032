"""The output formats of `align`. Each takes alignments and yields text as early as it can.

A pair may have been fitted before it was aligned. The result then gives the *range* of A that was
used, the *strand* of B ("-" for its reverse complement), and the *rotation*: how many letters were
moved from the start of a circular B to its end.
"""

import json
from collections.abc import Callable, Iterable, Iterator

from engine.files import printable
from explorer.output import Alignment, is_affine
from explorer.output.sam import as_paf, as_sam, fits_seq
from explorer.output.text import as_text, describe_fit


def as_json(alignments: Iterable[Alignment], brief: bool = False) -> Iterator[str]:
    """Yield one flat JSON object a line. `brief` omits identity, range, strand and rotation.

    `k` is the length of a seed, and a seed's matches have fewer than `r` edits.
    """
    for (a_name, b_name), a, b, result in alignments:
        row = {"a_name": a_name, "b_name": b_name, "a_length": len(a), "b_length": len(b)}
        row |= {"distance": result.distance, "cigar": result.cigar}
        # A user's own heuristic can miss the cheapest path. `distance` is then the cost of the path
        # that was found, which is `surplus` more than the edit distance.
        if not result.optimal:
            row |= {"optimal": False, "edit_distance": result.distance - result.surplus}
        if is_affine(result):
            row |= {"costs": str(result.costs), "edits": result.edits}
        how = {"method": result.method, "k": result.k, "r": result.r}
        where = {name: getattr(result, name) for name in ("start", "end", "strand", "rotation")}
        where["identity"] = round(result.identity, 6)
        yield json.dumps({**row, **result.stats, **how, **({} if brief else where)}) + "\n"


def as_csv(alignments: Iterable[Alignment]) -> Iterator[str]:
    """Yield `cost,cigar` lines without a header, as the original A*PA program writes them."""
    for alignment in alignments:
        yield f"{alignment.result.distance},{alignment.result.cigar}\n"


def as_fasta(alignments: Iterable[Alignment]) -> Iterator[str]:
    """Yield two FASTA records for each alignment, with - in the gaps."""
    for alignment in alignments:
        names, a, _, result = alignment
        records = zip(names, describe_fit(result, len(a)), result.rows(), strict=True)
        yield "".join(f">{printable(name)}{how}\n{row}\n" for name, how, row in records)


FORMATS: dict[str, Callable[[Iterable[Alignment]], Iterator[str]]] = {
    "text": as_text,
    "json": as_json,
    "sam": as_sam,
    "paf": as_paf,
    "csv": as_csv,
    "fasta": as_fasta,
}


def losses(alignment: Alignment, name: str) -> list[str]:
    """Return a notice for anything in the alignment that the named format cannot hold."""
    if name == "sam" and not fits_seq(alignment.b):
        return ["SAM holds only nucleotide codes, so B's letters are written as *."]
    if name == "csv" and any(describe_fit(alignment.result, len(alignment.a))):
        return ["CSV has no place for the range, strand or rotation: use another format."]
    return []


def format_alignment(alignment: Alignment, name: str) -> str:
    """Return a whole file of one alignment, in the format of this name."""
    return "".join(FORMATS[name]([alignment]))
