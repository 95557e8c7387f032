"""The mapping from states to pixels.

States that are smaller than a pixel are grouped into bins, each at least one pixel in size.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from explorer.render.theme import geometry

Numbers: TypeAlias = NDArray[Any]

NEVER = 2**31 - 1  # This step is later than any event.
# A side of the grid that would be under _THINNEST pixels long is stretched, to at most _STRETCHED
# pixels.
_THINNEST, _STRETCHED = 80, 160
_RUNS = 8192  # Diagonal runs are handled this many at a time, which bounds the memory.


class Axis(NamedTuple):
    states: int
    scale: float  # Pixels for each state.

    @property
    def pixels(self) -> float:
        return self.states * self.scale

    @property
    def size(self) -> int:
        """The number of states in a bin, along this axis."""
        return math.ceil(1 / self.scale)

    @property
    def firsts(self) -> Numbers:
        """Each bin's first state."""
        return np.arange(0, self.states, self.size)

    @property
    def edges(self) -> Numbers:
        edges: Numbers = np.append(self.firsts, self.states) * self.scale
        return edges

    def centre(self, state: Any) -> Any:
        return (state + 0.5) * self.scale


class View(NamedTuple):
    across: Axis  # The axis of i, along A.
    down: Axis  # The axis of j, along B.

    @property
    def cell(self) -> float:
        return min(self.across.scale, self.down.scale)

    @property
    def boxes(self) -> bool:
        """Whether states are large enough to be drawn as shapes."""
        return bool(self.cell >= geometry("boxesFrom"))

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns of bins."""
        return len(self.down.firsts), len(self.across.firsts)

    def points(self, i: Any, j: Any) -> Numbers:
        return np.stack([self.across.centre(i), self.down.centre(j)], axis=-1)

    def bins(self, i: Numbers, j: Numbers) -> Numbers:
        """Return the bin of each state, counting row by row."""
        bins: Numbers = j // self.down.size * self.shape[1] + i // self.across.size
        return bins

    def crossings(
        self, i: Numbers, j: Numbers, lengths: Numbers
    ) -> Iterator[tuple[Numbers, Numbers]]:
        """Yield the bins that diagonal runs cross. Run r goes `lengths[r]` steps from (i[r], j[r]).

        Each item is two arrays of equal length: indices of runs, and a bin that each of them
        crosses.
        """
        for start in range(0, len(i), _RUNS):
            runs = np.arange(start, min(start + _RUNS, len(i)))
            yield runs, self.bins(i[runs], j[runs])
            for begins, size in ((i[runs], self.across.size), (j[runs], self.down.size)):
                borders = (begins + lengths[runs]) // size - begins // size
                owners = np.repeat(runs, borders)
                nth = np.arange(len(owners)) - np.repeat(borders.cumsum() - borders, borders)
                along = (nth + 1) * size - np.repeat(begins % size, borders)
                yield owners, self.bins(i[owners] + along, j[owners] + along)


def fit(n: int, m: int, room: float) -> View:
    """Fit the grid into a square. Cells are square too, unless the grid would then be too thin."""
    cell = min(room / (max(n, m) + 1), geometry("largestCell"))

    def axis(states: int) -> Axis:
        if cell >= geometry("boxesFrom") or states * cell >= _THINNEST:
            return Axis(states, cell)
        return Axis(states, min(_STRETCHED / states, 2 * geometry("lettersFrom")))

    return View(axis(n + 1), axis(m + 1))


def round_step(value: float) -> int:
    """Return the least of 1, 2, 5, 10, 20, ... that is at least `value`."""
    power: int = 10 ** math.floor(math.log10(max(value, 1)))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= value)
