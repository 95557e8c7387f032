"""GenBank and EMBL, through Biopython, which is given one whole record at a time."""

import io
import re
import threading
import warnings
from collections.abc import Iterator

from engine._files.record import Draft, Record, printable
from engine._files.text import Line, Text, problem

STARTS = {"GenBank": re.compile(r"LOCUS\s"), "EMBL": re.compile(r"ID {3}")}
_STATED_LENGTH = re.compile(r"\s(\d{1,12}) (?:bp|aa)\b", re.IGNORECASE)
_WARNINGS = threading.Lock()  # their filters are shared by all threads


def read_flat_file(text: Text, kind: str) -> Iterator[Record]:
    """Read text whose next line begins a record of this kind, a key of `STARTS`."""
    for first in text:
        if not STARTS[kind].match(first.text.lstrip()):
            raise problem(first.number, f"expected the start of another {kind} record.")
        header, sequence = _parse(_take_record(text, first, kind), first.number, kind)
        # Biopython only warns of this, and loses letters from lines that are indented wrongly.
        if (stated := _STATED_LENGTH.search(first.text)) and int(stated[1]) != len(sequence):
            raise problem(
                first.number,
                f"this {kind} record should have {int(stated[1]):,} letters, but has "
                f"{len(sequence):,}: lines are missing, or have lost their indentation.",
            )
        draft = Draft(text, Line(first.number, header))
        draft.add(Line(first.number, sequence))
        yield draft.finish()


def _take_record(text: Text, first: Line, kind: str) -> str:
    lines = [first.text.lstrip()]
    for line in text:
        if line.text.lstrip() == "//":
            return "\n".join([*lines, "//\n"])
        if STARTS[kind].match(line.text):
            break
        lines.append(line.text)
    raise problem(first.number, f"this {kind} record is cut short: it has no closing //.")


def _parse(record: str, number: int, kind: str) -> tuple[str, str]:
    from Bio import SeqIO

    try:
        with _WARNINGS, warnings.catch_warnings(action="ignore"):
            parsed = SeqIO.read(io.StringIO(record), kind.lower())
    except Exception as error:  # on damaged records it also fails assertions and look-ups
        reason = printable(str(error)[:200]).strip(". ") or type(error).__name__
        raise problem(number, f"this {kind} record is damaged ({reason}).") from None
    if not parsed.seq.defined:
        raise problem(number, f"this {kind} record holds no sequence: download it as FASTA.")
    return f"{parsed.id} {parsed.description}", bytes(parsed.seq).decode(errors="replace")
