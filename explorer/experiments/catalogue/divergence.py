"""Cost against divergence: figures 4c and 12 of the A*PA paper."""

from collections.abc import Callable, Sequence
from statistics import fmean

from engine import Limits
from explorer.experiments import experiment as common
from explorer.experiments.experiment import Entry, Experiment, Report, Values
from explorer.experiments.power_laws import finished_by
from explorer.experiments.runs import Row, Task
from explorer.experiments.series import Series
from explorer.experiments.view.axes import Axis
from explorer.experiments.view.plot import PlotGrid
from explorer.values import Setting

_WIDE = 10  # Above this many states for each letter, a search no longer counts as cheap.


class Divergence(Experiment):
    title = "Cost against divergence"
    question = "How many edits can the seeds foresee?"
    look_for = (
        "Cost should stay level until the divergence nears r / k, the most that the seeds can "
        "foresee. Inexact matches (r = 2) should nearly double that."
    )

    def settings(self, limits: Limits) -> list[Setting]:
        return [
            common.rates(" ".join(f"{percent}%" for percent in range(2, 34, 2))),
            common.length(10_000, limits),
            common.seed_length(10),
            common.repeats(2),
            common.budget(6_000_000, limits),
            common.FIRST_SEED,
        ]

    def plan(self, chosen: Values, given: Task | None) -> list[Task]:
        shared = {"n": chosen["length"], "k": chosen["seed_length"], **common.model(chosen)}
        methods = (("gcsh", 1, "astar"), ("gcsh", 2, "astar"), ("sh", 1, "astar"))
        return [
            Task(e=e, seed=seed, heuristic=heuristic, r=r, method=method, **shared)
            for seed in common.seeds(chosen)
            for e in chosen["rates"]
            for heuristic, r, method in (*methods, ("sh", 2, "astar"), ("gcsh", 1, "biwfa"))
        ]

    def suits(self, tasks: Sequence[Task]) -> bool:
        return len({task.e for task in tasks}) > 1

    def report(
        self, tasks: Sequence[Task], rows: Sequence[Row], chosen: Values, grid: PlotGrid
    ) -> Report:
        series, place = Series(tasks, along=["e"]), _divergences(rows)
        # Only at unit costs can the seeds foresee r / k edits for each letter.
        seeded = [task for task in tasks if task.seeded and not task.affine]
        thresholds = sorted({(task.r, task.k) for task in seeded if task.k and task.r})
        guides = [(r / k, f"{r}/k = {100 * r / k:.3g}%") for r, k in thresholds[:6] if r and k]
        covers = [0, 0.7 * max(task.e for task in tasks), *(at for at, _ in guides)]
        counted = "edits" if any(task.affine for task in tasks) else "edit distance"
        x = Axis(f"Divergence: {counted} for each letter", covers=covers, unit="%")
        plots = grid.start(
            [
                ("States computed", x, Axis("States", log=True)),
                ("CPU time", x, Axis("Time", log=True, unit="s")),
            ]
        )
        for plot in plots:
            for at, label in guides:
                plot.add_threshold(at, label)
        costs: list[Callable[[Row], float]] = [lambda row: row.states, lambda row: row.seconds]
        legend, found = [], []
        for index, (name, group) in enumerate(zip(series.names, series.split(rows), strict=True)):
            rates = finished_by(group, lambda row: row.task.e).values()
            xs = [
                fmean(row.edits / max(row.task.n, 1) for row in same if row.edits is not None)
                for same in rates
            ]
            for plot, cost in zip(plots, costs, strict=True):
                for row in group:
                    plot.add_run(place(row), cost(row), index, row)
                plot.add_line(xs, [fmean(map(cost, same)) for same in rates], index)
            bands = [fmean(row.stats.band for row in same) for same in rates]
            wide = next((at for at, band in enumerate(bands) if band > _WIDE), 0)
            span = f"{100 * xs[wide - 1]:.1f}–{100 * xs[wide]:.1f}%" if wide else ""
            legend.append(Entry(name, span and f"climbs at {span}"))
            if wide and group[0].task.seeded and not group[0].task.affine:
                found.append(f"{span} for {name} (r/k is {100 * group[0].r / group[0].k:.3g}%)")
        start = f"A letter first costs over {_WIDE} states at a divergence of "
        return Report(legend, start + " and ".join(found[:2]) + "." if found else "")


def _divergences(rows: Sequence[Row]) -> Callable[[Row], float | None]:
    """Return a function that gives the divergence of a run's pair, or None if it is unknown.

    A run that stopped has no alignment, but another on the same pair and costs may have found one.
    """

    def pair(row: Row) -> tuple[object, ...]:
        return row.task.pair, row.task.costs, *row.task.generator.values()

    known = {pair(r): r.edits / max(r.task.n, 1) for r in rows if r.edits is not None}
    return lambda row: known.get(pair(row))
