import hashlib

import pytest

import engine
from explorer.compare.presets import PRESETS, preset_of
from explorer.pairs import example_pair, example_search, examples
from tests import truth


def states(key, **changes):
    pair = example_pair(key)
    stats = engine.align(pair.a, pair.b, **example_search(key) | changes).stats
    return stats.expanded + stats.extended


@pytest.mark.parametrize("key", examples())
def test_an_example_is_aligned_exactly_in_under_half_a_million_events(key):
    pair = example_pair(key)
    trace = engine.trace(
        pair.a, pair.b, **example_search(key), limits=engine.Limits(events=500_000)
    )
    assert trace.stopped is None
    assert trace.result.distance == truth.distance(trace.a, trace.b)


def test_pruning_visibly_matters_on_the_opening_example():
    key = next(iter(examples()))
    assert states(key, prune="none") > 2 * states(key)


@pytest.mark.parametrize("key", [key for key in PRESETS if key != "costs"])
def test_the_last_pane_of_a_preset_wins_clearly(key):
    preset = PRESETS[key]
    *others, last = (states(preset.example, **changes) for changes in preset.panes)
    assert min(others) > 2 * last


def test_only_a_cost_for_opening_keeps_the_gap_of_the_costs_preset_whole():
    preset = PRESETS["costs"]
    pair, search = example_pair(preset.example), example_search(preset.example)
    unit, affine = (engine.trace(pair.a, pair.b, **search | pane).result for pane in preset.panes)
    assert (unit.cigar.count("D"), affine.cigar) == (7, "10=10D1=1X12=")
    assert unit.edits < affine.edits  # So the scattering is no mere tie.


@pytest.mark.parametrize("key", PRESETS)
def test_a_preset_is_known_again_from_its_panes_until_one_is_changed(key):
    example = PRESETS[key].example
    panes = [example_search(example) | changes for changes in PRESETS[key].panes]
    assert preset_of(panes, example) == key
    assert preset_of([panes[0] | {"k": 13}, *panes[1:]], example) == ""


def test_each_heuristic_of_figure_3_halves_the_states_and_leaves_fewer_layers():
    pair, search = example_pair("layers"), example_search("layers")
    sh, csh, gcsh = (states("layers", heuristic=name) for name in ("sh", "csh", "gcsh"))
    assert sh > 2 * csh > 4 * gcsh
    traces = [engine.trace(pair.a, pair.b, **search | pane) for pane in PRESETS["figure3"].panes]
    seeds = len(pair.a) // search["k"]
    assert [seeds - trace.at(len(trace.events)).h(0, 0) for trace in traces] == [6, 3, 0]


def test_the_examples_that_released_links_name_keep_their_letters():
    keys = "pruning tiny inexact random chains hard"
    keys += " globin orchid tandem-repeat long-indel mitochondrion"
    letters = " ".join(f"{pair.a} {pair.b}" for pair in map(example_pair, keys.split()))
    assert hashlib.sha256(letters.encode()).hexdigest()[:16] == "eb2dfbbbf2dbfdbe"
