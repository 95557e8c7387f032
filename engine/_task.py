"""What a method is given to work on."""

from collections.abc import Callable
from typing import Any, NamedTuple

from engine._events import Letters, Table
from engine._limits import Limits
from engine._progress import Monitor
from engine.options import Options


class Task(NamedTuple):
    a: Letters
    b: Letters
    options: Options
    limits: Limits
    monitor: Monitor
    divergence: Callable[[], float]  # estimated when first needed
    seconds: dict[str, float] | None = None  # to be filled with the time of each stage
    function: Callable[[Table, Table], Any] | None = None  # if the heuristic is one
