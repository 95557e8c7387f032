"""Runs set side by side: their titles, their counts, and the presets of the Compare page."""

import time
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from engine import Event, Limits, Trace
from engine._api import measure
from engine._events import Shape
from engine._options import Options
from engine._progress import Monitor

_METHODS = {"dp": "Full table", "band": "Band doubling", "wfa": "WFA", "biwfa": "BiWFA"}
_HEURISTICS = {"none": "Dijkstra", "gap": "Gap cost", "sh": "SH", "csh": "CSH", "gcsh": "GCSH"}
_PRUNES = {"none": "no pruning", "start": "pruning", "end": "pruning ends", "both": "pruning both"}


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
        peers = [run for run in runs if (run.searches if name == "dt" else run.seeded)]
        return len({getattr(run, name) for run in peers}) > 1

    def title(run: Options) -> str:
        if not run.searches:
            return _METHODS[run.method]
        whole = (run.heuristic, run.dt) == ("gcsh", True) and run.prune != "none"
        parts = [
            "A*PA" if whole and not all(r.searches for r in runs) else _HEURISTICS[run.heuristic]
        ]
        seeds = {"prune": _PRUNES[run.prune], "k": f"k = {run.k}", "r": f"r = {run.r}"}
        parts += [text for name, text in seeds.items() if run.seeded and differs(name)]
        return ", ".join(parts + ["DT" if run.dt else "no DT"] * differs("dt"))

    names = list(map(title, runs))
    return [f"{name} ({at})" if names.count(name) > 1 else name for at, name in enumerate(names, 1)]


def counts(trace: Trace) -> dict[str, int | None]:
    """Count what a trace shows, finished or not. None is for what does not apply."""
    if not trace.options.searches:
        blocks = trace.blocks
        across = (blocks["i_end"] - blocks["i"] + 1).astype(np.int64)
        down = np.where(blocks["shape"] == Shape.RECTANGLE, blocks["j_end"] - blocks["j"] + 1, 1)
        return {"states": int(across @ down), "h0": None, "pruned": None, "reordered": None}
    kinds = np.bincount(trace.events["kind"], minlength=len(Event)).tolist()
    return {
        "states": kinds[Event.EXPAND] + kinds[Event.EXTEND],
        "h0": int(trace.events["h"][0]) if len(trace.events) else None,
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
