"""`align` and `trace`: check the input, run a method, and package what it found."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from engine._events import Letters, Recording
from engine._letters import Pair, clean_pair
from engine._limits import Limits, checked_limits, exceeded
from engine._options import Options, check_seeds
from engine._progress import Monitor, Progress
from engine._replay.trace import Trace
from engine._result import Result, Run, Stats
from engine._seeds import choose_seeds, estimate_divergence

_WORTH_WATCHING = 5000  # letters; a shorter search is over soon even if it is quadratic


def align(
    a: str | bytes,
    b: str | bytes,
    heuristic: str = "gcsh",
    k: int | None = None,
    r: int | None = None,
    prune: str = "start",
    dt: bool = True,
    method: str = "auto",
    *,
    limits: Limits | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """Return an optimal global alignment of the reference `a` and the query `b`, at unit costs.

    heuristic: "none" (Dijkstra), "gap", "sh", "csh" or "gcsh".
    k, r: the seed length, and 1 for exact matches or 2 to allow an edit. None suits the pair.
    prune: at which end of a match it is pruned: "none", "start", "end" or "both".
    dt: whether to keep only farthest-reaching states (diagonal transition).
    method: "astar", "dp", "band", "wfa", "biwfa", or "auto": A*, then band if A* gives up.
    progress: called now and then, in the calling thread.
    cancel: set it from another thread, and the call raises `Cancelled`.

    Raises `InputError` for bad input and `LimitError` for a passed limit. The algorithm is that of
    Groot Koerkamp and Ivanov, Bioinformatics 40(3), 2024.
    """
    task = _prepare(a, b, heuristic, k, r, prune, dt, method, limits, Monitor(progress, cancel))
    run, result = _solve(task, record=False)
    if result is None:
        assert run.stopped is not None
        raise run.stopped
    return result


def trace(
    a: str | bytes,
    b: str | bytes,
    heuristic: str = "gcsh",
    k: int | None = None,
    r: int | None = None,
    prune: str = "start",
    dt: bool = True,
    method: str = "astar",
    *,
    limits: Limits | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
) -> Trace:
    """Align as `align` does, and record every event.

    Reaching a budget is no error: the trace holds the events so far and says why it `stopped`. Its
    `result` is then None, unless `method` is "auto".
    """
    task = _prepare(a, b, heuristic, k, r, prune, dt, method, limits, Monitor(progress, cancel))
    run, result = _solve(task, record=True)
    return Trace(
        a=task.pair.a.decode(),
        b=task.pair.b.decode(),
        options=task.options,
        result=result,
        stopped=str(run.stopped) if run.stopped else None,
        notices=result.notices if result else task.pair.notices,
        _recording=run.recording,
    )


def measure(
    a: str,
    b: str,
    search: Mapping[str, Any],
    limits: Limits,
    monitor: Monitor,
    seconds: dict[str, float] | None = None,
) -> tuple[Options, Run]:
    """Run one method without recording or falling back, and return it even if it `stopped`.

    `search` holds all six options. Given `seconds`, A* fills it with its time by stage: matching,
    layers, search, pruning (with the contour updates) and traceback.
    """
    task = _prepare(a, b, **search, limits=limits, monitor=monitor)
    if not task.options.searches:
        return task.options, _baseline(task, task.options.method, False)

    from engine._astar.pace import Pace
    from engine._astar.run import run_astar

    pace = Pace(monitor, seconds=seconds)
    return task.options, run_astar(task.a, task.b, task.options, limits, pace, False)


class _Task(NamedTuple):
    pair: Pair
    a: Letters
    b: Letters
    options: Options
    limits: Limits
    monitor: Monitor
    divergence: Callable[[], float]  # estimated when first needed


def _prepare(
    a: str | bytes,
    b: str | bytes,
    heuristic: str,
    k: int | None,
    r: int | None,
    prune: str,
    dt: bool,
    method: str,
    limits: Limits | None,
    monitor: Monitor,
) -> _Task:
    limits = checked_limits(limits)
    check_seeds(k, r)
    options = Options(heuristic=heuristic, k=2, r=1, prune=prune, dt=dt, method=method)
    pair = clean_pair(a, b)
    if max(len(pair.a), len(pair.b)) > limits.length:
        raise exceeded(limits, "length")
    # Copies, because Numba would compile everything a second time for read-only arrays.
    letters_a, letters_b = (np.frombuffer(s, np.uint8).copy() for s in (pair.a, pair.b))
    divergence = cache(partial(estimate_divergence, letters_a, letters_b))
    k, r = choose_seeds(letters_a, letters_b, k, r, divergence)
    options = replace(options, k=int(k), r=int(r), dt=bool(dt))
    return _Task(pair, letters_a, letters_b, options, limits, monitor, divergence)


def _solve(task: _Task, record: bool) -> tuple[Run, Result | None]:
    """Return the run to replay, and the result if any method finished."""
    task.monitor.report("Starting", 0)
    options, method = task.options, task.options.method
    if not task.options.searches:
        run = _baseline(task, method, record)
        return run, _result(task, run, method)

    # Imported late, so that `import engine` does not wait for Numba.
    from engine._astar.pace import OutOfPatience, Pace
    from engine._astar.run import run_astar

    pace, length = Pace(task.monitor), max(len(task.a), len(task.b))
    # Whoever records a search, or asks for a weaker one, wants to see it however slow it is.
    strongest = (options.heuristic, options.dt) == ("gcsh", True) and options.prune != "none"
    if method == "auto" and strongest and not record and length >= _WORTH_WATCHING:
        pace.length, pace.distance = length, task.divergence() * len(task.a)
    try:
        run = run_astar(task.a, task.b, task.options, task.limits, pace, record)
        if method == "astar" or not run.stopped:
            return run, _result(task, run, "astar")
        reason = str(run.stopped)
    except OutOfPatience:
        run, reason = Run(), "Its work was growing faster than the length."
    notice = f"A* gave up, so band doubling found this alignment, which is as exact. {reason}"
    return run, _result(task, _baseline(task, "band", False), "band", notice)


def _baseline(task: _Task, method: str, record: bool) -> Run:
    from engine._baselines.run import run_baseline

    a, b = task.a, task.b
    run = run_baseline(method, a, b, limits=task.limits, monitor=task.monitor, record=record)
    band = (run.expanded + run.extended) / max(len(a), 1)
    return Run(
        distance=run.distance,
        cigar=run.cigar,
        stats=Stats(expanded=run.expanded, extended=run.extended, band=band),
        recording=Recording(events=run.events, blocks=run.blocks),
        stopped=run.stopped,
    )


def _result(task: _Task, run: Run, method: str, *notices: str) -> Result | None:
    if run.distance is None or run.cigar is None:
        return None
    return Result(
        distance=run.distance,
        cigar=run.cigar,
        stats=run.stats,
        method=method,
        k=task.options.k,
        r=task.options.r,
        notices=task.pair.notices + notices,
    )
