"""Match pruning in A*PA2, which happens between two passes.

A match is pruned once its start (or its end, as the option `prune` says) lies in a fixed row, where
g is known to be final. h may then overestimate, but only before states whose g is final. With GCSH
and r = 2, an inexact match stays for as long as an exact match with the same start or end does (see
`exact_match_needing`).
"""

from typing import NamedTuple

import numpy as np

from engine._blocks.context import Heuristic, Sweep
from engine._blocks.seeds import Seeds
from engine._events import Event, Ints, Table, columns
from engine._geometry import GCSH
from engine._kernel import inner, kernel
from engine._progress import Monitor
from engine._seed_heuristic.contours import remove_match
from engine._seed_heuristic.heuristic import evaluate
from engine._seed_heuristic.layers import chain_score
from engine._seed_heuristic.log import NO_LOG, Log, emit, new_log, note_contour
from engine._seed_heuristic.pruning import NO_MATCH, Matches, exact_match_needing

_UNKNOWN = -1  # The g of a prune's event. A pass does not keep g inside its blocks.
_CURSOR = columns("row hint", np.int64)
_SLICE = 4_000_000  # This many matches are visited in the layers between two reports of progress.
# In repeats, one prune can move thousands of matches between layers. Pruning is only there to save
# time, so it stops once it has cost about as much as the pass did, plus an allowance for each seed
# that is enough for a pair without repeats.
_STATES_PER_WORK = 1000  # A pass computes this many states in the time of one unit of pruning work.
# The allowance of pruning work for each seed, and the least allowance in all.
_WORK_PER_SEED, _LEAST_WORK = 10, 10_000


class Pruner(NamedTuple):
    matches: Matches  # The matches that pre-pruning left.
    slots: Ints  # The initial layer of each match, or 0 if it is in none.
    log: Log
    cursor: Table  # A single row: the next match to test, and the hint for evaluating h.


def new_pruner(seeds: Seeds, prune: str, record: bool) -> Pruner:
    heuristic, table, slots = seeds.heuristic, seeds.remaining, seeds.slots
    at_start, at_end = prune in ("start", "both"), prune in ("end", "both")
    matches = Matches(
        table, np.empty(0, np.int32), np.zeros(len(table), np.bool_), at_start, at_end
    )
    log, count, layers = NO_LOG, len(table), len(heuristic.layers.heads)
    if record:
        log = new_log(on=True, events=2 * count, contours=count, moves=4 * count, removals=layers)
    return Pruner(matches, slots, log, np.zeros(1, _CURSOR))


def prune(pruner: Pruner, sweep: Sweep, most_moves: int, monitor: Monitor, states: int) -> Pruner:
    """Prune, from left to right, the matches in the rows that a pass has fixed.

    Use the returned pruner from then on, because its log may have been replaced by a larger one.
    """
    heuristic, plan, total = sweep.heuristic, sweep.plan[0], len(pruner.slots)
    blocks, shape = sweep.now.blocks[: plan["done"]], heuristic.layers.shape
    allowance = max(_WORK_PER_SEED * heuristic.grid.seeds, _LEAST_WORK)
    end = shape["work"] + allowance + plan["states"] // _STATES_PER_WORK
    pruner.cursor[0], row = (0, 0), 0
    while row < total and shape["work"] < end and pruner.log.rows["moves"] <= most_moves:
        log = pruner.log
        if log.on and len(log.moves) - log.rows["moves"] < total:
            moves = np.concatenate([log.moves, np.empty_like(log.moves)])
            pruner = pruner._replace(log=log._replace(moves=moves))
        row = _prune(pruner, heuristic, blocks, plan["stride"], min(shape["work"] + _SLICE, end))
        monitor.report("Pruning matches", row / total, states)
    return pruner


@inner
def _is_fixed(blocks: Table, stride: int, i: int, j: int) -> bool:
    """Return whether g is known to be final at (i, j).

    Inside a block, a row is fixed if it is fixed in the columns on both sides of the block.
    """
    if i > blocks[len(blocks) - 1].i:
        return False
    index = (i + stride - 1) // stride
    right = blocks[index]
    left = right if right.i == i else blocks[index - 1]
    return bool(max(left.fixed, right.fixed) <= j <= min(left.fixed_end, right.fixed_end))


@kernel
def _prune(pruner: Pruner, heuristic: Heuristic, blocks: Table, stride: int, work: int) -> int:
    """Prune until the layers' count of work reaches `work`, or until the log may be too small.

    Return the row of the next match to test.
    """
    matches, log, cursor = pruner.matches, pruner.log, pruner.cursor[0]
    grid, layers = heuristic.grid, heuristic.layers
    while cursor.row < len(matches.table) and layers.shape.work < work:
        if log.on and len(log.moves) - log.rows.moves < len(matches.table):
            break
        row, match = cursor.row, matches.table[cursor.row]
        cursor.row = row + 1 if match.i <= blocks[len(blocks) - 1].i else len(matches.table)
        if matches.pruned[row] or not pruner.slots[row]:
            continue
        at_start = matches.at_start and _is_fixed(blocks, stride, match.i, match.j)
        if not (
            at_start or (matches.at_end and _is_fixed(blocks, stride, match.i_end, match.j_end))
        ):
            continue
        if match.cost and grid.heuristic == GCSH and exact_match_needing(matches, row) != NO_MATCH:
            continue
        _remove(pruner, heuristic, row, at_start)
        if not match.cost and grid.r == 2:
            # Go back to the inexact neighbours that had to stay for this match.
            cursor.row = max(row - 5, 0)
    return int(cursor.row)


@inner
def _remove(pruner: Pruner, heuristic: Heuristic, row: int, at_start: bool) -> None:
    """Prune one match, update the layers, and record both."""
    grid, layers, log, cursor = heuristic.grid, heuristic.layers, pruner.log, pruner.cursor[0]
    link, match = layers.links[row], pruner.matches.table[row]
    i, j = (match.i, match.j) if at_start else (match.i_end, match.j_end)
    i, j = i + 0, j + 0  # Widen to 64 bits, or Numba would compile `evaluate` a second time.
    pruner.matches.pruned[row] = True
    rest = chain_score(layers, link.x_end, link.y_end, layers.shape.top - cursor.hint)
    # h is evaluated even with recording off. Evaluating it counts as work and reorders the layers'
    # lists, so skipping it would make a recorded run prune differently from a plain one.
    h, cursor.hint = evaluate(grid, layers, i, j, layers.shape.top - rest)
    emit(log, Event.PRUNE, i, j, _UNKNOWN, h, row)
    remove_match(layers, log, row, rest + link.score)
    h, cursor.hint = evaluate(grid, layers, i, j, cursor.hint)
    if log.on:
        emit(log, Event.CONTOUR, i, j, _UNKNOWN, h, note_contour(log, row, 0))
