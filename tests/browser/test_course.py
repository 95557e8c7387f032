"""The published course: its pictures follow the text, and its figures can be played with."""

import random
import re
from base64 import b64encode
from contextlib import contextmanager
from itertools import pairwise

import pytest
from playwright.sync_api import expect

import engine
from explorer.bundle import bundle
from explorer.lessons.content import prepare
from explorer.lessons.files import lesson_files, title_of
from explorer.player.payload import pack_trace
from tests import naive, truth
from tests.app.test_lessons import runs
from tests.browser.driving import (
    MARGIN,
    expect_picture,
    grid,
    lasting_context,
    picture,
    press,
    watch_for_problems,
)
from tests.browser.test_learning import answer
from tests.costly_runs import cost_of_rows, optimal_alignments

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
DESK = {"viewport": {"width": 1366, "height": 768}}
# JavaScript for all that the figure shows, once it has been drawn.
FIGURE = """async (figure) => {
    for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
    const shown = [...figure.querySelectorAll(".grid canvas, .graph, .stand-in")]
        .filter((each) => each.checkVisibility());
    return shown.map((each) => each.toDataURL?.() ?? each.innerHTML).join();
}"""


@pytest.fixture(scope="module")
def new_tab(chromium):
    """Return a function that opens a tab on a device, which forgets the course afterwards."""
    contexts = {}

    @contextmanager
    def new_tab(device):
        if (name := str(device)) not in contexts:
            contexts[name] = lasting_context(chromium, reduced_motion="reduce", **device)
        with contexts[name].new_page() as page:
            try:
                yield page
            finally:
                page.evaluate("localStorage.clear()")

    yield new_tab
    for context in contexts.values():
        context.close()


@pytest.fixture
def reader(new_tab, site):
    """Return a function that opens a lesson for a new reader, at the part with these words."""

    @contextmanager
    def reader(key, words=None, device=DESK, query=""):
        sections = prepare(lesson_files()[key]).content["html"].split("<section")
        part = words and next(at for at, section in enumerate(sections) if words in section)
        url = f"{(site / 'lessons.html').as_uri()}?lesson={key}&part={part or 1}{query}"
        with new_tab(device) as page:
            problems = watch_for_problems(page, url)
            page.goto(url)
            page.locator(".replay.guided").wait_for()
            yield page
            assert not problems

    return reader


def where(page, trace, i, j, pane=0):
    """Return where a state is on the screen, when the whole of the grid is in view."""
    canvas = page.locator(".grid canvas").nth(pane)
    picture(page, canvas)
    unit = canvas.evaluate("(each) => parseFloat(getComputedStyle(each).fontSize) / 14")
    margin = MARGIN | ({"left": 24} if page.locator(".pane").count() > 1 else {})
    box, (left, top, right, bottom) = canvas.bounding_box(), (unit * px for px in margin.values())
    width, height = box["width"] - left - right, box["height"] - top - bottom
    cell = min(width / (len(trace.a) + 1), height / (len(trace.b) + 1), 56 * unit)
    return {
        "x": box["x"] + left + width / 2 + cell * (i - len(trace.a) / 2),
        "y": box["y"] + top + height / 2 + cell * (j - len(trace.b) / 2),
    }


def drag(page, points):
    """By finger on a phone, and otherwise by mouse."""
    if page.evaluate("navigator.maxTouchPoints"):
        finger = page.context.new_cdp_session(page)
        for at, point in enumerate([*points, None]):
            kind = "touchEnd" if not point else "touchMove" if at else "touchStart"
            touches = [point] if point else []
            finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
            picture(page)
        return
    page.mouse.move(**points[0])
    page.mouse.down()
    for point in points[1:]:
        page.mouse.move(**point, steps=5)
        picture(page)
    page.mouse.up()


def touch(page, point):
    tap = page.touchscreen.tap if page.evaluate("navigator.maxTouchPoints") else page.mouse.click
    tap(**point)


def tiles(page):
    return page.locator(".tile b")


