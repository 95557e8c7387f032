"""Pairs of sequences as the app holds them, and the bundled examples."""

import hashlib
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import takewhile
from pathlib import Path
from typing import Any

import engine
from engine.options import Request
from engine.sequences import PAPERS_MODEL
from explorer.assets import ASSETS

# A link spells out a pair of up to this many letters in total. Servers and chat programs cut longer
# addresses.
LONGEST_LINKED = 6000
SMALL = 120  # Up to this length, a cell or a match is large enough to click.
LONG = 1500  # From this length on, a pair opens with its search finished.
DEFAULT_SEARCH: Mapping[str, Any] = Request().search


@dataclass(frozen=True, eq=False)
class Pair:
    """Two sequences as the visitor gave them, with what the app knows of where they came from."""

    a: str
    b: str
    names: tuple[str, str] = ("A", "B")
    # For an example or a generated pair, the parameters of an address that makes it again.
    origin: Mapping[str, Any] = field(default_factory=dict)
    notices: tuple[str, ...] = ()
    saved: engine.Trace | None = None  # The saved run that this pair was loaded from.
    is_stretch: bool = False  # Whether this is a hard stretch that was cut out of a longer pair.
    # For a fitted pair or a stretch, the original pair and its search options.
    source: "tuple[Pair, Mapping[str, Any]] | None" = None

    @cached_property
    def key(self) -> str:
        return hashlib.sha256(repr((self.a, self.b, self.names)).encode()).hexdigest()[:12]

    def address(self) -> dict[str, Any]:
        """Return the parameters of an address that restores this pair.

        A pair that is too long for a link is stored in the browser's tab. The parameter `kept` then
        holds only its key.
        """
        if self.origin:
            return dict(self.origin)
        if len(self.a) + len(self.b) > LONGEST_LINKED:
            return {"kept": self.key}
        named = zip(("a_name", "b_name"), self.names, "AB", strict=True)
        return {"a": self.a, "b": self.b} | {
            k: name[:80] for k, name, usual in named if name != usual
        }

    @property
    def is_long(self) -> bool:
        return max(len(self.a), len(self.b)) >= LONG

    def resembles(self, other: "Pair") -> bool:
        """Return whether the two pairs are so near in length that the same k and r suit both."""
        change = abs(len(self.a) - len(other.a)) + abs(len(self.b) - len(other.b))
        return change <= 4 + len(self.a) // 10

    def is_edit_of(self, other: "Pair") -> bool:
        """Return whether this is the other pair, with one short part of each sequence changed."""
        change = _changed_span(self.a, other.a) + _changed_span(self.b, other.b)
        return change <= 4 + len(self.a) // 10


def _shared_start(one: str, other: str) -> int:
    return sum(takewhile(bool, map(str.__eq__, one, other)))


def _changed_span(one: str, other: str) -> int:
    """Return how many letters lie between the start and the end that two sequences share."""
    start = _shared_start(one, other)
    end = _shared_start(one[start:][::-1], other[start:][::-1])
    return max(len(one), len(other)) - start - end


# This placeholder is in the store while the address's pair is being generated or restored.
PENDING = Pair("", "")


def described(entry: Mapping[str, Any], folder: Path) -> Pair:
    """Return the pair that an example or a lesson describes. Its files are in `folder`."""
    if "example" in entry:
        return example_pair(entry["example"])
    if "file" in entry:
        a, b = engine.read(folder / entry["file"])
        return Pair(a.sequence, b.sequence, (a.name, b.name))
    return generated(**entry["generate"]) if "generate" in entry else Pair(entry["a"], entry["b"])


def generated(**arguments: Any) -> Pair:
    """Return a pair from `engine.generate`, which remembers its arguments for the address."""
    usual = {"noisy": 0, "repeat": 0, "indel": 0, **PAPERS_MODEL}
    origin = {name: value for name, value in arguments.items() if value != usual.get(name)}
    return Pair(*engine.generate(**arguments), origin=origin)


@cache
def examples() -> dict[str, dict[str, Any]]:
    return tomllib.loads((ASSETS / "examples" / "examples.toml").read_text(encoding="utf-8"))


@cache
def example_pair(key: str) -> Pair:
    return replace(described(examples()[key], ASSETS / "examples"), origin={"example": key})


def example_search(key: str) -> dict[str, Any]:
    return {**DEFAULT_SEARCH, **examples()[key]["options"]}
