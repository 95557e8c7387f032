"""The margins of the grid, with positions, letters and seeds.

A letter is drawn between two states, beside the edge that consumes it.
"""

import math

import numpy as np

from engine import Trace
from engine.replay import grid_of
from explorer.render import marks, paths
from explorer.render.sheet import Pen, text_width
from explorer.render.theme import Theme, geometry
from explorer.render.view import Axis, View, round_step

_BAND = 20  # The thickness in pixels of the strip that holds the letters.
_TICK_SIZE = 11  # The font size of the positions along an axis, in pixels.


class Axes:
    """A grid's margins. Their widths in pixels are `left`, `top`, and `beyond` for the rest."""

    def __init__(self, trace: Trace, view: View) -> None:
        self._trace, self._view = trace, view
        self._along_a, self._along_b = (axis.scale >= geometry("lettersFrom") for axis in view)
        self._seed_width = trace.options.k * view.across.scale
        self._seeds = grid_of(trace).seeds if self._seed_width >= 3 else 0
        self._above = _BAND + 11 if self._along_a else 20 if self._seeds else 13
        self._beside = _BAND + 3 if self._along_b else 7
        widest = text_width(f"{len(trace.b):,}", _TICK_SIZE)
        self.beyond = math.ceil(marks.ring_radius(view.cell) - view.cell / 2) + 8
        self.left = math.ceil(self._beside + max(widest, 26)) + 10
        self.top = self._above + 18

    def draw(self, pen: Pen, theme: Theme) -> set[str]:
        """Draw the margins, and return the entries that the legend needs for them."""
        self._draw_seeds(pen, theme)
        self._draw_letters(pen, theme)
        across, down = self._view
        unit = self._trace.options.k if self._seeds and self._along_a else 1
        for text, x in _ticks(across, unit):
            half = text_width(text, _TICK_SIZE) / 2
            if x - half > 22 and x + half < across.pixels + self.beyond - 2:
                pen.text(x, -self._above, text, theme["muted"], _TICK_SIZE, "center")
                if not (self._along_a or self._seeds):
                    pen.stroke(paths.segments((x, -4), (x, -1)), theme["muted"], 0.8)
        for text, y in _ticks(down, 1):
            if y > 24:
                pen.text(-self._beside, y, text, theme["muted"], _TICK_SIZE, "right")
                if not self._along_b:
                    pen.stroke(paths.segments((-4, y), (-1, y)), theme["muted"], 0.8)
        pen.text(-10, -self._above, "A →", theme["ink"], 12, bold=True)
        pen.text(-self._beside, 6, "B ↓", theme["ink"], 12, "right", bold=True)
        return {"seeds"} if self._seeds else set()

    def _draw_seeds(self, pen: Pen, theme: Theme) -> None:
        gap = 1.6 if self._seed_width > 10 else 0.4
        width, height = self._seed_width - 2 * gap, _BAND - 2 if self._along_a else 7
        lefts = self._view.across.centre(np.arange(self._seeds) * self._trace.options.k) + gap
        corners = np.c_[lefts, np.full(self._seeds, -3 - height)]
        bars = paths.boxes(corners, (width, height), min(4, width / 2, height / 2))
        pen.fill(bars, theme["seed" if self._along_a else "layerHigh"], "seeds")

    def _draw_letters(self, pen: Pen, theme: Theme) -> None:
        across, down = self._view
        size = float(np.clip(across.scale * 0.95, 9, 15))
        for index, letter in enumerate(self._trace.a if self._along_a else ""):
            x = across.centre(index + 0.5)
            pen.text(x, -12, letter, theme["ink"], size, "center", mono=True)
        size = float(np.clip(down.scale * 0.95, 9, 15))
        for index, letter in enumerate(self._trace.b if self._along_b else ""):
            pen.text(-11, down.centre(index + 0.5), letter, theme["ink"], size, "center", mono=True)


def _ticks(axis: Axis, unit: int) -> list[tuple[str, float]]:
    """Return round positions, far enough apart for their text, each with its pixel."""
    room = 24 + 7 * len(f"{axis.states - 1:,}")
    step = unit * round_step(room / axis.scale / unit)
    return [(f"{state:,}", axis.centre(state)) for state in range(step, axis.states, step)]
