"""Runs set side by side: their titles, their counts, and the presets of the Compare page."""

import time
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from engine import Event, Limits, Trace
from engine.options import OPTIONS, Options
from engine.replay import work
from engine.running import Monitor, measure

# Pruning comes first; the heuristic and the method are in the name.
_IN_TITLES = [name for name in {"prune": None} | OPTIONS if name not in ("heuristic", "method")]


class Preset(NamedTuple):
    name: str
    hint: str
    example: str  # shows the effect well; used unless the visitor has chosen a pair
    panes: tuple[dict[str, Any], ...]  # what differs from the options that suit the pair


PRESETS = {
    "pruning": Preset(
        "Pruning", "Pruning off and on", "random", ({"prune": "none"}, {"prune": "start"})
    ),
    "heuristics": Preset(
        "SH, CSH, GCSH",
        "Seeds alone, chained, and chained with gap costs",
        "chains",
        tuple({"heuristic": name} for name in ("sh", "csh", "gcsh")),
    ),
    "inexact": Preset("Inexact", "Exact and inexact matches", "random", ({"r": 1}, {"r": 2})),
    "dt": Preset("DT", "Diagonal transition off and on", "hard", ({"dt": False}, {"dt": True})),
    "classics": Preset(
        "Classics",
        "The classic algorithms against A*PA",
        "random",
        (*({"method": m} for m in ("band", "wfa", "biwfa")), {"heuristic": "gcsh", "dt": True}),
    ),
}


def titles(runs: Sequence[Options]) -> list[str]:
    """Name each run by its heuristic or method, and by the options in which the runs differ."""

    def differs(name: str) -> bool:
        return len({getattr(run, name) for run in runs if run.uses(name)}) > 1

    def title(run: Options) -> str:
        whole = run.seeded and (run.heuristic, run.dt) == ("gcsh", True) and run.prune != "none"
        among_classics = not all(other.uses("heuristic") for other in runs)
        name = "A*PA" if whole and among_classics and run.records("queue") else run.label
        telling = [option for option in _IN_TITLES if run.uses(option) and differs(option)]
        return ", ".join([name, *(run.choice(option).label for option in telling)])

    names = list(map(title, runs))
    return [f"{name} ({at})" if names.count(name) > 1 else name for at, name in enumerate(names, 1)]


def counts(trace: Trace) -> dict[str, int | None]:
    """Count what a trace shows, finished or not. None is for what does not apply."""
    kinds = np.bincount(trace.events["kind"], minlength=len(Event)).tolist()
    has_h = trace.options.uses("heuristic") and len(trace.events)
    return {
        "states": int(work(trace)[-1]),
        "h0": int(trace.events["h"][0]) if has_h else None,
        "pruned": kinds[Event.PRUNE] if trace.options.seeded else None,
        "reordered": kinds[Event.REORDER] if trace.options.seeded else None,
    }


def seconds(
    trace: Trace, search: Mapping[str, Any], limits: Limits, monitor: Monitor
) -> float | None:
    """Time the run again without recording: the best of a few, if it is quick."""
    times: list[float] = []
    while not trace.stopped and len(times) < 3 and sum(times) < 0.1:
        start = time.thread_time()
        measure(trace.a, trace.b, search, limits, monitor)
        times.append(time.thread_time() - start)
    return min(times, default=None)
