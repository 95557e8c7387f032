"""The parameters of the page's URL, which the project calls its address.

A link may be old, edited by hand or cut short. So a bad parameter never fails: it is replaced by
its default, and the visitor gets a notice.
"""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import Any, TypeVar

from engine import InputError
from engine.files import printable
from engine.options import OPTIONS, Request, written_options
from engine.sequences import ERRORS, ORDERS, PAPERS_MODEL, clean, plain_mix
from explorer import values
from explorer.app.settings import SETTINGS
from explorer.notices import why_only_unit_costs
from explorer.pairs import Pair

VERSION = 1
# These parameters identify the pair: as an example, as a pair that the browser's tab has stored
# ("kept"), by its letters, or by the arguments that generate it.
PAIR_PARAMETERS = {"example", "kept", "a", "b", "a_name", "b_name"}
PAIR_PARAMETERS |= {"n", "e", "seed", "noisy", "repeat", "indel", *PAPERS_MODEL}
_Value = TypeVar("_Value")


class Address:
    """Reads typed values from an address, and collects in `notices` what it had to ignore."""

    def __init__(self, parameters: Mapping[str, str]) -> None:
        self.parameters = parameters
        self.notices: list[str] = []
        if self.whole("v", 1, 10**6, VERSION) > VERSION:
            self.notices.append("This link is from a newer release, so parts of it may be lost.")

    def __contains__(self, name: str) -> bool:
        return name in self.parameters

    def read(self, name: str, parse: Callable[[str], _Value], default: _Value) -> _Value:
        """Return a parsed parameter, or `default` if it is absent or bad.

        `parse` must raise ValueError with a sentence that says what it expected.
        """
        if name not in self:
            return default
        text = self.parameters[name]
        try:
            return parse(text)
        except ValueError as error:
            shown = printable(text if len(text) <= 30 else text[:30] + "…")
            self.notices.append(f"Ignored {name}={shown} in the address. {error}")
            return default

    def choice(self, name: str, choices: Collection[str], default: Any) -> Any:
        return self.read(name, values.choice(choices), default)

    def whole(self, name: str, lowest: int, highest: int, default: Any) -> Any:
        return self.read(name, values.whole(lowest, highest), default)

    def real(self, name: str, lowest: float, highest: float, default: Any) -> Any:
        def parse(text: str) -> float:
            with suppress(ValueError):
                if lowest <= float(text) <= highest:
                    return float(text)
            raise ValueError(f"It must be a number from {lowest:,} to {highest:,}.")

        return self.read(name, parse, default)

    def search(self, defaults: Mapping[str, Any]) -> dict[str, Any]:
        """Return the search options in the address, taking missing ones from `defaults`."""
        options = {name: self.read(name, values.option(name), defaults[name]) for name in OPTIONS}
        if (options["k"], options["r"]) == (1, 2):
            self.notices.append("Using r=1: seeds of one letter cannot cost two edits.")
            options["r"] = 1
        if Request(**options).affine and (refusal := why_only_unit_costs(Request(**options))):
            self.notices.append(f"Ignored costs={options['costs']} in the address. {refusal}")
            options["costs"] = OPTIONS["costs"].default
        return options

    def pair(self) -> Pair | None:
        """Return the pair that is spelled out in the address, if there is a usable one."""

        def letters(text: str) -> str:
            try:
                clean(text, "there")
            except InputError as error:
                raise ValueError(str(error).replace("Sequence there has", "It has")) from None
            return text

        if "a" not in self and "b" not in self:
            return None
        a, b = (self.read(name, letters, None) if name in self else "" for name in "ab")
        first, second = (printable(self.read(f"{n}_name", str, "")[:80]) or n.upper() for n in "ab")
        return None if a is None or b is None else Pair(a, b, (first, second))

    def generator(self) -> dict[str, Any] | None:
        """Return the arguments for `engine.generate`, if the address has them."""
        longest = SETTINGS.limits.length
        n = self.whole("n", 0, longest, None)
        if n is None:
            return None
        return {
            "n": n,
            "e": self.real("e", 0, 1, 0.1),
            "seed": self.whole("seed", 0, 2**53, 0),
            "noisy": self.whole("noisy", 0, n, 0),
            "repeat": self.whole("repeat", 0, n, 0),
            "indel": self.whole("indel", -longest, n, 0),
            "errors": self.choice("errors", ERRORS, PAPERS_MODEL["errors"]),
            "order": self.choice("order", ORDERS, PAPERS_MODEL["order"]),
            "identity": self.read("identity", values.flag, True),
            "mix": self.read("mix", plain_mix, PAPERS_MODEL["mix"]),
        }


def search_address(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return search options as the parameters that `Address.search` reads back."""
    return {name: values.written(value) for name, value in written_options(options).items()}
