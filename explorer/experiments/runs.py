"""`Task`, a run that is to be made, and `Row`, what that run measured."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from engine import Limits, Stats
from engine.options import SINGLE_METHODS, Request
from engine.sequences import PAPERS_MODEL

METHODS = SINGLE_METHODS  # This leaves out "auto", because a row measures a single method.
BUDGETS = ("states", "matches", "length")
STAGES = ("matching", "layers", "search", "pruning", "traceback")
# The *excess* at a column of the grid counts the edits ahead that come faster than the seeds can
# foresee. A run reports how many columns have at least each of these excesses.
EXCESS_LEVELS = (1, 2, 3, 4, 6, 8, 12, 16)
HIGHEST_SEED = 9_999_999_999  # A spreadsheet would round a longer number.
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
    pair: str = ""  # For a pair that is not generated, this is its `fingerprint`.
    letters: tuple[str, str] | None = field(default=None, compare=False, repr=False)
    method: str = "astar"

    @property
    def generator(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in GENERATOR}


@dataclass(frozen=True, kw_only=True)
class Row:
    """What a task measured. If the run `stopped`, the counts and seconds go up to that point."""

    task: Task
    k: int  # The k and r that the run used, whether the task or the engine chose them.
    r: int
    distance: int | None  # The cost of the alignment, which at unit costs is the edit distance.
    stats: Stats
    seconds: float
    stages: Mapping[str, float] = field(default_factory=dict)
    excess: float | None = None  # The sum of the excess errors over all columns.
    tail: tuple[int, ...] = ()  # How many columns reach each of the EXCESS_LEVELS.
    stopped: str = ""  # The name of the budget that ran out, if one did.
    limit: int | None = None  # The size of that budget.
    affine_edits: int | None = None  # The alignment's edits, if the costs are not unit costs.

    @property
    def edits(self) -> int | None:
        return self.affine_edits if self.task.affine else self.distance

    @property
    def states(self) -> int:
        """The states that were expanded or extended. The A*PA paper calls them all expanded."""
        return self.stats.expanded + self.stats.extended

    @property
    def fewest_events(self) -> int:
        """A lower bound on the length of this run's trace."""
        if self.task.records("queue"):
            return self.states + self.stats.opened + self.stats.reordered + self.stats.pruned
        return self.stats.expanded if self.task.records("slides") else 0

    def settles(self, limits: Limits) -> bool:
        """Return whether this row is final: the run finished, or `limits` would stop it again."""
        return not self.stopped or getattr(limits, self.stopped) <= (self.limit or 0)


def grid(**values: Iterable[Any]) -> Iterator[Task]:
    """Yield a task for every combination. The last keyword changes fastest."""
    for combination in product(*map(dict.fromkeys, values.values())):
        yield Task(**dict(zip(values, combination, strict=True)))


def fingerprint(a: str, b: str) -> str:
    """Return a name for a pair, from its letters.

    The prefix keeps a spreadsheet from reading the digits as a number.
    """
    return "sha256-" + hashlib.sha256(f"{a} {b}".encode()).hexdigest()[:16]
