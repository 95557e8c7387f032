"""`Trace`, the recording of one run."""

from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral

import numpy as np
from numpy.typing import NDArray

from engine._errors import InputError
from engine._events import Event, Letters, Recording, Table
from engine._geometry import Grid, make_grid
from engine._notice import Notice
from engine._replay.hot_spots import HotSpot, hot_spots
from engine._replay.snapshot import Snapshot
from engine._replay.verdict import Verdict, verdict_of
from engine._result import Result
from engine.options import Options


@dataclass(frozen=True, kw_only=True, eq=False)
class Trace:
    """Every event of one run, from which the state of the search at any step can be rebuilt.

    `engine.trace` and `engine.load` return one. *Step* s is the moment after the first s events, so
    step 0 is the start and step `len(trace.events)` is the end.

    Attributes:
        a: The letters of the reference as they were aligned: in upper case, without gap signs.
        b: The letters of the query, likewise.
        options: The options of the search, as the attributes `heuristic`, `k`, `r`, `prune`, `dt`,
            `method` and `costs`. `k` and `r` are numbers, even if you left them to be chosen.
        result: The `Result`, or None if a limit stopped the run. With `method="auto"`, band
            doubling then supplies a result, but its work is not among the events.
        stopped: A `Notice` about the limit that cut the events short, or None if none did.
        notices: A tuple of `Notice`. If there is a result, they are the same as the result's.
        names: The names of A and B, for titles and saved runs.

    Example:
        >>> import engine
        >>> trace = engine.trace("GATTACA", "GACTACA", k=3, r=1)
        >>> trace.result.distance
        1
        >>> expansions = trace.events[trace.events["kind"] == engine.Event.EXPAND]
        >>> expansions[["i", "j", "g"]][-1].item()  # The search ends at the target.
        (7, 7, 1)
        >>> trace.matches.tolist()  # The seed TAC has a match, and the seed GAT has none.
        [(3, 3, 6, 6, 0)]
    """

    a: str = field(repr=False)
    b: str = field(repr=False)
    options: Options
    result: Result | None
    stopped: Notice | None = None
    notices: tuple[Notice, ...] = ()
    names: tuple[str, str] = ("A", "B")
    _recording: Recording = field(repr=False)

    @property
    def events(self) -> Table:
        """A NumPy structured array with a row for each event, in the order in which they happened.

        The columns are `kind`, which is an `Event`; the state `i`, `j`; its cost so far, `g`; its
        heuristic, `h`; and `ref`, whose meaning `Event` gives for each kind. A value that was not
        computed is -1.
        """
        return self._recording.events

    @cached_property
    def modes(self) -> Letters:
        """A NumPy array with the `Mode` of each event's state: in no gap, or in which kind of gap.

        All are `Mode.NO_GAP`, unless A* ran with a cost for opening a gap.
        """
        modes = self._recording.modes
        return modes if len(modes) else np.zeros(len(self.events), np.uint8)

    @property
    def matches(self) -> Table:
        """A NumPy structured array with one row for each match of a seed, sorted by `i`.

        The columns are `i`, `j`, `i_end`, `j_end` and `cost`. The seed a[i:i_end] aligns to
        b[j:j_end] with `cost` edits, which is less than r. If opening a gap has a cost, then two
        letters at the seed's edge may be deleted as one edit, and rows may then be equal.
        """
        return self._recording.matches

    @property
    def blocks(self) -> Table:
        """A NumPy structured array of the states that each EXPAND computed. It is empty for A*.

        A row covers the states from (`i`, `j`) to (`i_end`, `j_end`), both included. Its `shape` is
        0 for a rectangle, 1 for a diagonal run that was computed forwards, and 2 for one that was
        computed backwards. Its `round` is the threshold for band doubling and A*PA2, and the depth
        of the recursion for BiWFA.
        """
        return self._recording.blocks

    def at(self, step: int) -> Snapshot:
        """Return the heuristic as it stands after the first `step` events, as a `Snapshot`."""
        if not isinstance(step, Integral) or not 0 <= step <= len(self.events):
            raise InputError(f"step must be from 0 to {len(self.events)}, not {step!r}.")
        updates = int(np.searchsorted(self._contour_events, step))
        return Snapshot(self._grid, self._recording, int(step), updates, self.stopped)

    def hot_spots(self) -> list[HotSpot]:
        """Return the stretches of A that are costly for A*, the worst first.

        Each has a `start`, an `end`, a `cause` and a `description`. `help` on one explains all of
        its fields. A pair of fewer than 100 letters has no hot spots. They are defined only for
        unit costs, so other costs raise `InputError`.
        """
        if self.options.affine:
            raise InputError(
                "Hot spots are found only at unit costs. Trace the pair without costs."
            )
        return hot_spots(self)

    @cached_property
    def verdict(self) -> Verdict | None:
        """Where your own heuristic fails to be admissible or consistent on this pair, if at all.

        `help(trace.verdict)` explains its fields. It is None for a named heuristic.
        """
        return verdict_of(self) if self._recording.h.size else None

    @cached_property
    def _grid(self) -> Grid:
        return make_grid(len(self.a), len(self.b), self.options)

    @cached_property
    def _contour_events(self) -> NDArray[np.intp]:
        """The indices of the CONTOUR events."""
        return np.flatnonzero(self.events["kind"] == Event.CONTOUR)
