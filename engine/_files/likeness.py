"""What DNA and protein look like, as against a name or a note."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from itertools import groupby
from typing import NamedTuple

BLOCK = 10  # letters in the usual block; names are mostly shorter
LONG = 20  # letters; no name or word is as long
USUAL_WIDTHS = (60, 70, 80)  # of wrapped lines
ONLY_IN_PROTEIN = re.compile("[EFJLOPQZefjlopqz]")  # in DNA, I is inosine and X is a mask

_WORD = re.compile(r"(?<!\w)[A-Za-z.*?-]+(?!\w)|[A-Za-z]{20,}")
_ENOUGH = 2000  # characters of a line that are looked at
_NO_GAPS = str.maketrans("", "", "-.*?")
_NO_BASES = str.maketrans("", "", "ACGTUNacgtun")


class Sample(NamedTuple):
    """The letters of some lines that are surely sequence. Words such as "kitten" give none."""

    letters: str = ""
    is_dna: bool = False  # or RNA

    def differs_in_case(self, word: str) -> bool:
        """Soft masking gives a sequence both cases, and then only a Capitalised word differs."""
        if self.letters.isupper() or self.letters.islower():
            return not (word.isupper() if self.letters.isupper() else word.islower())
        return len(word) > 2 and word.istitle()


def sample_of(lines: Iterable[str]) -> Sample:
    """Collect the runs of bases, and the long words and even blocks of anything else."""
    words = [word for line in lines for word in _WORD.findall(line[:_ENOUGH])]
    bases, residues = "", ""
    for are_bases, group in groupby(filter(None, map(without_gaps, words)), is_bases):
        run = "".join(group)
        if are_bases and len(run) >= (LONG if run.translate(_NO_BASES) else BLOCK):
            bases += run
    for _, group in groupby(words, len):
        run = without_gaps("".join(group))
        if not is_bases(run) and len(run) >= (BLOCK if run.isupper() else LONG):
            residues += run
    # Some proteins, such as silk, are mostly A and G, so DNA must show all four bases.
    if len(bases) > len(residues) and set(bases.upper().replace("U", "T")) >= set("ACGT"):
        return Sample(bases, is_dna=True)
    return Sample(max(residues, bases, key=len))


def holds_sequence(line: str) -> bool:
    """Tell a line that is mostly DNA or protein from prose, such as a title."""
    letters = re.sub("[^A-Za-z]", "", line[:_ENOUGH])
    sampled = len(sample_of([line]).letters)
    return is_bases(letters) or sampled >= min(2 * LONG, len(letters) / 2) > 0


def is_bases(word: str, lenient_from: int = BLOCK) -> bool:
    """Tell a word of A, C, G, T, U and N. In a longer word, four letters in five are enough."""
    others = len(word.translate(_NO_BASES))
    return word.isalpha() and (not others or len(word) >= max(lenient_from, 5 * others))


def in_blocks(words: list[str]) -> bool:
    """Tell whether the words are equally long, but for a shorter last one."""
    return len({len(word) for word in words[:-1]}) <= 1 and len(words[-1]) <= len(words[0])


def are_alike(first: str, second: str) -> bool:
    """Tell two versions of a sequence from two parts of one."""
    first, second = first[:200].upper(), second[:200].upper()
    matcher = SequenceMatcher(None, first, second, autojunk=False)
    beyond_chance = (len(first) * len(second)).bit_length() // 2 + 5
    return matcher.find_longest_match().size >= beyond_chance or matcher.ratio() >= 0.75


def without_gaps(text: str) -> str:
    return text.translate(_NO_GAPS)
