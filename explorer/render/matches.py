"""Seed matches in a picture. They are lines, or single pixels ("specks") if there are too many."""

import numpy as np

from engine import Event, Trace
from engine.replay import layers_of
from engine.running import Monitor
from explorer.render import paths
from explorer.render.sheet import Pen
from explorer.render.theme import Theme, geometry, scaled
from explorer.render.view import NEVER, Numbers, View

# The styles are drawn in this order, so that the more important matches lie on top.
_STYLES = ("ignored", "inexact", "exact")
_MOST_LINES = geometry("mostLines")


class MatchMarks:
    def __init__(self, trace: Trace, view: View, monitor: Monitor) -> None:
        self._matches, self._view = trace.matches, view
        self._styles = np.where(layers_of(trace.at(0)) == 0, 0, 2 - trace.matches["cost"])
        prunes = np.flatnonzero(trace.events["kind"] == Event.PRUNE)
        self._pruned_at = np.full(len(trace.matches), NEVER)
        self._pruned_at[trace.events["ref"][prunes]] = prunes
        self._as_lines = view.boxes or len(trace.matches) <= _MOST_LINES
        if not self._as_lines:
            self._bin_matches(monitor)

    def draw(self, pen: Pen, theme: Theme, step: int) -> set[str]:
        """Draw the matches if they are lines, and return the legend's entries for them."""
        parts: set[str] = set()
        if not self._as_lines:
            return parts
        is_pruned = self._pruned_at < step
        for index, style in enumerate(_STYLES):
            for pruned in (False, True):
                matches = self._matches[(self._styles == index) & (is_pruned == pruned)]
                if len(matches):
                    starts = self._view.points(matches["i"], matches["j"])
                    ends = self._view.points(matches["i_end"], matches["j_end"])
                    name = f"{style}-{'pruned' if pruned else 'matches'}"
                    draw_matches(pen, theme, starts, ends, style, pruned, self._view.cell, name)
                    parts.add("pruned" if pruned else style)
        return parts

    def specks(self, step: int) -> dict[str, Numbers]:
        """Return a mask of bins for each style of match, in drawing order. Lines have no masks."""
        if self._as_lines:
            return {}
        standing = dict(zip(_STYLES, self._standing_until >= step, strict=True))
        return standing | {"pruned": self._first_pruned < step}

    def _bin_matches(self, monitor: Monitor) -> None:
        matches, view = self._matches, self._view
        self._standing_until = np.full((len(_STYLES), *view.shape), -1)
        self._first_pruned = np.full(view.shape, NEVER)
        lengths = np.minimum(matches["i_end"] - matches["i"], matches["j_end"] - matches["j"])
        for rows, bins in view.crossings(matches["i"], matches["j"], np.maximum(lengths - 1, 0)):
            if len(rows):
                monitor.report("Placing the matches", rows[0] / len(matches))
            by_style = self._styles[rows] * self._first_pruned.size + bins
            np.maximum.at(self._standing_until.ravel(), by_style, self._pruned_at[rows])
            np.minimum.at(self._first_pruned.ravel(), bins, self._pruned_at[rows])


def draw_matches(
    pen: Pen,
    theme: Theme,
    starts: Numbers,
    ends: Numbers,
    style: str,
    pruned: bool,
    cell: float,
    name: str | None = None,
) -> None:
    """Draw matches as lines. Each line ends a little early, to set it apart from the next."""
    exact, boxes = style == "exact", cell >= geometry("boxesFrom")
    lengths = np.hypot(*(ends - starts).T)[:, None]
    gap = np.minimum(scaled("matchGap", cell) / lengths, 0.3) * (lengths >= geometry("partedFrom"))
    lines = paths.segments(starts, ends - (ends - starts) * gap)
    width = scaled("exactWidth" if exact else "inexactWidth", cell)
    if pruned and exact and boxes:
        # A pruned match is hollow as well as red, so that colour-blind readers can recognise it.
        outer = scaled("hollowWidth", cell)
        pen.stroke(lines, theme["pruned"], outer + scaled("hollowEdge", cell), name)
        pen.stroke(lines, theme["paper"], outer - scaled("hollowEdge", cell))
        return
    if exact and boxes:
        pen.stroke(lines, theme["paper"], width + 2)
    dashes = (1.5 * width, 2.5 * width) if pruned and boxes else ()
    pen.stroke(lines, theme["pruned" if pruned else style], width, name, dashes=dashes)
