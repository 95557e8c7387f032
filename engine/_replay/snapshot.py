"""The heuristic at one step, rebuilt from the recorded updates of its layers."""

from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine._chains import MOST_COMPARED, can_follow, fullest_chain
from engine._errors import InputError, LimitError
from engine._events import Event, Ints, Mode, Recording
from engine._geometry import (
    GAP,
    GCSH,
    NO_GAP,
    TABLE,
    Grid,
    closing_cost,
    leeway,
    potential,
    seed_cost,
    transform,
)
from engine._notice import Notice


class Snapshot:
    """The heuristic as it stands at one step of a trace. `Trace.at` returns one.

    Pruning removes matches, so h at a state can rise during the search. A pruned match still counts
    between its PRUNE event and the CONTOUR event that follows. A snapshot depends only on its step,
    and not on which snapshots were taken before it.

    Attributes:
        step: How many events have happened.

    Example:
        >>> import engine
        >>> trace = engine.trace("GATTACA", "GACTACA", heuristic="csh", k=3, r=1)
        >>> start, end = trace.at(0), trace.at(len(trace.events))
        >>> start.h(0, 0), start.layer(0, 0), start.chain(0, 0)  # One of two seeds has a match.
        (1, 1, [0])
        >>> end.h(0, 0), end.layer(0, 0), end.chain(0, 0)  # That match has now been pruned.
        (2, 0, [])
    """

    def __init__(
        self,
        grid: Grid,
        recording: Recording,
        step: int,
        updates: int,
        stopped: Notice | None = None,
    ) -> None:
        self.step = step
        self._grid = grid
        self._recording = recording
        self._updates = updates  # how many CONTOUR events have happened
        self._stopped = stopped  # the message of the limit that ended the run, if one did

    def layer(self, i: int, j: int, mode: int = Mode.NO_GAP) -> int:
        """Return the layer of (i, j), which is the score of the best chain of matches from there.

        Each match in a chain scores r minus its cost. This takes time in proportion to the number
        of matches.
        """
        return int(self._layers.max(initial=0, where=self._successors(i, j, mode)))

    def h(self, i: int, j: int, mode: int = Mode.NO_GAP) -> int:
        """Return the heuristic at (i, j): its estimate of the cost from there to the end.

        If opening a gap has a cost, then `mode` says which of the cell's three states is meant.
        This takes time in proportion to the number of matches. It raises `LimitError` if the run
        stopped before it had found its matches.
        """
        layer, recording = self.layer(i, j, mode), self._recording
        needs_matches = self._grid.seeds or self._grid.heuristic == TABLE
        has_begun = len(recording.events) or len(recording.matches) or recording.h.size
        if self._stopped and needs_matches and not has_begun:
            cause = self._stopped.data
            reason = f"This run stopped before its heuristic was known. {cause['reason']}"
            raise LimitError(reason, cause["limit"])
        return int(self._h_from_layer(i, j, layer, mode))

    def chain(self, i: int, j: int, mode: int = Mode.NO_GAP) -> list[int]:
        """Return the rows of `trace.matches` that form a cheapest chain from (i, j), in order.

        If several chains cost the same, this is the one with the most matches. When more than 4,000
        matches lie ahead of (i, j), or the costs are not unit costs, it may be any of them.
        """
        layer, matches = self.layer(i, j, mode), self._recording.matches
        ahead = np.flatnonzero(self._standing & can_follow(self._grid, matches, i, j))
        if 0 < len(ahead) <= MOST_COMPARED and not self._grid.affine:
            cost, chain = fullest_chain(self._grid, matches[ahead], i, j)
            # A*PA2 prunes without GCSH's consistency rule, so its h can be higher than the cost of
            # this chain. The layers then give a chain that agrees with h.
            if cost == self._h_from_layer(i, j, layer):
                return [int(ahead[row]) for row in chain]
        return self._chain_through_layers(i, j, mode)

    def _chain_through_layers(self, i: int, j: int, mode: int) -> list[int]:
        """Take one match from each layer in turn, which is quick however many matches there are."""
        matches, grid = self._recording.matches, self._grid
        x, y = self._starts
        by_layer = np.argsort(self._layers, kind="stable")
        first = np.searchsorted(self._layers[by_layer], np.arange(self._layers.max(initial=0) + 2))
        chain, layer, free = [], self.layer(i, j, mode), leeway(grid, i, mode)
        while layer > 0:
            rows = by_layer[first[layer] : first[layer + 1]]
            here = transform(grid, i, j, potential(grid, i))
            rows = rows[(x[rows] >= here[0] - free) & (y[rows] >= here[1] - free)]
            if not len(rows):
                raise InputError("The layers of this saved run do not fit its matches.")
            if len(rows) > 1:
                # Of equally good matches, the one nearest this diagonal is the easiest to see.
                apart = abs(matches["i"][rows] - matches["j"][rows] - (i - j))
                rows = rows[[apart.argmin()]]
            chain.append(int(rows[0]))
            _, _, i, j, cost = matches[rows[0]].item()
            layer, free = layer - (grid.r - cost), 0
        return chain

    @cached_property
    def _standing(self) -> NDArray[np.bool_]:
        """A mask of the matches that count at this step. A pruned one counts until its CONTOUR."""
        events, step = self._recording.events, self.step
        if step < len(events) and events["kind"][step] == Event.CONTOUR:
            step -= 1
        standing = np.ones(len(self._recording.matches), np.bool_)
        standing[events["ref"][:step][events["kind"][:step] == Event.PRUNE]] = False
        standing[self._recording.prepruned] = False
        return standing

    @cached_property
    def _layers(self) -> Ints:
        """The layer of each match, or 0 if it is pruned, pre-pruned or left out by GCSH."""
        recording = self._recording
        if self._updates == 0:
            return recording.layers
        latest = recording.contours[self._updates - 1]
        moves = recording.moves[: latest["moves"]]
        slots = recording.layers.copy()
        np.minimum.at(slots, moves["match"], moves["target"])  # Matches only ever move down.
        survives = np.ones(recording.layers.max() + 1, np.int32)
        survives[0] = 0
        survives[recording.removals["slot"][: latest["removals"]]] = 0
        return survives.cumsum(dtype=np.int32)[slots]

    @cached_property
    def _starts(self) -> tuple[Ints, Ints]:
        """The start of each match, in the coordinates of `transform`."""
        i, j = self._recording.matches["i"], self._recording.matches["j"]
        return transform(self._grid, i, j, potential(self._grid, i))

    def _successors(self, i: int, j: int, mode: int) -> NDArray[np.bool_]:
        """Return a mask of the matches that a chain from (i, j) can go on to."""
        grid = self._grid
        whole = isinstance(i, Integral) and isinstance(j, Integral)
        if not whole or not (0 <= i <= grid.n and 0 <= j <= grid.m):
            raise InputError(f"({i}, {j}) is not a state from (0, 0) to ({grid.n}, {grid.m}).")
        if mode not in (tuple(Mode) if grid.gap_open else (Mode.NO_GAP,)):
            raise InputError(f"No state of this run has the mode {mode!r}.")
        x, y = transform(grid, int(i), int(j), potential(grid, int(i)))
        x, y = x - leeway(grid, i, mode), y - leeway(grid, i, mode)
        successors: NDArray[np.bool_] = (self._starts[0] >= x) & (self._starts[1] >= y)
        return successors

    def _h_from_layer(self, i: Any, j: Any, layer: Any, mode: Any = NO_GAP) -> Any:
        grid = self._grid
        if grid.heuristic == TABLE:
            return self._recording.h[j, i]
        least = closing_cost(grid, i, j, mode) if grid.heuristic in (GAP, GCSH) else 0
        return np.maximum(seed_cost(grid, potential(grid, i) - layer, mode), least)
