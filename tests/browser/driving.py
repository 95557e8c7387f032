"""Starting a server, and using a page as a visitor would."""

import io
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from base64 import b64decode, b64encode
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import expect

import engine
from explorer.assets import palette
from explorer.bundle import bundle
from explorer.pairs import example_pair, example_search

ROOT = Path(__file__).resolve().parents[2]
ODD_TITLE = "Cats </title><img src=x onerror=alert(1)> & dogs"  # of a teacher's lesson
MARGIN = {"left": 48, "top": 42, "right": 10, "bottom": 8}  # around the plot, in pixels
# JavaScript for a list of all the page's elements, those in shadow roots included.
ELEMENTS = """(function all(root) {
    return [...root.querySelectorAll("*")].flatMap(
        (each) => (each.shadowRoot ? [each, ...all(each.shadowRoot)] : [each]));
})(document)"""
# JavaScript for a function that returns the element on top at a point, in whichever shadow root.
TOPMOST = """((x, y) => {
    let [top, inner] = [null, document.elementFromPoint(x, y)];
    while (inner && inner !== top) [top, inner] = [inner, inner.shadowRoot?.elementFromPoint(x, y)];
    return top;
})"""
# The part of the largest picture that is in the window, with nothing lying over its middle.
_PICTURE_ON_SCREEN = f"""() => {ELEMENTS}.flatMap((each) => {{
    if (!each.matches("canvas, svg, .bk-events") || !each.checkVisibility()) return [];
    const box = each.getBoundingClientRect();
    const [x, y] = [Math.max(box.left, 0), Math.max(box.top, 0)];
    const width = Math.min(box.right, innerWidth) - x;
    const height = Math.min(box.bottom, innerHeight) - y;
    const top = {TOPMOST}(x + width / 2, y + height / 2);
    return each.contains(top) && width >= 100 && height >= 60 ? [{{x, y, width, height}}] : [];
}}).sort((one, other) => other.width * other.height - one.width * one.height)[0]"""


def find_chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def lasting_context(chromium, **options):
    """Return a new browser context, with a blank tab that keeps its window open between tests.

    Chromium takes longer to make a window than to load most of the pages that are tested.
    """
    context = chromium.new_context(**options)
    context.new_page()
    return context


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def panel_serve(port):
    """Return the command that serves the app as the README says."""
    command = [sys.executable, "-m", "panel", "serve", "explorer", "--address", "127.0.0.1"]
    return [*command, "--port", str(port), "--allow-websocket-origin", f"127.0.0.1:{port}"]


@contextmanager
def serving(command, port, **options):
    """Run a server until the block ends, and check that it logged no failure."""
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(command, stdout=log, stderr=log, **options)
        try:
            deadline = time.monotonic() + 90
            while process.poll() is None and time.monotonic() < deadline:
                with suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
                    break
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}/explorer"
        finally:
            process.terminate()
            try:
                process.wait(30)
            finally:
                process.kill()  # A server that hangs must not slow down the remaining tests.
        log.seek(0)
        output = log.read()
        assert "Traceback" not in output, output


def watch_for_problems(page, url):
    """Return a list that collects the page's errors, and its requests to any other host."""
    problems, home = [], ("data:", "blob:", "/".join(url.split("/")[:3]) + "/")
    page.on("console", lambda line: line.type == "error" and problems.append(line.text))
    page.on("pageerror", lambda error: problems.append(error.stack))
    page.on("request", lambda r: r.url.startswith(home) or problems.append(f"asked {r.url}"))
    return problems


def expect_picture(page):
    """Wait until a screenshot shows a picture. A canvas may hold one that nobody can see."""
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        if box := page.evaluate(_PICTURE_ON_SCREEN):
            shot = Image.open(io.BytesIO(page.screenshot(clip=box)))
            if shot.getcolors(maxcolors=8) is None:
                return box
        page.wait_for_timeout(100)
    raise AssertionError(f"No picture is drawn on the screen at {page.url}")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def download(page, item):
    page.get_by_text("Download", exact=True).click()
    with page.expect_download(timeout=60_000) as started:
        press(page, item)
    return started.value.path()


