"""Find the names, notes and numbers among the lines of one sequence."""

import re
from enum import Enum, auto
from typing import NamedTuple

from engine._files.likeness import (
    BLOCK,
    LONG,
    Style,
    are_alike,
    in_blocks,
    is_bases,
    is_stretch,
    style_of,
    without_digits,
    without_gaps,
)
from engine._files.text import Line

_ONLY_BASES = re.compile(r"[ACGTUNacgtun]+")
_ONLY_CODES = re.compile(r"[ACGTUNRYSWKMBDHVX]+", re.IGNORECASE)
_AMBIGUITY = re.compile(r"[RYSWKMBDHVX]", re.IGNORECASE)
_NO_RESIDUE = re.compile(r"[JO]", re.IGNORECASE)
_RARE_RESIDUE = re.compile(r"[BUZ]", re.IGNORECASE)
_LABEL = re.compile(r"WT|WILD(TYPE)?|REF(ERENCE)?|QRY|SEQ|TARGET|SAMPLE|VARIANT|END", re.IGNORECASE)
_FILE_NAME = re.compile(r"\w\.(fa|fasta|fna|faa|fq|fastq|gbk?|embl|seq|txt|[ct]sv)(\.gz)?\Z")
_THREE_LETTER_CODE = re.compile(
    r"(?:(?:Ala|Arg|Asn|Asp|Cys|Gln|Glu|Gly|His|Ile|Leu|Lys|Met|Phe|Pro|Ser|Thr|Trp|Tyr|Val)"
    r"[ -]?){3}",
    re.IGNORECASE,
)
_GLUED_POSITION = re.compile(r"\A\s*\d+(?=[A-Za-z]{10}|[ACGTUNacgtun]+\b)")
_DIGITS = re.compile(r"\d+")
_SAMPLED_LINES = 50  # at each end


class Stray(Exception):
    """Text that is not sequence. Whoever catches it knows where it came from, and what to do."""

    def __init__(self, number: int, found: str) -> None:
        super().__init__(found)
        self.number = number


class _Verdict(Enum):
    SEQUENCE = auto()
    DOUBTFUL = auto()
    TEXT = auto()


class _Place(NamedTuple):
    """Where a word stands."""

    words: list[str]  # of its line
    at: int
    fits: bool  # it is where the blocks or the wrapping put a piece of that length
    apart: bool  # a wider gap, or the end of the wrapping, parts it from the sequence


class Findings(NamedTuple):
    doubts: list[Line]  # what was dropped or assumed, at most one of each kind
    is_phrase: bool  # several words and no DNA or protein


def examine(lines: list[Line], around: Style | None = None) -> Findings:
    """Raise `Stray` for the first word that is no part of the sequence.

    `around` is the style of the neighbours, where each line or cell is a sequence of its own.
    """
    lines = [line for line in lines if line.text.strip()]
    if not lines:
        return Findings([], False)
    _refuse_known_text(lines)
    sampled = lines if len(lines) <= 2 * _SAMPLED_LINES else _ends(lines)
    style = style_of(line.text for line in sampled)
    if around is not None and around.sample and len(style.sample) < LONG:
        style = around
    doubts = _dropped_digits(lines)
    if not style.sample:
        return _examine_words(lines, doubts)
    doubtful = [_examine_line(lines, row, style, around is not None) for row in range(len(lines))]
    return Findings([*doubts, *[doubt for doubt in doubtful if doubt][:1]], False)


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


def _words(line: Line) -> list[str]:
    text = without_gaps(_GLUED_POSITION.sub("", line.text))
    return [word for word in text.split() if not word.isdigit()]


def _examine_words(lines: list[Line], doubts: list[Line]) -> Findings:
    """Without DNA or protein in sight, words are what is to be aligned. Accessions are not."""
    for line in lines:
        words = _words(line)
        for word in words:
            letters = without_digits(word)
            is_mostly_bases = is_bases(letters) and len(letters) >= max(4, len(word) / 2)
            if letters != word and not is_mostly_bases:
                raise _name_or_note(line, word)
        if words and len(words[-1]) > 3 and words[-1].isupper() and not words[0].isupper():
            raise _name_or_note(line, words[0])
        if not in_blocks(words) and not is_bases("".join(words)):
            doubt = f"the words {_shown(line.text)} were read as a sequence, without their spaces."
            return Findings([*doubts, Line(line.number, doubt)], True)
    return Findings(doubts, False)


