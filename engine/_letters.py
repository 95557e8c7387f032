"""From what people type to the letters that are aligned."""

import re
import string
from typing import NamedTuple

from engine._errors import InputError

_NUCLEOTIDES = b"ACGTURYSWKMBDHVN"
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
    if a.translate(None, _NUCLEOTIDES) or b.translate(None, _NUCLEOTIDES):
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
    if refused := _REFUSED.search(text):
        raise InputError(f"Sequence {name} has {_describe(text, refused.start())}.")
    raw = text.encode("ascii", errors="ignore").translate(None, _SILENT).upper()
    notices = []
    if gaps := raw.count(b"-") + raw.count(b"."):
        notices.append(f"Dropped {gaps:,} gap sign{'s' * (gaps > 1)} (- or .) from {name}.")
    if b"*" in raw:
        notices.append(f"Dropped the final * from {name}.")
    return raw.translate(None, b"-.*"), notices


def _describe(text: str, index: int) -> str:
    place = f"position {index + 1:,}"
    if line := text.count("\n", 0, index):
        column = index - text.rfind("\n", 0, index)
        place = f"line {line + 1:,}, column {column:,}"
    reason = "it may only come last" if text[index] == "*" else "only A to Z can be aligned"
    return f"{text[index]!r} at {place}: {reason}"
