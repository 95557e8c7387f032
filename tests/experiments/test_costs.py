"""Runs at other than unit costs, in sweep files and on the Experiments page."""

from pathlib import Path

import pytest

import engine
from explorer.experiments.catalogue import EXPERIMENTS
from explorer.experiments.csv_format import to_csv
from explorer.experiments.runs import Task
from explorer.experiments.view.labels import name_of, outcome_of
from tests.experiments.test_catalogue import made_up, report
from tests.experiments.test_file import rows

SAMPLE = (Path(__file__).parents[1] / "samples" / "sweep-version2.csv").read_text()
WFA = engine.Costs(4, 6, 2)


def test_version_2_is_read_and_written():
    *_, unit, affine = read = rows(SAMPLE)
    assert (unit.task.costs, unit.distance, unit.edits) == (engine.Costs(), 20, 20)
    assert (affine.task.costs, affine.distance, affine.edits) == (WFA, 126, 21)
    assert to_csv(read) == SAMPLE


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SAMPLE.replace("gap_open", "open"), "Line 1: the column gap_open is missing"),
        (SAMPLE.replace(",4,6,2,", ",4,6,0,"), "Line 3: gap_extend must be"),
        (SAMPLE.replace("biwfa", "band"), "Line 5: Band doubling works only at unit costs"),
        (SAMPLE.replace("\n2,", "\n3,"), "Line 3: this is version 3 .* upgrade"),
        (
            "\n".join(line.rsplit(",", 4)[0] for line in SAMPLE.splitlines()),
            "Line 3: .* put back the columns mismatch",
        ),
    ],
    ids=["column", "cost", "method", "version", "no costs"],
)
def test_a_fault_names_its_line(content, message):
    with pytest.raises(engine.InputError, match=message):
        rows(content)


def test_a_cost_is_never_shown_as_a_distance():
    read = rows(SAMPLE)
    assert name_of(read[-1]).startswith("BiWFA, costs 4,6,2, n = 400")
    assert outcome_of(read[-1]).startswith("Cost 126, edits 21:")
    assert len(report("scaling", read).legend) == 4
    assert not EXPERIMENTS["excess"].suits([read[1].task])


def test_divergence_counts_edits():
    tasks = [Task(n=100, e=e, k=5, r=1, costs=WFA) for e in (0.1, 0.2)]
    made = [made_up(task, 500, distance=99, affine_edits=int(100 * task.e)) for task in tasks]
    shown = report("divergence", made)
    assert list(shown.plots[0]["points"]["x"]) == [0.1, 0.2]
    assert shown.legend[0].name.endswith("costs 4,6,2")


def test_only_runs_at_the_same_costs_are_raced():
    search = made_up(Task(n=100, costs=WFA), 9, affine_edits=0)
    for costs in (engine.Costs(), WFA):
        baseline = made_up(Task(n=100, method="wfa", costs=costs), 9, affine_edits=0)
        assert ("best baseline" in report("scaling", [search, baseline]).finding) == (costs == WFA)
