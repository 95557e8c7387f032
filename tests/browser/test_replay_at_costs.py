"""The player on runs at other costs than unit costs, against the engine and Biopython."""

import random
import re
from base64 import b64encode
from itertools import product

import numpy as np
import pytest
from playwright.sync_api import expect

import engine
from engine import Event, Mode
from engine.replay import Explainer
from explorer.bundle import bundle
from explorer.player.payload import pack_trace
from explorer.render.export import render
from tests.browser.driving import (
    cell_colours,
    cell_position,
    download,
    expect_distance,
    grid,
    picture,
    press,
    rgb,
    seek,
    steps_of,
    switch,
)
from tests.browser.test_inspect import assert_coloured_by, table_of
from tests.costly_runs import cost_of_rows, cost_to_target, modes_of, optimal_alignments, searches

A, B = "GCCGCTCGTATTTCTAGTGACT", "GCCGCTATTTCTAGGGTGCCT"
WFA = engine.Costs(4, 6, 2)
MODULES = ["model/run", "model/explain", "model/paths", "panels/sentence"]


@pytest.fixture(scope="module")
def evaluate(profile):
    """Return a function that calls JavaScript with the player's functions, a run and some data."""
    with profile.new_page() as page:
        modules = ", ".join(bundle(f"player/js/{name}.js") for name in MODULES)
        page.evaluate(f"() => void Object.assign(window, {modules})")

        def evaluate(function, trace, data=None):
            run = "new Run(Uint8Array.from(atob(packed), (each) => each.charCodeAt(0)).buffer)"
            packed = b64encode(pack_trace(trace, in_depth=True)).decode()
            return page.evaluate(f"([packed, data]) => ({function})({run}, data)", [packed, data])

        yield evaluate


@pytest.fixture
def replay(open_url, tmp_path):
    def replay(trace, step=0):
        (tmp_path / "replay.html").write_bytes(render(trace, "html", step=step))
        return open_url((tmp_path / "replay.html").as_uri())

    return replay


@pytest.fixture(scope="module")
def trace():
    return engine.trace(A, B, "gcsh", 4, 1, dt=False, costs=WFA)


def test_the_browser_explains_every_mode_as_the_engine_does(evaluate):
    chance = random.Random(1)
    for trace in searches():
        explainer, costs = Explainer(trace), trace.options.costs
        rest = cost_to_target(trace.a, trace.b, costs)
        events = chance.sample(range(len(trace.events)), 4)
        cells = [(event, *trace.events[["i", "j"]][event].item()) for event in events]
        cells += [(0, chance.randint(0, 12), chance.randint(0, 12)) for _ in range(2)]
        cases = [(*cell, [], int(mode)) for cell, mode in product(cells, modes_of(trace))]
        answers = evaluate("(run, all) => all.map((one) => explainCell(run, ...one))", trace, cases)
        for (step, i, j, _, mode), found in zip(cases, answers, strict=True):
            cell = explainer.cell(step, i, j, mode)
            assert (found["h"], found["g"]) == (cell.h, cell.g)
            assert found["heuristics"] == cell.heuristics
            assert found["remaining"] == rest(i, j, mode)
            assert found["history"]["event"] == cell.history.tolist()
            assert found["chain"] == {key: cell.legs[key].tolist() for key in cell.legs.dtype.names}
            if cell.path:
                assert [found["wayBack"][key] for key in "ijg"] == np.array(
                    [*cell.path, cell.path_costs]
                ).tolist()


def test_each_sentence_and_spelled_cost_agrees_with_its_event(evaluate):
    script = """(run) => Array.from(run.events.g, (_, event) =>
        [sentence(run, event + 1).text, spell(run, pathToEvent(run, event)).at(-1)?.g ?? 0])"""
    for trace in searches():
        costs, told = trace.options.costs, evaluate(script, trace)
        assert [cost for _, cost in told] == trace.events["g"].tolist()
        assert not re.search("edit distance|undefined|NaN", str(told))
        assert [text for text, _ in told if "target is expanded" in text] == [told[-1][0]]
        for event in steps_of(trace, Event.OPEN)[1:]:
            text, parent = told[event - 1][0].replace("\xa0", " "), trace.events["ref"][event - 1]
            paid = trace.events["g"][event - 1] - trace.events["g"][parent]
            words = {
                (False, True): f"opens a gap: {costs.gap_open} + {paid - costs.gap_open}.",
                (True, True): f"extends it: {paid}.",
                (True, False): "leaves the gap",
                (False, False): f" for {paid}" if paid else "by sliding",
            }
            assert words[bool(trace.modes[parent]), bool(trace.modes[event - 1])] in text


