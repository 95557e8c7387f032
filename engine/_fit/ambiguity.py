"""Substitutions that may be none, because a letter stands for several."""

import numpy as np

from engine._cigar_runs import parse_cigar
from engine._letters import are_nucleotides

_CODES = b"NRYSWKMBDHV"
_BASES = np.zeros(256, np.uint8)  # a bit for each of A, C, G and T that a letter may be
_BASES[list(b"ACMGRSVTWYHKDBN")] = range(1, 16)


def ambiguous_edits(a: bytes, b: bytes, cigar: str) -> int:
    """Count the substitutions between letters that may be equal, by their IUPAC codes."""
    if "X" not in cigar or not _has_codes(a, b):
        return 0
    if not (are_nucleotides(a) and are_nucleotides(b)):
        return 0
    lengths, operations = parse_cigar(cigar)
    bases = []
    for letters, absent in ((a, ord("I")), (b, ord("D"))):
        substituted = np.repeat(operations == ord("X"), lengths * (operations != absent))
        bases.append(_BASES[np.frombuffer(letters, np.uint8)[substituted]])
    return int(np.count_nonzero(bases[0] & bases[1]))


def _has_codes(a: bytes, b: bytes) -> bool:
    # Looking for one letter at a time is several times as fast as a pass that looks at each.
    for code in _CODES:  # noqa: SIM110, a generator would double the time
        if code in a or code in b:
            return True
    return False
