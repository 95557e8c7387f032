import io
import subprocess
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from PIL import Image, ImageColor, ImageSequence

import engine
from engine import Event
from engine._progress import Monitor
from explorer import assets
from explorer.render import animation
from explorer.render.background import Background
from explorer.render.export import KINDS, render
from explorer.render.figure import draw_figure, lay_out
from explorer.render.layers import LayerBins
from explorer.render.sheet import Pen
from explorer.render.theme import Theme
from tests import truth

A, B = "CACCGGCGCCGCGGATTAAATTCGGCCCCGCAAGTG", "CACCGTGCGCGCGGCTTAAATTGGCCTACCGCAGTGG"


@pytest.fixture(scope="module")
def trace():
    return engine.trace(A, B, "csh", 3, 1, dt=False)


@pytest.fixture
def written(monkeypatch):
    """Return a function that gives every piece of text in a figure."""
    texts = []
    monkeypatch.setattr(Pen, "text", lambda pen, x, y, text, *_, **__: texts.append(text))

    def written(trace, step, **theme):
        texts.clear()
        draw_figure(trace, step, Theme(**theme), Monitor())
        return list(texts)

    return written


def colour(name, theme="light"):
    return ImageColor.getrgb(assets.palette()[theme][name])


def colour_at(image, trace, i, j):
    """The pixel of a figure or a frame at a place in the grid."""
    layout = lay_out(trace)
    x, y = layout.view.points(i, j) + np.array([layout.axes.left, layout.axes.top])
    density = image.width / layout.width
    return image.convert("RGB").getpixel((int(x * density), int(y * density)))


def figure(trace, **options):
    return Image.open(io.BytesIO(render(trace, "png", **options)))


def test_the_legend_names_just_what_is_shown(trace, written):
    always = {"Seeds", "Exact match", "Layers", "Contours"}
    searching = {"Expanded", "Extended", "Open", "Current event", "Pruned match"}
    others = {"Where h rose", "Final path", "Inexact match", "Out of reach", "Cost g"}
    update = np.flatnonzero(trace.events["kind"] == Event.CONTOUR)[3] + 1
    for step, expected in [
        (0, always),
        (update - 1, always | searching),
        (update, always | searching | {"Where h rose"}),
        (len(trace.events), always | searching | {"Final path"}),
    ]:
        assert set(written(trace, step)) & (always | searching | others) == expected


def test_the_axes_spell_the_pair_and_the_caption_tells_the_run(trace, written):
    texts = written(replace(trace, names=("human", "mouse")), 20)
    assert "".join(text for text in texts if text in "ACGT") == A + B
    phrases = ["A: human (36 letters)", "B: mouse (37 letters)", "CSH", "k = 3, r = 1"]
    phrases += [f"Step 20 of {len(trace.events)}", f"edit distance {truth.distance(A, B)}"]
    assert [phrase for phrase in phrases if phrase not in "\n".join(texts)] == []


def test_a_stopped_run_claims_no_result(written):
    stopped = engine.trace(A, B, "none", limits=engine.Limits(events=50))
    text = "\n".join(written(stopped, 50))
    assert "stopped at its budget" in text
    assert "distance" not in text
    assert "Final path" not in text


@pytest.mark.parametrize("heuristic", ["sh", "csh", "gcsh"])
def test_contour_labels_are_right_and_apart(heuristic):
    trace = engine.trace(*engine.generate(130, 0.05), heuristic, 4, 1)
    view = lay_out(trace).view
    layers = LayerBins(trace, view)
    labels = Background(trace, view, Theme(), layers, 0, False).labels()
    assert len(labels) >= 4
    for one, other in combinations(labels, 2):
        apart = abs(one.x - other.x) > one.half_width + other.half_width
        assert apart or abs(one.y - other.y) > 16
    for label in (label for label in labels if label.y == 11):
        i = round(label.x / view.cell)
        higher = max(trace.at(0).layer(i - 1, 0), trace.at(0).layer(i, 0))
        assert int(label.text) == higher - higher % layers.stride


