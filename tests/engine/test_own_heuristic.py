"""Formulas and functions as h, against plain arithmetic, brute force and edlib."""

import json
import math
import pickle
import re
import threading
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import engine
from engine import Event
from engine._formula import NAMES, FormulaError, parse
from engine.files import run_bytes
from tests import h_table, naive, truth
from tests.engine.test_explain import path_cost
from tests.strategies import pairs

A, B = "CACCGGCGCCGCGGATTAAATTCGGCCCCGCAAGTG", "CACCGTGCGCGCGGCTTAAATTGGCCTACCGCAGTGG"
SEEDS = st.sampled_from([(1, 1), (2, 1), (3, 1), (2, 2), (3, 2), (5, 2)])
FORMULAS = st.recursive(
    st.sampled_from([*NAMES, "csh", "gcsh", "true", "1", "2", "0.3", "1.5"]),
    lambda part: st.one_of(
        st.builds("{} {} {}".format, part, st.sampled_from("+-*"), part),
        st.builds(
            "{} {} {}".format, part, st.sampled_from(["/", "//", "%"]), st.sampled_from("237")
        ),
        st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), part, part),
        st.builds("{}({})".format, st.sampled_from(["abs", "-", ""]), part),
    ),
    max_leaves=4,
).map("min({}, 9999)".format)


def plainly(formula, a, b, k, r):
    """Return h by cell, as Python itself works the formula out."""
    n, m, matches, true = len(a), len(b), naive.matches(a, b, k, r), naive.remaining(a, b)
    named = {
        name: h_table.definition_1(name, n, m, k, r, matches * (name != "gap"))
        for name in ("gap", "sh", "csh", "gcsh")
        if name in re.findall("[a-z]+", formula)
    }

    def h(i, j):
        names = {name: each(i, j) for name, each in named.items()}
        names |= {"i": i, "j": j, "n": n, "m": m, "true": true[i][j]}
        return max(math.floor(eval(formula, {}, names)), 0)

    return {cell: h(*cell) for cell in product(range(n + 1), range(m + 1))}


@settings(max_examples=150)
@given(pairs(18), FORMULAS, SEEDS, st.booleans())
def test_every_h_and_the_verdict_are_those_of_brute_force(pair, formula, seeds, dt):
    (a, b), trace = pair, engine.trace(*pair, formula, *seeds, dt=dt)
    h, true, verdict = plainly(formula, *pair, *seeds), naive.remaining(*pair), trace.verdict
    assert {cell: trace.at(0).h(*cell) for cell in h} == h
    for kind, i, j, _, value, _ in trace.events.tolist():
        assert kind not in (Event.PRUNE, Event.REORDER)
        assert value == (-1 if kind == Event.EXTEND else h[i, j])

    over = {(i, j, h[i, j], true[i][j]) for i, j in h if h[i, j] > true[i][j]}
    edges = {
        (i, j, *end, h[i, j], h[end], cost)
        for (i, j), (right, down) in product(h, [(1, 0), (0, 1), (1, 1)])
        if (end := (i + right, j + down)) in h
        and h[i, j] - h[end] > (cost := int(right != down or a[i] != b[j]))
    }
    assert (verdict.overestimated, verdict.inconsistent) == (len(over), len(edges))
    assert (verdict.admissible, verdict.consistent) == (not over, not edges)
    for listed, every in ((verdict.overestimates, over), (verdict.edges, edges)):
        assert len(set(listed.tolist()) & every) == min(len(every), 100)

    result = trace.result
    assert result.distance - result.surplus == true[0][0]
    assert result.optimal == (result.distance == true[0][0]) == (verdict.better is None)
    if not result.optimal:
        assert verdict.hidden_by in {cell[:2] for cell in over} & set(verdict.better.tolist())
        corners = [one for one, other in pairwise([*verdict.better.tolist(), None]) if one != other]
        assert (corners[0], corners[-1]) == ((0, 0), (len(a), len(b)))
        assert path_cost(a, b, corners) == true[0][0]
    loaded = engine.load(run_bytes(trace))
    assert (loaded.result, loaded.options) == (result, trace.options)


