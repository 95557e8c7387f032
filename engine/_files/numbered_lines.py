"""The reader for lines of sequence with positions but no header, as copied from GenBank or EMBL."""

import re
from collections.abc import Iterator

from engine._files.record_builder import ADD_HEADERS, RecordBuilder
from engine._files.text import Text, problem
from engine._letters import without_spacing
from engine._record import Record
from engine._sequence_text import Line

_LEADING_NUMBER = re.compile(r"\s*(\d{1,12})\s+[A-Za-z]")
_TRAILING_NUMBER = re.compile(r"\s(\d{1,12})\Z")
# These lines stand above and below the numbered lines in a GenBank or EMBL file.
_DELIMITER = re.compile(r"\s*(ORIGIN|SQ {3}.*|//)\Z")


def starts_numbering(line: Line) -> bool:
    """Return whether this line can be the first of a numbered sequence."""
    return bool(_DELIMITER.match(line.text)) or _position(line, 0) is not None


def is_numbered(first: Line, second: Line | None) -> bool:
    """Return whether the numbers on two lines are positions, rather than a column of a table.

    The numbers are positions if the second line starts at the position where the first one ends.
    """
    first_length = len(without_spacing(first.text))
    start = _position(first, first_length)
    if start is None or second is None:
        return start is not None
    return _position(second, len(without_spacing(second.text))) == start + first_length


def read_numbered(text: Text, lines: Iterator[Line], is_typed: bool) -> Iterator[Record]:
    """Read numbered lines. A new sequence starts wherever the positions restart from 1.

    `is_typed` says that a user may still be typing, so the last line's number may be incomplete.
    """
    builder = None
    expected = 0
    for line in lines:
        length = len(without_spacing(line.text))
        position = _position(line, length)
        is_delimiter = _DELIMITER.match(line.text)
        if builder is not None and (is_delimiter or position == 1):
            yield builder.finish()
            builder = None
        if is_delimiter:
            continue
        if (
            is_typed
            and builder
            and text.peek() is None
            and _lacks_number(line, expected + length - 1)
        ):
            position = expected
        if position is None or (builder is not None and position != expected):
            raise problem(
                line.number,
                "the lines are numbered, but this one does not follow on from the one above: a "
                f"line is missing, or the numbers are not positions. {ADD_HEADERS}",
            )
        builder = builder or RecordBuilder(text, Line(line.number, ""))
        builder.add(line)
        expected = position + length
    if builder is not None:
        yield builder.finish()


def _lacks_number(line: Line, end: int) -> bool:
    """Return whether the line's final position, `end`, is missing or only partly typed."""
    if _LEADING_NUMBER.match(line.text):
        return False
    typed = _TRAILING_NUMBER.search(line.text[-13:])
    return typed is None or str(end).startswith(typed[1])


def _position(line: Line, length: int) -> int | None:
    """Return the position of the first of a line's `length` letters, or None without a number.

    GenBank starts a line with its first letter's position. EMBL ends it with its last letter's.
    """
    if leading := _LEADING_NUMBER.match(line.text):
        return int(leading[1])
    trailing = _TRAILING_NUMBER.search(line.text[-13:])
    return int(trailing[1]) - length + 1 if trailing else None
