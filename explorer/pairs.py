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

LONGEST_LINKED = 6000  # letters in both; servers and chat programs cut longer addresses
SMALL = 120  # letters, up to which a cell or a match is large enough to click
LONG = 1500  # letters, beyond which a pair is looked at as a whole rather than stepped through
DEFAULT_SEARCH: Mapping[str, Any] = Request().search


@dataclass(frozen=True, eq=False)
class Pair:
    a: str
    b: str
    names: tuple[str, str] = ("A", "B")
    origin: Mapping[str, Any] = field(default_factory=dict)  # the address that makes it again
    notices: tuple[str, ...] = ()
    saved: engine.Trace | None = None  # the run that it was opened with
    is_stretch: bool = False  # whether it was cut out of a longer pair, to be studied
    source: "tuple[Pair, Mapping[str, Any]] | None" = None  # what it was made from, with options

    @cached_property
    def key(self) -> str:
        return hashlib.sha256(repr((self.a, self.b, self.names)).encode()).hexdigest()[:12]

    def address(self) -> dict[str, Any]:
        """Return the parameters that restore this pair. One that is `kept` is in the browser."""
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
        """Whether the two are so near in length that the same seeds suit both."""
        change = abs(len(self.a) - len(other.a)) + abs(len(self.b) - len(other.b))
        return change <= 4 + len(self.a) // 10

    def is_edit_of(self, other: "Pair") -> bool:
        """Whether this is the other pair with one short stretch of each sequence changed."""
        change = _changed_span(self.a, other.a) + _changed_span(self.b, other.b)
        return change <= 4 + len(self.a) // 10


def _shared_start(one: str, other: str) -> int:
    return sum(takewhile(bool, map(str.__eq__, one, other)))


def _changed_span(one: str, other: str) -> int:
    """Return how many letters lie between the start and the end that two sequences share."""
    start = _shared_start(one, other)
    end = _shared_start(one[start:][::-1], other[start:][::-1])
    return max(len(one), len(other)) - start - end


# Stands in while a pair that an address asks for is being generated.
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
