"""What the inspector shows, against brute force at random steps and cells."""

import re
from itertools import pairwise

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine import Event
from engine._cigar_runs import excess_errors
from engine._progress import Monitor
from engine._replay.explainer import Explainer
from engine._replay.paths import events_on_final_path, final_path
from engine._replay.queue import queue_entries, queue_offsets
from tests import h_table, naive
from tests.strategies import HEURISTICS, pairs, searches

ANY_SEARCH = searches((*HEURISTICS, "csh", "gcsh"))
RANDOM = st.randoms(use_true_random=True)
POPS = (Event.EXPAND, Event.REORDER, Event.SKIP)


def random_cells(trace, random, count=6):
    """Half anywhere, half where something happened."""
    for _ in range(count // 2):
        step = random.randint(0, len(trace.events))
        yield step, random.randint(0, len(trace.a)), random.randint(0, len(trace.b))
        event = random.choice(trace.events)
        yield step, int(event["i"]), int(event["j"])


def path_cost(a, b, corners):
    cost = 0
    for (i, j), (i_to, j_to) in pairwise(corners):
        if i_to - i == j_to - j:
            cost += sum(x != y for x, y in zip(a[i:i_to], b[j:j_to], strict=True))
        else:
            assert min(i_to - i, j_to - j) == 0
            cost += i_to - i + j_to - j
    return cost


@settings(max_examples=150)
@given(pairs(24), ANY_SEARCH, RANDOM)
def test_the_chain_is_valid_and_its_costs_add_up_to_h(pair, search, random):
    trace = engine.trace(*pair, **search)
    explainer, name, target = Explainer(trace), search["heuristic"], tuple(map(len, pair))
    for step, i, j in random_cells(trace, random):
        rows, legs = trace.at(step).chain(i, j), explainer.cell(step, i, j).legs
        assert legs["match"].tolist() == [*rows, -1]
        chain = trace.matches[rows].tolist()
        assert set(chain) <= set(naive.standing_matches(trace, step))
        here, total = (i, j), 0
        for leg, match in zip(legs, [*chain, (*target, *target, 0)], strict=True):
            assert naive.precedes(name, here, match[:2])
            cost = naive.chaining_cost(name, target[0], search["k"], search["r"], here, match[:2])
            assert leg["cost"] == cost == max(leg["gap"], search["r"] * leg["seeds"])
            here, total = match[2:4], total + cost + match[4]
        assert total == h_table.h_at(trace, step)(i, j)
        standing = naive.standing_matches(trace, step)
        most = naive.most_matches(name, *target, search["k"], search["r"], standing)
        assert len(rows) == most(i, j)


def test_with_thousands_of_matches_ahead_the_chain_is_still_a_cheapest_one():
    trace = engine.trace(*engine.generate(1200, 0.1, seed=2), "gcsh", k=3, r=1)
    assert len(trace.matches) > 4000
    legs = Explainer(trace).legs(0, 0, 0)
    assert legs["cost"].sum() == trace.result.stats.h0
    assert (legs["j"][:-1] <= trace.matches["j"][legs["match"][:-1]]).all()


@settings(max_examples=100)
@given(pairs(22), ANY_SEARCH, RANDOM)
def test_a_cell_has_every_heuristic_the_truth_its_history_and_its_path(pair, search, random):
    trace = engine.trace(*pair, **search)
    explainer, events, truth = Explainer(trace), trace.events.tolist(), naive.remaining(*pair)
    k, r, everything = search["k"], search["r"], naive.matches(*pair, search["k"], search["r"])
    for step, i, j in random_cells(trace, random):
        cell = explainer.cell(step, i, j)
        standing = naive.standing_matches(trace, step) if trace.options.seeded else everything
        for name in ("sh", "csh", "gcsh"):
            active = naive.without(name, standing, (), everything)
            expected = h_table.definition_1(name, *map(len, pair), k, r, active)
            assert cell.heuristics[name] == expected(i, j)
        assert cell.heuristics.get(search["heuristic"], cell.h) == cell.h
        assert cell.remaining == truth[i][j]
        assert cell.history.tolist() == [t for t, e in enumerate(events) if e[1:3] == (i, j)]
        assert cell.g == min((e[3] for e in events[:step] if e[1:3] == (i, j)), default=None)
        if cell.g is not None:
            corners = list(zip(*cell.path, strict=True))
            assert (corners[0], corners[-1]) == ((0, 0), (i, j))
            assert path_cost(*pair, corners) == cell.g


@given(pairs(), ANY_SEARCH)
def test_the_head_of_the_queue_is_the_next_pop(pair, search):
    trace = engine.trace(*pair, **search)
    entries, events = queue_entries(trace), trace.events
    for step in np.flatnonzero(np.isin(events["kind"], POPS)):
        queue = entries[(entries["event"] < step) & (step <= entries["leaves"])]
        head = min(queue, key=lambda entry: (entry["key"], -entry["event"]))
        popped, filed = events[step], events[head["event"]]
        assert (filed["i"], filed["j"], filed["g"]) == (popped["i"], popped["j"], popped["g"])
        outdated = head["key"] + queue_offsets(trace, step) < popped["g"] + popped["h"]
        expected = (
            Event.SKIP if head["stale"] < step else Event.REORDER if outdated else Event.EXPAND
        )
        assert popped["kind"] == expected


def test_a_reorder_is_caused_by_the_prunes_that_raised_its_h_beyond_the_offset():
    checked = 0
    for seed, heuristic in enumerate(["sh", "csh", "gcsh"] * 5):
        a, b = engine.generate(36, 0.4, seed)
        trace = engine.trace(a, b, heuristic, k=3 + seed % 2, r=1 + seed % 2, prune="both")
        events, filed = trace.events.tolist(), {}
        for index, (kind, i, j, _, _, ref) in enumerate(events):
            if kind == Event.REORDER:
                causes = [
                    t - 1
                    for t in range(filed.get(ref, ref), index)
                    if events[t][0] == Event.CONTOUR
                    and h_table.h_at(trace, t + 1)(i, j) - h_table.h_at(trace, t)(i, j)
                    > np.diff(queue_offsets(trace, np.array([t, t + 1])))
                ]
                assert Explainer(trace).causes(index) == causes[:4] != []
                filed[ref] = index
                checked += 1
    assert checked > 20


@given(pairs(), ANY_SEARCH)
def test_walking_the_final_path_visits_each_of_its_states_once(pair, search):
    trace = engine.trace(*pair, **search)
    corners = final_path(trace)[["i", "j"]].tolist()
    assert path_cost(*pair, corners) == trace.result.distance
    states = [(0, 0)]
    for i, j in corners:
        while (last := states[-1]) != (i, j):
            states.append((last[0] + (last[0] < i), last[1] + (last[1] < j)))
    assert trace.events[events_on_final_path(trace)][["i", "j"]].tolist() == states


def test_pruning_overestimates_only_behind_the_search():
    a, b = engine.generate(40, 0.2, 1)
    trace = engine.trace(a, b, "csh", k=3, r=1)
    columns, rows = np.arange(len(a) + 1), np.arange(len(b) + 1)
    truth = Explainer(trace).remaining(columns, rows, Monitor())
    assert truth.T.tolist() == naive.remaining(a, b)
    start, end = trace.at(0), trace.at(len(trace.events))
    assert all(start.h(i, j) <= truth[j, i] for i in columns for j in rows)
    assert end.h(0, 0) > truth[0, 0]


@given(pairs(), st.integers(2, 9), st.integers(1, 2))
def test_excess_errors_follow_their_recursion(pair, k, r):
    cigar, n = engine.align(*pair).cigar, len(pair[0])
    errors, i = [0] * (n + 1), 0
    for count, operation in re.findall(r"(\d+)(\D)", cigar):
        for _ in range(int(count)):
            errors[min(i, n - 1)] += operation != "="
            i += operation != "I"
    expected = [0] * (n + 1)
    for i in reversed(range(n)):
        expected[i] = max(0, expected[i + 1] + errors[i] - r / k)
    assert np.allclose(excess_errors(cigar, k, r), expected)
