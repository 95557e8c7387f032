"""States and time against length: figures 4a, 4b and 8 of the paper."""

from collections.abc import Callable, Sequence
from typing import Any

from engine import Limits
from explorer.experiments import experiment as common
from explorer.experiments import values
from explorer.experiments.charts import Axis, Chart, Entry, Guide, Line, Point, Report
from explorer.experiments.experiment import Experiment, Setting, Values
from explorer.experiments.fits import PowerLaw, against_length
from explorer.experiments.runs import Row, Task
from explorer.experiments.series import Series

_SHORTEST_TIME = 0.002  # seconds; below this, the cost of a call hides that of the method
# With each method, about how many stored states it costs, from n and the edits made.
_METHODS: list[tuple[dict[str, Any], Callable[[int, float], float]]] = [
    ({"heuristic": "gcsh"}, lambda n, edits: 0),
    ({"heuristic": "sh", "dt": False}, lambda n, edits: 0),
    ({"heuristic": "sh", "dt": False, "prune": "none"}, lambda n, edits: 4.2 * edits**2),
    ({"heuristic": "none", "dt": False}, lambda n, edits: 12 * edits**2),
    ({"method": "band"}, lambda n, edits: n * edits / 2000),
    ({"method": "biwfa"}, lambda n, edits: edits**2 / 100),
    ({"method": "wfa"}, lambda n, edits: 0.7 * edits**2),
    ({"method": "dp"}, lambda n, edits: n**2),
]


class Scaling(Experiment):
    title = "Cost against length"
    question = "Does A*PA really scale near-linearly?"
    look_for = (
        "The slope is the exponent: pruning should turn SH from quadratic to near-linear. "
        "Quadratic methods run only until they get too costly."
    )

    def settings(self, limits: Limits) -> list[Setting]:
        return [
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
        lengths = common.lengths(chosen["longest"])
        for seed in common.seeds(chosen):
            for before, n in zip([0, *lengths], lengths, strict=False):
                tasks += [
                    Task(n=n, e=e, seed=seed, **shared | search)
                    for search, cost in _METHODS
                    if cost(before, e * before) <= chosen["budget"]
                ]
        return tasks

    def suits(self, tasks: Sequence[Task]) -> bool:
        return len({task.n for task in tasks}) > 1

    def report(self, tasks: Sequence[Task], rows: Sequence[Row], chosen: Values) -> Report:
        series = Series(tasks, along=["n"])
        groups = series.split(rows)
        x = Axis("Length of A", log=True, covers=[task.n for task in tasks])
        states = Chart("States computed", x, Axis("States", log=True))
        time = Chart("CPU time", x, Axis("Time", log=True, unit="s"))
        by_states = _draw(states, groups, lambda row: row.states, 0)
        by_time = _draw(time, groups, lambda row: row.seconds, _SHORTEST_TIME)
        legend = [
            Entry(name, f"states {_power(first)}, time {_power(second)}")
            for name, first, second in zip(series.names, by_states, by_time, strict=True)
        ]
        return Report([states, time], legend, _finding(series.names, groups, by_states))


def _draw(
    chart: Chart, groups: list[list[Row]], cost: Callable[[Row], float], least: float
) -> list[PowerLaw | None]:
    fits = [against_length(group, cost, least) for group in groups]
    for index, (group, fit) in enumerate(zip(groups, fits, strict=True)):
        chart.points += [
            Point(row.task.n, None if row.stopped else cost(row), index, row) for row in group
        ]
        if fit:
            chart.lines.append(Line(fit.span, list(map(fit.at, fit.span)), index))
    if finished := [(point.x, point.y) for point in chart.points if point.x and point.y]:
        first, last = min(finished)[0], max(chart.x.covers)
        # Under and over all that was measured at the shortest length.
        costs = [y for x, y in finished if x == first]
        for start, power, label in (
            (min(costs) / 2.5, 1, "linear"),
            (max(costs) * 2.5, 2, "quadratic"),
        ):
            end = last if power == 1 else min(last, 100 * first)
            if end > first:
                ys = (start, start * (end / first) ** power)
                chart.guides.append(Guide((first, end), ys, label))
    return fits


def _power(fit: PowerLaw | None) -> str:
    return f"n^{fit.exponent:.2f}" if fit else "–"


def _finding(names: list[str], groups: list[list[Row]], fits: list[PowerLaw | None]) -> str:
    fitted = [(fit.exponent, name) for name, fit in zip(names, fits, strict=True) if fit]
    if not fitted:
        return "An exponent needs three lengths at which every run finished."
    shown = dict.fromkeys((min(fitted), max(fitted)))
    text = "States grow as " + " and as ".join(f"n^{x:.2f} for {name}" for x, name in shown) + "."
    named = [(name, row) for name, group in zip(names, groups, strict=True) for row in group]
    done = [(name, row) for name, row in named if not row.stopped]
    baselines = [row.task.n for _, row in done if row.task.method != "astar"]
    n = max(set(baselines) & {row.task.n for _, row in done if row.task.seeded}, default=0)
    there = sorted(
        ((row.seconds, name, row.task) for name, row in done if row.task.n == n), key=lambda t: t[0]
    )
    ours = next((entry for entry in there if entry[2].seeded), None)
    theirs = next((entry for entry in there if entry[2].method != "astar"), None)
    if ours and theirs and ours[0] and theirs[0] and ours[2].e == theirs[2].e:
        ratio = theirs[0] / ours[0]
        how = f"{ratio:.1f} times as fast as" if ratio >= 1 else f"{1 / ratio:.1f} times as slow as"
        text += f" At n = {n:,}, {ours[1]} is {how} the best baseline there, {theirs[1]}."
    return text
