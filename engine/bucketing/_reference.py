"""The preparation of the reference and the reads: checking their letters, and encoding them.

The kernels take A as 0, C as 1, G as 2, and both T and U as 3. Every other nucleotide code, such as
N, is 4.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from engine._errors import InputError
from engine._events import Letters
from engine._letters import NUCLEOTIDES, clean
from engine._limits import Limits, exceeded
from engine._notice import Notice
from engine._record import Record
from engine.bucketing._thresholds import Longs

UNKNOWN = 4
# NUCLEOTIDES starts with ACGTU, so the second 3 is the code of U.
_CODES = bytes.maketrans(NUCLEOTIDES, bytes([0, 1, 2, 3, 3]).ljust(len(NUCLEOTIDES), b"\4"))


class Reference(NamedTuple):
    """All records concatenated, with an N after each so that no k-mer spans two records."""

    names: tuple[str, ...]
    starts: Longs  # Where each record starts, and finally the total length.
    letters: bytes
    codes: Letters
    notices: tuple[Notice, ...]

    def record_at(self, position: int) -> int:
        record = int(self.starts.searchsorted(position, "right")) - 1
        return min(max(record, 0), len(self.names) - 1)

    def bounds(self, record: int) -> tuple[int, int]:
        return int(self.starts[record]), int(self.starts[record + 1]) - 1

    def gc_share(self) -> float:
        """Return the share of G and C. Pseudocounts keep it from being 0 or 1."""
        a, c, g, t = (self.letters.count(letter) + 100 for letter in b"ACGT")
        return (c + g) / (a + c + g + t)


def join_records(records: str | bytes | Iterable[Record], limits: Limits) -> Reference:
    if isinstance(records, str | bytes):
        records = [Record(name="reference", sequence=nucleotides(records, "reference")[0].decode())]
    names, parts, notices, starts = [], [], [], [0]
    letter_count = 0  # This leaves out the N after each record, which `starts` includes.
    for record in records if isinstance(records, Iterable) else [records]:
        if not isinstance(record, Record):
            kind = type(record).__name__
            raise InputError(f"The reference must be a sequence or engine.Records, not {kind}.")
        letters, dropped = nucleotides(record.sequence, record.name[:60])
        names.append(record.name)
        parts.append(letters + b"N")
        notices += dropped
        starts.append(starts[-1] + len(letters) + 1)
        letter_count += len(letters)
        if letter_count > limits.length:
            raise exceeded(limits, "length")
    if letter_count == 0:
        raise InputError("The reference is empty.")
    letters = b"".join(parts)
    return Reference(tuple(names), np.array(starts), letters, encode(letters), tuple(notices))


def nucleotides(sequence: str | bytes, name: str) -> tuple[bytes, list[Notice]]:
    """Return the letters as `align` would read them, and any notices.

    Raise `InputError` if they are not DNA or RNA.
    """
    letters, notices = clean(sequence, name)
    if others := letters.translate(None, NUCLEOTIDES):
        raise InputError(
            f"Sequence {name} has {chr(others[0])!r} at position "
            f"{letters.index(others[0]) + 1:,}: only DNA and RNA can be searched."
        )
    if b"U" in letters:
        notices.append(Notice(f"Read U as T in {name}.", "u_as_t", sequences=(name,)))
    return letters.replace(b"U", b"T"), notices


def encode(letters: bytes) -> Letters:
    return np.frombuffer(bytearray(letters.translate(_CODES)), np.uint8)
