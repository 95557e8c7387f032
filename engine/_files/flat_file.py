"""The reader for the flat-file formats GenBank, EMBL and Swiss-Prot.

Each record must end with // and have the length that its first line states. Biopython is given only
the lines that name the record, so a mistake in the record's annotation does no harm.
"""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from engine._errors import InputError
from engine._files.biopython import parsing
from engine._files.record_builder import RecordBuilder
from engine._files.text import Text, problem
from engine._record import Record
from engine._sequence_text import Line

STARTS = {
    "GenBank": re.compile(r"LOCUS(\s|\Z)"),
    "Swiss-Prot": re.compile(r"ID {3}.*; +\d+ AA\.\Z"),
    "EMBL": re.compile(r"ID {3}"),
}
_SEQUENCE_FOLLOWS = re.compile(r" {0,4}ORIGIN\b|SQ(\s|\Z)")
# The lines that start with these keywords give a record's accession and description.
_NAMING = re.compile(r"(DEFINITION|ACCESSION|VERSION|AC|SV|DE)\s+\S")
# Some programs leave no space between a long name and the length, so the digits that this matches
# may include the end of the name.
_STATED_LENGTH = re.compile(r"(?<!\d)(\d{1,40}) ?(?:bp|aa)\b(?!\S*\s+\d+ (?:bp|aa))", re.IGNORECASE)
_NO_ACCESSION = re.compile(r"\.*|<?unknown.*|none|X+(\.\d+)?", re.IGNORECASE)


def read_flat_file(text: Text, kind: str) -> Iterator[Record]:
    """Read text whose next line begins a record of this kind, a key of `STARTS`."""
    for line in text:
        first = Line(line.number, line.text.lstrip())
        if not STARTS[kind].match(first.text):
            raise problem(first.number, f"expected the start of another {kind} record.")
        naming, lines = _take_record(text, first, kind)
        length = sum(len(re.sub(r"[\s\d]+", "", line.text)) for line in lines)
        if not length:
            raise problem(
                first.number, f"this {kind} record holds no sequence: download it as FASTA."
            )
        name, counted = _name_and_checked_length(first, length, kind)
        builder = RecordBuilder(text, Line(first.number, _header(first, naming, name, kind)))
        for letters in lines:
            builder.add(letters)
        record = builder.finish(counted=counted)
        # Case has no meaning in these formats.
        yield replace(record, sequence=record.sequence.upper())


def _take_record(text: Text, first: Line, kind: str) -> tuple[list[str], list[Line]]:
    """Return the lines that name the record, and those of its sequence."""
    naming: list[str] = []
    lines: list[Line] = []
    in_naming = in_sequence = False
    for line in text:
        if line.text.lstrip() == "//":
            return naming, lines
        if STARTS[kind].match(line.text):
            break
        if in_sequence and line.text == "ORIGIN" and not any(map(_is_numbered, lines)):
            lines = []  # The earlier ORIGIN or SQ was just part of a badly wrapped note.
        elif in_sequence:
            lines.append(line)
        else:
            in_sequence = bool(_SEQUENCE_FOLLOWS.match(line.text))
            continues = in_naming and line.text.startswith(" " * 12)
            in_naming = continues or bool(_NAMING.match(line.text))
            if in_naming:
                naming.append(line.text)
    raise problem(first.number, f"this {kind} record is cut short: it has no closing //.")


def _is_numbered(line: Line) -> bool:
    return line.text.split()[0].isdigit()


def _name_and_checked_length(first: Line, length: int, kind: str) -> tuple[str, bool]:
    """Return the name on the first line, and whether that line states the length unambiguously.

    Raise `InputError` if the stated length is not `length`.
    """
    rest = "".join(first.text[:500].split(None, 1)[1:])
    stated = _STATED_LENGTH.search(rest)
    if stated is None:
        return re.split(r"[\s;]", rest)[0], False
    name, digits = rest[: stated.start()], stated[1]
    is_apart = not name or name[-1].isspace()
    if not is_apart and digits.endswith(str(length)):
        name += digits.removesuffix(str(length))
    elif int(digits) != length:
        expected = f"{int(digits):,} letters" if is_apart else "the length on this line"
        raise problem(
            first.number,
            f"this {kind} record should have {expected}, but has {length:,}: "
            "lines are missing or were added. Save or download it again.",
        )
    if kind != "GenBank":
        name = re.split(r"[\s;]", name)[0]
    return "_".join(name.split()), is_apart


def _header(first: Line, naming: list[str], name: str, kind: str) -> str:
    """Return the record's accession and description, as Biopython reads them, or else `name`.

    Biopython parses a dummy record that has only the `naming` lines and a sequence of one letter.
    """
    from Bio import SeqIO

    if kind == "GenBank":
        lines = [f"LOCUS       unknown{1:>21} bp    DNA", *naming, "ORIGIN", "        1 n"]
    else:
        sequence = "SQ   SEQUENCE   1 AA;  1 MW;  0 CRC64;"
        lines = [first.text, *naming, sequence, f"     n{1:>74}" if kind == "EMBL" else "     N"]
    record = io.StringIO("\n".join([*lines, "//\n"]))
    with suppress(InputError), parsing(kind, first.number):
        parsed = SeqIO.read(record, {"Swiss-Prot": "swiss"}.get(kind, kind.lower()))
        if not _NO_ACCESSION.fullmatch(parsed.id):
            name = parsed.id
        if name and not parsed.description.startswith("<unknown"):
            return f"{name} {parsed.description}"
    return name
