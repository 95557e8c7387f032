"""The check for names and notes that have ended up among the lines of one sequence.

A word falls into one of three classes:

- A word that cannot be sequence is an error. Examples are a name with digits (s3), a word with
  letters that DNA lacks in the middle of DNA, a keyword such as ORIGIN, a file name, and amino
  acids in three-letter code (Met Val His).
- A word that could be either sequence or a name is aligned, and a notice gives the word and its
  line. Examples are mRNA in DNA, and MYC between two full lines of protein.
- A word that looks just like sequence is aligned without a notice. Examples are TAG after DNA, and
  MYC as a protein's last line.

Words are judged against a *sample*: letters from the same text that are certainly sequence, because
they come in long runs. The sample shows whether the sequence is DNA, and whether it is in capitals.
A *block* is a group of letters between spaces, such as the groups of ten on a line of GenBank.
"""

import re
from collections.abc import Iterator

from engine._sequence_text import Line, quoted
from engine._sequence_text.sequence_detection import (
    BLOCK,
    LONG,
    ONLY_IN_PROTEIN,
    Sample,
    are_similar,
    in_blocks,
    is_bases,
    sample_of,
    without_gaps,
)

_AMINO_ACID = "Ala|Arg|Asn|Asp|Cys|Gln|Glu|Gly|His|Ile|Leu|Lys|Met|Phe|Pro|Ser|Thr|Trp|Tyr|Val"
# Text that starts with one of these patterns is refused, for the reason beside the pattern.
_NEVER_SEQUENCE = {
    r"[\w-]{1,19}\.(fa|fasta|fna|faa|fq|fastq|gbk?|embl|seq|txt|[ct]sv)(\.gz)?\Z": (
        "looks like the name of a file, not its content"
    ),
    rf"({_AMINO_ACID}){{3}}|(?i:(({_AMINO_ACID})([ -]|\Z)){{3}})": (
        "has three letters for each amino acid, not one"
    ),
    r"[\s.*-]*\d[^A-Za-z]*\Z": "has digits and no letters",
}
# This matches a position: a number that stands alone, or that is joined to a line's first letters.
_POSITION = re.compile(r"(?<!\S)\d+(?!\S)|\A\s*\d+(?=[A-Za-z]{10}|[ACGTUNacgtun]+\b)")
_BLOCKS_OF_BASES = re.compile("([ACGTUNacgtun]{10} )+[ACGTUNacgtun]+")
_MOST_NOTICES = 5  # After this many notices about one sequence, the rest are summed up in one.


class NotSequenceError(Exception):
    """Raised for text that is not sequence, on the line `number`.

    The caller adds where the text came from, and what the user can do about it.
    """

    def __init__(self, number: int, found: str) -> None:
        super().__init__(found)
        self.number = number


def check_words(lines: list[Line], around: Sample | None = None) -> list[Line]:
    """Check the lines of one sequence, and return the text of each notice with its line number.

    Raise `NotSequenceError` for the first word that cannot be sequence. Words are compared with a
    sample of the sequence itself, or with `around` if the sequence is too short to give one.
    """
    lines = [line for line in lines if line.text.strip()]
    start = " ".join(line.text.strip() for line in lines[:10])
    for pattern, cause in _NEVER_SEQUENCE.items():
        if re.match(pattern, start):
            raise NotSequenceError(lines[0].number, f"{quoted(lines[0].text)} {cause}")
    sample = sample_of(line.text for line in lines[:20] + lines[20:][-20:])
    if around and not sample.letters:
        sample = around
    rows = [_POSITION.sub("", line.text).split() for line in lines]
    # If the text is too short to give a sample, any words of bases in it suggest that it is DNA.
    # That is enough to justify a notice about the other words, but not an error.
    bases = (word for words in rows for word in words if len(word) >= 4 and is_bases(word))
    likely = sample if sample.letters else Sample("".join(bases), is_dna=True)
    widths = [sum(map(len, words)) for words in rows]
    doubts = []
    for row, (line, words) in enumerate(zip(lines, rows, strict=True)):
        if sample.is_dna and _BLOCKS_OF_BASES.fullmatch(" ".join(words)):
            continue  # This is an ordinary line of GenBank, which needs no check of each word.
        is_keyword = words == ["ORIGIN"] and (len(lines) > 1 or bool(sample.letters))
        for word in words:
            if is_keyword or _cannot_be_sequence(without_gaps(word), sample):
                shown = quoted(word if len(line.text) > 2 * LONG else line.text)
                kind = "DNA like the rest" if sample.is_dna else "a sequence"
                raise NotSequenceError(
                    line.number, f"{shown} looks like a name or a note, not {kind}"
                )
        doubts += [Line(line.number, doubt) for doubt in _word_notices(words, widths, row, likely)]
    if len(more := doubts[_MOST_NOTICES:]) > 1:
        summary = f"from here on, {len(more):,} more words could be names, and were aligned."
        doubts[_MOST_NOTICES:] = [Line(more[0].number, summary)]
    return _dropped_digits(lines) + doubts


def _cannot_be_sequence(word: str, sample: Sample) -> bool:
    if not word or word.isalpha():
        return sample.is_dna and bool(ONLY_IN_PROTEIN.search(word)) and not is_bases(word)
    # A word with digits is a name, such as s3 or BRCA1, unless its letters are clearly sequence.
    letters = re.sub(r"\d", "", word)
    if is_bases(letters):
        # Bases are clear if there are at least four, and they make up half of the word. So ACGT12
        # is sequence, but CAT1 is a name.
        return len(letters) < max(4, len(word) / 2)
    # Other letters are clear only outside DNA, and only in a long run, as in MKVLAAGIVGLL12.
    return sample.is_dna or not sample_of([letters]).letters


