"""The Bokeh figures of an experiment. Each is made once, and then refilled as rows arrive."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import panel as pn
from bokeh.models import ColumnDataSource, CustomJS, HoverTool, Range1d, TapTool
from bokeh.palettes import Viridis256
from bokeh.plotting import figure

from explorer.experiments.runs import Row
from explorer.experiments.view.axes import Axis, Scale, pin_size, style_axis
from explorer.experiments.view.labels import name_of, outcome_of, replay_limit_notice
from explorer.experiments.view.style import FONT, Look, text_on

_STRIP = 0.1  # This share of the height, at the top, is for runs that are over budget.
_TOOLTIP = (
    '<div style="max-width: 300px; font-size: 13px"><b>@name</b><br>@outcome<br><i>@hint</i></div>'
)
# A click sends the run's number, and not the point's index, because the points may have changed by
# the time that the click reaches the server.
_PICK = """
const index = source.selected.indices.at(-1);
if (index === undefined) return;
source.tags = [source.data.run[index], Date.now()];
source.selected.indices = [];
"""
_RUN = ("run", "name", "outcome", "hint")
_COLUMNS = {
    "strip": ("left", "right", "bottom", "top"),
    "guides": ("xs", "ys"),
    "lines": ("xs", "ys", "colour"),
    "boxes": ("left", "right", "bottom", "top", "fill", "alpha", "hatch", *_RUN),
    "best": ("left", "right", "bottom", "top"),
    "points": ("x", "y", "marker", "fill", "edge", "width", *_RUN),
    "texts": ("x", "y", "text", "colour", "align", "baseline", "dx", "dy"),
}
_Records = list[tuple[Any, ...]]
_Range = tuple[float, float]
# Without CSS containment a canvas keeps its size, and covers the text that grows beneath it.
_FILL: dict[str, Any] = {"sizing_mode": "stretch_both", "margin": 0, "styles": {"contain": "size"}}


class _Text(NamedTuple):
    x: float
    y: float
    text: str
    colour: str
    align: str = "center"
    baseline: str = "middle"
    dx: int = 0
    dy: int = 0


class Plot:
    """A Bokeh figure of runs. Pointing at a run describes it, and clicking it calls `pick`.

    The `add_` methods collect rows for the figure's data sources, and `finish` sends those that
    have changed. A series is a number, which selects a colour and a marker.
    """

    def __init__(
        self, title: str, x: Axis, y: Axis, look: Look, pick: Callable[[Row], object]
    ) -> None:
        self._look, self._pick = look, pick
        self._rows: list[Row] = []
        self._described: dict[int, tuple[int, str, str, str]] = {}
        self._drawn: dict[str, _Records] = {}
        self._sources: dict[str, Any] = {
            name: ColumnDataSource({column: [] for column in columns}, name=name)
            for name, columns in _COLUMNS.items()
        }
        self.figure: Any = _empty_figure(title, x, y, look)
        self._add_glyphs()
        # The browser should send only clicks back to the server, and not what the theme restyles.
        for model in self.figure.references() - {self._sources["points"], self._sources["boxes"]}:
            model.syncable = False
        self.clear(x, y)

    def clear(self, x: Axis, y: Axis) -> None:
        self.x_axis, self.y_axis = x, y
        self._records: dict[str, _Records] = {name: [] for name in _COLUMNS}
        # These are placed by `finish`, because their positions depend on the ranges of the axes.
        self._runs: list[tuple[float | None, float, int, Row]] = []
        self._guides: list[tuple[Sequence[float], Sequence[float], str]] = []
        self._thresholds: list[tuple[float, str]] = []

    def add_run(self, x: float | None, y: float, series: int, row: Row) -> None:
        """Mark a run. A run that exceeded its budget goes in a strip at the top, whatever its y.

        Such a run may also have no x, for example if x is the divergence, which the run never
        found. It is then drawn at the right edge.
        """
        self._runs.append((x, y, series, row))

    def add_line(self, xs: Sequence[float], ys: Sequence[float], series: int) -> None:
        self._records["lines"].append((list(xs), list(ys), self._look.colour(series)))

    def add_guide(self, xs: Sequence[float], ys: Sequence[float], label: str) -> None:
        """Draw a dashed, labelled line to compare the runs with."""
        self._guides.append((xs, ys, label))

    def add_threshold(self, x: float, label: str) -> None:
        """Draw a dashed, labelled line from the bottom of the plot to its top."""
        self._thresholds.append((x, label))

    def add_box(
        self,
        x: _Range,
        y: _Range,
        row: Row,
        text: str = "",
        *,
        series: int | None = None,
        shade: float | None = None,
    ) -> None:
        """Draw a rectangle in the colour of a series, or in a shade from 0 (cheap) to 1 (costly).

        Give neither `series` nor `shade` for a run that exceeded its budget.
        """
        if series is not None:
            fill = self._look.colour(series)
        elif shade is not None:
            fill = Viridis256[math.floor(250 - 225 * shade)]
        else:
            fill = self._look["warning"]
        hatch = "/" if row.stopped else " "
        self._records["boxes"].append((*x, *y, fill, 1, hatch, *self._describe(row)))
        if text:
            colour = self._look["ink"] if row.stopped else text_on(fill)
            self._records["texts"].append(_Text(sum(x) / 2, sum(y) / 2, text, colour))

    def add_caption(self, x: _Range, y: _Range, row: Row, text: str) -> None:
        """Write text beside a bar. An invisible box under it makes it clickable like the bar."""
        look = self._look
        self._records["boxes"].append((*x, *y, look["paper"], 0, " ", *self._describe(row)))
        self._records["texts"].append(_Text(x[0], sum(y) / 2, text, look["ink"], "left", dx=6))

    def add_frame(self, x: _Range, y: _Range) -> None:
        """Outline the box of the best run."""
        self._records["best"].append((*x, *y))

    def finish(self) -> None:
        """Fit the axes to what was added, and update the data sources."""
        records, ink = self._records, self._look["ink"]
        stopped = sorted({series for _, _, series, row in self._runs if row.stopped})
        x, y = self._fit_axes(_STRIP if stopped else 0)
        for xs, ys, label in self._guides:
            records["guides"].append((list(xs), list(ys)))
            records["texts"].append(self._label(xs, ys, label, x))
        for at, label in self._thresholds:
            records["guides"].append(([at, at], [y.start, y.end]))
            records["texts"].append(_Text(at, y.at(0.01), label, ink, "left", "bottom", 6))
        if stopped:
            records["strip"].append((x.start, x.end, y.at(1 - _STRIP), y.end))
            place = x.at(0.015), y.at(1 - _STRIP / 2)
            records["texts"].append(_Text(*place, "over budget", ink, "left"))
        records["points"] = [self._point(run, x, y, stopped) for run in self._runs]
        for name in _COLUMNS:
            self._set(name, records[name])

    def _fit_axes(self, headroom: float) -> tuple[Scale, Scale]:
        """Set the ranges and ticks, leaving the share `headroom` of the height free at the top."""
        xs = [x for x, _, _, _ in self._runs]
        ys = [y for _, y, _, row in self._runs if not row.stopped]
        for guide_xs, guide_ys, _ in self._guides:
            xs += guide_xs
            ys += guide_ys
        exact = bool(self.x_axis.ticks or self.y_axis.ticks)
        x = Scale.around(self.x_axis, xs, exact=exact)
        y = Scale.around(self.y_axis, ys, exact=exact, headroom=headroom)
        self.figure.x_range.update(start=x.start, end=x.end)
        self.figure.y_range.update(start=y.start, end=y.end)
        if self.x_axis.log:
            self.figure.xaxis[0].ticker.ticks = x.log_ticks(1)
        if self.y_axis.log:
            self.figure.yaxis[0].ticker.ticks = y.log_ticks(1 - headroom)
        return x, y

    def _label(self, xs: Sequence[float], ys: Sequence[float], label: str, x: Scale) -> _Text:
        """Place a guide's label beside its end if there is room, and otherwise under the line."""
        if x.share(xs[-1]) < 0.8 or not x.log:
            return _Text(xs[-1], ys[-1], label, self._look["muted"], "left", "middle", 7)
        along, up = x.at(0.8), ys[-1]
        # Interpolate along the guide, which is a straight line on two logarithmic axes.
        if xs[0] < along:
            up = ys[0] * (ys[-1] / ys[0]) ** (math.log(along / xs[0]) / math.log(xs[-1] / xs[0]))
        align = "center" if ys[0] == ys[-1] else "left"
        return _Text(along, up, label, self._look["muted"], align, "top", 0, 5)

    def _point(
        self, run: tuple[float | None, float, int, Row], x: Scale, y: Scale, stopped: list[int]
    ) -> tuple[Any, ...]:
        run_x, run_y, series, row = run
        colour, paper = self._look.colour(series), self._look["paper"]
        across = x.at(0.98) if run_x is None else max(run_x, x.at(0.01))
        if row.stopped:
            # Each series has its own height within the strip, so that none hides another.
            lane = (stopped.index(series) + 1) / (len(stopped) + 1)
            up, paint = y.at(1 - _STRIP * lane), (paper, colour, 2.0)
        else:
            up, paint = max(run_y, y.at(0.01)), (colour, paper, 0.8)
        return across, up, self._look.marker(series), *paint, *self._describe(row)

    def _describe(self, row: Row) -> tuple[int, str, str, str]:
        if id(row) not in self._described:
            hint = replay_limit_notice(row) or "Click to open it in Explore."
            self._described[id(row)] = len(self._rows), name_of(row), outcome_of(row), hint
            self._rows.append(row)
        return self._described[id(row)]

    def _set(self, name: str, records: _Records) -> None:
        if records != self._drawn.get(name):
            self._drawn[name] = records
            columns = enumerate(_COLUMNS[name])
            self._sources[name].data = {key: [r[at] for r in records] for at, key in columns}

    def _picked(self, attr: str, old: Any, new: Any) -> None:
        if new and new[0] in range(len(self._rows)):
            self._pick(self._rows[new[0]])

    def _add_glyphs(self) -> None:
        plot, look, sources = self.figure, self._look, self._sources
        sides = {side: side for side in _COLUMNS["strip"]}
        plot.quad(**sides, source=sources["strip"], color=look["warning"], level="underlay")
        plot.multi_line(
            source=sources["guides"], color=look["muted"], line_dash=[6, 5], line_width=1.5
        )
        plot.multi_line(source=sources["lines"], color="colour", line_width=2.5, alpha=0.75)
        boxes = plot.quad(
            **sides,
            source=sources["boxes"],
            fill_color="fill",
            alpha="alpha",
            hatch_pattern="hatch",
            hatch_color=look["open"],
            hatch_alpha=0.3,
            line_color=look["paper"],
            line_width=1.5,
        )
        plot.quad(
            **sides,
            source=sources["best"],
            fill_color=None,
            line_color=look["pruned"],
            line_width=4,
        )
        points = plot.scatter(
            source=sources["points"],
            marker="marker",
            size=12 * look.unit,
            fill_color="fill",
            line_color="edge",
            line_width="width",
        )
        plot.text(
            source=sources["texts"],
            text_color="colour",
            text_align="align",
            text_baseline="baseline",
            x_offset="dx",
            y_offset="dy",
            text_font={"value": FONT},
            text_font_size=f"{14 * look.unit:.0f}px",
        )
        for renderer in (boxes, points):
            renderer.update(selection_glyph=None, nonselection_glyph=None)
            source = renderer.data_source
            source.selected.js_on_change("indices", CustomJS(args={"source": source}, code=_PICK))
            source.on_change("tags", self._picked)
        runs = [boxes, points]
        plot.add_tools(
            HoverTool(renderers=runs, tooltips=_TOOLTIP, limit=2), TapTool(renderers=runs)
        )


