"""Timing a thread's work, also where its clock is coarse."""

import time

_TICK = 0.016  # seconds: the step of a thread's clock on Windows
_ENOUGH_TICKS = 16  # for a coarse clock to be right within 6%
_PROBE = 50e-6


class Stopwatch:
    """Measures this thread's processor time.

    Where that clock moves in steps, a short run is timed by the wall clock instead. That counts
    waiting too, so callers take the least of several runs.
    """

    def __init__(self) -> None:
        self._coarse = _is_coarse()
        self._processor, self._wall = time.thread_time(), time.perf_counter()

    def lap(self) -> float:
        """Return the seconds since the last lap, or since the start."""
        processor, wall = time.thread_time(), time.perf_counter()
        seconds = processor - self._processor
        if self._coarse and seconds < _ENOUGH_TICKS * _TICK:
            seconds = min(wall - self._wall, seconds + _TICK)
        self._processor, self._wall = processor, wall
        return seconds


def _is_coarse() -> bool:
    """Watch the clock move, since Windows reports a resolution of 100 ns for it."""
    first, deadline = time.thread_time(), time.perf_counter() + _PROBE
    while (now := time.thread_time()) == first and time.perf_counter() < deadline:
        pass
    return not 0 < now - first < _TICK / 20
