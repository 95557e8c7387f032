"""CSV and TSV: a column of sequences with their names, or two columns that are pairs."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from engine._errors import InputError
from engine._files.draft import Draft
from engine._files.likeness import BLOCK, LONG, Style, holds_sequence, is_bases, style_of
from engine._files.record import Record, printable
from engine._files.text import Line, Text, problem

_SEQUENCE_TITLE = re.compile(
    r"(?i)(.*[^a-z])?(seq|sequences?|dna|rna|protein|peptide|oligo|primer)([^a-z].*|[ab])?"
)
_PAIR_TITLE = re.compile(
    r"(?i)[ab]|s[12]|ref(erence)?s?|query|queries|qry|target|reads?|wt|mut(ant)?"
)
_REFERENCE_TITLE = re.compile(r"(?i)a|ref(erence)?s?|target|wt")
_NAME_TITLE = re.compile(r"(?i)(.*[^a-z]|seq)?(name|id|label|accession|header)s?([^a-z].*)?")
_OTHER_TITLE = re.compile(
    r"(?i)(.*[^a-z])?(gene|sample|species|organism|description|notes?|comments?|type|length|len"
    r"|qual|quality|barcode|index|umi|adapter|pam|cigar)"
)
_LETTERS = re.compile(r"[A-Za-z.*\s-]+")
_MISSING = ("NA", "NaN", "nan")  # an empty cell in R and pandas, but also bases
_LOOK_AHEAD = 120  # rows
_ENOUGH_TEXT = 1_000_000  # characters in those rows
_ADD_TITLES = "Give the table a first row such as name,sequence or a,b, or save it as FASTA."


class _Row(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def is_column_title(word: str) -> bool:
    return bool(_SEQUENCE_TITLE.fullmatch(word) or _PAIR_TITLE.fullmatch(word))


def find_delimiter(lines: list[Line]) -> str | None:
    """Return what parts the cells in a row of titles among these lines, or else in the last."""
    for line in lines:
        delimiter = _delimiter_in(line.text)
        if delimiter and _are_titles([cell.strip('" ') for cell in line.text.split(delimiter)]):
            return delimiter
    return _delimiter_in(lines[-1].text)


def _delimiter_in(line: str) -> str | None:
    unquoted = re.sub(r'"[^"]*("|\Z)', "quoted", line.strip())
    if "\t" in unquoted:
        return "\t"
    if ";" in unquoted and unquoted.count(";") >= unquoted.count(",") - 1:  # decimal commas
        return ";"
    return "," if "," in unquoted or line.lstrip().startswith('"') else None


def read_table(text: Text, taken: list[Line], delimiter: str) -> Iterator[Record]:
    """Read the lines already `taken`, comments too, and the rest of the text."""
    text.has_comments = False  # a row may start with ; or #
    rows = _rows(chain(taken, text), delimiter)
    opening: list[_Row] = []
    size = 0
    for row in islice(rows, _LOOK_AHEAD):
        opening.append(row)
        size += sum(map(len, row.cells))
        if size > _ENOUGH_TEXT and len(opening) > 1:
            break
    if not opening:
        return
    above, titles, opening = _split_titles(opening)
    columns = _sequence_columns(titles, opening)
    names = _name_columns(titles, opening, columns)
    styles = [style_of(row.cell(column) for row in opening) for column in columns]
    width = len((titles or opening[0]).cells)
    notices = _how_it_was_read(above, titles, columns, width)
    for row in chain(opening, rows):
        if any(row.cells[width:]) or len(row.cells) <= max(columns):
            raise problem(
                row.number,
                f"this row of the table does not have its {width} cells: it is a note, is cut "
                "short, or has a name that needs quotes.",
            )
        for column, name, style in zip(columns, names, styles, strict=True):
            yield _record(text, row, column, name, style, notices)
            notices = []


def _rows(lines: Iterator[Line], delimiter: str) -> Iterator[_Row]:
    # The csv module refuses cells of over 131,072 letters, unless told so for the whole process.
    cell = re.compile(rf' *"((?:[^"]++|"")*+)" *{delimiter}|([^{delimiter}]*+){delimiter}')
    opened = re.compile(rf'(?:\A|{delimiter}) *"(?:[^"]++|"")*+\Z')
    for number, line in lines:
        parts = [line]
        is_open = line.count('"') % 2 == 1 and bool(opened.search(line))
        while is_open:
            following = next(lines, None)
            if following is None:
                raise problem(number, "a quote in this row of the table is never closed.")
            parts.append(following.text)
            is_open = following.text.count('"') % 2 == 0
        found = cell.findall("\n".join(parts) + delimiter)
        cells = [(quoted.replace('""', '"') or plain).strip() for quoted, plain in found]
        is_comment = line.lstrip().startswith("#") and not any(map(_is_sequence, cells[1:]))
        if any(cells) and not (is_comment and not _are_titles(cells)):
            yield _Row(number, cells)


def _is_sequence(cell: str) -> bool:
    """Tell a cell that is plainly a sequence from one that only could be."""
    words = cell[:200].split()
    if len(cell) < 4 or not holds_sequence(cell):
        return False
    return len(cell) >= BLOCK or all(map(is_bases, words)) or "-" in cell


def _are_titles(cells: list[str]) -> bool:
    titles = [cell.lstrip("# ") for cell in cells if cell]
    known = [title for title in titles if is_column_title(title) or _NAME_TITLE.fullmatch(title)]
    return len(known) >= min(2, len(cells)) and any(map(is_column_title, known))


def _split_titles(rows: list[_Row]) -> tuple[list[_Row], _Row | None, list[_Row]]:
    """Return the rows above the table, its row of titles if it has one, and the rest."""
    starts = (at for at, row in enumerate(rows) if any(map(_is_sequence, row.cells)))
    first = next(starts, len(rows))
    for at, row in enumerate(rows[: min(first, len(rows) - 1)]):
        if _are_titles(row.cells):
            return rows[:at], row, rows[at + 1 :]
    if first == len(rows):
        raise _no_columns(rows[0])
    if first == 0:
        return [], None, rows
    # The row above the first plain sequence has titles, unless it could hold a sequence too.
    row = rows[first - 1]
    beside = [row.cell(at) for at, cell in enumerate(rows[first].cells) if _is_sequence(cell)]
    if not all(beside):
        return rows[:first], None, rows[first:]
    if all(is_bases(cell) and not is_column_title(cell) for cell in beside):
        return [], None, rows
    are_capitals = all(cell.isalpha() and cell.isupper() for cell in beside)
    is_second_of_its_kind = first > 1 and sum(map(bool, rows[first - 2].cells)) > 1
    if (are_capitals or is_second_of_its_kind) and not all(map(is_column_title, beside)):
        raise _no_columns(row)
    return rows[: first - 1], row, rows[first:]


def _sequence_columns(titles: _Row | None, rows: list[_Row]) -> list[int]:
    plain, titled, paired = [], [], []
    for column in range(len((titles or rows[0]).cells)):
        title = titles.cell(column) if titles else ""
        cells = [row.cell(column) for row in rows if row.cell(column)]
        if not cells or _NAME_TITLE.fullmatch(title) or _OTHER_TITLE.fullmatch(title):
            continue
        are_letters = all(_LETTERS.fullmatch(cell) for cell in cells)
        if any(_is_sequence(cell) and len(cell) >= LONG for cell in cells) or (
            2 * sum(map(_is_sequence, cells)) >= len(cells)
        ):
            plain.append(column)
        elif are_letters and _SEQUENCE_TITLE.fullmatch(title):
            titled.append(column)
        elif are_letters and _PAIR_TITLE.fullmatch(title):
            paired.append(column)
    columns = plain or titled or paired
    if titles and len(columns) == 1:
        columns = _with_partner(titles, columns[0])
    if titles and len(columns) > 2:
        columns = [column for column in columns if is_column_title(titles.cell(column))]
    if len(columns) not in (1, 2) or (len(columns) == 2 and not _are_pairs(titles, rows, columns)):
        raise _no_columns(titles or rows[0])
    if titles and _REFERENCE_TITLE.fullmatch(titles.cell(columns[-1])):
        columns.reverse()
    return columns


def _with_partner(titles: _Row, column: int) -> list[int]:
    """Add the column whose title mirrors this one's, whatever it holds: a and b, seq1 and seq2."""
    title = titles.cell(column)
    if _PAIR_TITLE.fullmatch(title):
        return [at for at, other in enumerate(titles.cells) if _PAIR_TITLE.fullmatch(other)]
    if _SEQUENCE_TITLE.fullmatch(title) and title[-1] in "12abAB":
        return [at for at, other in enumerate(titles.cells) if other[:-1] == title[:-1]]
    return [column]