def _empty_figure(title: str, x: Axis, y: Axis, look: Look) -> Any:
    make: Any = figure
    plot = make(
        title=title,
        x_axis_type="log" if x.log else "linear",
        y_axis_type="log" if y.log else "linear",
        x_range=Range1d(start=1, end=10),
        y_range=Range1d(start=1, end=10),
        tools="",
        toolbar_location=None,
        sizing_mode="stretch_both",
        background_fill_color=look["paper"],
        border_fill_color=look["paper"],
        outline_line_color=look["line"],
        min_border_right=16,
    )
    pin_size(plot.title, "text_font_size", 16 * look.unit)
    style_axis(plot.xaxis[0], plot.xgrid[0], x, look.unit)
    style_axis(plot.yaxis[0], plot.ygrid[0], y, look.unit)
    return plot


class PlotGrid:
    """The plots of the page. An experiment calls `start` and draws; the page then calls `finish`.

    Call both with the document locked, since they change Bokeh's models.
    """

    def __init__(self, pick: Callable[[Row], object]) -> None:
        self.look = Look(False)
        self.plots: list[Plot] = []
        self.view = pn.Column(sizing_mode="stretch_both", margin=0, min_height=280)
        self._pick = pick
        # The look, titles and axes for which the present figures were made.
        self._layout: object = None
        self._across = 2
        self._is_new = False  # Whether the figures have yet to be put on the page.
        self.forget()

    def start(self, frames: Sequence[tuple[str, Axis, Axis]], across: int = 2) -> list[Plot]:
        """Return an empty plot for each (title, x axis, y axis), laid out `across` to a row.

        The figures of the previous drawing are reused if they fit, so that the page holds still.
        """
        look = self.look
        layout = look, [(title, x.label, x.ticks, y.ticks) for title, x, y in frames]
        if layout == self._layout:
            for plot, (_, x, y) in zip(self.plots, frames, strict=True):
                plot.clear(x, y)
            return self.plots
        self._layout, self._across = layout, 1 if look.narrow else across
        self.plots = [Plot(*frame, look, self._pick) for frame in frames]
        self._is_new = True
        return self.plots

    def finish(self) -> None:
        """Send what was drawn to the browser."""
        for plot in self.plots:
            plot.finish()
        if self._is_new:
            self._is_new = False
            panes = [pn.pane.Bokeh(plot.figure, **_FILL) for plot in self.plots]
            self.view.min_height = 340 * len(panes) if self.look.narrow else 280
            self.view.objects = [
                pn.Row(*panes[at : at + self._across], **_FILL | {"margin": (0, 8)})
                for at in range(0, len(panes), self._across)
            ]

    def forget(self) -> None:
        """Make new figures next time, because Bokeh's do not survive being taken off the page."""
        self._layout, self.plots, self.view.objects = None, [], [pn.Spacer()]
