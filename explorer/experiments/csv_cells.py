"""Parsers for the cells of a sweep file, however a spreadsheet has reformatted them."""

import re
from collections.abc import Collection, Mapping
from decimal import Decimal

from engine import InputError
from engine.files import printable

_HIGHEST = 10**18
_TRUE = ("true", "1", "yes", "y", "wahr", "vrai", "verdadero", "vero", "waar", "verdadeiro")
_FALSE = ("false", "0", "no", "n", "falsch", "faux", "falso", "onwaar")
_MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "-")
_GROUPS = re.compile(r"[1-9][0-9]{0,2}(?:[,.\s'’][0-9]{3})+")
_NUMBER = re.compile(r"\+?([0-9]{1,20}\.?[0-9]{0,30}|\.[0-9]{1,30})(e[+-]?[0-9]{1,2})?")


def tidy(cell: str) -> str:
    """Drop the padding, and the marks with which a spreadsheet keeps a cell as text."""
    return re.sub(r'^="(.*)"$', r"\1", cell.strip()).removeprefix("'").lower()


class Cells:
    """The cells of one line, by column name. `mark` is the file's decimal mark, "." or ",".

    Every method that returns a value raises `InputError` if its cell is bad.
    """

    def __init__(self, cells: Mapping[str, str], mark: str) -> None:
        self._cells, self._mark = cells, mark

    def __contains__(self, name: str) -> bool:
        return name in self._cells

    def has(self, name: str) -> bool:
        return self._cells[name] not in _MISSING

    def text(self, name: str, pattern: str, expected: str) -> str:
        if self.has(name) and not re.fullmatch(pattern, self._cells[name]):
            raise self._bad(name, expected)
        return self._cells[name] if self.has(name) else ""

    def choice(self, name: str, choices: Collection[str]) -> str:
        if self._cells[name] not in choices:
            raise self._bad(name, f"one of {', '.join(choices)}")
        return self._cells[name]

    def flag(self, name: str) -> bool:
        if self._cells[name] not in _TRUE + _FALSE:
            raise self._bad(name, "True or False")
        return self._cells[name] in _TRUE

    def real(self, name: str, highest: float = _HIGHEST) -> float:
        number = self._number(name)
        if number is None or number > highest:
            bounds = "from 0 up" if highest == _HIGHEST else f"from 0 to {highest:,}"
            raise self._bad(name, f"a number {bounds} with “{self._mark}” as its decimal mark")
        return float(number)

    def whole(self, name: str, lowest: int = 0, highest: int = _HIGHEST) -> int:
        number = self._number(name)
        if number is None or number != int(number) or not lowest <= number <= highest:
            bounds = "up" if highest == _HIGHEST else f"to {highest:,}"
            raise self._bad(name, f"a whole number from {lowest} {bounds}")
        rounded = "e" in self._cells[name] and int(number.as_tuple().exponent) > 0
        if rounded and len(number.normalize().as_tuple().digits) > 1:
            raise self._bad(name, "written with all its digits (format the column as a number)")
        return int(number)

    def _number(self, name: str) -> Decimal | None:
        cell = self._cells[name]
        whole, mark, fraction = cell.removesuffix("%").strip().partition(self._mark)
        if _GROUPS.fullmatch(whole):
            whole = re.sub(r"\D", "", whole)
        plain = f"{whole}.{fraction}" if mark else whole
        if "." in whole or not _NUMBER.fullmatch(plain):
            return None
        return Decimal(plain) / 100 if cell.endswith("%") else Decimal(plain)

    def _bad(self, name: str, expected: str) -> InputError:
        return InputError(f"{name} must be {expected}, not “{printable(self._cells[name][:30])}”.")