# The quick tests present one lesson, and the slow tests the rest of the course.
@pytest.mark.parametrize(
    "key",
    [
        key if key == "seeds" else pytest.param(key, marks=pytest.mark.slow)
        for key in lesson_files()
    ],
)
def test_nine_slides_in_ten_change_the_picture_and_each_label_is_drawn(reader, key):
    content = prepare(lesson_files()[key]).content
    pictures = content["moments"] + [
        each for asked in content["questions"].values() for each in (asked["at"], asked["then"])
    ]
    labels = {
        label["text"].removeprefix("! ")
        for each in filter(None, pictures)
        for label in each["labels"]
    } - {"", "✗", "✓", "!"}
    count = content["html"].count("<section") + len(content["questions"]) + 1  # and the answer
    figures, drawn = [], ""
    with reader(key, query="&present=1") as page:
        expect(page.locator(".presenting")).to_be_visible()
        for slide in range(count):
            if slide:
                page.keyboard.press("PageDown")
            page.locator(".replay:not([aria-busy=true])").wait_for()
            figures.append(page.locator(".show").evaluate(FIGURE))
            for canvas in page.locator(".grid canvas").all():
                drawn += canvas.get_attribute("aria-description") or ""
            expect(page.locator(".in-focus")).to_be_in_viewport(ratio=0.99)
        expect(page.get_by_role("heading", level=1)).to_have_text(title_of(lesson_files()[key]))
    changes = sum(one != other for one, other in pairwise(figures))
    assert changes >= 0.9 * (count - 1)
    assert not [label for label in labels if label not in drawn]


def test_a_link_holds_a_race_at_its_start_and_the_panes_are_not_blank(reader):
    with reader("shortest-path", query="&scene=3&step=0") as page:
        expect(page.get_by_text("0 states", exact=True)).to_have_count(3)
        expect_picture(page)


def test_the_picture_follows_the_scroll_also_when_the_wheel_is_over_it(reader):
    with reader("seeds") as page:
        box, seen = grid(page).bounding_box(), []
        page.mouse.move(box["x"] + 200, box["y"] + 200)
        for _ in range(16):
            picture(page)
            seen.append(page.locator(".in-focus").inner_text()[:12])
            page.mouse.wheel(0, 50)
        assert list(dict.fromkeys(seen))[:4] == [
            part.inner_text()[:12] for part in page.locator(".text > section").all()[:4]
        ]
        page.get_by_text("Look each seed up").click()
        expect(grid(page)).to_have_accessible_description(re.compile("CTCG is here"))
        expect(page).not_to_have_url(re.compile("zoom"))


def test_a_question_keeps_its_answer_until_it_is_right_and_only_that_earns_the_tick(reader):
    with reader("seeds") as page:
        question, later = (
            page.locator("[data-question=inside]"),
            page.get_by_text("is Dijkstra with"),
        )
        expect(question.get_by_test_id("question")).to_have_css("opacity", "0")
        question.get_by_label("Your answer").focus()
        expect(question.get_by_test_id("question")).to_have_css("opacity", "1")
        asked = picture(page)
        expect(answer(question, 3)).to_have_text(
            re.compile(r"^Not quite.*whole seeds.*Try again.$")
        )
        assert (picture(page) == asked).all()
        for _ in range(6):
            page.keyboard.press("Tab")
        expect(later).to_be_hidden()
        expect(answer(question, 2)).to_contain_text("Right")
        expect(later).to_be_visible()
        page.locator("article").evaluate("(text) => text.scrollBy(0, 30)")
        picture(page)
        expect(question.locator(".active")).to_be_visible()

        second, ticks = page.locator("[data-question=next]"), page.locator(".contents .finished")
        press(second, "Show the answer")
        expect(page.get_by_text("Try it")).to_be_visible()
        expect(ticks).to_have_count(0)
        with page.context.new_page() as again:
            again.goto(page.url.partition("&")[0])
            expect(again.get_by_text("Try it")).to_be_visible()
            expect(again.get_by_test_id("feedback").first).to_contain_text("Right")
            press(again.locator("[data-question=next]"), "Check")
            expect(again.locator(".contents .finished")).to_have_text(["2"])
            again.get_by_role("link", name="The course").click()
            expect(again.get_by_role("img", name="finished")).to_have_count(1)


@pytest.mark.slow
def test_every_question_of_the_course_takes_its_answer_and_ticks_its_lesson(reader):
    with reader("shortest-path") as page:
        for number, path in enumerate(lesson_files().values(), 1):
            page.get_by_role("button", name=f"Lesson {number}:").click()
            expect(page.get_by_role("heading", level=1)).to_have_text(title_of(path))
            content = prepare(path).content
            for name in re.findall(r'data-question="([\w-]+)"', content["html"]):
                question, form = content["questions"][name], page.locator(f"[data-question={name}]")
                form.get_by_role("button", name="Show it").click()
                expect(form.locator(".question")).to_have_class(re.compile("active"))
                right = next(key for key, each in question["responses"].items() if each["right"])
                if question["form"] == "choice":
                    form.get_by_role("radio").nth(int(right)).check()
                    press(form, "Check")
                else:
                    answer(form, right)
                expect(form.get_by_test_id("feedback")).to_have_text(re.compile("^Right"))
            expect(page.get_by_role("button", name="(finished)")).to_have_count(number)


