"""The options of a search and the methods, each described once.

The command line's flags, the app's address and sidebar, the columns of a sweep and the labels in
the browser are all derived from these tables. This module serves the app, and may change in any
release.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from numbers import Integral
from typing import Any, NamedTuple

from engine._costs import HIGHEST_COST, LOWEST_COSTS, UNIT_COSTS, Costs, as_costs
from engine._errors import InputError
from engine._formula import FormulaError, parse

LONGEST_SEED = 1_000_000


class Choice(NamedTuple):
    """The ways in which one value of an option is named to users."""

    label: str  # the text in titles and legends
    menu: str  # the text in a menu, which stands under the label of the option
    phrase: str = ""  # the text in captions


class Method(NamedTuple):
    """One method of alignment. Its `records` say what a trace of it holds, as any of these:

    - "queue": there is an event for each state that enters or leaves a priority queue;
    - "blocks": there is an event for each block of states that is computed;
    - "passes": the threshold of each pass and the ranges of each block are kept, and matches are
      pruned between the passes;
    - "slides": the method passes states along runs of equal letters;
    - "table": its blocks cover the whole grid, so every cell has a cost to show.
    """

    label: str
    records: tuple[str, ...]
    options: tuple[str, ...] = ()  # the options that apply to it, apart from `method`
    menu: str = ""  # its text in a menu, if that differs from the label
    runner: str = "engine._baselines.run"  # a module with `run(name, task, record)`
    tries: tuple[str, ...] = ()  # the methods that it runs in turn, until one finishes
    affine_tries: tuple[str, ...] = ()  # the same, for costs other than unit costs
    round: str = ""  # a phrase that says what the `round` of one of its blocks means
    rank: int = 0  # its place when methods are listed from the most refined to the plainest


_ASTAR = Method(
    "A*",
    ("queue", "slides"),
    ("heuristic", "k", "r", "prune", "dt", "costs"),
    menu="A* alone",
    runner="engine._astar.run",
)
METHODS = {
    "auto": _ASTAR._replace(
        menu="A*, band if it gives up", tries=("astar", "band"), affine_tries=("astar", "biwfa")
    ),
    "astar": _ASTAR,
    "dp": Method("Full table", ("blocks", "table"), ("costs",), rank=4),
    "band": Method(
        "Band doubling", ("blocks",), round="supposing that the distance is at most {}", rank=1
    ),
    "wfa": Method("WFA", ("blocks", "slides"), ("costs",), rank=3),
    "biwfa": Method("BiWFA", ("blocks", "slides"), ("costs",), round="at depth {}", rank=2),
    "astarpa2": Method(
        "A*PA2",
        ("blocks", "passes"),
        ("heuristic", "k", "r", "prune"),
        runner="engine._blocks.run",
        round="supposing that the distance is at most {}",
        rank=1,
    ),
}
SINGLE_METHODS = tuple(name for name, method in METHODS.items() if not method.tries)

HEURISTICS = {
    "none": Choice("Dijkstra", "None (Dijkstra)", "Dijkstra"),
    "gap": Choice("Gap cost", "Gap cost", "A* with the gap cost"),
    "sh": Choice("SH", "SH: seeds", "A* with SH"),
    "csh": Choice("CSH", "CSH: chained seeds", "A* with CSH"),
    "gcsh": Choice("GCSH", "GCSH: chains and gaps", "A* with GCSH"),
}
# A Python function cannot be saved, so the options of its run hold this name as the heuristic.
FUNCTION = "function"
SEED_HEURISTICS = ("sh", "csh", "gcsh")
_WITHOUT = re.compile(r"without\((sh|csh|gcsh),[0-9, ]+\)")
PRUNES = {
    "none": Choice("no pruning", "Off", "no pruning"),
    "start": Choice("pruning", "At starts", "pruning at match starts"),
    "end": Choice("pruning ends", "At ends", "pruning at match ends"),
    "both": Choice("pruning both", "At both", "pruning at both ends"),
}
_POTENTIALS = {1: Choice("r = 1", "1: exact"), 2: Choice("r = 2", "2: one edit")}
_TRANSITIONS = {
    False: Choice("no DT", "Off", "no diagonal transition"),
    True: Choice("DT", "On", "diagonal transition"),
}
# These costs have a name. Any others are allowed too.
COSTS = {
    UNIT_COSTS: Choice("unit costs", "Unit: each edit is 1", "unit costs"),
    Costs(4, 6, 2): Choice("costs 4,6,2", "WFA's: 4, 6, 2", "costs 4,6,2"),
}
COST_BOUNDS = {name: (lowest, HIGHEST_COST) for name, lowest in LOWEST_COSTS.items()}


class Option(NamedTuple):
    """One option of a search: its default, its allowed values, and its label and help for users."""

    default: Any  # None means that the value is chosen to suit the pair.
    kind: type
    values: Mapping[Any, Choice | Method] | range
    label: str
    help: str
    needs_seeds: bool = False

    def menu(self) -> dict[str, Any]:
        """Return each value that has a name, by its text in a menu."""
        named = {} if isinstance(self.values, range) else self.values
        return {entry.menu or entry.label: value for value, entry in named.items()}

    @property
    def bounds(self) -> tuple[int, int]:
        """The lowest and highest value of a number."""
        values = self.values if isinstance(self.values, range) else sorted(self.values)
        return values[0], values[-1]


def _option(*description: Any, needs_seeds: bool = False) -> Any:
    option = Option(*description)._replace(needs_seeds=needs_seeds)
    return field(default=option.default, metadata={"option": option})


@dataclass(frozen=True, kw_only=True)
class Request:
    """The options of a search as a user asked for them, before they are checked.

    Links hold the options in this order, so a new one must go last. Its default must mean what
    earlier releases did, because their links, saved runs and sweep files will get that default.
    """

    heuristic: str = _option(
        "gcsh",
        str,
        HEURISTICS,
        "Heuristic",
        "How h estimates the edits to come. CSH is at least as accurate as SH, and GCSH as CSH. "
        "It may also be a formula, such as max(gap, 2 * csh).",
    )
    k: int | None = _option(
        None,
        int,
        range(1, LONGEST_SEED + 1),
        "Seed length, k",
        "Short seeds foresee more edits, but match more often by chance.",
        needs_seeds=True,
    )
    r: int | None = _option(
        None,
        int,
        _POTENTIALS,
        "Matches, r",
        "The cost of a seed that has no match. With 2, a match may have one edit.",
        needs_seeds=True,
    )
    prune: str = _option(
        "start",
        str,
        PRUNES,
        "Pruning",
        "Drop a match once its start or end is expanded, which raises h behind the search.",
        needs_seeds=True,
    )
    dt: bool = _option(
        True,
        bool,
        _TRANSITIONS,
        "Diagonal transition",
        "Keep only the farthest state for each cost and diagonal.",
    )
    method: str = _option(
        "auto",
        str,
        METHODS,
        "Method",
        "A*, or one of the classic algorithms that it is compared with.",
    )
    costs: Costs = _option(  # noqa: RUF009, it returns a field
        UNIT_COSTS,
        Costs,
        COSTS,
        "Costs",
        "What a mismatch costs, what opening a gap costs, and what each letter of a gap costs.",
    )

    @property
    def search(self) -> dict[str, Any]:
        """The keywords for `align` and `trace`."""
        return {name: getattr(self, name) for name in OPTIONS}

    @property
    def label(self) -> str:
        """A short name: that of A*'s heuristic, or else the method's."""
        return self.choice("heuristic" if self.records("queue") else "method").label

    @property
    def affine(self) -> bool:
        """Whether the costs are any others than unit costs."""
        return self.costs != UNIT_COSTS

    @property
    def tries(self) -> tuple[str, ...]:
        """The methods that are run in turn, until one finishes."""
        method = METHODS[self.method]
        return (method.affine_tries if self.affine else method.tries) or (self.method,)

    @property
    def tabled(self) -> bool:
        """Whether h is a formula or a function, which the search reads from a table."""
        return "heuristic" in METHODS[self.method].options and self.heuristic not in HEURISTICS

    @property
    def seeded(self) -> bool:
        """Whether the search uses seeds, and with them matches and layers."""
        return "heuristic" in METHODS[self.method].options and self.heuristic in SEED_HEURISTICS

    def uses(self, name: str) -> bool:
        """Tell whether the option of this name has any effect on the run."""
        applies = name in ("method", *METHODS[self.method].options)
        seeds = self.seeded or (self.tabled and name != "prune")
        return applies and (seeds or not OPTIONS[name].needs_seeds)

    def records(self, what: str) -> bool:
        """Tell whether a trace of this method holds `what`. `Method` lists the possibilities."""
        return what in METHODS[self.method].records

    def choice(self, name: str) -> Choice:
        """Return the ways to name the value that this option has."""
        values, value = OPTIONS[name].values, getattr(self, name)
        entry = None if isinstance(values, range) else values.get(value)
        if name == "heuristic" and (whole := before_pruning_by_hand(value)):
            text = f"{HEURISTICS[whole].label} pruned by hand"
            return Choice(text, "", f"A* with {text}")
        if name == "heuristic" and not entry:
            text = "your function" if value == FUNCTION else " ".join(value.split())
            return Choice(f"h = {text}", "", f"A* with h = {text}")
        if name == "costs" and not entry:
            return Choice(f"costs {value}", "", f"costs {value}")
        if isinstance(entry, Choice):
            return entry
        return Choice(entry.label if entry else f"{name} = {value or 'auto'}", "")

    def check(self) -> None:
        """Raise `InputError` unless the options can work together."""
        for name, option in OPTIONS.items():
            value = getattr(self, name)
            if name == "heuristic" and isinstance(value, str):
                check_heuristic(value)
            elif value is not option.default:
                _check(name, option, value)
        if self.tabled and not self.records("queue"):
            raise InputError(f"{self.label} needs a named heuristic: only A* takes a formula.")
        if (self.k, self.r) == (1, 2):
            raise InputError("k must be at least 2 when r is 2: one letter cannot cost two edits.")
        if self.affine:
            self._check_knows_costs()

    def _check_knows_costs(self) -> None:
        if not self.uses("costs"):
            able = ", ".join(name for name, each in METHODS.items() if "costs" in each.options)
            raise InputError(
                f"{self.label} works only at unit costs. For the costs {self.costs}, "
                f"choose one of these methods: {able}."
            )
        if self.tabled:
            raise InputError(
                f"A heuristic of your own works only at unit costs. For the costs {self.costs}, "
                f"choose one of these heuristics: {', '.join(HEURISTICS)}."
            )


OPTIONS: dict[str, Option] = {each.name: each.metadata["option"] for each in fields(Request)}
# Every release has written these options, so a file that lacks one of them is damaged. An option
# that was added later may be missing from an older file.
FIRST_OPTIONS = tuple(OPTIONS)[:6]


@dataclass(frozen=True, kw_only=True)
class Options(Request):
    """The options of a run, after they are checked and k and r are decided.

    `help(engine.align)` explains each of them.
    """

    k: int
    r: int

    def __post_init__(self) -> None:
        self.check()

    @property
    def searches(self) -> bool:
        """Whether A* ran. The app does not use this, but released programs may."""
        return self.records("queue")


def written_options(search: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options that a link or a saved run spells out, in order.

    Later options are left off the end while they have their defaults, so that earlier releases can
    read whatever does not need them.
    """
    names = list(OPTIONS)
    while names[-1] not in FIRST_OPTIONS and search[names[-1]] == OPTIONS[names[-1]].default:
        names.pop()
    return {name: search[name] for name in names}


