"""Find the names, notes and numbers among the lines of one sequence."""

import re
from enum import Enum, auto
from typing import NamedTuple

from engine._files.likeness import (
    BLOCK,
    LONG,
    ONLY_IN_PROTEIN,
    USUAL_WIDTHS,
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
_PLAIN_DNA = re.compile(r"(?=.*A)(?=.*C)(?=.*G)(?=.*[TU])[ACGTU]{30,}", re.IGNORECASE)
_LABEL = re.compile(r"(?i)WT|WILD(TYPE)?|REF(ERENCE)?|QRY|SEQ|TARGET|SAMPLE|END|[CM]?[DR]NA|RAT")
_SPELLS_NO_SEQUENCE = re.compile(r"(?i)MUT|MUTANTS?|HUMAN")  # though each letter is a code
_PLACEHOLDER = re.compile(r"(?i)none|null|missing|unavailable|unknown|error")
_FILE_NAME = re.compile(r"\w\.(fa|fasta|fna|faa|fq|fastq|gbk?|embl|seq|txt|[ct]sv)(\.gz)?\Z")
_THREE_LETTER_CODE = re.compile(
    r"(?:(?:Ala|Arg|Asn|Asp|Cys|Gln|Glu|Gly|His|Ile|Leu|Lys|Met|Phe|Pro|Ser|Thr|Trp|Tyr|Val)"
    r"[ -]?){3}",
    re.IGNORECASE,
)
_GLUED_POSITION = re.compile(r"\A\s*\d+(?=[A-Za-z]{10}|[ACGTUNacgtun]+\b)")
_DIGITS = re.compile(r"\d+")
_SAMPLED_LINES = 20  # at each end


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

    lines: list[Line]
    row: int
    words: list[str]  # of its line
    at: int
    fits: bool  # it is where the blocks or the wrapping put a piece of that length
    apart: bool  # a wider gap, or the end of the wrapping, parts it from the sequence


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
        are_blocks = in_blocks(words) and (len(words) != 2 or len(words[0]) in (1, 3, BLOCK))
        if not are_blocks and not is_bases("".join(words)):
            doubt = f"the words {_shown(line.text)} were read as a sequence, without their spaces."
            return Findings([*doubts, Line(line.number, doubt)], is_phrase=True)
    return Findings(doubts, is_phrase=bool(_PLACEHOLDER.fullmatch(lines[0].text.strip())))


def _examine_line(lines: list[Line], row: int, style: Style, is_whole: bool) -> Line | None:
    line = lines[row]
    words = _words(line)
    doubt = _examine_as_a_whole(line, words, style, is_whole, is_only=len(lines) == 1)
    for at, word in enumerate(words):
        if _ONLY_BASES.fullmatch(word) and not (len(word) > 2 and word.istitle()):
            continue
        if len(words) > 1:
            place = _place_in_line(lines, row, words, at)
        else:
            place = _place_as_line(lines, row, word)
        verdict = _judge(word, place, style)
        starts_row = is_whole and at == 0 and len(words) > 1 and not place.fits
        if verdict is _Verdict.TEXT or (verdict is _Verdict.DOUBTFUL and starts_row):
            raise _name_or_note(line, word)
        if verdict is _Verdict.DOUBTFUL and doubt is None:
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


def _place_in_line(lines: list[Line], row: int, words: list[str], at: int) -> _Place:
    if at == 0:
        gaps = [len(gap) for gap in re.findall(r"(?<=\D)\s+(?=\D)", lines[row].text.strip())]
        apart = len(gaps) > 1 and gaps[0] > min(gaps)
        # Any two words look like blocks, if the first is the longer.
        block_above = len("".join(_words(lines[row - 1])[:1])) if row else None
        is_block = len(words) > 2 or len(words[0]) in (BLOCK, block_above)
        return _Place(lines, row, words, at, is_block and in_blocks(words[:3]) and not apart, apart)
    if at < len(words) - 1:
        return _Place(lines, row, words, at, len(words[at]) == len(words[at - 1]), False)
    last = words[-3:]
    return _Place(
        lines, row, words, at, in_blocks(last) and (at > 1 or len(last[0]) <= BLOCK), False
    )


def _place_as_line(lines: list[Line], row: int, word: str) -> _Place:
    widths = [len("".join(_words(line))) for line in lines[max(row - 3, 0) : row + 2]]
    above = widths[: min(row, 3)]
    if row == len(lines) - 1 == 1 and len(word) < BLOCK:
        # One line shows no wrapping, unless its width is round.
        fits = above[0] % BLOCK == 0 and (above[0] in USUAL_WIDTHS or not _LABEL.fullmatch(word))
    elif row == len(lines) - 1:
        fits = len(set(above)) == 1 and above[0] >= len(word)
    else:
        fits = len(set(widths)) == 1 or (len(word) >= BLOCK and widths.count(len(word)) > 1)
    wrapping_has_ended = len(above) == 3 and above[0] == above[1] > above[2]
    return _Place(lines, row, [word], 0, fits, wrapping_has_ended)


def _judge(word: str, place: _Place, style: Style) -> _Verdict:
    letters = without_digits(word)
    if letters != word:
        is_sequence = is_stretch(letters) and (is_bases(letters) or not style.nucleotides)
        return _Verdict.SEQUENCE if is_sequence else _Verdict.TEXT
    if is_bases(word) and (len(word) >= BLOCK or place.fits):
        return _Verdict.SEQUENCE
    if len(word) < LONG and not _has_its_case(word, place, style):
        return _Verdict.TEXT
    if _SPELLS_NO_SEQUENCE.fullmatch(word) and (place.at == 0 or not place.fits):
        return _Verdict.TEXT
    if style.nucleotides:
        return _judge_in_dna(word, place, style)
    return _judge_in_protein(word, place, style)


def _has_its_case(word: str, place: _Place, style: Style) -> bool:
    """Tell whether a word has the case of the sequence, or is where soft masking changes it."""
    if (word.isupper() and style.sample.isupper()) or (word.islower() and style.sample.islower()):
        return True
    before, after = _neighbours(place)
    leads_on = bool(after) and after[0].isupper() == word[-1].isupper()
    follows_on = bool(before) and before[-1].isupper() == word[0].isupper()
    is_masked = not (style.sample.isupper() or style.sample.islower())
    if word.istitle() and len(word) > 1:
        return place.fits and leads_on and follows_on
    could_be_masked = is_masked or place.fits or len(word) >= BLOCK
    if place.at == 0 and len(place.words) > 1:
        return could_be_masked and (leads_on or (follows_on and len(word) >= BLOCK))
    return could_be_masked and (leads_on or follows_on or not (before or after))


def _neighbours(place: _Place) -> tuple[str, str]:
    """Return the words before and after this one, even on other lines."""
    lines, row, words, at = place.lines, place.row, place.words, place.at
    before, after = words[max(at - 1, 0) : at], words[at + 1 : at + 2]
    if not before and row > 0:
        before = _words(lines[row - 1])
    if not after and row + 1 < len(lines):
        after = _words(lines[row + 1])
    return "".join(before[-1:]), "".join(after[:1])


def _judge_in_dna(word: str, place: _Place, style: Style) -> _Verdict:
    is_inside = 0 < place.at < len(place.words) - 1
    if not word.strip("ACGTUNXacgtunx") or (is_inside and place.fits):
        return _Verdict.SEQUENCE
    if not _ONLY_CODES.fullmatch(word):
        # It may be a protein of mostly alanine and glycine.
        return _Verdict.DOUBTFUL if place.fits and is_stretch(word) else _Verdict.TEXT
    if len(word) >= BLOCK:
        return _Verdict.SEQUENCE
    if "U" in word.upper() and "U" not in style.sample.upper():
        return _Verdict.TEXT
    nearby = place.words[max(place.at - LONG, 0) : place.at + LONG]
    others = "".join(other for other in nearby if other != word)
    has_other_codes = bool(_AMBIGUITY.search(style.sample + others))
    if is_inside or (place.fits and has_other_codes):
        return _Verdict.SEQUENCE
    if _LABEL.fullmatch(word) and not (place.fits and place.row > 0):
        return _Verdict.TEXT
    is_nearly_bases = len(word) > 4 and len(_AMBIGUITY.findall(word)) <= len(word) / 4
    if place.fits or is_nearly_bases or (has_other_codes and not place.apart):
        return _Verdict.DOUBTFUL
    return _Verdict.TEXT


def _judge_in_protein(word: str, place: _Place, style: Style) -> _Verdict:
    if len(word) >= LONG:
        return _Verdict.SEQUENCE
    if _NO_RESIDUE.search(word):
        return _Verdict.TEXT
    is_alone = len(place.words) == 1
    is_odd = _LABEL.fullmatch(word) or any(
        rare not in style.sample for rare in _RARE_RESIDUE.findall(word)
    )
    if place.fits:
        return _Verdict.DOUBTFUL if is_odd and place.at == 0 else _Verdict.SEQUENCE
    if len(word) >= BLOCK:
        return _Verdict.DOUBTFUL if place.apart else _Verdict.SEQUENCE
    if place.apart or is_odd:
        return _Verdict.TEXT
    longest = max(map(len, place.words[max(place.at - LONG, 0) : place.at + LONG]))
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
