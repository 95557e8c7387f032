"""The driver of A*PA2, which `align` and `trace` enter through `run`.

It runs passes with a rising threshold on f, prunes matches between them, and traces back through
the first pass that reaches the target within its threshold. With the gap cost as h this is the
variant that the A*PA2 paper calls A*PA2-simple, and with GCSH it is A*PA2-full.

The option `prune` governs only the pruning between passes: pre-pruning is done even with "none".
The option `dt` has no effect, and `Limits.states` does not apply, since the store bounds memory.
"""

import numpy as np

from engine._blocks.column import new_column, rewind
from engine._blocks.context import NO_THRESHOLD, Heuristic, Sweep, without_seeds
from engine._blocks.pruning import Pruner, new_pruner, prune
from engine._blocks.recording import PassRecorder
from engine._blocks.seeds import Seeds, prepare_seeds
from engine._blocks.sweep import new_sweep, next_sweep, run_pass, saving_rows
from engine._blocks.thresholds import Thresholds, choose_sizes
from engine._blocks.traceback import trace_back
from engine._cigar import to_cigar
from engine._errors import LimitError
from engine._events import Event, Outcome, Recording, computed_states
from engine._geometry import DIJKSTRA, GAP
from engine._result import NO_RECORDING, Run, Stats
from engine._task import Task


def run(method: str, task: Task, record: bool) -> Run:
    try:
        seeds = prepare_seeds(task, record) if task.options.seeded else None
    except LimitError as error:
        return Run(stopped=error)
    search = _Search(task, seeds, record)
    try:
        sweep = search.find_distance()
    except LimitError as error:
        return search.stopped_run(error.with_traceback(None))
    operations = trace_back(sweep, search.bound, search.report_tracing)
    return Run(
        distance=search.bound,
        cigar=to_cigar(operations),
        stats=search.stats(search.states, search.pruned(), len(task.a)),
        recording=search.recording(),
    )


class _Search:
    """The state that lasts from one pass to the next."""

    def __init__(self, task: Task, seeds: Seeds | None, record: bool) -> None:
        n, m, options = len(task.a), len(task.b), task.options
        self.states = 0
        self.bound = max(n, m)  # The best known upper bound on the distance.
        self._task, self._seeds = task, seeds
        self._recorder = PassRecorder(task.limits) if record else None
        self._pruner: Pruner | None = None
        self._heuristic: Heuristic
        if seeds:
            self._heuristic, self._h0 = seeds.heuristic, seeds.h0
            if options.prune != "none":
                self._pruner = new_pruner(seeds, options.prune, record)
        elif options.heuristic != "none":  # This is "gap", or a seed heuristic without its seeds.
            self._heuristic, self._h0 = without_seeds(n, m, GAP), abs(n - m)
        else:
            self._heuristic, self._h0 = without_seeds(n, m, DIJKSTRA), 0

    def find_distance(self) -> Sweep:
        """Run passes until one succeeds, and return it. `bound` is then the edit distance."""
        task, h0, heuristic = self._task, self._h0, self._heuristic
        sizes = choose_sizes(self.bound, task.options.k if task.options.seeded else None)
        column, thresholds = (
            new_column(task.a, task.b, sizes.width),
            Thresholds(sizes, self.bound - h0),
        )
        sweep = saving_rows(new_sweep(column, heuristic, sizes.stride, h0 + thresholds.excess))
        while self._run(sweep, h0 + thresholds.excess) != Outcome.ARRIVED:
            self._prune(sweep)
            fraction = int(sweep.plan[0]["done"]) / len(sweep.now.blocks)
            if thresholds.is_worth_scouting(fraction):
                rewind(column)
                self._run(new_sweep(column, heuristic, sizes.stride, NO_THRESHOLD), NO_THRESHOLD)
                thresholds.scouted = True
            thresholds.rise(fraction, self.bound - h0)
            rewind(column)
            sweep = next_sweep(sweep, h0 + thresholds.excess)
        return sweep

    def _run(self, sweep: Sweep, threshold: int) -> int:
        """Run and record one pass, tighten `bound` if it found a path, and return its `Outcome`."""
        scouts = threshold == NO_THRESHOLD
        stage = "Finding an upper bound" if scouts else f"Trying a threshold of {threshold:,}"
        monitor, before = self._task.monitor, self.states

        def report(fraction: float, states: int) -> None:
            self.states = before + states
            monitor.report(stage, fraction, self.states)

        outcome = run_pass(sweep, report)
        if outcome != Outcome.DIED:
            self.bound = min(self.bound, int(sweep.plan[0]["cost"]))
        if self._recorder:
            self._recorder.add_pass(sweep, outcome, self.bound)
        return outcome

    def _prune(self, sweep: Sweep) -> None:
        if self._pruner:
            task = self._task
            self._pruner = prune(self._pruner, sweep, task.limits.events, task.monitor, self.states)
            if self._recorder:
                self._recorder.add_prunes(self._pruner.log)

    def report_tracing(self, fraction: float) -> None:
        self._task.monitor.report("Tracing back", fraction, self.states)

    def pruned(self) -> int:
        return int(np.count_nonzero(self._pruner.matches.pruned)) if self._pruner else 0

    def stats(self, states: int, pruned: int, reached: int) -> Stats:
        matches = len(self._seeds.matches) if self._seeds else 0
        band = states / max(reached, 1)
        return Stats(h0=self._h0, matches=matches, expanded=states, pruned=pruned, band=band)

    def recording(self) -> Recording:
        return self._recorder.recording(self._seeds) if self._recorder else NO_RECORDING

    def stopped_run(self, error: LimitError) -> Run:
        """Return the run that a limit stopped. Its statistics count only what was recorded."""
        recording = self.recording()
        states = int(computed_states(recording).sum())
        pruned = int(np.count_nonzero(recording.events["kind"] == Event.PRUNE))
        stats = self.stats(states, pruned, int(recording.blocks["i_end"].max(initial=0)))
        return Run(stats=stats, recording=recording, stopped=error)
