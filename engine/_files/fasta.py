"""Readers for the formats whose records begin with `>`: FASTA, PIR and pairs (`.seq`).

A file of pairs has A on a line that starts with `>`, and B on the next line after `<`. GFF3 is read
here too, because its sequences are in a FASTA section at its end.
"""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from engine._files.biopython import parsing
from engine._files.record_builder import RecordBuilder, notice_on_line
from engine._files.text import Text, problem
from engine._notice import Notice
from engine._record import Record
from engine._sequence_text import Line, quoted
from engine._sequence_text.sequence_detection import (
    BLOCK,
    LONG,
    holds_sequence,
    in_blocks,
    is_bases,
    sample_of,
    without_gaps,
)

_COMMENT = re.compile(r"^[ \t]*+[;#].*", re.MULTILINE)
_PIR_HEADER = re.compile(r"\s*>(P1|F1|D1|DL|DC|RL|RC|N3|XX);")
_PIR_ANNOTATION = re.compile(r"[A-Z];")
_HEADER_WORDS = re.compile(r"[^\s,;]+")


def read_fasta_like(text: Text) -> Iterator[Record]:
    """Read text whose next line begins with `>`, as pairs, PIR or FASTA."""
    first = next(text)
    second = text.peek()
    if second is not None and second.text.lstrip().startswith("<"):
        return _read_pairs(text, first)
    if not _PIR_HEADER.match(first.text):
        return _read_fasta(text, first)
    lines = _lines_to_next_header(text)
    return (
        _read_pir(text, first, lines) if _is_pir(first, lines) else _read_fasta(text, first, lines)
    )


def read_gff(text: Text, first: Line) -> Iterator[Record]:
    """Skip the features below the line `first`, and read the FASTA after them."""
    for _ in text.until(">"):
        text.end_record()
    header = next(text, None)
    if header is None:
        raise problem(
            first.number,
            "this is GFF or GTF without a ##FASTA section, so it holds only positions: "
            "give the FASTA file that it describes.",
        )
    return _read_fasta(text, header)


def _read_fasta(text: Text, header: Line | None, taken: Iterable[Line] = ()) -> Iterator[Record]:
    """Read FASTA records from `header` on. `taken` has any later lines already read."""
    # This is the start of the latest long sequence. A short record that looks unlike it may be a
    # note, such as "none".
    above = ""
    while header is not None:
        builder = RecordBuilder(text, Line(header.number, header.text.lstrip()[1:]))
        first = None
        taken_lines = (Line(number, line + "\n") for number, line in taken)
        for number, lines in chain(taken_lines, text.until(">")):
            has_comments = ";" in lines or "#" in lines
            builder.add(Line(number, _COMMENT.sub("", lines) if has_comments else lines))
            first = first or Line(number, lines)
        record = builder.finish(*_header_notices(header, builder.length))
        if builder.length >= LONG:
            above = record.sequence[:200]
        elif first and above and not record.notices and _is_placeholder(record.sequence, above):
            doubt = f"{quoted(record.sequence)} was read as sequence, but could be a note."
            notice = notice_on_line(first.number, doubt, "doubtful_text")
            record = replace(record, notices=(notice,))
        yield record
        header, taken = next(text, None), ()


def _is_placeholder(letters: str, above: str) -> bool:
    """Return whether a short record could be a word such as "none", given the sequence above."""
    if len(letters) >= BLOCK and letters.isupper():
        return False  # So many capital letters are more likely to be a peptide.
    if is_bases(without_gaps(letters)):
        return False
    sample = sample_of([above])
    return sample.is_dna or sample.differs_in_case(letters)


def _header_notices(header: Line, length: int) -> list[Notice]:
    """Return the notices about a header, below which the record has `length` letters.

    Sequence on the header's own line is an error if no letters follow, and otherwise gets a notice.
    An empty record also gets a notice.
    """
    # A header may rightly end in a barcode or a primer, but those have under 2 * LONG letters.
    end = header.text[-2 * LONG :]
    ends_in_sequence = len(header.text) > 2 * LONG and end.isalpha()
    if length:
        doubt = "the header ends in what could be sequence, which was not aligned."
        return [notice_on_line(header.number, doubt, "doubtful_text")] if ends_in_sequence else []
    words = _HEADER_WORDS.findall(without_gaps(header.text.lstrip()[1:][:2000]))
    described = "".join(words[1:])
    is_short_dna = len(described) >= 4 and is_bases(described)
    if is_short_dna or ends_in_sequence or len(sample_of(words[1:]).letters) >= LONG:
        raise problem(
            header.number,
            "the sequence seems to be on the header's line: start a new line after the name.",
        )
    message = f"The record on line {header.number:,} has no letters."
    return [Notice(message, "empty_record", line=header.number)]


def _lines_to_next_header(text: Text) -> list[Line]:
    lines = []
    while (line := text.peek()) and not line.text.lstrip().startswith(">"):
        lines.append(next(text))
    return lines


def _is_pir(header: Line, lines: list[Line]) -> bool:
    """Return whether a record is PIR, rather than FASTA whose name starts with a code like P1;.

    A PIR record has a line of description below its header, and ends with *.
    """
    if not lines:
        return False
    is_closed = any(line.text.endswith("*") for line in lines)
    if lines[0].number > header.number + 1:  # The line of description is blank.
        return is_closed
    if len(lines) == 1 or len(sample_of([lines[0].text]).letters) >= LONG:
        return False
    texts = [line.text for line in lines]
    # If the * is missing but the first line is not sequence, this is PIR that was cut short.
    return is_closed or not (holds_sequence(texts[0]) or in_blocks(texts))


def _read_pir(text: Text, header: Line | None, lines: list[Line]) -> Iterator[Record]:
    from Bio import SeqIO

    while header is not None:
        # Put back an empty description, which `text` skipped as a blank line.
        if lines and lines[0].number > header.number + 1 and holds_sequence(lines[0].text):
            lines.insert(0, Line(header.number + 1, ""))
        body = [line for line in lines[1:] if not _PIR_ANNOTATION.match(line.text)]
        if not body or not body[-1].text.endswith("*"):
            raise problem(
                header.number,
                "this PIR record is cut short, or lacks its description line or its closing *.",
            )
        with parsing("PIR record", header.number):
            record = "\n".join(line.text.strip() for line in [header, lines[0], *body])
            parsed = SeqIO.read(io.StringIO(record), "pir")
        builder = RecordBuilder(text, Line(header.number, f"{parsed.id} {parsed.description}"))
        for line in body[:-1]:
            builder.add(line)
        builder.add(Line(body[-1].number, body[-1].text.removesuffix("*")))
        yield builder.finish()
        header = next(text, None)
        lines = _lines_to_next_header(text)


def _read_pairs(text: Text, a: Line | None) -> Iterator[Record]:
    while a is not None:
        yield _read_pair_line(text, a, ">")
        b = next(text, None)
        if b is None:
            raise problem(a.number, "the file is cut short: no < line follows this > line.")
        yield _read_pair_line(text, b, "<")
        a = next(text, None)


def _read_pair_line(text: Text, line: Line, mark: str) -> Record:
    """Return the sequence on one line of a file of pairs, which must start with `mark`."""
    if not line.text.lstrip().startswith(mark):
        raise problem(
            line.number,
            f"expected {mark}, because the lines of a file of pairs begin with > and < in turn.",
        )
    builder = RecordBuilder(text, Line(line.number, ""))
    builder.add(Line(line.number, line.text.replace(mark, " ", 1)))
    return builder.finish()
