"""One step of a recorded search as a figure: the grid, with its legend and caption underneath."""

import math
from typing import NamedTuple

from engine import Trace
from engine.replay import work
from engine.running import Monitor
from explorer.render import caption
from explorer.render.axes import Axes
from explorer.render.legend import draw_legend
from explorer.render.picture import Picture
from explorer.render.sheet import Sheet
from explorer.render.theme import Theme
from explorer.render.view import View, fit

ROOM = 560  # The length in pixels of the grid's longer side, at most.
_DENSITY = 3  # Each pixel of the layout becomes this many image pixels, in each direction.
_NARROWEST = 440  # The legend and the caption get at least this width, in pixels.
_MARGIN = 12  # The space under the caption, in pixels.


class Layout(NamedTuple):
    """The sizes of a figure, in pixels.

    `view` is the grid. Its margins are `axes.left`, `axes.top`, and `axes.beyond` both on the right
    and underneath.
    """

    view: View
    axes: Axes

    @property
    def text_width(self) -> int:
        return max(math.ceil(self.view.across.pixels), _NARROWEST)

    @property
    def width(self) -> int:
        return self.axes.left + self.text_width + self.axes.beyond

    @property
    def bottom(self) -> int:
        """The y at which the margin under the grid ends, and the legend can start."""
        return self.axes.top + math.ceil(self.view.down.pixels) + self.axes.beyond


def lay_out(trace: Trace, room: float = ROOM) -> Layout:
    view = fit(len(trace.a), len(trace.b), room)
    return Layout(view, Axes(trace, view))


def draw_figure(trace: Trace, step: int, theme: Theme, monitor: Monitor) -> Sheet:
    """Draw the search as it is at `step`, with its legend and caption."""
    layout = lay_out(trace)
    picture = Picture(trace, layout.view, theme, monitor)
    monitor.report("Drawing", 0.3)
    sheet = Sheet(theme["paper"], _DENSITY)
    pen = sheet.pen(layout.axes.left, layout.axes.top)
    parts = layout.axes.draw(pen, theme) | picture.draw(pen, step)
    paragraphs = caption.describe(trace, layout.view, layout.text_width)
    paragraphs.append(caption.position(trace, step, work(trace)[step]) + caption.outcome(trace))
    draw_footer(sheet, layout, layout.bottom, theme, parts, paragraphs)
    return sheet


def draw_footer(
    sheet: Sheet,
    layout: Layout,
    top: int,
    theme: Theme,
    parts: set[str],
    paragraphs: list[list[str]],
) -> None:
    """Draw the legend and the caption from `top` down, and end the sheet under them.

    `parts` names the kinds of mark that were drawn, such as "expanded", and the legend lists only
    those. Each of the caption's `paragraphs` is a list of phrases.
    """
    left, width = layout.axes.left, layout.text_width
    top += draw_legend(sheet.pen(left, top), theme, parts, layout.view.boxes, width) + 6
    top += caption.draw_caption(sheet.pen(left, top), theme, paragraphs, width)
    sheet.description = " ".join(f"{'; '.join(phrases)}." for phrases in paragraphs)
    sheet.resize(layout.width, top + _MARGIN)
