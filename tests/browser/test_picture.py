"""The picture's subject, its motion, its legend, and how it is tied to the letters."""

import re

import numpy as np
import pytest
from Bio.Align import PairwiseAligner
from playwright.sync_api import expect

import engine
from engine import Event
from explorer.render.export import render
from tests import naive, truth
from tests.browser.driving import (
    cell_colours,
    cell_position,
    example,
    expect_step,
    grid,
    picture,
    press,
    rgb,
    seek,
    steps_of,
    switch,
)


@pytest.fixture
def replay(open_url, tmp_path):
    """Open a trace without a server, which is quicker than the app and draws the same."""

    def replay(trace, step=0):
        (path := tmp_path / "run.html").write_bytes(render(trace, "html", step=step))
        return open_url(path.as_uri())

    return replay


def in_full_strength(page, *names):
    pixels = picture(page)[45:, 50:]  # without the axes
    return {name for name in names if (pixels == rgb(name)).all(axis=2).sum() > 150}


def legend(page):
    picture(page)
    return set(page.locator(".legend span.entry:visible").all_inner_texts())


def click(page, trace, i, j):
    grid(page).click(position=cell_position(page, len(trace.a), len(trace.b), i, j))


def spelled(page):
    columns = page.get_by_test_id("spelling").locator(".letters span").all_text_contents()
    top, bottom = ("".join(column[row] for column in columns) for row in (0, 2))
    edits = sum(x != y for x, y in zip(top, bottom, strict=True))
    expect(page.get_by_test_id("path-cost").locator("b")).to_have_text(f"cost {edits}")
    return top.replace("-", ""), bottom.replace("-", ""), edits


def test_one_thing_is_strong_and_named_and_the_legend_lists_what_is_drawn(replay):
    trace, colours = example("pruning"), ("expanded", "exact", "pruned", "rose", "matched")
    page, always = replay(trace), {"Seeds", "Exact match", "Layers", "Contours"}
    assert legend(page) == always
    states = {"Expanded", "Extended", "Open", "Pruned match"}

    step = steps_of(trace, Event.EXPAND)[12]
    seek(page, step)
    _, _, _, g, h, _ = trace.events[step - 1].tolist()
    assert in_full_strength(page, *colours) == {"expanded"}
    assert legend(page) == always | states | {"Current event", "Path so far"}
    expect(grid(page)).to_have_accessible_description(f"expanded: f = {g + h} is lowest")

    seek(page, steps_of(trace, Event.CONTOUR)[4])
    assert in_full_strength(page, *colours) == {"pruned", "rose"}
    assert legend(page) == always | states | {"Where h rose"}
    expect(grid(page)).to_have_accessible_description("pruned; h rose by 1")

    click(page, trace, 3, 3)
    assert in_full_strength(page, *colours) == {"matched"}
    assert legend(page) == always | states | {"Path so far", "Match in chain", "Link"}
    expect(grid(page)).to_have_accessible_description(
        re.compile(r"^h = 8 at .3,\s3.; 2 seeds miss")
    )


def test_matches_that_touch_are_drawn_apart(replay):
    trace = example("pruning")
    assert {(15, 15, 18, 18, 0), (18, 18, 21, 21, 0)} <= set(trace.matches.tolist())
    page = replay(trace)
    ends = [cell_position(page, 36, 37, at, at) for at in (15, 20)]
    ys, xs = (np.linspace(ends[0][axis], ends[1][axis], 200).astype(int) for axis in "yx")
    dark = picture(page)[ys, xs].sum(axis=1) < 300
    assert np.count_nonzero(np.diff(dark)) == 2, "a line, a break, and a line"


@pytest.mark.parametrize("heuristic", ["sh", "csh", "gcsh"])
def test_the_shapes_of_the_layers_hold_the_cells_that_the_engine_says(replay, heuristic):
    trace = example("inexact", heuristic=heuristic)
    page = replay(trace, step := steps_of(trace, Event.CONTOUR)[3] + 1)
    n, m = len(trace.a), len(trace.b)
    switch(page, "Expanded", "Extended", "Open", "Current event", "Contours", "Where h rose")
    switch(page, "Exact match", "Inexact match", "Pruned match")
    switch(page, *["Out of reach"] * (heuristic == "gcsh"))
    layers = np.array([[trace.at(step).layer(i, j) for j in range(m + 1)] for i in range(n + 1)])
    darkness = -cell_colours(page, n, m).astype(int).sum(axis=2)
    assert layers.max() > 2
    ranks = [np.unique(values, return_inverse=True)[1] for values in (layers, darkness)]
    assert (ranks[0] == ranks[1]).all()


