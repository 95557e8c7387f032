"""`Text`, the stream of numbered lines that all text readers use, and helpers for their errors."""

import re
from collections.abc import Iterator
from typing import Self

from engine._errors import InputError, LimitError
from engine._limits import Limits
from engine._sequence_text import Line

# Replacements for the invisible characters that come with pasted text and concatenated files.
# \udca0 is the no-break space of legacy code pages, after decoding.
_REPLACEMENTS = {"\xa0": " ", "\udca0": " ", "\u2028": "\n", "\u2029": "\n"}
_REPLACEMENTS |= dict.fromkeys("\ufeff\u200b\u2060", "")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
_BLANK = re.compile(r"\s*+")
_BLANK_OR_COMMENT = re.compile(r"\s*+(?:[;#].*+\s*+)*+")
# One record may have this many characters besides its sequence, for example in annotations.
_ANNOTATION = 16_000_000


def room_for_a_record(limits: Limits) -> int:
    """Return how many characters or bytes one record, or one whole alignment, may take.

    The factor of three leaves room for qualities, positions and spacing. A small compressed file
    that expands without end usually exceeds this bound long before the limit on a file's size.
    """
    return 3 * limits.length + _ANNOTATION


def problem(number: int, message: str) -> InputError:
    """Return an `InputError` whose message starts with this line number."""
    return InputError(f"Line {number:,}: {message}")


def printable(text: str) -> str:
    """Return the text on one line, without colour codes or other control characters."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " for c in _COLOUR_CODE.sub("", text))


class Text:
    """An iterator over the lines of streamed text, which skips blank lines and comments.

    Lines come without trailing white space. A comment is a line that starts with # or ;, and a
    reader sets `has_comments` to False if such lines mean something else in its format.
    """

    def __init__(self, chunks: Iterator[str], limits: Limits) -> None:
        self.limits = limits
        self.has_comments = True
        self._chunks = chunks
        self._buffer = ""  # A buffer of complete lines.
        self._rest = ""  # The incomplete line that follows them.
        self._at = 0  # The index in the buffer of the next line.
        self._number = 1  # The number of that line in the file.
        self._record_size = 0

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Line:
        line = self.peek()
        if line is None:
            raise StopIteration
        self._advance(self._buffer.index("\n", self._at) + 1)
        return line

    def peek(self) -> Line | None:
        """Return the next line without taking it, or None at the end."""
        skipped = _BLANK_OR_COMMENT if self.has_comments else _BLANK
        while self._fill():
            match = skipped.match(self._buffer, self._at)
            assert match is not None
            if match.end() > self._at:
                self._advance(max(self._at, self._buffer.rfind("\n", self._at, match.end()) + 1))
            if self._at < len(self._buffer):
                end = self._buffer.index("\n", self._at)
                return Line(self._number, self._buffer[self._at : end].rstrip())
        return None

    def until(self, mark: str) -> Iterator[Line]:
        """Yield the text up to the next line that starts with `mark`.

        For speed, each `Line` that this yields holds many lines, and has the number of the first.
        """
        while (line := self.peek()) and not line.text.lstrip().startswith(mark):
            found = self._buffer.find(mark, self._at + len(line.text))
            end = self._buffer.rfind("\n", self._at, found) + 1 if found >= 0 else len(self._buffer)
            lines = Line(self._number, self._buffer[self._at : end])
            self._advance(end)
            yield lines

    def end_record(self) -> None:
        """Mark the end of a record, so that `room_for_a_record` applies afresh to the next."""
        self._record_size = 0

    def _advance(self, end: int) -> None:
        self._number += self._buffer.count("\n", self._at, end)
        self._at = end

    def _fill(self) -> bool:
        """Refill the buffer if it is used up. Return False at the end of the text."""
        if self._at < len(self._buffer):
            return True
        parts = [self._rest]
        for chunk in self._chunks:
            self._count(len(chunk))
            parts.append(_replace_invisible(chunk))
            if "\n" in parts[-1]:
                break
        else:
            parts.append("\n" if any(parts) else "")
        whole, line_end, self._rest = "".join(parts).rpartition("\n")
        self._buffer, self._at = _COLOUR_CODE.sub("", whole + line_end), 0
        return bool(self._buffer)

    def _count(self, size: int) -> None:
        """Count text towards the current record, and raise `LimitError` if it is too large."""
        self._record_size += size
        if self._record_size > room_for_a_record(self.limits):
            raise LimitError(
                f"Line {self._number:,}: this record has more text than a sequence of "
                f"{self.limits.length:,} letters could need.",
                "length",
            )


def _replace_invisible(chunk: str) -> str:
    if not chunk.isascii():
        for odd, plain in _REPLACEMENTS.items():
            chunk = chunk.replace(odd, plain)
    return chunk
