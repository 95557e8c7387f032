"""Cleaning what people type or paste into the letters that are aligned."""

import re
import string
import sys
from typing import NamedTuple, Protocol, SupportsBytes, TypeAlias

import numpy as np

from engine._errors import InputError
from engine._events import Letters
from engine._notice import Notice, as_notice
from engine._record import Record
from engine._sequence_text import Line
from engine._sequence_text.non_sequence import NotSequenceError, check_words
from engine._sequence_text.sequence_detection import BLOCK, is_bases

NUCLEOTIDES = b"ACGTURYSWKMBDHVN"
# This table turns each code for DNA into upper case, and any other byte into 0.
_UPPER_CASE_DNA = bytes(
    code if code in NUCLEOTIDES.replace(b"U", b"") else 0 for code in bytes(range(256)).upper()
)
_LETTERS_AND_GAPS = (string.ascii_letters + "-.").encode()
# These characters are dropped without a notice.
_SILENT = (string.whitespace + string.digits + "\x1c\x1d\x1e\x1f").encode()
# White space includes the invisible characters that come along when text is copied.
_SPACE = r"\s\u200b\u2060\ufeff"
_REFUSED = re.compile(rf"[^A-Za-z0-9.\-*{_SPACE}]")
_INNER_STOP = re.compile(r"\*(?=[^A-Za-z*]*+[A-Za-z*])")
_INVISIBLE = re.compile(r"[^\S\n]|[\u200b\u2060\ufeff]")
_PRIME = "['`\u2019\u2032\u02b9\u00b4]"
_DASH = "[-\u2010-\u2014\u2212]"
_FIVE_PRIME = re.compile(rf"\A\s*+5{_PRIME} ?{_DASH}?")
_THREE_PRIME = re.compile(rf"{_DASH}? ?3{_PRIME}(?=\s*+\Z)")
# A ? is read as N only among at least this many bases. In shorter text it may be punctuation.
_FEWEST_AROUND_UNKNOWN = 10


class _SeqRecord(Protocol):
    @property
    def seq(self) -> SupportsBytes | None: ...


# Importing Biopython is slow, so protocols stand in for its Seq, MutableSeq and SeqRecord.
SequenceLike: TypeAlias = str | bytes | Record | SupportsBytes | _SeqRecord


class Pair(NamedTuple):
    """Two sequences of the letters A to Z, and notices of what was changed to get them."""

    a: bytes
    b: bytes
    notices: tuple[Notice, ...]


def clean_pair(a: SequenceLike, b: SequenceLike) -> Pair:
    """Apply the rules for letters in docs/input.md to both sequences."""
    if (plain_a := _plain_dna(a)) and (plain_b := _plain_dna(b)):
        return Pair(plain_a, plain_b, ())
    a, a_notices = clean(a, "A")
    b, b_notices = clean(b, "B")
    notices = a_notices + b_notices
    if a.translate(None, NUCLEOTIDES) or b.translate(None, NUCLEOTIDES):
        text = "These are not all nucleotide codes: every edit costs 1, whatever the letter."
        notices.append(Notice(text, "not_nucleotides"))
    with_u = [name for name, letters in (("A", a), ("B", b)) if b"U" in letters]
    if with_u and are_nucleotides(a) and are_nucleotides(b):
        a, b = a.replace(b"U", b"T"), b.replace(b"U", b"T")
        if a and b:  # If either is empty, no letters are compared, so U changes nothing.
            text = f"Read U as T in {' and '.join(with_u)}."
            notices.append(Notice(text, "u_as_t", sequences=tuple(with_u)))
    return Pair(a, b, tuple(notices))


def _plain_dna(sequence: SequenceLike) -> bytes | None:
    """Return text in upper case if it holds only DNA codes. This usual case takes a single pass."""
    if isinstance(sequence, Record) and not sequence.notices:
        sequence = sequence.sequence
    if isinstance(sequence, str):
        sequence = sequence.encode(errors="replace")
    if not isinstance(sequence, bytes):
        return None
    letters = sequence.translate(_UPPER_CASE_DNA)
    return None if 0 in letters else letters


def clean(sequence: SequenceLike, name: str) -> tuple[bytes, list[Notice]]:
    """Return one sequence's letters in upper case, and notices of what was dropped."""
    notices = list(map(as_notice, sequence.notices)) if isinstance(sequence, Record) else []
    given = _as_text(sequence, name)
    raw = given if isinstance(given, bytes) else given.encode(errors="replace")
    if raw.isalpha():
        return raw.upper(), notices

    text = given if isinstance(given, str) else given.decode(errors="replace")
    text, changes = without_notation(text)
    if (index := find_refused(text)) is not None:
        refusal = describe_character(text, index, f"at {_place(text, index)}")
        if text.lstrip()[:1] in (">", "@"):
            refusal += ". This looks like the text of a file: give it to engine.read, as bytes"
        raise InputError(f"Sequence {name} has {refusal}.")
    lines = [Line(*line) for line in enumerate(_INVISIBLE.sub(" ", text).split("\n"), 1)]
    try:
        doubts = check_words(lines)
    except NotSequenceError as stray:
        raise InputError(
            f"Sequence {name} has other text on line {stray.number:,}: {stray}. "
            "Give only the letters of the sequence."
        ) from None
    notices += [
        Notice(f"In {name}: {change}", "notation", sequence=name, line=None) for change in changes
    ]
    notices += [
        Notice(f"In line {line:,} of {name}: {doubt}", "doubtful_text", sequence=name, line=line)
        for line, doubt in doubts
    ]
    raw = without_spacing(text).upper()
    if gaps := raw.count(b"-") + raw.count(b"."):
        signs = "gap sign" if gaps == 1 else "gap signs"
        text = f"Dropped {gaps:,} {signs} (- or .) from {name}."
        notices.append(Notice(text, "gaps_dropped", sequence=name, count=gaps))
    raw = raw.translate(None, b"-.")
    if raw.endswith(b"*"):
        raw = raw[:-1]
        text = f"Dropped the final * from {name}."
        notices.append(Notice(text, "final_stop_dropped", sequence=name))
    if stops := raw.count(b"*"):
        counted = "a stop" if stops == 1 else f"{stops:,} stops"
        position = raw.index(b"*") + 1
        text = f"Read {counted} (*) inside {name} as X, from letter {position:,}."
        notices.append(Notice(text, "inner_stops", sequence=name, count=stops, position=position))
    return raw.replace(b"*", b"X"), notices


