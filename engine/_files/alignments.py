"""Readers for multiple alignments: Clustal, Stockholm, PHYLIP and NEXUS.

Each row of an alignment becomes a record. Biopython does the parsing, but it is strict about
layout, so the text is tidied first. Each reader is given `first`, the line that announced the
format, and reads the text below it.
"""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from engine._errors import InputError
from engine._files.biopython import parsing, record_of
from engine._files.text import Text, problem
from engine._record import Record
from engine._sequence_text import Line

CLUSTAL = re.compile(r"CLUSTAL\b|(MUSCLE|PROBCONS|MSAPROBS|Kalign|Biopython) .*\balignment\b")
PHYLIP = re.compile(r"([1-9]\d{0,8})\s+([1-9]\d{0,8})(\s+[IS])?\Z")
_CONSENSUS = re.compile(r"[\s*:.]+\Z")
# A comment in square brackets, which may be nested five deep.
_NEXUS_COMMENT = r"\[(?:[^\[\]]++|" * 4 + r"\[[^\[\]]*+\]" + r")*+\]" * 4
_NEXUS_MARKUP = re.compile(
    rf"(?P<quoted>(?<![^\s;=\]])'(?:[^'\n]|'')*+')|(?P<comment>{_NEXUS_COMMENT})"
    r"|\{(?P<choices>[A-Za-z, ]++)\}|;"
)
_END_OF_COMMAND = "\0"
_NEXUS_COMMAND = re.compile(
    r"(?i)\s*(begin|end|endblock|dimensions|format|taxlabels|matrix)(\s|\Z)"
)
_NEXUS_DATA = re.compile(r"(?i)\s*begin\s+(data|characters)\s*\Z")

_Rows = list[tuple[str, str]]  # The name and the letters of each row.


def read_clustal(text: Text, first: Line) -> Iterator[Record]:
    """Read a Clustal alignment, without its lines of consensus marks."""
    lines = [line for line in text if not _CONSENSUS.match(line.text)]
    if not lines:
        raise problem(first.number, "this Clustal alignment is cut short: it has no rows.")
    # Biopython needs the letters of all rows to start in one column, and a blank line above each
    # block of rows.
    first_name = lines[0].text.split()[0]
    width = max(len(line.text.split()[0]) for line in lines)
    tidy = ["CLUSTAL"]
    previous_number = 0
    for line in lines:
        name, *rest = line.text.split()
        if not rest or len(rest) > 2 or not all(map(str.isdigit, rest[1:])):
            raise problem(line.number, "expected a name and its letters, as in a Clustal row.")
        if name == first_name and line.number > previous_number + 1:
            tidy.append("")
        tidy.append(f"{name:<{min(width, 1000)}} {' '.join(rest)}")
        previous_number = line.number
    with parsing("Clustal alignment", first.number):
        rows = _parse(tidy, "clustal")
    return _records(text, rows, lines)


def read_stockholm(text: Text, first: Line) -> Iterator[Record]:
    lines: list[Line] = []  # Annotation lines start with #, so `text` skips them as comments.
    for line in text:
        if line.text.strip() != "//":
            lines.append(line)
            continue
        with parsing("Stockholm alignment", first.number):
            tidy = [" ".join(row.text.split()) for row in lines]
            rows = _parse(["# STOCKHOLM 1.0", *tidy, "//"], "stockholm")
        yield from _records(text, rows, lines)
        lines, first = [], text.peek() or first
    if lines:
        raise problem(first.number, "this Stockholm alignment is cut short: it has no closing //.")


def read_phylip(text: Text, first: Line | None) -> Iterator[Record]:
    while first is not None:
        lines = []
        while (line := text.peek()) and not PHYLIP.match(line.text.strip()):
            lines.append(next(text))
        yield from _records(text, _phylip_rows(first, lines), lines)
        first = next(text, None)


