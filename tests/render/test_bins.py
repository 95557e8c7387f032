"""What a picture is made from, against the snapshot and against plain loops over the events."""

from collections import Counter

import numpy as np
import pytest

import engine
from engine import Event
from engine._events import Shape
from engine._progress import Monitor
from engine.replay import work
from explorer.render.costs import lowest_costs
from explorer.render.layers import LayerBins
from explorer.render.matches import MatchMarks
from explorer.render.states import StateBins
from explorer.render.view import Axis, View, fit
from tests import truth

A, B = engine.generate(40, 0.25, seed=3)


def view_of(trace, across=1, down=1):
    """A view with this many states to a bin."""
    return View(Axis(len(trace.a) + 1, 1 / across), Axis(len(trace.b) + 1, 1 / down))


def cells(mask):
    return {(int(i), int(j)) for j, i in np.argwhere(mask)}


@pytest.mark.parametrize("heuristic", ["sh", "csh", "gcsh"])
@pytest.mark.parametrize(("k", "r", "prune"), [(3, 1, "start"), (4, 2, "both"), (5, 2, "end")])
@pytest.mark.parametrize("size", [1, 3])
def test_layers_are_the_snapshots(heuristic, k, r, prune, size):
    trace = engine.trace(A, B, heuristic, k, r, prune)
    layers = LayerBins(trace, view_of(trace, size, size))
    updates = np.flatnonzero(trace.events["kind"] == Event.CONTOUR)
    for step in (0, updates[len(updates) // 2] + 1, len(trace.events)):
        now = trace.at(step)
        columns, rows = (range(0, len(letters) + 1, size) for letters in (A, B))
        expected = np.array([[now.layer(i, j) for i in columns] for j in rows])
        for stride in (1, 2, 5):
            assert np.array_equal(layers.at(now, stride), expected // stride * stride)


@pytest.mark.parametrize("dt", [False, True])
def test_states_follow_the_events_in_any_order_of_steps(dt):
    trace = engine.trace(A, B, "csh", 3, 1, dt=dt)
    bins = StateBins(trace, view_of(trace), Monitor())
    for step in (90, len(trace.events), 0, 41, 40):
        seen = {kind: Counter() for kind in Event}
        for kind, i, j, *_ in trace.events[:step].tolist():
            seen[kind][i, j] += 1
        expanded = set(seen[Event.EXPAND])
        waiting = set(seen[Event.OPEN] - seen[Event.EXPAND] - seen[Event.SKIP]) - expanded
        passed = set(seen[Event.EXTEND]) - expanded - waiting
        assert tuple(map(cells, bins.at(step))) == (expanded, passed, waiting)


@pytest.mark.parametrize("method", ["dp", "band", "wfa", "biwfa"])
@pytest.mark.parametrize(("across", "down"), [(1, 1), (4, 4), (1, 5)])
def test_a_baseline_fills_the_bins_of_its_blocks(method, across, down):
    trace = engine.trace(A, B, method=method)
    step = 2 * len(trace.events) // 3
    expanded, passed = [], []
    for i, j, i_end, j_end, shape, _ in trace.blocks[:step].tolist():
        if shape == Shape.RECTANGLE:
            expanded += [(x, y) for x in range(i, i_end + 1) for y in range(j, j_end + 1)]
        else:
            run = [(i + along, j + along) for along in range(i_end - i + 1)]
            expanded.append(run.pop(0 if shape == Shape.FORWARD else -1))
            passed += run
    assert work(trace)[step] == len(expanded) + len(passed)
    expanded, passed = ({(i // across, j // down) for i, j in part} for part in (expanded, passed))
    states = StateBins(trace, view_of(trace, across, down), Monitor()).at(step)
    assert tuple(map(cells, states)) == (expanded, passed - expanded, set())


def test_astarpa2_fills_the_bins_of_its_blocks_and_not_of_its_prunes():
    trace = engine.trace(*engine.generate(50, 0.25, 3), k=3, method="astarpa2")
    step = int(np.flatnonzero(trace.events["kind"] == Event.CONTOUR)[-1]) + 3
    blocks = trace.blocks[: np.count_nonzero(trace.events["kind"][:step] == Event.EXPAND)]
    expanded = {
        (x, y)
        for i, j, i_end, j_end, *_ in blocks.tolist()
        for x in range(i, i_end + 1)
        for y in range(j, j_end + 1)
    }
    states = StateBins(trace, view_of(trace, 1, 1), Monitor()).at(step)
    assert tuple(map(cells, states)) == (expanded, set(), set())


def test_specks_lie_where_the_matches_do():
    trace = engine.trace(*engine.generate(1200, 0.1), "csh", 3, 1)
    step = len(trace.events) // 2
    events = trace.events[:step]
    gone = set(events["ref"][events["kind"] == Event.PRUNE].tolist())
    expected = {"exact": set(), "pruned": set(), "inexact": set(), "ignored": set()}
    for row, (i, j, *_) in enumerate(trace.matches.tolist()):
        bins = {((i + along) // 2, (j + along) // 2) for along in range(3)}
        expected["pruned" if row in gone else "exact"] |= bins
    specks = MatchMarks(trace, view_of(trace, 2, 2), Monitor()).specks(step)
    assert {part: cells(mask) for part, mask in specks.items()} == expected


@pytest.mark.parametrize("search", [{"method": "dp"}, {"heuristic": "none", "dt": False}])
def test_an_expanded_cell_holds_the_distance_of_its_prefixes(search):
    a, b = "GATTACAGG", "GTCACAG"
    trace = engine.trace(a, b, **search)
    step = len(trace.events) * 3 // 4
    expanded = StateBins(trace, view_of(trace), Monitor()).at(step).expanded
    costs = lowest_costs(trace, step, expanded)
    assert expanded.sum() > 5
    assert all(costs[j, i] == truth.distance(a[:i], b[:j]) for i, j in cells(expanded))


@pytest.mark.parametrize(("n", "m"), [(0, 0), (0, 30), (36, 37), (10**6, 10**6), (1500, 200_000)])
def test_bins_follow_the_pixels_not_the_pair(n, m):
    for axis in fit(n, m, 560):
        assert axis.pixels <= 560.001
        assert axis.size * axis.scale >= 1
        assert axis.pixels >= min(80, 16 * axis.states)
