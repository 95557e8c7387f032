"""Opening the app, replaying a search, and changing it."""

import re
from urllib.parse import parse_qs, urlsplit

import numpy as np
from playwright.sync_api import expect

import engine
from engine import Event
from tests import truth
from tests.browser.driving import (
    cell_colours,
    cell_position,
    choose,
    example,
    expect_distance,
    expect_step,
    grid,
    picture,
    position,
    press,
    rgb,
    seek,
    steps_of,
    switch,
)


def test_the_first_visit_plays_and_steps_without_the_server(visit):
    page, trace = visit(), example("pruning")
    total = len(trace.events)
    expect_step(page, 0, total)
    expect_distance(page, truth.distance(trace.a, trace.b))
    for name in ("Play", "Next prune", "Go to end"):
        expect(page.get_by_role("button", name=name, exact=True)).to_be_in_viewport(ratio=1)
    for part in (
        grid(page),
        page.get_by_test_id("sentence"),
        page.get_by_text("Diagonal transition"),
    ):
        expect(part).to_be_in_viewport(ratio=0.99)
    page.evaluate(
        """() => {
            const send = WebSocket.prototype.send;
            window.sent = 0;
            WebSocket.prototype.send = function (data) { window.sent++; send.call(this, data); };
        }"""
    )
    start = picture(page)
    press(page, "Play")
    expect_step(page, r"\d{2,}")
    press(page, "Pause")
    paused, midway = position(page)[0], picture(page)
    assert (midway != start).any()

    press(page, "Step forward")
    expect_step(page, paused + 1)
    press(page, "Step back")
    expect_step(page, paused)
    press(page, "Go to end")
    expect(page.get_by_test_id("count-expanded")).to_have_text(str(trace.result.stats.expanded))
    assert (picture(page) == rgb("path")).all(axis=2).any()
    seek(page, paused)
    assert (picture(page) == midway).all(), "every route to a step gives the same picture"
    press(page, "Go to start")
    assert (picture(page) == start).all()

    prunes = steps_of(trace, Event.PRUNE)
    press(page, "Next prune")
    expect_step(page, prunes[0])
    expect(page.get_by_test_id("sentence")).to_contain_text("is pruned")
    keys = {"p": prunes[1], "ArrowRight": prunes[1] + 1, "ArrowLeft": prunes[1], "P": prunes[0]}
    for key, step in (keys | {"End": total, "Home": 0}).items():
        page.keyboard.press(key)
        expect_step(page, step)
    assert page.evaluate("window.sent") == 0


