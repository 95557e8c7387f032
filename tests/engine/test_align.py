import itertools
import threading

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import engine
from tests import naive, truth
from tests.strategies import HEURISTICS, PRUNES, pairs

EVERY_SEARCH = [
    dict(zip(("heuristic", "prune", "dt", "r"), values, strict=True))
    for values in itertools.product(HEURISTICS, PRUNES, (True, False), (1, 2))
]


def check(a, b, **options):
    result = engine.align(a, b, **options)
    assert result.distance == truth.distance(a, b), options
    assert truth.cigar_cost(a, b, result.cigar) == result.distance, options
    return result


@settings(max_examples=120)
@given(pairs(70), st.integers(2, 8))
@example(("", ""), 3)
@example(("", "ACGT"), 3)
@example(("ACGT", ""), 3)
@example(("AC", "CA"), 8)
@example(("ANNNNA", "ANNCNA"), 2)
@example(("AAAAAAAAAAAA", "CCCCCCC"), 3)
def test_every_combination_of_options_is_exact(pair, k):
    for options in EVERY_SEARCH:
        check(*pair, k=k, method="astar", **options)


@pytest.mark.parametrize("hard", [{}, {"noisy": 200}, {"indel": 150}, {"repeat": 200}])
def test_hard_cases_are_exact(hard):
    a, b = engine.generate(1000, 0.1, 3, **hard)
    for options in EVERY_SEARCH:
        check(a, b, k=7, method="astar", **options)


@settings(max_examples=200)
@given(pairs(90), st.sampled_from([1, 2, 3, 4, 5, 9, 31, 32, 33, 66]), st.integers(1, 2))
def test_all_matches_are_found(pair, k, r):
    r = min(k, r)
    assert engine.trace(*pair, k=k, r=r).matches.tolist() == naive.matches(*pair, k, r)


def test_a_million_letters_take_few_states():
    a, b = engine.generate(10**6, 0.04, 1)
    result = engine.align(a, b, k=15, r=1, method="astar")
    assert truth.cigar_cost(a, b, result.cigar) == result.distance
    assert result.distance == engine.align(a, b, heuristic="csh", k=13, r=2).distance
    assert result.stats.band < 1.3


@given(pairs(70))
def test_default_options_are_chosen_and_reported(pair):
    chosen = check(*pair, method="astar")
    assert chosen == engine.align(*pair, k=chosen.k, r=chosen.r, method="astar")


@pytest.mark.parametrize(("n", "e"), [(50, 0.1), (1000, 0.02), (1000, 0.15), (50_000, 0.12)])
def test_chosen_seeds_keep_the_search_narrow(n, e):
    assert engine.align(*engine.generate(n, e, 1), method="astar").stats.band < 3


def test_a_given_k_or_r_is_respected():
    a, b = engine.generate(300, 0.1, 1)
    assert engine.align(a, b, k=1).r == 1
    assert engine.align(a, b, k=11).k == 11
    assert engine.align(a, b, r=2).r == 2


def test_the_cigar_reads_as_in_sam():
    assert engine.align("ACGTACGT", b"ACGTTTACGT").cigar == "4=2I4="
    assert engine.align("ACGTTTACGT", "ACGTACGT").cigar == "4=2D4="
    assert engine.align("kitten", "sitting").cigar == "1X3=1X1=1I"


@pytest.mark.parametrize(
    "bad",
    [
        {"heuristic": "best"},
        {"prune": True},
        {"method": "blast"},
        {"dt": "yes"},
        {"k": 0},
        {"k": 2.5},
        {"k": "3"},
        {"r": 3},
        {"k": 1, "r": 2},
        {"limits": 5},
    ],
)
def test_a_bad_option_is_named(bad):
    with pytest.raises(engine.InputError, match=f"^{next(iter(bad))} must"):
        engine.align("ACGT", "ACGT", **bad)


@pytest.mark.parametrize(
    ("pair", "limit"),
    [
        (("A" * 100_000, "A" * 100_000), {"matches": 10**6}),
        (engine.generate(2000, 0.6, 1), {"states": 500}),
    ],
)
def test_astar_refuses_past_a_limit_and_auto_finishes(pair, limit):
    (name,) = limit
    with pytest.raises(engine.LimitError, match=f"--max-{name}"):
        engine.align(*pair, method="astar", limits=engine.Limits(**limit))
    result = check(*pair, heuristic="csh", limits=engine.Limits(**limit))
    assert result.method == "band"
    assert f"--max-{name}" in result.notices[-1]


def test_too_long_a_sequence_is_refused():
    with pytest.raises(engine.LimitError, match="--max-length"):
        engine.trace("ACGTA", "ACG", limits=engine.Limits(length=4))


def test_a_search_reports_progress_and_can_be_cancelled():
    cancel, reports = threading.Event(), []

    def watch(progress):
        reports.append(progress)
        if progress.states > 500_000:
            cancel.set()

    a, b = engine.generate(20_000, 0.3, 1)
    with pytest.raises(engine.Cancelled):
        engine.align(a, b, heuristic="none", dt=False, progress=watch, cancel=cancel)
    fractions = [report.fraction for report in reports if report.stage == "Searching"]
    assert len(fractions) > 1
    assert fractions == sorted(fractions)
    assert 0 < fractions[-1] < 1


@pytest.mark.parametrize("e", [0, 0.04, 0.08, 0.12])
@pytest.mark.parametrize("n", [10_000, 100_000])
def test_auto_stays_with_a_search_that_is_near_linear(n, e):
    assert engine.align(*engine.generate(n, e, 1)).method == "astar"


@pytest.mark.parametrize(
    "hard", [{"e": 0.5}, {"e": 0.04, "noisy": 4000}, {"e": 0, "repeat": 19_000}]
)
def test_auto_notices_early_that_a_search_has_turned_quadratic(hard):
    a, b = engine.generate(20_000, seed=1, **hard)
    reports = []
    result = check(a, b, progress=reports.append)
    assert result.method == "band"
    assert result.notices[-1].startswith("A* gave up")
    searched = [report.states for report in reports if report.stage == "Searching"]
    assert max(searched, default=0) < 4 * len(a)
