"""A*PA2's distances are checked against edlib, and its recordings against a full DP table."""

import itertools
import random
import threading

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import engine
from engine import Event
from engine._api import _prepare
from engine._blocks import prepruning, pruning, run, store, sweep, thresholds, traceback
from engine._blocks.ranges import _slack
from engine._blocks.seeds import prepare_seeds
from engine._progress import Monitor
from engine.replay import NO_ROW, Floor, Outcome, recording_of, work
from tests import h_table, naive, truth
from tests.engine.test_baselines import table
from tests.hard_pairs import hard_pair
from tests.strategies import HEURISTICS, PRUNES, pairs

EVERY_SEARCH = [{"heuristic": "none"}, {"heuristic": "gap"}] + [
    {"heuristic": heuristic, "prune": prune, "r": r}
    for heuristic, prune, r in itertools.product(HEURISTICS[2:], PRUNES, (1, 2))
]


def check(a, b, **options):
    result = engine.align(a, b, method="astarpa2", **options)
    assert result.distance == truth.distance(a, b), options
    assert truth.cigar_cost(a, b, result.cigar) == result.distance, options
    return result


def any_search(rng, lengths):
    search = rng.choice([*EVERY_SEARCH, *EVERY_SEARCH[-8:]])
    return search | {"k": rng.choice(lengths) + 2 * (search.get("r") == 2)}


def traced(pair, **options):
    return engine.trace(*pair, method="astarpa2", **options)


@settings(max_examples=80)
@given(pairs(70), st.integers(2, 8))
@example(("", ""), 3)
@example(("", "ACGT"), 3)
@example(("ACGT", ""), 3)
@example(("AC", "CA"), 8)
@example(("ANNNNA", "ANNCNA"), 2)
def test_every_combination_of_options_is_exact(pair, k):
    for options in EVERY_SEARCH:
        check(*pair, k=k, **options)


@pytest.mark.parametrize(("longest", "count"), [(300, 150), (2500, 100), (12_000, 25)])
def test_hard_pairs_are_exact(longest, count):
    for seed in range(count):
        a, b = hard_pair(seed, longest)
        check(a, b, heuristic="gap")
        check(a, b, k=10)
        check(a, b, **any_search(random.Random(seed), [5, 6] if longest < 1000 else [9, 12, 300]))
        assert engine.align(a, b, method="band").distance == truth.distance(a, b)


def test_any_size_of_block_and_store_is_exact(monkeypatch):
    for seed in range(150):
        rng = random.Random(seed)
        sizes = rng.choice([1, 4, 32, 64]), rng.choice([1, 7, 24, 64, 256]), rng.choice([1, 9, 300])
        monkeypatch.setattr(run, "choose_sizes", lambda *_, sizes=sizes: thresholds.Sizes(*sizes))
        monkeypatch.setattr(store, "STORE", rng.choice([1, 500, 10**6]))
        monkeypatch.setattr(thresholds, "_WORTH_SCOUTING", rng.choice([1, 10**6]))
        check(*hard_pair(seed, min(150 * sizes[0], 6000)), **any_search(rng, [7, 8, 12]))


@pytest.mark.parametrize("heuristic", ["gap", "gcsh"])
@pytest.mark.parametrize("lengths", [(1, 70_000), (70_000, 1), (300, 40_000), (40_000, 300)])
def test_very_unequal_lengths(heuristic, lengths):
    a, b = (engine.generate(length, 0, seed)[0] for seed, length in enumerate(lengths))
    check(a, b, heuristic=heuristic)


def check_blocks(trace, g):
    """Check every block's ranges against the true g, and against h at that step."""
    recording, m = recording_of(trace), len(trace.b)
    earlier = {}
    for step in np.flatnonzero(trace.events["kind"] == Event.EXPAND):
        event, now = trace.events[step], trace.at(step)
        i, j, i_end, j_end, _, threshold = trace.blocks[event["ref"]].tolist()
        ranges = recording.ranges[event["ref"]]
        assert (event["i"], event["h"]) == (i_end, now.h(i_end, event["j"]))
        assert j <= event["j"] <= j_end
        assert event["g"] >= g[i_end, event["j"]]
        if ranges["floor"] == Floor.SCOUT:
            continue
        if ranges["fixed"] <= event["j"] <= ranges["fixed_end"]:
            assert event["g"] == g[i_end, event["j"]]
        if ranges["floor"] == Floor.END:
            assert j_end == m
        else:
            assert ranges["cut_h"] == now.h(i_end, ranges["cut_j"])
            assert ranges["cut_g"] + ranges["cut_h"] > threshold
            assert (ranges["cut_j"] == j_end + 1) == (ranges["floor"] == Floor.THRESHOLD)
        if i in earlier:
            top, bottom, old = earlier[i]
            assert j <= top <= bottom <= j_end
            if old["fixed"] != NO_ROW:
                assert ranges["fixed"] <= old["fixed"] <= old["fixed_end"] <= ranges["fixed_end"]
        if ranges["reused"] != NO_ROW:
            assert earlier[i][0] <= ranges["reused"] <= ranges["reused_end"] <= earlier[i][1]
        earlier[i] = j, j_end, ranges


