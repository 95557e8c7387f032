"""The entry point of the baselines: it runs one by its name, and collects the result."""

from importlib import import_module
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._baselines.recorder import Recorder
from engine._cigar import DELETE, INSERT, MATCH, SUBSTITUTE, to_cigar
from engine._costs import UNIT_COSTS, Costs
from engine._divergence import Outline
from engine._errors import LimitError
from engine._events import Letters, Recording, Table
from engine._gap_shifter import shift_gaps_left
from engine._limits import Limits
from engine._progress import Monitor
from engine._result import Run, Stats
from engine._task import Task


class BaselineRun(NamedTuple):
    """An alignment, or as much of the work as was done before a limit `stopped` it."""

    distance: int | None
    cigar: str | None
    expanded: int  # The cells or wavefront entries computed.
    extended: int  # The letters passed by greedy matching.
    events: Table
    blocks: Table
    stopped: LimitError | None
    reached: int  # How many letters of A the run covered.


def run(method: str, task: Task, record: bool) -> Run:
    a, b, costs = task.a, task.b, task.options.costs
    # Whoever names band doubling gets its textbook thresholds. As a fallback, it takes a shortcut.
    is_fallback = method == "band" and task.options.method != method
    outline = task.divergence.outline() if is_fallback else None
    done = run_baseline(
        method,
        a,
        b,
        limits=task.limits,
        monitor=task.monitor,
        record=record,
        costs=costs,
        outline=outline,
    )
    band = (done.expanded + done.extended) / max(done.reached, 1)
    return Run(
        distance=done.distance,
        cigar=done.cigar,
        stats=Stats(expanded=done.expanded, extended=done.extended, band=band),
        recording=Recording(events=done.events, blocks=done.blocks),
        stopped=done.stopped,
    )


def run_baseline(
    method: str,
    a: Letters,
    b: Letters,
    *,
    limits: Limits,
    monitor: Monitor,
    record: bool,
    costs: Costs = UNIT_COSTS,
    outline: Outline | None = None,
) -> BaselineRun:
    """Align two arrays of the letters A to Z, using the module of this package named `method`.

    Only band doubling may be given an `outline`.
    """
    recorder = Recorder(limits, monitor, record=record)
    distance = cigar = stopped = None
    try:
        operations = _align(method, a, b, costs, recorder, outline)
    except LimitError as error:
        stopped = error.with_traceback(None)  # The traceback would keep the tables in memory.
    else:
        distance, cigar = _cost(operations, costs), to_cigar(operations)
    events, blocks = recorder.tables()
    reached = int(blocks["i_end"].max(initial=recorder.reached)) if stopped else len(a)
    return BaselineRun(
        distance, cigar, recorder.expanded, recorder.extended, events, blocks, stopped, reached
    )


def _align(
    method: str, a: Letters, b: Letters, costs: Costs, recorder: Recorder, outline: Outline | None
) -> NDArray[np.uint8]:
    if outline:
        from engine._baselines import band

        return band.align(a, b, recorder, outline)
    if costs == UNIT_COSTS:
        unit: NDArray[np.uint8] = import_module(f"engine._baselines.{method}").align(a, b, recorder)
        return unit
    from engine._baselines.affine import gotoh, wfa

    if method == "dp":
        operations = gotoh.align(a, b, costs, recorder)
    else:
        operations = wfa.align(a, b, costs, recorder, splits=method == "biwfa")
    shift_gaps_left(a, b, operations)
    return operations


def _cost(operations: NDArray[np.uint8], costs: Costs) -> int:
    if costs == UNIT_COSTS:
        return int(np.count_nonzero(operations != MATCH))
    in_gap = (operations == INSERT) | (operations == DELETE)
    opens = in_gap & (operations != np.append(np.uint8(MATCH), operations[:-1])[: len(in_gap)])
    counts = map(np.count_nonzero, (operations == SUBSTITUTE, opens, in_gap))
    return int(np.dot([costs.mismatch, costs.gap_open, costs.gap_extend], list(counts)))
