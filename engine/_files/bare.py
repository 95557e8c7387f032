"""Lines without headers: numbered as in GenBank or EMBL, or else one sequence each."""

import re
from collections.abc import Iterator
from itertools import chain

from engine._files.record import Draft, Record
from engine._files.text import Line, Text, problem
from engine._letters import without_spacing

_LEADING_NUMBER = re.compile(r"\s*(\d{1,12})\s+[A-Za-z]")
_TRAILING_NUMBER = re.compile(r"\s(\d{1,12})\Z")
_FRAME = re.compile(r"\s*(ORIGIN|SQ {3}.*|//)\Z")  # around the numbered lines of a flat file
_NAME_THEN_SEQUENCE = re.compile(r"\s*(\S++)\s++[ACGTUNacgtun]{4,}+\Z")
_USUAL_WIDTHS = (60, 70, 80)
_WIDEST_WRAP = 200
_LOOK_AHEAD = 1000
_ADD_HEADERS = "Put a line such as >name above each sequence."


def is_sequence(line: str) -> bool:
    """Tell letters to be aligned from prose, such as a title."""
    start = line.lstrip()[:200]
    letters = without_spacing(start).upper().translate(None, b"-.")
    nucleotides = sum(map(letters.count, b"ACGTUN"))
    return nucleotides >= 0.8 * len(letters) > 0 or bool(re.match("[A-Za-z]{30}", start))


def read_bare(text: Text, taken: list[Line], one_sequence: bool) -> Iterator[Record]:
    """Read the lines already `taken` and the rest of the text."""
    lines = _without_headers(chain(taken, text))
    first = next(lines, None)
    if first is None:
        return iter(())
    lines = chain([first], lines)
    if _FRAME.match(first.text) or _position(first, 0) is not None:
        return _read_numbered(text, lines)
    return _read_joined(text, lines) if one_sequence else _read_one_a_line(text, lines)


def _without_headers(lines: Iterator[Line]) -> Iterator[Line]:
    for line in lines:
        if line.text.lstrip().startswith(">"):
            raise problem(line.number, f"a header follows a sequence that has none. {_ADD_HEADERS}")
        yield line


def _read_joined(text: Text, lines: Iterator[Line]) -> Iterator[Record]:
    draft = Draft(text, Line(1, ""))
    for line in lines:
        if line.text.lstrip() != "//":
            draft.add(line)
    yield draft.finish()


def _position(line: Line, length: int) -> int | None:
    """Return where a line of `length` letters starts: GenBank numbers its first, EMBL its last."""
    if leading := _LEADING_NUMBER.match(line.text):
        return int(leading[1])
    trailing = _TRAILING_NUMBER.search(line.text[-13:])
    return int(trailing[1]) - length + 1 if trailing else None


def _read_numbered(text: Text, lines: Iterator[Line]) -> Iterator[Record]:
    draft = None
    expected = 0
    for line in lines:
        length = len(without_spacing(line.text))
        position = _position(line, length)
        is_frame = _FRAME.match(line.text)
        if draft is not None and (is_frame or position == 1):
            yield draft.finish()
            draft = None
        if is_frame:
            continue
        if position is None or (draft is not None and position != expected):
            raise problem(
                line.number,
                "the lines are numbered, but this one does not follow on from the one above: a "
                f"line is missing, or the numbers are not positions. {_ADD_HEADERS}",
            )
        draft = draft or Draft(text, Line(line.number, ""))
        draft.add(line)
        expected = position + length
    if draft is not None:
        yield draft.finish()


def _read_one_a_line(text: Text, lines: Iterator[Line]) -> Iterator[Record]:
    opening = []
    for line in lines:
        opening.append(line)
        if len(opening) == _LOOK_AHEAD or len(line.text) > _WIDEST_WRAP:
            break
    notices = _check_wrapping(opening)
    for line in chain(opening, lines):
        draft = Draft(text, Line(line.number, ""))
        draft.add(line)
        if not draft.length:
            raise problem(line.number, "there are no letters on this line.")
        named = _NAME_THEN_SEQUENCE.match(line.text)
        if "\t" in line.text.strip() or (named and not is_sequence(named[1])):
            raise problem(line.number, f"this looks like a row of a table. {_ADD_HEADERS}")
        yield draft.finish(*notices)
        notices = ()


def _check_wrapping(lines: list[Line]) -> tuple[str, ...]:
    """Refuse lines that are likely to be wrapped, and return a notice if they only might be."""
    widths = [len(without_spacing(line.text)) for line in lines]
    width = widths[0]
    if len(widths) == 1 or max(widths) > width or not 20 <= width <= _WIDEST_WRAP:
        return ()
    only_last_is_short = min(widths[:-1]) == width > widths[-1]
    has_an_end = min(widths) < width or len(widths) == _LOOK_AHEAD
    if len(widths) > 2 and (only_last_is_short or (width in _USUAL_WIDTHS and has_an_end)):
        raise problem(
            lines[1].number,
            f"this could be a new sequence, or the one above wrapped at {width} letters. "
            + _ADD_HEADERS,
        )
    if width % 10 == 0 or (len(widths) > 2 and widths[1] == width):
        return ("Read each line as one sequence. If they are wrapped, put >name above each.",)
    return ()
