"""A wavefront: on each diagonal k = i - j, the farthest i that a given cost reaches.

Coordinates count from the corner at which the wave starts, so that a backward wave is a forward
wave over the reversed sequences.
"""

from typing import NamedTuple

import numpy as np

from engine._baselines.recorder import Log, must_pause, note
from engine._events import Ints, Letters, Shape, Table, columns
from engine._kernel import inner

UNREACHED = -2  # below any i, even after a step

# The wave crosses the n by m rectangle that starts at (i, j) of its own sequences. It holds the
# diagonals from `low` to `high`, of which those before `cursor` are extended already. The next
# wave is to hold those from `next_low` to `next_high`.
_FRONT = columns("shape depth i j n m cost low high cursor next_low next_high", np.int64)


class Wave(NamedTuple):
    a: Letters
    b: Letters
    reach: Ints  # by `slot`
    front: Table  # one row


def new_wave(a: Letters, b: Letters, shape: Shape) -> Wave:
    """Return a wave that runs `FORWARD` or `BACKWARD` once it has been started."""
    if shape == Shape.BACKWARD:
        a, b = a[::-1].copy(), b[::-1].copy()
    front = np.zeros(1, _FRONT)
    front["shape"] = shape
    return Wave(a, b, np.zeros(len(a) + len(b) + 5, np.int32), front)


def progress(wave: Wave) -> float:
    """Return the greatest share of its rectangle's i + j that the wave has covered."""
    front = wave.front[0]
    k = np.arange(front["low"], front["high"] + 1)
    farthest = np.max(2 * wave.reach[k + len(wave.b) + 2] - k)
    return float(farthest / max(front["n"] + front["m"], 1))


@inner
def slot(wave: Wave, k: int) -> int:
    """Where diagonal k is in `reach`, which has two spare slots at each end."""
    return k + len(wave.b) + 2


@inner
def start(wave: Wave, i: int, j: int, n: int, m: int, depth: int) -> None:
    """Become the unextended wave of cost 0."""
    front = wave.front[0]
    front.i, front.j, front.n, front.m, front.depth = i, j, n, m, depth
    front.cost = front.low = front.high = front.cursor = 0
    front.next_low, front.next_high = -1, 1
    wave.reach[slot(wave, 0)] = 0


@inner
def add_edit(wave: Wave) -> None:
    """Become the unextended wave that costs one more."""
    front, reach = wave.front[0], wave.reach
    low, high = slot(wave, front.low), slot(wave, front.high)
    reach[low - 2] = reach[low - 1] = reach[high + 1] = reach[high + 2] = UNREACHED
    before = reach[slot(wave, front.next_low - 1)]
    for place in range(slot(wave, front.next_low), slot(wave, front.next_high) + 1):
        here = reach[place]
        reach[place] = max(before + 1, here + 1, reach[place + 1])  # delete, substitute, insert
        before = here
    front.cost += 1
    front.low, front.high, front.cursor = front.next_low, front.next_high, front.next_low
    front.next_low -= 1
    front.next_high += 1


@inner
def extend(wave: Wave, log: Log) -> bool:
    """Slide every entry along its matches. Return False if it paused and must be called again."""
    front = wave.front[0]
    a, b = wave.a[front.i : front.i + front.n], wave.b[front.j : front.j + front.m]
    for k in range(front.cursor, front.high + 1):
        if must_pause(log):
            front.cursor = k
            return False
        i = entered = int(wave.reach[slot(wave, k)])
        while i < len(a) and i - k < len(b) and a[i] == b[i - k]:
            i += 1
        wave.reach[slot(wave, k)] = i
        # From the far edge a gap leads straight to the target, and no diagonal beyond can beat it.
        if i - k == len(b):
            front.next_low = k + 1
        if i == len(a):
            front.next_high = min(front.next_high, k - 1)
        _note_run(wave, k, entered, i, log)
    front.cursor = front.high + 1
    return True


@inner
def _note_run(wave: Wave, k: int, entered: int, reached: int, log: Log) -> None:
    front = wave.front[0]
    i, j, length = front.i + entered, front.j + entered - k, reached - entered
    if front.shape == Shape.BACKWARD.value:
        i, j = len(wave.a) - i - length, len(wave.b) - j - length
    note(log, (i, j, i + length, j + length), front.shape, front.depth, front.cost)
    log.tally[0].fuel -= length + 2
