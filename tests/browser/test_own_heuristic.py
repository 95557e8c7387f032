"""A formula in the app: as it is typed, in links and panes, and with its verdict."""

import re

from playwright.sync_api import expect

from engine import Event
from tests.browser.driving import choose, example, expect_step, picture, press, rgb, seek, steps_of


def has_colour(page, name):
    return (picture(page) == rgb(name)).all(axis=2).sum() > 200


def test_typing_a_formula_and_a_mistake(visit):
    page = visit(example="pruning")
    choose(page, "Heuristic", "Your own formula")
    field, verdict = page.get_by_label("Formula"), page.get_by_test_id("verdict")
    expect(verdict).to_contain_text("✓ Admissible")
    field.fill("gcsh")
    expect(
        page.get_by_text("not checked for overestimates. To check it, write 1 * gcsh")
    ).to_be_visible()
    field.fill("1 * gcsh")
    expect(verdict).to_contain_text("✓ Admissible")
    field.fill("")
    field.press_sequentially("csh + shh", delay=30)  # by way of a plain name
    expect(page.locator(".Formula mark")).to_have_text("shh")
    expect(field).to_have_value("csh + shh")
    press(page, "true * (i % 2)")
    trace = example("pruning", heuristic="true * (i % 2)")
    expect(verdict).to_contain_text(f"on {trace.verdict.inconsistent:,} edges")
    assert not has_colour(page, "pruned")
    verdict.get_by_role("button").first.click()
    assert has_colour(page, "pruned")
    expanded = {
        trace.events[step - 1].item()[1:3]: step for step in steps_of(trace, Event.EXPAND)[::-1]
    }
    opens = steps_of(trace, Event.OPEN)
    seek(page, next(s for s in opens if expanded.get(trace.events[s - 1].item()[1:3], s) < s))
    expect(page.get_by_test_id("sentence")).to_contain_text("is reopened")
    choose(page, "Heuristic", "GCSH")
    expect(field).to_be_hidden()
    expect(verdict).to_be_hidden()


def test_a_missed_path_is_said_and_shown_and_the_weight_is_plotted(visit):
    page = visit(example="pruning", heuristic="4 * csh")
    expect(page.get_by_test_id("distance")).to_have_text("Cost 9; the edit distance is 8")
    press(page, "Show the better path")
    expect_step(page, len(example("pruning", heuristic="4 * csh").events))
    assert has_colour(page, "matched")
    page.get_by_role("tab", name="Weight").click()
    expect(page.locator(".weight .bk-Figure")).to_have_count(2)
    costs = page.evaluate(
        "[...Bokeh.documents[0].all_models].find((each) => each.data?.cost).data.cost"
    )
    assert (costs[0], costs[-1]) == (8, example("pruning", heuristic="5 * csh").result.distance)
    page.get_by_label("Weight w").fill("0.5")
    expect(page.get_by_label("Formula")).to_have_value("0.5 * csh")
    expect(page.get_by_test_id("distance")).to_have_text("Edit distance 8")
    press(page, "Lessons")
    press(page, "Explore")
    expect(page.get_by_label("Formula")).to_have_value("0.5 * csh")


def test_the_weight_multiplies_the_formula_and_gives_it_back(visit):
    page = visit(example="pruning", heuristic="max(gap, sh) + i % 2")
    page.get_by_role("tab", name="Weight").click()
    for weight, formula in (("2", "2 * (max(gap, sh) + i % 2)"), ("1", "max(gap, sh) + i % 2")):
        page.get_by_label("Weight w").fill(weight)
        expect(page.get_by_label("Formula")).to_have_value(formula)
        expect_step(page, r"\d+", len(example("pruning", heuristic=formula).events))


def test_formulas_in_the_panes_of_a_link(visit):
    panes = "2~5 * csh.3.1.start.false.astar_max(gap, sh).3.1.start.false.astar"
    page = visit(page="compare", example="pruning", panes=panes)
    expect(page.locator(".pane .name")).to_have_text(["h = 2.5 * csh", "h = max(gap, sh)"])
    expect(page.get_by_test_id("pane-count").first).to_contain_text("cost 9, not 8")
    expect(page).to_have_url(re.compile("panes=2(~|%7E)5"))
