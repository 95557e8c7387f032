"""Time by stage: figure 11 of the A*PA paper."""

from collections.abc import Sequence

from engine import Limits
from explorer.experiments import experiment as common
from explorer.experiments.experiment import Entry, Experiment, Report, Values
from explorer.experiments.runs import STAGES, Row, Task
from explorer.experiments.series import Series
from explorer.experiments.view.axes import Axis
from explorer.experiments.view.labels import duration
from explorer.experiments.view.plot import PlotGrid
from explorer.values import Setting

_NAMES = ("Matching", "Building layers", "Search", "Pruning and contours", "Traceback")
_MOST_BARS = 24
_HALF = 0.38  # Half the thickness of a bar. The centres of neighbouring bars are 1 apart.


class Stages(Experiment):
    title = "Time by stage"
    question = "Where does the time go?"
    look_for = (
        "Each bar is one run of GCSH with DT. On similar sequences, finding the matches should "
        "cost the most; as the divergence nears r / k, the search takes over."
    )

    def settings(self, limits: Limits) -> list[Setting]:
        return [
            common.rates("1% 3% 5% 10% 12%", _MOST_BARS // 2),
            common.length(1_000_000, limits),
            common.seed_length(15),
            common.budget(12_000_000, limits),
            common.FIRST_SEED,
        ]

    def plan(self, chosen: Values, given: Task | None) -> list[Task]:
        shared = {"n": chosen["length"], "k": chosen["seed_length"], **common.model(chosen)}
        seed = chosen["first_seed"]
        return [Task(e=e, seed=seed, r=r, **shared) for e in chosen["rates"] for r in (1, 2)]

    def suits(self, tasks: Sequence[Task]) -> bool:
        return len(tasks) <= _MOST_BARS and all(task.method == "astar" for task in tasks)

    def report(
        self, tasks: Sequence[Task], rows: Sequence[Row], chosen: Values, grid: PlotGrid
    ) -> Report:
        series = Series(tasks)
        places = {task: place for place, task in enumerate(tasks)}
        names = {place: series.name(task) for task, place in places.items()}
        y = Axis("", covers=(len(tasks) - 0.5, -0.5), ticks=names)
        share_axis = Axis("Share of its time", covers=(0, 1), unit="%")
        longest = max([sum(row.stages.values()) for row in rows if not row.stopped], default=0) or 1
        time_axis = Axis("Time", covers=(0, 1.25 * longest), unit="s")
        shares, time = grid.start(
            [("Share of each run", share_axis, y), ("CPU time", time_axis, y)]
        )
        for row in rows:
            across = places[row.task] - _HALF, places[row.task] + _HALF
            total, start = sum(row.stages.values()), 0.0
            if row.stopped:
                shares.add_box((0, 1), across, row, "over budget")
                text = f"stopped after {duration(row.seconds)}"
                time.add_box((0, 1.25 * longest), across, row, text)
                continue
            for index, stage in enumerate(STAGES if total else ()):
                end = start + row.stages.get(stage, 0)
                share = (end - start) / total
                text = f"{share:.0%}" if share >= 0.09 else ""
                shares.add_box((start / total, end / total), across, row, text, series=index)
                time.add_box((start, end), across, row, series=index)
                start = end
            beside = total, total + 0.2 * longest
            time.add_caption(beside, across, row, duration(total))

        finished = [row for row in rows if not row.stopped and any(row.stages.values())]
        finished.sort(key=lambda row: row.seconds)
        ends = zip(("quickest", "slowest"), finished[:1] + finished[1:][-1:], strict=False)
        finding = " ".join(
            f"In the {which} finished run ({series.name(row.task)}), {_largest(row)}."
            for which, row in ends
        )
        return Report(list(map(Entry, _NAMES)), finding)


def _largest(row: Row) -> str:
    stage = max(row.stages, key=row.stages.__getitem__)
    share = row.stages[stage] / sum(row.stages.values())
    return f"the largest stage is {_NAMES[STAGES.index(stage)].lower()}, with {share:.0%}"
