"""Broken and slow networks, reloads, and the names by which a server may be reached."""

import http.client
import re
import sys
import time
from contextlib import closing

import pytest
from bokeh.util.token import generate_jwt_token
from playwright.sync_api import expect

import engine
from explorer.cli.hosts import host, refusal
from explorer.cli.main import main
from tests import truth
from tests.browser.driving import (
    ROOT,
    choose,
    example,
    expect_distance,
    expect_step,
    free_port,
    panel_serve,
    press,
    seek,
    serving,
)
from tests.browser.relay import Relay


def own_server(port, *options):
    command = [sys.executable, "-c", "from explorer.cli.main import main; main()", "--no-show"]
    return serving([*command, "--port", str(port), *options], port, cwd=ROOT)


@pytest.fixture(scope="module")
def port(chromium):
    with own_server(port := free_port(), "--host", "Lectern.Example", "--host", "[::1]:5006"):
        yield port


@pytest.fixture
def page(profile):
    """Its console is not checked, since a browser reports every request that fails."""
    with profile.new_page() as page:
        yield page


def upload(page, a, b):
    file = {"name": "pair.fa", "mimeType": "text/plain", "buffer": f">x\n{a}\n>y\n{b}\n".encode()}
    page.get_by_label("Upload or drop files").set_input_files(file)
    expect_distance(page, truth.distance(a, b))


@pytest.mark.parametrize("fault", ["cut", "go_silent"])
def test_a_lost_connection_is_said_and_changes_wait_for_it(port, page, fault):
    with closing(Relay(port)) as relay:
        page.goto(f"http://127.0.0.1:{relay.port}/explorer?example=orchid&step=40")
        expect_distance(page, 148)
        getattr(relay, fault)()
        banner = page.get_by_test_id("connection")
        if fault == "cut":
            expect(banner).to_contain_text("The replay still works")
            expect_distance(page, 148)
        page.get_by_label("Sequence A").fill("GATTACA")
        page.get_by_label("Sequence B").fill("GATTAC")
        page.get_by_label("Sequence B").press("A")
        choose(page, "Heuristic", "Gap cost")
        expect(banner).to_contain_text("from before your change")
        expect(page.get_by_test_id("distance")).to_have_text("Edit distance stale")
        press(page, "Step forward")
        expect_step(page, 41)
        relay.mend()
        expect_distance(page, 0)
        expect(banner).to_have_count(0)
        expect(page.get_by_label("Sequence B")).to_have_value("GATTACA")
        expect(page).to_have_url(re.compile("a=GATTACA&b=GATTACA&heuristic=gap"))


@pytest.mark.slow
def test_an_uploaded_pair_its_options_and_step_outlast_the_server(page, open_url):
    a, b = engine.generate(5000, 0.05, 3)
    with own_server(port := free_port()) as url:
        page.goto(url)
        upload(page, a, b)
        expect_distance(page, truth.distance(a, b))
        choose(page, "Heuristic", "SH")
        total = len(engine.trace(a, b, "sh").events)
        expect_step(page, total, total)
        seek(page, 777)
    expect(page.get_by_test_id("connection")).to_be_visible()
    with own_server(port):
        expect(page.get_by_test_id("connection")).to_have_count(0)
        expect_step(page, 777, total)
        page.reload()
        expect_step(page, 777, total)
        expect(page.locator(".about")).to_contain_text("A: x (5,000)")
        with open_url(page.url) as elsewhere:
            expect(elsewhere.get_by_role("alert")).to_contain_text(
                "upload or paste your pair again"
            )
            expect_step(elsewhere, 0, len(example("pruning").events))


def test_a_reload_of_find_says_which_upload_is_gone(visit):
    page = visit("text=reads placed", page="find")
    reads = {"name": "mine.fa", "mimeType": "text/plain", "buffer": b">r\nACGTACGTAC\n"}
    page.get_by_label("Upload reads").set_input_files(reads)
    expect(page).to_have_url(re.compile("mine.fa"))
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("mine.fa): upload it again")


@pytest.mark.slow
def test_a_visitor_with_slow_scripts_keeps_their_document(profile):
    """With Bokeh's 15 seconds cut to 1.5, so that the test need not wait as long."""
    port = free_port()
    command = panel_serve(port)
    command += ["--unused-session-lifetime", "1500", "--check-unused-sessions", "200"]
    with serving(command, port, cwd=ROOT) as url, profile.new_page() as page:
        asked = []
        page.on("request", lambda request: asked.append(request.url))
        page.route("**/bokeh.min.js*", lambda route: (time.sleep(4), route.continue_()))
        page.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), lambda route: route.abort())
        page.goto(f"{url}?example=tiny")
        expect_distance(page, 3)
        assert [url for url in asked if url.startswith("https")] == []


@pytest.mark.parametrize(
    ("name", "origin", "status"),
    [
        ("lectern.example:{}", None, 200),
        ("LECTERN.example:{}", "http://Lectern.Example:{}", 101),
        ("127.0.0.1:{}", "https://lectern.example", 101),
        ("[::1]:5006", "http://[::1]:5006", 101),
        ("other.example:{}", None, 403),
        ("other.example:{}", "http://other.example:{}", 403),
        ("localhost:{}", "http://other.example:{}", 403),
        ("localhost:{}", "http://localhost:1", 403),
        ("localhost:{}", "null", 403),
    ],
)
def test_only_known_names_are_answered(port, name, origin, status):
    headers, path = {"Host": name.format(port)}, "/static/js/bokeh.min.js"
    if origin:
        path = "/explorer/ws"
        headers |= {"Origin": origin.format(port), "Upgrade": "websocket", "Connection": "Upgrade"}
        headers |= {"Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==", "Sec-WebSocket-Version": "13"}
        headers["Sec-WebSocket-Protocol"] = f"bokeh, {generate_jwt_token('test')}"
    with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
        connection.request("GET", path, headers=headers)
        assert connection.getresponse().status == status


@pytest.mark.parametrize(
    ("given", "header"),
    [
        ("https://Name.example/x", "name.example"),
        ("fe80::1", "[FE80::1]:5006"),
        ("10.*", "10.0.0.7"),
    ],
)
def test_a_host_may_be_written_in_any_usual_way(given, header):
    assert refusal({"Host": header}, [host(given)], 5006) is None
    assert "--host" in refusal({"Host": "another.example"}, [host(given)], 5006)


@pytest.mark.parametrize("given", ["name:port", ":80", "[::1", "a b", ""])
def test_a_host_that_is_none_is_one_line(capsys, given):
    assert main(["--no-show", "--host", given]) == 2
    assert capsys.readouterr().err.count("\n") == 1
