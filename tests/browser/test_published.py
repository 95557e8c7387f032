"""The static site, the answers that a browser works out alone, and the desktop window."""

import os
import random
import re
import shutil
import subprocess
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

import numpy as np
import pytest
from playwright.sync_api import expect

import engine
from engine.replay import Explainer
from explorer.cli.main import main
from explorer.lessons.files import lesson_files, title_of
from explorer.player.payload import pack_trace
from explorer.publish.folder import write_site
from explorer.render.export import render
from tests.browser.driving import (
    ODD_TITLE,
    ROOT,
    cell_explainer,
    cell_position,
    example,
    expect_step,
    grid,
    picture,
    press,
)
from tests.browser.test_learning import answer
from tests.strategies import HEURISTICS, PRUNES


def files_of(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_course_plays_from_a_file(site, open_url):
    assert sum(map(len, files_of(site).values())) < 15e6
    page = open_url((site / "index.html").as_uri(), "h1")
    for path in lesson_files().values():
        expect(page.get_by_role("link", name=title_of(path), exact=True)).to_be_visible()
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    page.get_by_role("link", name="Seeds and").click()
    expect(answer(page.locator("[data-question=inside]"), 2)).to_have_text(re.compile("^Right"))
    assert sum(url.endswith(".js") for url in fetched) == 2, "the player, and this lesson's runs"
    grid(page).click(position=cell_position(page, 22, 22, 8, 13))
    expect(page.get_by_test_id("h-sum").locator("tfoot")).to_have_text("h2")
    press(page, "Prune")
    page.get_by_role("combobox", name="Match").press("End")  # the last seed ahead with a match
    press(page, "Prune it")
    expect(page.get_by_test_id("h-sum").locator("tfoot")).to_have_text("h3")
    press(page, "Edit this scene")
    expect(page.get_by_role("alert")).to_contain_text("pip install")
    page.get_by_role("link", name="The course").click()
    page.get_by_role("link", name=ODD_TITLE).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(ODD_TITLE)
    expect(page.locator(".text")).to_contain_text("It costs 3")
    expect(page.locator("img")).to_have_count(0)


def test_the_front_page_plays_the_race_and_has_a_picture_for_each_lesson(site, open_url):
    page = open_url((site / "index.html").as_uri())
    page.set_viewport_size({"width": 390, "height": 844})
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    page.set_viewport_size({"width": 1366, "height": 768})
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    expect(page.locator(".opening .count").last).to_contain_text("done")
    for width, height in [(1366, 768), (390, 844)]:
        page.set_viewport_size({"width": width, "height": height})
        covers = [picture(page, canvas) for canvas in page.locator(".cover .grid canvas").all()]
        for pane in page.locator(".opening canvas").all()[:3]:
            expect(pane).to_be_in_viewport(ratio=0.99)
        assert page.evaluate("document.documentElement.scrollWidth") == width
        assert len({cover.tobytes() for cover in covers}) == len(lesson_files()) + 1
        for cover in covers:
            assert len(np.unique(cover @ [1 << 16, 1 << 8, 1])) > 5
            assert cover[-1, -1].min() > 200, "a small picture has its paper up to the last corner"


def test_the_course_changes_lesson_from_a_file_in_firefox(site, firefox):
    first, second = (title_of(path) for path in list(lesson_files().values())[:2])
    firefox.command("Navigate", url=(site / "index.html").as_uri())
    firefox.click("a", first)
    firefox.wait_for(f"find('h1', {first!r}) && find('canvas[data-step]')")
    firefox.click("button", "Lesson 2:")
    firefox.wait_for(f"find('h1', {second!r}) && find('canvas[data-step]')")
    firefox.wait_for(f"location.search.includes('lesson={list(lesson_files())[1]}')")
    firefox.command("Back")
    firefox.wait_for(f"find('h1', {first!r})")
    firefox.click("a", "Practice")
    firefox.wait_for("find('[data-testid=question]') && find('canvas[data-step]')")


def test_practice_works_on_a_web_host_under_any_path(site, open_url):
    handler = partial(SimpleHTTPRequestHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as host:
        Thread(target=host.serve_forever, daemon=True).start()
        page = open_url(f"http://127.0.0.1:{host.server_port}/a%20course/practice.html?practice=h")
        press(page, "GCSH")
        expect(page.get_by_test_id("question")).to_contain_text("by GCSH")
        expect(answer(page, 99)).to_contain_text("Not quite")
        press(page, "New pair")
        expect(page).to_have_url(re.compile("practice=h&heuristic=gcsh&pair=2"))
        host.shutdown()


def test_publishing_again_replaces_only_its_own_and_a_failure_nothing(site, tmp_path, monkeypatch):
    shutil.copytree(site, folder := tmp_path / "site")
    (folder / "course" / "notes.js").write_text("mine")
    before = files_of(folder)
    (tmp_path / "broken.md").write_text("no header")
    assert main(["publish", "-o", str(folder), "--lessons", str(tmp_path)]) == 1
    with monkeypatch.context() as patch, pytest.raises(OSError, match="full"):
        write = Path.write_bytes

        def fill_up(path, content):
            if content == b"second":
                raise OSError("The disk is full")
            write(path, content)

        patch.setattr(Path, "write_bytes", fill_up)
        write_site(folder, {"index.html": b"first", "lessons.html": b"second"})
    assert files_of(folder) == before
    write_site(folder, {"index.html": b"new"})
    assert {path.name for path in files_of(folder)} == {"index.html", "notes.js", "published.txt"}
    (folder / "practice.html").write_text("mine")
    with pytest.raises(engine.InputError, match="was not written by publish"):
        write_site(folder, {"practice.html": b"new"})


def test_an_offline_replay_says_why_a_cell_has_its_h(open_url, tmp_path):
    trace = example("pruning")
    (path := tmp_path / "run.html").write_bytes(render(trace, "html", step=84))
    page = open_url(path.as_uri())
    expect_step(page, 84)
    grid(page).click(position=cell_position(page, 36, 37, 0, 0))
    expect(page.get_by_test_id("h-sum").locator("tfoot")).to_have_text("h9")


def test_the_browsers_own_explanation_is_the_engines(profile):
    chance = random.Random(1)
    with cell_explainer(profile) as explain:
        for seed in range(60):
            a, b = engine.generate(60, 0.25, seed=seed, indel=seed % 7, repeat=seed % 3 * 10)
            choices = (*HEURISTICS, "gcsh", "csh"), (3, 4, 5), (1, 2), PRUNES, (False, True)
            trace = engine.trace(a, b, *map(chance.choice, choices))
            events = [chance.choice(trace.events) for _ in range(6)]
            cells = [(int(event["i"]), int(event["j"])) for event in events]
            cells += [(chance.randint(0, len(a)), chance.randint(0, len(b))) for _ in range(6)]
            places = [(chance.randint(0, len(trace.events)), *cell) for cell in cells]
            answers = explain(pack_trace(trace), places)
            explainer = Explainer(trace)
            for place, found in zip(places, answers, strict=True):
                cell = explainer.cell(*place)
                assert (found["h"], found["g"], found["remaining"]) == (
                    cell.h,
                    cell.g,
                    cell.remaining,
                )
                assert found["history"]["event"] == cell.history.tolist()
                assert found["heuristics"] == (cell.heuristics if trace.options.seeded else {})
                used = trace.matches["cost"][found["chain"]["match"][:-1]].sum()
                assert sum(found["chain"]["cost"]) + used == cell.h
                if cell.path:
                    assert [found["wayBack"][axis] for axis in "ij"] == [list(v) for v in cell.path]


# In place of a browser: it joins the app as a visitor, or fails as told.
BROWSER = f"""#!{sys.executable}
import os, sys, time
if os.environ["FAILS"]:
    sys.exit("no display")
from bokeh.util.token import generate_jwt_token
from tornado.ioloop import IOLoop
from tornado.websocket import websocket_connect
url = sys.argv[1].removeprefix("--app=").replace("http", "ws") + "/ws"
async def visit():
    socket = await websocket_connect(url, subprotocols=["bokeh", generate_jwt_token("window")])
    await socket.read_message()
    time.sleep(1)
IOLoop.current().run_sync(visit)
"""


@pytest.mark.skipif(os.name == "nt", reason="the stand-in for a browser is a script")
@pytest.mark.parametrize("fails", ["", "yes"])
@pytest.mark.slow
def test_closing_the_window_stops_the_server_and_without_one_a_tab_opens(tmp_path, fails):
    (browser := tmp_path / "browser").write_text(BROWSER)
    browser.chmod(0o755)
    environment = os.environ | {"CHROMIUM": str(browser), "BROWSER": "true", "FAILS": fails}
    command = [sys.executable, "-c", "from explorer.cli.main import main; exit(main())"]
    with subprocess.Popen(
        [*command, "--window", "--port", "0"],
        env=environment,
        cwd=ROOT,
        stderr=subprocess.PIPE,
        text=True,
    ) as server:
        try:
            if fails:
                said = next(line for line in server.stderr if "Opening a tab" in line)
                assert "did not start: no display" in said
                assert server.poll() is None
            else:
                assert server.wait(90) == 0
        finally:
            server.kill()