def test_colours_are_read_from_the_palette_when_drawing(monkeypatch):
    monkeypatch.setitem(assets.palette()["dark"], "expanded", "#123456")
    table = engine.trace(A, B, method="dp")
    image = figure(table, step=len(table.events) // 2, dark=True)
    assert image.getpixel((0, 0)) == colour("paper", "dark")
    assert colour_at(image, table, 3, 3) == (0x12, 0x34, 0x56)
    assert colour_at(image, table, 33, 33) == colour("layerLow", "dark")


def test_the_order_runs_from_the_first_colour_to_the_last():
    table = engine.trace(*engine.generate(150, 0.1), method="dp")
    image, order = figure(table, by_order=True), assets.palette()["order"]
    assert colour_at(image, table, 0, 75) == ImageColor.getrgb(order[0])
    assert np.allclose(colour_at(image, table, 150, 75), ImageColor.getrgb(order[-1]), atol=3)


@pytest.mark.parametrize(("a", "b"), [("", ""), ("", B), (A, ""), ("AC", B * 40), (A * 40, "G")])
def test_empty_and_unequal_pairs_show_their_path(a, b):
    trace = engine.trace(a, b)
    svg = ElementTree.fromstring(render(trace, "svg"))
    assert (svg.find(".//*[@id='path']") is not None) == bool(a or b)
    assert f"edit distance {truth.distance(a, b):,}." in svg.findtext("{*}title")


def test_a_long_pair_costs_what_its_events_and_pixels_do():
    trace = engine.trace(*engine.generate(200_000, 0.03))
    render(engine.trace("A", "A"), "svg")  # imports are not the figure's memory
    tracemalloc.start()
    svg = render(trace, "svg", step=len(trace.events) // 2)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 200e6
    assert len(svg) < 400_000
    assert ElementTree.fromstring(svg).find(".//{*}image") is not None


@pytest.mark.filterwarnings("error")
def test_names_are_only_text(trace):
    names = (r"$\nosuch{$ --> <script>x</script>", "]]>&\x00\udc80 中文\n" + "W" * 5000)
    svg = ElementTree.fromstring(render(replace(trace, names=names), "svg"))
    assert svg.find(".//{*}script") is None
    assert names[0] in svg.findtext("{*}title")
    image = figure(replace(trace, names=names))
    assert names[0] in image.text["Description"]
    assert (np.asarray(image)[-150:, -12:] == colour("paper")).all()  # nothing runs off the edge


def test_an_animation_is_bounded_and_ends_on_a_hold(trace, monkeypatch):
    monkeypatch.setattr(animation, "MOST_FRAMES", 5)
    gif = Image.open(io.BytesIO(render(trace, "gif")))
    frames = [frame.copy() for frame in ImageSequence.Iterator(gif)]
    *running, last = (frame.info["duration"] for frame in frames)
    assert (len(frames), frames[0].info["loop"]) == (5, 0)
    assert last >= 2 * max(running)
    # A state that is expanded late, off the final path.
    expansions = trace.events[trace.events["kind"] == Event.EXPAND]
    late = max(expansions, key=lambda event: event["i"] - event["j"])
    shown = [
        colour_at(frame, trace, late["i"], late["j"]) == colour("expanded") for frame in frames
    ]
    assert (shown[0], shown[-1]) == (False, True)
    assert shown == sorted(shown)


def test_threads_draw_alike_and_leave_matplotlib_alone(trace):
    before = dict(dict.items(matplotlib.rcParams))
    with ThreadPoolExecutor(3) as pool:
        first, dark, again = pool.map(lambda dark: render(trace, "svg", dark=dark), [0, 1, 0])
    assert first == again != dark
    assert dict(dict.items(matplotlib.rcParams)) == before


def test_a_users_matplotlib_settings_change_nothing(trace):
    plain = render(trace, "png", step=0)
    settings = {"text.usetex": True, "font.family": "serif", "figure.autolayout": True}
    with matplotlib.rc_context(settings | {"savefig.bbox": "tight", "figure.dpi": 50}):
        assert render(trace, "png", step=0) == plain


@pytest.mark.parametrize("kind", KINDS)
def test_it_can_be_cancelled_once_under_way(trace, kind):
    cancel, reports = threading.Event(), []

    def progress(report):
        if reports:
            cancel.set()
        reports.append(report)

    with pytest.raises(engine.Cancelled):
        render(trace, kind, monitor=Monitor(progress, cancel))


@pytest.mark.parametrize(("kind", "step"), [("pdf", 0), ("png", -1), ("html", 10**6), ("svg", "3")])
def test_a_bad_kind_or_step_is_refused(trace, kind, step):
    with pytest.raises(engine.InputError, match="must be"):
        render(trace, kind, step=step)


def test_only_what_is_needed_is_imported(trace, tmp_path):
    engine.save(trace, tmp_path / "run.jsonl")
    script = """
import sys, engine, explorer.notebook, explorer.render.export
heavy = {"matplotlib", "matplotlib.pyplot", "panel", "bokeh", "IPython"}
trace = engine.load(sys.argv[1])
explorer.notebook.show(trace)
print(sorted(heavy & set(sys.modules)))
explorer.render.export.render(trace, "svg")
print(sorted(heavy & set(sys.modules)))
"""
    command = [sys.executable, "-c", script, tmp_path / "run.jsonl"]
    assert subprocess.check_output(command, text=True) == "[]\n['matplotlib']\n"
