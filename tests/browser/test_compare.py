import re

import numpy as np
from playwright.sync_api import expect

from engine import Event
from tests.browser.driving import (
    cell_colours,
    choose,
    example,
    expect_distance,
    expect_step,
    picture,
    press,
    rgb,
    seek,
)


def states(trace):
    return trace.result.stats.expanded + trace.result.stats.extended


def computed(trace):
    events = trace.events[np.isin(trace.events["kind"], (Event.EXPAND, Event.EXTEND))]
    return set(events[["i", "j"]].tolist())


def test_presets_race_and_share_their_zoom(visit):
    page = visit(page="compare", preset="pruning")
    off, on = (states(example("random", prune=prune)) for prune in ("none", "start"))
    counts = page.get_by_test_id("pane-count")
    expect(counts).to_have_text([f"{off:,} states, done", f"{on:,} states, done"])
    expect(page.get_by_role("row", name="CSH, pruning")).to_contain_text(f"{on:,}")
    seek(page, on + 100)
    expect(counts).to_have_text([f"{on + 100:,} states", f"{on:,} states, done"])

    page.get_by_label("Line up by").select_option("columns")
    seek(page, 250)
    halfway = []
    for prune in ("none", "start"):
        events = example("random", prune=prune).events
        beyond = np.flatnonzero((events["kind"] == Event.EXPAND) & (events["i"] >= 250))[0]
        halfway.append(np.isin(events["kind"][:beyond], (Event.EXPAND, Event.EXTEND)).sum())
    expect(counts).to_have_text([f"{count:,} states" for count in halfway])

    second = page.locator(".grid canvas").nth(1)
    before = picture(page, second)
    page.locator(".grid canvas").first.hover()
    page.mouse.wheel(0, -400)
    page.wait_for_timeout(100)
    assert (picture(page, second) != before).any()

    presets = {
        "SH, CSH, GCSH": ["SH", "CSH", "GCSH"],
        "Inexact": ["CSH, r = 1", "CSH, r = 2"],
        "DT": ["GCSH, no DT", "GCSH, DT"],
        "Classics": ["Band doubling", "WFA", "BiWFA", "A*PA"],
    }
    for preset, titles in presets.items():
        page.get_by_role("group", name="Presets").get_by_role(
            "button", name=preset, exact=True
        ).click()
        expect(page.locator(".pane .name")).to_have_text(titles)
    for index, method in enumerate(("band", "wfa", "biwfa")):
        expect(counts.nth(index)).to_have_text(
            f"{states(example('random', method=method)):,} states, done"
        )
    expect(page.get_by_role("slider", name="Seed length")).to_be_disabled()
    expect(page).to_have_url(re.compile("biwfa"))
    page.reload()
    expect(counts).to_have_count(4)
    press(page, "SH, CSH, GCSH")
    expect(page).to_have_url(re.compile("example=chains"))


def test_panes_can_be_changed_added_and_removed_and_the_link_keeps_them(visit, open_url):
    page = visit(page="compare", example="globin")
    expect_distance(page, 7)
    press(page, "Add pane")
    titles = ["CSH, no pruning (1)", "CSH, pruning", "CSH, no pruning (3)"]
    expect(page.locator(".pane .name")).to_have_text(titles)
    choose(page, "Method", "Full table")
    expect(page.get_by_test_id("pane-count").nth(2)).to_have_text(f"{93 * 93:,} states, done")
    press(page, "Remove pane 1")
    expect(page.locator(".pane .name")).to_have_text(["CSH", "Full table"])
    seek(page, 500)
    expect(page).to_have_url(re.compile(r"step=500\b"))
    again = open_url(page.url)
    expect(again.locator(".pane .name")).to_have_text(["CSH", "Full table"])
    expect_step(again, 500)

    method = again.get_by_role("combobox", name=re.compile("^Method"))
    expect(method.locator("option:checked")).not_to_contain_text("Full table")
    press(again, "Full table")
    expect(method.locator("option:checked")).to_contain_text("Full table")
    expect(again.locator(".pane .name[aria-pressed=true]")).to_have_text("Full table")
    press(again, "Open pane 2 in Explore")
    expect(again).to_have_url(re.compile("page=explore.*method=dp"))
    total = len(example("globin", method="dp").events)
    expect_step(again, total, total)


def test_a_cancelled_race_can_be_run_again(visit):
    panes = "sh.3.1.start.false.band_sh.3.1.start.false.astar"
    page = visit("role=progressbar", page="compare", n=1_900_000, e=1, seed=1, panes=panes)
    expect(page.get_by_text("Trying a band")).to_be_visible()
    press(page, "Cancel")
    expect(page.get_by_role("alert")).to_contain_text("Cancelled")
    expect(page.get_by_role("progressbar")).to_be_hidden()
    press(page, "Run again")
    expect(page.get_by_text("Trying a band")).to_be_visible()


