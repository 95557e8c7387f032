import json
import re
import subprocess
import sys
import threading
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

import engine
from engine._progress import Monitor
from engine.bucketing import Index, Thresholds, decision_graph, simulate
from explorer.app.settings import SETTINGS
from explorer.assets import ASSETS
from explorer.cli.main import main
from explorer.find.data import Recipe, data_of, phage_lambda, uploaded
from explorer.find.dot_plot import pack_picture
from explorer.find.hits import find_all
from tests.browser.driving import choose, expect_distance, expect_step, picture, press, rgb, seek

PLOTTED = ".figures[aria-busy=false]"
LAMBDA = [ASSETS / "reads" / f"lambda_{side}.fasta.gz" for side in ("reference", "reads")]
INEXACT = Thresholds(accept=700, prune=0.004, depth=10)


@pytest.fixture(scope="module", autouse=True)
def compiled():
    """Compile once, for both processes."""
    reference, [read] = simulate(2000, 1, 0.3)
    Index([reference], 0.3).find(read.sequence)


def rows(page):
    return page.get_by_role("grid", name="Hits").locator("tbody tr")


def places(page):
    return rows(page).locator("td:nth-child(3)")


def place(hit):
    return f"{hit.start + 1:,}–{hit.end:,}"


def enter(page, label, value):
    field = page.get_by_label(re.compile(f"^{label}")).and_(page.locator("input"))
    field.fill(str(value))
    field.press("Enter")


def upload(page, label, name, text):
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    page.get_by_label(label, exact=True).set_input_files(file)


def fasta(*records):
    return "".join(f">{name}\n{letters}\n" for name, letters in records)


def painted(page, colour):
    """Return the x and y of the close-up's pixels of one colour."""
    pixels = picture(page, page.get_by_role("img", name="Dot plot around the hit"))
    return np.nonzero((np.abs(pixels.astype(int) - rgb(colour)) < 12).all(axis=2))[::-1]


def test_lambda_is_found_plotted_downloaded_and_opened_in_explore(visit, tmp_path):
    page = visit(page="compare")  # a page that is not the first must get its messages through too
    press(page, "Find")
    index, reads = Index(engine.read(LAMBDA[0]), 0.3, thresholds=INEXACT), engine.read(LAMBDA[1])
    found = [(read.sequence, hit) for read in reads for hit in index.find(read.sequence)]
    expect(places(page)).to_have_text([place(hit) for _, hit in found])
    expect(page.get_by_text("example data of Racon")).to_be_visible()

    # Both kinds are drawn, mostly along the hit, and the legend switches them.
    page.locator(PLOTTED).wait_for()
    for colour in ("first", "second"):
        x, y = painted(page, colour)
        assert np.corrcoef(x, y)[0, 1] > 0.15
    page.get_by_test_id("inexact").click()
    assert len(painted(page, "second")[0]) == 0 < len(painted(page, "first")[0])

    rows(page).first.focus()
    for _ in range(3):
        page.keyboard.press("ArrowDown")
    expect(rows(page).nth(3)).to_be_focused()
    read, hit = found[3]
    points, votes = index.collisions(read)
    expect(page.get_by_test_id("exact")).to_have_text(f"{points['exact'].sum():,} exact")
    expect(page.get_by_test_id("inexact")).to_have_text(f"{(~points['exact']).sum():,} inexact")
    expect(page.get_by_test_id("story")).to_contain_text(f"has {votes['votes'].max():,} votes")

    press(page, "Open in Explore")
    expect_distance(page, hit.distance)
    press(page, "Find")
    expect(rows(page).nth(3)).to_have_attribute("aria-selected", "true")

    choose(page, "Buckets", "Tuned for speed")
    tuned = Index(engine.read(LAMBDA[0]), 0.3).rates
    expect(page.get_by_text(f"is {tuned.alpha / tuned.beta:,.0f} times as")).to_be_visible()
    with page.expect_download() as download:
        press(page, "Download PAF")
    main(["find", *map(str, LAMBDA), "--error-rate", "0.3", "-o", str(tmp_path / "hits.paf")])
    assert download.value.path().read_text() == (tmp_path / "hits.paf").read_text() != ""


