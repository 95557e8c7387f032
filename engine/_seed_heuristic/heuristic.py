"""The value of h at a state: its potential minus its chain score.

Theorem 4 of the A*PA paper proves this for SH and CSH, and Theorem 5 for GCSH. This module also
compiles the formulas of `engine._geometry` for use in kernels.
"""

from engine import _geometry
from engine._geometry import DIJKSTRA, GAP, GCSH, NO_GAP, Grid
from engine._kernel import inner
from engine._seed_heuristic.layers import Layers, chain_score

potential = inner(_geometry.potential)
gap_cost = inner(_geometry.gap_cost)
closing_cost = inner(_geometry.closing_cost)
seed_cost = inner(_geometry.seed_cost)
leeway = inner(_geometry.leeway)
transform = inner(_geometry.transform)


@inner
def chain_start(grid: Grid, i: int, j: int, mode: int, p: int) -> tuple[int, int]:
    """Return the transformed point from which a state's chains start. Its potential is p."""
    x, y = transform(grid, i, j, p)
    free = leeway(grid, i, mode)
    return x - free, y - free


@inner
def evaluate(
    grid: Grid, layers: Layers, i: int, j: int, hint: int, mode: int = NO_GAP
) -> tuple[int, int]:
    """Return h of the state (i, j), and a hint that speeds up the next call for a nearby state.

    The hint says in which layer to start looking for the state's chain score. A wrong hint only
    costs time, and gives the same h. The hint counts layers down from the top one, because a prune
    mostly happens ahead of a queued state and so removes layers below that state's. This changes
    the number of the state's layer, but not its distance from the top.
    """
    if grid.heuristic == DIJKSTRA:
        return 0, hint
    p = potential(grid, i)
    least = closing_cost(grid, i, j, mode) if grid.heuristic in (GAP, GCSH) else 0
    if grid.heuristic == GAP or (least > p and not grid.affine):
        return least, hint
    x, y = chain_start(grid, i, j, mode, p)
    score = chain_score(layers, x, y, layers.shape.top - hint)
    return max(least, seed_cost(grid, p - score, mode)), layers.shape.top - score
