"""`save`, which writes a trace as JSON lines."""

import json
import os
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from engine._costs import LOWEST_COSTS, scores_of
from engine._events import Event, Mode, Recording, Table
from engine._files import software
from engine._files.output import gzipped, write_file
from engine._files.saved import FORMAT, has_modes, version_for
from engine._files.saved.heuristic_values import encode_table
from engine._replay.trace import Trace
from engine.options import written_options

_BATCH = 20_000  # This many events are written at a time.
_KINDS = {int(kind): kind.name for kind in Event}
_MODE_FIELDS = {int(mode): f',"mode":"{mode.name}"' for mode in Mode}
_compact = json.JSONEncoder(separators=(",", ":")).encode


def save(trace: Trace, path: str | os.PathLike[str]) -> None:
    """Write a recorded run to a file, which `load` and the app can open.

    - `trace`: what `engine.trace` or `load` returned.
    - `path`: the file to create or replace. It is compressed with gzip if its name ends in .gz.

    The file is in JSON lines: a header with the sequences, options and result, and then a line for
    each event. If writing fails, `OSError` is raised, no partial file is left, and an existing file
    keeps its content.

    >>> import engine, json, pathlib, tempfile
    >>> trace = engine.trace("ACGTACGT", "ACGACGT")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "run.jsonl")
    ...     engine.save(trace, path)
    ...     header, *events = map(json.loads, path.read_text().splitlines())
    >>> header["result"]["distance"], len(events) == len(trace.events)
    (1, True)
    """
    write_file(path, run_chunks(trace))


def run_bytes(trace: Trace, *, compress: bool = False) -> bytes:
    """Return the content of a .jsonl file, or with `compress` of a .jsonl.gz file."""
    chunks = run_chunks(trace)
    return b"".join(gzipped(chunks) if compress else chunks)


def run_chunks(trace: Trace) -> Iterator[bytes]:
    """Yield the content of a .jsonl file, many lines at a time."""
    yield (_compact(_header(trace)) + "\n").encode()
    for start in range(0, len(trace.events), _BATCH):
        events = trace.events[start : start + _BATCH]
        extra = _extra_fields(trace._recording, events, start)
        yield "".join(
            f'{{"kind":"{_KINDS[kind]}","i":{i},"j":{j},"g":{g},"h":{h},"ref":{ref}'
            f"{extra.get(index, '')}}}\n"
            for index, (kind, i, j, g, h, ref) in enumerate(events.tolist())
        ).encode()


def _header(trace: Trace) -> dict[str, Any]:
    result = trace.result and {
        "distance": int(trace.result.distance),
        "method": trace.result.method,
        "stats": dict(trace.result.stats),
        "cigar": trace.result.cigar,
    }
    if result and trace.result and trace.options.tabled:
        result["optimal"] = trace.result.optimal
    if result and trace.result and (scores := scores_of(trace.result.costs)):
        result["scores"] = scores._asdict()
    recording, options = trace._recording, written_options(trace.options.search)
    if "costs" in options:
        options["costs"] = {name: getattr(trace.options.costs, name) for name in LOWEST_COSTS}
    matches = _columns(trace.matches) | {"slot": recording.layers.tolist()}
    if has_modes(trace.options):
        matches["overhang"] = recording.overhangs.tolist()
    header = {
        "format": FORMAT,
        "version": version_for(trace.options),
        "software": f"{software.NAME} {software.version()}",
        "names": trace.names,
        "options": options,
        "events": len(trace.events),
        "stopped": trace.stopped,
        "notices": trace.notices,
        "result": result,
        "a": trace.a,
        "b": trace.b,
        "matches": matches,
    }
    if trace.options.records("passes"):
        header |= {"prepruned": recording.prepruned.tolist(), "passes": _columns(recording.passes)}
    if trace.options.tabled:
        header["h"] = encode_table(recording.h)
    return header


def _columns(table: Table) -> dict[str, list[int]]:
    return {name: table[name].tolist() for name in table.dtype.names or ()}


def _extra_fields(recording: Recording, events: Table, start: int) -> dict[int, str]:
    """Return the JSON text of the fields that only some events have, by their index in the batch.

    These fields hold the mode of a state that is in a gap, and the rows of other tables that an
    event refers to, such as its block or its moves. `start` is the index of the batch's first event
    in the trace.
    """
    kept = defaultdict(list)
    first, end = np.searchsorted(recording.kept["event"], [start, start + len(events)])
    for event, match, needed_by in recording.kept[first:end].tolist():
        kept[event - start].append([match, needed_by])
    extra = {index: f',"kept":{_compact(rows)}' for index, rows in kept.items()}
    expansions = np.flatnonzero(events["kind"] == Event.EXPAND)
    for key, table in (("block", recording.blocks), ("ranges", recording.ranges)):
        if len(table):
            rows = table[events["ref"][expansions]].tolist()
            for index, row in zip(expansions.tolist(), rows, strict=True):
                extra[index] = f'{extra.get(index, "")},"{key}":[{",".join(map(str, row))}]'
    for index in np.flatnonzero(events["kind"] == Event.CONTOUR).tolist():
        extra[index] = _contour_fields(recording, int(events["ref"][index]))
    modes = recording.modes[start : start + len(events)]
    for index, mode in zip(np.flatnonzero(modes).tolist(), modes[modes > 0].tolist(), strict=True):
        extra[index] = _MODE_FIELDS[mode] + extra.get(index, "")
    return extra


def _contour_fields(recording: Recording, row: int) -> str:
    _, moves_start, removals_start, _ = recording.contours[row - 1].item() if row else (0, 0, 0, 0)
    match, moves_end, removals_end, offset = recording.contours[row].item()
    moves = _compact(recording.moves[moves_start:moves_end].tolist())
    removed = _compact(recording.removals["slot"][removals_start:removals_end].tolist())
    return f',"match":{match},"offset":{offset},"moves":{moves},"removed":{removed}'
