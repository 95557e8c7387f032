"""Notices for a pair whose alignment is valid, but probably not the one that was wanted."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from engine._cigar_runs import parse_cigar
from engine._divergence import SharedKmers
from engine._letters import are_nucleotides
from engine._notice import Notice
from engine._placement import SWAP, hints

_REASONS = {
    "both_strands": "{query}'s reverse complement fits {reference} far better",
    "circular": "{query} fits far better when it is turned, as if both were circles",
    "free_ends": "{query} fits a part of {reference} far better than all of it",
}
_PLACED = {"free_ends": "range of A", "both_strands": "strand of B", "circular": "rotation of B"}
_SWAPPED = "A and B swapped"
_AMBIGUITY_CODES = b"NRYSWKMBDHV"
# For each letter, this has one bit for each of A, C, G and T that the letter may stand for.
_BASES = np.zeros(256, np.uint8)
_BASES[list(b"ACMGRSVTWYHKDBN")] = range(1, 16)


def on_fitting(
    a: bytes,
    b: bytes,
    distance: int | None,
    asked: Mapping[str, bool],
    sampled: Callable[[], SharedKmers | None],
) -> tuple[Notice, ...]:
    """Return a notice if options that were not `asked` for would align the pair far better."""
    if not (names := hints(a, b, distance, sampled=sampled, **asked)):
        return ()
    options = [name for name in names if name != SWAP]
    if SWAP in names:
        # The advice then spells out a whole call, so it must repeat the options already given.
        options += [name for name in asked if asked[name] and name not in options]
    keywords = ", ".join(f"{name}=True" for name in options)
    flags = " ".join(f"--{name.replace('_', '-')}" for name in options)
    if SWAP in names:
        flags, keywords = f"{_SWAPPED} and {flags}", f"align(b, a, {keywords})"
    reason = in_words(names)
    text = f"{reason} Use align with {flags} (in Python, {keywords})."
    return (Notice(text, "better_fit", options=tuple(options), swap=SWAP in names, reason=reason),)


def on_fitting_at_unit_costs(asked: Mapping[str, bool]) -> tuple[Notice, ...]:
    """Return the notice that the options which were `asked` for did not use the given costs."""
    options = tuple(name for name in asked if asked[name])
    text = (
        f"The {' and the '.join(_PLACED[name] for name in options)} "
        f"{'was' if len(options) == 1 else 'were'} chosen at unit costs. "
        "The alignment is the cheapest at your costs for that choice."
    )
    return (Notice(text, "fit_at_unit_costs", options=options),)


def on_ambiguity(a: bytes, b: bytes, cigar: str) -> tuple[Notice, ...]:
    """Return a notice if some substitutions are between letters that may be equal."""
    if not (count := ambiguous_edits(a, b, cigar)):
        return ()
    text = (
        f"Ambiguity codes such as N, R and Y match only themselves. That makes {count:,} of the "
        "edits, between letters that may be equal."
    )
    return (Notice(text, "ambiguity_codes", edits=count),)


def in_words(names: Sequence[str]) -> str:
    """Return a sentence that says why these hints were given."""
    reference, query = ("B", "A") if SWAP in names else ("A", "B")
    reasons = ", and ".join(reason for name, reason in _REASONS.items() if name in names)
    return reasons.format(reference=reference, query=query) + "."


def hinted(notices: Sequence[Notice]) -> list[str]:
    """Return the keywords that these notices advise, after SWAP if they advise that too."""
    for notice in notices:
        if notice.kind == "better_fit":
            keywords = [name for name in _REASONS if name in notice.data["options"]]
            return [SWAP, *keywords] if notice.data["swap"] else keywords
    return []


def ambiguous_edits(a: bytes, b: bytes, cigar: str) -> int:
    """Count the substitutions between letters that may be equal, by their IUPAC codes."""
    if "X" not in cigar or not _has_ambiguity_codes(a, b):
        return 0
    if not (are_nucleotides(a) and are_nucleotides(b)):
        return 0
    lengths, operations = parse_cigar(cigar)
    bases = []
    for letters, absent in ((a, ord("I")), (b, ord("D"))):
        substituted = np.repeat(operations == ord("X"), lengths * (operations != absent))
        bases.append(_BASES[np.frombuffer(letters, np.uint8)[substituted]])
    return int(np.count_nonzero(bases[0] & bases[1]))


def _has_ambiguity_codes(a: bytes, b: bytes) -> bool:
    # One search for each code is several times as fast as one pass that tests every letter.
    for code in _AMBIGUITY_CODES:  # noqa: SIM110, a generator would double the time
        if code in a or code in b:
            return True
    return False
