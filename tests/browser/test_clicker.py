"""A presentation by clicker: every example and preset, held against the engine's events."""

import re
from urllib.parse import parse_qs, urlsplit

import numpy as np
from playwright.sync_api import expect

from engine import Event
from explorer.compare.presets import PRESETS
from explorer.pairs import examples
from tests.browser.driving import example, expect_step, position, press, steps_of

MOST_CLICKS = 30


def click_through(page):
    """Return the step and the sentence that each click leads to."""
    stops = {}
    step, total = position(page)
    assert step == 0
    while step < total:
        page.keyboard.press("PageDown")
        step, _ = position(page)
        assert step > max(stops, default=0)
        stops[step] = page.get_by_test_id("sentence").inner_text()
        assert len(stops) <= MOST_CLICKS
    expect(page.get_by_test_id("moment")).to_have_text(f"Moment {len(stops)} of {len(stops)}")
    return stops


def numbers(pattern, text):
    found = re.search(pattern.replace("#", r"([\d,]+)").replace(" ", r"\s"), text)
    return found and [int(number.replace(",", "")) for number in found.groups()]


def test_each_example_takes_few_clicks_and_its_sentences_are_true(visit):
    page = visit(example=next(iter(examples())), present=1)
    page.emulate_media(reduced_motion="reduce")  # which spares the frames of each glide
    returns = 0
    for key in examples():
        trace = example(key)
        events, prunes = trace.events, steps_of(trace, Event.PRUNE)
        expect_step(page, 0, len(events))
        stops = click_through(page)
        said_pruned = [step for step, text in stops.items() if "is pruned" in text]
        assert said_pruned == prunes if len(prunes) < 10 else set(said_pruned) < set(prunes)
        assert said_pruned[0] == prunes[0]
        for step, text in stops.items():
            if said := numbers(r"returns to \(#, #\), # letters behind.* f of #", text):
                past = events[:step]
                tip, last = past["i"][past["kind"] == Event.EXPAND].max(), past[-1]
                assert last["kind"] == Event.EXPAND
                assert said == [last["i"], last["j"], tip - last["i"], last["g"] + last["h"]]
                returns += 1
        page.keyboard.press("n")
    assert returns > len(examples())


def test_each_preset_takes_few_clicks_and_stops_when_a_pane_finishes(visit):
    page = visit(page="compare", preset=next(iter(PRESETS)), present=1)
    page.emulate_media(reduced_motion="reduce")
    for preset in PRESETS.values():
        expect(page.get_by_role("button", name=f"Preset: {preset.name}")).to_be_visible()
        stops = click_through(page)
        titles = page.locator(".pane .name").all_inner_texts()
        if preset.clock == "work":
            stats = [example(preset.example, **pane).result.stats for pane in preset.panes]
            *early, last = sorted(
                zip((s.expanded + s.extended for s in stats), titles, strict=True)
            )
            for states, title in early:
                assert stops[states].startswith(f"“{title}” is done after {states:,} states.")
            assert max(stops) == last[0]
        else:
            distance = example(preset.example).result.distance
            too_low = [numbers("at most #. That was too low", text) for text in stops.values()]
            assert 0 < max(said[0] for said in too_low if said) < distance
        page.keyboard.press("n")


def test_the_view_follows_the_clicker_and_the_arrows_go_event_by_event(visit):
    page, events = visit(example="random", present=1), example("random").events
    for _ in range(6):
        page.keyboard.press("PageDown")
    while "is pruned" not in page.get_by_test_id("sentence").inner_text():
        page.keyboard.press("PageDown")
    step, total = position(page)
    event = events[step - 1]
    assert event["i"] > 50

    def is_framed(url):
        i, j, width = map(
            float, parse_qs(urlsplit(url).query).get("zoom", ["0,0,999"])[0].split(",")
        )
        return width < 60 and np.hypot(i - event["i"], j - event["j"]) < width / 4

    page.wait_for_url(is_framed)
    page.keyboard.press("ArrowRight")
    expect_step(page, step + 1)
    page.keyboard.press("PageUp")
    expect_step(page, step)
    page.keyboard.press("End")
    expect_step(page, total)
    expect(page).not_to_have_url(re.compile("zoom"))


def test_keys_switch_the_search_only_while_presenting(visit):
    page, total = visit(example="pruning", step=158), len(example("pruning").events)
    page.keyboard.press("n")
    expect_step(page, total, total)
    press(page, "Present")
    expect_step(page, 0, total)
    for key, options in (
        ("x", {"prune": "none"}),
        ("h", {"prune": "none", "heuristic": "gcsh"}),
        ("x", {"heuristic": "gcsh"}),
        ("H", {}),
    ):
        page.keyboard.press("PageDown")
        page.keyboard.press(key)
        expect_step(page, 0, len(example("pruning", **options).events))
    expect(page.locator(".presenting")).to_be_visible()


def test_keys_switch_every_pane_but_not_what_the_panes_compare(visit):
    page = visit(page="compare", preset="figure3")
    press(page, "Present")
    expect(page.get_by_role("button", name="Heuristic: compared")).to_be_disabled()
    page.keyboard.press("h")
    page.keyboard.press("x")
    expect(page.get_by_role("button", name="Pruning: off")).to_be_visible()
    expect_step(page, 0)
    page.keyboard.press("End")
    traces = [example("layers", heuristic=name, prune="none") for name in ("sh", "csh", "gcsh")]
    counts = [trace.result.stats.expanded + trace.result.stats.extended for trace in traces]
    expect(page.locator(".count b")).to_have_text([f"{count:,}" for count in counts])
