"""The options that subcommands share."""

import argparse
from decimal import Decimal
from typing import Any

from engine import InputError, Limits
from engine._options import HEURISTICS, METHODS, PRUNES, check_seeds
from explorer.cli.console import UsageError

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


def add_search_arguments(parser: argparse.ArgumentParser, method: str) -> None:
    add = parser.add_argument_group("search").add_argument
    add("--heuristic", choices=HEURISTICS, default="gcsh", help="none is Dijkstra (default: gcsh)")
    add("-k", type=int, help="seed length (default: chosen to suit the pair)")
    add("-r", type=int, help="1 for exact matches, 2 to allow an edit (default: likewise)")
    add("--prune", choices=PRUNES, default="start", help="where to prune a match (default: start)")
    add("--dt", action=argparse.BooleanOptionalAction, default=True, help="diagonal transition")
    add(
        "--method",
        choices=METHODS,
        default=method,
        help=f"A*, a baseline, or auto: A*, then band if A* gives up (default: {method})",
    )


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
    try:
        check_seeds(arguments.k, arguments.r)
    except InputError as error:
        raise UsageError(str(error)) from None
    names = ("heuristic", "k", "r", "prune", "dt", "method")
    return {name: getattr(arguments, name) for name in names} | {"limits": limits(arguments)}


def limits(arguments: argparse.Namespace) -> Limits:
    try:
        return Limits(**{name: getattr(arguments, f"max_{name}") for name in _LIMITS})
    except InputError as error:
        raise UsageError(str(error)) from None