def test_the_grid_shows_the_states_that_the_events_say(visit):
    page, trace = visit(example="inexact", dt="true"), example("inexact", dt=True)
    n, m = len(trace.a), len(trace.b)
    switch(page, "Current event", "Exact match", "Inexact match", "Out of reach", "Pruned match")
    switch(page, "Contours", "Final path")
    for step in (len(trace.events), 20, len(trace.events) // 2):
        seek(page, step)
        expected, queued = {}, {}
        for kind, i, j, *_ in trace.events[:step].tolist():
            queued[i, j] = queued.get((i, j), 0) + (kind == Event.OPEN)
            queued[i, j] -= kind in (Event.EXPAND, Event.SKIP)
            if kind == Event.EXPAND or (kind == Event.EXTEND and (i, j) not in expected):
                expected[i, j] = "expanded" if kind == Event.EXPAND else "extended"
        for cell, count in queued.items():
            if count and expected.get(cell) != "expanded":
                expected[cell] = "openFill"
        colours = cell_colours(page, n, m)
        shown = {
            (int(i), int(j)): name
            for name in ("expanded", "extended", "openFill")
            for i, j in np.argwhere((colours == rgb(name)).all(axis=2))
        }
        assert shown == expected

    _, i, j, g, h, _ = trace.events[step - 1].tolist()
    h = trace.at(step).h(i, j)
    grid(page).hover(position=cell_position(page, n, m, i, j))
    expect(page.get_by_role("tooltip")).to_contain_text(f"g {g} + h {h} = f {g + h}")


def test_options_pasting_and_bad_input(visit):
    page = visit(step=40)
    before = picture(page)
    choose(page, "Heuristic", "None (Dijkstra)")
    expect_step(page, r"\d+", len(example("pruning", heuristic="none").events))
    assert (picture(page) != before).any()
    expect(page.get_by_role("slider", name="Seed length")).to_be_disabled()
    for key in ("End", "ArrowUp"):
        page.get_by_role("combobox", name="Heuristic").press(key)
    expect_step(page, r"\d+", len(example("pruning").events))

    a, b = engine.generate(300, 0.1, 7)
    field = page.get_by_label("Sequence A").first
    field.fill(f">first\n{a[:70]}\n{a[70:]}\n")
    page.get_by_label("Sequence B").first.fill(b.lower())
    expect_distance(page, truth.distance(a, b))

    field.fill("ACGT!ACGT")
    expect(page.get_by_text(re.compile("'!' in column 5"))).to_be_visible()
    expect(field).to_have_value("ACGT!ACGT")
    expect_distance(page, truth.distance(a, b))
    field.fill(">x\nkitten\n>y\nsitting")
    expect_distance(page, 3)
    expect(page.get_by_role("alert")).to_contain_text("every edit costs 1")

    field.fill("")
    expect_distance(page, 7)
    choose(page, "Example", "Globin genes")
    expect_distance(page, 7)
    expect_step(page, 0, len(example("globin").events))

    press(page, "Generate")
    length = page.get_by_role("spinbutton", name="Length")
    for n in (200, 300):
        length.fill(str(n))
        length.press("Enter")
        expect_distance(page, truth.distance(*engine.generate(n, 0.15, 1)))
    length.fill("2.5")
    length.press("Enter")
    expect(page.get_by_text("n must be a whole number")).to_be_visible()


def test_a_link_restores_the_pair_the_options_and_the_step(visit, open_url):
    a, b = engine.generate(60, 0.2, 3)
    options = {"heuristic": "sh", "k": 4, "r": 2, "prune": "both"}
    page = visit(a=a, b=b, dt="false", step=17, **options)
    total = len(engine.trace(a, b, dt=False, **options).events)
    expect_step(page, 17, total)
    entries = page.evaluate("history.length")
    press(page, "Step forward")
    press(page, "Copy link")
    expect(page.get_by_text("Link copied")).to_be_visible()
    link = page.evaluate("navigator.clipboard.readText()")
    assert parse_qs(urlsplit(link).query)["v"] == ["1"]
    expect(page).to_have_url(link)
    assert page.evaluate("history.length") == entries
    shown = picture(page)
    again = open_url(link)
    expect_step(again, 18, total)
    assert (picture(again) == shown).all()


def test_a_bad_address_gets_notices_and_defaults_and_is_never_markup(visit):
    attack = "<img src=x onerror=alert(1)>"
    page = visit(
        example="../x", heuristic=attack, k=-3, step="soon", a="ACGT", b="AGT", a_name=attack
    )
    expect_distance(page, 1)
    for name in ("example=../x", f"heuristic={attack}", "k=-3", "step=soon"):
        expect(page.get_by_role("alert")).to_contain_text(f"Ignored {name} in the address")
    expect(page.locator(".about")).to_contain_text(attack)
    expect(page.locator("img")).to_have_count(0)


def test_zooming_panning_following_and_the_theme(visit):
    page = visit(example="orchid", step=3000)
    whole = picture(page)
    press(page, "Zoom in")
    closer = picture(page)
    box = grid(page).bounding_box()
    page.mouse.move(box["x"] + 300, box["y"] + 300)
    page.mouse.down()
    page.mouse.move(box["x"] + 380, box["y"] + 340)
    page.mouse.up()
    assert (closer != whole).any()
    assert (picture(page) != closer).any()
    press(page, "Fit")
    assert (picture(page) == whole).all()

    press(page, "Follow the tip")
    for step in (500, 7000):
        seek(page, step)
        assert (picture(page)[50:, 50:] == rgb("current")).all(axis=2).any(), "the ring is in view"
    page.get_by_label("View", exact=True).select_option("flat")
    assert (picture(page) == rgb("expanded")).all(axis=2).any()
    press(page, "Toggle theme")
    expect(page).to_have_url(re.compile("theme=dark"))
    assert tuple(picture(page)[0, 0]) == rgb("paper", "dark")


def test_a_search_at_its_budget_says_so_and_replays(visit):
    page = visit(n=3000, e=1, seed=1, heuristic="none", dt="false", method="astar")
    expect(page.get_by_role("alert")).to_contain_text("reached its budget")
    expect(page.get_by_test_id("distance")).to_have_text(re.compile(r"^\D*$"))
    press(page, "Go to end")
    expect(page.get_by_test_id("sentence")).to_contain_text("The replay ends here")
    assert (picture(page) == rgb("expanded")).all(axis=2).sum() > 10_000

    choose(page, "Method", "band if it gives up")
    expect_distance(page, truth.distance(*engine.generate(3000, 1, 1)))
    expect(page.get_by_role("alert")).to_contain_text("so band doubling found this alignment")


def test_a_long_search_can_be_cancelled_and_does_not_hold_up_another_tab(visit):
    slow = visit("role=progressbar", n=1_900_000, e=1, seed=1, method="band")
    expect(slow.get_by_text(re.compile("Trying a band"))).to_be_visible()
    other = visit(example="tiny")
    expect_distance(other, 3)
    press(slow, "Cancel")
    expect(slow.get_by_role("alert")).to_contain_text("Cancelled")
    expect(slow.get_by_role("progressbar")).to_be_hidden()
    press(slow, "Run again")
    expect(slow.get_by_text("Trying a band")).to_be_visible()


def test_a_look_at_other_pages_changes_nothing(visit):
    page = visit(step=50)
    shown = picture(page)
    press(page, "Compare")
    expect(page.locator(".pane")).to_have_count(2)
    press(page, "Lessons")
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    expect(page.get_by_label("Sequence A")).to_have_count(0)
    page.wait_for_function(
        "e => e.getBoundingClientRect().x < 40", arg=page.locator(".text").element_handle()
    )
    press(page, "Explore")
    expect_step(page, 50, len(example("pruning").events))
    page.wait_for_function(f"e => e.width == {shown.shape[1]}", arg=grid(page).element_handle())
    assert (picture(page) == shown).all()
    page.keyboard.press("Space")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
