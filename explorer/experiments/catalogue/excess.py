"""A test of two hypotheses in the proof sketch of A*PA's linear running time.

The excess x at a column is the number of edits ahead that the seeds cannot foresee, and X is its
sum over all columns. The sketch expects O(X) expanded states, and that the share of columns with an
excess of x falls faster than e^-x.
"""

import math
import statistics
from collections.abc import Sequence

from engine import Limits
from explorer.experiments import experiment as common
from explorer.experiments.experiment import Entry, Experiment, Report, Values
from explorer.experiments.power_laws import power_law
from explorer.experiments.runs import EXCESS_LEVELS, Row, Task
from explorer.experiments.series import Series
from explorer.experiments.view.axes import Axis
from explorer.experiments.view.plot import Plot, PlotGrid
from explorer.values import Setting

# A level of excess is fitted only if this many columns reach it. Fewer columns come from just a
# handful of regions, and would make the fit noisy.
_FEWEST_COLUMNS = 100


class Excess(Experiment):
    title = "Excess errors"
    question = "Do the excess errors explain the cost?"
    look_for = (
        "The excess x at a column is the edits ahead that the seeds cannot foresee; X is its sum. "
        "A proof sketch expects SH to expand O(X) states, and an excess of x to be rarer than "
        "e^-x, as long as the error rate is below 1 / k."
    )

    def settings(self, limits: Limits) -> list[Setting]:
        return [
            # The sketch assumes that log4(n²) < k < 1 / e.
            common.rates("1% 2% 3% 4% 4.5% 4.9%", 8),
            common.length(1_000_000, limits, "longest"),
            common.seed_length(20),
            common.repeats(5),
            common.budget(12_000_000, limits),
            common.FIRST_SEED,
        ]

    def plan(self, chosen: Values, given: Task | None) -> list[Task]:
        shared = {"k": chosen["seed_length"], **common.model(chosen)}
        return [
            Task(n=n, e=e, seed=seed, heuristic="sh", r=1, dt=False, **shared)
            for seed in common.seeds(chosen)
            for n in common.lengths(chosen["longest"])
            for e in chosen["rates"]
        ]

    def suits(self, tasks: Sequence[Task]) -> bool:
        return all(task.seeded and not task.affine for task in tasks)

    def report(
        self, tasks: Sequence[Task], rows: Sequence[Row], chosen: Values, grid: PlotGrid
    ) -> Report:
        series = Series(tasks, along=["n"])
        total_excess, states = Axis("Total excess, X", log=True), Axis("States", log=True)
        excess = Axis("Excess errors, x", covers=(0, EXCESS_LEVELS[-1]))
        columns = Axis("Columns with at least x", log=True, covers=(1e-6, 1), unit="%")
        cost, tail = grid.start(
            [
                ("States against total excess", total_excess, states),
                ("How rare a large excess is", excess, columns),
            ]
        )
        tail.add_guide((0, 13), (1, math.exp(-13)), "exp(−x)")
        legend, decays = [], {}
        for index, (name, group) in enumerate(zip(series.names, series.split(rows), strict=True)):
            for row in group:
                cost.add_run(row.excess, row.states, index, row)
            finished = [row for row in group if row.tail]
            figures = []
            if total := sum(row.excess or 0 for row in finished):
                figures.append(f"states {sum(row.states for row in finished) / total:.1f} X")
            if (decay := _draw_tail(tail, finished, index)) is not None:
                # The sketch makes its claim only for error rates below r / k.
                if all(row.task.e * row.k < row.r for row in finished):
                    decays[name] = decay
                figures.append(f"tail e^{-decay:.2f}x")
            legend.append(Entry(name, ", ".join(figures)))

        measured = [row for row in rows if row.excess]
        if measured:
            span = [pick(row.excess or 0 for row in measured) for pick in (min, max)]
            cost.add_guide(span, span, "states = X")
        return Report(legend, _cost_finding(measured) + _tail_finding(decays))


def _draw_tail(plot: Plot, rows: list[Row], series: int) -> float | None:
    """Plot the share of all columns that reach each excess, and return its rate of decay."""
    columns = sum(row.task.n + 1 for row in rows)
    xs, ys, fitted = [], [], []
    for at, level in enumerate(EXCESS_LEVELS):
        counts = [row.tail[at] for row in rows]
        if count := sum(counts):
            xs.append(level)
            ys.append(count / columns)
            plot.add_run(level, ys[-1], series, rows[counts.index(max(counts))])
            if count >= _FEWEST_COLUMNS:
                fitted.append((level, math.log(ys[-1])))
    plot.add_line(xs, ys, series)
    if len(fitted) < 2:
        return None
    return -statistics.linear_regression([x for x, _ in fitted], [y for _, y in fitted]).slope


def _cost_finding(rows: list[Row]) -> str:
    fit = power_law((row.excess or 0, row.states - row.task.n) for row in rows)
    if not fit:
        return ""
    ratios = [row.states / row.excess for row in rows if row.excess]
    return (
        f"Runs take {min(ratios):.1f} to {max(ratios):.0f} states for each unit of X. "
        f"Beyond the n that any alignment needs, states grow as X^{fit.exponent:.2f}. "
    )


def _tail_finding(decays: dict[str, float]) -> str:
    if not decays:
        return ""
    slower = [name for name, decay in decays.items() if decay <= 1]
    if not slower:
        return "Every tail with e < r / k falls faster than e^-x, as the sketch expects."
    return (
        f"Against the sketch, the tail falls more slowly than e^-x for {'; '.join(slower[:4])}"
        + (" and more." if slower[4:] else ".")
    )
