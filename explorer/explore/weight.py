"""What a weight on a formula trades: fewer states, for a cost that may be too high."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from bokeh.models import HoverTool, NumeralTickFormatter
from bokeh.plotting import figure

from engine import InputError
from engine.options import HEURISTICS, check_heuristic
from engine.running import Monitor, measure
from explorer.app.settings import SETTINGS
from explorer.assets import palette
from explorer.pairs import Pair

_WEIGHTS = [0, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5]


class Weighted(NamedTuple):
    """A formula as `weight * factor`, so that the slider can change the weight and nothing else."""

    weight: float
    factor: str  # a name, a function's call, or a formula in brackets

    @classmethod
    def of(cls, formula: str) -> "Weighted":
        found = re.fullmatch(r"(\d+\.?\d*|\.\d+) *\* *(.+)", formula)
        if found and _is_factor(found[2]):
            return cls(float(found[1]), found[2])
        return cls(1, formula if _is_factor(formula) else f"({formula})")

    def formula(self) -> str:
        """At weight 1 it is the formula as it was typed, before it had a weight."""
        plain = self.factor[1:-1] if self.factor.startswith("(") else self.factor
        # A bare name would be the built-in heuristic, which prunes and has no verdict.
        if self.weight == 1 and plain not in HEURISTICS and Weighted.of(plain) == self:
            return plain
        formula = f"{self.weight:g} * {self.factor}"
        try:
            check_heuristic(formula)
        except InputError:
            raise InputError("This formula is too long to take a weight as well.") from None
        return formula


def _is_factor(formula: str) -> bool:
    """Whether no operator stands outside brackets."""
    while (shorter := re.sub(r"\([^()]*\)", "_", formula)) != formula:
        formula = shorter
    return re.fullmatch(r"\w+ *_|\w+", formula) is not None


def trade_off(pair: Pair, search: Mapping[str, Any], monitor: Monitor) -> dict[str, list[float]]:
    """Return the states and the cost for each weight whose search ends within the budget."""
    rows: dict[str, list[float]] = {"w": [], "states": [], "cost": []}
    factor = Weighted.of(search["heuristic"]).factor
    for weight in _WEIGHTS:
        weighted = {**search, "heuristic": Weighted(weight, factor).formula()}
        _, run = measure(pair.a, pair.b, weighted, SETTINGS.limits, monitor)
        if run.distance is not None:
            rows["w"].append(weight)
            rows["states"].append(run.stats.expanded + run.stats.extended)
            rows["cost"].append(run.distance)
    return rows


def weight_plots(rows: dict[str, list[float]], weight: float, dark: bool) -> list[Any]:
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
        plot.vspan(x=[weight], color=colours["accent"], line_width=2)
        plots.append(plot)
    return plots
