"""Downloaded figures, held against the screen, and read back by Pillow and by Chromium."""

import io
from base64 import b64decode, b64encode
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageSequence
from playwright.sync_api import expect

from engine import InputError
from engine.running import Monitor
from explorer.bundle import bundle
from explorer.explore.downloads import download as from_the_server
from tests.browser.driving import download, example, picture, press, rgb, switch

SLIDE = (1920, 1080)


def pixels(file):
    image = Image.open(file)
    assert image.size == SLIDE
    return np.asarray(image.convert("RGB"))


def has(image, colour):
    return (image == rgb(colour)).all(axis=2)


def outline(mask):
    """Return the mask within its bounding box, at a size that does not depend on its own."""
    image = Image.fromarray(mask.astype(np.uint8) * 255)
    return np.asarray(image.crop(image.getbbox()).resize((48, 48), Image.Resampling.BOX)) / 255


def overlap(one, other):
    one, other = outline(one), outline(other)
    return np.minimum(one, other).sum() / np.maximum(one, other).sum()


def apart(one, other):
    """Return the share of pixels that plainly differ."""
    return (np.abs(one.astype(int) - other).max(axis=2) > 48).mean()


def as_chromium_draws(page, svg):
    data = page.evaluate(
        """async (source) => {
            const image = Object.assign(new Image(), { src: source });
            await image.decode();
            const { width, height } = image;
            const canvas = Object.assign(document.createElement("canvas"), { width, height });
            canvas.getContext("2d").drawImage(image, 0, 0);
            return canvas.toDataURL();
        }""",
        f"data:image/svg+xml;base64,{b64encode(svg.read_bytes()).decode()}",
    )
    return pixels(io.BytesIO(b64decode(data.partition(",")[2])))


def texts(svg):
    return [node.text for node in ElementTree.parse(svg).findall(".//{*}text")]


def test_the_flat_view_of_a_long_pair_fills_its_slide(visit):
    page = visit(example="mitochondrion", projection="flat", step=10**6)
    on_screen, slide = has(picture(page), "expanded"), pixels(download(page, "Figure (PNG)"))
    states = has(slide, "expanded")[:950]  # above the key
    assert overlap(states, on_screen) > 0.85
    assert np.ptp(np.flatnonzero(states.any(axis=0))) > 1600
    assert states.any(axis=1).sum() > 400
    assert (
        apart(as_chromium_draws(page, download(page, "Figure (SVG)"))[190:950], slide[190:950])
        < 0.01
    )


def test_a_figure_follows_the_zoom_the_layers_and_the_selection(visit):
    page = visit(example="pruning", step=120)
    whole = has(picture(page), "expanded")
    for _ in range(2):
        press(page, "Zoom in")
    slide = pixels(download(page, "Figure (PNG)"))[:, :1150]  # left of the text and the key
    assert overlap(has(slide, "expanded"), has(picture(page), "expanded")) > 0.8
    assert overlap(has(slide, "expanded"), whole) < 0.5
    assert has(slide, "openFill").sum() > 1000
    switch(page, "Open")
    assert has(pixels(download(page, "Figure (PNG)")), "openFill").sum() < 50

    page = visit(example="pruning", step=84, cell="12,12", theme="dark")
    picture(page)
    slide, svg = pixels(download(page, "Figure (PNG)")), download(page, "Figure (SVG)")
    assert tuple(slide[0, 0]) == rgb("paper", "dark")
    label = f"h = {example('pruning').at(84).h(12, 12)} at (12,\xa012)"
    assert {label, "Match in chain"} <= set(texts(svg))
    assert apart(as_chromium_draws(page, svg)[:, :1000], slide[:, :1000]) < 0.01