def _phylip_rows(first: Line, lines: list[Line]) -> _Rows:
    """Return the rows of one PHYLIP alignment.

    A file does not say whether it is interleaved or sequential, nor whether its names are exactly
    ten characters wide. So the text is parsed in all four dialects. A *reading* is a result that
    uses all the text and has the stated size. The file is refused unless exactly one reading is
    plausible.
    """
    from Bio.AlignIO import PhylipIO

    class RelaxedSequential(PhylipIO.SequentialPhylipIterator):  # type: ignore[misc]
        def _split_id(self, line: str) -> tuple[str, str]:
            name, *letters = line.split()
            return name, "".join(letters)

    count, length = map(int, first.text.split()[:2])
    body = "".join(line.text.expandtabs(10) + "\n" for line in lines)
    size = len("".join(body.split()))
    readings: dict[tuple[str, ...], _Rows] = {}
    for dialect in (
        PhylipIO.RelaxedPhylipIterator,
        PhylipIO.PhylipIterator,
        PhylipIO.SequentialPhylipIterator,
        RelaxedSequential,
    ):
        if count > len(lines):
            break
        with suppress(InputError), parsing("PHYLIP alignment", first.number):
            parsed = next(dialect(io.StringIO(f"{count} {length}\n{body}")))
            rows = [(row.id, str(row.seq)) for row in parsed]
            used = sum(len("".join(name.split())) + length for name, _ in rows)
            if used == size and all(len(letters) == length for _, letters in rows):
                readings.setdefault(tuple(letters for _, letters in rows), rows)
    candidates = list(readings.values())
    if len(candidates) > 1:
        candidates = [rows for rows in candidates if _is_plausible(rows, lines)]
    if len(candidates) == 1:
        return candidates[0]
    if readings:
        cause = "its rows could be interleaved or sequential"
    elif any("." in line.text[10:] for line in lines):
        cause = "its rows do not fit that size, or have dots in place of letters"
    else:
        cause = "the rows below do not fit that size"
    raise problem(
        first.number,
        f"as PHYLIP, this line states {count:,} sequences of {length:,} letters, but {cause}. "
        "Export it as FASTA.",
    )


def _is_plausible(rows: _Rows, lines: list[Line]) -> bool:
    """Return whether a reading of PHYLIP is plausible.

    A reading is implausible if its letters include digits or underscores, which belong to names, or
    if one of its names does not stand at the start of a line.
    """
    indent = len(lines[0].text) - len(lines[0].text.lstrip())
    starts = tuple(line.text[indent:][:1000] for line in lines)
    return all(
        not re.search(r"[\d_]", letters) and any(start.startswith(name) for start in starts)
        for name, letters in rows
    )


def read_nexus(text: Text, first: Line) -> Iterator[Record]:
    from Bio.Nexus import Nexus

    text.has_comments = False  # In NEXUS, a semicolon ends a command and starts no comment.
    lines = list(text)
    whole = "\n".join(line.text for line in lines)
    is_protein = bool(re.search(r"(?i)datatype\s*=\s*protein", whole))
    whole = _NEXUS_MARKUP.sub(partial(_without_markup, is_protein=is_protein), whole)
    # Pass on only the commands that describe the matrix. Trees and settings could only cause
    # errors, and Biopython would call any method of its own whose name matches a command.
    commands = [
        command for command in whole.split(_END_OF_COMMAND)[:-1] if _NEXUS_COMMAND.match(command)
    ]
    if sum(1 for command in commands if _NEXUS_DATA.match(command)) > 1:
        raise problem(first.number, "this NEXUS file has several matrices: export one as FASTA.")
    with parsing("NEXUS file", first.number):
        nexus = Nexus.Nexus(io.StringIO("#NEXUS\n" + "".join(f"{c};\n" for c in commands)))
    if not nexus.matrix or nexus.datatype not in ("dna", "rna", "nucleotide", "protein"):
        raise problem(
            first.number,
            "this NEXUS file has no complete matrix of DNA, RNA or protein: it is cut short, "
            "or holds only trees or traits.",
        )
    return _records(text, _nexus_rows(nexus), lines)


def _without_markup(found: re.Match[str], is_protein: bool) -> str:
    """Return the replacement for one match of _NEXUS_MARKUP.

    A quoted name stays, a comment is dropped, and a semicolon becomes _END_OF_COMMAND. A set of
    possible letters, such as {AG}, becomes its ambiguity code.
    """
    from Bio.Data.IUPACData import ambiguous_dna_values

    if not found["choices"]:
        return found["quoted"] or ("" if found["comment"] else _END_OF_COMMAND)
    if is_protein:
        return "X"
    bases = set(found["choices"].upper().replace("U", "T")) - set(", ")
    codes: dict[frozenset[str], str] = {
        frozenset(meaning): code for code, meaning in ambiguous_dna_values.items()
    }
    return codes.get(frozenset(bases), "N")


def _nexus_rows(nexus: Any) -> _Rows:
    """Return the rows, with - and ? in place of the file's own signs for gaps and unknowns."""
    signs = {ord(nexus.gap): "-"} if len(nexus.gap or "") == 1 else {}
    if len(nexus.missing or "") == 1 and not nexus.missing.isalpha():
        signs.setdefault(ord(nexus.missing), "?")
    return [(name, str(nexus.matrix[name]).translate(signs)) for name in nexus.taxlabels]


def _parse(lines: list[str], kind: str) -> _Rows:
    from Bio import AlignIO

    alignment = AlignIO.read(io.StringIO("\n".join(lines) + "\n"), kind)
    return [(row.id, str(row.seq)) for row in alignment]


def _records(text: Text, rows: _Rows, lines: list[Line]) -> Iterator[Record]:
    starts = {line.text.split()[0]: line.number for line in reversed(lines)}
    for name, letters in rows:
        number = starts.get(name, lines[0].number)
        yield record_of(text, Line(number, "_".join(name.split())), letters)
