"""Dragging a state, pruning by hand and building a chain, against the paper's definitions."""

import random
import re

import numpy as np
import pytest
from playwright.sync_api import expect

import engine
from engine._replay.explainer import Explainer
from engine.options import PRUNES
from explorer.player.payload import pack_trace
from explorer.render.export import render
from tests import h_table, naive
from tests.browser.driving import (
    cell_colours,
    cell_explainer,
    cell_position,
    example,
    expect_step,
    grid,
    picture,
    press,
    rgb,
)

NAMES = ("sh", "csh", "gcsh")
COUNT_MESSAGES = """() => {
    const send = WebSocket.prototype.send;
    window.sent = 0;
    WebSocket.prototype.send = function (data) { window.sent++; send.call(this, data); };
}"""


def h_without(trace, step, starts, name):
    k, r = trace.options.k, trace.options.r
    everything = naive.matches(trace.a, trace.b, k, r)
    standing = naive.standing_matches(trace, step) if trace.options.seeded else everything
    active = naive.without(name, standing, starts, everything)
    return h_table.definition_1(name, len(trace.a), len(trace.b), k, r, active)


def expect_heuristics(page, trace, step, cell, starts=()):
    values = [h_without(trace, step, starts, name)(*cell) for name in NAMES]
    values.append(naive.remaining(trace.a, trace.b)[cell[0]][cell[1]])
    expect(page.get_by_test_id("heuristics").locator("dd")).to_have_text(list(map(str, values)))


def place(page, trace, i, j):
    return cell_position(page, len(trace.a), len(trace.b), i, j)


def on_screen(page, trace, i, j):
    box, position = grid(page).bounding_box(), place(page, trace, i, j)
    return {axis: box[axis] + position[axis] for axis in "xy"}


def click_match(page, trace, i, j):
    half = trace.options.k / 2
    grid(page).click(position=place(page, trace, i + half, j + half))


def test_what_the_browser_works_out_by_hand_is_the_engines_and_the_papers(profile):
    chance = random.Random(2)
    with cell_explainer(profile) as explain:
        for seed in range(40):
            a, b = engine.generate(22, 0.25, seed=seed, indel=seed % 5, repeat=seed % 2 * 10)
            choices = (*NAMES, "gcsh", "gap"), (3, 4), (1, 2), tuple(PRUNES), (False, True)
            name, k, r, *_ = options = list(map(chance.choice, choices))
            trace = engine.trace(a, b, *options)
            starts = [match[:2] for match in trace.matches.tolist()]
            cases = [
                (step, chance.randint(0, 12), chance.randint(0, 12), set(chosen))
                for step in (0, 0, *chance.sample(range(len(trace.events)), 3))
                for chosen in [chance.sample(starts, chance.randint(0, min(len(starts), 4)))]
            ]
            written = [(*case[:3], [f"{i},{j}" for i, j in case[3]]) for case in cases]
            answers = explain(pack_trace(trace, in_depth=True), written)
            for (step, i, j, gone), found, case in zip(cases, answers, written, strict=True):
                expected = {each: h_without(trace, step, gone, each)(i, j) for each in NAMES}
                assert found["heuristics"] == expected
                if not gone:
                    legs = Explainer(trace).legs(step, i, j)
                    assert found["chain"] == {key: legs[key].tolist() for key in legs.dtype.names}
                    continue
                rows, everything = found["chain"]["match"][:-1], trace.matches.tolist()
                cost = sum(found["chain"]["cost"]) + trace.matches["cost"][rows].sum()
                assert found["h"] == cost == expected[name]
                active = naive.without(name, naive.standing_matches(trace, step), gone, everything)
                assert len(rows) == naive.most_matches(name, len(a), len(b), k, r, active)(i, j)
                if step == 0:
                    search = engine.trace(a, b, f"without({name}, {', '.join(case[3])})", k, r)
                    assert search.at(0).h(i, j) == found["h"]


def test_dragging_pruning_and_building_need_no_server_and_stay_in_the_address(visit, open_url):
    page, trace = visit(example="pruning", step=20), example("pruning")
    page.evaluate(COUNT_MESSAGES)
    press(page, "Hands on")
    page.mouse.move(**on_screen(page, trace, 0, 0))
    page.mouse.down()
    for cell in ((20, 4), (4, 2)):
        page.mouse.move(**on_screen(page, trace, *cell), steps=3)
        expect_heuristics(page, trace, 20, cell)
    page.mouse.up()

    press(page, "Prune")
    for start in ((18, 18), (27, 28), (24, 23), (27, 28)):  # one comes back
        click_match(page, trace, *start)
    gone = {(18, 18), (24, 23)}
    expect_heuristics(page, trace, 20, (4, 2), gone)
    expect(page).to_have_url(re.compile("pruned=18,18_24,23(&|$)"))
    click_match(page, trace, 0, 0)
    expect(page.get_by_test_id("hands-message")).to_contain_text("is pruned at step 3")
    page.mouse.move(0, 0)
    before, after = (h_without(trace, 20, starts, "csh") for starts in ((), gone))
    rose = np.array([[after(i, j) > before(i, j) for j in range(38)] for i in range(37)])
    tinted = (cell_colours(page, 36, 37) == rgb("rose")).all(axis=2)
    assert not (tinted & ~rose).any()
    assert tinted.sum() > 0.75 * rose.sum(), "all but what lies under a mark or a label"

    press(page, "Build a chain")
    for start in ((15, 15), (6, 9), (33, 33)):
        click_match(page, trace, *start)
    stops = [((4, 2), (6, 9)), ((9, 12), (15, 15)), ((18, 18), (33, 33)), ((36, 36), (36, 37))]
    links = [naive.chaining_cost("csh", 36, 3, 1, *link) for link in stops]
    totals = page.get_by_test_id("chain-totals").locator("dd")
    expect(totals).to_have_text([str(sum(links)), str(after(4, 2))])
    expect(page.get_by_test_id("working").locator("td:last-child")).to_have_text(
        list(map(str, links))
    )
    refusals = {
        (27, 2): "starts above the end of TTA at (15, 15)",
        (9, 29): "ends below the start of TTA at (15, 15)",
        (6, 29): "already uses this seed",
        (3, 11): "starts left of the selected state",
        (18, 18): "is pruned",
    }
    for start, reason in refusals.items():
        click_match(page, trace, *start)
        expect(page.get_by_test_id("hands-message")).to_contain_text(reason)
        expect(totals.first).to_have_text(str(sum(links)))
    assert page.evaluate("window.sent") == 0

    click_match(page, trace, 33, 33)
    page.mouse.move(0, 0)
    expect(page).to_have_url(re.compile("chain=6,9,12_15,15,18(&|$)"))
    assert (picture(open_url(page.url)) == picture(page)).all()


