"""Find the names, notes and numbers among the lines of one sequence."""

import re
from typing import NamedTuple

from engine._files.likeness import (
    BLOCK,
    LONG,
    ONLY_IN_PROTEIN,
    Style,
    are_alike,
    in_blocks,
    is_bases,
    is_stretch,
    style_of,
    without_digits,
)
from engine._files.text import Line
from engine._files.words import Verdict, judge, words_of

_ONLY_BASES = re.compile(r"[ACGTUNacgtun]+")
_PLAIN_DNA = re.compile(r"(?=.*A)(?=.*C)(?=.*G)(?=.*[TU])[ACGTU]{30,}", re.IGNORECASE)
_PLACEHOLDER = re.compile(r"(?i)none|null|missing|unavailable|unknown|error")
_FILE_NAME = re.compile(r"\w\.(fa|fasta|fna|faa|fq|fastq|gbk?|embl|seq|txt|[ct]sv)(\.gz)?\Z")
_THREE_LETTER_CODE = re.compile(
    r"(?:(?:Ala|Arg|Asn|Asp|Cys|Gln|Glu|Gly|His|Ile|Leu|Lys|Met|Phe|Pro|Ser|Thr|Trp|Tyr|Val)"
    r"[ -]?){3}",
    re.IGNORECASE,
)
_DIGITS = re.compile(r"\d+")
_SAMPLED_LINES = 20  # at each end


class Stray(Exception):
    """Text that is not sequence. Whoever catches it knows where it came from, and what to do."""

    def __init__(self, number: int, found: str) -> None:
        super().__init__(found)
        self.number = number


class Findings(NamedTuple):
    doubts: list[Line]  # what was dropped or assumed, at most one of each kind
    is_phrase: bool = False  # words that would be a note in a file of DNA or protein
    is_biological: bool = False  # a long stretch of DNA or protein


def examine(lines: list[Line], around: Style | None = None) -> Findings:
    """Raise `Stray` for the first word that is no part of the sequence.

    `around` is the style of the neighbours, where each line or cell is a sequence of its own.
    """
    lines = [line for line in lines if line.text.strip()]
    if not lines:
        return Findings([])
    _refuse_known_text(lines)
    sampled = lines if len(lines) <= 2 * _SAMPLED_LINES else _ends(lines)
    style = style_of(line.text for line in sampled)
    if around is not None and around.sample and len(style.sample) < LONG:
        style = around
    doubts = _dropped_digits(lines)
    if not style.sample:
        return _examine_words(lines, doubts)
    doubtful = [_examine_line(lines, row, style, around is not None) for row in range(len(lines))]
    for doubt in filter(None, doubtful):
        if doubts and doubts[0].number == doubt.number:  # an odd word and an odd number
            text = next(line.text for line in lines if line.number == doubt.number)
            raise Stray(doubt.number, f"{_shown(text)} looks like a note, not a sequence")
        doubts.append(doubt)
        break
    return Findings(doubts, is_biological=len(style.sample) >= LONG)


def _ends(lines: list[Line]) -> list[Line]:
    return lines[:_SAMPLED_LINES] + lines[-_SAMPLED_LINES:]


def _refuse_known_text(lines: list[Line]) -> None:
    number, first = lines[0].number, lines[0].text.strip()
    if len(first) < 200 and _FILE_NAME.search(first):
        raise Stray(number, f"{_shown(first)} looks like the name of a file, not its content")
    codes = _THREE_LETTER_CODE.match(first)
    if codes and not (codes[0].isalpha() and (codes[0].isupper() or codes[0].islower())):
        raise Stray(number, f"{_shown(first)} has three letters for each amino acid, not one")
    if _DIGITS.search(first) and not any(re.search("[A-Za-z]", line.text) for line in lines):
        raise Stray(number, f"{_shown(first)} has digits and no letters")


