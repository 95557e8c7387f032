"""What a change of pair, or of a formula's weight, keeps and what it starts afresh."""

import pytest

import engine
from explorer.app.form.fields import Slider
from explorer.app.sidebar.search import SearchOptions
from explorer.app.store import AT_THE_END, Store
from explorer.explore.weight import Weighted
from explorer.pairs import DEFAULT_SEARCH, Pair


def test_another_long_pair_of_the_same_length_starts_afresh_at_its_end():
    first, second = (Pair(*engine.generate(2000, 0.05, seed)) for seed in (1, 2))
    store = Store()
    store.open(first, {**DEFAULT_SEARCH, "method": "astarpa2", "k": 9})
    store.set_pair(second, edited=second.is_edit_of(first))
    assert (store.step, store.search) == (AT_THE_END, DEFAULT_SEARCH)


@pytest.mark.parametrize("letters", ["", "T", "TTTTTTTT"])
def test_an_edit_keeps_the_place_and_the_options(letters):
    pair, search = Pair(*engine.generate(2000, 0.05, 1)), {**DEFAULT_SEARCH, "k": 9}
    edited = Pair(pair.a[:700] + letters + pair.a[703:], pair.b)
    store = Store()
    store.open(pair, search)
    store.set_pair(edited, edited=edited.is_edit_of(pair))
    assert (store.step, store.search) == (None, search)


@pytest.mark.parametrize(("length", "step"), [(100, 0), (2000, AT_THE_END)])
def test_a_saved_run_opens_where_its_pair_would(length, step):
    store = Store()
    store.open_saved(engine.trace(*engine.generate(length, 0.05, 1)))
    assert store.step == step


@pytest.mark.parametrize(
    ("formula", "tripled", "at_one"),
    [
        ("2 * csh", "3 * csh", "1 * csh"),
        ("0.5*max(gap, sh)", "3 * max(gap, sh)", "max(gap, sh)"),
        ("true", "3 * true", "true"),
        ("2 * csh + 1", "3 * (2 * csh + 1)", "2 * csh + 1"),
        ("(i + 1) * (j + 1)", "3 * ((i + 1) * (j + 1))", "(i + 1) * (j + 1)"),
        ("2 * (4 * csh)", "3 * (4 * csh)", "1 * (4 * csh)"),
    ],
)
def test_a_weight_changes_nothing_else_in_a_formula(formula, tripled, at_one):
    assert Weighted.of(formula)._replace(weight=3).formula() == tripled
    assert Weighted.of(tripled)._replace(weight=1).formula() == at_one


def test_a_formula_with_no_room_for_a_weight_is_refused():
    with pytest.raises(engine.InputError, match="too long"):
        Weighted.of("i" + "+1" * 99)._replace(weight=2).formula()


def test_prunes_by_hand_last_as_long_as_their_matches():
    store, pair, formula = Store(), Pair("ACGTACGT", "ACGTACGT"), "without(csh, 0,4)"
    changes = {
        lambda: store.set_options(dt=False, k=4): formula,
        lambda: store.set_options(k=3): "csh",
        lambda: store.set_pair(Pair("TTGTACGT", pair.b), edited=True): "csh",
    }
    for change, heuristic in changes.items():
        store.open(pair, {**DEFAULT_SEARCH, "heuristic": formula, "k": 4, "r": 1})
        change()
        assert store.heuristic == heuristic


def test_k_and_r_stay_as_the_app_chose_them_when_the_visitor_takes_over():
    store = Store()
    store.param.update(k=None, r=None, chosen=(7, 2))
    sidebar = SearchOptions(store)
    switch = sidebar._automatic
    [slider] = [part for part in sidebar.view.walk() if isinstance(part, Slider)]
    assert (switch.value, slider.value) == (True, 7)
    switch.enter(False)
    assert (store.k, store.r, slider.value) == (7, 2, 7)
    slider.enter(5)
    switch.enter(True)
    assert (store.k, store.r, slider.value) == (None, None, 7)
