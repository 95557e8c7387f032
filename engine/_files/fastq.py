"""The reader for FASTQ.

It uses Biopython, whose parser can tell a header from a line of qualities that starts with @.
"""

import io
from collections.abc import Iterator

from engine._errors import InputError
from engine._files.record_builder import RecordBuilder
from engine._files.text import Text, printable, problem
from engine._record import Record
from engine._sequence_text import Line


class _Handle(io.TextIOBase):
    """Presents a `Text` to Biopython as a file, and remembers the number of the latest line."""

    def __init__(self, text: Text) -> None:
        self.number = 0
        self._lines = self._follow(text)

    def _follow(self, text: Text) -> Iterator[str]:
        for line in text:
            self.number = line.number
            yield line.text.lstrip() + "\n"
        yield "\n"  # If the last read is empty, this is its blank line of qualities.

    def read(self, size: int | None = -1, /) -> str:
        return ""  # Biopython calls this only to test for text mode.

    def readline(self, size: int = -1, /) -> str:  # type: ignore[override]
        return next(self._lines, "")


def read_fastq(text: Text) -> Iterator[Record]:
    """Read text whose next line begins with `@`."""
    from Bio.SeqIO.QualityIO import FastqGeneralIterator

    first = text.peek()
    assert first is not None
    start = first.number
    text.has_comments = False  # A line of qualities may start with ; or #.
    handle = _Handle(text)
    try:
        for header, sequence, _ in FastqGeneralIterator(handle):
            builder = RecordBuilder(text, Line(start, header))
            builder.add(Line(start + 1, sequence))
            yield builder.finish()
            start = handle.number  # Biopython has already read the next header.
    except InputError:
        raise
    except ValueError as error:
        reason = printable(str(error)[:200]).rstrip(".")
        raise problem(start, f"this FASTQ record is damaged or cut short ({reason}).") from None
