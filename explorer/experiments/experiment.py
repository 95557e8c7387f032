"""What every experiment has: settings, a plan of runs, and a report on their rows."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

from engine import Limits
from engine.options import LONGEST_SEED
from engine.sequences import PAPERS_MODEL
from explorer import values
from explorer.experiments.runs import HIGHEST_SEED, Row, Task
from explorer.experiments.view.plot import PlotGrid
from explorer.values import Setting

Values = Mapping[str, Any]
SHORTEST = 1000  # A series of lengths starts at this many letters.
_MOST_RATES = 24


class Entry(NamedTuple):
    """One line of the legend. The first entry describes series 0, the next series 1, and so on."""

    name: str
    figures: str = ""


class Report(NamedTuple):
    """The words that go with an experiment's plots."""

    legend: list[Entry]
    finding: str  # What the runs so far have shown.
    best: Row | None = None  # A run whose options the page offers to adopt.


class Experiment:
    title: ClassVar[str]
    question: ClassVar[str]
    look_for: ClassVar[str]
    uses_pair: ClassVar[bool] = False

    def settings(self, limits: Limits) -> list[Setting]:
        raise NotImplementedError

    def plan(self, chosen: Values, given: Task | None) -> list[Task]:
        """Return the runs to make. `given` is the visitor's pair and options, if `uses_pair`."""
        raise NotImplementedError

    def limits(self, server: Limits, tasks: Sequence[Task], chosen: Values) -> Limits:
        """Return the budgets of each run."""
        return replace(server, states=chosen["budget"])

    def report(
        self, tasks: Sequence[Task], rows: Sequence[Row], chosen: Values, grid: PlotGrid
    ) -> Report:
        """Draw the rows that have arrived on `grid`, and return the legend and the finding.

        The tasks need not come from `plan`: they may be those of any uploaded sweep file.
        """
        raise NotImplementedError

    def suits(self, tasks: Sequence[Task]) -> bool:
        """Return whether these runs vary in the way that this experiment shows."""
        raise NotImplementedError


FIRST_SEED = Setting(
    "first_seed",
    "Random seed",
    "The same seed gives the same pairs, and the same counts.",
    "0",
    values.whole(0, HIGHEST_SEED // 10),
)
POTENTIAL = Setting(
    "potential",
    "Matches, r",
    "1 for exact matches, 2 to allow an edit. The paper uses 2 from an error rate of 10%.",
    "paper",
    values.choice(("paper", "1", "2")),
    {"As paper": "paper", "1: exact": "1", "2: one edit": "2"},
)


def potential(chosen: Values, e: float) -> int:
    """Return the r to use at the error rate e."""
    if chosen["potential"] != "paper":
        return int(chosen["potential"])
    return 2 if e >= 0.1 else 1


def model(chosen: Values) -> dict[str, Any]:
    """Return the settings that say how the generator draws its edits."""
    return {name: chosen[name] for name in PAPERS_MODEL}


def seeds(chosen: Values) -> range:
    """Return the random seeds of the repeats."""
    return range(chosen["first_seed"], chosen["first_seed"] + chosen.get("repeats", 1))


def lengths(longest: int) -> list[int]:
    """Return 1,000, 2,000, 5,000, 10,000 and so on, then the longest."""
    steps = (step * SHORTEST * 10**power for power in range(7) for step in (1, 2, 5))
    return [n for n in steps if n < longest] + [longest]


def length(usual: int, limits: Limits, name: str = "length") -> Setting:
    hint = "Letters in A." if name == "length" else "Letters in the longest A."
    parse = values.whole(min(SHORTEST, limits.length), limits.length)
    return Setting(name, name.title(), hint, str(min(usual, limits.length)), parse)


def budget(usual: int, limits: Limits) -> Setting:
    hint = "How many states a run may store. A run that needs more is left out of the fitted line."
    usual = min(usual, limits.states)
    return Setting("budget", "Budget", hint, str(usual), values.whole(1, limits.states))


def repeats(usual: int) -> Setting:
    return Setting(
        "repeats",
        "Repeats",
        "How many random pairs to align for each point.",
        str(usual),
        values.whole(1, 20),
    )


def seed_length(usual: int) -> Setting:
    hint = "Seeds foresee up to r / k edits for each letter."
    return Setting("seed_length", "Seed length, k", hint, str(usual), values.whole(2, LONGEST_SEED))


def rates(usual: str, most: int = _MOST_RATES) -> Setting:
    def parse(text: str) -> list[float]:
        listed = sorted(set(map(values.rate, text.replace(",", " ").split())))
        if not 1 <= len(listed) <= most:
            raise ValueError(f"It must list from 1 to {most} rates.")
        return listed

    hint = "Edits made for each letter, such as 0.05 or 5%, with spaces or commas between."
    return Setting("rates", "Error rates", hint, usual, parse, wide=True)
