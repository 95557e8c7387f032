"""The kernel of WFA and BiWFA, which aligns or splits the *pieces* on a stack.

A cheap piece is crossed by one wave, and traced back. A dear one is split where two waves from its
corners meet. If they meet inside a gap, one letter of that gap becomes a piece of its own and pays
for opening it. The pieces on both sides may then continue the gap without opening it again.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._baselines.affine.wavefront import (
    Wave,
    advance,
    has_room,
    reach_at,
    span,
    start,
    trace_back,
    wavefront,
)
from engine._baselines.recorder import Log, is_recording, must_pause
from engine._cigar import DELETE, INSERT
from engine._events import Row, Shape, Table, columns
from engine._geometry import DELETION, INSERTION, NO_GAP
from engine._kernel import inner, kernel

NEVER = 2**56  # No piece costs this much, and no run computes so many states.


class Piece(NamedTuple):
    """A part of the pair that a cheapest path crosses from (i, j) to (i_end, j_end)."""

    i: int
    j: int
    mode: int  # A gap of this kind is open already at the start.
    i_end: int
    j_end: int
    mode_end: int  # A gap of this kind that reaches the end need not be opened.
    bound: int  # The piece costs at most this much.
    depth: int  # How many splits led to it.


PIECE = columns(" ".join(Piece._fields), np.int64)
# The kernel's place in its work:
# - `pending` is the height of the stack, and the operations from `written` on are done.
# - `started` says whether the waves have been started for the piece on top of the stack.
# - `cost` is that of the best way across that piece so far. It passes the state (`i`, `k`, `mode`)
#   of the near wave, which costs `near_cost`. For an unsplit piece, that state is the far corner.
# - With `splits_only`, the kernel returns once it `has_split` one piece.
# - It also returns when the far wave has reached the cost `pause_at`.
# - With `far_is_frozen`, the far wave is a checkpoint, and only the near one advances.
CURSOR = columns(
    "pending written started cost near_cost i k mode splits_only has_split pause_at far_is_frozen",
    np.int64,
)


class Waves(NamedTuple):
    near: Wave  # A piece is split at a state of this wave.
    far: Wave  # This one runs the other way.
    whole: Wave  # This one keeps all its wavefronts, and crosses the pieces that are not split.


class Path(NamedTuple):
    """The alignment, which is completed piece by piece from right to left."""

    operations: NDArray[np.uint8]
    pieces: Table  # A stack, with the rightmost piece on top.
    cursor: Table  # A single row of type CURSOR.
    dearest_unsplit: int
    most_states: int


@kernel
def solve(waves: Waves, path: Path, log: Log) -> int:
    """Work on the pieces for one slice. Return the place in `waves` of one that is full, or -1."""
    cursor, near, far = path.cursor[0], waves.near.front[0], waves.far.front[0]
    while _can_continue(path, far, log):
        piece = path.pieces[cursor.pending - 1]
        is_gap = piece.i == piece.i_end or piece.j == piece.j_end
        if is_gap and piece.depth:
            _write_gap(path, piece)
            continue
        unsplit = piece.bound <= path.dearest_unsplit and not cursor.splits_only
        if not cursor.started:
            _start(waves.whole if unsplit else waves.near, piece)
            if not unsplit and not cursor.far_is_frozen:
                _start(waves.far, piece)
            cursor.started, cursor.cost = True, NEVER
        near_moves = bool(cursor.far_is_frozen) or near.cost <= far.cost
        wave = waves.whole if unsplit else waves.near if near_moves else waves.far
        if not has_room(wave, unsplit):
            return 2 if unsplit else 0 if near_moves else 1
        if is_recording(log) and log.tally[0].notes + wave.reach.shape[2] > len(log.notes):
            break
        advance(wave, log)
        if unsplit:
            _finish_if_arrived(wave, path, piece)
        else:
            _split_if_met(waves, near_moves, path, piece)
    return -1


@inner
def _can_continue(path: Path, far: Row, log: Log) -> bool:
    cursor = path.cursor[0]
    return bool(
        cursor.pending
        and not (cursor.splits_only and cursor.has_split)
        and far.cost != cursor.pause_at
        and not must_pause(log)
        and log.tally[0].expanded <= path.most_states
    )


@inner
def _start(wave: Wave, piece: Row) -> None:
    corner = piece.i, piece.j, piece.mode
    if wave.front[0].shape == Shape.BACKWARD.value:
        corner = wave.n - piece.i_end, wave.m - piece.j_end, piece.mode_end
    # Two waves may both pay for opening one gap, and may pass each other by a move.
    bound = piece.bound + 2 * wave.steps.gap_open + wave.steps.dearest + 2
    start(wave, corner, piece.i_end - piece.i, piece.j_end - piece.j, bound, piece.depth)


@inner
def _write_gap(path: Path, piece: Row) -> None:
    """Write a piece that has letters of only one sequence, and pop it."""
    cursor = path.cursor[0]
    for _ in range(piece.i_end - piece.i + piece.j_end - piece.j):
        cursor.written -= 1
        path.operations[cursor.written] = INSERT if piece.i == piece.i_end else DELETE
    cursor.pending -= 1


@inner
def _finish_if_arrived(wave: Wave, path: Path, piece: Row) -> None:
    """Write the piece and pop it, once no later wavefront can arrive for less."""
    cursor, front = path.cursor[0], wave.front[0]
    # A path that arrives in a gap that is open already gets the cost of opening it back.
    refund = wave.steps.gap_open if piece.mode_end != NO_GAP else 0
    for mode, cost in ((NO_GAP, front.cost), (piece.mode_end, front.cost - refund)):
        if cost < cursor.cost and reach_at(wave, front.cost, mode, front.n - front.m) == front.n:
            cursor.cost, cursor.near_cost, cursor.mode = cost, front.cost, mode
    if front.cost - refund >= cursor.cost:
        end = cursor.written
        cursor.written = trace_back(wave, cursor.near_cost, cursor.mode, path.operations, end)
        cursor.pending -= 1
        cursor.started = False


@inner
def _split_if_met(waves: Waves, near_moved: bool, path: Path, piece: Row) -> None:
    """Look for a better meeting with the newest wavefront, and split once there can be none.

    A path cannot skip more costs than its dearest move. So the newest wavefront need only be
    compared with that many of the other wave's latest ones.
    """
    cursor, steps = path.cursor[0], waves.near.steps
    near, far = waves.near.front[0].cost, waves.far.front[0].cost
    for back in range(min(steps.dearest, far if near_moved else near) + 1):
        near_cost, far_cost = (near, far - back) if near_moved else (near - back, far)
        may_be_better = near_cost + far_cost - steps.gap_open < cursor.cost
        if may_be_better and not _meet(waves, near_cost, far_cost, cursor):
            break
    if near + far > cursor.cost + steps.gap_open + steps.dearest:
        cursor.started, cursor.has_split = False, True
        if cursor.cost <= path.dearest_unsplit:
            piece.bound = cursor.cost
        else:
            _split(path, piece, waves.near.front[0].shape == Shape.FORWARD.value)


@inner
def _meet(waves: Waves, near_cost: int, far_cost: int, cursor: Row) -> bool:
    """Return whether the wavefronts of these costs overlap, and note it if that is a better way.

    If their states in no gap do not overlap, then neither do those in a gap, nor any cheaper ones.
    """
    for mode in range(3):
        cost = near_cost + far_cost - (waves.near.steps.gap_open if mode != NO_GAP else 0)
        if mode == NO_GAP or cost < cursor.cost:
            i, k = _overlap(waves, near_cost, far_cost, mode)
            if i < 0 and mode == NO_GAP:
                return False
            if i >= 0 and cost < cursor.cost:
                cursor.cost, cursor.near_cost = cost, near_cost
                cursor.i, cursor.k, cursor.mode = i, k, mode
    return True


@inner
def _overlap(waves: Waves, near_cost: int, far_cost: int, mode: int) -> tuple[int, int]:
    """Return i and k of a near state that is level with a far one or past it, or else -1 and 0."""
    front = waves.near.front[0]
    target, (low, high) = front.n - front.m, span(waves.near, near_cost)
    far_low, far_high = span(waves.far, far_cost)
    low, high = max(low, target - far_high), min(high, target - far_low)
    if low > high:
        return -1, 0
    near = wavefront(waves.near, near_cost, low)[mode]
    far = wavefront(waves.far, far_cost, target - high)[mode]
    last, most = high - low, np.int32(-1)
    # The first loop has no early exit, so that LLVM turns it into vector instructions.
    for place in range(last + 1):
        most = max(most, np.int32(near[place] + far[np.uint64(last - place)]))
    if most >= front.n:
        for place in range(last + 1):
            if near[place] + far[last - place] >= front.n:
                return int(near[place]), low + place
    return -1, 0


@inner
def _split(path: Path, piece: Row, near_runs_forward: bool) -> None:
    """Replace the piece by three. The middle one is empty, or one letter of a gap."""
    cursor = path.cursor[0]
    left, middle, right = piece, path.pieces[cursor.pending], path.pieces[cursor.pending + 1]
    along_a, along_b = cursor.mode == DELETION, cursor.mode == INSERTION
    if near_runs_forward:
        middle.i, middle.j = piece.i + cursor.i - along_a, piece.j + cursor.i - cursor.k - along_b
        left.bound = cursor.near_cost
    else:
        middle.i, middle.j = piece.i_end - cursor.i, piece.j_end - cursor.i + cursor.k
        left.bound = cursor.cost - cursor.near_cost
    right.i = middle.i_end = middle.i + along_a
    right.j = middle.j_end = middle.j + along_b
    right.i_end, right.j_end, right.mode_end = piece.i_end, piece.j_end, piece.mode_end
    left.i_end, left.j_end = middle.i, middle.j
    left.mode_end = right.mode = cursor.mode
    right.bound = cursor.cost - left.bound
    left.depth = middle.depth = right.depth = piece.depth + 1
    cursor.pending += 2
