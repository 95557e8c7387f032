"""The measurement of one run.

A run is timed by its own thread's processor clock, so that other threads do not count. A timing
during which a kernel was compiled or loaded is thrown away.
"""

import threading
from functools import cache
from importlib import import_module
from typing import NamedTuple

import engine
from engine import Costs, Limits
from engine.options import Options
from engine.replay import excess_errors
from engine.running import Monitor, Run, Stopwatch, measure
from engine.sequences import count_columns
from explorer.experiments.runs import BUDGETS, EXCESS_LEVELS, Row, Task

# A run that takes fewer seconds than this mostly measures cold caches, so it is timed again.
_TOO_SHORT_TO_TRUST = 0.003
_TIMINGS = 3  # A run that is too short to time reliably is timed this many times.
_LOADING = threading.Lock()


class _Timed(NamedTuple):
    seconds: float
    stages: dict[str, float]
    options: Options
    run: Run


class _Loads(threading.local):
    """How often this thread has compiled a kernel or read one from the cache."""

    count = 0


_loads = _Loads()


def measure_task(task: Task, limits: Limits, monitor: Monitor | None = None) -> Row:
    """Run a task and return its row. If the run exceeds a budget, the row says so."""
    # Pass on only the cancelling, because reporting progress would add to the measured time.
    monitor = Monitor(cancel=monitor.cancel if monitor else None)
    load_kernels(task.method, task.affine)
    monitor.report("Starting", 0)
    a, b = task.letters or engine.generate(**task.generator)
    if max(len(a), len(b)) > limits.length:
        return Row(
            task=task,
            k=task.k or 0,
            r=task.r or 0,
            distance=None,
            stats=engine.Stats(),
            seconds=0,
            stopped="length",
            limit=limits.length,
        )

    timings: list[_Timed] = []
    while not timings or (timings[0].seconds < _TOO_SHORT_TO_TRUST and len(timings) < _TIMINGS):
        stages: dict[str, float] = {}
        loads, watch = _loads.count, Stopwatch()
        options, run = measure(a, b, task.search, limits, monitor, stages)
        seconds = watch.lap()
        # Some kernels are loaded only when a large pair first needs them, which spoils the timing.
        if _loads.count == loads:
            timings.append(_Timed(seconds, stages, options, run))
    return _row(task, min(timings, key=lambda timed: timed.seconds), limits)


def load_kernels(method: str, affine: bool = False) -> None:
    """Load or compile a method's code in this process, for unit costs or for all others."""
    with _LOADING:  # Two threads that import Numba at once can deadlock.
        _load_kernels_once(method, affine)


@cache
def _load_kernels_once(method: str, affine: bool) -> None:
    _count_loads()
    search = Task(n=0, k=8, r=2, method=method, costs=Costs(4, 6, 2) if affine else Costs()).search
    measure(*engine.generate(600, 0.3), search, Limits(), Monitor())


@cache
def _count_loads() -> None:
    import_module("numba")  # Wait for all of Numba, in case another thread is importing it.
    from numba.core import event

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            _loads.count += 1

        def on_end(self, _: object) -> None:
            pass

    event.register("numba:compiler_lock", Listener())


def _row(task: Task, timed: _Timed, limits: Limits) -> Row:
    run, k, r = timed.run, timed.options.k, timed.options.r
    stopped = run.stopped.limit if run.stopped and run.stopped.limit in BUDGETS else ""
    if run.stopped and not stopped:
        stopped = "states"  # Any other reason to stop is counted as the budget of states.
    excess = edits = None
    if run.cigar is not None and task.affine:
        edits = count_columns(run.cigar, b"XID")
    elif run.cigar is not None and task.seeded:  # The excess is defined only for unit costs.
        excess = excess_errors(run.cigar, k, r)
    return Row(
        task=task,
        k=k,
        r=r,
        distance=run.distance,
        stats=run.stats,
        seconds=round(timed.seconds, 6),
        stages={name: round(seconds, 6) for name, seconds in timed.stages.items()},
        excess=None if excess is None else round(float(excess.sum()), 4),
        tail=() if excess is None else tuple(int((excess >= x).sum()) for x in EXCESS_LEVELS),
        stopped=stopped,
        limit=getattr(limits, stopped) if stopped else None,
        affine_edits=edits,
    )
