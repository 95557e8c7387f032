"""WFA and BiWFA under affine costs (Marco-Sola and others, 2021 and 2023).

WFA keeps every wavefront until one reaches the target, and traces back through them. Its memory
grows with the square of the cost. BiWFA grows a wave from each end, and keeps only their latest
wavefronts. The state where they meet splits the pair into two *pieces* of half the cost, which are
split in turn until they are cheap enough for WFA. So here, WFA is BiWFA that never splits.

Splitting the halves again would take as long as the first split. This BiWFA avoids most of that by
keeping a few *checkpoints* of the first two waves. A short wave from the meeting then finds where
the path crosses the latest checkpoint, a wave from there finds the next crossing, and so on.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from engine._baselines.affine.pieces import CURSOR, NEVER, PIECE, Path, Piece, Waves, solve
from engine._baselines.affine.wavefront import (
    Wave,
    copy_of,
    new_wave,
    progress,
    steps_of,
    with_room,
)
from engine._baselines.recorder import Recorder
from engine._costs import Costs, cost_without_search
from engine._events import Letters, Shape
from engine._geometry import NO_GAP
from engine._limits import exceeded

_MOST_PIECES = 512  # The size of the stack. It is ample, since each split about halves the cost.
_DEAREST_UNSPLIT = 100  # BiWFA would lose time by splitting a cheaper piece of a long pair.
_MOST_CHECKPOINTS = 16  # When a wave has this many, every second one is dropped.
_FIRST_STRIDE = 64  # The first checkpoints lie apart by the cost of this many of the dearest moves.
_ENTRIES_PER_STATE = 16  # WFA may hold this many numbers for each state that the limit allows.


def align(
    a: Letters, b: Letters, costs: Costs, recorder: Recorder, *, splits: bool
) -> NDArray[np.uint8]:
    """Return the operations of an optimal alignment, by BiWFA if it `splits` and else by WFA."""
    aligner = _Aligner(a, b, costs, recorder, splits)
    bound = cost_without_search(costs, len(a), len(b)) // aligner.steps.factor
    pieces = [Piece(0, 0, NO_GAP, len(a), len(b), NO_GAP, bound, 0)]
    if bound > aligner.path.dearest_unsplit:
        pieces = aligner.split_at_checkpoints(pieces)
    return aligner.align_pieces(pieces)


class _Aligner:
    """Owns the waves and the stack of pieces, and calls the kernel for one slice at a time."""

    def __init__(
        self, a: Letters, b: Letters, costs: Costs, recorder: Recorder, splits: bool
    ) -> None:
        self.steps = steps = steps_of(costs)
        self._recorder, letters = recorder, len(a) + len(b)
        forward = new_wave(a, b, steps, Shape.FORWARD)
        self._waves = Waves(forward, new_wave(a, b, steps, Shape.BACKWARD), copy_of(forward))
        # A short pair is split as far as it can be, since it is aligned in order to be watched.
        unsplit = max(3 * steps.dearest, min(letters // 32, _DEAREST_UNSPLIT))
        self.path = Path(
            operations=np.empty(letters, np.uint8),
            pieces=np.zeros(_MOST_PIECES, PIECE),
            cursor=np.zeros(1, CURSOR),
            dearest_unsplit=unsplit if splits else NEVER,
            most_states=NEVER if splits else int(recorder.limits.states),
        )
        self._cursor = self.path.cursor[0]

    def split_at_checkpoints(self, pair: list[Piece]) -> list[Piece]:
        """Return the pieces of the whole pair, from left to right."""
        stride = _FIRST_STRIDE * self.steps.dearest
        checkpoints: list[tuple[Wave, Wave]] = []
        self._push(pair, splits_only=True)
        self._cursor["pause_at"] = stride
        while not self._cursor["has_split"]:
            self._solve_slice()
            near, far, _ = self._waves
            self._report("Meeting in the middle", self._share_crossed)
            if far.front[0]["cost"] == self._cursor["pause_at"]:
                checkpoints.append((copy_of(near), copy_of(far)))
                if len(checkpoints) == _MOST_CHECKPOINTS:
                    checkpoints, stride = checkpoints[1::2], 2 * stride
                self._cursor["pause_at"] += stride
        pieces = self._pending()
        forward, backward, _ = self._waves
        for from_start, from_end in reversed(checkpoints):
            pieces[:1] = self._split_at(pieces[0], backward, from_start)
            pieces[-1:] = self._split_at(pieces[-1], forward, from_end)
        self._waves = self._waves._replace(near=forward, far=backward)
        return pieces

    def _split_at(self, piece: Piece, wave: Wave, checkpoint: Wave) -> list[Piece]:
        """Split a piece where a wave from its one corner meets a checkpoint from the other."""
        is_gap = piece.i == piece.i_end or piece.j == piece.j_end
        if is_gap or piece.bound - checkpoint.front[0]["cost"] < 4 * self.steps.dearest:
            return [piece]
        self._waves = self._waves._replace(near=wave, far=checkpoint)
        self._push([piece], splits_only=True, far_is_frozen=True)
        while not self._cursor["has_split"]:
            self._solve_slice()
            self._report("Aligning the halves")
        return self._pending()

    def align_pieces(self, pieces: list[Piece]) -> NDArray[np.uint8]:
        """Return the operations that align the pieces."""
        self._push(pieces)
        self._cursor["written"] = len(self.path.operations)
        while self._cursor["pending"]:
            self._solve_slice()
            if len(pieces) > 1:
                self._report("Aligning the halves", self._share_written)
            else:
                self._report("Spreading wavefronts", lambda: progress(self._waves.whole))
        return self.path.operations[self._cursor["written"] :]

    def _push(
        self, pieces: list[Piece], splits_only: bool = False, far_is_frozen: bool = False
    ) -> None:
        self.path.pieces[: len(pieces)] = pieces
        cursor = self._cursor
        cursor["pending"], cursor["has_split"], cursor["pause_at"] = len(pieces), False, NEVER
        cursor["splits_only"], cursor["far_is_frozen"] = splits_only, far_is_frozen

    def _pending(self) -> list[Piece]:
        return list(map(Piece._make, self.path.pieces[: self._cursor["pending"]].tolist()))

    def _share_crossed(self) -> float:
        return progress(self._waves.near) + progress(self._waves.far)

    def _share_written(self) -> float:
        """Return the share of all letters that lie to the right of the pending pieces."""
        pending = self._pending()
        return (
            1 - (pending[-1].i_end + pending[-1].j_end) / len(self.path.operations)
            if pending
            else 1
        )

    def _solve_slice(self) -> None:
        self._recorder.reserve(max(wave.reach.shape[2] for wave in self._waves))
        full = solve(self._waves, self.path, self._recorder.log)
        if full >= 0:
            waves = list(self._waves)
            waves[full] = with_room(waves[full], keeps_all=waves[full] is self._waves.whole)
            self._waves = Waves(*waves)

    def _report(self, stage: str, fraction: Callable[[], float] = float) -> None:
        """Report progress, and raise `LimitError` if WFA has passed the limit on states."""
        recorder, whole, most = self._recorder, self._waves.whole, self.path.most_states
        recorder.report(stage, min(fraction(), 1) if recorder.is_watched else 0)
        if recorder.expanded > most or whole.reach.size > _ENTRIES_PER_STATE * max(most, 2**16):
            recorder.reached = int(progress(whole) * whole.n)
            raise exceeded(recorder.limits, "states")