def test_an_animation_ends_on_the_finished_figure_and_any_name_is_safe(visit):
    name = '</text><b>&"x'
    page = visit(
        a="GATTACA", b="GACTACA", a_name=name, heuristic="none", step=10**3, hide="current"
    )
    last = pixels(download(page, "Figure (PNG)"))
    assert any(name in text for text in texts(download(page, "Figure (SVG)")))
    animation = ImageSequence.Iterator(Image.open(download(page, "Animation (GIF)")))
    frames = [np.asarray(frame.convert("RGB"))[:, :1000] for frame in animation]
    areas = [has(frame, "expanded").sum() for frame in frames]
    assert areas[0] == 0 < areas[len(areas) // 2] < areas[-1]
    assert apart(frames[-1], last[:, :1000]) < 0.002


def test_compare_downloads_its_panes_its_difference_and_its_matrix(visit):
    page = visit(page="compare", preset="figure3")
    written = set(texts(download(page, "Figure (SVG)")))
    assert {"SH", "CSH", "GCSH", "Layers", *page.locator(".count b").all_inner_texts()} <= written
    states = has(pixels(download(page, "Figure (PNG)")), "expanded")[:950]
    for at, canvas in enumerate(page.locator(".grid canvas").all()):
        third = states[:, 30 + 620 * at : 30 + 620 * (at + 1)]
        assert overlap(third, has(picture(page, canvas), "expanded")) > 0.7

    press(page, "Difference")
    expect(page.locator(".grid canvas")).to_have_count(1)
    slide = pixels(download(page, "Figure (PNG)"))[:950]
    assert overlap(has(slide, "first"), has(picture(page), "first")) > 0.8

    press(page, "Matrix")
    written = texts(download(page, "Figure (SVG)"))  # which waits for the last thumbnail
    counts = page.locator(".thumbnail span").all_inner_texts()
    assert [text for text in written if text and text.replace(",", "").isdigit()] == counts


@pytest.fixture
def blank(profile):
    with profile.new_page() as page:
        yield page


def test_pillow_reads_back_the_gif_of_random_frames(blank):
    """Noise fills the table of codes many times over, and the second frame changes nothing."""
    random = np.random.default_rng(1)
    palette = np.insert(random.integers(0, 256, (255, 3)), 3, 255, axis=1)
    first = palette[random.integers(0, 255, (130, 170))]
    third = first.copy()
    third[40:90, 5:100] = palette[random.integers(0, 4, (50, 95))]
    written = blank.evaluate(
        f"""async (frames) => {{
            const gif = new ({bundle("player/js/export/gif.js")}).Gif(170, 130);
            for (const frame of JSON.parse(frames))
                gif.add(new ImageData(Uint8ClampedArray.from(frame), 170), 0.2);
            return new Uint8Array(await gif.finish().arrayBuffer()).join();
        }}""",
        str([frame.ravel().tolist() for frame in (first, first, third)]),
    )
    animation = Image.open(io.BytesIO(bytes(map(int, written.split(",")))))
    frames = [np.asarray(frame.convert("RGBA")) for frame in ImageSequence.Iterator(animation)]
    assert np.array_equal(frames, [first, first, third])


def test_every_entry_of_the_legend_has_a_swatch_in_a_figure(blank):
    missing = blank.evaluate(
        f"""() => {{
            const {{ drawKey, entriesFor }} = {bundle("player/js/export/key.js")};
            const known = {bundle("player/js/theme.js")}.applyTheme(document.body, false);
            const missing = [];
            const get = (all, name) => all[name] ?? missing.push(name);
            const colours = new Proxy(known, {{ get }});
            const context = document.createElement("canvas").getContext("2d");
            const entries = [...entriesFor({{ has: () => true }}), ["unheard of", ""]];
            drawKey(context, entries, {{ x: 0, y: 0, width: 500, colours }});
            return missing;
        }}"""
    )
    assert missing == ["unheard of"]


def test_the_server_draws_no_figures():
    with pytest.raises(InputError):
        from_the_server(example("tiny"), "png", 0, Monitor(), dark=False, by_order=False)
