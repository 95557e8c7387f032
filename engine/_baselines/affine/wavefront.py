"""Wavefronts under affine costs (Marco-Sola and others, 2021), and the traceback through them.

The wavefront of a cost holds, for each diagonal k = i - j and each mode, the farthest i that a path
reaches for at most that cost. It follows from four earlier ones: those that are cheaper by a
mismatch, by the first letter of a gap, by a further letter of a gap, and by 1.

Coordinates count from the corner at which the wave starts, so a backward wave is just a forward one
over the reversed sequences. Costs are divided by their common factor, which skips the wavefronts
that could hold nothing new.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._baselines.recorder import Log, is_recording, note
from engine._blocks.bits import equal_after, equal_of_eight
from engine._cigar import DELETE, INSERT, MATCH, SUBSTITUTE
from engine._costs import Costs
from engine._events import Ints, Letters, Shape, Table, columns
from engine._geometry import DELETION, INSERTION, NO_GAP
from engine._kernel import inner

UNREACHED = -(2**29)  # This stays negative, however many letters are added to it.
_FIRST_WIDTH = 8192  # A new wave has room for this many diagonals.
_AN_EIGHT_IN_ANY_BYTE = np.uint64(0x0808080808080808)
_WAVE_COST = 64  # The work charged for each wavefront, so that narrow ones also report progress.

# The wave crosses the n by m rectangle that starts at (i, j) of its own sequences. It starts in
# `mode`, and its latest wavefront is that of `cost`. It leaves out the diagonals from which the far
# corner cannot be reached for at most `bound`.
_FRONT = columns("shape depth i j n m mode cost bound", np.int64)


class Steps(NamedTuple):
    """The costs, divided by their common `factor`, and the cost of the `dearest` single move."""

    mismatch: int
    gap_open: int
    gap_extend: int
    factor: int
    dearest: int
    margin: int  # So many unreached diagonals lie on each side of a wavefront, for later ones.


class Wave(NamedTuple):
    a: Letters  # The letters, padded so that eight can be read from any position.
    b: Letters
    n: int
    m: int
    steps: Steps
    reach: Ints  # The wavefronts, as [row, mode, diagonal]. Rows are reused when they run out.
    runs: NDArray[np.uint8]  # For each diagonal, how many of its next eight letters are equal.
    runs_by_eight: NDArray[np.uint64]  # The same memory, as words.
    front: Table  # A single row of type _FRONT.


def steps_of(costs: Costs) -> Steps:
    factor = math.gcd(costs.mismatch, costs.gap_open, costs.gap_extend)
    mismatch, gap_open, extend = (
        cost // factor for cost in (costs.mismatch, costs.gap_open, costs.gap_extend)
    )
    dearest = max(mismatch, gap_open + extend)
    return Steps(mismatch, gap_open, extend, factor, dearest, dearest // extend + 2)


def new_wave(a: Letters, b: Letters, steps: Steps, shape: Shape) -> Wave:
    """Return a wave that runs `FORWARD` or `BACKWARD`, and keeps as few wavefronts as it can."""
    order = -1 if shape == Shape.BACKWARD else 1
    one, other = (np.concatenate([letters[::order], np.zeros(8, np.uint8)]) for letters in (a, b))
    front = np.zeros(1, _FRONT)
    front["shape"] = shape
    width = min(len(a) + len(b) + 1, _FIRST_WIDTH)
    reach = np.empty((steps.dearest + 2, 3, 2 * steps.margin + width), np.int32)
    runs = np.zeros((len(a) + len(b)) // 8 + 1, np.uint64)
    return Wave(one, other, len(a), len(b), steps, reach, runs.view(np.uint8), runs, front)


def copy_of(wave: Wave) -> Wave:
    """Return a copy that has only as much room as the wave's latest wavefronts take."""
    low, high = _span(wave, wave.front[0]["cost"])
    reach = wave.reach[:, :, : high - low + 1 + 4 * wave.steps.margin]
    return wave._replace(reach=reach.copy(), front=wave.front.copy())


