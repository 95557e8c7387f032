"""`Costs`, and what every method returns under them."""

import copy
import pickle
import re
import threading

import numpy as np
import pytest
from Bio.Align import PairwiseAligner
from hypothesis import example, given, settings
from hypothesis import strategies as st

import engine
from engine import Costs, InputError
from engine._baselines.affine import gotoh, wfa
from engine._letters import as_array
from engine._progress import Monitor
from tests import naive_affine as naive
from tests import truth
from tests.strategies import costs, pairs

WFA = Costs(mismatch=4, gap_open=6, gap_extend=2)
METHODS = ("auto", "astar", "dp", "wfa", "biwfa")


def check(a, b, costs, **options):
    result = engine.align(a, b, costs=costs, **options)
    assert result.distance == naive.cost(a, b, costs), options
    assert naive.cigar_cost(result.cigar, costs) == result.distance, options
    assert truth.cigar_cost(a, b, result.cigar) == result.edits, options
    return result


@settings(max_examples=250)
@given(pairs(70), costs())
@example(("", ""), WFA)
@example(("", "ACGT" * 20), WFA)
@example(("ACGT" * 20, ""), WFA)
@example(("A" * 30, "C" * 21), Costs(255, 1, 1))
def test_every_method_is_exact(pair, costs):
    for method in METHODS:
        check(*pair, costs, method=method)


@pytest.mark.parametrize("costs", [WFA, Costs(5, 5, 3), Costs(3, 0, 2), Costs(2, 30, 1)], ids=str)
@pytest.mark.parametrize("hard", [{}, {"noisy": 150}, {"indel": 200}, {"repeat": 150}], ids=str)
def test_hard_pairs_are_exact(hard, costs):
    a, b = engine.generate(800, 0.1, 3, **hard)
    for method in METHODS:
        check(a, b, costs, method=method)


@settings(max_examples=300)
@given(pairs(150), costs())
def test_biwfa_is_exact_with_checkpoints_at_every_move(pair, costs):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(wfa, "_FIRST_STRIDE", 1)
        patch.setattr(wfa, "_MOST_CHECKPOINTS", 4)
        check(*pair, costs, method="biwfa")


def test_wavefronts_stay_narrow_when_one_sequence_is_far_longer():
    a, _ = engine.generate(30_000, 0, 1)
    for pair in ((a, a[20_000:20_050]), (a[20_000:20_050], a)):
        assert check(*pair, WFA, method="biwfa").stats.expanded < 30_000 * 500


