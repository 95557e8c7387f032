import re

from playwright.sync_api import expect

from engine import Event
from explorer.lessons.files import lesson_files, title_of
from tests.browser.driving import example, expect_step, picture, press, steps_of


def test_every_lesson_opens_and_every_button_moves_the_replay(visit):
    page = visit(page="lessons")
    for number, path in enumerate(lesson_files().values(), 1):
        page.get_by_role("button", name=f"Lesson {number}:").click()
        expect(page.get_by_role("heading", level=1)).to_have_text(title_of(path))
        expect(page.locator(".text")).not_to_contain_text("{")
        targets = re.findall(r"\]\(#([^)]+)\)", path.read_text(encoding="utf-8"))
        for button, target in zip(page.locator("[data-moment]").all(), targets, strict=True):
            if target.endswith("/edit"):
                continue
            button.click()
            if target.endswith("/play"):
                expect(page.get_by_role("button", name="Pause")).to_be_visible()
                expect_step(page, r"[1-9]\d*")
            else:
                expect(button).to_have_attribute("data-current", "")
        assert len(set(map(tuple, picture(page)[::4, ::4].reshape(-1, 3)))) > 5
        expect(page.get_by_role("alert")).to_be_empty()


def test_a_lesson_goes_to_its_moment_and_hands_over_to_the_other_pages(visit):
    page, trace = visit(page="lessons", lesson="pruning"), example("pruning")
    expect(page.locator(".text")).to_contain_text(
        f"{example('random').result.distance} edits apart"
    )
    press(page, "Edit this scene")
    expect(page.locator(".pane .name")).to_have_text(
        ["Dijkstra", "CSH, no pruning", "CSH, pruning"]
    )
    press(page, "Lessons")
    page.locator("[data-moment]", has_text="rises behind it").click()
    expect_step(page, steps_of(trace, Event.CONTOUR)[3], len(trace.events))
    expect(page).to_have_url(re.compile(r"lesson=pruning&scene=2&step=\d+"))
    page.locator("[data-moment]", has_text="In Explore").click()
    expect(page.get_by_role("button", name="Next prune")).to_be_visible()
    expect_step(page, 0, len(trace.events))
