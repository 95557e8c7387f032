"""A* under affine costs: its matches, its heuristics and its events."""

import itertools
import random

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import engine
from engine import Costs, Event, Mode, _seed_charges
from engine.replay import queue_entries, recording_of
from tests import naive_affine as naive
from tests import truth
from tests.strategies import HEURISTICS, PRUNES, costs, pairs, searches

WFA = Costs(4, 6, 2)
EVERY_SEARCH = [
    dict(zip(("heuristic", "prune", "dt", "r"), values, strict=True))
    for values in itertools.product(HEURISTICS, PRUNES, (True, False), (1, 2))
    if values[0] not in ("none", "gap") or (values[1], values[3]) == ("none", 1)
]


def without_near_repeats(length):
    """A protein in which no short gap can slide, since no letter occurs twice within five."""
    letters, draw = "", random.Random(1)
    for _ in range(length):
        letters += draw.choice([each for each in "ACDEFGHIKLMNPQRSVWY" if each not in letters[-4:]])
    return letters


LETTERS = without_near_repeats(34)


def plain_h(trace, active=None):
    options, costs = trace.options, trace.options.costs
    seeds = costs, options.k, options.r
    charges = _seed_charges.penalty(*seeds), _seed_charges.drift(*seeds)
    active = trace.matches.tolist() if active is None else active
    return naive.heuristic(options.heuristic, len(trace.a), len(trace.b), *seeds, *charges, active)


@settings(max_examples=100)
@given(pairs(60), costs(), st.integers(2, 8))
def test_every_combination_of_options_is_exact(pair, costs, k):
    least = naive.cost(*pair, costs)
    for options in EVERY_SEARCH:
        result = engine.align(*pair, k=k, method="astar", costs=costs, **options)
        assert result.distance == naive.cigar_cost(result.cigar, costs) == least, options
        assert truth.cigar_cost(*pair, result.cigar) == result.edits, options


@pytest.mark.parametrize(
    ("costs", "k", "r", "charges"),
    [
        (Costs(), 15, 2, (1, 0)),
        (WFA, 15, 1, (4, 0)),
        (WFA, 15, 2, (4, 2)),
        (WFA, 2, 2, (2, 0)),  # Deleting the whole seed costs only 4.
        (Costs(9, 6, 2), 15, 1, (5, 0)),  # Half an opening and one letter is the cheapest edit.
        (Costs(20, 20, 1), 15, 2, (6, 1)),  # Three letters across an edge cost only 13.
    ],
)
def test_the_penalty_and_the_overhang(costs, k, r, charges):
    assert (_seed_charges.penalty(costs, k, r), _seed_charges.overhang(costs, k, r)) == charges


@settings(max_examples=80)
@given(pairs(24), costs(), st.integers(2, 5), st.sampled_from([1, 2, 2]))
def test_the_matches_are_all_ways_through_a_seed_below_its_potential(pair, costs, k, r):
    trace = engine.trace(*pair, k=k, r=r, costs=costs)
    overhangs = recording_of(trace).overhangs.tolist() or [0] * len(trace.matches)
    found = list(zip(trace.matches.tolist(), overhangs, strict=True))
    expected = naive.matches(*pair, costs, k, r * _seed_charges.penalty(costs, k, r))
    assert sorted(found) == sorted(expected)
    assert [match[:4] for match, _ in found] == sorted(match[:4] for match, _ in found)


@pytest.mark.parametrize("k", [15, 31, 32, 40])
def test_long_seeds_match_with_an_overhang(k):
    a, _ = engine.generate(4 * k, 0, k)
    trace = engine.trace(a, a[: 2 * k - 2] + a[2 * k + 2 :], k=k, r=2, costs=WFA)
    found = set(zip(trace.matches.tolist(), recording_of(trace).overhangs.tolist(), strict=True))
    assert ((k, k, 2 * k, 2 * k - 2, 1), naive.END) in found
    assert ((2 * k, 2 * k - 2, 3 * k, 3 * k - 4, 1), naive.START) in found


@pytest.mark.parametrize("heuristic", ["sh", "csh", "gcsh"])
@pytest.mark.parametrize("costs", [WFA, Costs(5, 5, 3), Costs(9, 6, 2), Costs(20, 20, 1)], ids=str)
def test_deletions_across_the_edges_of_seeds_do_not_make_h_too_high(costs, heuristic):
    """Such a deletion spoils two seeds but opens one gap, and random pairs seldom have many."""
    k, seeds = 10, 12
    a = without_near_repeats(k * seeds)
    lengths = [(1, 1), (1, 2), (2, 1), (2, 2), (1, 3), (3, 3), (k, 1), (1, k - 1), (0, k)]
    for (before, after), r in itertools.product(lengths, (1, 2)):
        gone = {edge + at for edge in range(k, len(a), 2 * k) for at in range(-before, after)}
        b = "".join(letter for i, letter in enumerate(a) if i not in gone)
        result = engine.align(a, b, heuristic, k, r, method="astar", costs=costs)
        assert 0 < result.stats.h0 <= result.distance == naive.cost(a, b, costs)


