"""A cursor over streamed text that knows its line numbers."""

import re
from collections.abc import Iterator
from typing import NamedTuple, Self

from engine._errors import InputError, LimitError
from engine._limits import Limits

# What copying and joining files bring along. \udca0 is the no-break space of the legacy code pages.
_TIDY = {"\xa0": " ", "\udca0": " ", "\u2028": "\n", "\u2029": "\n"}
_TIDY |= dict.fromkeys("\ufeff\u200b\u2060", "")
COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
_BLANK = re.compile(r"\s*+")
_BLANK_OR_COMMENT = re.compile(r"\s*+(?:[;#].*+\s*+)*+")
_ANNOTATION = 16_000_000  # room in one record for all that is not its sequence


class Line(NamedTuple):
    number: int
    text: str


def room_for_a_record(limits: Limits) -> int:
    """Return how many characters or bytes one record may take."""
    return 3 * limits.length + _ANNOTATION


def problem(number: int, message: str) -> InputError:
    """Return the error for something wrong on a line."""
    return InputError(f"Line {number:,}: {message}")


def quoted(text: str) -> str:
    """Return the start of some text in quotes, for a message."""
    text = text.strip()
    return repr(text if len(text) <= 40 else text[:37] + "...")


class Text:
    """Iterates over the lines that are neither blank nor comments, without their line ends."""

    def __init__(self, chunks: Iterator[str], limits: Limits) -> None:
        self.limits = limits
        self.has_comments = True
        self._chunks = chunks
        self._block = ""  # whole lines
        self._rest = ""  # the start of the line after them
        self._at = 0
        self._number = 1
        self._record_size = 0

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Line:
        line = self.peek()
        if line is None:
            raise StopIteration
        self._advance(self._block.index("\n", self._at) + 1)
        return line

    def peek(self) -> Line | None:
        """Return the next line without taking it, or None at the end."""
        skipped = _BLANK_OR_COMMENT if self.has_comments else _BLANK
        while self._fill():
            match = skipped.match(self._block, self._at)
            assert match is not None
            if match.end() > self._at:
                self._advance(max(self._at, self._block.rfind("\n", self._at, match.end()) + 1))
            if self._at < len(self._block):
                end = self._block.index("\n", self._at)
                return Line(self._number, self._block[self._at : end].rstrip())
        return None

    def until(self, mark: str) -> Iterator[Line]:
        """Take everything, many lines at a time, up to a line whose first character is `mark`."""
        while (line := self.peek()) and not line.text.lstrip().startswith(mark):
            found = self._block.find(mark, self._at + len(line.text))
            end = self._block.rfind("\n", self._at, found) + 1 if found >= 0 else len(self._block)
            lines = Line(self._number, self._block[self._at : end])
            self._advance(end)
            yield lines

    def end_record(self) -> None:
        """Start the allowance afresh."""
        self._record_size = 0

    def _advance(self, end: int) -> None:
        self._number += self._block.count("\n", self._at, end)
        self._at = end

    def _fill(self) -> bool:
        if self._at < len(self._block):
            return True
        parts = [self._rest]
        for chunk in self._chunks:
            self._count(len(chunk))
            parts.append(_tidy(chunk))
            if "\n" in parts[-1]:
                break
        else:
            parts.append("\n" if any(parts) else "")
        whole, line_end, self._rest = "".join(parts).rpartition("\n")
        self._block, self._at = COLOUR_CODE.sub("", whole + line_end), 0
        return bool(self._block)

    def _count(self, size: int) -> None:
        """Stop a bomb of white space or one endless line long before the limit on size would."""
        self._record_size += size
        if self._record_size > room_for_a_record(self.limits):
            raise LimitError(
                f"Line {self._number:,}: more text in one record than {self.limits.length:,} "
                "letters need: raise this limit with --max-length (in Python, Limits(length=...))."
            )


def _tidy(chunk: str) -> str:
    if not chunk.isascii():
        for odd, plain in _TIDY.items():
            chunk = chunk.replace(odd, plain)
    return chunk
