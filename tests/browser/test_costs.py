"""Choosing the costs in the sidebar, and comparing runs at different costs."""

import re

from playwright.sync_api import expect

from tests.browser.driving import choose, example, expect_distance, press


def test_the_costs_rerun_at_once_and_outlast_a_new_pair_and_a_reload(visit):
    page = visit(example="scattered")
    gap_open = page.get_by_label("Gap open")
    expect_distance(page, 10)
    choose(page, "Costs", "WFA")
    expect_distance(page, 30)
    expect(gap_open).to_be_hidden()
    choose(page, "Costs", "Your own")
    gap_open.fill("7")
    gap_open.press("Enter")
    expect_distance(page, 31)
    choose(page, "Example", "Twelve letters")
    expect(page).to_have_url(re.compile("example=tiny.*costs=4,7,2"))
    page.reload()
    expect_distance(page, example("tiny", costs="4,7,2").result.distance)
    expect(gap_open).to_have_value("7")
    choose(page, "Costs", "Unit")
    expect(page).not_to_have_url(re.compile("costs="))
    choose(page, "Method", "Band doubling")
    expect(page.get_by_role("combobox", name="Costs")).to_be_disabled()


def test_panes_at_different_costs_compare_their_gaps_and_share_no_distance(visit):
    page = visit(page="compare", preset="costs")
    expect(page.get_by_test_id("sentence")).to_have_text(
        "The searches find 7 gaps at unit costs and 1 gap at costs 4,6,2."
    )
    expect(page.get_by_test_id("distance")).to_be_hidden()
    rows = page.locator(".comparison tbody tr")
    expect(rows.last.get_by_role("img")).to_have_accessible_name(re.compile("GG-{10}CG"))
    assert [row.locator("td").all_inner_texts()[1:4] for row in rows.all()] == [
        ["7", "10", "10"],
        ["1", "11", "30"],
    ]
    choose(page, "Costs", "WFA")
    expect_distance(page, 30)
    press(page, "Matrix")
    expect(page.get_by_test_id("matrix-seeds")).to_have_text("k 4, r 1, costs 4,6,2")