def _as_text(sequence: object, name: str) -> str | bytes:
    if isinstance(sequence, Record):
        sequence = sequence.sequence
    if isinstance(sequence, str | bytes):
        return sequence
    # A caller who passes a Biopython object has imported its module, so there is no need to here.
    records, seqs = sys.modules.get("Bio.SeqRecord"), sys.modules.get("Bio.Seq")
    if records and isinstance(sequence, records.SeqRecord):
        letters = sequence.seq
    elif seqs and isinstance(sequence, seqs.Seq | seqs.MutableSeq):
        letters = sequence
    else:
        raise InputError(
            f"Sequence {name} must be str or bytes, an engine.Record, or a Seq or SeqRecord, "
            f"not {type(sequence).__name__}."
        )
    if letters is None or not letters.defined:
        raise InputError(
            f"Sequence {name} is undefined: its record does not hold all of its letters. "
            "Load it from a file that does, such as FASTA."
        )
    return bytes(letters)


def are_nucleotides(letters: bytes) -> bool:
    """Tell whether these upper-case letters are DNA or RNA.

    They are if all are IUPAC codes. They also are if, apart from X as a mask, at least nine in ten
    are A, C, G, T, U or N.
    """
    if not letters.translate(None, NUCLEOTIDES):
        return True
    unmasked = letters.translate(None, b"X")
    return 10 * len(unmasked.translate(None, b"ACGTUN")) <= len(unmasked)


def without_notation(text: str) -> tuple[str, list[str]]:
    """Replace the end marks in 5'-ACGT-3' by spaces, and read ? in DNA as N.

    Return the new text, and a phrase for each kind of change that was made.
    """
    changes = []
    plain = text
    for digit, mark in (("5", _FIVE_PRIME), ("3", _THREE_PRIME)):
        if digit in plain:
            plain = mark.sub(lambda found: re.sub(r"\S", " ", found[0]), plain)
    if plain != text:
        changes.append("dropped the marks of the 5' and 3' ends.")
    if "?" in plain:
        letters = without_spacing(plain).upper().translate(None, b"?-.*")
        if len(letters) >= _FEWEST_AROUND_UNKNOWN and are_nucleotides(letters):
            plain = plain.replace("?", "N")
            changes.append("read ? as N.")
    return plain, changes


def without_spacing(text: str) -> bytes:
    """Drop white space, digits and every character that is not ASCII."""
    return text.encode("ascii", errors="ignore").translate(None, _SILENT)


def find_refused(text: str) -> int | None:
    """Return the index of the first character that can be neither aligned nor dropped."""
    if text.isascii() and not without_spacing(text).translate(None, _LETTERS_AND_GAPS):
        return None  # This check is many times as fast as the regular expression below.
    refused = _REFUSED.search(text)
    if refused is None and (stop := _INNER_STOP.search(text)):
        # A * is a stop codon in a protein, and means nothing inside DNA.
        letters = without_spacing(text).translate(None, b"-.*").decode().upper()
        if is_bases(letters) and (len(letters) >= BLOCK or set(letters) >= set("ACGT")):
            refused = stop
    return refused.start() if refused else None


def describe_character(text: str, index: int, place: str) -> str:
    """Say which character is refused, where and why."""
    character = text[index]
    is_stray_byte = "\udc80" <= character <= "\udcff"
    shown = f"the byte {ord(character) & 0xFF:#x}" if is_stray_byte else repr(character)
    if character.isalpha() and not character.isascii():  # It may look just like a Latin letter.
        shown += f" (U+{ord(character):04X})"
    reason = "only A to Z can be aligned"
    if character == "*":
        reason = "it may only come last, except in a protein"
    if re.fullmatch(f"3{_PRIME}", text[max(index - 1, 0) : index + 1]):
        reason = "a sequence must be written once, from its 5' end to its 3' end"
    return f"{shown} {place}: {reason}"


def _place(text: str, index: int) -> str:
    if line := text.count("\n", 0, index):
        column = index - text.rfind("\n", 0, index)
        return f"line {line + 1:,}, column {column:,}"
    return f"position {index + 1:,}"


def as_array(letters: str | bytes) -> Letters:
    """Return the letters as a writable array.

    This makes a copy, because Numba would compile every kernel a second time for read-only arrays.
    """
    return np.frombuffer(
        bytearray(letters.encode() if isinstance(letters, str) else letters), np.uint8
    )
