"""Parsers for values that users type, in the address, the sidebar or a flag.

Each parser raises ValueError with a sentence that says what it expected.
"""

from collections.abc import Callable, Collection, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from engine import Costs
from engine.options import OPTIONS, check_heuristic, read_costs
from engine.sequences import ERRORS, ORDERS, plain_mix


def whole(lowest: int, highest: int) -> Callable[[str], int]:
    """Return a parser for whole numbers in a range, written as 100000, 100,000 or 1e5."""

    def parse(text: str) -> int:
        first, *groups = text.strip().split(",")
        number = _decimal(first + "".join(groups))
        grouped = all(len(group) == 3 for group in groups)
        if number is None or not grouped or not lowest <= number <= highest or number % 1:
            raise ValueError(f"It must be a whole number from {lowest:,} to {highest:,}.")
        return int(number)

    return parse


def rate(text: str) -> float:
    """Parse a rate from 0 to 1, written as 0.05 or 5%."""
    number = _decimal(text.strip().removesuffix("%"))
    scale = 100 if text.strip().endswith("%") else 1
    if number is None or not 0 <= number <= scale:
        raise ValueError("It must be a rate from 0 to 1, such as 0.05 or 5%.")
    return abs(float(number / scale))


def choice(choices: Collection[str]) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text.strip().lower() not in choices:
            raise ValueError(f"It must be one of {', '.join(choices)}.")
        return text.strip().lower()

    return parse


def flag(text: str) -> bool:
    word = text.strip().lower()
    if word not in ("true", "on", "yes", "1", "false", "off", "no", "0"):
        raise ValueError("It must be true or false.")
    return word in ("true", "on", "yes", "1")


def option(name: str) -> Callable[[str], Any]:
    """Return a parser for one search option. It reads what `written` writes."""
    described = OPTIONS[name]
    if name == "heuristic":
        return _heuristic
    if described.kind is Costs:
        return read_costs
    if described.kind is not int:
        return flag if described.kind is bool else choice(list(map(str, described.values)))
    number = whole(*described.bounds)
    automatic = ("auto", "none", "") if described.default is None else ()
    return lambda text: None if text.strip().lower() in automatic else number(text)


def _heuristic(text: str) -> str:
    check_heuristic(text := text.strip().lower())
    return text


def written(value: object) -> str:
    return "auto" if value is None else str(value).lower()


def _decimal(text: str) -> Decimal | None:
    try:
        number = Decimal(text)
    except ArithmeticError:
        return None
    return number if number.is_finite() else None


class Setting(NamedTuple):
    """A value that the visitor can set in the sidebar, and that the address holds as text.

    Its name is the parameter of the address, so it must differ from those of a pair or a search.
    """

    name: str
    label: str
    hint: str
    usual: str
    parse: Callable[[str], Any]
    choices: Mapping[str, str] | None = None  # For a menu, each entry's label and its text.
    wide: bool = False
    # The value to assume for a link from before this setting existed, if that differs from `usual`.
    earlier: str | None = None


MODEL = [
    Setting(
        "errors",
        "Edits",
        "How the number of edits is drawn: a fixed or a binomial total, at random places. Or each "
        "letter gets at most one edit (Bernoulli), or any number (geometric).",
        "fixed",
        choice(ERRORS),
        {name.title(): name for name in ERRORS},
    ),
    Setting(
        "order",
        "Order",
        "Iterated edits can hit earlier ones. Up-front edits all refer to the letters of A.",
        "iterated",
        choice(ORDERS),
        {"Iterated": "iterated", "Up-front": "upfront"},
    ),
    Setting(
        "identity",
        "Substitute by",
        "Whether a substitution may draw the letter that was there.",
        "true",
        flag,
        {"Any letter": "true", "Another": "false"},
    ),
    Setting(
        "mix", "Mix", "Weights of substitutions, insertions and deletions.", "1:1:1", plain_mix
    ),
]
