"""The replay of A*PA2, against what the engine recorded."""

import numpy as np
from playwright.sync_api import expect

from engine import Event
from engine.replay import Floor, recording_of, work
from explorer.render.export import render
from tests import naive
from tests.browser.driving import (
    cell_colours,
    cell_position,
    example,
    expect_step,
    grid,
    press,
    rgb,
    seek,
    steps_of,
    switch,
)


def test_each_block_says_why_its_rows_end_and_reuse_is_shown(visit):
    page, trace = visit(example="pruning", method="astarpa2"), example("pruning", method="astarpa2")
    recording, sentence = recording_of(trace), page.get_by_test_id("sentence")
    expect(sentence).to_contain_text(f"{len(recording.prepruned)} of the 15 matches are pre-pruned")
    switch(page, "Exact match", "Pre-pruned", "Pruned match", "Layers", "Contours", "Fixed rows")
    switch(page, "Current event", "Where h rose")
    expected = np.full((37, 38, 3), rgb("layerLow"))
    steps = steps_of(trace, Event.EXPAND)[:-1]
    for step, block, ranges in zip(steps, trace.blocks, recording.ranges, strict=False):
        seek(page, step)
        if block["i"] == 0:
            expected[(expected != rgb("layerLow")).any(axis=2)] = rgb("extended")
        columns = expected[block["i"] : block["i_end"] + 1]
        columns[:, block["j"] : block["j_end"] + 1] = rgb("expanded")
        columns[:, max(ranges["reused"], 0) : ranges["reused_end"] + 1] = rgb("reused")
        assert (cell_colours(page, 36, 37) == expected).all()
        expect(page.locator(".kind")).to_contain_text(f"t = {block['round']}")
        expect(page.get_by_test_id("count-expanded")).to_have_text(str(work(trace)[step]))
        if ranges["floor"] == Floor.THRESHOLD and block["i_end"] < 36:  # else it ends the pass
            expect(sentence).to_contain_text(f"({block['i_end']}, {ranges['cut_j']}) has f of at")


def test_stepping_by_pass_and_prune_and_asking_why_offline(open_url, tmp_path):
    trace = example("pruning", method="astarpa2")
    (path := tmp_path / "run.html").write_bytes(render(trace, "html"))
    page = open_url(path.as_uri())
    page.get_by_label("Step by").select_option("pass")
    press(page, "Step forward")
    expect_step(page, recording_of(trace).passes["block"][1])
    expect(page.get_by_test_id("sentence")).to_contain_text("t was too low")
    press(page, "Next prune")
    expect(page.get_by_test_id("sentence")).to_contain_text("lies in a fixed row")
    seek(page, step := steps_of(trace, Event.CONTOUR)[-1])
    grid(page).click(position=cell_position(page, 36, 37, 2, 8))
    removed = trace.matches[recording_of(trace).prepruned].tolist()
    standing = [each for each in naive.standing_matches(trace, step) if each not in removed]
    h = [naive.definition_1(name, 36, 37, 3, 1, standing)(2, 8) for name in ("sh", "csh", "gcsh")]
    expect(page.get_by_test_id("heuristics").locator("dd").nth(1)).to_have_text(str(h[1]))
    expect(page.get_by_test_id("heuristics")).to_contain_text("{}SH{}CSH{}GCSH".format(*h))
