"""A hit as a line of PAF, for the page and the command."""

from typing import TYPE_CHECKING

from engine.sequences import equal_columns
from explorer.output.sam import not_a_formula

if TYPE_CHECKING:
    from engine.bucketing import Hit, Index


def paf_line(index: "Index", name: str, length: int, hit: "Hit", cigar: str | None = None) -> str:
    """Write a hit of the read that has this name and length."""
    if cigar is None:  # the fewest equal columns that an optimal alignment can have
        same = max(hit.end - hit.start, hit.read_end - hit.read_start) - hit.distance
    else:
        same = equal_columns(cigar)
    fields = [
        *(not_a_formula(name), length, hit.read_start, hit.read_end, hit.strand),
        *(not_a_formula(index.names[hit.record]), index.lengths[hit.record], hit.start, hit.end),
        *(same, same + hit.distance, hit.quality),
        f"tp:A:{'P' if hit.primary else 'S'}",
        f"NM:i:{hit.distance}",
        f"cm:i:{hit.votes}",
        f"lr:f:{hit.log_ratio:.1f}",
        *([f"cg:Z:{cigar}"] if cigar else []),
    ]
    return "\t".join(map(str, fields)) + "\n"
