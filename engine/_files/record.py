"""A record, and how one is put together from lines."""

import re
from dataclasses import dataclass

from engine._errors import LimitError
from engine._files.text import COLOUR_CODE, Line, Text, problem
from engine._letters import describe_character, find_refused, without_spacing
from engine._limits import exceeded

_NOT_UTF8 = re.compile("[\udc80-\udcff]")
_LONGEST_HEADER = 10_000


@dataclass(frozen=True, kw_only=True)
class Record:
    """One sequence from a file."""

    name: str  # the header's first word; seq1, seq2... by its place if there is none
    sequence: str  # without white space and digits; case and gaps are left for `align`
    description: str = ""  # the rest of the header
    notices: tuple[str, ...] = ()  # what was skipped or assumed in reading it


class Draft:
    """A record that is being read."""

    def __init__(self, text: Text, header: Line) -> None:
        self.length = 0
        self._text = text
        self._header = header
        self._parts: list[bytes] = []
        self._gaps = 0
        self._star_line = 0

    def add(self, lines: Line) -> None:
        """Add the letters of one or more lines."""
        letters = without_spacing(lines.text)
        if not (letters.isalpha() and lines.text.isascii()):
            _check_characters(lines)
            self._gaps += sum(map(letters.count, b"-.*"))
        if self._star_line and letters.strip(b"-."):
            raise problem(self._star_line, "a * may only come last in a sequence.")
        if b"*" in letters:
            self._star_line = lines.number + lines.text.count("\n", 0, lines.text.index("*"))
        self._parts.append(letters)
        self.length += len(letters)
        if self.length - self._gaps > self._text.limits.length:
            raise LimitError(
                f"Line {self._header.number:,}: {exceeded(self._text.limits, 'length')}"
            )

    def finish(self, *notices: str) -> Record:
        """Return the record. Its name is empty if the header was."""
        self._text.end_record()
        header = self._header.text[:_LONGEST_HEADER]
        if not header.isprintable():
            if _NOT_UTF8.search(header):
                header = _NOT_UTF8.sub(_from_code_page, header)
                notices += ("A header is not UTF-8, so it was read as Windows-1252.",)
            header = printable(header)
        name, _, description = header.strip().partition(" ")
        return Record(
            name=name,
            sequence=b"".join(self._parts).decode(),
            description=description.strip(),
            notices=notices,
        )


def printable(text: str) -> str:
    """Return text that a terminal shows as it is, on one line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " for c in COLOUR_CODE.sub("", text))


def _from_code_page(match: re.Match[str]) -> str:
    return match[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _check_characters(lines: Line) -> None:
    index = find_refused(lines.text)
    if index is None:
        return
    number = lines.number + lines.text.count("\n", 0, index)
    column = index - lines.text.rfind("\n", 0, index)
    raise problem(
        number, f"found {describe_character(lines.text[index], f'in column {column:,}')}."
    )
