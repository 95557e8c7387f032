"""The input of an alignment method, such as A* or band doubling."""

from collections.abc import Callable
from typing import NamedTuple

from engine._divergence import Divergence
from engine._events import NO_TABLE, Ints, Letters
from engine._limits import Limits
from engine._progress import Monitor
from engine.options import Options


class Task(NamedTuple):
    """The cleaned letters, the decided options, and all else that a method needs to run."""

    a: Letters
    b: Letters
    options: Options
    limits: Limits
    monitor: Monitor
    divergence: Divergence  # It estimates the edits per letter, when first called.
    seconds: dict[str, float] | None = None  # If given, A* fills in the time of each stage.
    # If the heuristic is a formula or a function, this computes it for every state, as h[j, i].
    heuristic_table: Callable[[], Ints] = lambda: NO_TABLE
