"""Reads and checks a lesson's *pictures*.

A picture says what is shown beside one part of the text: a moment of a run, the layers to draw,
labels, and a tool for the reader. docs/lessons.md has the format.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

from engine import InputError
from explorer.lessons.moments import Runs, fill_numbers
from explorer.lessons.scenes import check_keys
from explorer.pairs import SMALL
from explorer.player import LAYERS

PICTURE_KEYS = {"at", "from", "seconds", "panes", "layers", "labels", "zoom", "tool", "path"}
# These layers exist only in lessons. The player's own layers are in `LAYERS`.
_EXTRA_LAYERS = {"dots", "free", "strips", "fronts", "chain", "captions", "count"}
# How many states each kind of label takes. None stands for two or more.
_LABELS: dict[str, int | None] = {"state": 1, "near": 1, "text": 1, "match": 1, "path": None}
_LABELS |= {"arrow": 2, "line": 2, "area": 2, "letters": 2}
_LABEL = re.compile(r"(?:([\w-]+)/)?(\w+)((?: +\d+(?:,\d+)?)+)(?: *: *(.*))?")
_NEEDS_MATCHES = {"letters", "chain", "prune"}
_NEEDS_SMALL_PAIR = _NEEDS_MATCHES | {"alignment", "path", "rows", "drag", "sum", "bits", "slider"}
_NEEDS_UNIT_COSTS = _NEEDS_MATCHES | {"bits"}
_NEEDS_CELL = {"chain", "prune", "drag", "sum", "bits"}
_TOOLS = _NEEDS_SMALL_PAIR | {"choose", "step"}


@contextmanager
def mistakes_in(part: str) -> Iterator[None]:
    """Turn an error in reading a TOML table into an `InputError` that names this `part`."""
    try:
        yield
    except KeyError as error:
        raise InputError(f"{part[0].upper()}{part[1:]} lacks {error}.") from None
    except (ValueError, TypeError, AttributeError) as error:
        raise InputError(f"In {part}: {error}") from None


def picture_of(table: dict[str, Any], runs: Runs) -> dict[str, Any]:
    """Check a picture's TOML table, and return the picture as data for the browser."""
    check_keys(table, PICTURE_KEYS)
    for key in ("panes", "layers", "labels"):
        if not isinstance(table.get(key, []), list):
            raise InputError(f'{key} must be a list, as in {key} = ["…"].')
    at = runs.moment(str(table["at"]))
    if at["action"] == "edit":
        raise InputError("a picture cannot be at edit, which is for buttons.")
    names = runs.lesson.scenes[at["scene"]].names
    shown = list(map(str, table.get("panes", names)))
    check_keys(dict.fromkeys(shown), set(names))
    if at["name"] not in shown:
        raise InputError(f"panes must include {at['name']}, whose moment the picture is at.")
    if "layers" in table:
        check_keys(dict.fromkeys(table["layers"]), LAYERS.keys() | _EXTRA_LAYERS)
    labels = [_label(str(text), at, shown, runs) for text in table.get("labels", [])]
    picture = at | _playing(table, at, runs)
    picture |= {"guided": True, "panes": shown, "layers": table.get("layers"), "labels": labels}
    picture |= {
        key: _read_states(before + str(table[key]), at["name"], runs, kind)
        for key, before, kind in [("zoom", "", "area"), ("path", "0,0 ", "path")]
        if key in table
    }
    if "tool" in table:
        picture["tool"] = _tool(str(table["tool"]), picture, runs)
    return picture


def _playing(table: dict[str, Any], at: dict[str, Any], runs: Runs) -> dict[str, Any]:
    """Return the step from which the picture plays up to its own step, and for how long."""
    playing = {}
    if "from" in table:
        playing["from"] = runs.moment(f"{at['name']}/{table['from']}")["step"]
        if playing["from"] >= at["step"]:
            raise InputError("from must be an earlier moment than at.")
    if "seconds" in table:
        playing["seconds"] = float(table["seconds"])
        if not 0 < playing["seconds"] <= 600:
            raise InputError("seconds must be above 0, and at most 600.")
    return playing


