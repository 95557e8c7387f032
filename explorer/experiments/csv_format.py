"""The columns of a sweep file, and its writer.

No cell holds text that a user chose, so nothing needs quoting or can pass for a formula.
"""

from collections.abc import Collection, Iterable
from itertools import chain
from typing import Any

from engine import Stats
from engine.options import FIRST_OPTIONS, OPTIONS
from engine.sequences import mix_weights
from explorer.experiments.runs import EXCESS_LEVELS, STAGES, Row, Task

# The latest version of the format. Only a row at other than unit costs has version 2, so that an
# earlier release refuses that row instead of taking its cost for an edit distance.
VERSION = 2
# The mix of substitutions, insertions and deletions takes three columns, because a spreadsheet
# would read 1:1:1 as a time of day.
MIX = ("mix_substitute", "mix_insert", "mix_delete")
# The costs take three columns too, because 4,6,2 would need quotes.
COSTS = ("mismatch", "gap_open", "gap_extend")
MODEL = ("e", "seed", "errors", "order", "identity", *MIX)
STAGE_COLUMNS = {stage: f"seconds_{stage}" for stage in STAGES}
TAIL_COLUMNS = tuple(f"excess_{level}" for level in EXCESS_LEVELS)
# The columns of the format's first release, which every file has. COLUMNS adds those of the options
# that came later.
FIRST_COLUMNS = (
    *("version", "n", *MODEL, "pair"),
    *(*FIRST_OPTIONS[:3], "chosen", *FIRST_OPTIONS[3:]),
    *("distance", *Stats(), "stopped", "limit"),
    *("seconds", *STAGE_COLUMNS.values(), "excess", *TAIL_COLUMNS),
)
LATER_COLUMNS = {
    name: (*COSTS, "edits") if name == "costs" else (name,)
    for name in OPTIONS
    if name not in FIRST_OPTIONS
}
COLUMNS = (*FIRST_COLUMNS, *chain.from_iterable(LATER_COLUMNS.values()))


def columns_for(tasks: Collection[Task]) -> tuple[str, ...]:
    """Return the columns that these runs need, which is `COLUMNS` without its unused end."""
    columns = FIRST_COLUMNS
    for name, own in LATER_COLUMNS.items():
        if any(getattr(task, name) != OPTIONS[name].default for task in tasks):
            columns = COLUMNS[: COLUMNS.index(own[-1]) + 1]
    return columns


def header(columns: Iterable[str]) -> str:
    return ",".join(columns) + "\n"


def line(row: Row, columns: Iterable[str]) -> str:
    task = row.task
    cells: dict[str, Any] = {"version": 2 if task.affine else 1, "n": task.n, "pair": task.pair}
    if not task.pair:
        cells |= task.generator | dict(zip(MIX, mix_weights(task.mix), strict=True))
    cells |= task.search | {"k": row.k or None, "r": row.r or None, **row.stats}
    cells |= {name: getattr(task.costs, name) for name in COSTS}
    cells["chosen"] = "".join(name for name in "kr" if getattr(task, name) is None)
    for name in ("distance", "edits", "stopped", "limit", "excess"):
        cells[name] = getattr(row, name)
    cells["seconds"] = f"{row.seconds:.6f}"
    cells |= {STAGE_COLUMNS[stage]: f"{seconds:.6f}" for stage, seconds in row.stages.items()}
    cells |= dict(zip(TAIL_COLUMNS, row.tail, strict=False))
    return ",".join("" if cells.get(name) is None else str(cells[name]) for name in columns) + "\n"


def to_csv(rows: Iterable[Row]) -> str:
    rows = list(rows)
    columns = columns_for([row.task for row in rows])
    return header(columns) + "".join(line(row, columns) for row in rows)
