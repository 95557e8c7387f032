"""The reader for tables (CSV and TSV).

One column of sequences gives a record for each row, and two columns give a pair. The columns are
found by their content and their titles (`column_titles.py`). The first column of a pair is A,
unless the titles say otherwise. Titles also say which column holds the names for which column of
sequences. A notice says what was read. If the columns are unclear, or a row lacks its sequence, the
file is refused.
"""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from engine._errors import InputError
from engine._files.column_titles import Kind, Title, is_column_title, title_of
from engine._files.record_builder import RecordBuilder
from engine._files.text import Text, problem
from engine._notice import Notice
from engine._record import Record
from engine._sequence_text import Line, quoted
from engine._sequence_text.sequence_detection import (
    BLOCK,
    LONG,
    ONLY_IN_PROTEIN,
    Sample,
    holds_sequence,
    is_bases,
    sample_of,
)

_LETTERS = re.compile(r"[A-Za-z.*\s-]+")
# R and pandas write these for an empty cell. They are refused, although they are valid letters.
_MISSING = ("NA", "NaN", "nan")
_LOOK_AHEAD = 120  # The columns are chosen from at most this many rows.
_ENOUGH_TEXT = 1_000_000  # Fewer rows are used once they hold this many characters.
_ADD_TITLES = "Give the table a first row such as name,sequence or a,b, or save it as FASTA."