def _word_notices(words: list[str], widths: list[int], row: int, sample: Sample) -> Iterator[str]:
    """Yield the notices about the words of line `row`. `widths` has the width of every line."""
    # A brief sequence is a single line of under ten letters, such as "my gene". That is too short
    # to give a sample, so the sample comes from the file's other sequences. Nobody splits so few
    # letters into blocks, so a space in a brief sequence suggests a phrase.
    is_brief = bool(sample.letters) and len(widths) == 1 and widths[0] < BLOCK
    if not sample.letters or (is_brief and len(words) > 1):
        if _is_phrase(words, may_be_blocks=not is_brief):
            shown = quoted(" ".join(words))
            yield f"the words {shown} were read as a sequence, without their spaces."
        return
    if are_side_by_side(words):
        yield "two similar stretches side by side were read as one sequence."
    is_protein = not sample.is_dna and not is_bases(sample.letters[:200])
    if is_protein and widths[row] >= LONG and is_bases("".join(words)) and sample_of(words).is_dna:
        yield "this line looks like DNA, but was read as part of a protein."
    sizes = [len(word) for word in words]
    for at, word in enumerate(words):
        place = (sizes, at) if len(words) > 1 else (widths, row)
        if _could_be_a_name(word, *place, at in (0, len(words) - 1), sample):
            yield f"{quoted(word)} was read as sequence, but could be a name."


def _could_be_a_name(word: str, sizes: list[int], at: int, is_outer: bool, sample: Sample) -> bool:
    """Return whether a word that is valid sequence might nevertheless be a name.

    `sizes` has the lengths of all words on the word's line, and `sizes[at]` is the word's own. If
    the word is alone on its line, `sizes` has the lengths of all the lines instead. `is_outer` says
    that the word starts or ends its line.
    """
    letters = without_gaps(word)
    if not letters or len(word) >= LONG:
        return False
    # A word of bases, such as "cat", is doubtful only in front of the sequence.
    if is_bases(letters):
        is_in_front = at + 1 < len(sizes) and len(word) < BLOCK <= sizes[at + 1]
        return is_outer and is_in_front
    is_unlike = sample.is_dna or sample.differs_in_case(letters)
    return not _fits_layout(sizes, at) or (is_outer and is_unlike)


def _fits_layout(sizes: list[int], at: int) -> bool:
    """Return whether sizes[at] fits the regular pattern of the blocks or lines around it."""
    size = sizes[at]
    if len(sizes) == 1:
        # The word is a whole sequence by itself, so there is no pattern to fit. If it has up to
        # four letters, like MYC, it is more likely a name than a sequence.
        return size > 4
    if at < len(sizes) - 1:
        # A block or line before the last fits if it is as long as a neighbour, as in 3, 3, 2, or
        # has ten letters. But a word in front of a long run, as in 10, 60, may be that run's name.
        is_repeated = sizes[max(at - 1, 0) : at + 2].count(size) > 1
        return (is_repeated or size == BLOCK) and sizes[at + 1] < LONG
    # The last block or line may be shorter, provided that the earlier ones have a regular size.
    # So 60, 60, 17 fits. After a single earlier one, 60, 17 and 3, 2 fit, but 47, 17 does not.
    full = sizes[at - 1]
    is_regular = sizes[at - 2] == full if at > 1 else full < BLOCK or full % BLOCK == 0
    return is_regular and size <= full


def _is_phrase(words: list[str], may_be_blocks: bool) -> bool:
    """Return whether words are a phrase, or a name before some bases, rather than blocks."""
    if len(words) < 2 or is_bases(without_gaps("".join(words))):
        return False
    are_blocks = in_blocks(words) and (len(words) > 2 or len(words[0]) in (1, 3, BLOCK))
    return not (may_be_blocks and are_blocks) or is_bases("".join(words[1:]))


def are_side_by_side(words: list[str]) -> bool:
    """Return whether a line holds two versions of a sequence, as a row of a table would."""
    return len(words) == 2 and min(map(len, words)) >= LONG and are_similar(*words)


def _dropped_digits(lines: list[Line]) -> list[Line]:
    """Return a notice about the first number that is not a position in the sequence, if any.

    All digits are dropped, but positions are expected and need no notice. Positions need not count
    from 1, provided that the first two numbers imply the same starting point.
    """
    if not any(re.search(r"\d", line.text) for line in lines):
        return []
    # For each number in the text: its line, its digits, and its value minus the true position.
    found = []
    letters_before = 0
    for line in lines:
        for at, piece in enumerate(re.findall(r"\d+|[^\d\s]+", line.text)):
            if piece.isdigit():
                # A number that starts a line is the position of the next letter, as in GenBank.
                # Any other number is the position of the letter before it, as in EMBL.
                position = letters_before + 1 if at == 0 else letters_before
                # No position has over 18 digits, and `int` refuses a text of thousands of them.
                found.append((line.number, piece, int(piece[:18]) - position))
            else:
                letters_before += len(piece)
    # In an excerpt whose first letter is numbered 101, every offset is 100.
    offsets = [offset for _, _, offset in found]
    expected_offset = offsets[0] if len(offsets) > 1 and offsets[0] == offsets[1] else 0
    for line_number, digits, offset in found:
        if offset != expected_offset:
            notice = f"dropped digits that are not positions, first {quoted(digits)}."
            return [Line(line_number, notice)]
    return []