@settings(max_examples=100)
@given(pairs(50), costs(), st.sampled_from(["dp", "wfa", "biwfa"]))
def test_recording_a_baseline_changes_nothing_and_its_costs_are_true(pair, costs, method):
    (a, b), trace = pair, engine.trace(*pair, costs=costs, method=method)
    assert trace.result == engine.align(a, b, costs=costs, method=method)
    if method != "dp":
        assert len(trace.events) == trace.result.stats.expanded
    if method != "biwfa":
        for _, i, j, g, _, _ in trace.events[:: 1 + len(trace.events) // 10].tolist():
            least = naive.cost(a[:i], b[:j], costs)
            assert g == least if method == "dp" else g >= least


@settings(max_examples=40)
@given(pairs(9), costs())
def test_gotohs_three_tables_are_the_true_costs(pair, costs):
    a, b = pair
    columns, rows = np.arange(len(a) + 1), np.arange(len(b) + 1)
    tables = gotoh.costs_from_start(as_array(a), as_array(b), costs, columns, rows, Monitor())
    for i, j in np.ndindex(len(columns), len(rows)):
        inserting = [naive.cost(a[:i], b[:s], costs) + naive.gap(costs, j - s) for s in range(j)]
        deleting = [naive.cost(a[:s], b[:j], costs) + naive.gap(costs, i - s) for s in range(i)]
        assert tables[:, j, i].tolist() == [
            naive.cost(a[:i], b[:j], costs),
            min(inserting, default=gotoh.IMPOSSIBLE),
            min(deleting, default=gotoh.IMPOSSIBLE),
        ]


@settings(max_examples=200)
@given(pairs(50), costs(), st.sampled_from(METHODS))
def test_no_gap_could_move_left_for_the_same_cost(pair, costs, method):
    rows = engine.align(*pair, costs=costs, method=method).rows()
    for row, other in (rows, rows[::-1]):
        for found in re.finditer("(?<=[^-])-+", row):
            before, last = found.start() - 1, found.end() - 1
            if other[before] != "-":
                assert (row[before] == other[before]) != (row[before] == other[last])


@pytest.mark.parametrize("method", METHODS)
def test_a_gap_in_a_repeat_stands_at_its_start(method):
    longer, shorter = "GGTC" + "CA" * 9 + "TTG", "GGTC" + "CA" * 6 + "TTG"
    assert engine.align(longer, shorter, costs=WFA, method=method).cigar == "4=6D15="
    assert engine.align(shorter, longer, costs=WFA, method=method).cigar == "4=6I15="


def test_a_deletion_near_a_substitution_is_one_gap():
    for seed in range(100):
        a, _ = engine.generate(120, 0, seed)
        changed = "A" if a[47] != "A" else "C"
        cigar = engine.align(a, a[:47] + changed + a[48:50] + a[70:], costs=WFA).cigar
        assert re.findall(r"\d+[ID]", cigar) == ["20D"]


def test_a_result_counts_its_edits_apart_from_their_cost():
    result = engine.align("GATTTTACAC", "GATACAG", costs=WFA)
    assert (result.distance, result.edits, result.cigar) == (16, 4, "2=3D4=1X")
    assert (result.identity, result.score, result.costs) == (0.6, -16, WFA)
    unit = engine.align("GATTTTACAC", "GATACAG")
    assert (unit.distance, unit.edits, unit.costs) == (4, 4, Costs(1, 0, 1))


@given(pairs(60), st.sampled_from(["astar", "biwfa", "band"]))
def test_unit_costs_are_the_default(pair, method):
    given, default = (engine.trace(*pair, method=method, **how) for how in ({"costs": Costs()}, {}))
    assert given.result == default.result
    assert given.events.tolist() == default.events.tolist()
    assert not given.modes.any()


SCORES = [
    (1, 0, 0, 0),
    (0, -1, -1, -1),
    (1, -1, -2, -2),
    (2, -3, -7, -2),
    (2, -1, -0.5, -0.1),
    (5, -4, -10, -0.5),
    (-1, -3, -4, -1),
    (3, 1, 0, 1),
]


@settings(max_examples=200)
@given(pairs(40).filter(all), st.sampled_from(SCORES), st.sampled_from(METHODS))
def test_the_score_is_biopythons(pair, scores, method):
    names = ("match_score", "mismatch_score", "open_gap_score", "extend_gap_score")
    named = dict(zip(names, scores, strict=True))
    result = engine.align(*pair, costs=Costs.from_scores(**named), method=method)
    assert result.score == pytest.approx(PairwiseAligner(mode="global", **named).score(*pair))


def test_scores_with_the_same_costs_are_not_confused():
    single, double = Costs.from_scores(1, -1, -2, -1), Costs.from_scores(2, -2, -4, -2)
    assert single == double == Costs(4, 2, 3)
    kinds = (single, double, Costs(4, 2, 3), pickle.loads(pickle.dumps(double)), copy.copy(single))
    scores = [engine.align("GATTACA", "GATACA", costs=each).score for each in kinds]
    assert scores == [4, 8, -5, 8, 4]


@pytest.mark.parametrize(
    ("scores", "message"),
    [
        ((1, 1, -2, -1), "mismatch_score must be lower"),
        ((1, -1, -1, -2), "open_gap_score must not be higher"),
        ((2, -1, 0, 1), "extend_gap_score must be lower"),
        ((1, -1, float("-inf"), -1), "open_gap_score must be a number"),
        (("1", -1, -2, -1), "match_score must be a number"),
        ((1, -1, -2, -0.00001), "three decimals"),
        ((1, -1, -300, -1), "costs 4, 598 and 3"),
    ],
)
def test_scores_without_costs_are_refused(scores, message):
    with pytest.raises(InputError, match=message):
        Costs.from_scores(*scores)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ((0, 6, 2), "mismatch must be a whole number from 1 to 255, not 0"),
        ((4, -1, 2), "gap_open must be a whole number from 0 to 255, not -1"),
        ((4, 6, 256), "gap_extend must be a whole number from 1 to 255, not 256"),
        ((4.5, 6, 2), "not 4.5"),
        ((True, 6, 2), "not True"),
        ((4, 6), "three whole numbers"),
        ("4 6 2", "such as 4,6,2"),
        (None, "three whole numbers"),
    ],
)
def test_costs_out_of_range_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        engine.align("ACGT", "ACT", costs=given)