def test_pruning_too_early_loses_the_optimum(visit):
    page, trace = visit(example="too-early", cell="0,0", pruned="16,20_1,1"), example("too-early")
    expect(page.get_by_role("alert")).to_contain_text("no match at 1,1")
    expect_heuristics(page, trace, 0, (0, 0), {(16, 20)})
    press(page, "Search with this h")
    best = trace.result.distance
    expect(page.get_by_test_id("distance")).to_have_text(
        f"Cost {best + 1}; the edit distance is {best}"
    )
    expect(page.get_by_test_id("verdict")).to_contain_text("Not optimal")
    expect(grid(page)).to_have_accessible_description(re.compile(f"cheapest: cost {best}"))
    press(page, "Back to pruning by hand")
    expect_step(page, 0, len(trace.events))
    expect_heuristics(page, trace, 0, (0, 0), {(16, 20)})
    press(page, "Bring all back")
    expect_heuristics(page, trace, 0, (0, 0))


@pytest.fixture
def replay(tmp_path):
    """The address of an offline replay of the example with inexact matches."""
    (path := tmp_path / "run.html").write_bytes(render(example("inexact"), "html"))
    return path.as_uri()


def test_offline_from_the_keyboard_with_the_consistency_rule(open_url, replay):
    page, trace = open_url(replay), example("inexact")
    for key in ("i", "Shift+ArrowRight"):
        page.keyboard.press(key)
    page.get_by_role("button", name="Prune", exact=True).press("Enter")
    menu, matches = page.get_by_role("combobox", name="Match"), trace.matches.tolist()
    exact = next(match for match in matches if match[4] == 0 and match[0] > 0)
    neighbour = matches.index((exact[0], exact[1] - 1, *exact[2:4], 1))
    for _ in range(neighbour):
        menu.press("ArrowDown")
    menu.press("Enter")
    expect(page.get_by_test_id("hands-message")).to_contain_text("GCSH keeps this match")
    for _ in range(matches.index(exact) - neighbour):
        menu.press("ArrowDown")
    menu.press("Enter")
    expect_heuristics(page, trace, 0, (1, 0), {exact[:2]})
    expect(page.get_by_role("button", name="Search with this h")).to_have_count(0)
    page.get_by_role("button", name="Build a chain").press("Enter")
    menu.press("End")
    menu.press("Enter")
    expect(page.get_by_test_id("working").locator("tbody tr")).to_have_count(2)


def test_by_touch(chromium, replay):
    trace = example("inexact")
    with chromium.new_context(has_touch=True, viewport={"width": 1024, "height": 768}) as context:
        page = context.new_page()
        page.goto(replay)
        page.get_by_role("button", name="Hands on").tap()
        picture(page)
        finger = context.new_cdp_session(page)
        # A finger lands a cell beside the selection, which still picks it up.
        for kind, cells in (
            ("Start", [(1, 0)]),
            ("Move", [(5, 2)]),
            ("Move", [(9, 3)]),
            ("End", []),
        ):
            points = [on_screen(page, trace, *cell) for cell in cells]
            finger.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        expect_heuristics(page, trace, 0, (9, 3))
        page.get_by_role("button", name="Prune", exact=True).tap()
        grid(page).tap(position=place(page, trace, 33, 30))
        expect(page.get_by_test_id("hands-message")).to_contain_text("You pruned 1 match")
        expect_heuristics(page, trace, 0, (9, 3), {(30, 28)})


def test_a_lesson_has_the_same_tools(visit):
    page = visit(page="lessons", lesson="layers")
    grid(page).click(position={"x": 200, "y": 150})
    tiles = page.get_by_test_id("heuristics").locator("dd")
    press(page, "Prune")
    before, menu = int(tiles.first.inner_text()), page.get_by_role("combobox", name="Match")
    for _ in range(4):
        menu.press("End" if _ == 0 else "ArrowUp")
        menu.press("Enter")
    expect(page.get_by_test_id("hands-message")).to_contain_text("You pruned 4 matches")
    assert int(tiles.first.inner_text()) > before
