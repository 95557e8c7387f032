"""The costs in the app: its sidebar, links and panes, and what it offers at other costs."""

import pytest

import engine
from engine.options import Options, Request
from explorer.app.address import Address, search_address
from explorer.app.sidebar.search import SearchOptions
from explorer.app.store import Store
from explorer.compare.page import _parse_panes
from explorer.compare.presets import PRESETS
from explorer.compare.stage import CompareStage
from explorer.comparison import titles
from explorer.explore.outcome import outcome
from explorer.explore.stage import ExploreStage
from explorer.pairs import DEFAULT_SEARCH, Pair

UNIT, WFA = engine.Costs(), engine.Costs(4, 6, 2)
LONG = Pair(*engine.generate(2000, 0.03, seed=1, indel=50))


def store_with(**options):
    store = Store()
    store.open(Pair("GATTACA", "GATACA"), {**DEFAULT_SEARCH, **options})
    return store


def sidebar_of(store):
    return {getattr(part, "label", ""): part for part in SearchOptions(store).view.walk()}


def test_a_link_holds_only_costs_that_are_not_the_default():
    assert "costs" not in search_address(DEFAULT_SEARCH)
    search = {**DEFAULT_SEARCH, "costs": engine.Costs(3, 0, 2)}
    assert Address(search_address(search)).search(DEFAULT_SEARCH) == search
    panes = _parse_panes("sh.3.1.start.false.auto_sh.3.1.start.false.wfa.4,6,2")
    assert [pane["costs"] for pane in panes] == [UNIT, WFA]


@pytest.mark.parametrize(
    "parameters",
    [{"costs": "4,6"}, {"costs": "4,6,999"}, {"method": "band"}, {"heuristic": "2 * sh"}],
)
def test_costs_that_a_link_cannot_have_are_ignored_with_a_notice(parameters):
    address = Address({"costs": "4,6,2"} | parameters)
    assert address.search(DEFAULT_SEARCH)["costs"] == UNIT
    [notice] = address.notices
    assert notice.startswith("Ignored costs=4,6")


def test_the_costs_outlast_any_change_of_pair():
    store = store_with(costs=WFA)
    store.set_pair(LONG)
    store.open_example("tiny")
    assert store.costs == WFA


def test_own_costs_stay_own_while_they_pass_through_named_ones():
    fields = sidebar_of(store := store_with(costs=engine.Costs(4, 5, 2)))
    fields["Gap open"].enter(6)
    assert (store.costs, fields["Costs"].value) == (WFA, "Your own")
    for refused in (256, -1, 1.5, None):
        fields["Gap open"].enter(refused)
        assert (store.costs, fields["Gap open"].error_state) == (WFA, True)
    fields["Costs"].enter("WFA's: 4, 6, 2")
    assert (fields["Costs"].value, fields["Gap open"].error_state) == (WFA, False)


@pytest.mark.parametrize("start", [{}, {"heuristic": "2 * sh", "method": "wfa"}])
def test_no_three_choices_in_the_sidebar_make_a_search_that_cannot_run(start):
    fields = sidebar_of(store := store_with(**start))

    def choose_every_entry(depth):
        before = store.search
        for label in ("Costs", "Method", "Heuristic") if depth else ():
            for entry in [] if fields[label].disabled else list(fields[label].options):
                fields[label].enter(entry)
                if store.costs != UNIT:
                    Request(**store.search).check()
                choose_every_entry(depth - 1 if store.costs != UNIT or depth == 3 else 0)
                store.param.update(**before)

    choose_every_entry(3)


def test_the_menu_names_the_fallback_that_would_run():
    fields = sidebar_of(store_with(costs=WFA))
    methods = ["A*, BiWFA if it gives up", "A* alone", "Full table", "WFA", "BiWFA"]
    assert list(fields["Method"].options) == methods


def test_a_formula_from_the_picture_is_refused():
    stage = ExploreStage(store := store_with(costs=WFA))
    stage.use_heuristic("without(csh, 0,4)")
    assert (store.heuristic, "only at unit costs" in stage._notices[0].text) == ("gcsh", True)


@pytest.mark.parametrize("key", PRESETS)
def test_a_preset_keeps_the_costs_if_all_of_its_panes_can(key):
    CompareStage(store := store_with(costs=WFA)).apply(key)
    only_unit = key in ("classics", "blocks") or PRESETS[key].needs_example
    expected = {UNIT, WFA} if key == "costs" else {UNIT} if only_unit else {WFA}
    assert {pane["costs"] for pane in store.panes} == expected


def test_every_title_names_its_costs_if_they_differ():
    band, wfa = (
        Options(k=3, r=1, method=method, costs=costs)
        for method, costs in (("band", UNIT), ("wfa", WFA))
    )
    assert titles([band, wfa]) == ["Band doubling, unit costs", "WFA, costs 4,6,2"]


def test_only_next_steps_that_work_are_offered():
    assert outcome(engine.trace(LONG.a, LONG.b, costs=WFA), LONG).next_step.action == "read"
    limits = engine.Limits(events=50)
    said = outcome(engine.trace(LONG.a, LONG.b, method="auto", costs=WFA, limits=limits), LONG)
    assert (said.next_step, "so BiWFA found" in said.sentence) == (None, True)