@pytest.mark.parametrize("method", ["astar", "dp", "wfa", "biwfa", "auto"])
def test_empty_sequences_and_stopped_runs_are_told_to_their_end(evaluate, method):
    script = """(run) => [sentence(run, run.total).text, spell(run, run.path).at(-1)?.g ?? 0]"""
    for a, b, cost in [("", "", 0), ("GAT", "", 12), ("", "GA", 10), ("GAT", "GAT", 0)]:
        text, spelled = evaluate(script, engine.trace(a, b, method=method, costs=WFA))
        assert spelled == cost
        assert f"least cost is {cost}." in text or not a + b
    stopped = engine.trace(A, B, method=method, costs=WFA, limits=engine.Limits(events=9))
    text, spelled = evaluate(script, stopped)
    assert text.startswith("The replay ends here.")
    assert spelled == (stopped.result.distance if stopped.result else 0)


def test_the_cheapest_paths_are_biopythons(evaluate):
    script = """(run) => [String(cheapestPaths(run).count),
        spell(run, pathInTable(run, run.n, run.m)).map(({ a, b }) => [a, b])]"""
    for search in searches()[:14]:
        a, b, costs = search.a, search.b, search.options.costs
        count, columns = evaluate(script, engine.trace(a, b, method="dp", costs=costs))
        alignments = optimal_alignments(a, b, costs)
        assert int(count) == len(alignments)
        assert cost_of_rows(*zip(*columns, strict=True), costs) == -alignments.score


def test_a_state_inside_a_gap_has_an_arrowhead_and_a_box_is_in_no_gap(replay, trace):
    step = len(trace.events) // 2
    page = replay(trace, step)
    expect_distance(page, -int(optimal_alignments(A, B, WFA).score))
    expect(page.get_by_role("group", name="Legend")).to_contain_text("Inside a gap")
    switch(page, "Cost g", "Current event", "Exact match", "Pruned match")
    pixels, events = picture(page), trace.events[:step]
    (x, y), (next_x, _) = (cell_position(page, len(A), len(B), i, 0).values() for i in (0, 1))
    cell, blue = next_x - x, rgb("expanded")
    for mode, (across, down) in zip(Mode, [(0, 0), (0, -0.47), (-0.47, 0)], strict=True):
        chosen = events[(events["kind"] == Event.EXPAND) & (trace.modes[:step] == mode)]
        drawn = {
            (i, j)
            for i, j in product(range(len(A) + 1), range(len(B) + 1))
            if tuple(pixels[int(y + cell * (j + down)), int(x + cell * (i + across))]) == blue
        }
        assert drawn == set(chosen[["i", "j"]].tolist()) != set()


def test_the_background_shows_h_and_where_it_rose(replay):
    trace = engine.trace(A, B, "gcsh", 4, 2, costs=WFA)
    step, size = steps_of(trace, Event.CONTOUR)[4], (len(A), len(B))
    page = replay(trace, step)
    switch(page, "Expanded", "Extended", "Open", "Cost g", "Current event", "Contours")
    switch(page, "Exact match", "Inexact match", "Pruned match")
    before, now = (table_of(trace.at(each).h, *size) for each in (step - 1, step))
    assert ((cell_colours(page, *size) == rgb("rose")).all(axis=2) == (now > before)).all()
    assert (now > before).any()
    switch(page, "Where h rose")
    assert_coloured_by(table_of(trace.at(step).layer, *size), cell_colours(page, *size))
    page.get_by_label("Background", exact=True).select_option("h")
    assert_coloured_by(now, cell_colours(page, *size))


def test_the_queue_and_why_this_h(replay, trace):
    page, rest = replay(trace), cost_to_target(A, B, WFA)
    expect(page.get_by_role("button", name="Hands on")).to_be_hidden()
    expect(page.locator("[value=transformed]")).to_contain_text("unit costs only")
    for step in [each for each in steps_of(trace, Event.EXPAND) if trace.modes[each - 1]][::4]:
        _, i, j, g, h, _ = trace.events[step - 1].item()
        mode = Mode(trace.modes[step - 1])
        seek(page, step - 1)
        page.get_by_role("tab", name="Queue").click()
        head = page.locator(".rows tbody tr").first
        expect(head.locator("td")).to_have_text(
            [f"{g + h}", f"({i}, {j}) {' ▼►'[mode]}", f"{g}", f"{h}", "next"]
        )
        head.get_by_role("button").click()
        panel = page.get_by_role("tabpanel", name="Why this h")
        expect(panel.get_by_role("heading")).to_contain_text(mode.name.lower())
        for each, name in ((mode, None), (Mode.NO_GAP, "In no gap")):
            if name:
                press(panel, name)
            numbers = panel.get_by_test_id("h-sum").locator(".number").all_inner_texts()
            *terms, total = (int(text.replace("−", "-")) for text in numbers)
            assert sum(terms) == total == trace.at(step - 1).h(i, j, each)
            expect(panel.get_by_test_id("heuristics").locator("dd").last).to_have_text(
                str(rest(i, j, each))
            )
    panel.get_by_test_id("heuristics").get_by_text("GCSH").click()
    expect(page.get_by_test_id("definition")).to_contain_text("only a few diagonals")