def with_room(wave: Wave, *, keeps_all: bool) -> Wave:
    """Return a copy of the wave with room for its next wavefront, and for more after it."""
    rows, _, width = wave.reach.shape
    cost, steps = wave.front[0]["cost"], wave.steps
    low, high = _span(wave, cost + 1)
    more_rows = max(rows, 3 * (cost + 2 + steps.dearest) // 2) if keeps_all else rows
    more_width = max(width, 3 * (high - low + 1) // 2 + 2 * steps.margin)
    reach = np.empty((more_rows, 3, more_width), np.int32)
    reach[:rows, :, :width] = wave.reach
    return wave._replace(reach=reach)


def progress(wave: Wave) -> float:
    """Return how far the latest wavefront has crossed its rectangle, as a fraction of n + m."""
    front, steps = wave.front[0], wave.steps
    low, high = _span(wave, front["cost"])
    row = wave.reach[(front["cost"] + steps.dearest) % len(wave.reach), NO_GAP, steps.margin :]
    farthest = np.max(2 * row[: high - low + 1] - np.arange(low, high + 1), initial=0)
    return float(farthest / max(front["n"] + front["m"], 1))


def _span(wave: Wave, cost: int) -> tuple[int, int]:
    """Return the lowest and the highest diagonal of a wavefront. Python and kernels call this."""
    front, extend = wave.front[0], wave.steps.gap_extend
    from_start, to_end = max(cost, 0) // extend, max(front["bound"] - cost, 0) // extend + 1
    target = front["n"] - front["m"]
    low = max(-front["m"], -from_start, target - to_end)
    return low, min(front["n"], from_start, target + to_end)


span = inner(_span)


@inner
def has_room(wave: Wave, keeps_all: bool) -> bool:
    """Return whether the wave has room for its next wavefront."""
    cost, steps = wave.front[0].cost + 1, wave.steps
    (low, high), (rows, _, width) = span(wave, cost), wave.reach.shape
    return bool(
        high - low + 1 + 2 * steps.margin <= width
        and not (keeps_all and cost + steps.dearest >= rows)
    )


@inner
def wavefront(wave: Wave, cost: int, low: int) -> tuple[Ints, Ints, Ints]:
    """Return the three modes of a wavefront, each from the diagonal `low` on."""
    steps = wave.steps
    modes = wave.reach[(cost + steps.dearest) % len(wave.reach)]
    first = steps.margin + low - span(wave, cost)[0]
    return modes[NO_GAP, first:], modes[INSERTION, first:], modes[DELETION, first:]


@inner
def reach_at(wave: Wave, cost: int, mode: int, k: int) -> int:
    """Return the farthest i on diagonal k for at most this cost, or a negative number."""
    steps, (low, high) = wave.steps, span(wave, cost)
    if cost < 0 or not low <= k <= high:
        return UNREACHED
    return int(wave.reach[(cost + steps.dearest) % len(wave.reach), mode, steps.margin + k - low])


@inner
def start(wave: Wave, corner: tuple[int, int, int], n: int, m: int, bound: int, depth: int) -> None:
    """Prepare to cross an n by m rectangle from its corner (i, j, mode), for at most `bound`."""
    front = wave.front[0]
    front.i, front.j, front.mode = corner
    front.n, front.m, front.bound, front.depth, front.cost = n, m, bound, depth, -1
    for row in range(wave.steps.dearest):  # These are the wavefronts of the negative costs.
        _fill_unreached(wave.reach[row], 0, 2 * wave.steps.margin + 1)


@inner
def _fill_unreached(modes: Ints, first: int, count: int) -> None:
    for mode in range(3):
        for place in range(first, first + count):
            modes[mode, place] = UNREACHED


@inner
def advance(wave: Wave, log: Log) -> None:
    """Compute the wavefront of the next cost, and extend it along equal letters."""
    front, steps, tally = wave.front[0], wave.steps, log.tally[0]
    front.cost += 1
    low, high = span(wave, front.cost)
    size, modes = high - low + 1, wave.reach[(front.cost + steps.dearest) % len(wave.reach)]
    _fill_unreached(modes, 0, steps.margin)
    _fill_unreached(modes, steps.margin + size, steps.margin)
    _add_gap_letters(wave, low, size)
    tally.expanded += _add_best_moves(wave, low, size)
    if front.cost == 0:
        modes[NO_GAP, steps.margin] = modes[front.mode, steps.margin] = 0
        tally.expanded += 1
    passed = _extend(wave, modes[NO_GAP, steps.margin : steps.margin + size], low)
    tally.extended += passed
    tally.work_left -= size + passed // 8 + _WAVE_COST
    if is_recording(log):
        for k in range(low, high + 1):
            _note_run(wave, k, log)


# The loops below compute in 32 bits and write one array each, so that LLVM turns them into vector
# instructions. In them, `last_row` is the i at which the current diagonal reaches the end of B.
@inner
def _add_gap_letters(wave: Wave, low: int, size: int) -> None:
    """Compute the states in a gap, each of which opens a gap or extends one by a letter."""
    front, steps = wave.front[0], wave.steps
    _, inserting, deleting = wavefront(wave, front.cost, low)
    from_below, _, _ = wavefront(wave, front.cost - steps.gap_open - steps.gap_extend, low - 1)
    _, inserted, deleted = wavefront(wave, front.cost - steps.gap_extend, low - 1)
    from_above, inserted = from_below[2:], inserted[2:]
    n, last_row = np.int32(front.n), np.int32(front.m + low)
    for place in range(size):
        i = max(from_above[place], inserted[place])
        inserting[place] = i if i <= last_row else np.int32(UNREACHED)
        last_row = np.int32(last_row + 1)
    for place in range(size):
        i = max(from_below[place], deleted[place])
        deleting[place] = np.int32(i + 1) if i < n else np.int32(UNREACHED)


@inner
def _add_best_moves(wave: Wave, low: int, size: int) -> int:
    """Compute the states in no gap, and return on how many diagonals they have advanced."""
    front = wave.front[0]
    best, inserting, deleting = wavefront(wave, front.cost, low)
    substituted, _, _ = wavefront(wave, front.cost - wave.steps.mismatch, low)
    before, _, _ = wavefront(wave, front.cost - 1, low)
    n, last_row, advanced = np.int32(front.n), np.int32(front.m + low), np.int32(0)
    for place in range(size):
        i = min(np.int32(substituted[place] + 1), n, last_row)
        i = max(i, inserting[place], deleting[place])
        advanced = np.int32(advanced + (i > max(before[place], np.int32(-1))))
        best[place], last_row = max(i, before[place]), np.int32(last_row + 1)
    return int(advanced)


@inner
def _extend(wave: Wave, best: Ints, low: int) -> int:
    """Move each state along equal letters, and return how many letters that passed in all."""
    front = wave.front[0]
    # Only the outermost diagonals can be unreached.
    while len(best) and best[0] < 0:
        best, low = best[1:], low + 1
    while len(best) and best[-1] < 0:
        best = best[:-1]
    a, b, runs, j_minus_i = wave.a[front.i :], wave.b[front.j :], wave.runs, -low
    # Fetching the letters cannot be vectorised, and takes most of the time. So this loop does
    # nothing else: it looks eight letters ahead at most, and ignores the rectangle's edge.
    for place in range(len(best)):
        runs[place] = equal_of_eight(a, b, best[place], best[place] + j_minus_i)
        j_minus_i -= 1
    n, last_row, passed = np.int32(front.n), np.int32(front.m + low), np.int32(0)
    for place in range(len(best)):
        i = min(np.int32(best[place] + np.int32(runs[place])), n, last_row)
        passed = np.int32(passed + i - best[place])
        best[place], last_row = i, np.int32(last_row + 1)
    return int(passed + _finish_long_runs(wave, best, low))


@inner
def _finish_long_runs(wave: Wave, best: Ints, low: int) -> int:
    """Go on along the runs that had eight equal letters, and return how many more they have."""
    front, passed = wave.front[0], 0
    a, b = wave.a[front.i :], wave.b[front.j :]
    for word in range((len(best) + 7) >> 3):
        if wave.runs_by_eight[word] & _AN_EIGHT_IN_ANY_BYTE:  # Such runs are rare.
            for place in range(8 * word, min(8 * word + 8, len(best))):
                if wave.runs[place] == 8:
                    i, j = best[place], best[place] - low - place
                    run = equal_after(a, b, i, j, min(front.n - i, front.m - j))
                    best[place], passed = i + run, passed + run
    return passed


@inner
def _last_move(wave: Wave, cost: int, k: int) -> tuple[int, int]:
    """Return the i at which this cost's best move lands on diagonal k, and its mode there."""
    front = wave.front[0]
    if cost == 0:
        return 0, NO_GAP
    i = min(reach_at(wave, cost - wave.steps.mismatch, NO_GAP, k) + 1, front.n, front.m + k)
    mode = NO_GAP
    for gap in range(INSERTION, DELETION + 1):
        in_gap = reach_at(wave, cost, gap, k)
        if in_gap > i:
            i, mode = in_gap, gap
    return i, mode


@inner
def _note_run(wave: Wave, k: int, log: Log) -> None:
    """Record the run of equal letters on diagonal k, if the latest wavefront has advanced there."""
    front = wave.front[0]
    entered, _ = _last_move(wave, front.cost, k)
    if entered > max(reach_at(wave, front.cost - 1, NO_GAP, k), -1):
        length = reach_at(wave, front.cost, NO_GAP, k) - entered
        i, j = front.i + entered, front.j + entered - k
        if front.shape == Shape.BACKWARD.value:
            i, j = wave.n - i - length, wave.m - j - length
        g = front.cost * wave.steps.factor
        note(log, (i, j, i + length, j + length), front.shape, front.depth, g)


@inner
def trace_back(wave: Wave, cost: int, mode: int, operations: NDArray[np.uint8], end: int) -> int:
    """Write the path that reaches the far corner for this cost and in this mode.

    The operations are written backwards from `end`, and the index of the first one is returned. The
    wave must have kept all its wavefronts.
    """
    front, steps = wave.front[0], wave.steps
    i, k = front.n, front.n - front.m
    while i > 0 or k != 0:
        if mode != NO_GAP:
            end -= 1
            operations[end] = DELETE if mode == DELETION else INSERT
            i, k = (i - 1, k - 1) if mode == DELETION else (i, k + 1)
            cost -= steps.gap_extend
            if reach_at(wave, cost, mode, k) != i:
                cost, mode = cost - steps.gap_open, NO_GAP
        elif reach_at(wave, cost - 1, NO_GAP, k) == i:
            cost -= 1
        else:
            entered, mode = _last_move(wave, cost, k)
            while i > entered:
                i, end = i - 1, end - 1
                operations[end] = MATCH
            if mode == NO_GAP and cost > 0:
                i, end, cost = i - 1, end - 1, cost - steps.mismatch
                operations[end] = SUBSTITUTE
    return end