@pytest.fixture(params=[DESK, PHONE], ids=["desk", "phone"])
def device(request):
    return request.param


def test_a_drawn_path_is_spelled_and_priced(reader, device):
    trace = runs("shortest-path").words.trace
    with reader("shortest-path", "Draw a path", device) as page:
        rows, verdict = page.get_by_test_id("rows"), page.get_by_test_id("path-verdict")
        points = {cell: where(page, trace, *cell) for cell in [(0, 0), (1, 0), (7, 6), (7, 7)]}
        touch(page, points[7, 7])
        expect(rows).to_have_accessible_name("BLENDER over LEADERS")
        expect(tiles(page)).to_have_text(str(sum(map(str.__ne__, trace.a, trace.b))))
        expect(verdict).to_contain_text("4 edits fewer")
        drag(page, [points[7, 7], points[0, 0]])
        drag(page, [points[0, 0], points[1, 0], points[7, 6]])
        press(page, "↓ Insert")
        expect(rows).to_have_accessible_name("BLENDER- over -LEADERS")
        expect(tiles(page)).to_have_text(str(truth.distance(trace.a, trace.b)))
        expect(verdict).to_contain_text("No path is cheaper")
        page.keyboard.press("ArrowUp")
        expect(rows).to_have_accessible_name("BLENDER over -LEADER")


def test_a_changed_letter_or_k_changes_the_seeds_that_match(reader, device):
    trace = runs("seeds").seeds.trace

    def expect_h(b, k):
        missed = sum(trace.a[i : i + k] not in b for i in range(0, len(trace.a) - k + 1, k))
        expect(tiles(page)).to_have_text([str(missed), str(truth.distance(trace.a, b))])

    with reader("seeds", "Click a letter", device) as page:
        page.get_by_role("button", name="Letter 5 of B: T").click()
        changed = trace.b[:4] + "A" + trace.b[5:]
        expect_h(changed, 4)
        for k in (3, 2, 2):
            press(page, "Shorter seeds")
            expect_h(changed, k)
        press(page, "Reset")
        expect_h(trace.b, 4)


def test_the_browsers_own_matches_and_h_are_the_engines(profile):
    chance = random.Random(2)
    script = f"""([packed, input]) => {{
        const {{ Run }} = {bundle("player/js/model/run.js")};
        const {{ reseeded }} = {bundle("player/js/model/edited-run.js")};
        const {{ explainCell }} = {bundle("player/js/model/explain.js")};
        const first = new Run(Uint8Array.from(atob(packed), (each) => each.charCodeAt(0)).buffer);
        const run = reseeded(first, input);
        const starts = Array.from(run.matches.i, (i, row) => [i, run.matches.j[row]]);
        return [starts, [0, 5, 9].map((at) => explainCell(run, 0, at, at + 1).h)];
    }}"""
    with profile.new_page() as page:
        for seed in range(45):
            a, b = engine.generate(30, 0.2, seed=seed, repeat=seed % 2 * 12)
            name, k = ("sh", "csh", "gcsh")[seed % 3], chance.randint(2, 9)
            packed = b64encode(pack_trace(engine.trace(a, b, name, 4, 1))).decode()
            b = "".join(chance.choice("ACGT") if chance.random() < 0.1 else each for each in b)
            fresh = engine.trace(a, b, name, k, 1)
            starts, values = page.evaluate(script, [packed, {"a": a, "b": b, "k": k}])
            assert starts == [list(match[:2]) for match in fresh.matches.tolist()]
            assert values == [fresh.at(0).h(at, at + 1) for at in (0, 5, 9)]


def test_a_dragged_state_parts_the_three_heuristics_with_all_panes_in_view(reader, device):
    trace = runs("chains-and-gaps").csh.trace
    with reader("chains-and-gaps", "part ways", device) as page:
        drag(page, [where(page, trace, *cell, pane=1) for cell in [(0, 0), (5, 2), (9, 15)]])
        values = [naive.h_at(trace, 0, name)(9, 15) for name in ("sh", "csh", "gcsh")]
        expect(page.get_by_test_id("pane-count")).to_have_text([f"h = {h}" for h in values])
        assert len(set(values)) == 3
        for pane in page.locator(".pane").all():
            expect(pane).to_be_in_viewport(ratio=0.99)


