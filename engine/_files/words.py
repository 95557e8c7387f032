"""Judge one word among the lines of a sequence, by its letters, its case and its place."""

import re
from enum import Enum, auto
from typing import NamedTuple

from engine._files.likeness import (
    BLOCK,
    LONG,
    USUAL_WIDTHS,
    Style,
    in_blocks,
    is_bases,
    is_stretch,
    without_digits,
    without_gaps,
)
from engine._files.text import Line

_ONLY_CODES = re.compile(r"[ACGTUNRYSWKMBDHVX]+", re.IGNORECASE)
_AMBIGUITY = re.compile(r"[RYSWKMBDHVX]", re.IGNORECASE)
_NO_RESIDUE = re.compile(r"[JO]", re.IGNORECASE)
_RARE_RESIDUE = re.compile(r"[BUZ]", re.IGNORECASE)
_LABEL = re.compile(r"(?i)WT|WILD(TYPE)?|REF(ERENCE)?|QRY|SEQ|TARGET|SAMPLE|END|[CM]?[DR]NA|RAT")
_SPELLS_NO_SEQUENCE = re.compile(r"(?i)MUT|MUTANTS?|HUMAN")  # though each letter is a code
_GLUED_POSITION = re.compile(r"\A\s*\d+(?=[A-Za-z]{10}|[ACGTUNacgtun]+\b)")


class Verdict(Enum):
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


def words_of(line: Line) -> list[str]:
    """Return its words without gaps, leaving out numbers that stand alone."""
    text = without_gaps(_GLUED_POSITION.sub("", line.text))
    return [word for word in text.split() if not word.isdigit()]


def judge(
    lines: list[Line], row: int, words: list[str], at: int, style: Style, is_whole: bool
) -> Verdict:
    """Judge the word `at` among the `words` of this row, which may be a whole sequence."""
    if len(words) == 1:
        return _judge(words[0], _place_as_line(lines, row, words[0]), style)
    place = _place_in_line(lines, row, words, at)
    verdict = _judge(words[at], place, style)
    is_where_names_stand = is_whole and at == 0 and not place.fits
    return Verdict.TEXT if verdict is Verdict.DOUBTFUL and is_where_names_stand else verdict


def _place_in_line(lines: list[Line], row: int, words: list[str], at: int) -> _Place:
    if at == 0:
        gaps = [len(gap) for gap in re.findall(r"(?<=\D)\s+(?=\D)", lines[row].text.strip())]
        apart = len(gaps) > 1 and gaps[0] > min(gaps)
        # Any two words look like blocks, if the first is the longer.
        block_above = len("".join(words_of(lines[row - 1])[:1])) if row else None
        is_block = len(words) > 2 or len(words[0]) in (BLOCK, block_above)
        return _Place(lines, row, words, at, is_block and in_blocks(words[:3]) and not apart, apart)
    if at < len(words) - 1:
        return _Place(lines, row, words, at, len(words[at]) == len(words[at - 1]), False)
    last = words[-3:]
    return _Place(
        lines, row, words, at, in_blocks(last) and (at > 1 or len(last[0]) <= BLOCK), False
    )


def _place_as_line(lines: list[Line], row: int, word: str) -> _Place:
    widths = [len("".join(words_of(line))) for line in lines[max(row - 3, 0) : row + 2]]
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


def _judge(word: str, place: _Place, style: Style) -> Verdict:
    letters = without_digits(word)
    if letters != word:
        is_sequence = is_stretch(letters) and (is_bases(letters) or not style.nucleotides)
        return Verdict.SEQUENCE if is_sequence else Verdict.TEXT
    if is_bases(word) and (len(word) >= BLOCK or place.fits):
        return Verdict.SEQUENCE
    if len(word) < LONG and not _has_its_case(word, place, style):
        return Verdict.TEXT
    if _SPELLS_NO_SEQUENCE.fullmatch(word) and (place.at == 0 or not place.fits):
        return Verdict.TEXT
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
        before = words_of(lines[row - 1])
    if not after and row + 1 < len(lines):
        after = words_of(lines[row + 1])
    return "".join(before[-1:]), "".join(after[:1])


def _judge_in_dna(word: str, place: _Place, style: Style) -> Verdict:
    is_inside = 0 < place.at < len(place.words) - 1
    if not word.strip("ACGTUNXacgtunx") or (is_inside and place.fits):
        return Verdict.SEQUENCE
    if not _ONLY_CODES.fullmatch(word):
        # It may be a protein of mostly alanine and glycine.
        return Verdict.DOUBTFUL if place.fits and is_stretch(word) else Verdict.TEXT
    if len(word) >= BLOCK:
        return Verdict.SEQUENCE
    if "U" in word.upper() and "U" not in style.sample.upper():
        return Verdict.TEXT
    nearby = place.words[max(place.at - LONG, 0) : place.at + LONG]
    others = "".join(other for other in nearby if other != word)
    has_other_codes = bool(_AMBIGUITY.search(style.sample + others))
    if is_inside or (place.fits and has_other_codes):
        return Verdict.SEQUENCE
    if _LABEL.fullmatch(word) and not (place.fits and place.row > 0):
        return Verdict.TEXT
    is_nearly_bases = len(word) > 4 and len(_AMBIGUITY.findall(word)) <= len(word) / 4
    if place.fits or is_nearly_bases or (has_other_codes and not place.apart):
        return Verdict.DOUBTFUL
    return Verdict.TEXT


def _judge_in_protein(word: str, place: _Place, style: Style) -> Verdict:
    if len(word) >= LONG:
        return Verdict.SEQUENCE
    if _NO_RESIDUE.search(word):
        return Verdict.TEXT
    is_alone = len(place.words) == 1
    is_odd = _LABEL.fullmatch(word) or any(
        rare not in style.sample for rare in _RARE_RESIDUE.findall(word)
    )
    if place.fits:
        return Verdict.DOUBTFUL if is_odd and place.at == 0 else Verdict.SEQUENCE
    if len(word) >= BLOCK:
        return Verdict.DOUBTFUL if place.apart else Verdict.SEQUENCE
    if place.apart or is_odd:
        return Verdict.TEXT
    longest = max(map(len, place.words[max(place.at - LONG, 0) : place.at + LONG]))
    is_beside_sequence = longest >= LONG and place.at in (0, len(place.words) - 1)
    is_prose = not is_alone and longest < BLOCK
    return Verdict.TEXT if is_beside_sequence or is_prose else Verdict.DOUBTFUL