class _Row(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def find_delimiter(lines: list[Line]) -> str | None:
    """Return the delimiter of a row of titles among these lines, or else of the last line."""
    for line in lines:
        delimiter = _delimiter_in(line.text)
        if delimiter and _are_titles([cell.strip('" ') for cell in line.text.split(delimiter)]):
            return delimiter
    return _delimiter_in(lines[-1].text)


def _delimiter_in(line: str) -> str | None:
    unquoted = re.sub(r'"[^"]*("|\Z)', "quoted", line.strip())
    if "\t" in unquoted:
        return "\t"
    # A table with semicolons may have a decimal comma in every cell. A row has one cell more than
    # it has semicolons, so it may have one comma more too, as in 1,5;2,5;3,5.
    if ";" in unquoted and unquoted.count(";") >= unquoted.count(",") - 1:
        return ";"
    return "," if "," in unquoted or line.lstrip().startswith('"') else None


def read_table(text: Text, taken: list[Line], delimiter: str) -> Iterator[Record]:
    """Read a table from the lines already `taken`, including comments, and the rest of the text."""
    text.has_comments = False  # A row may start with ; or #, so `_rows` decides what is a comment.
    rows = _rows(chain(taken, text), delimiter)
    first_rows: list[_Row] = []
    size = 0
    for row in islice(rows, _LOOK_AHEAD):
        first_rows.append(row)
        size += sum(map(len, row.cells))
        if size > _ENOUGH_TEXT and len(first_rows) > 1:
            break
    if not first_rows:
        return
    above, titles, first_rows = _split_titles(first_rows)
    width = len((titles or first_rows[0]).cells)
    meanings = [title_of(titles.cell(column) if titles else "") for column in range(width)]
    columns = _sequence_columns(meanings, first_rows)
    samples = [sample_of(row.cell(column) for row in first_rows) for column in columns]
    if len(columns) != 1 and not _are_pairs(columns, samples, first_rows, bool(titles)):
        raise _unclear_columns_error(titles or first_rows[0])
    names = _name_columns(meanings, first_rows[0], columns)
    notices = _table_notices(above, titles, columns, width)
    for row in chain(first_rows, rows):
        if any(row.cells[width:]) or len(row.cells) <= max(columns):
            raise problem(
                row.number,
                f"this row of the table does not have its {width} cells: it is a note, is cut "
                "short, or has a name that needs quotes.",
            )
        for column, name, sample in zip(columns, names, samples, strict=True):
            yield _record(text, row, column, name, sample, notices)
            notices = []


def _rows(lines: Iterator[Line], delimiter: str) -> Iterator[_Row]:
    """Split lines into cells, allowing for quoted cells that span lines, and skip comments."""
    # The csv module is not used, because its limit of 131,072 characters in a cell can only be
    # raised for the whole process.
    cell = re.compile(rf' *"((?:[^"]++|"")*+)" *{delimiter}|([^{delimiter}]*+){delimiter}')
    open_quote = re.compile(rf'(?:\A|{delimiter}) *"(?:[^"]++|"")*+\Z')
    for number, line in lines:
        parts = [line]
        is_open = line.count('"') % 2 == 1 and bool(open_quote.search(line))
        while is_open:
            following = next(lines, None)
            if following is None:
                raise problem(number, "a quote in this row of the table is never closed.")
            parts.append(following.text)
            is_open = following.text.count('"') % 2 == 0
        found = cell.findall("\n".join(parts) + delimiter)
        cells = [(inside.replace('""', '"') or plain).strip() for inside, plain in found]
        is_comment = line.lstrip().startswith("#") and not any(map(_is_sequence, cells[1:]))
        if any(cells) and not (is_comment and not _are_titles(cells)):
            yield _Row(number, cells)


def _is_sequence(cell: str) -> bool:
    """Return whether a cell is clearly a sequence, and not just a word that could be one."""
    return len(cell) >= 4 and holds_sequence(cell)


def _are_titles(cells: list[str]) -> bool:
    known = [cell for cell in cells if is_column_title(cell) or title_of(cell).kind is Kind.NAME]
    return len(known) >= min(2, len(cells)) and any(map(is_column_title, known))


def _split_titles(rows: list[_Row]) -> tuple[list[_Row], _Row | None, list[_Row]]:
    """Return the rows above the table, its row of titles if it has one, and the rest."""
    starts = (at for at, row in enumerate(rows) if any(map(_is_sequence, row.cells)))
    first = next(starts, len(rows))
    for at, row in enumerate(rows[:first]):
        if _are_titles(row.cells):
            if row is rows[-1]:
                raise problem(row.number, "this table has titles, but no rows below them.")
            return rows[:at], row, rows[at + 1 :]
    if first == len(rows):
        raise _unclear_columns_error(rows[0])
    if first == 0:
        return [], None, rows
    # No row has known titles, so the row above the first clear sequence is judged by those of its
    # cells that stand directly above sequences. In the examples, the row below it is s1,ACGTACGT.
    row = rows[first - 1]
    above = [row.cell(at) for at, cell in enumerate(rows[first].cells) if _is_sequence(cell)]
    if not all(above):
        # A row such as "My samples" has no cell above a sequence, so it is a heading to skip.
        return rows[:first], None, rows[first:]
    if all(is_bases(cell) and not is_column_title(cell) for cell in above):
        # A row such as s0,ACG is data, whose sequence was only too short to be clear.
        return [], None, rows
    # A row such as s0,MKV could hold titles or a short peptide. A row is also in doubt if the one
    # before it has several cells, because the data may then have started earlier.
    are_capitals = all(cell.isalpha() and cell.isupper() for cell in above)
    follows_a_full_row = first > 1 and sum(map(bool, rows[first - 2].cells)) > 1
    if (are_capitals or follows_a_full_row) and not all(map(is_column_title, above)):
        raise _unclear_columns_error(row)
    # Any other row, such as clone,insert, holds the titles.
    return rows[: first - 1], row, rows[first:]


def _sequence_columns(titles: list[Title], rows: list[_Row]) -> list[int]:
    """Return the columns that hold sequences, with A's first.

    A column is normally recognised by its content. If no column clearly holds sequences, because
    the cells are ordinary words or short peptides, then the titles decide.
    """
    by_content, by_title = [], []
    for column, title in enumerate(titles):
        cells = [row.cell(column) for row in rows if row.cell(column)]
        if not cells or title.kind in (Kind.NAME, Kind.OTHER):
            continue
        sequences = list(filter(_is_sequence, cells))
        if 2 * len(sequences) >= len(cells) or any(len(cell) >= LONG for cell in sequences):
            by_content.append(column)
        elif title.is_of_sequences and all(map(_LETTERS.fullmatch, cells)):
            by_title.append(column)
    columns = by_content or [at for at in by_title if titles[at].kind is Kind.SEQUENCE] or by_title
    if len(columns) == 1 and titles[columns[0]].side and titles[columns[0]].is_of_sequences:
        # A column with the matching title, such as b beside a or seq2 beside seq1, holds sequences
        # too, whatever its content looks like.
        own = titles[columns[0]]
        columns += [at for at, title in enumerate(titles) if title.is_counterpart_of(own)]
    if len(columns) > 2:
        columns = [column for column in columns if titles[column].is_of_sequences]
    return sorted(columns, key=lambda column: (titles[column].side, column))


def _are_pairs(columns: list[int], samples: list[Sample], rows: list[_Row], titled: bool) -> bool:
    """Return whether there are two columns, and they hold pairs to align.

    DNA beside its protein is not a pair. In a table without titles, neither are names beside
    sequences, nor two blocks of letters on a single line.
    """
    if len(columns) != 2:
        return False
    for one, other in (samples, samples[::-1]):
        if one.is_dna and not other.is_dna and ONLY_IN_PROTEIN.search(other.letters):
            return False
    short, long = sorted(max(len(row.cell(column)) for row in rows) for column in columns)
    are_names_beside_sequences = short < LONG and long > 2 * short  # As in GATA,ACGTACGTACGT.
    are_blocks_of_one_line = len(rows) == 1 and long <= BLOCK  # As in ACGTACGTAC,GTACG.
    return titled or not (are_names_beside_sequences or are_blocks_of_one_line)


def _name_columns(titles: list[Title], row: _Row, columns: list[int]) -> list[int | None]:
    """Return the column of names for each column of sequences, or None where there is none.

    The first of these rules that applies decides:

    1. A column of sequences takes the column whose title matches its own, as query_id matches
       query_seq.
    2. If two columns of sequences both lack such a match, and there are exactly two candidates,
       then the left one takes the left candidate, and the right one the right candidate.
    3. A column of sequences takes the first candidate, if there is one.
    """
    others = [column for column in range(len(titles)) if column not in columns]
    titled = [column for column in others if titles[column].kind is Kind.NAME]
    matched = [
        next((at for at in titled + others if titles[at].holds_names_for(titles[column])), None)
        for column in columns
    ]
    if any(name is not None for name in matched):
        candidates = [at for at in titled if at not in matched]
    else:
        # Prefer columns with a title such as "name", and then columns that are not just numbers.
        candidates = titled or [at for at in others if not row.cell(at).isdigit()] or others
    if len(columns) == len(candidates) == 2 and matched == [None, None]:
        return [*sorted(candidates, reverse=columns[0] > columns[1])]
    return [next(iter(candidates), None) if name is None else name for name in matched]


def _record(
    text: Text, row: _Row, column: int, name: int | None, sample: Sample, notices: list[Notice]
) -> Record:
    cell = row.cell(column)
    if not cell or cell in _MISSING:
        raise problem(
            row.number,
            f"this row of the table has no sequence in column {column + 1}: fill or remove it.",
        )
    header = "" if name is None else "_".join(row.cell(name).removeprefix(">").split())
    builder = RecordBuilder(text, Line(row.number, header))
    builder.add(Line(row.number, cell))
    return builder.finish(*notices, around=sample)


def _table_notices(
    above: list[_Row], titles: _Row | None, columns: list[int], width: int
) -> list[Notice]:
    notices = []
    if above:
        start = quoted(next(filter(None, above[0].cells)))
        message = f"Skipped what is above the table, starting {start}."
        notices.append(Notice(message, "title_skipped"))
    labels = [quoted(titles.cell(at)) if titles else str(at + 1) for at in columns]
    if len(columns) == 2:
        message = f"Read each row as a pair: A from column {labels[0]}, B from {labels[1]}."
        notices.append(Notice(message, "table_columns", columns=tuple(labels)))
    elif titles or width > 1:
        message = f"Read the sequences from column {labels[0]}."
        notices.append(Notice(message, "table_columns", columns=(labels[0],)))
    return notices


def _unclear_columns_error(row: _Row) -> InputError:
    message = "this looks like a table, but it is unclear which columns to align."
    return problem(row.number, f"{message} {_ADD_TITLES}")