@settings(max_examples=200)
@given(pairs(80), FORMULAS, SEEDS, st.booleans(), st.integers(0, 99))
def test_whatever_is_admissible_gives_edlibs_distance(pair, formula, seeds, dt, seed):
    true = np.array(naive.remaining(*pair))

    def erratic(i, j):
        return true[i, j] * np.random.default_rng(seed).integers(0, 2, i.shape)

    for heuristic in (f"min(true, {formula})", erratic):
        result = engine.align(*pair, heuristic, *seeds, dt=dt, method="astar")
        assert (result.distance, result.optimal) == (truth.distance(*pair), True)


@settings(max_examples=80)
@given(pairs(20), st.sampled_from(["sh", "csh", "gcsh"]), SEEDS, st.randoms(use_true_random=True))
def test_without_leaves_out_the_matches_at_those_starts(pair, name, seeds, random):
    everything = naive.matches(*pair, *seeds)
    assume(everything)
    starts = {match[:2] for match in random.choices(everything, k=random.randint(1, 6))}
    formula = f"without({name}, {', '.join(f'{i},{j}' for i, j in starts)})"
    trace, (n, m) = engine.trace(*pair, formula, *seeds), map(len, pair)
    h = h_table.definition_1(
        name, n, m, *seeds, naive.without(name, everything, starts, everything)
    )
    for state in product(range(n + 1), range(m + 1)):
        assert trace.at(0).h(*state) == h(*state)
    assert trace.options.label == f"{name.upper()} pruned by hand"


def test_without_may_list_every_match_however_long_that_makes_the_formula():
    starts = ", ".join(f"{i},{j}" for i, j, *_ in naive.matches(A, B, 2, 1))
    assert len(starts) > 200
    assert engine.trace(A, B, f"without(csh, {starts})", 2, 1).at(0).h(0, 0) == len(A) // 2


def test_an_inconsistent_h_reopens_states():
    events = engine.trace(A, B, "true * (i % 2)", dt=False).events
    expanded = events[events["kind"] == Event.EXPAND][["i", "j"]].tolist()
    assert len(set(expanded)) < len(expanded)


@settings(max_examples=1500)
@given(
    st.text(max_size=12)
    | st.lists(
        st.sampled_from([*NAMES, *"()+-*/%,. 019e_'²", "min", "abs", "//", "**", "1e999", "\n"]),
        max_size=12,
    ).map("".join)
)
def test_any_text_is_a_formula_or_a_clear_error(text):
    try:
        parse(text)
    except FormulaError as error:
        mistake = pickle.loads(pickle.dumps(error))
    else:
        compile(re.sub(r"\b0+(?=\d)", "", text.strip()), "", "eval")  # so Python's grammar agrees
        return
    assert 0 <= mistake.start <= mistake.end <= len(text)
    assert str(mistake).isprintable()


@pytest.mark.parametrize(
    ("heuristic", "message"),
    [
        ("max(gap, shh)", "character 10 of the formula: 'shh' is none of i, j,"),
        ("2 csh", "character 3 of the formula: there is 'csh' where an operator"),
        ("(gap", "character 5 of the formula: it ends where ')' should come"),
        ("min(gap)", "min takes two values or more"),
        ("without(gap, 0,0)", "character 9 of the formula: without takes sh, csh or gcsh"),
        ("without(csh, 0)", "without takes i and j for each start"),
        ("without(csh, 0,j)", "character 16 of the formula: a match's start is two whole"),
        ("without(csh, 1,0)", "no match starts at (1, 0)"),
        ("max(csh" + ", 1" * 70 + ")", "at most 200 characters"),
        ("2 ** 3", "there is '**'"),
        ("__import__('os')", "character 1 "),
        ("", "it ends where a number"),
        ("1+" * 100 + "1", "at most 200 characters"),
        ("(" * 30 + "1" + ")" * 30, "nested more than 20"),
        ("-" * 150 + "1", "nested more than 20"),
        ("min(9, 1 / (i - 3))", "character 10 of the formula: this divides by zero at (3, 0)"),
        ("1e999", "too large to be finite"),
        ("1e6 + j", "h is 1,000,001 at (0, 1)"),
        ("function", "was a Python function"),
        (lambda i, j: np.where(i == 2, np.nan, 0), "h is nan at (2, 0)"),
        (lambda i, j: i[0], "in the shape of i and j"),
        (lambda i, j: None, "must return numbers"),
    ],
)
def test_a_mistake_is_named_with_its_place(heuristic, message):
    with pytest.raises(engine.InputError, match=re.escape(message)):
        engine.align(A, B, heuristic)


