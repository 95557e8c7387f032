"""A long pair of the visitor's own: why it is hard, and fitting it."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import engine
from engine.sequences import reverse_complement
from explorer.player.payload import pack_trace
from tests import truth
from tests.browser.driving import (
    MARGIN,
    expect_distance,
    expect_picture,
    expect_step,
    free_port,
    picture,
    position,
    press,
    rgb,
)
from tests.browser.test_network import own_server, upload

A, NOISY = engine.generate(8000, 0.04, seed=2)
B = NOISY[:5000] + NOISY[5900:]


@pytest.fixture(scope="module")
def small_server(chromium):
    for method in ("auto", "astarpa2"):  # compile here, where no assertion is waiting
        pack_trace(engine.trace(A, B, method=method, limits=engine.Limits(events=40_000)), True)
    with own_server(free_port(), "--max-events", "40000") as url:
        yield url


def zoom_of(page):
    """Return the middle of the view along A, and its width."""
    expect(page).to_have_url(re.compile("zoom="))
    return tuple(map(float, re.search(r"zoom=([\d.]+),[^,]*,([\d.]+)", page.url).groups()))


def test_a_long_pair_that_stops_is_explained_and_can_be_studied(small_server, open_url):
    page = open_url(f"{small_server}?example=pruning")
    upload(page, A, B)
    spots = page.get_by_test_id("hot-spots")
    expect(spots).to_contain_text(re.compile(r"A deletion of (89|90)\d letters at [45],\d\d\d"))
    expect(page).to_have_url(re.compile("heuristic=gcsh.*dt=true.*projection=flat"))
    assert position(page) == (40000, 40000)
    outcome = page.get_by_test_id("outcome")
    expect(outcome).to_contain_text("On show: A* with GCSH, up to the hatched part")
    expect(page.get_by_role("alert").get_by_role("button")).to_have_count(1)
    expect(page.get_by_text("--max-events")).to_have_count(0)
    expect(page.get_by_role("button", name="Practise")).to_be_hidden()

    scale = page.get_by_text("States per column (at most").inner_text()
    page.locator(".pins button").hover()
    expect(page.get_by_test_id("track-tip")).to_contain_text(
        re.compile(r"Column 5,\d+: .*deletion")
    )
    whole = picture(page)
    page.locator(".pins button").click()
    middle, width = zoom_of(page)
    assert 3500 < middle - width / 2 < 4970 < 5900 < middle + width / 2 < 7000
    assert (picture(page) != whole).any()
    expect(page.get_by_text("States per column (at most")).to_have_text(scale)

    press(page, "Replay it all with A*PA2")
    expect(page.get_by_test_id("sentence")).to_contain_text("So that is the edit distance")
    expect_distance(page, truth.distance(A, B))
    expect(outcome).to_contain_text("On show: A*PA2")
    press(page, "Back to A*")
    expect_step(page, 40000, 40000)
    page.go_back()
    expect(outcome).to_contain_text("On show: A*PA2")
    press(page, "Study this stretch")
    expect(page.get_by_role("alert")).to_contain_text("only its two ends")
    a, b = (page.get_by_label(f"Sequence {name}").first.input_value() for name in "AB")
    assert len(a) <= 602
    assert len(a) - len(b) > 300
    press(page, "Back to the original pair")
    expect_distance(page, truth.distance(A, B))


def test_compare_names_no_flag_of_the_server_either(small_server, open_url):
    page = open_url(
        f"{small_server}?page=compare&n=3000&e=0.3&panes="
        + "_".join(f"{name}.9.1.start.false.auto" for name in ("none", "gap"))
    )
    expect(page.get_by_role("alert")).to_contain_text("More than 40,000 events.")


@pytest.mark.parametrize("indel", [2500, -2500])
def test_zooming_to_a_long_indel_frames_all_of_it_and_the_address_holds_that(visit, indel):
    page = visit(n=30_000, e=0, seed=1, indel=indel, step=10**6, projection="flat")
    page.get_by_role("tab", name="Why it is hard").click()
    press(page, "Zoom there")
    assert zoom_of(page)[1] < 12_000
    for _ in range(2):
        # The path comes in at the left and leaves at the right, on the two diagonals.
        rows, columns = np.nonzero(abs(picture(page) - np.array(rgb("path"))).max(axis=2) < 50)
        height, width, _ = picture(page).shape
        assert MARGIN["top"] + 5 < rows.min() < rows.max() < height - MARGIN["bottom"] - 5
        assert np.ptp(rows) > 0.6 * height
        assert np.ptp(columns) > 0.85 * width
        page.reload()
        expect_picture(page)


def test_a_read_on_the_other_strand_is_fitted_in_one_click(visit):
    page, read = visit(example="tiny"), NOISY[1200:1500]
    upload(page, A[:3000], reverse_complement(read))
    expect(page.get_by_role("alert")).not_to_contain_text("--free-ends")
    press(page, "Flip and place B")
    expect(page.get_by_role("alert")).to_contain_text(
        re.compile("x from 1.* against y on strand -")
    )
    expect(page.get_by_label("Sequence B").first).to_have_value(read)
    upload(page, A[:2000], A[700:2000] + A[:700])
    expect(page.get_by_role("button", name="Turn B")).to_be_visible()
    press(page, "Swap, cut, flip")
    press(page, "Circular")
    expect_distance(page, 0)


def test_a_read_given_first_is_swapped_and_placed_in_one_click(visit):
    page, read = visit(example="tiny"), A[100:160]
    upload(page, read, A[:300])
    expect_distance(page, 240)
    expect(page.get_by_role("alert")).to_contain_text("A fits a part of B far better")
    expect(page.get_by_role("alert")).not_to_contain_text("--free-ends")
    press(page, "Swap them, then place B")
    expect_distance(page, 0)
    expect(page.get_by_role("alert")).to_contain_text("y from 100 to 160 against x")
    press(page, "Back to the original pair")
    expect_distance(page, 240)


def test_an_inversion_is_named(visit):
    page = visit(example="tiny")
    upload(page, A[:3000], A[:1200] + reverse_complement(A[1200:1800]) + A[1800:3000])
    named = re.compile(r"An inversion of 6\d\d letters at 1,(19\d|200)")
    expect(page.get_by_test_id("hot-spots")).to_contain_text(named)


def test_the_alignment_tab_offers_joined_gaps(visit):
    page = visit(example="long-indel")
    page.get_by_role("tab", name="Alignment").click()
    own = picture(page)
    page.get_by_label(re.compile(r"Join gaps: 1 instead of \d\d\d")).check()
    assert (picture(page) != own).any()