@pytest.mark.parametrize("given", ["4,6,2", " 4, 6, 2 ", (4, 6, 2), Costs(*np.array([4, 6, 2]))])
def test_costs_may_be_text_or_numbers(given):
    assert engine.trace("ACGT", "ACT", costs=given).options.costs == WFA


def test_costs_that_could_overflow_are_refused_and_those_just_below_are_exact():
    dearest, longest = Costs(255, 255, 255), 250_000_000 // 255
    assert engine.align("A" * longest, "C", costs=dearest, method="dp").distance == 255 * (
        longest + 1
    )
    with pytest.raises(InputError, match=f"at most {longest:,} letters"):
        engine.align("A" * (longest + 1), "C", costs=dearest)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "band"},
        {"method": "astarpa2"},
        {"heuristic": "2 * gap"},
        {"heuristic": lambda i, j: 0 * i},
    ],
)
def test_what_knows_only_unit_costs_refuses_others(options):
    with pytest.raises(InputError, match=r"only at unit costs\. For the costs 4,6,2, choose"):
        engine.align("GATTACA", "GATACA", costs=WFA, **options)
    assert engine.align("GATTACA", "GATACA", costs=Costs(), **options).distance == 1


def test_hot_spots_are_refused():
    with pytest.raises(InputError, match="only at unit costs"):
        engine.trace(*engine.generate(200, 0.1), costs=WFA).hot_spots()


def test_fitting_is_done_at_unit_costs_and_says_so():
    a, b = engine.generate(400, 0.05, 2)
    flank, _ = engine.generate(300, 0, 9)
    unit = engine.align(flank + a + flank, b, free_ends=True)
    result = engine.align(flank + a + flank, b, free_ends=True, costs=WFA)
    assert (result.start, result.end) == (unit.start, unit.end)
    assert result.distance == naive.cost((flank + a + flank)[unit.start : unit.end], b, WFA)
    (notice,) = result.notices
    assert (notice.kind, notice.data["options"]) == ("fit_at_unit_costs", ("free_ends",))
    assert not unit.notices


def test_a_high_cost_alone_gives_no_hint_but_the_wrong_strand_does():
    a, b = engine.generate(2000, 0.1, 2)
    assert not engine.align(a, b, costs=Costs(40, 60, 20), method="biwfa").notices
    flipped = b[::-1].translate(str.maketrans("ACGT", "TGCA"))
    (notice,) = engine.align(a, flipped, costs=WFA, method="biwfa").notices
    assert notice.data["options"] == ("both_strands",)


def test_auto_falls_back_on_biwfa():
    a, b = engine.generate(3000, 0.05, 1)
    assert check(a, b, WFA).method == "astar"
    limited = check(a, b, WFA, limits=engine.Limits(states=100))
    assert (limited.method, limited.notices[0].kind) == ("biwfa", "fallback")
    assert "so BiWFA found this alignment" in limited.notices[0]
    for hard in (engine.generate(3000, 0.3, 1), engine.generate(6000, 0.01, 1, indel=2000)):
        assert check(*hard, WFA).method == "biwfa"


@pytest.mark.parametrize("method", ["astar", "dp", "wfa"])
def test_the_limit_on_states_holds(method):
    a, b = engine.generate(500, 0.3, 1)
    with pytest.raises(engine.LimitError, match="1,000 states"):
        engine.align(a, b, costs=WFA, method=method, limits=engine.Limits(states=1000))
    trace = engine.trace(a, b, costs=WFA, method=method, limits=engine.Limits(events=100))
    assert (trace.result, len(trace.events), len(trace.modes)) == (None, 100, 100)


@pytest.mark.parametrize("method", ["dp", "wfa", "biwfa"])
def test_a_long_run_reports_progress_and_can_be_cancelled(method):
    a, b = engine.generate(4000, 0.4, 1)
    reports, cancel = [], threading.Event()
    engine.align(a, b, costs=WFA, method=method, progress=reports.append)
    assert all(0 <= report.fraction <= 1 for report in reports)
    assert len({report.fraction for report in reports}) > 3

    def cancel_once_begun(report):
        if report.states:
            cancel.set()

    with pytest.raises(engine.Cancelled):
        engine.align(a, b, costs=WFA, method=method, progress=cancel_once_begun, cancel=cancel)
