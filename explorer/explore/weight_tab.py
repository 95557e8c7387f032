"""The Weight tab. A weight above 1 on h saves states, but the cost found may be too high."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import panel as pn
from bokeh.models import HoverTool, NumeralTickFormatter
from bokeh.plotting import figure

from engine import InputError
from engine.running import Monitor, measure
from explorer.app.settings import SETTINGS
from explorer.app.store import Store
from explorer.assets import palette
from explorer.explore.stage import ExploreStage
from explorer.explore.weight import Weighted
from explorer.pairs import Pair

_WEIGHTS = [0, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5]


class WeightTab:
    def __init__(self, stage: ExploreStage, store: Store) -> None:
        self._stage, self._store = stage, store
        # The latest measurements, as (the pair and options that were measured, the results).
        self._measured: tuple[object, dict[str, list[float]]] | None = None

    def _on_weight(self, message: dict[str, Any]) -> None:
        weighted = Weighted.of(self._store.heuristic)._replace(weight=float(message["weight"]))
        try:
            self._stage.use_heuristic(weighted.formula())
        except InputError as refusal:
            self._stage.show_failure(refusal)

    async def _answer_weights(self, question: dict[str, Any]) -> None:
        if not (loaded := self._stage.run_asked_about(question)):
            return
        pair, options = self._store.pair, loaded.trace.options
        weighted = Weighted.of(options.heuristic)
        subject = pair, weighted.factor, options.k, options.r, options.dt
        if not self._measured or self._measured[0] != subject:
            job = partial(_measure_weights, pair, options.search)
            self._measured = subject, await self._stage.run_job(job, topic="weights")
        plots = _weight_plots(self._measured[1], weighted.weight, self._stage.dark)
        size: dict[str, Any] = {"sizing_mode": "stretch_width", "margin": 0}
        size["height"] = round(150 * self._store.unit)
        self._stage.plots.objects = [pn.pane.Bokeh(plot, **size) for plot in plots]


def _measure_weights(
    pair: Pair, search: Mapping[str, Any], monitor: Monitor
) -> dict[str, list[float]]:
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


def _weight_plots(rows: dict[str, list[float]], weight: float, dark: bool) -> list[Any]:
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
