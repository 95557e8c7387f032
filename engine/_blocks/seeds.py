"""The set-up of a seed heuristic for A*PA2: find the matches, pre-prune them, build the layers."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._blocks.context import Heuristic
from engine._blocks.prepruning import preprune
from engine._errors import LimitError
from engine._events import Ints, Table
from engine._geometry import Grid, make_grid
from engine._kernel import kernel
from engine._seed_heuristic.heuristic import evaluate
from engine._seed_heuristic.layers import build_layers
from engine._seed_heuristic.matches import find_matches
from engine._seed_heuristic.work_budget import WorkBudget
from engine._task import Task

_SHORTEST_WITHOUT_SEEDS = 5000  # A shorter A always keeps its seeds, since it has few of them.
# Seeds are kept with up to this many times the matches of a pair without repeats. On top of that,
# they may have as many as can be set up in the time that the passes would take without seeds. That
# is this many for each letter, and one for this many cells of the band.
_MOST_OVER_USUAL, _SPARE_PER_LETTER, _CELLS_PER_MATCH = 2, 0.1, 20_000


class Seeds(NamedTuple):
    heuristic: Heuristic
    h0: int
    matches: Table  # All matches, including the pre-pruned ones.
    removed: NDArray[np.bool_]  # Which of them pre-pruning removed.
    remaining: Table  # The other matches, from which the layers are built.
    slots: Ints  # The initial layer of each remaining match, or 0 if it is in none.


def prepare_seeds(task: Task, record: bool = True) -> Seeds | None:
    """Return the task's seed heuristic, or raise `LimitError` if there are too many matches.

    Return None if repeats give so many matches that the passes are faster without any seeds. A user
    who records the search wants to see those seeds, and so always gets them.
    """
    a, b, options = task.a, task.b, task.options
    grid = make_grid(len(a), len(b), options)
    if record or len(a) < _SHORTEST_WITHOUT_SEEDS:
        matches = find_matches(a, b, grid.k, grid.r, task.limits, WorkBudget(task.monitor))
    elif (few := _matches_unless_repetitive(task, grid)) is not None:
        matches = few
    else:
        return None
    removed, slack = preprune(a, b, grid, matches, task.monitor)
    remaining = matches.compress(~removed)
    layers, slots = build_layers(grid, remaining)
    heuristic = Heuristic(grid, layers, slack)
    return Seeds(heuristic, _h_at_start(heuristic), matches, removed, remaining, slots)


def _matches_unless_repetitive(task: Task, grid: Grid) -> Table | None:
    """Return all matches, or None as soon as they are more than the seeds are worth."""
    # A related pair has up to five matches for each seed with r = 2, and further ones by chance.
    variants = 1 if grid.r == 1 else 8 * grid.k
    usual = grid.seeds * (4 * grid.r - 3 + variants * grid.m * 0.25**grid.k)
    spare = grid.n * (_SPARE_PER_LETTER + task.divergence() * grid.n / _CELLS_PER_MATCH)
    most = int(_MOST_OVER_USUAL * usual + spare)
    limits = replace(task.limits, matches=min(most, task.limits.matches))
    budget = WorkBudget(task.monitor)
    # The matches are counted between two slices, and verifying one match is k units of work.
    budget.longest_slice = min(budget.longest_slice, most * grid.k)
    try:
        return find_matches(task.a, task.b, grid.k, grid.r, limits, budget)
    except LimitError:
        if task.limits.matches <= most:
            raise
        return None


@kernel
def _h_at_start(heuristic: Heuristic) -> int:
    zero = int(np.int64(0))  # For a literal 0, Numba would compile `evaluate` a second time.
    return evaluate(heuristic.grid, heuristic.layers, zero, zero, zero)[0]