# Steps once, and looks at the canvas at set times of a clock that only the test moves.
FILM = """async (button, { times, colours }) => {
    const canvas = button.getRootNode().querySelector(".grid canvas");
    const count = ([r, g, b]) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((_, at) => data[at] === r && data[at + 1] === g && data[at + 2] === b);
    };
    const [start, frames] = [performance.now(), []];
    performance.now = () => start;
    button.click();
    for (const time of times) {
        performance.now = () => start + time;
        for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
        const [rose, path] = colours.map((colour) => count(colour).length);
        frames.push({ step: canvas.dataset.step, moving: "moving" in canvas.dataset, rose, path });
    }
    delete performance.now;
    return frames;
}"""


def film(page, times):
    picture(page)
    settings = {"times": [0, *times], "colours": [rgb("rose"), rgb("path")]}
    return page.get_by_role("button", name="Step forward").evaluate(FILM, settings)[1:]


def test_contours_glide_and_a_slide_runs_unless_motion_is_unwanted(replay):
    trace = example("pruning")
    update, slide = steps_of(trace, Event.CONTOUR)[4], steps_of(trace, Event.EXTEND)[0] + 1
    page = replay(trace, update - 1)
    frames = film(page, [200, 400, 1000])
    assert [frame["step"] for frame in frames] == [str(update)] * 3, "the step does not wait"
    assert [frame["moving"] for frame in frames] == [True, True, False]
    swept = [frame["rose"] for frame in frames]
    assert 0 < swept[0] < swept[1] < swept[2]

    seek(page, slide - 1)
    lengths = [frame["path"] for frame in film(page, [20, 120, 1000])]
    assert lengths == sorted(lengths)
    assert lengths[0] < lengths[2]

    page.emulate_media(reduced_motion="reduce")
    seek(page, update - 1)
    (frame,) = film(page, [1])
    assert (frame["moving"], frame["rose"]) == (False, swept[2])


def test_the_path_to_the_current_or_selected_state_is_spelled(replay):
    trace = example("inexact", dt=True)
    page = replay(trace)
    for step in range(1, len(trace.events) + 1, 9):
        seek(page, step)
        _, i, j, g, *_ = trace.events[step - 1].tolist()
        assert spelled(page) == (trace.a[:i], trace.b[:j], g)
    _, i, j, g, *_ = trace.events[steps_of(trace, Event.EXPAND)[5] - 1].tolist()
    click(page, trace, i, j)
    assert spelled(page) == (trace.a[:i], trace.b[:j], g)
    click(page, trace, 30, 2)
    expect(page.get_by_test_id("path-cost")).to_contain_text("has not reached (30, 2)")


def test_a_cell_of_the_full_table_shows_its_neighbours(replay):
    trace = example("tiny", method="dp")
    page, a, b = replay(trace, 8), trace.a, trace.b
    for i, j in ((6, 5), (3, 3), (7, 12)):
        click(page, trace, i, j)
        ways = [(i - 1, j - 1, int(a[i - 1] != b[j - 1])), (i - 1, j, 1), (i, j - 1, 1)]
        sums = [f"{(g := truth.distance(a[:x], b[:y]))} + {c} = {g + c}" for x, y, c in ways]
        least = truth.distance(a[:i], b[:j])
        expect(page.get_by_test_id("ways-in").locator(".number")).to_have_text([*sums, str(least)])
        assert spelled(page) == (a[:i], b[:j], least)
    click(page, trace, 8, 3)
    expect(page.get_by_role("tabpanel", name="Why this cost")).to_contain_text("not computed yet")


@pytest.mark.parametrize("pair", [("GAATC", "GATCC"), engine.generate(30, 0.5, seed=3)])
def test_all_cheapest_paths_are_shaded_and_counted_as_biopython_counts(replay, pair):
    trace, (a, b) = engine.trace(*pair), pair
    page = replay(trace)
    expect(page.get_by_role("button", name="All cheapest paths")).to_be_hidden()
    press(page, "Go to end")
    expect_step(page, len(trace.events))
    press(page, "All cheapest paths")
    count = len(PairwiseAligner(match_score=0, mismatch_score=-1, gap_score=-1).align(a, b))
    expect(grid(page)).to_have_accessible_description(f"{count:,} cheapest paths")
    through = np.array(naive.remaining(a, b)) + np.flip(naive.remaining(a[::-1], b[::-1]))
    colours = cell_colours(page, len(a), len(b)).astype(int)
    drawn = abs(colours - rgb("path")).max(axis=2) < 90
    expected = through == trace.result.distance
    assert drawn[expected].mean() > 0.9, "all but what the label covers"
    assert (picture(page) == rgb("cheapest")).all(axis=2).any()