def test_the_difference_and_the_matrix(visit):
    panes = "sh.3.1.start.false.auto_gcsh.4.1.none.false.auto"
    page = visit(page="compare", example="pruning", panes=panes, view="difference")
    first = example("pruning", heuristic="sh")
    second = example("pruning", heuristic="gcsh", k=4, prune="none")
    colours = cell_colours(page, len(first.a), len(first.b))
    one, other = computed(first), computed(second)
    for name, cells in {"first": one - other, "second": other - one, "both": one & other}.items():
        assert (
            set(map(tuple, np.argwhere((colours == rgb(name)).all(axis=2)).tolist()))
            == cells
            != set()
        )

    press(page, "Matrix")
    for name, changes in {
        "Dijkstra, Plain": {"heuristic": "none"},
        "SH, DT": {"heuristic": "sh", "prune": "none", "dt": True},
        "CSH, Pruning": {},
    }.items():
        trace, thumbnail = (
            example("pruning", k=4, **changes),
            page.get_by_role("button", name=name, exact=True),
        )
        expect(thumbnail).to_have_text(f"{states(trace):,}")
    thumbnail.click()
    expect(page.get_by_role("button", name="Next prune")).to_be_visible()
    expect_step(page, len(trace.events), len(trace.events))


def boxes(page):
    picture(page)
    return [canvas.bounding_box() for canvas in page.locator(".grid canvas").all()]


def test_small_pairs_get_large_squares_and_thin_bands_get_strips(visit, open_url):
    page = visit(page="compare", example="globin")
    press(page, "Fig. 3")
    expect(page.locator(".pane .name")).to_have_text(["SH", "CSH", "GCSH"])
    expect(page.get_by_test_id("sentence")).to_contain_text("“SH” needs 5.4 times as many")
    assert len({box["y"] for box in boxes(page)}) == 1
    assert min(box["width"] for box in boxes(page)) > 340
    # Only SH and CSH have layers left, which shade the corner above the diagonal.
    shades = [picture(page, canvas)[40, 100] for canvas in page.locator(".grid canvas").all()]
    assert [tuple(shade) == rgb("layerLow") for shade in shades] == [False, False, True]
    expect(page).to_have_url(re.compile("example=layers"))
    again = open_url(page.url)
    expect(again.get_by_role("button", name="Fig. 3")).to_have_attribute("aria-pressed", "true")

    press(page, "Pruning")
    expect(page.get_by_label("Shape")).to_have_value("flat")
    upper, lower = boxes(page)
    assert upper["x"] == lower["x"]
    assert upper["width"] > 850
    page.get_by_label("Shape").select_option("grid")
    expect(page).to_have_url(re.compile("projection=grid"))
    expect(open_url(page.url).get_by_label("Shape")).to_have_value("grid")


def test_a_released_link_with_a_zoom_still_opens_on_the_grid(visit):
    page = visit(page="compare", preset="pruning", zoom="250,250,100")
    expect(page.get_by_label("Shape")).to_have_value("grid")
    expect(page).to_have_url(re.compile(r"step=\d+&zoom=250,250,100$"))
    page.get_by_label("Shape").select_option("flat")
    press(page, "Zoom in")
    expect(page).to_have_url(re.compile("projection=flat.*zoom="))


def test_a_race_by_time_is_won_by_the_least_measured_time(visit):
    page = visit(page="compare", preset="blocks")
    expect(page.get_by_label("Line up by")).to_have_value("time")
    titles = page.locator(".pane .name").all_inner_texts()
    cells = page.locator(".comparison tbody td:last-child").all_inner_texts()
    times = [float(cell.split()[0]) * (1 if "ms" in cell else 1000) for cell in cells]
    expect(page.locator(".count b")).to_have_text(cells)
    winner = re.match("“(.*?)” is done", page.get_by_test_id("sentence").inner_text())[1]
    assert times[titles.index(winner)] == min(times)

    seek(page, 500)
    for count, time in zip(page.get_by_test_id("pane-count").all_inner_texts(), times, strict=True):
        if abs(time - max(times) / 2) > 0.1:  # the table rounds
            assert count.endswith("done") == (time < max(times) / 2)


def test_a_close_race_is_called_close_and_is_still_finished_after_another_page(visit):
    page, slower = visit(page="compare", example="globin"), states(example("globin", prune="none"))
    expect(page.get_by_test_id("sentence")).to_contain_text(f"close behind, after {slower} states")
    press(page, "Explore")
    expect(page.get_by_role("button", name="Next prune")).to_be_visible()
    press(page, "Compare")
    expect_step(page, slower, slower)
