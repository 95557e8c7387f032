"""The titles, counts and times of runs that are shown side by side, in Compare and Lessons."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from engine import Event, Limits, Trace
from engine.options import OPTIONS, Options
from engine.replay import work
from engine.running import Monitor, Stopwatch, measure

# The options that a title may list, with pruning first. The heuristic and the method are left out,
# because they make up the run's name.
_IN_TITLES = [name for name in {"prune": None} | OPTIONS if name not in ("heuristic", "method")]


def titles(runs: Sequence[Options]) -> list[str]:
    """Name each run by its heuristic or method, and by the options in which the runs differ."""

    def differs(name: str) -> bool:
        return len({getattr(run, name) for run in runs if run.uses(name) or name == "costs"}) > 1

    def title(run: Options) -> str:
        uses_gcsh_and_dt = run.seeded and (run.heuristic, run.dt) == ("gcsh", True)
        is_astarpa = uses_gcsh_and_dt and run.prune != "none"
        among_classics = not all(other.records("queue") for other in runs)
        name = "A*PA" if is_astarpa and among_classics and run.records("queue") else run.label
        differing = [option for option in _IN_TITLES if run.uses(option) and differs(option)]
        if not run.uses("costs") and any(other.affine for other in runs):
            differing.append("costs")
        if run.records("passes"):
            differing.insert(0, "heuristic")
        return ", ".join([name, *(run.choice(option).label for option in differing)])

    names = list(map(title, runs))
    return [f"{name} ({at})" if names.count(name) > 1 else name for at, name in enumerate(names, 1)]


def counts(trace: Trace) -> dict[str, int | None]:
    """Return the counts of a trace, finished or not. A count that does not apply is None."""
    kinds = np.bincount(trace.events["kind"], minlength=len(Event)).tolist()
    has_h = trace.options.uses("heuristic") and len(trace.events)
    pops_again = trace.options.seeded and trace.options.records("queue")
    return {
        "states": int(work(trace)[-1]),
        "h0": int(trace.events["h"][0]) if has_h else None,
        "pruned": kinds[Event.PRUNE] if trace.options.seeded else None,
        "reordered": kinds[Event.REORDER] if pops_again else None,
    }


def seconds(
    trace: Trace, search: Mapping[str, Any], limits: Limits, monitor: Monitor
) -> float | None:
    """Time the search again without recording, or return None if it stopped at a budget.

    A quick search is repeated a few times, and its shortest time is returned.
    """
    times: list[float] = []
    while not trace.stopped and len(times) < 7 and sum(times) < 0.1:
        watch = Stopwatch()
        measure(trace.a, trace.b, search, limits, monitor)
        times.append(watch.lap())
    return min(times, default=None)
