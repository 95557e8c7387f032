"""Notices for a pair whose alignment is valid, but probably not the one that was wanted."""

from collections.abc import Mapping, Sequence

from engine._fit import ambiguous_edits, hints

_SIGNS = {
    "both_strands": "B's reverse complement fits A far better",
    "circular": "B fits far better when it is turned, as if both were circles",
    "free_ends": "B fits a part of A far better than all of it",
}


def on_fitting(
    a: bytes, b: bytes, distance: int | None, asked: Mapping[str, bool]
) -> tuple[str, ...]:
    if not (names := hints(a, b, distance, **asked)):
        return ()
    keywords = ", ".join(f"{name}=True" for name in names)
    flags = " ".join(f"--{name.replace('_', '-')}" for name in names)
    return (f"{in_words(names)} Use align with {flags} (in Python, {keywords}).",)


def on_ambiguity(a: bytes, b: bytes, cigar: str) -> tuple[str, ...]:
    if not (count := ambiguous_edits(a, b, cigar)):
        return ()
    return (
        f"Ambiguity codes such as N, R and Y match only themselves. That makes {count:,} of the "
        "edits, between letters that may be equal.",
    )


def in_words(names: Sequence[str]) -> str:
    return ", and ".join(sign for name, sign in _SIGNS.items() if name in names) + "."


def hinted(notices: Sequence[str]) -> list[str]:
    """Return the keywords that these notices advise."""
    advice = " ".join(notice for notice in notices if "Use align with" in notice)
    return [name for name in _SIGNS if f"{name}=True" in advice]
