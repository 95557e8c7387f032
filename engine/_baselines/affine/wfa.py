"""WFA and BiWFA under affine costs (Marco-Sola and others, 2021 and 2023).

WFA keeps every wavefront until one reaches the target, and traces back through them. Its memory
grows with the square of the cost. BiWFA grows a wave from each end, and keeps only their latest
wavefronts. The state where they meet splits the pair into two *pieces* of half the cost, which are
split in turn until they are cheap enough for WFA. So here, WFA is BiWFA that never splits.

If the waves meet inside a gap, one letter of that gap becomes a piece of its own and pays for
opening it. The pieces on both sides may then continue the gap without opening it again.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._baselines.affine.wavefront import (
    Wave,
    advance,
    has_room,
    new_wave,
    progress,
    reach_at,
    span,
    start,
    steps_of,
    trace_back,
    wavefront,
    with_room,
)
from engine._baselines.recorder import Log, Recorder, must_pause
from engine._cigar import DELETE, INSERT
from engine._costs import Costs, cost_without_search
from engine._events import Letters, Row, Shape, Table, columns
from engine._geometry import DELETION, INSERTION, NO_GAP
from engine._kernel import inner, kernel
from engine._limits import exceeded

# A piece goes from (i, j) to (i_end, j_end), and costs at most `bound`. A gap of the kind `mode` at
# its start, or of the kind `mode_end` at its end, is open already.
_PIECE = columns("i j mode i_end j_end mode_end bound depth", np.int64)
_MOST_PIECES = 256  # The size of the stack. It is ample, since each split about halves the cost.
# The operations from `written` on are done. `pending` is the height of the stack, and `started`
# says whether the waves have been started for the piece on top of it. If they have met, then the
# best meeting so far has this `cost`, and is at the forward wave's state (`i`, `k`, `mode`), which
# costs `forward`. In WFA, `cost` and `mode` are those of the best arrival at the far corner.
_CURSOR = columns("written pending started cost forward i k mode", np.int64)
_NEVER = 2**56  # No piece costs this much, and no run computes so many states.
_DEAREST_UNSPLIT = 100  # BiWFA would lose time by splitting a cheaper piece of a long pair.
_ENTRIES_PER_STATE = 16  # WFA may hold this many numbers for each state that the limit allows.


class _Waves(NamedTuple):
    forward: Wave
    backward: Wave
    whole: Wave  # This one keeps all its wavefronts, and crosses the pieces that are not split.


class _Path(NamedTuple):
    """The alignment, which is completed piece by piece from right to left."""

    operations: NDArray[np.uint8]
    pieces: Table  # A stack, with the rightmost piece on top.
    cursor: Table  # A single row of type _CURSOR.
    dearest_unsplit: int
    most_states: int


def align(
    a: Letters, b: Letters, costs: Costs, recorder: Recorder, *, splits: bool
) -> NDArray[np.uint8]:
    """Return the operations of an optimal alignment, by BiWFA if it `splits` and else by WFA."""
    steps, letters = steps_of(costs), len(a) + len(b)
    forward = new_wave(a, b, steps, Shape.FORWARD)
    whole = forward._replace(reach=forward.reach.copy(), front=forward.front.copy())
    waves = _Waves(forward, new_wave(a, b, steps, Shape.BACKWARD), whole)
    # A short pair is split as far as it can be, since it is aligned in order to be watched.
    unsplit = max(3 * steps.dearest, min(letters // 32, _DEAREST_UNSPLIT)) if splits else _NEVER
    most_states = _NEVER if splits else int(recorder.limits.states)
    pieces, cursors = np.zeros(_MOST_PIECES, _PIECE), np.zeros(1, _CURSOR)
    path = _Path(np.empty(letters, np.uint8), pieces, cursors, unsplit, most_states)
    bound = cost_without_search(costs, len(a), len(b)) // steps.factor
    pieces[0] = 0, 0, NO_GAP, len(a), len(b), NO_GAP, bound, 0
    cursor = cursors[0]
    cursor["written"], cursor["pending"] = letters, 1
    while cursor["pending"]:
        waves = _Waves(*(with_room(wave, keeps_all=wave is waves.whole) for wave in waves))
        recorder.reserve(max(wave.reach.shape[2] for wave in waves))
        _solve(waves, path, recorder.log)
        _report(waves, path, recorder)
        too_large = waves.whole.reach.size > _ENTRIES_PER_STATE * max(most_states, 2**16)
        if recorder.expanded > most_states or too_large:
            recorder.reached = int(progress(waves.whole) * len(a))
            raise exceeded(recorder.limits, "states")
    return path.operations[cursor["written"] :]


def _report(waves: _Waves, path: _Path, recorder: Recorder) -> None:
    cursor = path.cursor[0]
    piece = path.pieces[max(cursor["pending"] - 1, 0)]
    if piece["depth"]:
        left = (piece["i_end"] + piece["j_end"]) / len(path.operations)
        recorder.report("Aligning the halves", 1 - left)
    elif piece["bound"] <= path.dearest_unsplit:
        recorder.report("Spreading wavefronts", progress(waves.whole) if cursor["started"] else 1)
    else:
        crossed = progress(waves.forward) + progress(waves.backward)
        recorder.report("Meeting in the middle", min(crossed, 1))


@kernel
def _solve(waves: _Waves, path: _Path, log: Log) -> None:
    """Align the pieces on the stack, until a slice of work is done or a wave needs more room."""
    cursor = path.cursor[0]
    while cursor.pending and not must_pause(log) and log.tally[0].expanded <= path.most_states:
        piece = path.pieces[cursor.pending - 1]
        if piece.depth and (piece.i == piece.i_end or piece.j == piece.j_end):
            _write_gap(path, piece)
            continue
        unsplit = piece.bound <= path.dearest_unsplit
        if not cursor.started:
            _start(waves, piece, unsplit)
            cursor.started, cursor.cost = True, _NEVER
        ahead, behind = waves.forward.front[0], waves.backward.front[0]
        wave = waves.forward if ahead.cost <= behind.cost else waves.backward
        wave = waves.whole if unsplit else wave
        if not has_room(wave, unsplit, log):
            return
        advance(wave, log)
        if unsplit:
            _finish_if_arrived(wave, path, piece)
        else:
            _split_if_met(waves, path, piece)


@inner
def _start(waves: _Waves, piece: Row, unsplit: bool) -> None:
    n, m, steps = piece.i_end - piece.i, piece.j_end - piece.j, waves.whole.steps
    # The waves may pay for opening a gap that is open already, and may pass each other by a move.
    bound = piece.bound + 2 * steps.gap_open + steps.dearest + 2
    corner = piece.i, piece.j, piece.mode
    start(waves.whole if unsplit else waves.forward, corner, n, m, bound, piece.depth)
    if not unsplit:
        backward = waves.backward
        corner = backward.n - piece.i_end, backward.m - piece.j_end, piece.mode_end
        start(backward, corner, n, m, bound, piece.depth)


@inner
def _write_gap(path: _Path, piece: Row) -> None:
    """Write a piece that has letters of only one sequence, and pop it."""
    cursor = path.cursor[0]
    for _ in range(piece.i_end - piece.i + piece.j_end - piece.j):
        cursor.written -= 1
        path.operations[cursor.written] = INSERT if piece.i == piece.i_end else DELETE
    cursor.pending -= 1


@inner
def _finish_if_arrived(wave: Wave, path: _Path, piece: Row) -> None:
    """Write the piece and pop it, once no later wavefront can arrive for less."""
    cursor, front = path.cursor[0], wave.front[0]
    # A path that arrives in a gap that is open already gets the cost of opening it back.
    refund = wave.steps.gap_open if piece.mode_end != NO_GAP else 0
    for mode, cost in ((NO_GAP, front.cost), (piece.mode_end, front.cost - refund)):
        if cost < cursor.cost and reach_at(wave, front.cost, mode, front.n - front.m) == front.n:
            cursor.cost, cursor.forward, cursor.mode = cost, front.cost, mode
    if front.cost - refund >= cursor.cost:
        end = cursor.written
        cursor.written = trace_back(wave, cursor.forward, cursor.mode, path.operations, end)
        cursor.pending -= 1
        cursor.started = False


@inner
def _split_if_met(waves: _Waves, path: _Path, piece: Row) -> None:
    """Look for a better meeting with the newest wavefront, and split once there can be none.

    Some state of a cheapest path costs the two waves the same, to within one move. So a wavefront
    need only be compared with those of the other wave that are at most one move cheaper.
    """
    cursor, steps = path.cursor[0], waves.whole.steps
    ahead, behind = waves.forward.front[0].cost, waves.backward.front[0].cost
    newest = max(ahead, behind)
    for other in range(min(ahead, behind), max(newest - steps.dearest, 0) - 1, -1):
        forward, backward = (newest, other) if ahead > behind else (other, newest)
        # Where the states in no gap do not overlap, neither do those in a gap, nor cheaper ones.
        is_better = forward + backward - steps.gap_open < cursor.cost
        if is_better and not _meet(waves, forward, backward, cursor):
            break
    if 2 * behind >= cursor.cost + steps.gap_open + steps.dearest:
        cursor.started = False
        if cursor.cost <= path.dearest_unsplit:
            piece.bound = cursor.cost
        else:
            _split(path, piece)


@inner
def _meet(waves: _Waves, forward: int, backward: int, cursor: Row) -> bool:
    """Return whether the wavefronts of these costs overlap, and note it if that is a better way."""
    gap_open = waves.whole.steps.gap_open
    for mode in range(3):
        cost = forward + backward - (gap_open if mode != NO_GAP else 0)
        if mode == NO_GAP or cost < cursor.cost:
            i, k = _overlap(waves, forward, backward, mode)
            if i < 0 and mode == NO_GAP:
                return False
            if i >= 0 and cost < cursor.cost:
                cursor.cost, cursor.forward, cursor.i, cursor.k = cost, forward, i, k
                cursor.mode = mode
    return True


@inner
def _overlap(waves: _Waves, forward: int, backward: int, mode: int) -> tuple[int, int]:
    """Return i and k of a forward state that is level with a backward one or past it, or -1, 0."""
    front = waves.forward.front[0]
    target, (low, high) = front.n - front.m, span(waves.forward, forward)
    low_behind, high_behind = span(waves.backward, backward)
    low, high = max(low, target - high_behind), min(high, target - low_behind)
    if low > high:
        return -1, 0
    from_start = wavefront(waves.forward, forward, low)[mode]
    from_end = wavefront(waves.backward, backward, target - high)[mode]
    last, most = high - low, np.int32(-1)
    # The first loop has no early exit, so that LLVM turns it into vector instructions.
    for place in range(last + 1):
        most = max(most, np.int32(from_start[place] + from_end[np.uint64(last - place)]))
    if most >= front.n:
        for place in range(last + 1):
            if from_start[place] + from_end[last - place] >= front.n:
                return int(from_start[place]), low + place
    return -1, 0


@inner
def _split(path: _Path, piece: Row) -> None:
    """Replace the piece by three: up to the meeting, the last letter of its gap if any, and on."""
    cursor = path.cursor[0]
    middle, right = path.pieces[cursor.pending], path.pieces[cursor.pending + 1]
    i, j, mode = piece.i + cursor.i, piece.j + cursor.i - cursor.k, cursor.mode
    piece.depth = middle.depth = right.depth = piece.depth + 1
    right.i, right.j, right.mode = i, j, mode
    right.i_end, right.j_end, right.mode_end = piece.i_end, piece.j_end, piece.mode_end
    middle.i, middle.j = i - (mode == DELETION), j - (mode == INSERTION)
    middle.i_end, middle.j_end = i, j
    piece.i_end, piece.j_end, piece.mode_end = middle.i, middle.j, mode
    piece.bound, right.bound = cursor.forward, cursor.cost - cursor.forward
    cursor.pending += 2
