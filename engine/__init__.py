"""Exact global alignment with A*PA, and a record of every step that it takes.

`align` returns a `Result`. `trace` also records the search, as a `Trace` that `save` and `load`
keep in a file. `read` yields the sequences in a file, and `generate` makes a random pair. Call
`help` on any of these for its reference.

The two sequences are called A, the reference, and B, the query. A *state* (i, j) stands for having
aligned a[:i] with b[:j]. Its cost so far is g, the heuristic's estimate of the cost still to come
is h, and f is g + h.

Example:
    >>> import engine
    >>> result = engine.align("GATTACA", "GACTACA")
    >>> result.distance, result.cigar
    (1, '2=1X4=')
"""

from engine._api import align, trace
from engine._costs import Costs
from engine._errors import Cancelled, InputError, LimitError
from engine._events import Event, Mode
from engine._files.reader import read
from engine._files.saved.load import load
from engine._files.saved.save import save
from engine._generator import generate
from engine._limits import Limits
from engine._notice import Notice
from engine._progress import Progress
from engine._record import Record
from engine._replay.snapshot import Snapshot
from engine._replay.trace import Trace
from engine._result import Result, Stats

__all__ = [
    "Cancelled",
    "Costs",
    "Event",
    "InputError",
    "LimitError",
    "Limits",
    "Mode",
    "Notice",
    "Progress",
    "Record",
    "Result",
    "Snapshot",
    "Stats",
    "Trace",
    "align",
    "generate",
    "load",
    "read",
    "save",
    "trace",
]
