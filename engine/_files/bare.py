"""Lines without headers: numbered as in GenBank or EMBL, in paragraphs, or one sequence each."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, pairwise

from engine._files.draft import Draft
from engine._files.likeness import BLOCK, LONG, USUAL_WIDTHS, Style, are_alike, is_bases, style_of
from engine._files.record import Record
from engine._files.text import Line, Text, problem
from engine._letters import without_spacing

_LEADING_NUMBER = re.compile(r"\s*(\d{1,12})\s+[A-Za-z]")
_TRAILING_NUMBER = re.compile(r"\s(\d{1,12})\Z")
_FRAME = re.compile(r"\s*(ORIGIN|SQ {3}.*|//)\Z")  # around the numbered lines of a flat file
_WIDEST_WRAP = 200
_LOOK_AHEAD = 1000
_ADD_HEADERS = "Put a line such as >name above each sequence."


def read_bare(text: Text, taken: list[Line], one_sequence: bool) -> Iterator[Record]:
    """Read the lines already `taken` and the rest of the text."""
    lines = _without_headers(chain(taken, text))
    first = next(lines, None)
    if first is None:
        return iter(())
    lines = chain([first], lines)
    if _FRAME.match(first.text) or _position(first, 0) is not None:
        return _read_numbered(text, lines, one_sequence)
    return _read_joined(text, lines) if one_sequence else _read_unnumbered(text, lines)


def is_numbered(first: Line, second: Line | None) -> bool:
    """Tell positions, even if a tab sets them off, from a table's column of numbers."""
    first_length = len(without_spacing(first.text))
    start = _position(first, first_length)
    if start is None or second is None:
        return start is not None
    return _position(second, len(without_spacing(second.text))) == start + first_length


def _without_headers(lines: Iterator[Line]) -> Iterator[Line]:
    for line in lines:
        if line.text.lstrip().startswith(">"):
            raise problem(line.number, f"a header follows a sequence that has none. {_ADD_HEADERS}")
        yield line


def _read_joined(text: Text, lines: Iterator[Line]) -> Iterator[Record]:
    yield _record(text, [line for line in lines if line.text.lstrip() != "//"])


def _record(text: Text, lines: list[Line], *notices: str, around: Style | None = None) -> Record:
    draft = Draft(text, Line(lines[0].number if lines else 1, ""))
    for line in lines:
        draft.add(line)
    return draft.finish(*notices, around=around)


def _position(line: Line, length: int) -> int | None:
    """Return where a line of `length` letters starts: GenBank numbers its first, EMBL its last."""
    if leading := _LEADING_NUMBER.match(line.text):
        return int(leading[1])
    trailing = _TRAILING_NUMBER.search(line.text[-13:])
    return int(trailing[1]) - length + 1 if trailing else None


def _read_numbered(text: Text, lines: Iterator[Line], is_typed: bool) -> Iterator[Record]:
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
        if (
            is_typed
            and draft
            and text.peek() is None
            and _lacks_number(line, expected + length - 1)
        ):
            position = expected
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


def _lacks_number(line: Line, end: int) -> bool:
    """Tell whether the position `end` is still to be typed after these letters."""
    if _LEADING_NUMBER.match(line.text):
        return False
    typed = _TRAILING_NUMBER.search(line.text[-13:])
    return typed is None or str(end).startswith(typed[1])


def _read_unnumbered(text: Text, lines: Iterator[Line]) -> Iterator[Record]:
    opening = []
    for line in lines:
        opening.append(line)
        text.end_record()
        if len(opening) == _LOOK_AHEAD or (len(line.text) > _WIDEST_WRAP and len(opening) > 3):
            break
    style = style_of(line.text for line in opening[:100])
    if len(style.sample) < (8 if style.nucleotides else 15):  # words such as "tact" and "fact"
        style = Style("", nucleotides=False)
    if width := _paragraph_width(opening):
        return _read_paragraphs(text, chain(opening, lines), width)
    return _read_one_a_line(text, opening, lines, style)


def _read_one_a_line(
    text: Text, opening: list[Line], rest: Iterator[Line], style: Style
) -> Iterator[Record]:
    # A name is the likelier cause of odd widths, so the words are looked at first.
    records = [_line_record(text, line, style) for line in opening]
    _check_alternation(opening)
    notices = _check_wrapping(opening)
    yield replace(records[0], notices=records[0].notices + notices)
    yield from records[1:]
    for line in rest:
        yield _line_record(text, line, style)


