"""Tests of whether text looks like DNA, protein, or ordinary words.

The readers use them to tell sequence from names, titles and notes. Here *bases* are the letters A,
C, G, T, U and N, and *blocks* are groups of letters between spaces, as in GenBank's lines.
"""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from itertools import groupby
from typing import NamedTuple

BLOCK = 10  # The usual number of letters in a block. Most names are shorter.
LONG = 20  # A run of this many letters is too long to be a name or a word.
USUAL_WIDTHS = (60, 70, 80)  # The widths at which programs usually wrap sequences.
# These letters never occur in DNA. I and X can, as inosine and as a mask.
ONLY_IN_PROTEIN = re.compile("[EFJLOPQZefjlopqz]")

_WORD = re.compile(r"(?<!\w)[A-Za-z.*?-]+(?!\w)|[A-Za-z]{20,}")
_MOST_EXAMINED = 2000  # Only this many characters of a line are examined.
_NO_GAPS = str.maketrans("", "", "-.*?")
_NO_BASES = str.maketrans("", "", "ACGTUNacgtun")


class Sample(NamedTuple):
    """Letters that are certainly sequence, with which doubtful words can be compared.

    The sample is empty if the text had only short words, such as "kitten".
    """

    letters: str = ""
    is_dna: bool = False  # This is also true for RNA.

    def differs_in_case(self, word: str) -> bool:
        """Return whether a word's case sets it apart from the sample.

        A soft-masked sample has both cases, and then only a Capitalised word stands out.
        """
        if self.letters.isupper() or self.letters.islower():
            return not (word.isupper() if self.letters.isupper() else word.islower())
        return len(word) > 2 and word.istitle()


def sample_of(lines: Iterable[str]) -> Sample:
    """Return a sample of the sequence in these lines.

    Long runs of bases count as DNA. Other long words, and series of words of equal length, count as
    protein. The sample is whichever of the two has more letters.
    """
    words = [word for line in lines for word in _WORD.findall(line[:_MOST_EXAMINED])]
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
    """Return whether a line is mostly DNA or protein, rather than prose such as a title."""
    letters = re.sub("[^A-Za-z]", "", line[:_MOST_EXAMINED])
    sampled = len(sample_of([line]).letters)
    return is_bases(letters) or sampled >= min(2 * LONG, len(letters) / 2) > 0


def is_bases(word: str, lenient_from: int = BLOCK) -> bool:
    """Return whether a word consists of the letters A, C, G, T, U and N.

    If it has at least `lenient_from` letters, one in five may be another letter.
    """
    others = len(word.translate(_NO_BASES))
    return word.isalpha() and (not others or len(word) >= max(lenient_from, 5 * others))


def in_blocks(words: list[str]) -> bool:
    """Return whether the words are equally long, except that the last may be shorter."""
    return len({len(word) for word in words[:-1]}) <= 1 and len(words[-1]) <= len(words[0])


def are_similar(first: str, second: str) -> bool:
    """Return whether two strings look like versions of one sequence, by their first 200 letters.

    Either they share a substring that is too long to be chance, or they are 75% similar overall.
    Random DNA of lengths n and m shares a substring of about log4(n * m) letters, and five more
    letters count as beyond chance. For two strings of 200 letters, that is 8 + 5 = 13.
    """
    first, second = first[:200].upper(), second[:200].upper()
    matcher = SequenceMatcher(None, first, second, autojunk=False)
    beyond_chance = (len(first) * len(second)).bit_length() // 2 + 5
    return matcher.find_longest_match().size >= beyond_chance or matcher.ratio() >= 0.75


def without_gaps(text: str) -> str:
    return text.translate(_NO_GAPS)