def _label(text: str, at: dict[str, Any], shown: list[str], runs: Runs) -> dict[str, Any]:
    found = _LABEL.fullmatch(text.strip())
    if not found or found[2] not in {*_LABELS, "seed"}:
        kinds = ", ".join([*_LABELS, "seed"])
        raise InputError(f"the label “{text}” is not like “state 3,4: words”. Its kinds: {kinds}.")
    pane, kind, where, words = found[1] or at["name"], found[2], found[3], found[4] or ""
    check_keys({pane: None}, set(shown))
    if kind == "seed":
        states = _seed(where.strip(), pane, runs)
    else:
        states = _read_states(where, pane, runs, kind)
    if kind == "match":
        states = _match(states[0], pane, runs)
    # A label on a state of the picture's main pane can quote that state's figures, such as its h.
    about = {"cell": states[0]} if kind in ("state", "near") and pane == at["name"] else {}
    known = runs.figures_at(at | about) if "{" in words else {}
    return {"pane": pane, "kind": kind, "states": states, "text": fill_numbers(words, known)}


def _size(pane: str, runs: Runs) -> tuple[int, int]:
    if pane not in runs.traces:
        raise InputError("a decision graph has no grid to label, zoom or draw on.")
    return len(runs.traces[pane].a), len(runs.traces[pane].b)


def _read_states(text: str, pane: str, runs: Runs, kind: str) -> list[list[int]]:
    """Read and check a list of states, written as in "0,0 4,3"."""
    n, m = _size(pane, runs)
    words, wanted = text.split(), _LABELS[kind]
    enough = len(words) == wanted if wanted else len(words) >= 2
    if not enough or not all(re.fullmatch(r"\d+,\d+", word) for word in words):
        raise InputError(f"“{text.strip()}” should be {wanted or 'two or more'} of the form i,j.")
    states = [[int(number) for number in word.split(",")] for word in words]
    for i, j in states:
        if i > n or j > m:
            raise InputError(f"({i}, {j}) is off the grid of {pane}, which ends at ({n}, {m}).")
    backwards = any(i > i_end or j > j_end for (i, j), (i_end, j_end) in pairwise(states))
    if backwards and kind in ("area", "path", "letters"):
        raise InputError(f"in “{text.strip()}”, no state may lie left of or above the one before.")
    return states


def _seed(number: str, pane: str, runs: Runs) -> list[list[int]]:
    """Return two corners of the strip of the grid under a seed. Seeds are counted from 1."""
    (n, m), k = _size(pane, runs), runs.traces[pane].options.k
    if not number.isdigit() or not 1 <= int(number) <= n // k:
        raise InputError(f"{pane} has no seed {number}: its seeds are 1 to {n // k}.")
    return [[(int(number) - 1) * k, 0], [int(number) * k, m]]


def _match(start: list[int], pane: str, runs: Runs) -> list[list[int]]:
    """Return the start and the end of a match. If several start here, the exact one is meant."""
    found = [match for match in runs.matches(pane) if list(match[:2]) == start]
    if not found:
        raise InputError(f"no match of {pane} starts at ({start[0]}, {start[1]}).")
    _, _, i_end, j_end, _ = min(found, key=lambda match: match[4])
    return [start, [i_end, j_end]]


def _tool(tool: str, picture: dict[str, Any], runs: Runs) -> str:
    check_keys({tool: None}, _TOOLS)
    name = picture["name"]
    if tool in ("choose", "slider") and not runs.lesson.scenes[picture["scene"]].choice:
        raise InputError(f"the tool {tool} needs a scene with choices.")
    if tool not in _NEEDS_SMALL_PAIR:
        return tool
    if max(_size(name, runs)) > SMALL:
        raise InputError(f"the tool {tool} needs a pair of at most {SMALL} letters.")
    options = runs.traces[name].options
    needs = {
        "a single pane": tool != "drag" and len(picture["panes"]) > 1,
        "a cell, as in start/0,0": tool in _NEEDS_CELL and "cell" not in picture,
        "SH, CSH or GCSH": tool in _NEEDS_MATCHES | {"sum"} and not options.seeded,
        "unit costs": tool in _NEEDS_UNIT_COSTS and options.affine,
        "a heuristic": tool == "drag" and not options.uses("heuristic"),
        "r = 1 and the moment start": tool == "letters" and (options.r > 1 or picture["step"]),
        "the method dp": tool == "bits" and not options.records("table"),
    }
    for need, unmet in needs.items():
        if unmet:
            raise InputError(f"the tool {tool} needs {need}.")
    return tool
