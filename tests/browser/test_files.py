"""Bringing files in and taking results out."""

import gzip
import json
import re

from PIL import Image
from playwright.sync_api import expect

import engine
from engine._strands import reverse_complement
from tests import truth
from tests.browser.driving import (
    choose,
    download,
    expect_distance,
    expect_step,
    picture,
    press,
    seek,
)

A, B = engine.generate(400, 0.1, 2)


def upload(page, **files):
    payloads = [{"name": name, "mimeType": "", "buffer": data} for name, data in files.items()]
    page.locator("input[type=file]").set_input_files(payloads)


def test_uploading_picking_and_reshaping(visit):
    page = visit()
    fastq = f"@read\n{B}\n+\n{'I' * len(B)}\n".encode()
    upload(page, one=f"\ufeff>ref\r\n{A}\r\n".encode("utf-16-le"), two=gzip.compress(fastq))
    expect_distance(page, truth.distance(A, B))
    expect(page.locator(".about")).to_contain_text("A: ref (400) against B: read")

    upload(page, broken=fastq[:-50])
    expect(page.get_by_text(re.compile(r"^broken: Line \d"))).to_be_visible()
    expect_distance(page, truth.distance(A, B))

    page.evaluate(
        """(text) => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([text], "three"));
            document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }""",
        f">a\n{A}\n>short\n{A[:390]}\n><b>flipped</b>\n{reverse_complement(B)}\n",
    )
    expect_distance(page, 10)
    choose(page, "Record for B", "<b>flipped</b>")
    expect(page.get_by_role("alert")).to_contain_text("reverse complement fits A far better")
    press(page, "Swap, cut, flip")
    press(page, "Reverse-complement B")
    expect_distance(page, truth.distance(A, B))
    press(page, "Swap A and B")
    expect(page.get_by_label("Sequence A").first).to_have_value(B)
    expect(page.get_by_label("Record for A")).to_have_value(re.compile("flipped"))
    page.get_by_label("Range of A").first.fill("11-9999")
    press(page, "Cut")
    expect(page.get_by_text(f"Give a range within 1-{len(B)}")).to_be_visible()
    page.get_by_label("Range of A").first.fill("11-200")
    press(page, "Cut")
    expect_distance(page, truth.distance(B[10:200], A))


def test_every_download_and_reopening_a_saved_run(visit):
    page = visit(a=A[:50], b=B[:50], heuristic="csh", k=4, r=2, step=30)
    shown, trace = picture(page), engine.trace(A[:50], B[:50], "csh", 4, 2)
    cigar = trace.result.cigar
    assert json.loads(download(page, "Alignment (JSON)").read_text())["cigar"] == cigar
    for name in ("SAM", "PAF", "CSV"):
        assert cigar in download(page, f"Alignment ({name})").read_text()
    assert A[:8] in download(page, "Alignment (text)").read_text().replace("-", "")
    assert Image.open(download(page, "Figure (PNG)")).format == "PNG"
    assert Image.open(download(page, "Animation (GIF)")).n_frames > 10
    assert "<svg" in download(page, "Figure (SVG)").read_text()
    assert "<script" in download(page, "Offline replay (HTML)").read_text()

    saved = download(page, "Saved run (JSONL)").read_bytes()
    choose(page, "Example", "Twelve letters")
    expect_distance(page, 3)
    upload(page, run=saved)
    expect_step(page, 0, len(trace.events))
    seek(page, 30)
    assert (picture(page) == shown).all()


def test_a_pair_too_long_for_a_link_is_offered_as_a_saved_run(visit):
    page, (a, b) = visit(), engine.generate(30_000, 0.02, 1)
    upload(page, pair=f">a\n{a}\n>b\n{b}\n".encode())
    expect_distance(page, truth.distance(a, b))
    page.get_by_label("Sequence A").press("G")
    expect_distance(page, len(b) - 1)
    page.get_by_label("Sequence A").press("Backspace")
    expect_distance(page, truth.distance(a, b))
    press(page, "Copy link")
    expect(page.get_by_text("too long for a link")).to_be_visible()
    with page.expect_download() as started:
        press(page, "Download the saved run")
    assert engine.load(started.value.path()).b == b
