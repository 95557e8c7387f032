"""Figures of runs at other costs than unit costs."""

from itertools import product

import numpy as np

import engine
from engine import Event, Mode
from engine.running import Monitor
from explorer.render.background import Background
from explorer.render.export import render
from explorer.render.layers import LayerBins
from explorer.render.states import StateBins
from explorer.render.theme import Theme
from tests.costly_runs import modes_of, searches
from tests.render.test_bins import cells, view_of


def test_the_layers_and_the_region_where_h_rose():
    outweighed = 0
    wide = engine.trace(*engine.generate(40, 0.15, seed=3, indel=4), "gcsh", 5, 2, costs="4,6,2")
    for trace in [*searches()[::4], *searches()[3::12], wide]:
        view, updates = view_of(trace), np.flatnonzero(trace.events["kind"] == Event.CONTOUR)
        states = list(product(range(len(trace.a) + 1), range(len(trace.b) + 1)))
        for step in (updates[len(updates) // 2 :][:1] + 1).tolist():
            layers, before, now = LayerBins(trace, view), trace.at(step - 1), trace.at(step)
            assert layers.at(now).T.ravel().tolist() == [now.layer(*state) for state in states]
            rose = cells(Background(trace, view, Theme(), layers, step, True).rose)
            assert rose == {state for state in states if now.h(*state) > before.h(*state)}
            outweighed += rose != cells(layers.at(now) < layers.at(before))
    assert outweighed, "in some run a layer fell where h stayed the same"


def test_the_states_of_each_mode_are_kept_apart():
    for trace in searches()[:6]:
        step = len(trace.events) // 2
        for mode in modes_of(trace):
            events = trace.events[:step][trace.modes[:step] == mode]
            expanded = set(events[events["kind"] == Event.EXPAND][["i", "j"]].tolist())
            opened = set(events[events["kind"] == Event.OPEN][["i", "j"]].tolist())
            dropped = set(events[events["kind"] == Event.SKIP][["i", "j"]].tolist())
            states = StateBins(trace, view_of(trace), Monitor(), mode).at(step)
            assert cells(states.expanded) == expanded
            assert opened - expanded - dropped <= cells(states.open) <= opened - expanded


def test_a_figure_names_the_costs_and_has_arrowheads_only_if_opening_has_a_cost():
    pair = "GATTTTACAGG", "GATACTGG"
    trace = engine.trace(*pair, "none", costs="4,6,2")
    step = int(np.flatnonzero(trace.modes == Mode.DELETION)[-1]) + 1
    figure = render(trace, "svg", step=step).decode()
    for words in ("Inside a gap", "mismatch 4, gap 6 + 2 a letter", ") inside a deletion"):
        assert words in figure
    assert 'id="expanded-deletion-0"' in figure
    linear = render(engine.trace(*pair, "none", costs="3,0,2"), "svg").decode()
    assert "mismatch 3, gap 2 a letter" in linear
    assert "Inside a gap" not in linear
    table = render(engine.trace(*pair, method="dp", costs="4,6,2"), "svg").decode()
    assert "Small: g inside a deletion" in table
    assert render(engine.trace("GAT", "GT", costs="4,6,2"), "gif").startswith(b"GIF")
