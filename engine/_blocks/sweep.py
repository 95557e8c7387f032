"""One pass over the table, from left to right and one block at a time.

A pass assumes that the distance is at most its threshold, and computes only the rows that a path of
such a cost could use. It fails if a column has no live row. If it reaches the target at a cost
within the threshold, that cost is the distance. The state of a pass is called a `Sweep`, because
`pass` is a keyword.
"""

from collections.abc import Callable

import numpy as np

from engine._blocks.column import (
    Column,
    g_at,
    sum_differences,
)
from engine._blocks.context import (
    EMPTY,
    EMPTY_END,
    NO_THRESHOLD,
    NOT_STORED,
    PLAN,
    Heuristic,
    Store,
    Sweep,
    without_seeds,
)
from engine._blocks.ranges import (
    cheapest_word,
    choose_rows,
    choose_scouting_rows,
    find_ranges,
    note_least_f,
)
from engine._blocks.reuse import begin_block, resume, save_row, word_to_save
from engine._blocks.store import is_stored_as, new_store, save
from engine._blocks.strips import ANY_ROW, WordRange, advance
from engine._divergence import Outline
from engine._events import BLOCK, Floor, Outcome, Row, Shape, Table
from engine._kernel import inner, kernel

# The work between two reports of progress. One unit moves one word by one column.
SLICE = 32_000_000
# The overhead of each column, in the same units: the least that a strip costs, and choosing rows.
BLOCK_COST = 64
# The cost of each match that is visited to evaluate h. In repeats, this is most of the work.
_MATCH_COST = 8
# A scouting pass covers this many rows above and below its outline. With the slope of a block, that
# usually makes one strip of eight words.
_MARGIN = 64

_NO_ROWS = np.empty(0, np.int8)
_UNFINISHED = Outcome.UNFINISHED.value


