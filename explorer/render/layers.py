"""The layer of every bin of a picture, computed for all bins at once."""

import numpy as np

from engine import Mode, Snapshot, Trace
from engine.replay import GCSH, grid_of, layers_of, leeway, potential, transform
from explorer.render.theme import geometry
from explorer.render.view import Numbers, View, round_step


class LayerBins:
    """Gives the value of `Snapshot.layer` at the first state of each bin, using NumPy."""

    def __init__(self, trace: Trace, view: View) -> None:
        grid, start = grid_of(trace), trace.at(0)
        self._r = grid.r
        self._shape = view.shape
        self.highest = int(layers_of(start).max(initial=0))
        # The contours of GCSH run side by side, one diagonal apart, so they crowd in a small
        # picture.
        crowding = geometry("contourGap") / view.down.scale if grid.heuristic == GCSH else 0
        # Only every `stride`-th contour is drawn, so that the lines stay apart.
        self.stride = round_step(
            max(self.highest / geometry("mostContours"), min(crowding, self.highest / 4))
        )

        i, j = (values.ravel() for values in np.meshgrid(view.across.firsts, view.down.firsts))
        x, y = transform(grid, i, j, potential(grid, i))
        free = leeway(grid, i, Mode.NO_GAP)
        x, y = x - free, y - free
        self._bins = np.argsort(x, kind="stable")  # Sorted look-ups are several times quicker.
        self._x, self._y = x[self._bins], y[self._bins]
        i, j = trace.matches["i"], trace.matches["j"]
        starts = transform(grid, i, j, potential(grid, i))
        self._rows = np.argsort(starts[0], kind="stable")
        self._starts = [values[self._rows].astype(np.int64) for values in starts]
        # This is more than any two coordinates differ by.
        self._apart = 4 * grid.drift * (grid.n + grid.m + 1)

    def at(self, snapshot: Snapshot, stride: int = 1) -> Numbers:
        """Return the layers as [row, column], rounded down to multiples of `stride`.

        Contours are nested, so each bin finds its layer by binary search over them. This takes
        O(matches + bins log contours).
        """
        layers = layers_of(snapshot)[self._rows]
        keys, reach = self._staircases(layers, stride)
        found = np.zeros(len(self._bins), np.int64)
        for bit in reversed(range((int(layers.max(initial=0)) // stride).bit_length())):
            offset = (found + (1 << bit)) * self._apart
            inside = reach[np.searchsorted(keys, self._x + offset)] >= self._y - offset
            found += inside * (1 << bit)
        levels = np.empty(len(found), np.int32)
        levels[self._bins] = found * stride
        return levels.reshape(self._shape)

    def _staircases(self, layers: Numbers, stride: int) -> tuple[Numbers, Numbers]:
        """Return all contours as one staircase: sorted x, and the highest y at or after each x.

        A point is inside contour l if it precedes a match of the layers l to l + r - 1. Contour c
        is shifted by c times `_apart`, so that one binary search and one running maximum serve all
        contours.
        """
        bounding = [
            np.flatnonzero((layers > below) & ((layers - below) % stride == 0))
            for below in range(self._r)
        ]
        contours = [(layers[rows] - below) // stride for below, rows in enumerate(bounding)]
        rows, offset = np.concatenate(bounding), np.concatenate(contours) * np.int64(self._apart)
        x, y = self._starts[0][rows] + offset, self._starts[1][rows] - offset
        order = np.argsort(x, kind="stable")
        heights = np.append(y[order], np.iinfo(np.int64).min)
        return x[order], np.maximum.accumulate(heights[::-1])[::-1]
