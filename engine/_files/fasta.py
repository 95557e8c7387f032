"""FASTA, the `.seq` pairs and PIR, which also begin with `>`, and GFF3, which ends in FASTA."""

import io
import re
from collections.abc import Iterator

from engine._files.biopython import parsing
from engine._files.draft import Draft
from engine._files.likeness import (
    LONG,
    holds_sequence,
    is_bases,
    is_stretch,
    style_of,
    without_gaps,
)
from engine._files.record import Record
from engine._files.text import Line, Text, problem

_COMMENT = re.compile(r"^[ \t]*+[;#].*", re.MULTILINE)
_PIR_HEADER = re.compile(r"\s*>(P1|F1|D1|DL|DC|RL|RC|N3|XX);")
_PIR_ANNOTATION = re.compile(r"[A-Z];")
_HEADER_WORDS = re.compile(r"[^\s,;]+")


def read_headed(text: Text) -> Iterator[Record]:
    """Read text whose next line begins with `>`."""
    first = next(text)
    second = text.peek()
    if second is not None and second.text.lstrip().startswith("<"):
        return _read_pairs(text, first)
    if second is not None and _PIR_HEADER.match(first.text):
        # In FASTA whose names only start so, the letters come at once.
        has_letters = len(style_of([second.text]).sample) >= LONG or second.text.endswith("*")
        if second.number > first.number + 1 or not has_letters:
            return _read_pir(text, first)
    return _read_fasta(text, first)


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


def _read_fasta(text: Text, header: Line | None) -> Iterator[Record]:
    while header is not None:
        draft = Draft(text, Line(header.number, header.text.lstrip()[1:]))
        for number, lines in text.until(">"):
            has_comments = ";" in lines or "#" in lines
            draft.add(Line(number, _COMMENT.sub("", lines) if has_comments else lines))
        if not draft.length:
            _refuse_sequence_in(header)
            yield draft.finish(f"The record on line {header.number:,} has no letters.")
        elif _ends_in_sequence(header.text):
            doubt = "the header ends in what could be sequence, which was not aligned."
            yield draft.finish(f"Line {header.number:,}: {doubt}")
        else:
            yield draft.finish()
        header = next(text, None)


def _ends_in_sequence(header: str) -> bool:
    end = header[-2 * LONG :]  # longer than a barcode or a primer
    return len(header) > 2 * LONG and end.isalpha() and is_stretch(end)


def _refuse_sequence_in(header: Line) -> None:
    words = _HEADER_WORDS.findall(without_gaps(header.text.lstrip()[1:][:2000]))
    described = "".join(words[1:])
    is_short_dna = len(described) >= 4 and is_bases(described)
    if is_short_dna or any(map(is_stretch, words)) or _ends_in_sequence(header.text):
        raise problem(
            header.number,
            "the sequence seems to be on the header's line: start a new line after the name.",
        )


def _read_pir(text: Text, header: Line | None) -> Iterator[Record]:
    from Bio import SeqIO

    while header is not None:
        lines = []
        while (line := text.peek()) and not line.text.lstrip().startswith(">"):
            lines.append(next(text))
        # An empty description was skipped as a blank line.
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
        draft = Draft(text, Line(header.number, f"{parsed.id} {parsed.description}"))
        for line in body[:-1]:
            draft.add(line)
        draft.add(Line(body[-1].number, body[-1].text.removesuffix("*")))
        yield draft.finish()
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