def test_a_chain_is_built_and_matches_are_pruned_by_touching_them(reader, device):
    trace = runs("chains-and-gaps").puzzle.trace
    with reader("chains-and-gaps", "build a chain", device) as page:
        for i, j in [(0, 1), (6, 7), (12, 0)]:
            touch(page, where(page, trace, i + 1.5, j + 1.5))
        expect(page.locator(".tool").get_by_test_id("hands-message")).to_contain_text(
            "never goes up"
        )
        for i, j in [(15, 15), (21, 23)]:
            touch(page, where(page, trace, i + 1.5, j + 1.5))
        expect(tiles(page)).to_have_text([str(naive.h_at(trace, 0)(0, 0))] * 2)
    trace = runs("layers").run.trace
    with reader("layers", "to prune them", device) as page:
        before, h = picture(page), naive.h_at(trace, 0)(0, 0)
        touch(page, where(page, trace, 10.5, 8.5))
        expect(tiles(page)).to_have_text([str(h), str(h + 1)])
        assert (picture(page) != before).any(axis=2).mean() > 0.03, "a whole layer has gone"


def test_a_match_that_is_pruned_too_early_loses_the_optimum(reader, device):
    trace = runs("exactness").__dict__["try"].trace
    distance = truth.distance(trace.a, trace.b)
    with reader("exactness", "Click a match", device) as page:
        for cell, cost in [((18, 17), distance + 1), ((2, 2), distance)]:
            touch(page, where(page, trace, *cell))
            expect(page.get_by_test_id("outcome")).to_contain_text(f"ends at cost {cost}")
            expect(grid(page)).to_have_accessible_description(re.compile("you pruned this"))


@pytest.mark.slow
def test_each_choice_of_each_exercise_shows_its_own_run_on_a_phone(reader):
    for key, path in lesson_files().items():
        content = prepare(path).content
        offered = [each for each in content["moments"] if each.get("tool") == "choose"][:1]
        for first in (each["scene"] for each in offered):
            choices = [scene["choice"] for scene in content["scenes"] if scene["choice"]]
            with reader(key, "<h2>Try it", PHONE) as page:
                for choice in (each for each in choices if each["first"] == first):
                    page.get_by_role("button", name=choice["label"], exact=True).tap()
                    expect(page.get_by_test_id("outcome")).to_have_text(choice["says"])
                    expect(page.get_by_test_id("outcome")).to_be_in_viewport(ratio=0.99)


def test_a_column_is_two_strings_of_bits(reader):
    trace = runs("blocks").table.trace
    with reader("blocks", "two strings of bits") as page:
        page.keyboard.press("ArrowRight")
        costs = [truth.distance(trace.a[:7], trace.b[:j]) for j in range(len(trace.b) + 1)]
        changes = [below - above for above, below in pairwise(costs)]
        for name, change in (("rises", 1), ("falls", -1)):
            bits = "".join(str(int(each == change)) for each in changes)
            expect(page.get_by_test_id(name)).to_have_text(bits)


def test_raising_the_cost_of_opening_joins_the_gaps(reader, device):
    run = runs("gap-costs")
    with reader("gap-costs", "Raise the fee", device) as page:
        slider = page.get_by_role("slider", name="The fee")
        expect(slider).to_be_in_viewport(ratio=0.99)
        expect(page.get_by_test_id("rows")).to_be_in_viewport(ratio=0.99)
        expect(tiles(page)).to_have_text(["6", "0", "16"])
        scattered = picture(page)
        for fee in range(1, 7):
            slider.press("ArrowRight")
            costs = engine.Costs(4, fee, 2)
            least = -int(optimal_alignments(run.fee.trace.a, run.fee.trace.b, costs).score)
            expect(tiles(page).last).to_have_text(str(least))
            rows = page.get_by_test_id("rows").get_attribute("aria-label").split(" over ")
            assert cost_of_rows(*rows, costs) == least
            expect(tiles(page).first).to_have_text(str(len(re.findall("-+", " ".join(rows)))))
        assert (picture(page) != scattered).any()
        expect(grid(page)).to_have_attribute("aria-description", "6 + 16")
        page.emulate_media(reduced_motion="no-preference")
        slider.press("Home")
        expect(grid(page)).to_have_attribute("aria-description", re.compile(r"^0 \+ 2; "))
        assert (picture(page) == scattered).all(), "the path has glided back"
