"""Equivalent band against length: figure 9 of the A*PA paper."""

from collections.abc import Sequence
from statistics import fmean

from engine import Limits
from explorer import values
from explorer.experiments import experiment as common
from explorer.experiments.experiment import Entry, Experiment, Report, Values
from explorer.experiments.power_laws import finished_by
from explorer.experiments.runs import Row, Task
from explorer.experiments.series import Series, traits
from explorer.experiments.view.axes import Axis
from explorer.experiments.view.plot import PlotGrid
from explorer.values import Setting

_METHODS = (("gcsh", True), ("gcsh", False), ("csh", False), ("sh", False))
_MOST_CHARTS = 4
_PRUNING = Setting(
    "pruning",
    "Pruning",
    "At error rates near r / k, only pruning at both ends of a match keeps the band level.",
    "both",
    values.choice(("start", "both")),
    {"At starts": "start", "At both": "both"},
)


class Band(Experiment):
    title = "Equivalent band"
    question = "How many states does each letter cost?"
    look_for = (
        "The equivalent band is the states for each letter of A, and 1 is the least possible. "
        "A level line means linear growth; it rises where the seeds foresee too few edits."
    )

    def settings(self, limits: Limits) -> list[Setting]:
        return [
            common.rates("5% 10% 15%", _MOST_CHARTS),
            common.length(200_000, limits, "longest"),
            common.repeats(3),
            common.seed_length(15),
            common.POTENTIAL,
            _PRUNING,
            common.budget(6_000_000, limits),
            common.FIRST_SEED,
        ]

    def plan(self, chosen: Values, given: Task | None) -> list[Task]:
        shared = {"k": chosen["seed_length"], "prune": chosen["pruning"], **common.model(chosen)}
        return [
            Task(
                n=n, e=e, seed=seed, heuristic=name, dt=dt, r=common.potential(chosen, e), **shared
            )
            for seed in common.seeds(chosen)
            for n in common.lengths(chosen["longest"])
            for e in chosen["rates"]
            for name, dt in _METHODS
        ]

    def suits(self, tasks: Sequence[Task]) -> bool:
        return (
            len({task.n for task in tasks}) > 1
            and len(set(map(_plot_title, tasks))) <= _MOST_CHARTS
        )

    def report(
        self, tasks: Sequence[Task], rows: Sequence[Row], chosen: Values, grid: PlotGrid
    ) -> Report:
        series = Series(tasks, along=["n", "e", "r"])
        x = Axis("Length of A", log=True, covers=[task.n for task in tasks])
        bands = [row.stats.band for row in rows if not row.stopped]
        y = Axis("States for each letter", log=True, covers=[0.9, max([4, *bands])])
        titles = list(dict.fromkeys(map(_plot_title, tasks)))
        plots = grid.start([(title, x, y) for title in titles], across=3 if len(titles) == 3 else 2)
        legend, changes = [], []
        for index, (name, group) in enumerate(zip(series.names, series.split(rows), strict=True)):
            ends = []
            for title, plot in zip(titles, plots, strict=True):
                here = [row for row in group if _plot_title(row.task) == title]
                for row in here:
                    plot.add_run(row.task.n, row.stats.band, index, row)
                lengths = finished_by(here, lambda row: row.task.n)
                means = [fmean(row.stats.band for row in same) for same in lengths.values()]
                plot.add_line(list(lengths), means, index)
                ends.append(f"{means[-1]:.1f}" if means else "–")
                if len(means) > 1 and means[0]:
                    changes.append((means[-1] / means[0], name, title, means, list(lengths)))
            legend.append(Entry(name, "ends at " + " | ".join(ends)))
        for plot in plots:
            plot.add_guide((min(x.covers), max(x.covers)), (1, 1), "one diagonal")

        finding = ""
        if changes:
            _, name, title, means, ns = max(changes)
            level = sum(change[0] <= 1.25 for change in changes)
            finding = (
                f"{level} of {len(changes)} lines end at most a quarter above their start. "
                f"The steepest is {name} at {title}: from {means[0]:.1f} at n = {ns[0]:,} "
                f"to {means[-1]:.1f} at n = {ns[-1]:,}."
            )
        return Report(legend, finding)


def _plot_title(task: Task) -> str:
    words = traits(task)
    return ", ".join(words[name] for name in ("e", "r") if name in words)