def test_the_alignment_is_the_walked_one_until_its_gaps_are_shifted(replay, trace):
    page = replay(trace, len(trace.events))
    page.get_by_role("tab", name="Alignment").click()

    def rows():
        page.locator(".column").first.wait_for()
        columns = [text.split("\n")[::2] for text in page.locator(".column").all_text_contents()]
        return tuple(map("".join, zip(*columns, strict=True)))

    walked, before = rows(), picture(page)
    assert cost_of_rows(*walked, WFA) == trace.result.distance
    expect(page.get_by_test_id("path-cost")).to_have_text(f"cost {trace.result.distance}")
    page.get_by_label("Shift gaps left").check()
    assert rows() == trace.result.rows() != walked
    assert (picture(page) != before).any()


def test_the_full_table_has_gotohs_three_values(replay):
    trace = engine.trace("GATTTACAG", "GATACTG", method="dp", costs=WFA)
    page = replay(trace, len(trace.events))
    expect(page.get_by_test_id("sentence")).to_contain_text("The least cost is 14.")
    grid(page).click(position=cell_position(page, 9, 7, 5, 3))
    # GATTT against GAT: a deletion of two, which may come last, or of three and then an insertion.
    expect(page.get_by_test_id("three-costs").locator("dd")).to_have_text(["10", "10", "20"])
    sums = ["10 + 0 = 10", "8 + 6 + 2 = 16", "8 + 2 = 10", "12 + 6 + 2 = 20", "22 + 2 = 24", "10"]
    expect(page.get_by_test_id("ways-in").locator(".number")).to_have_text(sums)
    grid(page).hover(position=cell_position(page, 9, 7, 2, 0))
    expect(page.get_by_role("tooltip")).to_contain_text("∞ inside an insertion")


def test_a_run_at_unit_costs_has_nothing_about_gaps(replay):
    page = replay(engine.trace(A, B, "gcsh", 4, 1), 20)
    page.keyboard.press("i")
    press(page, "Show or hide layers")
    expect(page.get_by_role("button", name="Open", exact=True)).to_be_visible()
    expect(page.get_by_role("button", name=re.compile("Inside a gap|In no gap"))).to_have_count(0)


def test_the_app_explains_a_state_in_a_gap_of_a_long_pair_from_its_address(visit):
    trace = engine.trace(*engine.generate(300, 0.1, seed=1), "gcsh", 6, 1, costs=WFA)
    step = [each for each in steps_of(trace, Event.EXPAND) if trace.modes[each - 1] == 2][20]
    _, i, j, g, h, _ = trace.events[step - 1].item()
    page = visit(n=300, e=0.1, seed=1, k=6, r=1, costs="4,6,2", step=step, cell=f"{i},{j},2")
    panel = page.get_by_role("tabpanel", name="Why this h")
    expect(panel).to_contain_text(f"State ({i}, {j}) inside a deletion")
    expect(panel.get_by_test_id("way-back")).to_contain_text(f"g = {g}, so f = {g + h}.")
    expect(page.get_by_test_id("path-cost")).to_contain_text(f"cost {g} to")
    press(panel, "In no gap")
    expect(page).to_have_url(re.compile(f"cell={i}(,|%2C){j}(&|$)"))


def test_a_lessons_scene_opens_in_the_app_with_the_error_of_h_and_a_figure(visit):
    page = visit(page="lessons", lesson="gap-costs", scene=5)
    press(page, "Edit this scene")
    page.get_by_label("Background", exact=True).select_option("error")
    a, b = "GGTAAGGCGCTCTACTGTGTTGTC", "GGTAGGGTCTGTTGTC"
    start, rest = engine.trace(a, b, "csh", 4, 1, costs=WFA).at(0), cost_to_target(a, b, WFA)
    lowest = table_of(lambda i, j: start.h(i, j) - rest(i, j), len(a), len(b)).min()
    expect(page.get_by_test_id("colour-scale")).to_contain_text(f"−{-lowest}")
    press(page, "Go to end")
    figure = download(page, "Figure (SVG)").read_text()
    assert "Inside a gap" in figure
    assert "the least cost is 30" in figure
