"""Explaining why a state has its value of h, and which prunes made that value rise."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from engine._chains import needed_for_consistency
from engine._divergence import Divergence
from engine._errors import InputError, LimitError
from engine._events import Event, Ints, Letters, Overhang, Recording, Table, columns
from engine._geometry import GAP, GCSH, NO_GAP, closing_cost, make_grid, potential
from engine._letters import as_array
from engine._limits import Limits
from engine._progress import Monitor
from engine._replay.paths import costs_to, path_to
from engine._replay.queue import queue_offsets
from engine._replay.snapshot import Snapshot
from engine._replay.trace import Trace
from engine._task import Task
from engine.options import SEED_HEURISTICS

# A leg of a chain goes from (i, j) to the start of `match`, or to the target if `match` is -1. It
# crosses `seeds` seeds without a match, and moves `gap` diagonals. Its `cost` does not include the
# cost of the match itself. At other costs than unit costs, GCSH charges no leg for its gap.
LEG = columns("i j match seeds gap cost")

# True distances take quadratic time, so they are computed only for grids of up to this many cells.
MOST_CELLS = 10_000_000_000
MOST_AFFINE_CELLS = 250_000_000  # Other costs have no bit-parallel table, and take far longer.


@dataclass(frozen=True, kw_only=True)
class Cell:
    """What the inspector shows about one state at one step."""

    h: int
    potential: int
    layer: int
    legs: Table  # a cheapest chain
    heuristics: dict[str, int]  # what SH, CSH and GCSH would say, after the same prunes
    remaining: int | None  # the true distance to the target, unless that is too costly
    history: Ints  # the indices of all events at this state, including later ones
    g: int | None  # the lowest g so far, or None if the state has not been reached
    path: tuple[Ints, Ints] | None  # the corners of the path with that g
    path_costs: Ints | None  # g at each of those corners


class Explainer:
    """Answers questions about one trace of A*."""

    def __init__(self, trace: Trace) -> None:
        self._trace = trace
        self._grid = trace._grid
        # The snapshots of the step that was last asked about, by step and heuristic.
        self._snapshots: dict[tuple[int, str | None], Snapshot] = {}

    def cell(self, step: int, i: int, j: int, mode: int = NO_GAP) -> Cell:
        """Describe the state (i, j) of this mode as it is after `step` events."""
        trace, now = self._trace, self._snapshot(None, step)
        layer = now.layer(i, j, mode)
        history = np.flatnonzero(trace.events["i"] == i)
        history = history[(trace.events["j"][history] == j) & (trace.modes[history] == mode)]
        arrivals = history[history < step]
        arrivals = arrivals[np.isin(trace.events["kind"][arrivals], (Event.OPEN, Event.EXTEND))]
        best = int(arrivals[trace.events["g"][arrivals].argmin()]) if len(arrivals) else None
        return Cell(
            h=now.h(i, j, mode),
            potential=potential(self._grid, i),
            layer=layer,
            legs=self.legs(step, i, j, mode=mode),
            heuristics={
                name: self._snapshot(name, step).h(i, j, mode)
                for name in SEED_HEURISTICS
                if self.all_matches is not None
            },
            remaining=self._remaining_cost(i, j, mode)
            if self._grid.affine
            else self._remaining(i, j),
            history=history.astype(np.int32),
            g=None if best is None else int(trace.events["g"][best]),
            path=None if best is None else path_to(trace, best),
            path_costs=None if best is None else costs_to(trace, best),
        )

    def causes(self, reorder: int, most: int = 4) -> list[int]:
        """Return the PRUNE events that caused the REORDER at this index, up to `most` of them.

        A prune is a cause if it raised the state's h by more than it raised the offset that applies
        to the whole queue.
        """
        trace = self._trace
        _, i, j, _, _, opened = trace.events[reorder].item()
        mode = int(trace.modes[reorder])
        between = trace.events[opened:reorder]
        again = np.flatnonzero((between["kind"] == Event.REORDER) & (between["ref"] == opened))
        queued = opened + int(again.max(initial=0))
        updates = trace._contour_events
        steps = [queued, *(updates[(queued < updates) & (updates < reorder)] + 1).tolist()]

        @cache
        def h_above_offset(step: int) -> int:
            return trace.at(step).h(i, j, mode) - int(queue_offsets(trace, np.array(step)))

        causes: list[int] = []
        index = 0
        while len(causes) < most and h_above_offset(steps[index]) < h_above_offset(steps[-1]):
            index = bisect_right(steps, h_above_offset(steps[index]), lo=index, key=h_above_offset)
            causes.append(steps[index] - 2)
        return causes

    @property
    def knows_truth(self) -> bool:
        """Whether the true remaining distances are cheap enough to compute."""
        return self._grid.n * self._grid.m <= (
            MOST_AFFINE_CELLS if self._grid.affine else MOST_CELLS
        )

    def remaining(self, columns: Ints, rows: Ints, monitor: Monitor) -> Ints:
        """Return the true distance to the target from each (i, j), as [row, column]."""
        from engine._baselines.remaining_distances import remaining_distances

        if not self.knows_truth:
            raise InputError("This pair is too long for a table of true distances.")
        if self._grid.affine:
            to_target: Ints = self._costs_to_target(columns, rows, monitor)[NO_GAP]
            return to_target
        return remaining_distances(*self._letters, columns, rows, monitor)

    def table(self) -> Ints:
        """Return the least cost of reaching every state, as [mode, j, i].

        It has Gotoh's three modes if opening a gap has a cost, and otherwise only the first.
        """
        from engine._baselines.affine.gotoh import costs_from_start
        from engine._baselines.remaining_distances import remaining_distances

        grid, costs = self._grid, self._trace.options.costs
        columns, rows = np.arange(grid.n + 1), np.arange(grid.m + 1)
        if grid.affine:
            table = costs_from_start(*self._letters, costs, columns, rows, Monitor())
            return table if grid.gap_open else table[:1]
        a, b = (letters[::-1].copy() for letters in self._letters)
        return remaining_distances(a, b, columns, rows, Monitor())[None, ::-1, ::-1]

    def _costs_to_target(self, columns: Ints, rows: Ints, monitor: Monitor) -> Ints:
        """Return the least cost from each (i, j) to the target, as [mode, row, column]."""
        from engine._baselines.affine.gotoh import costs_from_start

        grid, costs = self._grid, self._trace.options.costs
        a, b = self._letters
        a, b = a[columns[0] :][::-1].copy(), b[rows[0] :][::-1].copy()
        mirrored = grid.n - columns[::-1], grid.m - rows[::-1]
        table = costs_from_start(a, b, costs, *mirrored, monitor)[:, ::-1, ::-1]
        # A state in a gap may leave it, or go on with it without paying to open it.
        table[1:] = np.minimum(table[NO_GAP], table[1:] - grid.gap_open)
        return table

    def _remaining_cost(self, i: int, j: int, mode: int) -> int | None:
        if (self._grid.n - i) * (self._grid.m - j) > MOST_AFFINE_CELLS:
            return None
        return int(self._costs_to_target(np.array([i]), np.array([j]), Monitor())[mode, 0, 0])

    def _remaining(self, i: int, j: int) -> int | None:
        a, b = self._trace.a[i:], self._trace.b[j:]
        if len(a) + len(b) <= 300:
            # A* is compiled already, whereas band doubling might first have to be compiled.
            from engine._astar.run import run

            options = replace(self._trace.options, heuristic="gap", dt=True, method="astar")
            pair = as_array(a), as_array(b)
            task = Task(*pair, options, Limits(), Monitor(), Divergence(*pair))
            return run("astar", task, False).distance
        from engine._baselines.band import edit_distance

        return edit_distance(as_array(a), as_array(b)) if len(a) * len(b) <= MOST_CELLS else None

    def legs(
        self, step: int, i: int, j: int, heuristic: str | None = None, mode: int = NO_GAP
    ) -> Table:
        """Return a cheapest chain from (i, j), for the run's heuristic or for the one named."""
        now = self._snapshot(heuristic, step)
        grid, rows = now._grid, now.chain(i, j, mode)
        matches = now._recording.matches[rows]
        legs = np.empty(len(rows) + 1, LEG)
        legs["i"], legs["j"] = np.append(i, matches["i_end"]), np.append(j, matches["j_end"])
        legs["match"] = [*rows, -1]
        i_to, j_to = np.append(matches["i"], grid.n), np.append(matches["j"], grid.m)
        seed_cost = potential(grid, legs["i"]) - potential(grid, i_to)
        legs["seeds"] = seed_cost // grid.r
        counts_gaps = grid.heuristic == GAP or (grid.heuristic == GCSH and not grid.affine)
        legs["gap"] = abs((i_to - legs["i"]) - (j_to - legs["j"])) * counts_gaps
        gap_cost = closing_cost(grid, i, j, mode) if grid.heuristic == GAP else legs["gap"]
        legs["cost"] = np.maximum(grid.penalty * seed_cost, gap_cost)
        return legs

    def _snapshot(self, heuristic: str | None, step: int) -> Snapshot:
        """Return the run's own snapshot, or that of a seed heuristic after the same prunes."""
        from engine._seed_heuristic.layers import build_layers

        if known := self._snapshots.get((step, heuristic)):
            return known
        snapshot, matches = self._trace.at(step), self.all_matches if heuristic else None
        if heuristic and matches is not None:
            options = replace(self._trace.options, heuristic=heuristic)
            grid, standing = make_grid(self._grid.n, self._grid.m, options), self.standing(step)
            if grid.heuristic == GCSH:
                needed = needed_for_consistency(matches, standing)
                if len(overhangs := self._trace._recording.overhangs):
                    needed &= overhangs == Overhang.NONE
                standing |= needed
            layers = np.zeros(len(matches), np.int32)
            layers[standing] = build_layers(grid, matches[standing])[1]
            gone = np.flatnonzero(~standing).astype(np.int32)
            recording = Recording(matches=matches, layers=layers, prepruned=gone)
            snapshot = Snapshot(grid, recording, 0, 0)
        self._snapshots = {key: kept for key, kept in self._snapshots.items() if key[0] == step} | {
            (step, heuristic): snapshot
        }
        return snapshot

    def standing(self, step: int) -> Table:
        """Return a mask of those of `all_matches` that are not pruned at this step."""
        if self._trace.options.seeded:
            return self._trace.at(step)._standing
        return np.ones(0 if self.all_matches is None else len(self.all_matches), np.bool_)

    @cached_property
    def all_matches(self) -> Table | None:
        """The matches, found now if the search used none. It is None if there are too many."""
        from engine._seed_heuristic.matches import find_matches_at_costs
        from engine._seed_heuristic.work_budget import WorkBudget

        trace, limits = self._trace, Limits(matches=1_000_000)
        if trace.options.seeded:
            return trace.matches if len(trace.events) else None
        try:
            k, r, costs = trace.options.k, trace.options.r, trace.options.costs
            budget = WorkBudget(Monitor())
            return find_matches_at_costs(*self._letters, k, r, costs, limits, budget)[0]
        except LimitError:
            return None

    @cached_property
    def _letters(self) -> tuple[Letters, Letters]:
        return as_array(self._trace.a), as_array(self._trace.b)
