"""A seeded walk over whatever controls are on the screen, from a first visit.

After each move the picture must be drawn, the page must have no error, and the address must open
the same view in another tab. WALK_STEPS and WALK_SEED make a longer or a different walk.
"""

import os
import random
import time
from collections import Counter
from contextlib import suppress

from playwright.sync_api import Error, expect

from tests.browser.driving import ELEMENTS, TOPMOST, expect_picture, watch_for_problems

STEPS, SEED = int(os.environ.get("WALK_STEPS", "6")), int(os.environ.get("WALK_SEED", "1"))
PATIENCE = 60  # seconds

# The controls that a visitor could point at: enabled, and not lying under something else.
CONTROLS = f"""() => {ELEMENTS}.filter((each) => {{
    const kinds = "button, select, summary, textarea, input:not([type=file]), canvas[tabindex]";
    if (!each.matches(kinds) || each.matches(":disabled") || !each.checkVisibility()) return false;
    const {{x, y, width, height}} = each.getBoundingClientRect();
    const top = {TOPMOST}(x + width / 2, y + height / 2);
    return each.contains(top);
}})"""
DESCRIBE = """(controls) => controls.map((each) => ({
    kind: each.localName === "input" ? each.type : each.localName,
    name: (each.ariaLabel ?? (each.textContent || each.labels?.[0]?.textContent) ?? "").trim(),
    options: [...(each.options ?? [])].filter((one) => !one.disabled).map((one) => one.value),
    range: [each.min, each.max || 100, Number(each.step) || 1].map(Number),
    value: each.value,
}))"""
# What the address must restore. A replay's speed, an open drawer and the like are not part of it.
VIEW = f"""() => {{
    const shown = {ELEMENTS}.filter((each) => each.checkVisibility());
    const texts = (selector) => shown.filter((each) => each.matches(selector)).map(
        (each) => each.selectedOptions?.[0]?.text ?? each.textContent);
    // The welcome and notices make the plot less tall, which may shift a zoomed view up or down.
    const query = new URLSearchParams(location.search);
    const [across, , width] = query.get("zoom")?.split(",").map(Math.round) ?? [];
    query.delete("zoom");
    return {{
        address: [...query].map((pair) => pair.join("=")).sort(),
        zoom: [across, width],
        presenting: texts(".presenting").length,
        place: texts("h1, [aria-current=page], [role=tab][aria-selected=true]"),
        figures: texts("[data-testid=step], [data-testid=distance], [data-testid=pane-count]"),
        menus: texts(".view-choices select, .legend select"),
        busy: texts(".busy, .preparing").length,
    }};
}}"""
TEXTS = ["", "ACGT", "GATTACAGATTACA", "max(sh, gap) + 1", "7", "3-12", "<b>?"]


def use(control, facts, rng):
    """Do with a control what its kind allows, and return that in words."""
    kind = facts["kind"]
    if kind == "select":
        control.select_option(value := rng.choice(facts["options"]))
    elif kind == "range":
        low, high, step = facts["range"]
        control.fill(value := f"{low + step * rng.randint(0, int((high - low) / step)):.12g}")
    elif kind in ("number", "text", "textarea"):
        texts = ["0", "1", "2", "12", "40"] if kind == "number" else TEXTS
        control.fill(value := rng.choice(texts))
        control.press("Tab")
    elif kind == "canvas":
        box = control.bounding_box()
        value = {"x": box["width"] * rng.uniform(0.1, 0.9), "y": box["height"] * rng.random()}
        control.click(position=value)
    else:
        control.click()
        value = ""
    return f"{kind} {facts['name']!r} {value}"


def move(page, rng, used, first_address):
    """Use one control, by preference one that has been used least. Now and then, go Back."""
    if rng.random() < 0.05 and page.evaluate("navigation.currentEntry.index") > first_address:
        page.go_back()
        return "Back"
    found = page.evaluate_handle(CONTROLS)
    facts = found.evaluate(DESCRIBE)
    weights = [1 / (1 + used[each["name"]]) ** 2 for each in facts]
    (index,) = rng.choices(range(len(facts)), weights)
    used[facts[index]["name"]] += 1
    return use(found.get_property(str(index)).as_element(), facts[index], rng)


def settled(page, wanted=None):
    """Return the view once it holds still, or when it is the wanted one or patience runs out."""
    deadline, views = time.monotonic() + PATIENCE, []
    while time.monotonic() < deadline:
        with suppress(Error):  # the page may be reloading, or Pause may just have gone
            pause = page.get_by_role("button", name="Pause", exact=True)
            if pause.is_visible():
                pause.dispatch_event("click", timeout=1000)
            views.append(page.evaluate(VIEW))
        if wanted and views[-1:] == [wanted]:
            break
        calm = len(views) >= 4 and views[-4:] == views[-1:] * 4
        if not wanted and calm and views[-1]["place"] and not views[-1]["busy"]:
            break
        page.wait_for_timeout(200)
    return views[-1]


def check(page, view):
    """Check the picture, and that the address opens this view in a tab that knows nothing else."""
    expect_picture(page)
    with page.context.new_page() as other:
        other.goto(page.url)
        restored = settled(other, wanted=view)
        # A slow server may have answered the move only now.
        if restored != view and (later := settled(page)) != view:
            check(page, later)
        else:
            assert restored == view, page.url
            expect_picture(other)


def test_a_random_walk_leaves_a_drawn_picture_no_error_and_a_true_address(newcomer, server):
    page, rng, used = newcomer, random.Random(SEED), Counter()
    problems = watch_for_problems(page, server)
    page.goto(server)
    expect_picture(page)
    first_address, before = page.evaluate("navigation.currentEntry.index"), settled(page)
    for step in range(STEPS):
        print(f"{step}: {move(page, rng, used, first_address)}", flush=True)  # shown on a failure
        view = settled(page)
        if view == before:
            expect_picture(page)
        else:
            check(page, before := view)
        assert problems == []
        expect(page.get_by_text("failed unexpectedly")).to_have_count(0)