def _examine_words(lines: list[Line], doubts: list[Line]) -> Findings:
    """Without DNA or protein in sight, words are what is to be aligned. Accessions are not."""
    for line in lines:
        words = words_of(line)
        for word in words:
            letters = without_digits(word)
            is_mostly_bases = is_bases(letters) and len(letters) >= max(4, len(word) / 2)
            if letters != word and not is_mostly_bases:
                raise _name_or_note(line, word)
        if words and len(words[-1]) > 3 and words[-1].isupper() and not words[0].isupper():
            raise _name_or_note(line, words[0])
        are_blocks = in_blocks(words) and (len(words) != 2 or len(words[0]) in (1, 3, BLOCK))
        if not are_blocks and not is_bases("".join(words)):
            doubt = f"the words {_shown(line.text)} were read as a sequence, without their spaces."
            return Findings([*doubts, Line(line.number, doubt)], is_phrase=True)
    return Findings(doubts, is_phrase=bool(_PLACEHOLDER.fullmatch(lines[0].text.strip())))


def _examine_line(lines: list[Line], row: int, style: Style, is_whole: bool) -> Line | None:
    line = lines[row]
    words = words_of(line)
    doubt = _examine_as_a_whole(line, words, style, is_whole, is_only=len(lines) == 1)
    for at, word in enumerate(words):
        if _ONLY_BASES.fullmatch(word) and not (len(word) > 2 and word.istitle()):
            continue
        verdict = judge(lines, row, words, at, style, is_whole)
        if verdict is Verdict.TEXT:
            raise _name_or_note(line, word)
        if verdict is Verdict.DOUBTFUL and doubt is None:
            doubt = _could_be_a_name(line, word)
    return doubt


def _examine_as_a_whole(
    line: Line, words: list[str], style: Style, is_whole: bool, is_only: bool
) -> Line | None:
    """Find what is odd about a line whose words could each be sequence."""
    is_among_protein = not style.nucleotides and ONLY_IN_PROTEIN.search(style.sample)
    if is_among_protein and _PLAIN_DNA.fullmatch("".join(words)):
        raise Stray(line.number, "this line is DNA, and those around it are protein or text")
    if len(words) != 2 or len(words[1]) <= BLOCK or not is_stretch(words[1]):
        return None
    if len(words[0]) > BLOCK and is_stretch(words[0]):
        if is_whole or (is_only and are_alike(*words)):
            raise Stray(line.number, "two sequences stand side by side, as in a row of a table")
        return Line(line.number, "two long stretches side by side were read as one sequence.")
    return _could_be_a_name(line, words[0]) if len(words[0]) < 5 else None


def _could_be_a_name(line: Line, word: str) -> Line:
    return Line(line.number, f"{_shown(word)} was read as sequence, but could be a name.")


def _dropped_digits(lines: list[Line]) -> list[Line]:
    """Name the first number that is no position: the count of letters beside it would differ."""
    if not any(_DIGITS.search(line.text) for line in lines):
        return []
    numbers = []  # each with how far it is from its place
    count = 0
    for line in lines:
        for at, piece in enumerate(re.findall(r"\d+|[^\d\s]+", line.text)):
            if piece.isdigit():
                place = count + 1 if at == 0 else count
                numbers.append((line.number, piece, int(piece[:18]) - place))
            else:
                count += len(piece)
    start = numbers[0][2] if len(numbers) > 1 and numbers[0][2] == numbers[1][2] else 0
    for number, digits, shift in numbers:
        if shift != start:
            return [Line(number, f"dropped digits that are not positions, first {_shown(digits)}.")]
    return []


def _name_or_note(line: Line, word: str) -> Stray:
    if word != line.text.strip() and style_of([line.text]).sample:
        found = "looks like a name or a note beside a sequence, as in a row of a table"
        return Stray(line.number, f"{_shown(word)} {found}")
    return Stray(line.number, f"{_shown(line.text)} looks like a name or a note, not a sequence")


def _shown(text: str) -> str:
    text = text.strip()
    return repr(text if len(text) <= 40 else text[:37] + "...")
