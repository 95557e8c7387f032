"""Tell a file's format from its content, and read its records. docs/input.md has the rules."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from engine._errors import InputError
from engine._files.bare import is_sequence, read_bare
from engine._files.decoding import decode
from engine._files.fasta import read_fasta_or_pairs
from engine._files.fastq import read_fastq
from engine._files.flat_file import STARTS, read_flat_file
from engine._files.record import Record, printable
from engine._files.source import Source, opened
from engine._files.text import Line, Text, problem
from engine._limits import Limits, exceeded

_LONGEST_TITLE = 100  # lines


def read(source: Source, *, limits: Limits | None = None) -> Iterator[Record]:
    """Yield the records of a path, a binary file or bytes, reading only as far as is asked for.

    FASTA, FASTQ, GenBank, EMBL, `.seq` pairs and bare lines are read, plain or compressed with
    gzip, bzip2 or xz. What is damaged, ambiguous or holds no record raises `InputError`.
    """
    limits = limits or Limits()
    with opened(source, limits) as chunks:
        yield from _records(Text(decode(chunks), limits), one_sequence=False)


def read_text(
    pasted: str, *, one_sequence: bool = False, limits: Limits | None = None
) -> list[Record]:
    """Return the records of pasted text.

    With `one_sequence`, the text is a field for one sequence: bare lines are joined, and no text
    is an empty sequence. Headers, or numbers that start again, still give several records.
    """
    limits = limits or Limits()
    if len(pasted) > limits.size:
        raise exceeded(limits, "size")
    text = Text(iter([pasted.replace("\r\n", "\n").replace("\r", "\n")]), limits)
    if one_sequence and not pasted.strip():
        return [Record(name="seq1", sequence="")]
    return list(_records(text, one_sequence))


def _records(text: Text, one_sequence: bool) -> Iterator[Record]:
    title, records = _recognise(text, one_sequence)
    count = 0
    for count, record in enumerate(records, 1):
        if count == 1 and title:
            record = replace(record, notices=(_skipped(title), *record.notices))
        yield record if record.name else replace(record, name=f"seq{count}")
    if not count:
        raise InputError("There are no sequences in it.")


def _recognise(text: Text, one_sequence: bool) -> tuple[list[Line], Iterator[Record]]:
    """Return the lines above the first record, and the records."""
    above: list[Line] = []
    while (line := text.peek()) and len(above) < _LONGEST_TITLE:
        if reader := _reader_for(line.text.lstrip()):
            return above, reader(text)
        if line.text.startswith('{"'):
            raise problem(line.number, "this looks like a saved run, not a file of sequences.")
        if is_sequence(line.text):
            # Without headers, only a line of several words can be told from a sequence.
            if not one_sequence and len(above) == 1 and _is_prose(above[0].text):
                return above, read_bare(text, [], one_sequence)
            break
        above.append(next(text))
    return [], read_bare(text, above, one_sequence)


def _reader_for(line: str) -> Callable[[Text], Iterator[Record]] | None:
    for kind, start in STARTS.items():
        if start.match(line):
            return partial(read_flat_file, kind=kind)
    return {">": read_fasta_or_pairs, "@": read_fastq}.get(line[:1])


def _is_prose(line: str) -> bool:
    words = line.split()
    if len(words) < 2 or words[0].isdigit():
        return False
    return not any(len(word) >= 4 and is_sequence(word) for word in words)


def _skipped(title: list[Line]) -> str:
    start = printable(title[0].text.strip()[:40])
    lines = f"{len(title)} line{'s' * (len(title) > 1)}"
    return f"Skipped {lines} above the first record, starting {start!r}."
