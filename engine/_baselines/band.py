"""Band doubling (Ukkonen) on Myers' bit-vectors, as in Edlib.

It runs the passes of `engine._blocks` with the gap cost as h. Unlike A*PA2, it always doubles the
threshold, and reuses nothing from one pass in the next. When it takes over from A*, it starts from
an upper bound on the distance, which spares it the passes that would fail.
"""

from engine._baselines.recorder import Recorder
from engine._blocks.column import FULL_WIDTH, WIDEST_BLOCK, Column, new_column, rewind
from engine._blocks.context import Sweep, without_seeds
from engine._blocks.sweep import new_sweep, rectangles, run_pass, scouting_along
from engine._blocks.thresholds import power_of_two
from engine._blocks.traceback import trace_back
from engine._divergence import Outline
from engine._events import Letters, Outcome
from engine._limits import Limits
from engine._progress import Monitor

# For a short pair, words are made smaller so that the longer sequence spans at least this many.
_WORDS_ACROSS = 32
# A is cut into about this many blocks: the first with words of under 64 rows, the second otherwise.
_BLOCKS_ACROSS, _FULL_BLOCKS_ACROSS = 256, 32
# Real edits come in clusters, so the distance can be this many times an outline's estimate of it.
_MOST_OVER_ESTIMATE = 3


def align(a: Letters, b: Letters, recorder: Recorder, outline: Outline | None = None) -> Letters:
    """Return the operations of an optimal alignment.

    With an outline of the alignment, the first threshold is usually the last. Such a run cannot be
    recorded.
    """
    # Short pairs get small words and blocks, or a replay would not show the band.
    width = min(power_of_two(max(len(a), len(b)) // _WORDS_ACROSS), FULL_WIDTH)
    across = _FULL_BLOCKS_ACROSS if width == FULL_WIDTH else _BLOCKS_ACROSS
    stride = min(max(len(a) // across, 1), WIDEST_BLOCK)
    column = new_column(a, b, width)
    threshold = _scouted_threshold(column, stride, outline, recorder) if outline else width
    sweep = _double_until_arrival(column, stride, threshold, recorder)
    distance = int(sweep.plan[0]["cost"])
    return trace_back(sweep, distance, lambda done: recorder.report("Tracing back", done))


def edit_distance(a: Letters, b: Letters, monitor: Monitor | None = None) -> int:
    """Return the edit distance, without tracing back."""
    recorder = Recorder(Limits(), monitor or Monitor(), record=False)
    sweep = _double_until_arrival(
        new_column(a, b, FULL_WIDTH), WIDEST_BLOCK, 2 * WIDEST_BLOCK, recorder
    )
    return int(sweep.plan[0]["cost"])


def _scouted_threshold(column: Column, stride: int, outline: Outline, recorder: Recorder) -> int:
    """Return a first threshold, from the cost of the best path near the outline.

    That cost is an upper bound on the distance, and is usually equal to it. If it is far above the
    outline's own estimate, the outline may be wrong, so the doubling starts a few steps below it.
    """
    sweep = scouting_along(column, stride, outline)
    _arrives(sweep, "Finding an upper bound", recorder)
    threshold = min(int(sweep.plan[0]["cost"]), max(len(column.a), len(column.b)))
    plausible = _MOST_OVER_ESTIMATE * outline.edits.sum() + WIDEST_BLOCK
    while threshold > plausible:
        threshold = (threshold + 1) // 2
    return threshold


def _double_until_arrival(column: Column, stride: int, threshold: int, recorder: Recorder) -> Sweep:
    """Double the threshold until a pass reaches the target within it, and return that pass."""
    n, m = len(column.a), len(column.b)
    while True:
        if threshold >= abs(n - m):
            rewind(column)
            sweep = new_sweep(column, without_seeds(n, m), stride, threshold)
            if _arrives(sweep, f"Trying a band of {threshold:,}", recorder):
                return sweep
        threshold *= 2


def _arrives(sweep: Sweep, stage: str, recorder: Recorder) -> bool:
    """Run and record one pass, and return whether it reached the target within its threshold."""
    noted = counted = 0

    def report(fraction: float, states: int) -> None:
        nonlocal noted, counted
        done = int(sweep.plan[0]["done"])
        blocks = rectangles(sweep, noted, done) if recorder.recording else None
        recorder.add(states - counted, blocks, sweep.now.blocks["bottom"][noted:done])
        noted, counted = done, states
        recorder.report(stage, fraction)

    return run_pass(sweep, report) == Outcome.ARRIVED
