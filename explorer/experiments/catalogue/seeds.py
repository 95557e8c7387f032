"""A map of cost over k and r, for a pair of the visitor's own."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import log

from engine import Limits
from explorer import values
from explorer.experiments import experiment as common
from explorer.experiments.experiment import Experiment, Report, Values
from explorer.experiments.runs import Row, Task
from explorer.experiments.series import method_name
from explorer.experiments.view.axes import Axis
from explorer.experiments.view.labels import brief, duration
from explorer.experiments.view.plot import PlotGrid
from explorer.values import Setting

_LONGEST = 40  # The greatest seed length k that may be asked for.
_STATES_PER_MATCH = 8  # One match costs about as much time as this many states.
_COSTS: dict[str, tuple[str, Callable[[Row], float], Callable[[float], str]]] = {
    "counts": ("States and matches", lambda row: row.states + row.stats.matches, brief),
    "time": ("CPU time", lambda row: row.seconds, duration),
}


class Seeds(Experiment):
    title = "Best k and r for your pair"
    question = "Which seeds suit your pair?"
    look_for = (
        "Short seeds match by chance, and long ones foresee too few edits. "
        "Cheaper runs are yellower, and the best is framed."
    )
    uses_pair = True

    def settings(self, limits: Limits) -> list[Setting]:
        parse = values.whole(2, _LONGEST)
        return [
            Setting("first_k", "From k", "The seed length at one end of the map.", "3", parse),
            Setting("last_k", "To k", "The seed length at the other end.", "20", parse),
            Setting(
                "cost",
                "Best by",
                "Counts of states and matches are the same in every run. Time is what you wait "
                "for, but it is noisy on short pairs.",
                "counts",
                values.choice(_COSTS),
                {"Counts": "counts", "Time": "time"},
            ),
            common.budget(2_000_000, limits),
        ]

    def plan(self, chosen: Values, given: Task | None) -> list[Task]:
        if given is None:
            return []
        heuristic = given.heuristic if replace(given, method="astar").seeded else "gcsh"
        first, last = sorted((chosen["first_k"], chosen["last_k"]))
        # Run the long seeds first, because the shortest can take far longer than all the rest.
        return [
            replace(given, method="astar", heuristic=heuristic, k=k, r=r)
            for k in range(last, first - 1, -1)
            for r in (1, 2)
        ]

    def limits(self, server: Limits, tasks: Sequence[Task], chosen: Values) -> Limits:
        """Limit the matches as well as the states.

        With very short seeds the time goes into the matches' contours, which a budget of states
        alone would never stop.
        """
        matches = max([chosen["budget"] // _STATES_PER_MATCH, 1, *(task.n for task in tasks)])
        return replace(server, states=chosen["budget"], matches=min(matches, server.matches))

    def suits(self, tasks: Sequence[Task]) -> bool:
        cells = {(task.k, task.r) for task in tasks if task.seeded and task.k and task.r}
        rest = {replace(task, k=None, r=None) for task in tasks}
        return len(cells) == len(tasks) and len(rest) == 1

    def report(
        self, tasks: Sequence[Task], rows: Sequence[Row], chosen: Values, grid: PlotGrid
    ) -> Report:
        ks = sorted({task.k for task in tasks if task.k}) or [1]
        x = Axis(
            "Seed length, k", covers=(-0.5, len(ks) - 0.5), ticks=dict(enumerate(map(str, ks)))
        )
        y = Axis("", covers=(2.5, 0.5), ticks={1: "r = 1", 2: "r = 2"})
        finished = [row for row in rows if not row.stopped]
        title, cost, written = _COSTS[chosen["cost"]]
        best = min(finished, key=lambda row: (cost(row), row.r, -row.k), default=None)
        plots = grid.start([(name, x, y) for name, _, _ in _COSTS.values()], across=1)
        for plot, (_, measure, write) in zip(plots, _COSTS.values(), strict=True):
            # Runs that are labelled with the same rounded figure get the same colour.
            alike = {write(measure(row)): measure(row) for row in finished}
            logs = {row.task: log(max(alike[write(measure(row))], 1e-6)) for row in finished}
            low, high = min(logs.values(), default=0), max(logs.values(), default=0)
            for row in rows:
                at = ks.index(row.task.k) if row.task.k in ks else 0
                shade = None if row.stopped else (logs[row.task] - low) / max(high - low, log(2))
                text = "over\nbudget" if row.stopped else write(measure(row)).replace(" ", "\n")
                place = (at - 0.5, at + 0.5), (row.r - 0.5, row.r + 0.5)
                plot.add_box(*place, row, text, shade=shade)
                if row is best:
                    plot.add_frame(*place)
        finding = "No run has finished within the budget." if rows else ""
        if best:
            worst = max(map(cost, finished))
            against = ""
            if worst > cost(best):
                against = f", against {written(worst)} for the costliest that finished"
            finding = (
                f"{method_name(best.task)} is cheapest with k = {best.k} and r = {best.r}. "
                f"{title}: {written(cost(best))}{against}."
            )
            if len(ks) > 1 and best.k in (ks[0], ks[-1]):
                finding += " That is at the edge of the map, so a k beyond it may be cheaper still."
        return Report([], finding, best)