def _are_pairs(titles: _Row | None, rows: list[_Row], columns: list[int]) -> bool:
    """Tell pairs from names beside sequences, DNA beside its protein, and blocks of one line."""
    first, second = ([row.cell(column) for row in rows] for column in columns)
    styles = style_of(first), style_of(second)
    if all(style.sample for style in styles) and styles[0].nucleotides != styles[1].nucleotides:
        return False
    if titles:
        return True
    short, long = sorted(max(map(len, cells)) for cells in (first, second))
    return not (short < LONG and long > 2 * short) and (len(rows) > 1 or long > BLOCK)


def _name_columns(titles: _Row | None, rows: list[_Row], columns: list[int]) -> list[int | None]:
    """Return the column that names each column of sequences."""
    width = len((titles or rows[0]).cells)
    others = [column for column in range(width) if column not in columns]
    names = [column for column in others if titles and _NAME_TITLE.fullmatch(titles.cell(column))]
    names = names or [column for column in others if not rows[0].cell(column).isdigit()] or others
    if len(columns) == 2 and len(names) == 2:
        return [*sorted(names, reverse=columns[0] > columns[1])]
    return [names[0] if names else None] * len(columns)


def _record(
    text: Text, row: _Row, column: int, name: int | None, style: Style, notices: list[str]
) -> Record:
    cell = row.cell(column)
    if not cell or cell in _MISSING:
        raise problem(
            row.number,
            f"this row of the table has no sequence in column {column + 1}: fill or remove it.",
        )
    header = "" if name is None else "_".join(row.cell(name).removeprefix(">").split())
    draft = Draft(text, Line(row.number, header))
    draft.add(Line(row.number, cell))
    return draft.finish(*notices, around=style if len(style.sample) >= BLOCK else None)


def _how_it_was_read(
    above: list[_Row], titles: _Row | None, columns: list[int], width: int
) -> list[str]:
    notices = []
    if above:
        start = printable(next(filter(None, above[0].cells))[:40])
        notices.append(f"Skipped what is above the table, starting {start!r}.")
    labels = [repr(printable(titles.cell(at)[:40])) if titles else str(at + 1) for at in columns]
    if len(columns) == 2:
        notices.append(f"Read each row as a pair: A from column {labels[0]}, B from {labels[1]}.")
    elif titles or width > 2:
        notices.append(f"Read the sequences from column {labels[0]}.")
    return notices


def _no_columns(row: _Row) -> InputError:
    message = "this looks like a table, but it is unclear which columns to align."
    return problem(row.number, f"{message} {_ADD_TITLES}")
