"""Band doubling (Ukkonen) on Myers' bit-vectors, as in Edlib."""

import numpy as np
from numpy.typing import NDArray

from engine._baselines.band_traceback import trace_back
from engine._baselines.bitvectors import FULL_WIDTH, new_column, rewind
from engine._baselines.recorder import Recorder
from engine._baselines.sweep import STORE, Band, Checkpoints, new_goal, sweep
from engine._events import Letters
from engine._limits import Limits
from engine._progress import Monitor

_WORDS_ACROSS = 32  # words shrink until a side of the table has this many
_TILES_ACROSS = 512  # tiles widen while A keeps this many
_WIDEST_TILE = 256


def align(a: Letters, b: Letters, recorder: Recorder) -> NDArray[np.uint8]:
    """Return the operations of an optimal alignment."""
    band, checkpoints = _double(a, b, recorder)
    return trace_back(band, b, checkpoints, recorder)


def edit_distance(a: Letters, b: Letters, monitor: Monitor | None = None) -> int:
    """Return the edit distance, without tracing back."""
    band, _ = _double(a, b, Recorder(Limits(), monitor or Monitor(), record=False))
    return int(band.goal[0]["cost"])


def _double(a: Letters, b: Letters, recorder: Recorder) -> tuple[Band, Checkpoints]:
    """Sweep with ever twice the threshold, until a band arrives."""
    n, m = len(a), len(b)
    column = new_column(a, b, _word_width(max(n, m)))
    threshold = column.width
    while threshold < abs(n - m):
        threshold *= 2

    def report() -> None:
        recorder.report(f"Trying a band of {threshold:,}", column.span[0]["i"] / max(n, 1))

    while True:
        rewind(column, min((threshold + m - n) // 2, m))
        # The live states of a column lie on at most threshold + 1 diagonals.
        height = min(threshold + _WIDEST_TILE, m) // column.width + 3
        stride = max(min(n // _TILES_ACROSS, _WIDEST_TILE, STORE // height), 1)
        band = Band(column, new_goal(n, m, threshold), stride, height)
        checkpoints = sweep(band, recorder.log, report)
        if checkpoints is not None:
            return band, checkpoints
        threshold *= 2


def _word_width(length: int) -> int:
    """Return a power of two. A full word would hide the band on a short pair."""
    width = FULL_WIDTH
    while width > 1 and width * _WORDS_ACROSS > length:
        width //= 2
    return width
