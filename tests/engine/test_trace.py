"""The events, against the paper's definitions."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import engine
from engine import Event
from engine.replay import reached
from engine.running import Monitor, measure
from tests import h_table, naive, truth
from tests.strategies import HEURISTICS, pairs, searches


def options(heuristic, k, r, prune, dt):
    return {"heuristic": heuristic, "k": k, "r": r, "prune": prune, "dt": dt}


@given(pairs(20), searches((*HEURISTICS, "csh", "gcsh")), st.randoms(use_true_random=True))
def test_the_table_of_h_is_the_plain_definition(pair, search, random):
    (n, m), k, r, share = map(len, pair), search["k"], search["r"], random.random()
    active = [match for match in naive.matches(*pair, k, r) if random.random() < share]
    arguments = search["heuristic"], n, m, k, r, active
    quick, plain = h_table.definition_1(*arguments), naive.definition_1(*arguments)
    cells = list(np.ndindex(n + 1, m + 1))
    assert [quick(*cell) for cell in cells] == [plain(*cell) for cell in cells]


@settings(max_examples=500)
@given(pairs(26), searches((*HEURISTICS, "csh", "gcsh", "gcsh")))
@example(("CGCGCGCGCGCG", "CTGCGCGCGCTG"), options("gcsh", 5, 2, "end", True))
def test_h_is_definition_1_at_every_event_and_expansions_have_minimal_f(pair, search):
    trace = engine.trace(*pair, **search)
    events = trace.events.tolist()
    h_now, queued, best = h_table.h_at(trace, 0), set(), {}
    assert trace.result.stats.h0 == h_now(0, 0)

    def key(i, j, g):
        return (g, i - j) if search["dt"] else (i, j)

    for index, (kind, i, j, g, h, ref) in enumerate(events):
        if kind in (Event.PRUNE, Event.CONTOUR):
            h_now = h_table.h_at(trace, index + 1)
        assert h == (-1 if kind == Event.EXTEND else h_now(i, j))
        if kind == Event.OPEN:
            queued.add(index)
            best[key(i, j, g)] = index
        if kind in (Event.EXPAND, Event.REORDER, Event.SKIP):
            assert ref in queued
            assert events[ref][:4] == (Event.OPEN, i, j, g)
            assert (kind == Event.SKIP) == (best[key(i, j, g)] != ref)
        if kind == Event.EXPAND:
            live = [events[entry][1:4] for entry in queued & set(best.values())]
            assert g + h == min(g + h_now(i, j) for i, j, g in live)
        if kind in (Event.EXPAND, Event.SKIP):
            queued.remove(ref)
    assert events[-1][:4] == (Event.EXPAND, len(pair[0]), len(pair[1]), truth.distance(*pair))


@settings(max_examples=150)
@given(pairs(22), searches(), st.randoms(use_true_random=True))
def test_a_snapshot_is_definition_1_at_every_cell(pair, search, random):
    trace = engine.trace(*pair, **search)
    n, m = map(len, pair)
    prunes = np.flatnonzero(trace.events["kind"] == Event.PRUNE).tolist() or [0]
    prune = random.choice(prunes)
    for step in (len(trace.events), prune + 1, prune + 2, 0):
        now, expected = trace.at(step), h_table.h_at(trace, step)
        for i in range(n + 1):
            seeds_left = sum(start >= i for start in range(0, n - search["k"] + 1, search["k"]))
            for j in range(m + 1):
                assert now.h(i, j) == expected(i, j)
                assert now.layer(i, j) == max(search["r"] * seeds_left - expected(i, j), 0)


@settings(max_examples=60)
@given(st.integers(0, 10**6), searches())
def test_updated_layers_equal_layers_built_afresh_on_repeats(seed, search):
    """A wrong rule for stopping an update shows only with r = 2, a small k and repeats."""
    trace = engine.trace(*engine.generate(70, 0.2, seed, repeat=30), **search | {"r": 2, "k": 5})
    updates = np.flatnonzero(trace.events["kind"] == Event.CONTOUR)
    for step in updates[:: max(len(updates) // 3, 1)] + 1:
        now, expected = trace.at(step), h_table.h_at(trace, step)
        for i, j, *_ in trace.matches.tolist():
            assert now.h(i, j) == expected(i, j)


@given(pairs(), searches())
def test_matches_are_pruned_exactly_where_the_options_say(pair, search):
    trace = engine.trace(*pair, **search)
    events, matches = trace.events.tolist(), trace.matches.tolist()
    active = set(range(len(matches)))

    def due(row, i, j):
        at_start = search["prune"] in ("start", "both") and matches[row][:2] == (i, j)
        return at_start or (search["prune"] in ("end", "both") and matches[row][2:4] == (i, j))

    def needed(row):
        i, j, i_end, j_end, _ = matches[row]
        beside = [(i, j + d, i_end, j_end, 0) for d in (-1, 1)]
        beside += [(i, j, i_end, j_end + d, 0) for d in (-1, 1)]
        return search["heuristic"] == "gcsh" and any(matches[other] in beside for other in active)

    for index, (kind, i, j, _, _, ref) in enumerate(events[:-1]):
        if kind == Event.PRUNE:
            assert due(ref, i, j)
            assert not needed(ref)
            active.remove(ref)
        settled = events[index + 1][0] not in (Event.PRUNE, Event.CONTOUR)
        if settled and kind in (Event.EXPAND, Event.PRUNE, Event.CONTOUR):
            assert all(needed(row) for row in active if due(row, i, j))


@given(pairs(), searches(HEURISTICS))
def test_recording_changes_nothing_and_the_counts_are_the_events(pair, search):
    trace = engine.trace(*pair, **search)
    assert trace.result == engine.align(*pair, method="astar", **search)
    stats, counts = trace.result.stats, np.bincount(trace.events["kind"], minlength=len(Event))
    names = ("opened", "expanded", "extended", "reordered", "pruned")
    kinds = (Event.OPEN, Event.EXPAND, Event.EXTEND, Event.REORDER, Event.PRUNE)
    assert [stats[name] for name in names] == [counts[kind] for kind in kinds]
    assert stats.band == (stats.expanded + stats.extended) / max(len(pair[0]), 1)
    children = trace.events[np.isin(trace.events["kind"], (Event.OPEN, Event.EXTEND))]
    assert children["ref"][0] == -1
    assert (trace.events["kind"][children["ref"][1:]] == Event.EXPAND).all()


def test_gcsh_needs_the_end_of_a_match_to_precede_the_target():
    trace = engine.trace("CAATATCGGGTAT", "CAATTTCTGGTATC", k=3, r=1)
    assert trace.at(0).h(0, 0) == trace.result.stats.h0 == 3


def test_contour_records_follow_the_work_not_the_number_of_layers():
    trace = engine.trace(*engine.generate(50_000, 0.04, 1), k=15, r=1)
    assert trace.at(0).layer(0, 0) > 1500
    assert len(trace._recording.moves) < 2 * trace.result.stats.pruned


@pytest.mark.parametrize("limit", [{"events": 1}, {"events": 777}, {"states": 200}, {"matches": 5}])
def test_a_trace_at_its_budget_is_the_start_of_the_whole_trace(limit):
    a, b = engine.generate(600, 0.2, 1)
    whole = engine.trace(a, b, k=6, r=2)
    cut = engine.trace(a, b, k=6, r=2, limits=engine.Limits(**limit))
    assert cut.result is None
    assert f"--max-{next(iter(limit))}" in cut.stopped
    steps = len(cut.events)
    assert steps <= limit.get("events", len(whole.events) - 1)
    assert (cut.events == whole.events[:steps]).all()
    if "matches" not in limit:
        assert steps > 0
        assert cut.at(steps).h(0, 0) == whole.at(steps).h(0, 0)


def test_steps_and_cells_outside_the_run_are_refused():
    trace = engine.trace("ACGT", "AGT")
    for step in (-1, len(trace.events) + 1, 0.5):
        with pytest.raises(engine.InputError, match="step must be"):
            trace.at(step)
    with pytest.raises(engine.InputError, match="not a state"):
        trace.at(0).h(4, 4)


def test_a_run_that_moves_too_many_matches_says_so_and_takes_its_band_as_far_as_it_came():
    a, b = engine.generate(3000, 0.03, seed=1, repeat=600)
    limits = engine.Limits(events=20_000)
    trace = engine.trace(a, b, limits=limits)
    assert len(trace.events) < 10_000
    assert trace.stopped.startswith("More than 20,000 moves of matches between layers")
    assert "--max-events" in trace.stopped
    assert reached(trace) == trace.events["i"].max() < 2800


@pytest.mark.parametrize("method", ["astar", "wfa"])
def test_the_band_of_a_stopped_run_is_over_the_letters_that_it_reached(method):
    a, b = engine.generate(3000, 0.3, seed=1)
    search, limits = {"heuristic": "none", "method": method}, engine.Limits(states=5000)
    _, run = measure(a, b, search, limits, Monitor())
    trace = engine.trace(a, b, **search, limits=limits)
    farthest = max(trace.events["i"].max(), trace.blocks["i_end"].max(initial=0))
    assert farthest < 1000
    states = run.stats.expanded + run.stats.extended
    assert run.stats.band == pytest.approx(states / farthest, rel=0.02)