def test_the_size_that_is_admitted_and_the_methods():
    a, b = engine.generate(2400, 0.1, seed=1)
    assert engine.align(a, b, "max(gcsh, true - 3)").distance == truth.distance(a, b)
    with pytest.raises(engine.InputError, match="at most 6,000,000"):
        engine.align(a * 2, b, "0")
    assert engine.align(a * 2, b, "9 * i", method="band").optimal
    with pytest.raises(engine.InputError, match="takes a formula"):
        engine.align(A, B, "0", method="astarpa2")


def test_a_search_among_huge_values_can_be_cancelled():
    cancel, searching = threading.Event(), []

    def progress(report):
        if report.stage == "Searching":
            searching.append(report.states)
            cancel.set()

    with pytest.raises(engine.Cancelled):
        engine.align(*engine.generate(900, 0.5), "1e6 * (j % 2)", progress=progress, cancel=cancel)
    assert searching[0] < 10_000


def test_a_saved_run_replays_without_its_function_and_is_not_trusted():
    calls = []
    trace = engine.trace(A, B, lambda i, j: calls.append(i) or 3 * (len(A) - i), dt=False)
    assert not trace.result.optimal
    assert f"cost {trace.result.distance}; the edit distance is 8" in trace.result.notices[0]
    first, *events = run_bytes(trace).splitlines(keepends=True)
    loaded = engine.load(run_bytes(trace))
    assert (loaded.at(0).h(6, 1), loaded.verdict.hidden_by) == (90, trace.verdict.hidden_by)
    assert len(calls) == 1
    header = json.loads(first)
    other = json.loads(run_bytes(engine.trace(A, B, "0")).splitlines()[0])
    for change, message in [
        ({"h": header["h"][:-8]}, '"h" must hold'),
        ({"h": other["h"]}, "h must be that of the table"),
        ({"result": header["result"] | {"optimal": True}}, '"optimal" is not true'),
    ]:
        with pytest.raises(engine.InputError, match=message):
            engine.load(b"".join([json.dumps(header | change).encode(), b"\n", *events]))


def test_the_sample_of_version_2_opens_whole():
    trace = engine.load(Path(__file__).parents[1] / "samples" / "version2_formula.jsonl.gz")
    assert (trace.options.heuristic, trace.result.distance, trace.result.surplus) == (
        "3 * csh",
        9,
        3,
    )
    assert trace.verdict.hidden_by == (16, 15)
    h = plainly("3 * csh", trace.a, trace.b, 3, 1)
    assert {cell: trace.at(0).h(*cell) for cell in h} == h


@pytest.mark.parametrize("name", ["free_ends", "both_strands", "circular"])
def test_a_pair_that_is_too_large_is_refused_before_it_is_fitted(name):
    a, b = (engine.generate(n, 0, seed)[0] for seed, n in enumerate((60_000, 6000)))
    stages = []
    with pytest.raises(engine.InputError, match="at most 6,000,000"):
        engine.align("N" * 6000 + a, b, "0", progress=stages.append, **{name: True})
    assert stages == []


def test_with_free_ends_only_the_range_counts_towards_the_size():
    a = engine.generate(60_000, 0)[0]
    assert engine.align(a, a[9000:11_400], "gap + 0", free_ends=True).distance == 0
    assert engine.align(a, a[:100] + "N" * 9000, "true", free_ends=True).distance == 9000
    with pytest.raises(engine.InputError, match="This pair has 2,500 by 2,500"):
        engine.align(a, a[9000:11_500], "0", free_ends=True)


@pytest.mark.parametrize("heuristic", ["2 * csh", "csh"])
@pytest.mark.parametrize("method", ["astar", "auto"])
def test_h_is_refused_if_the_limit_on_matches_came_first(heuristic, method, tmp_path):
    trace = engine.trace(A, B, heuristic, 3, 1, method=method, limits=engine.Limits(matches=1))
    engine.save(trace, tmp_path / "run.jsonl")
    for each in (trace, engine.load(tmp_path / "run.jsonl")):
        with pytest.raises(engine.LimitError, match=r"before its heuristic was known.*max-matches"):
            each.at(0).h(0, 0)
    stopped_later = engine.trace(A, B, heuristic, 3, 1, limits=engine.Limits(events=1))
    assert stopped_later.at(0).h(0, 0) == engine.trace(A, B, heuristic, 3, 1).at(0).h(0, 0)