def choose(page, label, option):
    """Pick from one of the sidebar's menus."""
    menu = page.get_by_role("combobox", name=re.compile(f"^{label}"))
    menu.select_option(label=menu.locator("option", has_text=option).first.text_content())


def position(page):
    """Return the step and the number of steps."""
    text = page.get_by_test_id("step").inner_text()
    return tuple(map(int, re.match(r"Step (\d+) of (\d+)", text).groups()))


def expect_step(page, step, total=r"\d+"):
    expect(page.get_by_test_id("step")).to_have_text(re.compile(rf"^Step {step} of {total}\b"))


def expect_distance(page, distance):
    expect(page.get_by_test_id("distance")).to_have_text(re.compile(rf"^\D*{distance}\D*$"))


def seek(page, step):
    page.get_by_role("slider", name="Timeline").fill(str(step))
    expect_step(page, step)


def grid(page):
    return page.locator(".grid canvas").first


def picture(page, canvas=None):
    """Return the grid's pixels as [y, x, rgb], once it is drawn and has stopped moving."""
    canvas = canvas or grid(page)
    data = canvas.evaluate(
        """async (canvas) => {
            for (let frame = 0; frame < 2 || "moving" in canvas.dataset; frame++) {
                await new Promise(requestAnimationFrame);
            }
            return canvas.toDataURL();
        }"""
    )
    return np.asarray(Image.open(io.BytesIO(b64decode(data.partition(",")[2]))).convert("RGB"))


def cell_position(page, n, m, i, j):
    """Return where (i, j) is on the canvas, when the whole of an n by m pair is in view."""
    box = grid(page).bounding_box()
    width = box["width"] - MARGIN["left"] - MARGIN["right"]
    height = box["height"] - MARGIN["top"] - MARGIN["bottom"]
    cell = min(width / (n + 1), height / (m + 1), 56)
    return {
        "x": MARGIN["left"] + (width - cell * (n + 1)) / 2 + cell * (i + 0.5),
        "y": MARGIN["top"] + (height - cell * (m + 1)) / 2 + cell * (j + 0.5),
    }


def switch(page, *entries):
    """Switch layers on or off, in the legend's menu."""
    legend = page.get_by_role("group", name="Legend")
    press(legend, "Show or hide layers")
    for entry in entries:
        press(legend, entry)
    press(legend, "Show or hide layers")


def cell_colours(page, n, m):
    """Return the colour in the middle of each cell, as [i, j, rgb]."""
    first, last = cell_position(page, n, m, 0, 0), cell_position(page, n, m, n, m)
    xs = np.linspace(first["x"], last["x"], n + 1).astype(int)
    ys = np.linspace(first["y"], last["y"], m + 1).astype(int)
    return picture(page)[np.ix_(ys, xs)].transpose(1, 0, 2)


def example(key, **changes):
    """Return the trace that the app shows for a bundled example."""
    pair = example_pair(key)
    return engine.trace(pair.a, pair.b, **example_search(key) | changes)


@contextmanager
def cell_explainer(profile):
    """Yield a function that has the browser explain cells of a packed trace by itself.

    Each case is the arguments of `explainCell`, after the run.
    """
    script = f"""([packed, cases]) => {{
        const {{ Run }} = {bundle("player/js/model/run.js")};
        const {{ explainCell }} = {bundle("player/js/model/explain.js")};
        const run = new Run(Uint8Array.from(atob(packed), (each) => each.charCodeAt(0)).buffer);
        return cases.map((each) => explainCell(run, ...each));
    }}"""
    with profile.new_page() as page:
        yield lambda packed, cases: page.evaluate(script, [b64encode(packed).decode(), cases])


def steps_of(trace, kind):
    return (np.flatnonzero(trace.events["kind"] == kind) + 1).tolist()


def rgb(name, theme="light"):
    return tuple(bytes.fromhex(palette()[theme][name][1:]))
