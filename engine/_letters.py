"""From what people type to the letters that are aligned."""

import re
import string
from typing import NamedTuple

from engine._errors import InputError

NUCLEOTIDES = b"ACGTURYSWKMBDHVN"
_LETTERS_AND_GAPS = (string.ascii_letters + "-.").encode()
_SILENT = (string.whitespace + string.digits + "\x1c\x1d\x1e\x1f").encode()
# White space includes the invisible characters that come along when text is copied.
_SPACE = r"\s\u200b\u2060\ufeff"
_REFUSED = re.compile(rf"[^A-Za-z0-9.\-*{_SPACE}]|\*(?![0-9.\-{_SPACE}]*\Z)")


class Pair(NamedTuple):
    """Two sequences of the letters A to Z, and what was changed to get them."""

    a: bytes
    b: bytes
    notices: tuple[str, ...]


def clean_pair(a: str | bytes, b: str | bytes) -> Pair:
    """Apply the rules for letters in docs/input.md to both sequences."""
    a, a_notices = clean(a, "A")
    b, b_notices = clean(b, "B")
    notices = a_notices + b_notices
    if a.translate(None, NUCLEOTIDES) or b.translate(None, NUCLEOTIDES):
        notices.append(
            "These are not all nucleotide codes: every edit costs 1, whatever the letter."
        )
    else:
        a, b = a.replace(b"U", b"T"), b.replace(b"U", b"T")
    return Pair(a, b, tuple(notices))


def clean(sequence: str | bytes, name: str) -> tuple[bytes, list[str]]:
    """Return one sequence's letters in upper case, and notices of what was dropped."""
    if not isinstance(sequence, str | bytes):
        raise InputError(f"Sequence {name} must be str or bytes, not {type(sequence).__name__}.")
    raw = sequence if isinstance(sequence, bytes) else sequence.encode(errors="replace")
    if raw.isalpha():
        return raw.upper(), []

    text = sequence if isinstance(sequence, str) else sequence.decode(errors="replace")
    if (index := find_refused(text)) is not None:
        refusal = describe_character(text[index], f"at {_place(text, index)}")
        raise InputError(f"Sequence {name} has {refusal}.")
    raw = without_spacing(text).upper()
    notices = []
    if gaps := raw.count(b"-") + raw.count(b"."):
        notices.append(f"Dropped {gaps:,} gap sign{'s' * (gaps > 1)} (- or .) from {name}.")
    if b"*" in raw:
        notices.append(f"Dropped the final * from {name}.")
    return raw.translate(None, b"-.*"), notices


def without_spacing(text: str) -> bytes:
    """Drop white space, digits and all that is not ASCII."""
    return text.encode("ascii", errors="ignore").translate(None, _SILENT)


def find_refused(text: str) -> int | None:
    """Return the index of the first character that can be neither aligned nor dropped."""
    if text.isascii() and not without_spacing(text).translate(None, _LETTERS_AND_GAPS):
        return None  # many times quicker than the search
    refused = _REFUSED.search(text)
    return refused.start() if refused else None


def describe_character(character: str, place: str) -> str:
    """Say which character is refused, where and why."""
    is_stray_byte = "\udc80" <= character <= "\udcff"
    shown = f"the byte {ord(character) & 0xFF:#x}" if is_stray_byte else repr(character)
    if character.isalpha() and not character.isascii():  # it may look just like a Latin letter
        shown += f" (U+{ord(character):04X})"
    reason = "it may only come last" if character == "*" else "only A to Z can be aligned"
    return f"{shown} {place}: {reason}"


def _place(text: str, index: int) -> str:
    if line := text.count("\n", 0, index):
        column = index - text.rfind("\n", 0, index)
        return f"line {line + 1:,}, column {column:,}"
    return f"position {index + 1:,}"
