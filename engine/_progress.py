"""Progress reports and cancelling, between the slices in which kernels run."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Event
from typing import NamedTuple

from engine._errors import Cancelled


class Progress(NamedTuple):
    """How far a call has come."""

    stage: str  # a few words, such as "Finding matches"
    fraction: float  # of this stage, from 0 to 1
    states: int  # computed so far


@dataclass(frozen=True)
class Monitor:
    progress: Callable[[Progress], object] | None = None
    cancel: Event | None = None

    def report(self, stage: str, fraction: float, states: int = 0) -> None:
        """Tell the caller, and raise `Cancelled` if they have had enough."""
        if self.progress is not None:
            self.progress(Progress(stage, float(fraction), int(states)))
        if self.cancel is not None and self.cancel.is_set():
            raise Cancelled("Cancelled.")
