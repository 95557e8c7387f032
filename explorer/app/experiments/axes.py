"""The range and the look of a plot's axes."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple, Self

from bokeh.models import CustomJSTickFormatter, FixedTicker

from explorer.app.experiments.looks import FONT, Look
from explorer.experiments.charts import Axis

_MARGIN = 0.05
_TICK = """
const round = (value) => Number(value.toPrecision(3));
if (unit === "%") return `${round(100 * tick)}%`;
if (unit === "s") return tick && tick < 1 ? `${round(1000 * tick)} ms` : `${round(tick)} s`;
const sizes = [[1e12, "T"], [1e9, "G"], [1e6, "M"], [1e3, "k"]];
const [size, suffix] = sizes.find(([size]) => round(tick) >= size) ?? [1, ""];
return `${round(tick / size)}${suffix}`;
"""


class Scale(NamedTuple):
    start: float
    end: float
    log: bool

    @classmethod
    def around(
        cls, axis: Axis, values: Iterable[float | None], *, exact: bool, headroom: float = 0
    ) -> Self:
        """Cover the values with a margin, leaving a share at the end free."""
        if exact:
            return cls(axis.covers[0], axis.covers[1], False)
        known = [v for v in (*axis.covers, *values) if v is not None and (v > 0 or not axis.log)]
        low, high = min(known, default=1), max(known, default=1000)
        if low == high:
            low, high = low / 2, 2 * high or 1
        tight = cls(low, high, axis.log)
        start = tight.at(-_MARGIN) if low else 0
        return cls(start, tight.at((1 + 2 * _MARGIN) / (1 - headroom) - _MARGIN), axis.log)

    def at(self, share: float) -> float:
        if self.log:
            return self.start * math.pow(self.end / self.start, share)
        return self.start + (self.end - self.start) * share

    def share(self, value: float) -> float:
        if self.log:
            return math.log(value / self.start) / math.log(self.end / self.start)
        return (value - self.start) / (self.end - self.start)


def style_axis(model: Any, grid: Any, axis: Axis, look: Look) -> None:
    model.update(
        axis_label=axis.label or None,
        axis_label_text_color=look["muted"],
        axis_label_text_font=FONT,
        axis_label_text_font_size="14px",
        axis_label_text_font_style="normal",
        major_label_text_color=look["ink"],
        major_label_text_font=FONT,
        major_label_text_font_size="14px",
        axis_line_color=None,
        major_tick_line_color=None,
        minor_tick_line_color=None,
    )
    grid.update(grid_line_color=None if axis.ticks else look["line"], grid_line_alpha=0.7)
    if axis.ticks:
        model.update(ticker=FixedTicker(ticks=list(axis.ticks)))
        model.major_label_overrides = dict(axis.ticks)
    else:
        model.formatter = CustomJSTickFormatter(args={"unit": axis.unit}, code=_TICK)
