"""Run with `panel serve docs/player_app.py`, or paste it into a notebook."""

import panel as pn
from bokeh.models import Span
from bokeh.plotting import figure

import engine
from explorer import Player

pn.extension()

trace = engine.trace(*engine.generate(40, 0.2, seed=1), heuristic="csh", k=3, r=1, dt=False)
player = Player(trace)

(expansions,) = (trace.events["kind"] == engine.Event.EXPAND).nonzero()
plot = figure(height=200, sizing_mode="stretch_width", x_axis_label="step", y_axis_label="h")
plot.step(expansions + 1, trace.events["h"][expansions], mode="after", line_width=2)
now = Span(location=0, dimension="height", line_color="crimson", line_width=2, name="now")
plot.add_layout(now)
pane = pn.pane.Bokeh(plot)


def follow(event):
    now.location = event.new
    pn.io.push_notebook(pane)  # a served app needs no push, and ignores it


player.param.watch(follow, "step")
pn.Column(player, pane, sizing_mode="stretch_width").servable()