def before_pruning_by_hand(heuristic: str) -> str | None:
    """Return "csh" for a formula such as without(csh, 3,4), and None for any other heuristic."""
    found = _WITHOUT.fullmatch(heuristic)
    return found[1] if found else None


def read_costs(text: str) -> Costs:
    """Return the costs that a text such as "4,6,2" stands for, or raise `InputError`."""
    return as_costs(text)


def check_heuristic(text: str) -> None:
    """Raise `InputError` unless the text is the name of a heuristic or a valid formula.

    The error's `__cause__` is a `FormulaError`, which says where the fault is.
    """
    try:
        if text not in (*HEURISTICS, FUNCTION):
            parse(text)
    except FormulaError as error:
        named = ", ".join(HEURISTICS)
        raise InputError(f"heuristic must be one of {named}, or a formula. {error}") from error


def _check(name: str, option: Option, value: Any) -> None:
    if option.kind is Costs:
        is_valid, expected = isinstance(value, Costs), "an engine.Costs"
    elif option.kind is int:
        whole = isinstance(value, Integral) and not isinstance(value, bool)
        is_valid = whole and int(value) in option.values
        expected = "a whole number from {:,} to {:,}".format(*option.bounds)
        if option.menu():
            expected = " or ".join(map(str, option.values))
    else:
        is_valid = value in tuple(option.values)
        expected = (
            "True or False"
            if option.kind is bool
            else f"one of {', '.join(map(str, option.values))}"
        )
    if not is_valid:
        raise InputError(f"{name} must be {expected}, not {value!r}.")