def check_heuristic(trace, remaining):
    """h follows Definition 1 on the remaining matches, and is admissible before any pruning."""
    options, n, m = trace.options, len(trace.a), len(trace.b)
    removed = set(map(tuple, trace.matches[recording_of(trace).prepruned].tolist()))
    for step in (0, len(trace.events)):
        standing = [match for match in naive.standing_matches(trace, step) if match not in removed]
        h = h_table.definition_1(options.heuristic, n, m, options.k, options.r, standing)
        now = trace.at(step)
        for i, j in itertools.product(range(0, n + 1, 3), range(0, m + 1, 5)):
            assert now.h(i, j) == h(i, j)
            assert step or h(i, j) <= remaining[i, j]
    for step in np.flatnonzero(trace.events["kind"] != Event.EXPAND):
        event = trace.events[step]
        assert trace.at(step + 1).h(event["i"], event["j"]) == event["h"]


def test_the_recording_is_true():
    seen = set()
    for seed in range(120):
        rng = random.Random(seed)
        a, b = hard_pair(seed, 50) if seed % 2 else engine.generate(50, 0.25, seed)
        options = any_search(rng, [3, 4])
        trace, g = traced((a, b), **options), table(a, b)
        recording, result = recording_of(trace), trace.result
        assert result == check(a, b, **options)
        assert work(trace)[-1] == result.stats.expanded
        assert result.stats.pruned == len(recording.contours)
        assert trace.events[["i", "j", "g"]][-1].tolist() == (len(a), len(b), result.distance)
        *failed, last = recording.passes["threshold"].tolist()
        assert max(failed, default=-1) < result.distance <= last
        assert recording.passes[["outcome", "bound"]][-1].tolist() == (0, result.distance)
        check_blocks(trace, g)
        check_heuristic(trace, table(a[::-1], b[::-1])[::-1, ::-1])
        seen |= {name for name in ("prepruned", "moves") if len(getattr(recording, name))}
        seen |= {Floor(floor).name for floor in recording.ranges["floor"]}
        seen |= {Outcome(outcome).name for outcome in recording.passes["outcome"]}
    assert seen >= {"prepruned", "moves", "THRESHOLD", "END", "EARLIER", "DIED", "OVERSHOT"}


def test_fixed_rows_hold_their_final_g(monkeypatch):
    """Pruning and reuse rely on this, but a violation would rarely show in the distance."""
    fixed = []

    def run_and_look(sweep, report):
        outcome = run_pass(sweep, report)
        width = sweep.column.width
        for block in sweep.now.blocks[: sweep.plan[0]["done"]]:
            size = block["last"] - block["first"]
            words = sweep.now.words[block["stored"] :][: 2 * size]
            plus, minus = (words[:, None] >> np.arange(width, dtype=np.uint64) & 1).reshape(2, -1)
            column = block["top"] + np.append(0, np.cumsum(plus.astype(int) - minus.astype(int)))
            rows = np.arange(min(block["fixed"], len(b) + 1), block["fixed_end"] + 1)
            np.testing.assert_array_equal(
                column[rows - block["first"] * width], g[block["i"], rows]
            )
            fixed.append(len(rows))
        return outcome

    run_pass = run.run_pass
    monkeypatch.setattr(run, "run_pass", run_and_look)
    for seed in range(150):
        rng = random.Random(seed)
        a, b = hard_pair(seed, 120) if seed % 2 else engine.generate(120, 0.3, seed)
        g, sizes = table(a, b), (rng.choice([1, 2]), rng.randint(1, 9), 1)
        monkeypatch.setattr(run, "choose_sizes", lambda *_, sizes=sizes: thresholds.Sizes(*sizes))
        check(a, b, **any_search(rng, [2, 3, 4, 5]))
    assert sum(fixed) > 10_000


def test_the_slack_covers_how_far_f_falls_along_a_cheapest_path():
    """This ensures that a cheapest path to a fixed row stays within the threshold."""
    needed = set()
    for seed in range(60):
        rng = random.Random(seed)
        a, b = engine.generate(36, rng.choice([0.2, 0.4]), seed)
        options = any_search(rng, [2, 3, 4]) | {"heuristic": rng.choice(HEURISTICS[2:])}
        *_, task = _prepare(a, b, options | {"method": "astarpa2"}, None, Monitor(), {})
        heuristic, start, g = (
            prepare_seeds(task).heuristic,
            traced((a, b), **options).at(0),
            table(a, b),
        )
        highest = np.zeros_like(g)  # The highest f on any cheapest path to each state.
        for i, j in np.ndindex(g.shape):
            f = g[i, j] + start.h(i, j)
            edges = [(i - 1, j, 1), (i, j - 1, 1), (i - 1, j - 1, a[i - 1] != b[j - 1])]
            before = [
                (x, y) for x, y, cost in edges if min(x, y) >= 0 and g[x, y] + cost == g[i, j]
            ]
            highest[i, j] = max([f, *(highest[state] for state in before)])
            assert highest[i, j] - f <= _slack.py_func(heuristic, i)
            needed.add(highest[i, j] - f)
    assert needed >= {0, 1, 2, 3}


