"""The background of the grid: shaded layers, their contours, and the area where h just rose."""

from typing import NamedTuple

import numpy as np

from engine import Trace
from engine.replay import GCSH, grid_of, h_in_layers
from explorer.render import paths
from explorer.render.layers import LayerBins
from explorer.render.sheet import Pen
from explorer.render.theme import Colours, Theme, geometry
from explorer.render.view import Numbers, View

# No label goes within this many pixels of the corner where the search starts.
_CLEARING = geometry("labelClearing")


class Borders(NamedTuple):
    """The bins that have a contour on their right, and those that have one under them."""

    beside: Numbers
    below: Numbers


class Label(NamedTuple):
    text: str
    x: float
    y: float

    @property
    def half_width(self) -> float:
        return 4.5 + 3.5 * len(self.text)


class Background:
    """The layers at one step. With `compare`, it also marks where the last event raised h."""

    def __init__(
        self, trace: Trace, view: View, theme: Theme, layers: LayerBins, step: int, compare: bool
    ) -> None:
        self._view, self._theme = view, theme
        stride = layers.stride
        now = layers.at(trace.at(step), 1 if compare else stride)
        before = layers.at(trace.at(step - 1)) if compare else now
        self.levels = now - now % stride
        self.rose = before > now
        if compare and trace.options.affine:
            # GCSH then stays as it was wherever the gap to the target outweighs the seeds.
            i, j = np.meshgrid(view.across.firsts, view.down.firsts)
            old, new = (h_in_layers(trace.at(step), i, j, each) for each in (before, now))
            self.rose = new > old
        self._contours = _borders(self.levels)
        # The scale of shades is fixed for the whole run, so that the layers visibly fade as matches
        # are pruned.
        self._highest = max(layers.highest, 4)
        self._wedges = grid_of(trace).heuristic == GCSH
        self._line = theme["paper" if self._wedges else "contour"]

    @property
    def parts(self) -> set[str]:
        shown = {
            "layers": self.levels.any(),
            "contours": any(mask.any() for mask in self._contours),
            "change": self.rose.any(),
        }
        return {part for part, is_shown in shown.items() if is_shown}

    def draw(self, pen: Pen) -> None:
        """Draw the background as vector shapes, which suits large cells."""
        cell = self._view.cell
        # Each shade continues under the next one, so that no seam shows between them.
        for level in np.unique(self.levels):
            pen.fill(paths.region(self.levels >= level, cell), self._shade(level), f"layer-{level}")
        pen.fill(paths.region(self.rose, cell), self._theme["rose"], "rose")
        pen.stroke(paths.borders(*self._contours, cell), self._line, 0.9, "contours")

    def paint(self, rows: Numbers, columns: Numbers, density: int) -> Colours:
        """Return the background as an image, given the bin of each row and column of pixels."""
        fills = self._shade(self.levels)
        fills[self.rose] = self._theme["rose"]
        image = fills.take(rows, axis=0).take(columns, axis=1)
        image[_lines(self._contours, rows, columns, max(density - 1, 1))] = self._line
        return image

    def labels(self) -> list[Label]:
        """Return the contours' numbers that have room at the top, the left or a wedge's tip.

        Under GCSH, each layer has the shape of a wedge that points along the diagonal.
        """
        view, top, left = self._view, self.levels[0], self.levels[:, 0]
        wanted = self._tips() if self._wedges else []
        wanted += [
            Label(f"{max(top[bin], top[bin + 1]):,}", view.across.edges[bin + 1], 11)
            for bin in np.flatnonzero(np.diff(top))[::-1]
        ]
        for bin in np.flatnonzero(np.diff(left))[::-1]:
            label = Label(f"{max(left[bin], left[bin + 1]):,}", 0, view.down.edges[bin + 1])
            wanted.append(label._replace(x=label.half_width + 3))
        placed: list[Label] = []
        for label in wanted:
            fits = label.half_width <= label.x <= view.across.pixels - label.half_width + 8
            fits &= label.y >= 8 and label.x + label.y > _CLEARING
            if fits and not any(_labels_clash(label, other) for other in placed):
                placed.append(label)
        return placed

    def _tips(self) -> list[Label]:
        """Return a label for each wedge, beside its tip and clear of the match that ends there."""
        levels, (across, down) = self.levels, self._view
        inner = levels[:-1, :-1]
        corners = np.argwhere(((inner > levels[:-1, 1:]) & (inner > levels[1:, :-1])).T)
        tips = {int(levels[row, column]): (column, row) for column, row in corners.tolist()}
        labels = []
        for level, (column, row) in sorted(tips.items()):
            label = Label(f"{level:,}", across.edges[column + 1], max(down.edges[row] - 10, 9))
            labels.append(label._replace(x=label.x + label.half_width + 3))
        return labels

    def _shade(self, levels: Numbers) -> Colours:
        share = (levels / self._highest) ** (geometry("wedgePower") if self._wedges else 1)
        shades: Numbers = np.minimum(255 * share + 0.5, 255).astype(int)
        return self._theme.shades.take(shades, axis=0)


def draw_label(pen: Pen, theme: Theme, label: Label) -> None:
    half = label.half_width
    pill = paths.boxes((label.x - half, label.y - 8), (2 * half, 16), 8)
    pen.fill(pill, theme["paper"])
    pen.stroke(pill, theme["contour"], 0.9)
    pen.text(label.x, label.y, label.text, theme["muted"], 11, "center")


def _labels_clash(label: Label, other: Label) -> bool:
    """Return whether two labels number the same contour, or would touch."""
    reach = label.half_width + other.half_width + 3
    touch = abs(label.x - other.x) < reach and abs(label.y - other.y) < 19
    return touch or label.text == other.text


def _borders(levels: Numbers) -> Borders:
    return Borders(
        np.diff(levels, axis=1, append=levels[:, -1:]) != 0,
        np.diff(levels, axis=0, append=levels[-1:]) != 0,
    )


def _lines(
    borders: Borders, rows: Numbers, columns: Numbers, thickness: int
) -> tuple[Numbers, ...]:
    """Return y and x of the last few pixels before each border."""

    def is_last(bins: Numbers) -> Numbers:
        last: Numbers = bins != np.append(bins, [-1] * thickness)[thickness:]
        return last

    beside = borders.beside.take(rows, axis=0).take(columns, axis=1) & is_last(columns)
    below = borders.below.take(rows, axis=0).take(columns, axis=1) & is_last(rows)[:, None]
    return np.nonzero(beside | below)
