"""Seeds, potentials and the order in which matches chain, as in section 3 of the A*PA paper.

These functions are plain arithmetic, so one definition serves kernels, Python numbers and NumPy
arrays alike.
"""

from typing import Any, NamedTuple

from engine import _seed_charges
from engine._costs import UNIT_COSTS
from engine._events import Mode
from engine.options import HEURISTICS, Options

# The codes of the heuristics. TABLE is a user's own, whose values are looked up in a table.
DIJKSTRA, GAP, SH, CSH, GCSH, TABLE = range(len(HEURISTICS) + 1)
_CODES = {name: code for code, name in enumerate(HEURISTICS)}
# The modes as plain numbers, which kernels compute with.
NO_GAP, INSERTION, DELETION = map(int, Mode)


class Grid(NamedTuple):
    """The lengths n of A and m of B, the parameters of the heuristic, and the costs."""

    n: int
    m: int
    k: int  # the length of a seed
    r: int  # the units that a seed without a match adds to h; a match has fewer edits than this
    seeds: int  # the number of seeds, or 0 for a heuristic without seeds
    heuristic: int  # one of the constants above
    affine: bool = False  # whether the costs are any others than unit costs
    mismatch: int = 1
    gap_open: int = 0
    gap_extend: int = 1
    # `engine._seed_charges` explains these two.
    penalty: int = 1
    drift: int = 1


def make_grid(n: int, m: int, options: Options) -> Grid:
    k, r, costs = options.k, options.r, options.costs
    if not options.uses("heuristic"):
        grid = Grid(n, m, k, r, 0, DIJKSTRA)
    elif options.tabled:
        grid = Grid(n, m, k, r, 0, TABLE)
    else:
        seeds = n // k if options.seeded else 0
        grid = Grid(n, m, k, r, seeds, _CODES[options.heuristic])
    if costs == UNIT_COSTS:
        return grid
    return grid._replace(
        affine=True,
        mismatch=costs.mismatch,
        gap_open=costs.gap_open,
        gap_extend=costs.gap_extend,
        penalty=_seed_charges.penalty(costs, k, r),
        drift=_seed_charges.drift(costs, k, r),
    )


def potential(grid: Grid, i: Any) -> Any:
    """Return the potential P(i) in units, which is r for each seed that starts at or after i."""
    left = grid.seeds - (i + grid.k - 1) // grid.k
    return grid.r * left * (left > 0)


def gap_cost(grid: Grid, i: Any, j: Any) -> Any:
    """Return how many indels it takes to get from (i, j) onto the diagonal of the target."""
    return abs((grid.n - i) - (grid.m - j))


def closing_cost(grid: Grid, i: Any, j: Any, mode: Any) -> Any:
    """Return the cost of the one gap that leads from a state onto the diagonal of the target."""
    deletions = (grid.n - i) - (grid.m - j)
    opens = ((deletions > 0) & (mode != DELETION)) | ((deletions < 0) & (mode != INSERTION))
    return grid.gap_open * opens + grid.gap_extend * abs(deletions)


def seed_cost(grid: Grid, units: Any, mode: Any) -> Any:
    """Return what h charges a state for this many units of the seeds that lie ahead of it.

    A state in a deletion has paid for opening it, but the seed in which that deletion ends is
    charged half of the opening. So that half is taken off.
    """
    return grid.penalty * units - (grid.gap_open >> 1) * (mode == DELETION)


def leeway(grid: Grid, i: Any, mode: Any) -> Any:
    """Return how many diagonals GCSH lets a state move for free, before its next seed starts.

    The potential leaves out a seed that a state has already entered. Without leeway, a cheap gap in
    the rest of that seed would cost the state a whole match, and h would be too high.
    """
    if not grid.affine or grid.heuristic != GCSH:
        return 0
    return (grid.r * grid.drift - 1) * ((i % grid.k != 0) | (mode == INSERTION))


def transform(grid: Grid, i: Any, j: Any, p: Any) -> tuple[Any, Any]:
    """Map the state (i, j), whose potential is p, to its transformed coordinates (x, y).

    A chain can go on from one state to another exactly if neither x nor y decreases. The first
    state is then said to *precede* the second. For GCSH, this means that the indels between the two
    states are no more than the potential of the seeds between them, times the drift.
    """
    if grid.heuristic == GCSH:
        return i - j - grid.drift * p, j - i - grid.drift * p
    # The arithmetic below gives new values, of the same type and shape as in the case above.
    if grid.heuristic == CSH:
        return i + 0, j + 0
    return i + 0, j * 0
