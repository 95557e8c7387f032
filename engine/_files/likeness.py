"""What a sequence looks like, as against a name or a note."""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

BLOCK = 10  # letters in the usual block; names are mostly shorter
LONG = 20  # letters; no name or word is as long
USUAL_WIDTHS = (60, 70, 80)  # of wrapped lines
ONLY_IN_PROTEIN = re.compile("[EFILPQefilpq]")

_WORD = re.compile(r"[A-Za-z0-9_]+")
_MASK = re.compile("[Xx]{3,}")  # says nothing of what it hides
_SAMPLE = 2000  # characters of a line that are looked at
_NO_GAPS = str.maketrans("", "", "-.*?")
_NO_BASES = str.maketrans("", "", "ACGTUNacgtun")
_NO_DIGITS = str.maketrans("", "", "0123456789")


class Style(NamedTuple):
    """What some lines show of the sequence that they hold."""

    sample: str  # the letters that are surely sequence; empty for words such as kitten
    nucleotides: bool


def style_of(lines: Iterable[str]) -> Style:
    bases, residues = "", ""
    for line in lines:
        words = _WORD.findall(_MASK.sub(" ", without_gaps(line[:_SAMPLE])))
        words = [_without_stray_digits(word) for word in words if not word.isdigit()]
        for are_bases, group in groupby(words, is_bases):
            run = "".join(group)
            if are_bases and _is_dna(run):
                bases += run
        for _, group in groupby(words, lambda word: (len(word), word.isupper(), word.isalpha())):
            blocks = list(group)
            if _is_protein("".join(blocks)):
                residues += "".join(block for block in blocks if not is_bases(block))
    if len(bases) > len(residues):
        return Style(bases, nucleotides=True)
    return Style(residues, nucleotides=False)


def holds_sequence(line: str) -> bool:
    """Tell a line with a stretch of DNA or protein in it from prose, such as a title."""
    start = line.strip()[:_SAMPLE]
    letters = without_digits(without_gaps("".join(start.split())))
    if is_bases(letters):
        return True
    style = style_of([start])
    if style.nucleotides:
        return len(style.sample) >= min(BLOCK, len(letters) / 3)
    return len(style.sample) >= min(LONG, len(letters) * 2 / 3) > 0


def is_bases(word: str) -> bool:
    """Tell a word of A, C, G, T, U and N. Unless it is as short as "mutant", four in five do."""
    others = len(word.translate(_NO_BASES))
    return word.isalpha() and (not others or len(word) >= max(BLOCK, 5 * others))


def is_stretch(word: str) -> bool:
    """Tell whether a word is sequence by itself, whatever stands around it."""
    return _is_protein(word) or (len(word) >= BLOCK and is_bases(word))


def in_blocks(words: list[str]) -> bool:
    """Tell whether the words are equally long, but for a shorter last one."""
    return len({len(word) for word in words[:-1]}) <= 1 and (
        len(words) < 2 or len(words[-1]) <= len(words[0])
    )


def are_alike(first: str, second: str) -> bool:
    """Tell two versions of a sequence from two parts of one, by a shared run of letters."""
    first, second = first[:_SAMPLE].upper(), second[:_SAMPLE].upper()
    run = (len(first) * len(second)).bit_length() // 2 + 5  # too long to be shared by chance
    return any(first[at : at + run] in second for at in range(len(first) - run + 1))


def without_gaps(text: str) -> str:
    return text.translate(_NO_GAPS)


def without_digits(text: str) -> str:
    return text.translate(_NO_DIGITS)


def _without_stray_digits(word: str) -> str:
    letters = without_digits(word)
    return letters if is_stretch(letters) else word


def _is_dna(run: str) -> bool:
    """Leave out words such as "cannot", and the runs of one or two letters that proteins have."""
    if len(set(run.upper()) & set("ACGTU")) < 3:
        return len(run) >= 2 * LONG
    return len(run) > BLOCK or (len(run) >= 4 and (run.isupper() or ("g" in run and "c" in run)))


def _is_protein(word: str) -> bool:
    if not word.isalpha() or len(word) < BLOCK:
        return False
    if len(word) >= LONG:
        return word.isupper() or not re.search("[OJoj]", word) or len(word) >= 2 * LONG
    return word.isupper() and not re.search("[OJ]", word)
