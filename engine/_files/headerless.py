"""The reader for plain lines of sequence without headers.

Nothing in such a file marks where a sequence ends, so that is inferred from the layout. By default
each line is one sequence. Lines are joined if they carry positions (`numbered_lines.py`), if they
were typed into a field for one sequence, or if they form wrapped paragraphs. A *paragraph* is a
group of lines between blank lines. It is *wrapped* if all its lines have the same width, except
that the last may be shorter.

The file is refused if names seem to stand beside or between the sequences, or if three or more
lines look like one sequence wrapped at 20 to 200 letters. Weaker signs of wrapping get a notice.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from engine._files.numbered_lines import read_numbered, starts_numbering
from engine._files.record_builder import ADD_HEADERS, RecordBuilder
from engine._files.text import Text, problem
from engine._letters import without_spacing
from engine._notice import Notice
from engine._record import Record
from engine._sequence_text import Line, quoted
from engine._sequence_text.non_sequence import are_side_by_side
from engine._sequence_text.sequence_detection import (
    BLOCK,
    LONG,
    USUAL_WIDTHS,
    Sample,
    are_similar,
    in_blocks,
    is_bases,
    sample_of,
)

# Lines with more letters than this are unlikely to be the result of wrapping.
_WIDEST_WRAP = 200
_LOOK_AHEAD = 1000  # The layout is judged from at most this many lines.
_PLAIN_BASES = re.compile("[ACGTUNacgtun]{4,}")


def read_headerless(text: Text, taken: list[Line], one_sequence: bool) -> Iterator[Record]:
    """Read the lines already `taken`, and the rest of the text. With `one_sequence`, join all."""
    lines = _without_headers(chain(taken, text))
    first = next(lines, None)
    if first is None:
        return
    lines = chain([first], lines)
    if starts_numbering(first):
        yield from read_numbered(text, lines, one_sequence)
    elif one_sequence:
        yield _builder_of(text, (line for line in lines if line.text.lstrip() != "//")).finish()
    else:
        yield from _read_unnumbered(text, lines)


def _without_headers(lines: Iterator[Line]) -> Iterator[Line]:
    for line in lines:
        if line.text.lstrip().startswith(">"):
            raise problem(line.number, f"a header follows a sequence that has none. {ADD_HEADERS}")
        yield line


def _builder_of(text: Text, lines: Iterable[Line], number: int = 1) -> RecordBuilder:
    builder = RecordBuilder(text, Line(number, ""))
    for line in lines:
        builder.add(line)
    return builder


def _read_unnumbered(text: Text, lines: Iterator[Line]) -> Iterator[Record]:
    """Read a sequence from each paragraph if the paragraphs are wrapped, or else from each line."""
    first_lines = []
    for line in lines:
        first_lines.append(line)
        text.end_record()
        is_too_wide_to_wrap = len(line.text) > _WIDEST_WRAP
        if len(first_lines) == _LOOK_AHEAD or (is_too_wide_to_wrap and len(first_lines) > 3):
            break
    paragraphs = [[_letters(line) for line in lines] for lines in _paragraphs(first_lines)]
    if _are_wrapped_sequences(paragraphs):
        width = max(len(lines[0]) for lines in paragraphs)
        yield from _read_paragraphs(text, chain(first_lines, lines), width)
        return
    # Check for names before checking for wrapping, because a name is the likelier reason for lines
    # of different widths.
    around = sample_of(line.text for line in first_lines[:100])
    first, *others = (_read_line(text, line, around) for line in first_lines)
    _refuse_alternating_names(first_lines)
    are_pairs = len(paragraphs) > 1 and all(len(pair) == 2 for pair in paragraphs)
    yield replace(first, notices=first.notices + _check_wrapping(first_lines, are_pairs))
    yield from others
    yield from (_read_line(text, line, around) for line in lines)


def _letters(line: Line) -> str:
    return without_spacing(line.text).decode()


def _paragraphs(lines: Iterable[Line]) -> Iterator[list[Line]]:
    paragraph: list[Line] = []
    for line in lines:
        if paragraph and line.number > paragraph[-1].number + 1:
            yield paragraph
            paragraph = []
        paragraph.append(line)
    yield paragraph


def _is_wrapped_at(paragraph: list[str], width: int) -> bool:
    return all(len(line) == width for line in paragraph[:-1]) and len(paragraph[-1]) <= width


def _are_wrapped_sequences(paragraphs: list[list[str]]) -> bool:
    """Return whether there is evidence that each paragraph is one wrapped sequence.

    The alternative is that each line is a sequence, and that the blank lines separate pairs.
    """
    width = max(len(lines[0]) for lines in paragraphs)
    wrapped = [lines for lines in paragraphs if len(lines) > 1]
    if len(paragraphs) < 2 or not wrapped or not LONG <= width <= _WIDEST_WRAP:
        return False
    if not all(_is_wrapped_at(lines, width) for lines in paragraphs):
        return False
    # Two similar lines in one paragraph are a pair to align, and not two parts of one sequence.
    if any(are_similar(lines[0], lines[1]) for lines in wrapped[:3] if len(lines) % 2 == 0):
        return False
    # Paragraphs with similar first lines are two versions of one sequence. The exception is two
    # pairs that have the same reference on their first lines, and different reads below it.
    one, other = paragraphs[:2]
    if are_similar(one[0], other[0]):
        are_two_reads = (
            len(one) == 2 and len(one[1]) >= BLOCK and not are_similar(one[1], other[-1])
        )
        return one[0] != other[0] or not are_two_reads
    has_short_last_line = any(len(lines[-1]) < width for lines in wrapped)
    # Paragraphs that all have two lines, such as 47 letters above 45, may well be pairs. They count
    # as wrapped only at a usual width, such as 60 letters above 45.
    could_be_pairs = all(len(lines) == 2 for lines in paragraphs)
    return has_short_last_line and (width in USUAL_WIDTHS or not could_be_pairs)


def _read_paragraphs(text: Text, lines: Iterator[Line], width: int) -> Iterator[Record]:
    message = f"Read the lines between blank lines as one sequence, wrapped at {width} letters."
    notices = [Notice(message, "lines_joined", width=width)]
    for paragraph in _paragraphs(lines):
        if not _is_wrapped_at([_letters(line) for line in paragraph], width):
            cause = f"these lines are not wrapped at {width} letters, as those above are."
            raise problem(paragraph[0].number, f"{cause} {ADD_HEADERS}")
        yield _builder_of(text, paragraph, paragraph[0].number).finish(*notices)
        notices = []


def _read_line(text: Text, line: Line, around: Sample) -> Record:
    """Return a line as one sequence. Refuse it if it looks like a name or a row of a table."""
    words = line.text.split()
    cause = None
    if names := [word for word in (words[0], words[-1]) if _is_name_in_dna(word, words, around)]:
        cause = f"{quoted(names[0])} looks like a name"
        cause += ", as in a row of a table" if len(words) > 1 else ", not a sequence"
    elif "\t" in line.text.strip():
        cause = "this looks like a row of a table"
    elif are_side_by_side(words):
        cause = "two sequences stand side by side, as in a row of a table"
    elif re.fullmatch(r"[-.*\s]{3,}", line.text):
        cause = "there are no letters on this line"
    if cause:
        raise problem(line.number, f"{cause}. {ADD_HEADERS}")
    return _builder_of(text, [line], line.number).finish(around=around)


def _is_name_in_dna(word: str, words: list[str], around: Sample) -> bool:
    """Return whether `word`, the first or last of a line's `words`, is a name among DNA.

    The hard cases are names such as WT and MUT. They consist of valid nucleotide codes, so they
    could also be short sequences (motifs).
    """
    if len(word) >= BLOCK or not word.isalpha() or is_bases(word):
        return False
    rest = words[1:]
    is_in_front = word == words[0] and bool(_PLAIN_BASES.fullmatch("".join(rest)))
    # A word with U is a motif only if it is RNA. A word that also has T, such as MUT, is not RNA,
    # and a lower-case word among lines of DNA is unlikely to be.
    could_be_rna = "T" not in word.upper() and (word.isupper() or "T" not in around.letters)
    if "U" in word.upper() and not could_be_rna:
        return is_in_front or around.is_dna
    # In "RYK ACG TAC" the first word is as long as the next, so it is a block. In "WT ACGTACGT" it
    # is a name.
    is_a_block = len(rest) > 1 and (len(word) == len(rest[0]) or not in_blocks(rest))
    return is_in_front and not is_a_block and not is_bases(word, lenient_from=5)


def _refuse_alternating_names(lines: list[Line]) -> None:
    """Refuse the text if long lines alternate with short words that look like names."""
    for names, sequences in ((lines[::2], lines[1::2]), (lines[1::2], lines[::2])):
        if len(lines) > 3 and all(len(_letters(line)) >= LONG for line in sequences):
            sample = sample_of([sequences[0].text])
            if all(_looks_like_name(_letters(line), sample) for line in names):
                raise problem(names[0].number, f"every other line looks like a name. {ADD_HEADERS}")


def _looks_like_name(word: str, sample: Sample) -> bool:
    """Return whether a short word shows at least two signs of being a name.

    There are three signs: the word has under five letters, its case differs from the sample's, and
    it has letters that are not bases.
    """
    signs = (len(word) < 5) + sample.differs_in_case(word) + (not is_bases(word))
    return len(word) < BLOCK and signs >= 2


def _check_wrapping(lines: list[Line], are_pairs: bool) -> tuple[Notice, ...]:
    """Refuse lines that are likely to be one wrapped sequence. Return a notice if they might be.

    `are_pairs` says that blank lines divide the lines into groups of two.
    """
    letters = [_letters(line) for line in lines]
    widths = [len(line) for line in letters]
    width = widths[0]
    if len(widths) == 1 or max(widths) > width or width < LONG:
        return ()
    # Similar first lines are probably two versions of a sequence, and not two parts of one.
    are_versions = are_similar(letters[0], letters[1])
    is_wrapping_unlikely = are_pairs or width > _WIDEST_WRAP
    if is_wrapping_unlikely and (are_versions or len(widths) == 2):
        return ()
    if len(widths) > 2 and not is_wrapping_unlikely:
        # `end` is the first short line, at which a wrapped sequence would end.
        end = next((at for at, own in enumerate(widths) if own < width), _LOOK_AHEAD)
        has_an_end = end < len(widths) or len(widths) == _LOOK_AHEAD
        is_only_last_short = end == len(widths) - 1  # As in the widths 50, 50, 17.
        is_usual = width in USUAL_WIDTHS and has_an_end  # As in the widths 60, 17, 60, 23.
        # If two versions of a sequence are wrapped one below the other, the line after the first
        # short line resembles the very first line.
        starts_again = 1 < end < len(widths) - 1 and are_similar(letters[0], letters[end + 1])
        if is_only_last_short or is_usual or (starts_again and not are_versions):
            doubt = f"this could be a new sequence, or the one above wrapped at {width} letters."
            raise problem(lines[1].number, f"{doubt} {ADD_HEADERS}")
    is_round_width = width % 10 == 0
    starts_with_two_full_lines = len(widths) > 2 and widths[1] == width
    if is_round_width or not are_versions or starts_with_two_full_lines:
        message = (
            f"Line {lines[1].number:,} could continue the one above, wrapped at {width} letters. "
            "Read each line as one sequence; if they are wrapped, put >name above each."
        )
        return (Notice(message, "lines_not_joined", line=lines[1].number, width=width),)
    return ()
