"""A run to make, and the row that it yields."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from engine import Limits, Stats
from engine.options import SINGLE_METHODS, Request
from engine.sequences import PAPERS_MODEL

METHODS = SINGLE_METHODS  # not "auto": a row measures one method
BUDGETS = ("states", "matches", "length")
STAGES = ("matching", "layers", "search", "pruning", "traceback")
EXCESS_LEVELS = (1, 2, 3, 4, 6, 8, 12, 16)
HIGHEST_SEED = 9_999_999_999  # spreadsheets round longer numbers
GENERATOR = ("n", "e", "seed", *PAPERS_MODEL)


@dataclass(frozen=True, kw_only=True)
class Task(Request):
    """A pair and the options to align it with. Equal tasks give equal counts."""

    n: int
    e: float = 0.0
    seed: int = 0
    errors: str = "fixed"
    order: str = "iterated"
    identity: bool = True
    mix: str = "1:1:1"
    pair: str = ""  # the fingerprint of a pair that was given, not generated
    letters: tuple[str, str] | None = field(default=None, compare=False, repr=False)
    method: str = "astar"

    @property
    def generator(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in GENERATOR}


@dataclass(frozen=True, kw_only=True)
class Row:
    """What a task measured. If it `stopped`, the counts and seconds are those up to there."""

    task: Task
    k: int  # as used, whoever chose them
    r: int
    distance: int | None
    stats: Stats
    seconds: float
    stages: Mapping[str, float] = field(default_factory=dict)
    excess: float | None = None  # the sum of the excess errors over all columns
    tail: tuple[int, ...] = ()  # columns whose excess reaches each of EXCESS_LEVELS
    stopped: str = ""  # the budget that ran out
    limit: int | None = None  # how large it was

    @property
    def states(self) -> int:
        """What the paper calls expanded states."""
        return self.stats.expanded + self.stats.extended

    @property
    def fewest_events(self) -> int:
        """A lower bound on the length of this run's trace."""
        if self.task.records("queue"):
            return self.states + self.stats.opened + self.stats.reordered + self.stats.pruned
        return self.stats.expanded if self.task.records("slides") else 0

    def settles(self, limits: Limits) -> bool:
        """Whether running it again within these limits would tell nothing new."""
        return not self.stopped or getattr(limits, self.stopped) <= (self.limit or 0)


def grid(**values: Iterable[Any]) -> Iterator[Task]:
    """Yield a task for every combination. The last keyword changes fastest."""
    for combination in product(*map(dict.fromkeys, values.values())):
        yield Task(**dict(zip(values, combination, strict=True)))


def fingerprint(a: str, b: str) -> str:
    """Name a pair by its letters. The prefix keeps spreadsheets from reading a number."""
    return "sha256-" + hashlib.sha256(f"{a} {b}".encode()).hexdigest()[:16]
