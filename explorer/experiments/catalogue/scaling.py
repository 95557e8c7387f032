"""States and time against length: figures 4a, 4b and 8 of the A*PA paper."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from engine import Limits
from explorer import values
from explorer.experiments import experiment as common
from explorer.experiments.experiment import Entry, Experiment, Report, Values
from explorer.experiments.power_laws import PowerLaw, against_length
from explorer.experiments.runs import Row, Task
from explorer.experiments.series import Series, method_name
from explorer.experiments.view.axes import Axis
from explorer.experiments.view.labels import duration
from explorer.experiments.view.plot import Plot, PlotGrid
from explorer.values import Setting

# Shorter times, in seconds, are not fitted: they are mostly the overhead of the call.
_SHORTEST_TIME = 0.002
# Each method comes with a rough estimate of its cost in stored states, given n and the number of
# edits. The plan uses it to leave out lengths that are far beyond the budget.
_METHODS: list[tuple[dict[str, Any], Callable[[int, float], float]]] = [
    ({"heuristic": "gcsh"}, lambda n, edits: 0),
    ({"heuristic": "sh", "dt": False}, lambda n, edits: 0),
    ({"heuristic": "sh", "dt": False, "prune": "none"}, lambda n, edits: 4.2 * edits**2),
    ({"heuristic": "none", "dt": False}, lambda n, edits: 12 * edits**2),
    ({"method": "astarpa2"}, lambda n, edits: n * edits / 50_000),
    ({"method": "band"}, lambda n, edits: n * edits / 10_000),
    ({"method": "biwfa"}, lambda n, edits: edits**2 / 100),
    ({"method": "wfa"}, lambda n, edits: 0.7 * edits**2),
    ({"method": "dp"}, lambda n, edits: n**2),
]
# Dijkstra, SH without pruning, and SH with pruning. Each adds one idea to the one before.
_PRUNING_SERIES = [_METHODS[index] for index in (3, 2, 1)]
_CHOICES = {"pruning": _PRUNING_SERIES, "all": _METHODS}


class Scaling(Experiment):
    title = "Cost against length"
    question = "Does A*PA really scale near-linearly?"
    look_for = (
        "The slope is the exponent: pruning should turn SH from quadratic to near-linear. "
        "Quadratic methods run only until they get too costly."
    )

    def settings(self, limits: Limits) -> list[Setting]:
        return [
            Setting(
                "methods",
                "Methods",
                "Three searches that show what pruning does. “All nine” adds GCSH, A*PA2 and the "
                "classic aligners.",
                "pruning",
                values.choice(_CHOICES),
                {"Three: what pruning does": "pruning", "All nine": "all"},
                wide=True,
                earlier="all",
            ),
            common.length(1_000_000, limits, "longest"),
            Setting("rate", "Error rate", "Edits made for each letter.", "0.05", values.rate),
            common.seed_length(15),
            common.POTENTIAL,
            common.repeats(2),
            common.budget(4_200_000, limits),
            common.FIRST_SEED,
        ]

    def plan(self, chosen: Values, given: Task | None) -> list[Task]:
        e, tasks = chosen["rate"], []
        shared = {"k": chosen["seed_length"], "r": common.potential(chosen, e)}
        shared |= common.model(chosen)
        # Start at 500 letters. Even the full table then stays within the budget at three lengths,
        # which is the fewest that a power law is fitted to.
        lengths = [500, *common.lengths(chosen["longest"])]
        for seed in common.seeds(chosen):
            for before, n in zip([0, *lengths], lengths, strict=False):
                tasks += [
                    Task(n=n, e=e, seed=seed, **shared | search)
                    for search, cost in _CHOICES[chosen["methods"]]
                    if cost(before, e * before) <= chosen["budget"]
                ]
        return tasks

    def suits(self, tasks: Sequence[Task]) -> bool:
        return len({task.n for task in tasks}) > 1

    def report(
        self, tasks: Sequence[Task], rows: Sequence[Row], chosen: Values, grid: PlotGrid
    ) -> Report:
        series = Series(tasks, along=["n"])
        groups = series.split(rows)
        x = Axis("Length of A", log=True, covers=[task.n for task in tasks])
        states, time = grid.start(
            [
                ("States computed", x, Axis("States", log=True)),
                ("CPU time", x, Axis("Time", log=True, unit="s")),
            ]
        )
        by_states = _draw(states, groups, lambda row: row.states, 0)
        by_time = _draw(time, groups, lambda row: row.seconds, _SHORTEST_TIME)
        legend = [
            Entry(name, f"states {_power(first)}, time {_power(second)}")
            for name, first, second in zip(series.names, by_states, by_time, strict=True)
        ]
        return Report(legend, _growth_finding(series.names, by_states) + _speed_finding(rows))


def _draw(
    plot: Plot, groups: list[list[Row]], cost: Callable[[Row], float], least: float
) -> list[PowerLaw | None]:
    fits = [against_length(group, cost, least) for group in groups]
    for index, (group, fit) in enumerate(zip(groups, fits, strict=True)):
        for row in group:
            plot.add_run(row.task.n, cost(row), index, row)
        if fit:
            plot.add_line(fit.span, list(map(fit.at, fit.span)), index)
    points = [(row.task.n, cost(row)) for group in groups for row in group if not row.stopped]
    if finished := [(x, y) for x, y in points if x and y]:
        first, last = min(finished)[0], max(plot.x_axis.covers)
        # The linear guide passes under every run, and the quadratic guide starts above them.
        under = min(y * first / x for x, y in finished) / 2.5
        over = max(y for x, y in finished if x == first) * 2.5
        for start, power, label in ((under, 1, "linear"), (over, 2, "quadratic")):
            end = last if power == 1 else min(last, 100 * first)
            if end > first:
                ys = (start, start * (end / first) ** power)
                plot.add_guide((first, end), ys, label)
    return fits


def _power(fit: PowerLaw | None) -> str:
    return f"n^{fit.exponent:.2f}" if fit else "–"


def _growth_finding(names: list[str], fits: list[PowerLaw | None]) -> str:
    fitted = [f"{_power(fit)} for {name}" for name, fit in zip(names, fits, strict=True) if fit]
    if not fitted:
        return "An exponent needs three lengths at which every run finished."
    return f"States grow as {'; '.join(fitted[:3])}."


def _speed_finding(rows: Sequence[Row]) -> str:
    """Compare the quickest search and the quickest baseline on the longest pair they share."""
    pairs: dict[tuple[Any, ...], dict[bool, Row]] = defaultdict(dict)
    for row in sorted(rows, key=lambda row: -row.seconds):
        if row.seconds and not row.stopped:
            key = *row.task.generator.values(), row.task.pair, str(row.task.costs)
            pairs[key][row.task.uses("heuristic")] = row
    compared = [key for key, quickest in pairs.items() if len(quickest) == 2]
    if not compared:
        return ""
    ours, theirs = (pairs[max(compared)][searches] for searches in (True, False))
    return (
        f" At n = {ours.task.n:,}, {method_name(ours.task)} takes {duration(ours.seconds)} "
        f"and the best baseline ({method_name(theirs.task)}) {duration(theirs.seconds)}."
    )
