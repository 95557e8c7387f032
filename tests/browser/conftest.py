"""A real server and a real Chromium. Every test also checks that the console stays clean."""

import os
import shutil
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect, sync_playwright

import engine
from explorer.cli.main import main
from tests.app.test_lessons import SAMPLE
from tests.browser.driving import (
    ODD_TITLE,
    ROOT,
    find_chromium,
    free_port,
    lasting_context,
    panel_serve,
    serving,
    watch_for_problems,
)
from tests.browser.firefox import running_firefox

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def chromium():
    path = find_chromium()
    if not path:
        reason = "no Chromium: install it, or set CHROMIUM to its path"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    with sync_playwright() as playwright:
        # Without a graphics card, Chromium would emulate one, which doubles its processor time.
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        yield browser
        browser.close()


@pytest.fixture
def firefox(tmp_path_factory):
    path = os.environ.get("FIREFOX") or shutil.which("firefox") or shutil.which("firefox-esr")
    if not path:
        pytest.skip("no Firefox: install it, or set FIREFOX to its path")
    with running_firefox(path, tmp_path_factory.mktemp("profile")) as browser:
        yield browser


@pytest.fixture(scope="session")
def server(chromium):
    """The address of `panel serve explorer`, run as the README says."""
    engine.trace(*engine.generate(2000, 0.3), k=8, r=2)  # compile once, for both processes
    port = free_port()
    with serving(panel_serve(port), port, cwd=ROOT) as url:
        yield url


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The folder of the published course, with one lesson of a teacher's."""
    own, site = tmp_path_factory.mktemp("own"), tmp_path_factory.mktemp("host") / "a course"
    (own / "cats & #dogs.md").write_text(SAMPLE.replace("Cats", ODD_TITLE))
    assert main(["publish", "-o", str(site), "--lessons", str(own)]) == 0
    return site


@pytest.fixture(scope="session")
def profile(chromium):
    """Shared, so that scripts are fetched and compiled once."""
    context = lasting_context(
        chromium,
        viewport={"width": 1366, "height": 768},
        permissions=["clipboard-read", "clipboard-write"],
    )
    yield context
    context.close()


@pytest.fixture
def newcomer(chromium, server):
    """A browser that remembers nothing."""
    with chromium.new_context(viewport={"width": 1366, "height": 768}) as context:
        yield context.new_page()


@pytest.fixture
def open_url(profile):
    """Return a function that opens an address in a new tab, once something matching is there."""
    pages, problems = [], []

    def open_url(url, ready="canvas[data-step]"):
        page = profile.new_page()
        pages.append(page)
        problems.append(watch_for_problems(page, url))
        page.goto(url)
        page.locator(ready).first.wait_for(timeout=90_000)
        return page

    yield open_url
    for page in pages:
        page.close()
    assert not any(problems), problems


@pytest.fixture
def visit(server, open_url):
    """Return a function that opens the app with these parameters in its address."""

    def visit(ready="canvas[data-step]", **parameters):
        return open_url(f"{server}?{urlencode(parameters)}", ready)

    return visit
