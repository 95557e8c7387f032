"""Three visits that start from the bare address, and go on by clicks alone."""

import re

import pytest
from playwright.sync_api import expect

import engine
from tests import truth
from tests.browser.driving import (
    choose,
    example,
    expect_distance,
    expect_picture,
    expect_step,
    position,
    press,
    watch_for_problems,
)


@pytest.fixture
def page(newcomer, server):
    problems = watch_for_problems(newcomer, server)
    newcomer.goto(server)
    expect_picture(newcomer)
    expect(newcomer.get_by_role("region", name="Welcome")).to_be_visible()
    yield newcomer
    assert problems == []


def upload(page, a, b):
    with page.expect_file_chooser() as chooser:
        page.get_by_text("Upload or drop files").click()
    content = f">x\n{a}\n>y\n{b}\n".encode()
    chooser.value.set_files({"name": "pair.fa", "mimeType": "text/plain", "buffer": content})
    expect_distance(page, truth.distance(a, b))


def expect_finished_and_flat(page):
    total = position(page)[1]
    expect_step(page, total, total)
    expect(page).to_have_url(re.compile("projection=flat"))
    expect_picture(page)


def test_a_student_watches_takes_a_lesson_and_practises(page):
    press(page, "Play")
    expect_step(page, r"[1-9]\d*")
    press(page, "Go to end")
    total = len(example("pruning").events)
    expect_step(page, total, total)
    press(page, "Start the first lesson")
    heading = page.get_by_role("heading", level=1)
    expect(page).to_have_url(re.compile("page=lessons"))
    expect_picture(page)
    first = heading.inner_text()
    page.get_by_role("button", name="Lesson 2:").click()
    expect(heading).not_to_have_text(first)
    expect_picture(page)
    page.go_back()
    expect(heading).to_have_text(first)
    page.go_back()
    expect_step(page, total, total)
    press(page, "Practise")
    expect(page.get_by_test_id("score")).to_contain_text("Question 1 of")
    expect_picture(page)


@pytest.mark.slow
def test_a_lecturer_presents_at_once_and_then_compares(page):
    usual = expect_picture(page)
    press(page, "Present")
    expect(page.locator(".presenting")).to_be_visible()
    page.wait_for_timeout(200)  # for the canvas to take its new size
    assert expect_picture(page)["height"] > usual["height"]
    press(page, "Step forward")
    expect_step(page, 1)
    press(page, "Stop presenting")
    choose(page, "Pruning", "Off")
    expect_step(page, r"\d+", len(example("pruning", prune="none").events))
    press(page, "Compare")
    expect(page.get_by_test_id("pane-count")).to_have_count(2)
    press(page, "Present")
    expect(page.locator(".presenting")).to_be_visible()
    expect_picture(page)


@pytest.mark.slow
def test_a_researcher_uploads_twice_studies_a_stretch_and_goes_back(page):
    for seed in (1, 2):
        a, b = engine.generate(4000, 0.03, seed=seed, indel=300 + 50 * seed)
        upload(page, a, b)
        expect_finished_and_flat(page)
    page.get_by_role("button", name="Zoom there").first.click()
    expect(page).to_have_url(re.compile("zoom="))
    whole = page.url
    page.get_by_role("button", name="Study this stretch").first.click()
    expect_step(page, 0)
    expect(page).to_have_url(re.compile("[?&]a=.*step=0"))
    stretch, letters = page.url, page.get_by_label("Sequence A").first.input_value()
    page.evaluate("window.sameVisit = true")
    page.go_back()
    expect_distance(page, truth.distance(a, b))
    expect_finished_and_flat(page)
    page.wait_for_timeout(400)  # for the address to be written again, from what is on show
    assert sorted(re.split("[?&]", page.url)) == sorted(re.split("[?&]", whole))
    page.go_forward()
    expect(page.get_by_label("Sequence A").first).to_have_value(letters)
    expect_step(page, 0)
    expect(page).to_have_url(stretch)
    assert page.evaluate("window.sameVisit"), "neither way needs a reload"


def test_every_page_has_one_h1_and_the_first_tab_stop_skips_to_it(page):
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Skip to the main content")).to_be_in_viewport()
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_focused()
    for name in ("Explore", "Compare", "Lessons", "Find", "Experiments"):
        press(page, name)
        expect(page).to_have_url(re.compile(f"page={name.lower()}"))
        expect_picture(page)
        expect(page.get_by_role("heading", level=1)).to_have_count(1)
        page.get_by_role("link", name="Skip to the main content").press("Enter")
        expect(page.get_by_role("main").locator(":focus").last).to_be_visible()
    legend = page.get_by_role("list", name="Legend").locator("b")
    expect(legend).to_have_text(["Dijkstra", "SH, no pruning", "SH"])


def test_a_first_visit_in_firefox(firefox, server):
    firefox.command("Navigate", url=server)
    firefox.wait_for("find('canvas[data-step]')")
    firefox.click("button", "Go to end")
    firefox.wait_for(f"find('[data-testid=step]', 'Step {len(example('pruning').events)} of')")
    firefox.click("button", "Present")
    firefox.wait_for("find('.presenting canvas[data-step]')?.clientHeight > 500")
    firefox.click("button", "Stop presenting")
    firefox.click("button", "Start the first lesson")
    firefox.wait_for("find('.lessons canvas[data-step]') && location.search.includes('lesson=')")
    firefox.command("Back")
    firefox.wait_for("find('.explore canvas[data-step]')")