def new_sweep(
    column: Column, heuristic: Heuristic, stride: int, threshold: int, origin: int = 0
) -> Sweep:
    """Return a pass that reuses nothing. It starts from `column`, which is at i = `origin`."""
    grid = heuristic.grid
    store = new_store(1 - (origin - grid.n) // stride, grid.m // column.width + 1)
    return Sweep(column, heuristic, _new_plan(threshold, stride), store, store, _NO_ROWS)


def scouting_along(column: Column, stride: int, outline: Outline) -> Sweep:
    """Return a scouting pass that follows an outline of the alignment, instead of the least g."""
    sweep = new_sweep(column, without_seeds(len(column.a), len(column.b)), stride, NO_THRESHOLD)
    sweep.plan[0]["guided"] = 1
    _cover_outline(sweep.now.blocks, outline.i, outline.j, stride, column.width)
    return sweep


@kernel
def _cover_outline(blocks: Table, i: Table, j: Table, stride: int, width: int) -> None:
    """Choose the words of every block, so that they cover the outline through the states (i, j).

    An indel may lie anywhere between two of those states. So the band covers the diagonals of both,
    and all those between them.
    """
    last = len(i) - 1
    n, m, entering, leaving = i[last], j[last], 0, 0
    for index in range(len(blocks)):
        # Block 0 is just column 0. The others start in the last column of the block before.
        left, right = max(index - 1, 0) * stride, min(index * stride, n)
        while entering < last - 1 and i[entering + 1] < left:
            entering += 1
        while leaving < last - 1 and i[leaving + 1] <= right:
            leaving += 1
        highest = min(j[entering] - i[entering], j[entering + 1] - i[entering + 1])
        lowest = max(j[leaving] - i[leaving], j[leaving + 1] - i[leaving + 1])
        top, bottom = max(left + highest, j[entering]), min(right + lowest, j[leaving + 1])
        blocks[index].first = max(top - _MARGIN, 0) // width
        blocks[index].last = (min(bottom + _MARGIN, m) + width - 1) // width


def saving_rows(sweep: Sweep) -> Sweep:
    """Return this first pass, set up to save the rows that `next_sweep` can reuse."""
    sweep.plan[0]["remembers"] = 1
    return Sweep(*sweep[:-1], np.empty(len(sweep.column.a), np.int8))


def next_sweep(sweep: Sweep, threshold: int) -> Sweep:
    """Return the pass after `sweep`, which reuses its results.

    The new pass overwrites the store of the pass before `sweep`, so only two stores ever exist.
    """
    plan = _new_plan(threshold, sweep.plan[0]["stride"])
    plan["earlier"], plan["remembers"], plan["unchanged"] = sweep.plan["done"], 1, 1
    words = np.empty_like(sweep.now.words) if sweep.before is sweep.now else sweep.before.words
    now = Store(np.empty_like(sweep.now.blocks), words)
    return Sweep(sweep.column, sweep.heuristic, plan, now, sweep.now, sweep.rows)


def _new_plan(threshold: int, stride: int) -> Table:
    plan = np.zeros(1, PLAN)
    plan[0]["threshold"], plan[0]["stride"] = threshold, stride
    return plan


def run_pass(sweep: Sweep, report: Callable[[float, int], object]) -> int:
    """Run a pass to its end, and return its `Outcome`.

    After each slice of work, `report` receives the fraction done and the cells computed so far.
    """
    outcome = _UNFINISHED
    while outcome == _UNFINISHED:
        outcome, done, states = _sweep(sweep, SLICE)
        report(done / len(sweep.now.blocks), states)
    return outcome


def rectangles(sweep: Sweep, start: int, end: int) -> Table:
    """Return the blocks from `start` up to `end` as rows of `Trace.blocks`.

    The pass must have started in column 0.
    """
    done, plan, width = sweep.now.blocks[start:end], sweep.plan[0], sweep.column.width
    blocks = np.empty(len(done), BLOCK)
    blocks["i"] = np.maximum((np.arange(start, end) - 1) * plan["stride"] + 1, 0)
    blocks["i_end"], blocks["j"] = done["i"], done["first"] * width
    blocks["j_end"] = np.minimum(done["last"] * width, len(sweep.column.b))
    blocks["shape"], blocks["round"] = Shape.RECTANGLE, max(plan["threshold"], 0)
    return blocks


@kernel
def _sweep(sweep: Sweep, work_left: int) -> tuple[int, int, int]:
    """Do a slice of the pass. Return its outcome, and the blocks and states done so far."""
    column, plan, blocks = sweep.column, sweep.plan[0], sweep.now.blocks
    outcome, layer_counts = _UNFINISHED, sweep.heuristic.layers.shape
    work_left += _MATCH_COST * layer_counts.work
    while outcome == _UNFINISHED and work_left > _MATCH_COST * layer_counts.work:
        block, old = blocks[plan.done], sweep.before.blocks[plan.done]
        columns = min(plan.stride, sweep.heuristic.grid.n - column.span[0].i) if plan.done else 0
        block.i = column.span[0].i + columns
        _choose_block(sweep, block, old)
        begin_block(sweep, block, old, columns)
        if columns:
            # Compute the words above the reused ones, copy those, and compute the rest in two
            # parts, so that the row between the parts can be saved.
            advance(column, WordRange(block.first, block.reused, columns, ANY_ROW, 0))
            resume(sweep, block, old, columns)
            word = word_to_save(sweep, block)
            advance(column, WordRange(block.reused_end, word, columns, word * column.width, 0))
            save_row(sweep, block, word, columns)
            advance(column, WordRange(word, block.last, columns, ANY_ROW, 0))
        outcome = _finish_block(sweep, block, old, columns)
        work_left -= (columns + 1) * (block.last - block.first + BLOCK_COST)
    return outcome, plan.done, plan.states


@inner
def _choose_block(sweep: Sweep, block: Row, old: Row) -> None:
    """Choose the words of the next block. They always include those of the previous pass."""
    column, plan = sweep.column, sweep.plan[0]
    if plan.threshold == NO_THRESHOLD:
        if not plan.guided:
            choose_scouting_rows(column, block)
        return
    top = column.span[0].first * column.width
    bottom = min(column.span[0].last * column.width, sweep.heuristic.grid.m)
    if plan.done:
        top, bottom = sweep.now.blocks[plan.done - 1].live, sweep.now.blocks[plan.done - 1].live_end
    choose_rows(sweep, block, top, bottom)
    if plan.done < plan.earlier:
        block.first = min(block.first, old.first)
        if old.last > block.last:
            block.last, block.floor = old.last, Floor.EARLIER.value


@inner
def _finish_block(sweep: Sweep, block: Row, old: Row, columns: int) -> int:
    """Find the live and fixed rows of the block's last column, and store that column.

    Return the `Outcome` of the pass, which is UNFINISHED if it should go on.
    """
    column, plan, m = sweep.column, sweep.plan[0], sweep.heuristic.grid.m
    sum_differences(column)
    top, bottom = block.first * column.width, min(block.last * column.width, m)
    block.top, block.bottom = column.g[block.first], g_at(column, bottom)
    reused = min(block.reused_end * column.width, m) - block.reused * column.width
    with_top = block.reused == block.first and block.reused_end > block.first
    plan.states += max(columns, 1) * (bottom - top + 1 - max(reused, 0) - with_top)

    has_old, scouting = plan.done < plan.earlier, plan.threshold == NO_THRESHOLD
    if scouting:
        block.live, block.live_end = block.fixed, block.fixed_end = EMPTY, EMPTY_END
        top = bottom = min(cheapest_word(column) * column.width, m)
    else:
        find_ranges(sweep, block, old, has_old)
        plan.used = save(column, sweep.now, plan.done, plan.used)
    if columns:
        plan.unchanged = (
            has_old and old.stored != NOT_STORED and is_stored_as(column, sweep.before, old)
        )

    outcome = _UNFINISHED
    plan.done += 1
    if plan.done == len(sweep.now.blocks):
        plan.cost = g_at(column, m)
        outcome = Outcome.ARRIVED.value if plan.cost <= plan.threshold else Outcome.OVERSHOT.value
        outcome = Outcome.SCOUTED.value if scouting else outcome
        top = bottom = min(block.last * column.width, m)
    elif block.live <= block.live_end:
        top = bottom = block.live_end if columns else top
    elif not scouting:
        outcome = Outcome.DIED.value
    note_least_f(sweep, block, top, bottom)
    return outcome
