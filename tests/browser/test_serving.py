"""The `serve` command, from a wheel and outside the checkout."""

import json
import os
import socket
import subprocess
import sys
import zipfile

import pytest
from hatchling.builders.wheel import WheelBuilder
from playwright.sync_api import expect

from explorer.cli.main import main
from explorer.lessons.files import lesson_files
from tests.browser.driving import ROOT, expect_distance, free_port, panel_serve, press, serving

# A search of over 10^12 cells, which cannot end by itself during a test.
ENDLESS = "n=2000000&e=0.1&indel=1000000&method=band"
LESSON = """+++
[[scene]]
a = "kitten"
b = "sitting"
panes.run = { heuristic = "none" }
+++
# Cats

It costs {run.distance}.
"""


@pytest.mark.slow
def test_a_wheel_compiles_serves_and_aligns_on_its_own(open_url, tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site, lessons = tmp_path / "site", tmp_path / "lessons"
    zipfile.ZipFile(wheel).extractall(site)
    (entries,) = site.glob("*.dist-info/entry_points.txt")
    module, function = entries.read_text().partition("astar-explorer = ")[2].strip().split(":")
    script = (
        f"import {module} as m; assert m.__file__.startswith({str(site)!r}); exit(m.{function}())"
    )
    command = [sys.executable, "-c", script]
    environment = {"PYTHONPATH": str(site), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    where = {"cwd": tmp_path, "env": os.environ | environment}
    lessons.mkdir()
    (lessons / "cats.md").write_text(LESSON)

    port = free_port()
    options = ["--no-show", "--port", str(port), "--lessons", "lessons", "--max-length", "800"]
    with serving([*command, *options], port, **where) as url:
        page = open_url(
            f"{url.removesuffix('explorer')}?example=orchid", "text=Compiling the engine"
        )
        expect(page.locator("canvas[data-step]")).to_be_visible(timeout=120_000)
        expect_distance(page, 148)
        page.get_by_label("Sequence A").first.fill("A" * 801)
        expect(page.get_by_text("--max-length")).to_be_visible()
        press(page, "Lessons")
        page.get_by_role("button", name=f"Lesson {len(lesson_files()) + 1}: Cats").click()
        expect(page.locator(".text")).to_contain_text("It costs 3.")
        page.close()

    (tmp_path / "pair.fa").write_text(">a\nGATTACA\n>b\nGACTACCA\n")
    output = subprocess.check_output([*command, "align", "pair.fa", "--format", "json"], **where)
    assert json.loads(output)["distance"] == 2


def test_a_port_in_use_is_one_line(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["--no-show", "--port", str(port)]) == 1
    assert capsys.readouterr().err == (
        f"astar-explorer: Port {port} is in use: choose another with --port.\n"
    )


@pytest.mark.slow
def test_long_searches_take_turns_and_closing_a_tab_ends_its_search(open_url):
    port, script = free_port(), "from explorer.cli.main import main; main()"
    command = [sys.executable, "-c", script, "--no-show", "--port", str(port), "--searches", "1"]
    with serving(command, port, cwd=ROOT) as url:
        endless = open_url(f"{url}?{ENDLESS}", "progress")
        expect(endless.get_by_text("Trying a band")).to_be_visible(timeout=120_000)
        waiting = open_url(f"{url}?example=long-indel", "text=Waiting for other searches")
        endless.close()
        expect_distance(waiting, 1353)
        waiting.close()


@pytest.mark.slow
def test_a_server_that_is_stopped_does_not_wait_for_a_search(chromium):
    port = free_port()
    with chromium.new_page() as page, serving(panel_serve(port), port, cwd=ROOT) as url:
        page.goto(f"{url}?{ENDLESS}")
        expect(page.get_by_text("Trying a band")).to_be_visible(timeout=120_000)
        # The tab is still open when `serving` stops the server, and checks that it exits cleanly.
