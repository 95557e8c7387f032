"""Seeds, potentials and the order in which matches chain: the paper's section 3.

These are plain arithmetic, so one definition serves kernels, Python numbers and NumPy arrays.
"""

from typing import Any, NamedTuple

from engine.options import HEURISTICS, Options

DIJKSTRA, GAP, SH, CSH, GCSH, TABLE = range(len(HEURISTICS) + 1)


class Grid(NamedTuple):
    n: int
    m: int
    k: int
    r: int
    seeds: int  # 0 for a heuristic without seeds
    heuristic: int


def make_grid(n: int, m: int, options: Options) -> Grid:
    if not options.uses("heuristic"):
        return Grid(n, m, options.k, options.r, 0, DIJKSTRA)
    if options.tabled:
        return Grid(n, m, options.k, options.r, 0, TABLE)
    seeds = n // options.k if options.seeded else 0
    return Grid(n, m, options.k, options.r, seeds, list(HEURISTICS).index(options.heuristic))


def potential(grid: Grid, i: Any) -> Any:
    """P: r for each seed that starts at or after i."""
    left = grid.seeds - (i + grid.k - 1) // grid.k
    return grid.r * left * (left > 0)


def gap_cost(grid: Grid, i: Any, j: Any) -> Any:
    """The indels needed to get from (i, j) onto the target's diagonal."""
    return abs((grid.n - i) - (grid.m - j))


def transform(grid: Grid, i: Any, j: Any, p: Any) -> tuple[Any, Any]:
    """Return coordinates in which "can chain to" is "at most, in both". p is P(i)."""
    if grid.heuristic == GCSH:
        return i - j - p, j - i - p
    if grid.heuristic == CSH:
        return i + 0, j + 0
    return i + 0, j * 0