def _line_record(text: Text, line: Line, style: Style) -> Record:
    if "\t" in line.text.strip():
        raise problem(line.number, f"this looks like a row of a table. {_ADD_HEADERS}")
    if re.fullmatch(r"[-.*\s]{3,}", line.text):  # a rule between sequences
        raise problem(line.number, f"there are no letters on this line. {_ADD_HEADERS}")
    return _record(text, [line], around=style)


def _letters(line: Line) -> str:
    return without_spacing(line.text).decode()


def _paragraphs(lines: Iterable[Line]) -> Iterator[list[Line]]:
    paragraph: list[Line] = []
    for line in lines:
        if paragraph and line.number > paragraph[-1].number + 1:
            yield paragraph
            paragraph = []
        paragraph.append(line)
    yield paragraph


def _is_wrapped_at(paragraph: list[Line], width: int) -> bool:
    *full, last = (len(_letters(line)) for line in paragraph)
    return set(full) <= {width} and last <= width


def _paragraph_width(opening: list[Line]) -> int | None:
    """Return the width, if blank lines part sequences that are wrapped. They may part pairs too."""
    paragraphs = list(_paragraphs(opening))
    wrapped = [paragraph for paragraph in paragraphs if len(paragraph) > 1]
    if len(paragraphs) < 2 or not wrapped:
        return None
    width = len(_letters(wrapped[0][0]))
    if not LONG <= width <= _WIDEST_WRAP:
        return None
    if not all(_is_wrapped_at(paragraph, width) for paragraph in paragraphs):
        return None
    if all(are_alike(_letters(lines[0]), _letters(lines[1])) for lines in wrapped):
        return None
    has_an_end = any(len(_letters(lines[-1])) < width for lines in wrapped)
    start, other_start = (_letters(lines[0]) for lines in paragraphs[:2])
    return width if has_an_end or are_alike(start, other_start) else None


def _read_paragraphs(text: Text, lines: Iterator[Line], width: int) -> Iterator[Record]:
    notices = [f"Read the lines between blank lines as one sequence, wrapped at {width} letters."]
    for paragraph in _paragraphs(lines):
        if not _is_wrapped_at(paragraph, width):
            cause = f"these lines are not wrapped at {width} letters, as those above are."
            raise problem(paragraph[0].number, f"{cause} {_ADD_HEADERS}")
        yield _record(text, paragraph, *notices)
        notices = []


def _check_alternation(lines: list[Line]) -> None:
    """Refuse short words above or below each long line, even if their letters could be sequence."""
    if len(lines) < 4:
        return
    for names, sequences in ((lines[::2], lines[1::2]), (lines[1::2], lines[::2])):
        words = [_letters(line) for line in names]
        are_names = all(len(word) < (5 if is_bases(word) else BLOCK) for word in words)
        if are_names and all(len(_letters(line)) >= LONG for line in sequences):
            raise problem(names[0].number, f"every other line looks like a name. {_ADD_HEADERS}")


def _check_wrapping(lines: list[Line]) -> tuple[str, ...]:
    """Refuse lines that are likely to be wrapped, and return a notice if they only might be."""
    letters = [_letters(line) for line in lines]
    widths = [len(line) for line in letters]
    width = widths[0]
    if len(widths) == 1 or max(widths) > width or width < LONG:
        return ()
    are_versions = are_alike(letters[0], letters[1])
    if width > _WIDEST_WRAP and (are_versions or len(widths) == 2):
        return ()
    only_last_is_short = min(widths[:-1]) == width > widths[-1]
    has_an_end = min(widths) < width or len(widths) == _LOOK_AHEAD
    # Two sequences wrapped one below the other: the second starts after the first short line.
    restarts = [at + 1 for at, (own, _) in enumerate(pairwise(widths)) if own < width]
    starts_again = bool(restarts) and are_alike(letters[0], letters[restarts[0]])
    if len(widths) > 2 and (
        only_last_is_short
        or (width in USUAL_WIDTHS and has_an_end)
        or (starts_again and not are_versions)
    ):
        raise problem(
            lines[1].number,
            f"this could be a new sequence, or the one above wrapped at {width} letters. "
            + _ADD_HEADERS,
        )
    if width % 10 == 0 or not are_versions or (len(widths) > 2 and widths[1] == width):
        return (
            f"Line {lines[1].number:,} could continue the one above, wrapped at {width} letters. "
            "Read each line as one sequence; if they are wrapped, put >name above each.",
        )
    return ()