def test_h_foresees_most_of_such_deletions():
    a = without_near_repeats(120)
    b = "".join(letter for i, letter in enumerate(a) if i % 20 not in (9, 10))
    result = engine.align(a, b, "sh", 10, 2, method="astar", costs=WFA)
    assert (result.stats.h0, result.distance) == (6 * 8, 6 * 10)


@settings(max_examples=150)
@given(pairs(22), costs(), searches(("sh", "csh", "gcsh", "gcsh", "gcsh", "gap")))
# This fails if a chain may drift only as far as its gaps would cost the potential that it passes.
@example((LETTERS, LETTERS[:12] + LETTERS[13:]), WFA, {"heuristic": "gcsh", "k": 3, "r": 1})
def test_h_never_falls_by_more_than_the_way_to_a_state_that_can_prune(pair, costs, search):
    """This makes h admissible, and lets A* prune only where it knows the least g."""
    (a, b), trace = pair, engine.trace(*pair, costs=costs, **search)
    h, states = plain_h(trace), naive.states_backwards(a, b, costs)
    k, end = search["k"], (len(a), len(b), naive.NO_GAP)
    pruning = [(i, j, mode) for i, j, mode in states if i % k == 0 and mode != naive.INSERTION]
    most = naive.cheapest_to(a, b, costs, {state: h(*state) for state in pruning} | {end: 0})
    assert [state for state in states if h(*state) > most[state]] == []


@settings(max_examples=120)
@given(pairs(30), costs(), searches(("sh", "csh", "gcsh", "gcsh", "gap", "none")))
def test_each_recorded_h_is_the_plain_definitions(pair, costs, search):
    trace = engine.trace(*pair, costs=costs, **search)
    active, h = dict(enumerate(trace.matches.tolist())), plain_h(trace)
    for step, (event, mode) in enumerate(zip(trace.events.tolist(), trace.modes, strict=True)):
        kind, i, j, _, recorded, _ = event
        if kind == Event.CONTOUR:
            del active[int(trace.events["ref"][step - 1])]
            h = plain_h(trace, list(active.values()))
        if kind != Event.EXTEND:
            assert recorded == h(i, j, mode)
        if step % 40 == 0:
            assert trace.at(step + 1).h(i, j, mode) == h(i, j, mode)


@settings(max_examples=120)
@given(pairs(40), costs(), searches())
def test_the_queue_never_holds_a_state_above_its_true_f(pair, costs, search):
    """A prune may raise the whole queue, but only by what h has risen at every state in it."""
    trace = engine.trace(*pair, costs=costs, **search)
    entries, events = queue_entries(trace), trace.events
    offsets = recording_of(trace).contours["offset"].tolist()
    updates = [step for step, kind in enumerate(events["kind"]) if kind == Event.CONTOUR]
    for step, offset in list(zip(updates, offsets, strict=True))[::3]:
        now = trace.at(step + 1)
        queued = entries[(entries["event"] < step) & (entries["leaves"] > step)]
        for event, key, _, _ in queued[:: 1 + len(queued) // 8].tolist():
            _, i, j, g, _, _ = events[event].item()
            assert key + offset <= g + now.h(i, j, trace.modes[event])


@settings(max_examples=100)
@given(pairs(40), costs(), searches(HEURISTICS))
def test_each_opened_state_is_one_true_move_from_its_parent(pair, costs, search):
    (a, b), trace = pair, engine.trace(*pair, costs=costs, **search)
    assert trace.result == engine.align(a, b, method="astar", costs=costs, **search)
    events, modes = trace.events.tolist(), trace.modes.tolist()
    for (kind, i, j, g, _, parent), mode in list(zip(events, modes, strict=True))[1:]:
        if kind == Event.OPEN and parent >= 0:
            _, i_from, j_from, g_from, _, _ = events[parent]
            assert any(
                (g_from + price, to_mode, i_to - j_to) == (g, mode, i - j)
                and (a[i_to:i] == b[j_to:j] if mode == Mode.NO_GAP else i_to == i)
                for (i_to, j_to, to_mode), price in naive.edges(
                    a, b, costs, i_from, j_from, modes[parent]
                )
            )


@pytest.mark.parametrize(("prune", "overhang"), [("start", naive.START), ("end", naive.END)])
def test_a_match_with_an_overhang_is_pruned_only_from_inside_the_deletion(prune, overhang):
    trace = engine.trace(*engine.generate(600, 0.15, 1), k=8, r=2, prune=prune, costs=WFA)
    prunes = trace.events["kind"] == Event.PRUNE
    there = recording_of(trace).overhangs[trace.events["ref"][prunes]] == overhang
    assert 0 < there.sum() < len(there)
    assert (trace.modes[prunes] == Mode.DELETION).tolist() == there.tolist()


@pytest.mark.parametrize(("e", "most"), [(0.01, 0.2), (0.04, 1.1)])
def test_the_search_is_linear_while_the_seeds_foresee_the_cost(e, most):
    a, b = engine.generate(100_000, e, 1)
    result = engine.align(a, b, costs=WFA)
    assert (result.method, result.stats.expanded < most * len(a)) == ("astar", True)
    assert result.distance == engine.align(a, b, costs=WFA, method="biwfa").distance
