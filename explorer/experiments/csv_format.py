"""The columns of a sweep file, and its writer.

No cell holds text that a user chose, so nothing needs quoting or can pass for a formula.
"""

from collections.abc import Iterable
from typing import Any

from engine import Stats
from engine.options import FIRST_OPTIONS, OPTIONS
from engine.sequences import mix_weights
from explorer.experiments.runs import EXCESS_LEVELS, STAGES, Row

VERSION = 1
# The mix of substitutions, insertions and deletions takes three columns, because a spreadsheet
# would read 1:1:1 as a time of day.
MIX = ("mix_substitute", "mix_insert", "mix_delete")
MODEL = ("e", "seed", "errors", "order", "identity", *MIX)
STAGE_COLUMNS = {stage: f"seconds_{stage}" for stage in STAGES}
TAIL_COLUMNS = tuple(f"excess_{level}" for level in EXCESS_LEVELS)
# The columns of the format's first release, which every file has. COLUMNS adds a column for each
# option that came later.
FIRST_COLUMNS = (
    *("version", "n", *MODEL, "pair"),
    *(*FIRST_OPTIONS[:3], "chosen", *FIRST_OPTIONS[3:]),
    *("distance", *Stats(), "stopped", "limit"),
    *("seconds", *STAGE_COLUMNS.values(), "excess", *TAIL_COLUMNS),
)
COLUMNS = (*FIRST_COLUMNS, *(name for name in OPTIONS if name not in FIRST_OPTIONS))
HEADER = ",".join(COLUMNS) + "\n"


def line(row: Row, columns: Iterable[str] = COLUMNS) -> str:
    task = row.task
    cells: dict[str, Any] = {"version": VERSION, "n": task.n, "pair": task.pair}
    if not task.pair:
        cells |= task.generator | dict(zip(MIX, mix_weights(task.mix), strict=True))
    cells |= task.search | {"k": row.k or None, "r": row.r or None, **row.stats}
    cells["chosen"] = "".join(name for name in "kr" if getattr(task, name) is None)
    for name in ("distance", "stopped", "limit", "excess"):
        cells[name] = getattr(row, name)
    cells["seconds"] = f"{row.seconds:.6f}"
    cells |= {STAGE_COLUMNS[stage]: f"{seconds:.6f}" for stage, seconds in row.stages.items()}
    cells |= dict(zip(TAIL_COLUMNS, row.tail, strict=False))
    return ",".join("" if cells.get(name) is None else str(cells[name]) for name in columns) + "\n"


def to_csv(rows: Iterable[Row]) -> str:
    return HEADER + "".join(map(line, rows))
