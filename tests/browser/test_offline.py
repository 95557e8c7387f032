"""Exported pages and notebook replays, from file:// addresses, and figures against the canvas."""

import io
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import engine
from engine import Event
from explorer.notebook import show
from explorer.player import LAYERS
from explorer.render.export import render
from explorer.render.figure import lay_out
from explorer.render.picture import Picture
from explorer.render.sheet import Pen
from tests import truth
from tests.browser.driving import (
    cell_position,
    expect_distance,
    expect_step,
    picture,
    press,
    rgb,
    switch,
)

A, B = "CACCGGCGCCGCGGATTAAATTCGGCCCCGCAAGTG", "CACCGTGCGCGCGGCTTAAATTGGCCTACCGCAGTGG"
HOSTILE = "</title></script><img src=x onerror='window.broken=1'>\"<!--"


@pytest.fixture(scope="module")
def trace():
    return engine.trace(A, B, "csh", 3, 1, dt=False)


@pytest.fixture
def open_file(open_url, tmp_path):
    def open_file(content, name="replay.html", **options):
        (tmp_path / name).write_bytes(content)
        return open_url((tmp_path / name).as_uri(), **options)

    return open_file


def cell_colours(pixels, centre_of):
    """Return, as [j, i, rgb], the commonest colour in the middle of each cell."""
    cell = centre_of(1, 0)[0] - centre_of(0, 0)[0]
    colours = np.zeros((len(B) + 1, len(A) + 1, 3), int)
    for j, i in np.ndindex(colours.shape[:2]):
        # Beside the diagonal, along which matches and the path run.
        x, y = np.add(centre_of(i, j), (0.2 * cell, -0.2 * cell))
        reach = 0.1 * cell
        patch = pixels[round(y - reach) : round(y + reach), round(x - reach) : round(x + reach)]
        counts = Counter(map(tuple, patch.reshape(-1, 3).tolist()))
        [(colour, count)] = counts.most_common(1)
        colours[j, i] = colour if 2 * count > counts.total() else -1  # under an edge
    return colours


def figure_colours(trace, image):
    layout = lay_out(trace)
    corner, density = (layout.axes.left, layout.axes.top), image.width / layout.width
    pixels = np.asarray(image.convert("RGB"))
    return cell_colours(pixels, lambda i, j: (layout.view.points(i, j) + corner) * density)


def assert_alike(one, other):
    """Compare the cells that no edge crosses, leaving out the margins with contour labels."""
    plain = ((one >= 0) & (other >= 0)).all(axis=2)
    plain[:2] = plain[:, :2] = False
    assert plain[2:, 2:].mean() > 0.93
    differs = plain & (abs(one - other).max(axis=2) > 2)
    assert [(i, j) for j, i in np.argwhere(differs).tolist()] == []


def test_a_page_replays_by_itself(trace, open_file):
    page = open_file(render(trace, "html"))
    expect_step(page, 0, len(trace.events))
    start = picture(page)
    press(page, "Next prune")
    expect_step(page, np.argmax(trace.events["kind"] == Event.PRUNE) + 1)
    press(page, "Go to end")
    expect_distance(page, truth.distance(A, B))
    assert not np.array_equal(picture(page), start)
    press(page, "Go to start")
    assert np.array_equal(picture(page), start)
    assert page.evaluate("performance.getEntriesByType('resource').length") == 0


def test_a_name_is_text_and_no_other_script_runs(trace, chromium, tmp_path):
    path = tmp_path / "replay.html"
    content = render(replace(trace, names=(HOSTILE, "B")), "html", step=7)
    path.write_bytes(content.replace(b"</body>", b"<script>window.added = 1</script></body>"))
    with chromium.new_context(offline=True) as context:
        page = context.new_page()
        page.goto(path.as_uri())
        expect_step(page, 7)
        expect(page.locator(".about")).to_contain_text(HOSTILE)
        assert page.title().startswith(HOSTILE)
        assert page.locator("img").count() == 0
        assert page.evaluate("[window.broken, window.added]") == [None, None]