def _examine_line(lines: list[Line], row: int, style: Style, is_whole: bool) -> Line | None:
    line = lines[row]
    if len(line.text) >= LONG and _ONLY_CODES.fullmatch(line.text):
        return None
    words = _words(line)
    if len(words) == 2 and min(map(len, words)) > BLOCK and all(map(is_stretch, words)):
        if is_whole or (len(lines) == 1 and are_alike(*words)):
            raise Stray(line.number, "two sequences stand side by side, as in a row of a table")
        return Line(line.number, "two long stretches side by side were read as one sequence.")
    doubt = None
    for at, word in enumerate(words):
        if _ONLY_BASES.fullmatch(word) and not (len(word) > 2 and word.istitle()):
            continue
        place = _place(lines, row, words, at)
        verdict = _judge(word, place, style)
        starts_row = is_whole and at == 0 and len(words) > 1 and not place.fits
        if verdict is _Verdict.TEXT or (verdict is _Verdict.DOUBTFUL and starts_row):
            raise _name_or_note(line, word)
        if verdict is _Verdict.DOUBTFUL and doubt is None:
            doubt = Line(line.number, f"{_shown(word)} was read as sequence, but could be a name.")
    return doubt


def _place(lines: list[Line], row: int, words: list[str], at: int) -> _Place:
    if len(words) > 1:
        if at == 0:
            gaps = [len(gap) for gap in re.findall(r"(?<=\D)\s+(?=\D)", lines[row].text.strip())]
            apart = len(gaps) > 1 and gaps[0] > min(gaps)
            return _Place(words, at, in_blocks(words[:3]) and not apart, apart)
        before = words[max(at - 2, 0) : at + 1]
        if at < len(words) - 1:
            return _Place(words, at, len(words[at]) == len(words[at - 1]), False)
        fits = in_blocks(before) and (len(before) > 2 or len(before[0]) <= BLOCK)
        return _Place(words, at, fits, False)
    widths = [len("".join(_words(line))) for line in lines[max(row - 3, 0) : row + 2]]
    above = widths[: min(row, 3)]
    if row == len(lines) - 1:
        fits = len(set(above)) == 1 and above[0] >= len(words[0])
    else:
        fits = widths[-1] == len(words[0]) or above[-1:] == [len(words[0])]
    wrapping_has_ended = len(above) == 3 and above[0] == above[1] > above[2]
    return _Place(words, at, fits, wrapping_has_ended)


def _judge(word: str, place: _Place, style: Style) -> _Verdict:
    letters = without_digits(word)
    if letters != word:
        is_sequence = is_stretch(letters) and (is_bases(letters) or not style.nucleotides)
        return _Verdict.SEQUENCE if is_sequence else _Verdict.TEXT
    if len(word) >= BLOCK and is_bases(word):
        return _Verdict.SEQUENCE
    if len(word) < LONG and not _same_case(word, place, style):
        return _Verdict.TEXT
    if style.nucleotides:
        return _judge_in_dna(word, place, style)
    return _judge_in_protein(word, place)


def _same_case(word: str, place: _Place, style: Style) -> bool:
    if style.sample.isupper():
        return word.isupper()
    if style.sample.islower():
        return word.islower()
    return place.fits or not word.istitle()


def _judge_in_dna(word: str, place: _Place, style: Style) -> _Verdict:
    is_inside = 0 < place.at < len(place.words) - 1
    if is_bases(word) or (is_inside and place.fits):
        return _Verdict.SEQUENCE
    if not _ONLY_CODES.fullmatch(word):
        return _Verdict.TEXT
    if len(word) > 6:
        return _Verdict.SEQUENCE
    if "U" in word.upper() and "U" not in style.sample.upper():
        return _Verdict.TEXT
    others = "".join(place.words[: place.at][-LONG:] + place.words[place.at + 1 :][:LONG])
    has_other_codes = bool(_AMBIGUITY.search(style.sample + others))
    if is_inside or (place.fits and has_other_codes):
        return _Verdict.SEQUENCE
    if place.fits or (has_other_codes and not place.apart and not _LABEL.fullmatch(word)):
        return _Verdict.DOUBTFUL
    return _Verdict.TEXT


def _judge_in_protein(word: str, place: _Place) -> _Verdict:
    if len(word) >= LONG:
        return _Verdict.SEQUENCE
    if _NO_RESIDUE.search(word):
        return _Verdict.TEXT
    is_alone = len(place.words) == 1
    if place.fits:
        is_odd = is_alone and _RARE_RESIDUE.search(word)
        return _Verdict.DOUBTFUL if is_odd else _Verdict.SEQUENCE
    if place.apart or _RARE_RESIDUE.search(word) or _LABEL.fullmatch(word):
        return _Verdict.TEXT
    if len(word) >= BLOCK:
        return _Verdict.SEQUENCE
    longest = max(map(len, place.words))
    is_beside_sequence = longest >= LONG and place.at in (0, len(place.words) - 1)
    is_prose = not is_alone and longest < BLOCK
    return _Verdict.TEXT if is_beside_sequence or is_prose else _Verdict.DOUBTFUL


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
