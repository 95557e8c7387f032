"""A trace as the browser's player reads it: a JSON header, then the columns of each table."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, cast

import numpy as np

from engine import Trace
from engine.options import METHODS
from engine.replay import (
    Explainer,
    Table,
    events_on_final_path,
    excess_errors,
    final_path,
    grid_of,
    joined_path,
    queue_entries,
    reached,
    recording_of,
)
from explorer.notices import (
    for_visitors,
    without_remedy,
)
from explorer.pairs import SMALL
from explorer.player.verdict import verdict_summary

_MOST_SPOTS = 8  # The browser gets at most this many hot spots, the worst ones.
_METHOD_ATTRIBUTES = ("label", "records", "options", "round")  # What the browser needs.
_COSTS = ("mismatch", "gap_open", "gap_extend", "penalty", "drift")
# The values of a full table are sent only if it has at most this many cells.
_LARGEST_TABLE = 250_000


def pack_trace(
    trace: Trace, in_depth: bool = False, with_queue: bool = True, work: Table | None = None
) -> bytes:
    """Return a trace as the bytes that js/model/run.js reads.

    `in_depth` adds the hot spots and the path with joined gaps. Explore shows those, and the panes
    of a comparison do not. `with_queue=False` leaves out the queue's entries, which makes a long
    search far smaller. `work` replaces the count of computed states that is shown at each step.
    """
    recording, result, explainer = recording_of(trace), trace.result, Explainer(trace)
    options, grid = trace.options, grid_of(trace)
    spots = trace.hot_spots() if in_depth and not options.affine else []
    header = {
        "a": trace.a,
        "b": trace.b,
        "names": trace.names,
        "options": options.search | {"costs": str(options.costs)},
        "method": {name: getattr(METHODS[options.method], name) for name in _METHOD_ATTRIBUTES},
        "affine": options.affine,
        "costs": {name: getattr(grid, name) for name in _COSTS},
        "seeded": options.seeded,
        "distance": result.distance - result.surplus if result else None,
        "cost": result.distance if result else None,
        "verdict": verdict_summary(trace),
        "label": options.label,
        "heuristicLabel": options.choice("heuristic").label,
        "spots": list(map(asdict, spots[:_MOST_SPOTS])),
        "stopped": trace.stopped and without_remedy(trace.stopped),
        "reached": reached(trace),
        "notices": list(map(for_visitors, trace.notices)),
        "small": max(len(trace.a), len(trace.b)) <= SMALL,
        "knowsTruth": explainer.knows_truth,
    }
    names = ["events", "matches", "contours", "moves", "removals", "kept", "blocks"]
    if options.records("passes"):
        names += ["passes", "ranges"]
    tables = {name: columns_of(getattr(recording, name)) for name in names}
    tables["events"]["kind"] = trace.events["kind"].astype(np.uint8)
    tables["matches"]["slot"] = recording.layers
    if len(recording.modes):
        tables["events"]["mode"] = recording.modes
        tables["matches"]["overhang"] = recording.overhangs
    tables["prepruned"] = {"row": recording.prepruned}
    tables["path"] = columns_of(final_path(trace))
    if in_depth:
        tables["joined"] = columns_of(joined_path(trace))
    by_hand = options.heuristic.startswith("without(")
    guided = options.uses("heuristic") and not options.seeded
    if (in_depth or by_hand) and header["small"] and guided:
        # With these matches, the browser can work out what the seed heuristics would give.
        tables["unusedMatches"] = columns_of(cast(Table, explainer.all_matches))
    tables["walk"] = {"event": events_on_final_path(trace)}
    if work is not None:
        tables["counted"] = {"added": np.diff(work)}
    if recording.h.size:
        tables["own"] = {"h": recording.h.astype(np.min_scalar_type(recording.h.max()))}
    if with_queue and options.records("queue"):
        tables["queue"] = columns_of(queue_entries(trace))
    if options.records("table") and (len(trace.a) + 1) * (len(trace.b) + 1) <= _LARGEST_TABLE:
        tables["table"] = dict(zip(("g", "insertion", "deletion"), explainer.table(), strict=False))
    if result and not options.affine:
        tables["columns"] = {"excess": _excess_in_seeds(trace, result.cigar)}
    return pack(header, tables)


def pack_cell(explainer: Explainer, question: Mapping[str, Any]) -> bytes:
    """Answer "Why this h" for the question's step, i, j and mode."""
    cell = explainer.cell(question["step"], question["i"], question["j"], question.get("mode", 0))
    facts = {name: getattr(cell, name) for name in ("h", "g", "heuristics", "remaining")}
    tables = {"chain": columns_of(cell.legs), "history": {"event": cell.history}}
    if cell.path and cell.path_costs is not None:
        tables["wayBack"] = dict(zip("ijg", (*cell.path, cell.path_costs), strict=True))
    return pack({**question, **facts}, tables)


def _excess_in_seeds(trace: Trace, cigar: str) -> Table:
    """Return `excess_errors` times k, so that it can be sent as 32-bit integers."""
    k, r = trace.options.k, trace.options.r
    return np.asarray(np.rint(k * excess_errors(cigar, k, r)).clip(max=2**31 - 1))


def columns_of(table: Table) -> dict[str, Table]:
    return {name: table[name] for name in table.dtype.names or ()}


def pack(header: Mapping[str, Any], tables: Mapping[str, Mapping[str, Table]]) -> bytes:
    """Return a JSON header and tables of integers as one block of bytes.

    The block holds the header's length in four bytes, the header, and then the columns. Each column
    starts at a multiple of four bytes, as JavaScript's typed arrays require.
    """
    parts: list[Any] = []
    layout, offset = [], 0
    for table, columns in tables.items():
        for name, column in columns.items():
            narrow = {"uint8": "u1", "uint16": "<u2"}.get(column.dtype.name, "<i4")
            values = np.ascontiguousarray(column, narrow).ravel()
            layout.append((table, name, values.itemsize, offset, len(values)))
            parts += [values, bytes(-values.nbytes % 4)]
            offset += values.nbytes + len(parts[-1])
    text = json.dumps({**header, "layout": layout}).encode()
    text += b" " * (-len(text) % 4)
    return b"".join([len(text).to_bytes(4, "little"), text, *parts])
