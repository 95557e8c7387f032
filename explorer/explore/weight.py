"""What the weight w of `w * csh` trades: fewer states, for a cost that may be too high."""

import re
from collections.abc import Mapping
from typing import Any

from bokeh.models import HoverTool, NumeralTickFormatter
from bokeh.plotting import figure

from engine.running import Monitor, measure
from explorer.app.settings import SETTINGS
from explorer.assets import palette
from explorer.pairs import Pair

_WEIGHTS = [0, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5]


def weight_of(heuristic: str) -> float | None:
    found = re.fullmatch(r"(\d+(?:\.\d*)?) *\* *csh", heuristic)
    return float(found[1]) if found else None


def trade_off(pair: Pair, search: Mapping[str, Any], monitor: Monitor) -> dict[str, list[float]]:
    """Return the states and the cost for each weight whose search ends within the budget."""
    rows: dict[str, list[float]] = {"w": [], "states": [], "cost": []}
    for weight in _WEIGHTS:
        weighted = {**search, "heuristic": f"{weight} * csh"}
        _, run = measure(pair.a, pair.b, weighted, SETTINGS.limits, monitor)
        if run.distance is not None:
            rows["w"].append(weight)
            rows["states"].append(run.stats.expanded + run.stats.extended)
            rows["cost"].append(run.distance)
    return rows


def weight_plots(rows: dict[str, list[float]], weight: float | None, dark: bool) -> list[Any]:
    colours = palette()["dark" if dark else "light"]
    make: Any = figure
    plots = []
    for name, title, colour in (("states", "States", "expanded"), ("cost", "Cost found", "pruned")):
        plot: Any = make(
            title=title,
            y_axis_type="log" if name == "states" else "linear",
            x_range=(-0.15, 5.15),
            tools=[HoverTool(tooltips="w = @w: @states states, cost @cost", mode="vline")],
            toolbar_location=None,
            sizing_mode="stretch_both",
            background_fill_color=colours["paper"],
            border_fill_color=colours["paper"],
            min_border_left=46,
        )
        plot.line("w", name, source=rows, color=colours[colour], line_width=2)
        plot.hover.renderers = [plot.scatter("w", name, source=rows, color=colours[colour], size=6)]
        plot.yaxis.formatter = NumeralTickFormatter(format="0a")
        plot.yaxis.ticker.update(desired_num_ticks=3, min_interval=1)
        plot.yaxis.minor_tick_line_color = plot.xaxis.minor_tick_line_color = None
        plot.title.text_color = plot.axis.major_label_text_color = colours["ink"]
        plot.grid.grid_line_color = plot.outline_line_color = colours["line"]
        if weight is not None:
            plot.vspan(x=[weight], color=colours["accent"], line_width=2)
        plots.append(plot)
    return plots
