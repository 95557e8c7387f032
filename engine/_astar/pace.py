"""Slices of work, and when to give up on a search that has turned quadratic."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

from engine._progress import Monitor

# Work is counted, not timed, so that a run repeats exactly. One unit is about one match looked at
# in a layer; a slice is some tens of milliseconds.
SLICE = 8_000_000


class OutOfPatience(Exception):
    """The search has cost more than another method would."""


@dataclass
class Pace:
    monitor: Monitor
    # Given the work spent and a lower bound on the distance, how much more may be spent.
    patience: Callable[[int, int], int] | None = None
    spent: int = 0
    bound: int = 0
    seconds: dict[str, float] | None = None  # of this thread's time by stage, if that is wanted
    _lap_start: float = field(default_factory=time.thread_time)

    def lap(self, stage: str, **shares: float) -> None:
        """Charge the time since the last lap to a stage, less the shares of other stages."""
        if self.seconds is not None:
            now = time.thread_time()
            for name, share in {stage: 1 - sum(shares.values()), **shares}.items():
                self.seconds[name] = share * (now - self._lap_start)
            self._lap_start = now

    def slice(self, most: int) -> int:
        """Return how much work the next slice may do."""
        if self.patience is None:
            return most
        left = self.patience(self.spent, self.bound)
        if left <= 0:
            raise OutOfPatience
        return min(most, left)

    def spend(self, stage: str, fraction: float, work: int, states: int = 0) -> None:
        self.spent += work
        self.monitor.report(stage, fraction, states)
