"""What is worked out from a run at other costs, against plain definitions and the run's events."""

from itertools import pairwise, product

import numpy as np

import engine
from engine import Event, Mode
from engine.replay import Explainer, events_on_final_path, final_path, joined_path
from engine.running import Monitor
from tests.costly_runs import cost_of_rows, cost_to_target, modes_of, searches


def rows_of(trace, corners):
    top = bottom = ""
    for (i, j, _), (i_end, j_end, _) in pairwise(corners.tolist()):
        top += trace.a[i:i_end] or "-" * (j_end - j)
        bottom += trace.b[j:j_end] or "-" * (i_end - i)
    return top, bottom


def test_the_final_path_is_the_one_that_the_search_walked():
    shifted = 0
    for trace in searches():
        top, bottom = rows_of(trace, final_path(trace))
        assert cost_of_rows(top, bottom, trace.options.costs) == trace.result.distance
        steps = [(0, 0), *((x != "-", y != "-") for x, y in zip(top, bottom, strict=True))]
        walk = trace.events[events_on_final_path(trace)]
        assert set(walk["kind"].tolist()) <= {Event.EXPAND, Event.EXTEND}
        cells = list(dict.fromkeys(walk[["i", "j"]].tolist()))
        assert cells == list(map(tuple, np.cumsum(steps, axis=0).tolist()))
        differs = (top, bottom) != trace.result.rows()
        assert rows_of(trace, joined_path(trace)) == (trace.result.rows() if differs else ("", ""))
        shifted += differs
    assert 5 < shifted < len(searches()) - 5


def test_a_state_is_explained_as_the_search_saw_it():
    for trace in searches():
        explainer, name = Explainer(trace), trace.options.heuristic
        rest = cost_to_target(trace.a, trace.b, trace.options.costs)
        for event in np.flatnonzero(trace.events["kind"] == Event.OPEN)[::13].tolist():
            _, i, j, g, h, _ = trace.events[event].item()
            mode = int(trace.modes[event])
            cell = explainer.cell(event + 1, i, j, mode)
            assert (cell.h, cell.heuristics.get(name, h), cell.remaining) == (
                h,
                h,
                rest(i, j, mode),
            )
            assert cell.g == cell.path_costs[-1] <= g
            assert event in cell.history
            assert set(trace.modes[cell.history]) == {mode}


def test_every_reorder_has_a_prune_that_raised_h_in_its_mode():
    in_gaps = 0
    for trace in searches():
        for event in np.flatnonzero(trace.events["kind"] == Event.REORDER)[:4].tolist():
            state = *trace.events[["i", "j"]][event].item(), int(trace.modes[event])
            prune, *_ = Explainer(trace).causes(event)
            assert trace.at(prune).h(*state) < trace.at(prune + 2).h(*state)
            in_gaps += state[2] != Mode.NO_GAP
    assert in_gaps > 5


def test_the_true_costs_and_the_full_table():
    for trace in searches()[:7]:
        a, b, costs, explainer = trace.a, trace.b, trace.options.costs, Explainer(trace)
        rest, columns, rows = cost_to_target(a, b, costs), np.arange(2, len(a), 3), np.arange(1, 9)
        truth = [[rest(i, j) for i in columns] for j in rows]
        assert explainer.remaining(columns, rows, Monitor()).tolist() == truth
        table, back = explainer.table(), cost_to_target(a[::-1], b[::-1], costs)
        assert len(table) == len(modes_of(trace))
        for i, j, mode in product(range(1, 9), range(1, 9), modes_of(trace)):
            before = len(a) - i + (mode == Mode.DELETION), len(b) - j + (mode == Mode.INSERTION)
            last_letter = costs.gap_open + costs.gap_extend if mode else 0
            assert table[mode, j, i] == back(*before, mode) + last_letter


def test_the_true_cost_is_left_out_where_it_would_take_too_long():
    trace = engine.trace(*engine.generate(17_000, 0.01, seed=1), costs="4,6,2")
    explainer = Explainer(trace)
    assert not explainer.knows_truth
    assert explainer.cell(0, 0, 0).remaining is None
    assert explainer.cell(0, len(trace.a) - 3, len(trace.b)).remaining == 6 + 3 * 2
