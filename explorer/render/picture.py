"""The grid of one run at any step, drawn in the same order as by the player's picture.js."""

import numpy as np

from engine import Event, Mode, Trace
from engine.replay import Shape, final_path, recording_of, updates_of
from engine.running import Monitor
from explorer.render import marks, paths
from explorer.render.background import Background, draw_label
from explorer.render.costs import draw_costs
from explorer.render.layers import LayerBins
from explorer.render.matches import MatchMarks
from explorer.render.sheet import Pen
from explorer.render.states import StateBins, States
from explorer.render.theme import Colours, Theme, geometry, scaled
from explorer.render.view import NEVER, Axis, Numbers, View

# With more boxes than this, the corners are left square, because rounding them is slow.
_MOST_ROUNDED = geometry("mostRounded")


class Picture:
    """Draws the grid. Large cells are shapes and small ones an image, so an SVG stays small."""

    def __init__(self, trace: Trace, view: View, theme: Theme, monitor: Monitor) -> None:
        self.trace, self.view, self.theme = trace, view, theme
        # In large cells, a state inside a gap has a mark of its own. In small ones, the cell's box
        # stands for all three of its states.
        apart = len(recording_of(trace).modes) > 0 and view.cell >= geometry("gapsFrom")
        self._states = StateBins(trace, view, monitor, Mode.NO_GAP if apart else None)
        gaps = (Mode.INSERTION, Mode.DELETION) if apart else ()
        self._in_gaps = {mode: StateBins(trace, view, monitor, mode) for mode in gaps}
        self._matches = MatchMarks(trace, view, monitor)
        self._layers = LayerBins(trace, view)
        self._latest: tuple[tuple[int, bool], Background] | None = None

    def draw(self, pen: Pen, step: int, calm: bool = True) -> set[str]:
        """Draw a step, and return the entries that the legend needs for it.

        With `calm=False`, marks that last for only one event are left out. They would flicker in an
        animation that skips steps.
        """
        trace, view, theme = self.trace, self.view, self.theme
        kind = trace.events["kind"][step - 1] if step and calm else None
        background = self._background(step, compare=bool(kind == Event.CONTOUR))
        states = self._states.at(step)
        parts = {part for part, mask in states._asdict().items() if mask.any()} | background.parts
        if view.boxes:
            background.draw(pen)
            self._draw_states(pen, states)
            for mode in self._in_gaps:
                parts |= self._draw_gap_states(pen, mode, step)
        else:
            parts |= self._paint(pen, background, states, step)
        outline = paths.boxes((-0.5, -0.5), (view.across.pixels + 1, view.down.pixels + 1))
        pen.stroke(outline, theme["line"], 1)
        if kind in (Event.PRUNE, Event.CONTOUR):
            self._draw_pruning(pen, step - 1 if kind == Event.PRUNE else step - 2)
        parts |= self._matches.draw(pen, theme, step) | self._draw_path(pen, step)
        parts |= draw_costs(pen, theme, trace, view, step, states.expanded)
        for label in background.labels():
            draw_label(pen, theme, label)
        # A classic aligner's last event can lie far from the target, so marking it would only
        # puzzle the reader.
        if step and (trace.options.records("queue") or step < len(trace.events)):
            parts.add(self._draw_current(pen, step - 1))
        if "ignored" in parts and len(recording_of(trace).prepruned):
            parts = (parts - {"ignored"}) | {"unused"}
        return parts

    def _background(self, step: int, compare: bool) -> Background:
        key = updates_of(self.trace.at(step)), compare
        if self._latest is None or self._latest[0] != key:
            background = Background(self.trace, self.view, self.theme, self._layers, step, compare)
            self._latest = key, background
        return self._latest[1]

    def _colours(self, part: str, mask: Numbers, bins: StateBins | None = None) -> Colours:
        """Return the colour of each expanded or extended bin."""
        bins = bins or self._states
        if not self.theme.by_order:
            return np.tile(self.theme[part], (int(mask.sum()), 1))
        first = bins.expanded_at if part == "expanded" else bins.extended_at
        per_event = 255 / max(len(self.trace.events) - 1, 1)
        colours: Colours = self.theme.order[(first[mask] * per_event).astype(int)]
        return colours

    def _draw_states(self, pen: Pen, states: States) -> None:
        view = self.view
        touched = np.minimum(self._states.expanded_at, self._states.extended_at) < NEVER
        rounded = bool(touched.sum() <= _MOST_ROUNDED)
        for part, mask in (("extended", states.extended), ("expanded", states.expanded)):
            centres = view.points(*np.nonzero(mask)[::-1])
            colours = self._colours(part, mask)
            packed_rgb = colours @ (1 << 16, 1 << 8, 1)
            for index, rgb in enumerate(np.unique(packed_rgb)):
                alike, name = packed_rgb == rgb, f"{part}-{index}" if index else part
                marks.draw_boxes(pen, centres[alike], view.cell, colours[alike][0], name, rounded)
        centres = view.points(*np.nonzero(states.open)[::-1])
        marks.draw_open(pen, self.theme, centres, view.cell, "open")

    def _draw_gap_states(self, pen: Pen, mode: Mode, step: int) -> set[str]:
        """Draw the states inside one kind of gap, and return the legend's entries for them."""
        view, theme, bins = self.view, self.theme, self._in_gaps[mode]
        states, kind = bins.at(step), mode.name.lower()
        centres = view.points(*np.nonzero(states.expanded)[::-1])
        colours = self._colours("expanded", states.expanded, bins)
        for index, colour in enumerate(np.unique(colours, axis=0)):
            alike, name = centres[(colours == colour).all(axis=1)], f"expanded-{kind}-{index}"
            marks.draw_arrowheads(pen, theme, alike, view.cell, mode, colour, name)
        centres = view.points(*np.nonzero(states.open)[::-1])
        marks.draw_arrowheads(pen, theme, centres, view.cell, mode, None, f"open-{kind}")
        parts = {part for part, mask in states._asdict().items() if mask.any()}
        return parts | {"gaps"} if parts else parts

    def _paint(self, pen: Pen, background: Background, states: States, step: int) -> set[str]:
        """Draw background, specks and states as one image, and return the legend's entries."""
        theme = self.theme
        # Specks, the matches that are drawn as single pixels, go under the states. At this scale
        # they would hide the band of computed states, which matters more.
        masks = self._matches.specks(step) | states._asdict()
        colours = np.zeros((*self.view.shape, 3), np.uint8)
        topmost = np.zeros(self.view.shape, np.uint8)
        for index, (part, mask) in enumerate(masks.items(), 1):
            topmost[mask] = index
            if part in ("expanded", "extended"):
                colours[mask] = self._colours(part, mask)
            else:
                colours[mask] = small_open(theme) if part == "open" else theme[part]
        rows, columns = (_bins(axis, pen.density) for axis in (self.view.down, self.view.across))
        image = background.paint(rows, columns, pen.density)
        y, x = np.nonzero(topmost.take(rows, axis=0).take(columns, axis=1))
        image[y, x] = colours[rows[y], columns[x]]
        pen.image(image, "grid")
        return {part for index, part in enumerate(masks, 1) if (topmost == index).any()}

    def _draw_path(self, pen: Pen, step: int) -> set[str]:
        if step < len(self.trace.events) or len(corners := final_path(self.trace)) < 2:
            return set()
        points = self.view.points(corners["i"], corners["j"])
        marks.draw_path(pen, self.theme, points, self.view.cell, "path")
        return {"path"}

    def _draw_pruning(self, pen: Pen, prune: int) -> None:
        i, j, i_end, j_end, _ = self.trace.matches[self.trace.events["ref"][prune]].item()
        glow = paths.segments(self.view.points(i, j), self.view.points(i_end, j_end))
        width = scaled("aimWidth", self.view.cell)
        pen.stroke(glow, self.theme["pruned"], width, "pruning", opacity=0.3)

    def _draw_current(self, pen: Pen, index: int) -> str:
        trace, view, event = self.trace, self.view, self.trace.events[index]
        if (
            trace.options.records("blocks")
            and event["kind"] == Event.EXPAND
            and trace.blocks["shape"][event["ref"]] == Shape.RECTANGLE
        ):
            i, j, i_end, j_end, *_ = trace.blocks[event["ref"]].item()
            corner = view.points(i - 0.5, j - 0.5)
            block = paths.boxes(corner, view.points(i_end + 0.5, j_end + 0.5) - corner)
            pen.stroke(block, self.theme["current"], 2, "current")
            return "block"
        marks.draw_ring(pen, self.theme, view.points(event["i"], event["j"]), view.cell, "current")
        return "current"


def small_open(theme: Theme) -> Colours:
    """Return the colour of an open state that is too small to be drawn hollow.

    When states are coloured by order, the usual orange would look like a late state.
    """
    return theme["both" if theme.by_order else "open"]


def _bins(axis: Axis, density: int) -> Numbers:
    """Return the bin of each pixel of an image."""
    return np.repeat(
        np.arange(len(axis.firsts)), np.diff(np.round(axis.edges * density)).astype(int)
    )