def test_a_simulation_is_judged_and_uploads_replace_it(visit):
    address = {"reference_length": 30_000, "reads": 30, "seed": 4, "error_rate": 0.5, "row": 3}
    page = visit(PLOTTED, page="find", buckets="best", **address)
    expect(page.get_by_role("alert")).to_contain_text("Ignored buckets=best")
    reference, reads = simulate(30_000, 30, 0.5, 4)
    index = Index([reference], 0.5, thresholds=replace(INEXACT, prune=0.0005))
    verdicts = ["✓ yes" if index.find(read.sequence) else "missed" for read in reads]
    assert len(set(verdicts)) == 2
    expect(rows(page).locator("td:last-child")).to_have_text(verdicts)
    expect(page.get_by_test_id("story")).to_contain_text(place(reads[2]))
    for name, value in address.items():
        expect(page).to_have_url(re.compile(rf"&{name}={value}\b"))

    enter(page, "Error rate", 35)
    expect(page.get_by_text("Give a number from 0.01 to 0.5.")).to_be_visible()
    enter(page, "Error rate", 0.3)
    expect(rows(page).locator("td:last-child")).to_have_text(["✓ yes"] * 30)
    expect(page.get_by_role("alert")).to_have_text("")
    enter(page, "Reads", 3)
    enter(page, "Random seed", 5)
    expect(rows(page)).to_have_count(3)
    expect(page.get_by_test_id("story")).to_contain_text(place(simulate(30_000, 3, 0.3, 5)[1][0]))

    reference, [read] = simulate(5000, 1, 0.3, 9)
    genome = fasta(("decoy", "ACGTTGCA" * 40), ("<i>chr</i>", reference.sequence))
    upload(page, "Upload a reference", "genome.fa", genome)
    upload(page, "Upload reads", "reads.fa", fasta(("<b>r</b>", read.sequence), ("empty", "")))
    expect(rows(page).locator("td:first-child")).to_have_text(["<b>r</b>", "empty"])
    [hit] = Index(engine.read(genome.encode()), 0.3, thresholds=INEXACT).find(read.sequence)
    expect(places(page)).to_have_text([f"<i>chr</i>{place(hit)}"])
    expect(page).not_to_have_url(re.compile("seed="))
    rows(page).last.click()
    expect(page.get_by_test_id("story")).to_contain_text("shares no bucket")
    expect(page.get_by_role("button", name="Open in Explore")).to_be_disabled()

    upload(page, "Upload reads", "protein.fa", fasta(("insulin", "MALWMRLLPLL")))
    expect(page.get_by_text(re.compile("protein.fa: .* only DNA and RNA"))).to_be_visible()
    choose(page, "Data", "Phage lambda")
    expect(page.get_by_test_id("placed")).to_contain_text("of 12 reads")
    choose(page, "Data", "Your files")
    expect(page.get_by_test_id("placed")).to_have_text("1 of 2 reads placed")


EDGES_THROUGH_NODES = """(svg) => {
  const { width, height } = svg.querySelector(".node rect").getBBox();
  const centres = [...svg.querySelectorAll(".node")].map((g) => g.transform.baseVal[0].matrix);
  const inNode = ({ x, y }) => centres.some(
    ({ e, f }) => Math.abs(x - e) < width / 2 - 1 && Math.abs(y - f) < height / 2 - 1);
  return [...svg.querySelectorAll(".links path")].filter((edge) => Array.from(
    { length: 20 }, (_, at) => edge.getPointAtLength((at / 20) * edge.getTotalLength()),
  ).some(inNode)).length;
}"""