@pytest.mark.parametrize(
    ("search", "dark", "by_order"),
    [
        ({"heuristic": "csh", "k": 3, "r": 1, "dt": False}, False, False),
        ({"heuristic": "gcsh", "k": 4, "r": 1, "dt": False}, True, True),
        ({"method": "biwfa"}, False, False),
    ],
)
def test_a_figure_and_the_canvas_agree_in_every_cell(
    open_file, monkeypatch, search, dark, by_order
):
    trace = engine.trace(A, B, **search)
    updates = np.flatnonzero(trace.events["kind"] == Event.CONTOUR)
    step = int(updates[len(updates) // 2] + 1 if len(updates) else len(trace.events) // 2)
    page = open_file(render(trace, "html", step=step))
    page.emulate_media(color_scheme="dark" if dark else "light")
    # The app draws the path while the Alignment tab is open, and fades all but the current event.
    switch(page, "Final path", "Current event", *["Colour by order"] * by_order)
    for layer in ("_draw_current", "_draw_pruning"):
        monkeypatch.setattr(Picture, layer, lambda *_: "current")
    pixels = picture(page)
    first, second = (cell_position(page, len(A), len(B), i, 0) for i in (0, 1))
    cell = second["x"] - first["x"]
    canvas = cell_colours(pixels, lambda i, j: (first["x"] + i * cell, first["y"] + j * cell))
    png = render(trace, "png", step=step, dark=dark, by_order=by_order)
    assert_alike(canvas, figure_colours(trace, Image.open(io.BytesIO(png))))


def marks_of(pixels, box, colour):
    """Return where the grid has this colour, as a mask of 40 by 40 patches."""
    left, top, right, bottom = map(round, box)
    found = abs(pixels[top:bottom, left:right].astype(int) - rgb(colour)).max(axis=2) <= 20
    mask = np.zeros((40, 40), bool)
    ys, xs = np.nonzero(found)
    mask[ys * 40 // found.shape[0], xs * 40 // found.shape[1]] = True
    return mask


def widened(mask):
    padded = np.pad(mask, 1)
    return np.any([padded[y : y + 40, x : x + 40] for y in range(3) for x in range(3)], axis=0)


@pytest.mark.parametrize(
    ("pair", "search", "colours"),
    [
        ({"n": 45, "e": 0.25}, {"heuristic": "csh", "k": 3, "r": 1}, "exact pruned"),
        ({"n": 45, "e": 0.5}, {"heuristic": "gap"}, "path extended"),
        pytest.param(
            {"n": 6000, "e": 0.3},
            {"heuristic": "csh", "k": 9, "r": 1},
            "expanded path",
            marks=pytest.mark.slow,
        ),
        ({"n": 6000, "e": 0.1, "repeat": 900}, {"k": 10, "r": 1, "prune": "none"}, "exact"),
    ],
    ids=["matches", "path", "bins", "specks"],
)
def test_a_figure_and_the_canvas_have_the_same_matches_path_and_legend(
    open_file, monkeypatch, pair, search, colours
):
    trace = engine.trace(*engine.generate(**pair), **search)
    n, m = len(trace.a), len(trace.b)
    page = open_file(render(trace, "html", step=len(trace.events)))
    if n > 1500:
        switch(page, "Track along A")
    texts, write = [], Pen.text
    monkeypatch.setattr(Pen, "text", lambda *a, **k: (texts.append(a[3]), write(*a, **k)))
    figure = np.asarray(Image.open(io.BytesIO(render(trace, "png"))).convert("RGB"))
    offered = (
        page.get_by_role("group", name="Legend").locator("span.entry:visible").all_inner_texts()
    )
    listed = [text for text in texts if text in {layer["label"] for layer in LAYERS.values()}]
    assert len(listed) >= 5
    assert listed == [text for text in offered if text in listed]

    layout = lay_out(trace)
    corner = np.array([layout.axes.left, layout.axes.top])
    ends = [(-0.5, -0.5), (n + 0.5, m + 0.5)]
    in_figure = np.ravel([(layout.view.points(*end) + corner) * 3 for end in ends])
    canvas = picture(page)
    on_canvas = [x for end in ends for x in cell_position(page, n, m, *end).values()]
    for colour in colours.split():
        one, other = marks_of(figure, in_figure, colour), marks_of(canvas, on_canvas, colour)
        assert 30 < one.sum() < 900, colour
        assert (one & widened(other)).sum() > 0.95 * one.sum(), colour
        assert (other & widened(one)).sum() > 0.95 * other.sum(), colour


@pytest.mark.parametrize("length", [40, 900])  # shapes, and an image
def test_a_browser_draws_the_svg_like_the_png(open_file, length):
    trace = engine.trace(*engine.generate(length, 0.2), "csh", 5, 1)
    step = len(trace.events) // 2
    page = open_file(render(trace, "svg", step=step), "figure.svg", ready="svg")
    png = Image.open(io.BytesIO(render(trace, "png", step=step))).reduce(3)
    size = {"width": png.width, "height": png.height}
    page.set_viewport_size(size)
    page.locator("svg").evaluate(
        "(svg, size) => Object.assign(svg.style, size)",
        {name: f"{pixels}px" for name, pixels in size.items()},
    )
    svg = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    # In blocks, since the two smooth their edges differently.
    difference = abs(np.asarray(svg.reduce(8), int) - np.asarray(png.reduce(8)))
    assert difference.mean() < 1.5
    assert difference.max() < 50


def test_two_replays_in_a_notebook_keep_to_themselves(trace, open_file):
    replays = show(replace(trace, names=(HOSTILE, "B")), step=5, height=500), show(trace)
    cells = "".join(replay._repr_html_() for replay in replays)
    page = open_file(f"<!doctype html><meta charset=utf-8>{cells}".encode(), ready="iframe")
    first, second = (page.locator("iframe").nth(index) for index in (0, 1))
    assert [frame.bounding_box()["height"] for frame in (first, second)] == [500, 640]
    press(first.content_frame, "Step forward")
    expect(first.content_frame.locator("canvas[data-step='6']")).to_be_visible()
    expect_step(second.content_frame, 0)
    assert first.evaluate("frame => frame.contentDocument") is None
    assert page.locator("body > :not(iframe)").count() == 0


@pytest.mark.parametrize("options", [{"step": -1}, {"height": "1px; color: red"}, {"height": 0}])
def test_show_refuses_what_is_no_step_or_height(trace, options):
    with pytest.raises(engine.InputError, match="must be"):
        show(trace, **options)
