"""The kinds and data of a saved run's notices, recovered from their text, which alone is saved.

This is the only place where a notice is recognised by its wording. If you reword a notice or a
`LimitError`, make its pattern match both the new wording and the old, because users keep old files.
"""

import re
from collections.abc import Callable
from typing import Any

from engine._notice import Notice
from engine.options import METHODS

_NUMBER = r"\d[\d,]{0,20}"
_NOTATION = r"(?:dropped the marks of|read \? as N)"
_LIMIT_REMEDY = re.compile(
    r": raise this limit with --max-(?P<limit>\w+) \(in Python, Limits\((?P=limit)=\.\.\.\)\)\.$"
)

# The first pattern that matches the start of a text gives its kind. Each named group is a key of
# the data. An empty group named `sequence` or `line` stands for a key whose value is None.
_PATTERNS = (
    ("better_fit", r"(?P<reason>[AB]\b[^.]*\.) Use align with (?P<swap>A and B swapped|)"
                   r"(?: and )?(?P<options>--[a-z -]+) \("),
    ("fallback", r"(?P<failed>[^,]+) gave up, so (?P<method>[^,]+) found this alignment"),
    ("ambiguity_codes", rf"Ambiguity codes .*? makes (?P<edits>{_NUMBER}) of the edits"),
    ("not_optimal", rf"h overestimated.*?: cost (?P<cost>{_NUMBER}); "
                    rf"the edit distance is (?P<distance>{_NUMBER})"),
    ("not_nucleotides", r"These are not all nucleotide codes"),
    ("u_as_t", r"Read U as T in (?P<sequences>.+)\."),
    ("gaps_dropped", rf"Dropped (?P<count>{_NUMBER}) gap signs? .*? from (?P<sequence>.+)\."),
    ("final_stop_dropped", r"Dropped the final \* from (?P<sequence>.+)\."),
    ("inner_stops", rf"Read (?P<count>a|{_NUMBER}) stops? \(\*\) inside (?P<sequence>[AB]) as X, "
                    rf"from letter (?P<position>{_NUMBER})"),
    ("notation", rf"In (?P<sequence>[AB])(?P<line>): {_NOTATION}"),
    ("notation", rf"(?P<sequence>)Line (?P<line>{_NUMBER}): {_NOTATION}"),
    ("notation", r"Read \? as [NX] in (?P<sequence>.*)(?P<line>)\."),
    ("doubtful_text", rf"In line (?P<line>{_NUMBER}) of (?P<sequence>[AB]): "),
    ("doubtful_text", rf"(?P<sequence>)Line (?P<line>{_NUMBER}): "),
    ("title_skipped", r"Skipped (?:\d+ lines?|what is) above the "),
    ("table_columns", r"Read (?:each row as a pair: A|the sequences) from column "
                      r"(?P<columns>.+)\."),
    ("lines_joined", rf"Read the lines between blank lines .*? wrapped at (?P<width>{_NUMBER})"),
    ("lines_not_joined", rf"Line (?P<line>{_NUMBER}) could continue the one above, "
                         rf"wrapped at (?P<width>{_NUMBER})"),
    ("header_encoding", r"A header is not UTF-8"),
    ("empty_record", rf"The record on line (?P<line>{_NUMBER}) has no letters"),
    ("last_digit_dropped", r"Dropped the digit on the last line"),
)  # fmt: skip


def recovered_notice(text: str) -> Notice:
    """Return this text with its kind and data, or with the kind "other" if it is unknown."""
    for kind, pattern in _PATTERNS:
        if found := re.match(pattern, text):
            try:
                data = {key: _PARSERS[key](value) for key, value in found.groupdict().items()}
            except KeyError:  # The text names a method or a flag that does not exist.
                break
            if kind == "fallback":
                data |= _limit_and_reason(text)
            return Notice(text, kind, **data)
    return Notice(text)


def recovered_stop(text: str) -> Notice:
    """Return the message of the `LimitError` that stopped a run as a notice with its data."""
    return Notice(text, "stopped", **_limit_and_reason(text))


def _limit_and_reason(text: str) -> dict[str, str | None]:
    """Return the limit that the end of a text advises raising, and the text without that advice."""
    if remedy := _LIMIT_REMEDY.search(text):
        return {"limit": remedy["limit"], "reason": f"{text[: remedy.start()]}."}
    return {"limit": None, "reason": text}


def _number(text: str) -> int | None:
    if not text:
        return None
    return 1 if text == "a" else int(text.replace(",", ""))


def _method(label: str) -> str:
    return {method.label.lower(): name for name, method in METHODS.items()}[label.lower()]


_KEYWORDS = {"--free-ends": "free_ends", "--both-strands": "both_strands", "--circular": "circular"}
_PARSERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("edits", "cost", "distance", "count", "position", "line", "width"), _number),
    "failed": _method,
    "method": _method,
    "reason": str,
    "swap": bool,
    "options": lambda flags: tuple(_KEYWORDS[flag] for flag in flags.split()),
    "sequence": lambda name: name or None,
    "sequences": lambda names: tuple(names.split(" and ")),
    "columns": lambda labels: tuple(labels.split(", B from ")),
}
