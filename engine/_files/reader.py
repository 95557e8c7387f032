"""`read` and `read_text`, which recognise a file's format and pass it to the right reader.

The format is recognised from the content, never from the file's name. Lines are examined from the
top until one starts a known format, and those above it are skipped as a title, with a notice. If a
line of sequence comes first, the file is a table or has plain lines without headers.

Lines that start with # or ; are skipped as comments. In tables only # starts a comment, and in
FASTQ and NEXUS comments are allowed only above the first record.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from engine._errors import InputError
from engine._files import alignments
from engine._files.binary_formats import binary_format, read_binary
from engine._files.column_titles import is_column_title
from engine._files.decoding import decode
from engine._files.fasta import read_fasta_like, read_gff
from engine._files.fastq import read_fastq
from engine._files.flat_file import STARTS, read_flat_file
from engine._files.headerless import read_headerless
from engine._files.numbered_lines import is_numbered, starts_numbering
from engine._files.source import Source, opened, split_head
from engine._files.table import find_delimiter, read_table
from engine._files.text import Text, printable
from engine._files.unsupported_formats import refuse_unsupported
from engine._limits import Limits, exceeded
from engine._notice import Notice
from engine._record import Record
from engine._sequence_text import Line
from engine._sequence_text.sequence_detection import (
    BLOCK,
    LONG,
    ONLY_IN_PROTEIN,
    are_similar,
    holds_sequence,
    in_blocks,
    is_bases,
    sample_of,
    without_gaps,
)

FORMATS = (
    "FASTA, FASTQ, GenBank, EMBL, Swiss-Prot, PIR, GFF3, Clustal, Stockholm, PHYLIP, NEXUS, "
    ".ab1, SnapGene, CSV, TSV, .seq pairs or bare lines"
)

_LONGEST_TITLE = 100  # A title above the first record must have fewer lines than this.
# At most this many lines of comments at the top are searched for the name of a format.
_MOST_COMMENTS = 1000
# These formats announce themselves in a first line. Their readers are given that line, and read the
# text below it.
_ANNOUNCED: dict[re.Pattern[str], Callable[[Text, Line], Iterator[Record]]] = {
    alignments.CLUSTAL: alignments.read_clustal,
    alignments.PHYLIP: alignments.read_phylip,
    re.compile(r"# ?STOCKHOLM \d"): alignments.read_stockholm,
    re.compile(r"(?i)#NEXUS\b"): alignments.read_nexus,
    re.compile(r"##gff-version|([^\t]+\t){3}\d+\t\d+\t\S+\t[-+.?]\t[012.]\t"): read_gff,
}
# A protein is often shown in blocks of ten, below a ruler of positions. This matches a short one,
# whose ruler "10 20" must not be taken for the first line of PHYLIP.
_RULER_AND_BLOCKS = re.compile(r"10\s+20\n[A-Z]{10} [A-Z]{10}( [A-Z]{1,9})?")


def read(source: Source, *, limits: Limits | None = None) -> Iterator[Record]:
    """Yield the sequences in a file, one `Record` at a time.

    - `source`: a path, a file opened in binary mode, or the content as bytes. A `str` is always a
      path.
    - `limits`: a `Limits`, of which `length` bounds the letters of each sequence, and `size` the
      bytes of the file once it is decompressed. None gives the defaults.

    The format is recognised from the content. It may be FASTA, FASTQ, GenBank, EMBL, Swiss-Prot,
    PIR, GFF3 with FASTA, Clustal, Stockholm, PHYLIP, NEXUS, a Sanger trace (.ab1), SnapGene, CSV,
    TSV, pairs (.seq) or one sequence on each line. It may be compressed with gzip, bgzip, bzip2 or
    xz. Whatever had to be skipped or assumed is listed in the record's `notices`.

    The file is read only as far as the records that you ask for, so errors are raised during
    iteration. `InputError` means that the file is missing, damaged, ambiguous or without sequences,
    and names the line if there is one. `LimitError` means that a limit was exceeded.

    >>> import engine
    >>> a, b = engine.read(b">ref first try\\nACGTACGT\\n>query\\nACGACGT\\n")
    >>> a.name, a.description, a.sequence
    ('ref', 'first try', 'ACGTACGT')
    >>> engine.align(a, b).distance
    1
    """
    limits = limits or Limits()
    with opened(source, limits) as chunks:
        head, content = split_head(chunks)
        if kind := binary_format(head):
            yield from read_binary(content, kind, limits)
        else:
            yield from _records(Text(decode(content), limits), one_sequence=False)


def read_text(
    pasted: str, *, one_sequence: bool = False, limits: Limits | None = None
) -> list[Record]:
    """Return the records in text that a user typed or pasted.

    `one_sequence` says that the text comes from a field for one sequence. Lines without headers are
    then joined, and empty text gives an empty sequence. Headers, or positions that restart from 1,
    still give several records.
    """
    limits = limits or Limits()
    if len(pasted) > limits.size:
        raise exceeded(limits, "size")
    pasted = pasted.replace("\r\n", "\n").replace("\r", "\n")
    notices: tuple[Notice, ...] = ()
    finished, _, last_line = pasted.rstrip().rpartition("\n")
    # A lone 1 or 5 on the last line is probably the start of "1 acgt" or of "5'-", still being
    # typed.
    if one_sequence and re.fullmatch(r"\s*[15]", last_line):
        pasted = finished
        notices = (Notice("Dropped the digit on the last line.", "last_digit_dropped"),)
    if one_sequence and not pasted.strip():
        return [Record(name="seq1", sequence="", notices=notices)]
    *records, last = _records(Text(iter([pasted]), limits), one_sequence)
    return [*records, replace(last, notices=last.notices + notices)]


def _records(text: Text, one_sequence: bool) -> Iterator[Record]:
    """Yield the records. Those without a name are called seq1, seq2 and so on, by their place."""
    title, records = _recognise(text, one_sequence)
    count = 0
    for count, record in enumerate(records, 1):
        if count == 1 and title:
            record = replace(record, notices=(_title_notice(title), *record.notices))
        yield record if record.name else replace(record, name=f"seq{count}")
    if not count:
        raise InputError("There are no sequences in it.")


def _recognise(text: Text, one_sequence: bool) -> tuple[list[Line], Iterator[Record]]:
    """Recognise the format. Return the title lines that were skipped, and the records."""
    taken: list[Line] = []
    above: list[Line] = []  # The lines taken that are not comments.
    text.has_comments = False  # Look at comments too, since some formats name themselves in one.
    while (line := text.peek()) and len(above) < _LONGEST_TITLE:
        start = line.text.lstrip()
        # A comment that names an unsupported format is not refused here, because valid FASTA may
        # follow it. `_read_unmarked` refuses it if no known format follows.
        if not start.startswith((">", "# ")):
            refuse_unsupported(line)
        text.has_comments = True
        if reader := _reader_for(start):
            return above, reader(text)
        text.has_comments = False
        taken.append(next(text))
        if announced := _announced_by(line, text.peek()):
            text.has_comments = True
            return above, announced(text, line)
        if not start.startswith(("#", ";")):
            above.append(line)
            if holds_sequence(start) and not _is_short_title(start, text.peek()):
                break
        text.has_comments = len(taken) > _MOST_COMMENTS
    return _read_unmarked(text, taken, above, one_sequence)


def _read_unmarked(
    text: Text, taken: list[Line], above: list[Line], one_sequence: bool
) -> tuple[list[Line], Iterator[Record]]:
    """Read text in which no line names a format, as a table or as lines without headers.

    `taken` has the lines that were read so far, and `above` those of them that are not comments.
    """
    for line in taken:
        refuse_unsupported(line)
    text.has_comments = False
    if above and (delimiter := _table_delimiter(above, text.peek(), one_sequence)):
        return [], read_table(text, taken, delimiter)
    text.has_comments = True
    has_sequence = bool(above) and holds_sequence(above[-1].text)
    if not one_sequence and has_sequence and len(above) == 2 and _is_title(*above):
        return above[:1], read_headerless(text, above[1:], one_sequence)
    return [], read_headerless(text, above, one_sequence)


def _reader_for(line: str) -> Callable[[Text], Iterator[Record]] | None:
    """Return the reader for the format in which this line would start a record, or None."""
    for kind, start in STARTS.items():
        if start.match(line):
            return partial(read_flat_file, kind=kind)
    return {">": read_fasta_like, "@": read_fastq}.get(line[:1])


def _announced_by(
    line: Line, below: Line | None
) -> Callable[[Text, Line], Iterator[Record]] | None:
    """Return the reader for the format that this line announces, or None."""
    start = line.text.strip()[:1000]
    if below is not None:
        is_title = below.text.lstrip().startswith(">")
        if is_title or _RULER_AND_BLOCKS.fullmatch(f"{start}\n{below.text.strip()}"):
            return None
    return next((reader for mark, reader in _ANNOUNCED.items() if mark.match(start)), None)


def _is_short_title(line: str, below: Line | None) -> bool:
    """Return whether a line above a header is a title, although it could be read as sequence.

    Examples are "GATA sites" and "TRANSCRIPTS".
    """
    if below is None or _reader_for(below.text.lstrip()) is None:
        return False
    return len(sample_of([line]).letters) < LONG and not is_bases(re.sub("[^A-Za-z]", "", line))


def _table_delimiter(lines: list[Line], below: Line | None, one_sequence: bool) -> str | None:
    """Return the delimiter if the lines are a table, or None.

    Tabs do not make a table if they only separate the blocks and positions of one sequence.
    """
    delimiter, row = find_delimiter(lines), lines[-1]
    if delimiter == "\t":
        cells = row.text.split()
        are_blocks = in_blocks(cells) and (len(cells) > 2 or len(cells[0]) <= BLOCK)
        has_a_number = len(re.findall(r"\d+", row.text)) == 1
        if (one_sequence and are_blocks) or (has_a_number and is_numbered(row, below)):
            return None
    return delimiter


def _is_title(line: Line, below: Line) -> bool:
    """Return whether a line above headerless sequences is a title rather than a sequence."""
    words, sample = line.text.split(), sample_of([below.text])
    letters = without_gaps("".join(words))
    if len(words) == 1:  # A word such as PEPTIDE could be a column's title or a peptide.
        return is_column_title(words[0]) and (bool(sample.letters) or not letters.isupper())
    if not letters.isalpha():
        # A line with digits or punctuation, such as "Exon 2:", is a title. The exception is a line
        # of sequence with its position, such as "1 acgt".
        return not words[0].isdigit() and not (starts_numbering(line) and starts_numbering(below))
    if any(len(word) >= LONG for word in words):
        return False  # So long a word is sequence.
    if is_bases(sample.letters or without_gaps("".join(below.text.split()))):
        # Above DNA, "my gene" is a title because of its e, and "my data" because none of its words
        # is bases. But "ACG RYK" is sequence.
        has_bases = any(len(word) >= 3 and is_bases(word) for word in words)
        return bool(ONLY_IN_PROTEIN.search(letters)) or not has_bases
    # Any letters could be protein, so only case or spacing can show that these are words.
    if are_similar(letters, sample.letters):
        return False
    blocks = below.text.split()
    could_be_blocks = in_blocks(words) and (letters.isupper() or len(words[0]) == len(blocks[0]))
    # The lines may all be ordinary words that the user wants to align, such as "to be or not".
    is_among_words = letters.islower() and len(sample.letters) < LONG
    differs = sample.differs_in_case(words[0]) or (in_blocks(blocks) and not could_be_blocks)
    return differs and not is_among_words


def _title_notice(title: list[Line]) -> Notice:
    start = printable(title[0].text.strip()[:40])
    lines = f"{len(title)} lines" if len(title) > 1 else "1 line"
    return Notice(f"Skipped {lines} above the first record, starting {start!r}.", "title_skipped")
