"""The other strand of a sequence, and whether it is the one that was meant."""

import numpy as np
from numpy.typing import NDArray

from engine._errors import InputError
from engine._letters import NUCLEOTIDES, clean

_COMPLEMENT = bytes.maketrans(b"ACGTURYSWKMBDHVN", b"TGCAAYRSWMKVHDBN")
_CODE = np.full(256, 4, np.uint8)
_CODE[list(b"ACGTU")] = 0, 1, 2, 3, 3
_PROBES, _ENOUGH = 32, 3
_WINDOW = 100_000  # letters looked at in each end of a long sequence


def reverse_complement(sequence: str | bytes) -> str:
    """Return the other strand in upper case, without gaps. RNA stays RNA."""
    letters, _ = clean(sequence, "to reverse")
    if others := letters.translate(None, NUCLEOTIDES):
        raise InputError(
            f"Only nucleotides have a reverse complement, and {chr(others[0])!r} "
            f"at position {letters.index(others[0]) + 1:,} is not one."
        )
    other = both_strands(letters)[1]
    is_rna = b"U" in letters and b"T" not in letters
    return (other.replace(b"T", b"U") if is_rna else other).decode()


def both_strands(letters: bytes) -> tuple[bytes, bytes]:
    """Return clean nucleotides, and their reverse complement as DNA."""
    return letters, letters.translate(_COMPLEMENT)[::-1]


def other_strand_fits_better(a: str | bytes, b: str | bytes) -> bool:
    """Tell whether B's reverse complement shares far more words with A than B does."""
    a, b = _ends(clean(a, "A")[0]), _ends(clean(b, "B")[0])
    if a.translate(None, NUCLEOTIDES) or b.translate(None, NUCLEOTIDES):
        return False
    # Long enough that the two share less than one word by chance.
    k = max(6, (len(a) * len(b)).bit_length() // 2 + 2)
    if _plainly_fits(a, b, k):
        return False
    words = _words(a, k)
    forward, reverse = (
        len(np.intersect1d(words, _words(strand, k), assume_unique=True))
        for strand in both_strands(b)
    )
    return reverse >= 4 * forward + 8


def _plainly_fits(a: bytes, b: bytes, k: int) -> bool:
    """Settle the usual case with a few words, since counting them all costs more than aligning."""
    found = set()
    for start in range(0, len(a) - k + 1, max(k, len(a) // _PROBES)):
        word = a[start : start + k]
        if len(set(word)) > 2 and word in b:  # simple repeats occur on both strands
            found.add(word)
        if len(found) == _ENOUGH:
            return True
    return False


def _ends(letters: bytes) -> bytes:
    """Both ends, because reversing swaps them."""
    return letters if len(letters) <= 2 * _WINDOW else letters[:_WINDOW] + letters[-_WINDOW:]


def _words(letters: bytes, k: int) -> NDArray[np.uint64]:
    """Return the distinct words of k letters, as numbers. Ambiguity codes are left out."""
    codes = _CODE[np.frombuffer(letters, np.uint8)]
    codes = codes[codes < 4]
    words = np.zeros(max(len(codes) - k + 1, 0), np.uint64)
    for offset in range(k):
        words <<= np.uint64(2)
        words |= codes[offset : offset + len(words)]
    words.sort()
    return np.append(words[:1], words[1:][words[1:] != words[:-1]])
