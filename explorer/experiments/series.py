"""Groups runs into named series, by what differs between them. This works for any sweep file."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from engine.options import HEURISTICS, METHODS, OPTIONS
from explorer.experiments.runs import Row, Task


def method_name(task: Task) -> str:
    name = task.label
    if task.records("passes"):
        name += f", {task.choice('heuristic').label}"
    if task.uses("dt") and task.dt:
        name += " + DT"
    if task.uses("prune") and task.prune != OPTIONS["prune"].default:
        name += f", {task.choice('prune').label}"
    if task.affine:
        name += f", {task.choice('costs').label}"
    return name


def traits(task: Task) -> dict[str, str]:
    """Return a phrase for each property of a task, other than its method and its random seed."""
    words = {"pair": task.pair} if task.pair else {}
    words["n"] = f"n = {task.n:,}"
    if not task.pair:
        words |= {"e": f"e = {100 * task.e:g}%", "errors": task.errors, "order": task.order}
        words["identity"] = "identity" if task.identity else "no identity"
        words["mix"] = f"mix {task.mix}"
    if task.seeded:
        words |= {name: task.choice(name).label for name in ("k", "r")}
    return words


def rank(task: Task) -> tuple[float, ...]:
    """Return a sort key that puts the most advanced method first, as the experiments do."""
    return (
        *(task.affine, task.costs.gap_open, task.costs.mismatch, task.costs.gap_extend),
        METHODS[task.method].rank,
        task.e,
        -list(HEURISTICS).index(task.heuristic),
        not task.dt,
        ("start", "both", "end", "none").index(task.prune),
        *(task.r or 0, task.k or 0, task.n, task.seed),
    )


class Series:
    """Divides tasks into series, and names each by what sets it apart from the others.

    The properties in `along`, such as "n", are plotted on an axis, so they do not divide series.
    """

    def __init__(self, tasks: Sequence[Task], along: Collection[str] = ()) -> None:
        described = {task: traits(task) for task in tasks}
        seen = defaultdict(set)
        for words in described.values():
            for trait, text in words.items():
                seen[trait].add(text)
        differing = {trait for trait in seen if len(seen[trait]) > 1 and trait not in along}
        # The method's name includes any costs but unit costs, which must never go unsaid.
        names_method = len(set(map(method_name, tasks))) > 1 or any(task.affine for task in tasks)
        self._names = {}
        for task, words in described.items():
            parts = [text for trait, text in words.items() if trait in differing]
            method = [method_name(task)] if names_method or not parts else []
            self._names[task] = ", ".join(method + parts)
        self.names = list(dict.fromkeys(self._names.values()))

    def split(self, rows: Iterable[Row]) -> list[list[Row]]:
        """Return the rows of each series, in the order of `names`."""
        groups: dict[str, list[Row]] = {name: [] for name in self.names}
        for row in rows:
            groups[self._names[row.task]].append(row)
        return list(groups.values())

    def name(self, task: Task) -> str:
        return self._names[task]
