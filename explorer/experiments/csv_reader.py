"""The reader of sweep files. It also accepts a file that a spreadsheet has saved again.

A sweep is a series of runs over a range of parameters. Its file is a CSV with one row for each run,
which `csv_format.py` writes. docs/experiments.md describes every column.
"""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from engine import Costs, InputError, Stats
from engine.files import decode, problem
from engine.options import OPTIONS
from engine.sequences import ERRORS, LONGEST, ORDERS, plain_mix
from explorer.experiments.csv_cells import Cells, tidy
from explorer.experiments.csv_format import (
    COLUMNS,
    COSTS,
    FIRST_COLUMNS,
    LATER_COLUMNS,
    MIX,
    STAGE_COLUMNS,
    TAIL_COLUMNS,
    VERSION,
)
from explorer.experiments.runs import BUDGETS, HIGHEST_SEED, METHODS, Row, Task

_TITLE_LINES = 20  # The header must be within this many lines of the top.
# This matches a number whose comma cannot be a thousands separator. One such number shows that the
# whole file uses decimal commas.
_DECIMAL_COMMA = re.compile(r"0?,\d+.*|[\d.]*,(\d{1,2}|\d{4,})(e.*|\s*%)?")


def read_rows(content: bytes) -> dict[int, Row]:
    """Return the rows by line number, or raise `InputError` naming the line at fault."""
    if content.startswith(b"\x1f\x8b"):
        raise InputError("This is compressed: unpack it first.")
    text = "".join(decode(iter([content]))).replace("\ufeff", "").replace("\udca0", " ")
    records = dict(_records(text.rstrip("\x1a\0").split("\n")))
    # These columns hold fractions, so they show which decimal mark the file uses. `e` is the error
    # rate, and `band` the number of states computed for each letter of A.
    reals = (cells[name] for cells in records.values() for name in ("e", "band", "seconds"))
    mark = "," if any(map(_DECIMAL_COMMA.fullmatch, reals)) else "."
    rows = {}
    for number, cells in records.items():
        try:
            rows[number] = _row(Cells(cells, mark))
        except InputError as error:
            raise problem(number, str(error)) from None
    return rows


def _records(lines: list[str]) -> Iterator[tuple[int, dict[str, str]]]:
    start, delimiter = _find_header(lines)
    reader = csv.reader(
        (line + "\n" for line in lines[start:]), delimiter=delimiter, skipinitialspace=True
    )
    try:
        names = list(map(_name, next(reader)))
        # Every file must have FIRST_COLUMNS, the columns with which the format began. An option
        # that was added since may have no column, and then takes its default.
        columns = list(FIRST_COLUMNS)
        for of_option in LATER_COLUMNS.values():
            if any(name in names for name in of_option):
                columns += of_option
        for name in columns:
            if names.count(name) != 1:
                fault = "appears twice" if name in names else "is missing"
                raise problem(start + 1, f"the column {name} {fault}.")
        needed = max(map(names.index, columns)) + 1
        for record in reader:
            cells, number = list(map(tidy, record)), start + reader.line_num
            if not any(cells) or cells[0].startswith("#") or list(map(_name, cells)) == names:
                continue  # The header is repeated where two files were joined.
            if len(cells) < needed or any(cells[len(names) :]):
                count = "1 cell" if len(cells) == 1 else f"{len(cells)} cells"
                raise problem(number, f"it has {count}, but the header has {len(names)}.")
            yield number, dict(zip(names, cells, strict=False))
    except csv.Error as error:
        raise problem(start + reader.line_num, f"{error}.") from None


def _name(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", tidy(cell))


def _find_header(lines: list[str]) -> tuple[int, str]:
    for index, line in enumerate(lines[:_TITLE_LINES]):
        for delimiter in ",;\t|":
            names = {_name(name.strip(' "')) for name in line[:10_000].split(delimiter)}
            if len(names.intersection(COLUMNS)) > len(FIRST_COLUMNS) // 2:
                return index, delimiter
    raise problem(1, f"this is no sweep file, whose header starts {','.join(COLUMNS[:4])}.")


def _row(cells: Cells) -> Row:
    has_costs = COSTS[0] in cells
    if (version := cells.whole("version", 1)) > (VERSION if has_costs else 1):
        missing = f"put back the columns {', '.join(LATER_COLUMNS['costs'])}"
        remedy = missing if version <= VERSION else "upgrade astar-explorer"
        raise InputError(f"this is version {version} of the format: {remedy}.")
    stopped = cells.choice("stopped", BUDGETS) if cells.has("stopped") else ""
    # The cells k and r hold the values that the run used. `chosen` says which of the two the engine
    # chose itself, and those are None in the task, as they were when it was run.
    chosen = cells.text("chosen", "k|r|kr", "k, r, kr or empty")
    # If the pair was refused for its length, the engine never chose k and r, so their cells are
    # empty.
    k, r = (0 if stopped == "length" and name in chosen else _option(cells, name) for name in "kr")
    plain = [name for name in OPTIONS if name in cells and name not in ("k", "r", "costs")]
    options = {name: _option(cells, name) for name in plain}
    if has_costs:
        options["costs"] = Costs(*map(cells.whole, COSTS))
    task = Task(**_pair(cells), **options, k=k or None, r=r or None)
    task.check()
    task = replace(task, k=None if "k" in chosen else k, r=None if "r" in chosen else r)
    counts = {name: cells.whole(name) for name in Stats() if name != "band"}
    # The excess at a position of A counts the edits ahead that come faster than the seeds can
    # foresee. `excess` is its sum over all positions, and `tail` says how many positions reach each
    # of several levels of it. Only runs with a seed heuristic have them.
    has_excess = cells.has("excess")
    return Row(
        task=task,
        k=k,
        r=r,
        distance=None if stopped else cells.whole("distance"),
        stats=Stats(band=cells.real("band"), **counts),
        seconds=cells.real("seconds"),
        stages={
            stage: cells.real(name) for stage, name in STAGE_COLUMNS.items() if cells.has(name)
        },
        excess=cells.real("excess") if has_excess else None,
        tail=tuple(map(cells.whole, TAIL_COLUMNS)) if has_excess else (),
        stopped=stopped,
        limit=cells.whole("limit", 1) if stopped else None,
        affine_edits=cells.whole("edits") if task.affine and not stopped else None,
    )


def _option(cells: Cells, name: str) -> Any:
    option = OPTIONS[name]
    if option.kind is str:
        return cells.choice(name, METHODS if name == "method" else list(map(str, option.values)))
    return cells.flag(name) if option.kind is bool else cells.whole(name, *option.bounds)


def _pair(cells: Cells) -> dict[str, Any]:
    """Return the fields of a `Task` that say which pair was aligned.

    A user's own pair is known only by its length and its fingerprint, a hash of its letters. A
    random pair is known by the arguments of `engine.generate`. Among those, `seed` seeds the random
    numbers, `errors` says how the number of edits is drawn, `order` whether an edit applies to the
    result of earlier ones, and `identity` whether a substitution may draw the same letter.
    """
    n = cells.whole("n", 0, LONGEST)
    if pair := cells.text("pair", "sha256-[0-9a-f]{16}", "a fingerprint or empty"):
        return {"n": n, "pair": pair}
    return {
        "n": n,
        "e": cells.real("e", 1),
        "seed": cells.whole("seed", 0, HIGHEST_SEED),
        "errors": cells.choice("errors", ERRORS),
        "order": cells.choice("order", ORDERS),
        "identity": cells.flag("identity"),
        "mix": plain_mix(":".join(str(cells.whole(name, 0, 999)) for name in MIX)),
    }
