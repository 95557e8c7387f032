"""The options that subcommands share."""

import argparse
from decimal import Decimal
from pathlib import Path
from typing import Any

from engine import Costs, InputError, Limits
from engine.options import OPTIONS, Request, read_costs
from explorer.cli.console import UsageError

COSTS_METAVAR = "MISMATCH,OPEN,EXTEND"
_LIMITS = {
    "length": "letters in a sequence",
    "size": "bytes in a file, once decompressed",
    "matches": "seed matches",
    "states": "states of a search",
    "events": "recorded events",
}


def whole_number(word: str) -> int:
    """Read a positive count, written as 20000000, 20,000,000 or 2e7."""
    try:
        number = Decimal(word.replace(",", ""))
        if 1 <= number < 2**63 and number == int(number):
            return int(number)
    except ArithmeticError:
        pass
    raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, not {word!r}")


def costs(word: str) -> Costs:
    try:
        return read_costs(word)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def folder(word: str) -> Path:
    if not Path(word).is_dir():
        raise UsageError(f"--lessons needs a folder, and {word} is not one.")
    return Path(word)


def flag(name: str) -> str:
    return f"-{name}" if len(name) == 1 else f"--{name}"


def add_search_arguments(parser: argparse.ArgumentParser, **defaults: Any) -> None:
    group = parser.add_argument_group("search")
    for name, option in OPTIONS.items():
        default = defaults.get(name, option.default)
        takes: dict[type, dict[str, Any]] = {
            int: {"type": int},
            bool: {"action": argparse.BooleanOptionalAction},
            str: {"choices": option.values},
            Costs: {"type": costs, "metavar": COSTS_METAVAR},
        }
        usual = "chosen to suit the pair" if default is None else str(default).lower()
        text = f"{option.label}. {option.help} (default: {usual})"
        if name == "heuristic":
            takes[str] = {"metavar": f"{{{','.join(map(str, option.values))},FORMULA}}"}
        group.add_argument(flag(name), default=default, help=text, **takes[option.kind])


def add_limit_arguments(parser: argparse.ArgumentParser, defaults: Limits | None = None) -> None:
    group = parser.add_argument_group("limits")
    for name, unit in _LIMITS.items():
        default = getattr(defaults or Limits(), name)
        text = f"{unit} (default: {default:,})"
        group.add_argument(
            f"--max-{name}", type=whole_number, default=default, metavar="N", help=text
        )


def search_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return the keywords for `engine.align` or `engine.trace`."""
    request = Request(**{name: getattr(arguments, name) for name in OPTIONS})
    check(request)
    return request.search | {"limits": limits(arguments)}


def check(request: Request) -> None:
    try:
        request.check()
    except InputError as error:
        raise UsageError(str(error)) from None


def limits(arguments: argparse.Namespace) -> Limits:
    try:
        return Limits(**{name: getattr(arguments, f"max_{name}") for name in _LIMITS})
    except InputError as error:
        raise UsageError(str(error)) from None