def test_the_graph_is_stepped_with_the_engines_numbers(visit):
    page = visit(".node", page="find", view="graph", thresholds="3_0.05_4", step=20)
    graph = decision_graph(0.3, Thresholds(accept=3, prune=0.05, depth=4), "AC")
    expect_step(page, 20, len(graph.nodes))
    verdict = page.get_by_test_id("verdict")

    def numbers(cells):
        return [float(text) for text in cells.locator("td.number").all_inner_texts()]

    deciding = {"accept": "Φ / (Ψx Ψy)", "prune_x": "Φ / Ψx", "prune_y": "Φ / Ψy"}
    for reason, test in (deciding | {"depth": "Longer prefix", "undecided": None}).items():
        step, node = next(pair for pair in enumerate(graph.nodes, 1) if pair[1].reason == reason)
        seek(page, step)
        expect(verdict.locator(".kind")).to_contain_text(node.verdict)
        expect(verdict.locator(".deciding th")).to_have_text([test] if test else [])
        ratios = [node.phi / psi for psi in (node.psi_x * node.psi_y, node.psi_x, node.psi_y)]
        assert numbers(verdict.locator(".tests"))[:3] == pytest.approx(ratios, rel=1e-3)
        pruned = sum(each.verdict == "prune" for each in graph.nodes[:step])
        expect(page.locator(".node[data-verdict=prune]")).to_have_count(pruned)

    assert numbers(page.get_by_test_id("rates")) == [0, 0, 0, 0]
    press(page, "Next bucket")
    expect_step(page, [node.verdict for node in graph.nodes].index("accept") + 1)
    press(page, "Go to end")
    assert numbers(page.get_by_test_id("rates")) == pytest.approx(graph.rates, rel=1e-3)
    assert page.locator(".links path").count() == sum(len(node.edges) for node in graph.nodes)
    assert page.locator(".graph svg").evaluate(EDGES_THROUGH_NODES) == 0

    enter(page, "Prune", 0)
    expect(page.get_by_text("too many to draw")).to_be_visible()
    expect(page.locator(".node")).to_have_count(len(graph.nodes))
    enter(page, "Prune", 0.1)
    smaller = decision_graph(0.3, replace(graph.thresholds, prune=0.1), "AC")
    expect(page.locator(".node")).to_have_count(len(smaller.nodes))
    expect(page.get_by_text("too many to draw")).to_have_count(0)
    expect(page).to_have_url(re.compile("thresholds=3_0.1_4"))

    press(page, "Small")
    small = Thresholds(accept=2.5, prune=0.1, depth=3)
    expect(page.locator(".node")).to_have_count(len(decision_graph(0.3, small, "AC").nodes))
    expect(page.get_by_role("button", name="Small")).to_have_attribute("aria-pressed", "true")
    choose(page, "Letters", re.compile("^ACG$"))
    expect(page.locator(".node")).to_have_count(len(decision_graph(0.3, small, "ACG").nodes))
    expect(page.get_by_role("button", name="Small")).to_have_attribute("aria-pressed", "false")


@pytest.mark.parametrize("strand", "+-")
def test_a_read_with_too_many_collisions_is_plotted_in_part(monkeypatch, strand):
    monkeypatch.setattr(SETTINGS, "limits", replace(SETTINGS.limits, matches=20_000))
    reference, reads = simulate(50_000, 6, 0.2, 1, read_length=6000)
    read = next(read for read in reads if read.strand == strand)
    index = Index([reference], 0.2, k=7, limits=SETTINGS.limits)
    with pytest.raises(engine.LimitError):
        index.collisions(read.sequence)
    packed = pack_picture(index, read.sequence, index.find(read.sequence)[0], Monitor())
    focus = json.loads(packed[4 : 4 + int.from_bytes(packed[:4], "little")])["focus"]
    assert focus["peak"]["diagonal"] == pytest.approx(read.start, abs=60)
    assert focus["peak"]["votes"] > 3 * focus["elsewhere"]


def test_only_the_first_reads_of_an_upload_are_taken():
    many = fasta(*((f"r{number}", "AC-GT") for number in range(201))).encode()
    taken = uploaded("reads", ("many.fa", many), Monitor())
    assert [read.sequence for read in taken.records] == ["ACGT"] * 200
    assert len(taken.notices) == 4
    assert "Only the first 200 reads" in taken.notices[-1]


def test_a_search_stops_between_reads_when_cancelled():
    cancel, stages = threading.Event(), []

    def progress(now):
        stages.append(now.stage)
        if "read 2 " in now.stage:
            cancel.set()

    with pytest.raises(engine.Cancelled):
        find_all(data_of(Recipe(5000), 0.3), 0.3, "tuned", Monitor(progress, cancel))
    assert stages[-1] == "Searching for read 2 of 20"


def test_the_longest_bundled_read_fits_explores_limits():
    found = find_all(phage_lambda(), 0.3, "inexact", Monitor())
    read, hit = max(found.rows, key=lambda row: row.hit.distance)
    pair, search = found.to_explore(read, hit)
    trace = engine.trace(pair.a, pair.b, **search, limits=SETTINGS.limits)
    assert not trace.stopped
    assert trace.result.distance == hit.distance


def test_the_app_starts_without_bucketing():
    code = "import sys, explorer.app.shell, explorer.explore.page; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert "explorer.app.shell" in done.stdout
    assert "bucketing" not in done.stdout