def test_a_small_pair_shows_every_part():
    trace = traced(engine.generate(50, 0.25, 3), k=3)
    recording = recording_of(trace)
    assert len(recording.passes) >= 3
    assert (trace.blocks["i_end"] - trace.blocks["i"]).max() < 5
    assert (recording.ranges["reused"] != NO_ROW).any()
    assert len(recording.prepruned) > 0 < len(recording.contours)


@pytest.mark.parametrize("heuristic", ["gap", "gcsh"])
def test_a_scout_finds_the_threshold_of_the_last_pass(heuristic):
    trace = traced(engine.generate(80_000, 0.25, 1), heuristic=heuristic)
    passes, ranges = recording_of(trace).passes, recording_of(trace).ranges
    [scout] = passes[passes["outcome"] == Outcome.SCOUTED]
    assert scout["bound"] == passes["threshold"][-1] == truth.distance(trace.a, trace.b)
    assert (ranges["reused_end"] - ranges["reused"]).max() > 1000


def test_each_part_saves_states():
    a, b = engine.generate(200_000, 0.06, 1)
    searches = [{"heuristic": "none"}, {"heuristic": "gap"}, {"prune": "none"}, {}]
    results = [engine.align(a, b, method="astarpa2", **search) for search in searches]
    states = [result.stats.expanded for result in results]
    assert states == sorted(set(states), reverse=True)
    assert len({result.distance for result in results}) == 1


def test_prepruning_raises_h():
    a, b = engine.generate(3000, 0.15, 1)
    assert check(a, b, k=6).stats.h0 > engine.align(a, b, k=6, r=1, method="astar").stats.h0


def test_pausing_anywhere_changes_nothing(monkeypatch):
    pair = engine.generate(400, 0.2, 1, repeat=60)
    whole = traced(pair, k=6, r=2)
    for module, name in [(sweep, "SLICE"), (traceback, "SLICE"), (pruning, "_SLICE")]:
        monkeypatch.setattr(module, name, 1)
    monkeypatch.setattr(prepruning, "_SLICE", 1)
    sliced = traced(pair, k=6, r=2)
    assert sliced.result == whole.result
    np.testing.assert_array_equal(sliced.events, whole.events)


def test_the_limit_on_events_keeps_the_start():
    pair = engine.generate(60, 0.25, 3)
    whole = traced(pair, k=3)
    assert engine.align(*pair, k=3, method="astarpa2", limits=engine.Limits(events=1))
    assert traced(pair, k=3, limits=engine.Limits(events=len(whole.events))).stopped is None
    for limit in range(1, len(whole.events)):
        cut = traced(pair, k=3, limits=engine.Limits(events=limit))
        assert (cut.result, "--max-events" in cut.stopped) == (None, True)
        assert limit - 1 <= len(cut.events) <= limit
        np.testing.assert_array_equal(cut.events, whole.events[: len(cut.events)])


def test_repeats_make_align_drop_the_seeds_but_not_trace():
    pair = engine.generate(6000, 0.03, 1, repeat=1000)
    assert check(*pair).stats.matches == 0
    assert traced(pair).result.stats.matches > 6000
    with pytest.raises(engine.LimitError, match="--max-matches"):
        check(*pair, limits=engine.Limits(matches=100))


@pytest.mark.parametrize("seeds", [{}, {"r": 2}, {"k": 5}, {"k": 8, "r": 2}])
def test_a_pair_without_repeats_keeps_its_seeds(seeds):
    pair = engine.generate(6000, 0.01, 1)
    assert check(*pair, **seeds).stats == traced(pair, **seeds).result.stats


def test_only_seeds_have_a_limit():
    pair, limits = ("A" * 3000, "A" * 2900), engine.Limits(matches=1000, states=1)
    with pytest.raises(engine.LimitError, match="--max-matches"):
        check(*pair, limits=limits)
    check(*pair, heuristic="gap", limits=limits)


def test_progress_and_cancelling_in_every_stage():
    a, b = engine.generate(80_000, 0.25, 1)
    reports = []
    result = engine.align(a, b, method="astarpa2", progress=reports.append)
    assert all(0 <= report.fraction <= 1 for report in reports)
    assert reports[-1] == ("Tracing back", 1, result.stats.expanded)
    for stage in ("Finding m", "Pre-pruning", "Trying", "Pruning", "Finding an upper", "Tracing"):
        cancel = threading.Event()

        def watch(progress, stage=stage, cancel=cancel):
            if progress.stage.startswith(stage):
                cancel.set()

        with pytest.raises(engine.Cancelled):
            engine.align(a, b, method="astarpa2", progress=watch, cancel=cancel)
