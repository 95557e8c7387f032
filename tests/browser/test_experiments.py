import csv
import io
import re
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

import engine
from explorer.experiments.catalogue import EXPERIMENTS
from tests import truth
from tests.browser.driving import choose, expect_distance, expect_step, press

SAMPLE = Path(__file__).parents[1] / "samples" / "sweep-version1.csv"
# Where the first plot draws its first point.
FIRST_POINT = """() => {
  const plot = [...Bokeh.index.all_views()].find((view) => view.model.type === "Figure");
  const sources = plot.model.renderers.map((renderer) => renderer.data_source);
  const { x, y } = sources.find((source) => source.name === "points").data;
  const box = plot.el.getBoundingClientRect();
  return [box.x + plot.frame.x_scale.compute(x[0]), box.y + plot.frame.y_scale.compute(y[0])];
}"""


@pytest.fixture
def experiment(visit):
    return lambda **settings: visit("[data-testid=runs]", page="experiments", **settings)


def runs(page):
    return page.get_by_test_id("runs")


def address(page):
    return {name: values[0] for name, values in parse_qs(urlsplit(page.url).query).items()}


def test_a_click_opens_that_very_run(experiment):
    model = {"errors": "geometric", "order": "upfront", "identity": "false", "mix": "2:1:1"}
    settings = {"rates": "6%", "longest": 1000, "repeats": 1, "first_seed": 4, "seed_length": 9}
    page = experiment(experiment="excess", **settings, **model)
    expect(runs(page)).to_contain_text("1 of 1 runs")
    expect(page.get_by_role("textbox", name=re.compile("^Mix"))).to_have_value("2:1:1")
    a, b = engine.generate(1000, 0.06, 4, **model | {"identity": False})
    trace = engine.trace(a, b, "sh", 9, 1, dt=False)

    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    (row,) = csv.DictReader(io.StringIO(Path(download.value.path()).read_text()))
    assert int(row["expanded"]) == trace.result.stats.expanded

    page.mouse.click(*page.evaluate(FIRST_POINT))
    expect_step(page, 0, len(trace.events))
    expect_distance(page, truth.distance(a, b))
    expect(page).to_have_url(re.compile("page=explore&.*errors=geometric"))
    page.reload()
    expect_step(page, 0, len(trace.events))


def test_cancel_bad_values_and_files(experiment):
    page = experiment(repeats=20, rate="lots")
    expect(runs(page)).to_contain_text("Ignored rate=lots")
    press(page, "Cancel")
    expect(runs(page)).to_contain_text("Stopped after")

    longest = page.get_by_role("textbox", name=re.compile("^Longest"))
    longest.fill("1e9")
    longest.press("Enter")
    expect(page.get_by_text("from 1,000 to 2,000,000")).to_be_visible()

    upload = page.get_by_label("Open a sweep's CSV")
    upload.set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": b"a,b\n1,2\n"})
    expect(page.get_by_text("a.csv: Line 1: this is no sweep file")).to_be_visible()
    european = SAMPLE.read_text().replace(",", ";").replace(".", ",").encode("utf-16")
    upload.set_input_files({"name": "<b>b.csv", "mimeType": "text/csv", "buffer": european})
    expect(runs(page)).to_contain_text("4 runs from <b>b.csv, 1 over budget")
    box = page.get_by_role("button", name="Close file").bounding_box()
    assert box["y"] + box["height"] <= 768

    choose(page, "Experiment", EXPERIMENTS["band"].title)
    expect(page.get_by_role("heading", level=1)).to_have_text(EXPERIMENTS["band"].question)
    expect(runs(page)).to_contain_text("4 runs from <b>b.csv")

    choose(page, "Open a run", re.compile("^Full table, n = 300"))
    expect_distance(page, next(csv.DictReader(io.StringIO(SAMPLE.read_text())))["distance"])


def test_a_link_from_before_the_choice_of_methods_shows_all_nine(experiment):
    page = experiment(experiment="scaling", longest=1000, repeats=1)
    legend = page.get_by_role("list", name="Legend").get_by_role("listitem")
    expect(legend).to_have_count(9)
    choose(page, "Methods", "Three")
    expect(legend).to_have_count(3)
    expect(page).to_have_url(re.compile("methods=pruning"))

    choose(page, "Experiment", EXPERIMENTS["seeds"].title)
    expect(page.get_by_role("heading", level=1)).to_have_text(EXPERIMENTS["seeds"].question)
    expect(page).to_have_url(re.compile("experiment=seeds"))
    expect(page.get_by_role("combobox", name=re.compile("^Methods"))).to_have_count(0)
    choose(page, "Experiment", EXPERIMENTS["scaling"].title)
    expect(legend).to_have_count(3)  # Each experiment keeps its own settings.


def test_the_best_seeds_are_adopted(experiment):
    a, b = engine.generate(300, 0.15, 2)
    costs = {}
    for k in range(4, 9):
        for r in (1, 2):
            stats = engine.align(a, b, k=k, r=r, method="astar").stats
            costs[k, r] = stats.expanded + stats.extended + stats.matches
    k, r = min(costs, key=costs.get)

    page = experiment(experiment="seeds", n=300, e=0.15, seed=2, k=20, r=1, first_k=4, last_k=8)
    expect(runs(page)).to_contain_text("10 of 10 runs")
    expect(page.get_by_text(f"a generated one (300 by {len(b)} letters)")).to_be_visible()
    page.get_by_role("button", name=f"Adopt k = {k}, r = {r}").click()
    expect(page).to_have_url(re.compile(f"&k={k}&r={r}&"))
    assert address(page).items() >= {"experiment": "seeds", "last_k": "8", "n": "300"}.items()
    press(page, "Explore")
    expect_step(page, 0, len(engine.trace(a, b, k=k, r=r).events))
    expect(page).to_have_url(re.compile("method=auto"))
    press(page, "Experiments")
    expect(runs(page)).to_contain_text("10 of 10 runs")
    expect(page.locator(".bk-Figure")).to_have_count(2)


def test_the_generators_form_has_the_models_and_makes_another_pair(visit):
    page = visit(n=60, e=0.5, seed=3)
    press(page, "Generate")
    press(page, "Model")
    choose(page, "Edits", "Bernoulli")
    b = engine.generate(60, 0.5, 3, errors="bernoulli")[1]
    expect(page.get_by_role("textbox", name=re.compile("^Sequence B"))).to_have_value(b)
    press(page, "Another pair")
    b = engine.generate(60, 0.5, 4, errors="bernoulli")[1]
    expect(page.get_by_role("textbox", name=re.compile("^Sequence B"))).to_have_value(b)
    expect(page.get_by_role("spinbutton", name=re.compile("^Random seed"))).to_have_value("4")
