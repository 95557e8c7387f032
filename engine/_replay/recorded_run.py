"""What the analyses of a run need to know about it.

`Trace` offers the analyses as methods, so it imports their modules. Those modules therefore take a
`RecordedRun`, which every `Trace` is, and do not import `Trace` in turn.
"""

from typing import Protocol

from engine._events import Letters, Recording, Table
from engine._result import Result
from engine.options import Options


class RecordedRun(Protocol):
    """The attributes of a `Trace` that hold its data. `Trace` explains each of them."""

    @property
    def a(self) -> str: ...
    @property
    def b(self) -> str: ...
    @property
    def options(self) -> Options: ...
    @property
    def result(self) -> Result | None: ...
    @property
    def stopped(self) -> str | None: ...
    @property
    def events(self) -> Table: ...
    @property
    def modes(self) -> Letters: ...
    @property
    def matches(self) -> Table: ...
    @property
    def _recording(self) -> Recording: ...
    @property
    def _contour_events(self) -> Table: ...
