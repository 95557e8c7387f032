"""FASTA, and the `.seq` pairs of A*PA and WFA, which also begin with `>`."""

import re
from collections.abc import Iterator

from engine._files.record import Draft, Record
from engine._files.text import Line, Text, problem

_COMMENT = re.compile(r"^[ \t]*+[;#].*", re.MULTILINE)


def read_fasta_or_pairs(text: Text) -> Iterator[Record]:
    """Read text whose next line begins with `>`."""
    first = next(text)
    second = text.peek()
    is_pair = second is not None and second.text.lstrip().startswith("<")
    return _read_pairs(text, first) if is_pair else _read_fasta(text, first)


def _read_fasta(text: Text, header: Line | None) -> Iterator[Record]:
    while header is not None:
        draft = Draft(text, Line(header.number, header.text.lstrip()[1:]))
        for number, lines in text.until(">"):
            has_comments = ";" in lines or "#" in lines
            draft.add(Line(number, _COMMENT.sub("", lines) if has_comments else lines))
        if draft.length:
            yield draft.finish()
        else:
            yield draft.finish(f"The record on line {header.number:,} has no letters.")
        header = next(text, None)


def _read_pairs(text: Text, a: Line | None) -> Iterator[Record]:
    while a is not None:
        yield _marked(text, a, ">")
        b = next(text, None)
        if b is None:
            raise problem(a.number, "the file is cut short: no < line follows this > line.")
        yield _marked(text, b, "<")
        a = next(text, None)


def _marked(text: Text, line: Line, mark: str) -> Record:
    if not line.text.lstrip().startswith(mark):
        raise problem(
            line.number, f"expected {mark}, as lines of pairs begin with > and < in turn."
        )
    draft = Draft(text, Line(line.number, ""))
    draft.add(Line(line.number, line.text.replace(mark, " ", 1)))
    return draft.finish()
