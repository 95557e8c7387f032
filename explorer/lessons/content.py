"""Runs a lesson's searches, and gathers all that a browser needs to play the lesson."""

from contextlib import suppress
from dataclasses import asdict
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from engine import InputError, LimitError, Trace
from engine.running import Monitor
from explorer.app.settings import SETTINGS, run_search
from explorer.comparison import seconds, titles
from explorer.lessons.distinct_states import distinct_states
from explorer.lessons.files import Lesson, pair_files, parse_lesson, read_source
from explorer.lessons.moments import Runs, fill_numbers
from explorer.lessons.pictures import mistakes_in, picture_of
from explorer.lessons.questions import questions_of
from explorer.lessons.scenes import Scene
from explorer.lessons.text import render_text
from explorer.player.payload import pack_trace


class Prepared(NamedTuple):
    lesson: Lesson
    content: dict[str, Any]
    payloads: dict[str, bytes]  # The packed trace of each pane, by the pane's key.


def prepare(path: Path) -> Prepared:
    try:
        source = read_source(path)
        return _prepare(source, path.parent, _version(source, path.parent))
    except (InputError, LimitError, OSError) as error:
        raise InputError(f"The lesson {path.name} cannot be shown. {error}") from None


def _version(source: str, folder: Path) -> str:
    """Return a hash of a lesson and its pair files. Server and browser both cache by it."""
    digest = sha256(source.encode())
    for path in pair_files(source, folder):
        with suppress(OSError, ValueError):  # The error is reported later, when the pair is read.
            digest.update(sha256(path.read_bytes()).digest())
    return digest.hexdigest()[:8]


@lru_cache(maxsize=32)
def _prepare(source: str, folder: Path, version: str) -> Prepared:
    """Run a lesson. All visitors share the result, since a class opens one lesson together."""
    lesson = parse_lesson(source, folder)
    traces: dict[str, Trace] = {
        pane.name: run_search(scene.pair, pane.search, Monitor())
        for scene in lesson.scenes
        for pane in scene.panes
    }
    runs = Runs(lesson, traces)
    html, moments = render_text(lesson, traces, runs)
    content = {
        "html": html,
        "moments": moments,
        "questions": questions_of(runs),
        "scenes": [_describe(scene, runs, version) for scene in lesson.scenes],
        "cover": _cover(runs),
        "format": lesson.version,
        "version": version,
    }
    payloads = {
        f"{version} {name}": pack_trace(
            trace, with_queue=False, work=distinct_states(trace) if lesson.counts_once else None
        )
        for name, trace in traces.items()
    }
    return Prepared(lesson, content, payloads)


def _cover(runs: Runs) -> dict[str, Any]:
    lesson = runs.lesson
    table = lesson.cover or {"at": f"{lesson.scenes[0].names[-1]}/end"}
    with mistakes_in("its cover"):
        # A cover is the lesson's small picture on the published index, so it shows only one pane.
        return picture_of(table | {"panes": [runs.moment(table["at"])["name"]]}, runs)


def _describe(scene: Scene, runs: Runs, version: str) -> dict[str, Any]:
    """Return a scene as data for the browser."""
    opens = runs.moment(scene.opens) if scene.opens else None
    if opens and opens["name"] not in scene.names:
        raise InputError(f"The scene {scene.title} opens at {scene.opens}, which is not its own.")
    usual = titles([runs.traces[pane.name].options for pane in scene.panes])
    panes = []
    for pane, title in zip(scene.panes, usual, strict=True):
        described: dict[str, Any] = {"name": pane.name, "key": f"{version} {pane.name}"}
        described["title"] = pane.title or title
        if pane.seeding:
            described["matches"] = runs.matches(pane.name)
        if scene.timed:
            taken = seconds(runs.traces[pane.name], pane.search, SETTINGS.limits, Monitor())
            if taken is None:
                raise InputError(f"{pane.name} runs out of its budget, so it cannot race by time.")
            described["seconds"] = taken
        panes.append(described)
    return {
        "title": scene.title,
        "panes": panes,
        "graph": runs.graphs.get(scene.names[0]),
        "byOrder": scene.by_order,
        "hide": scene.hide,
        "opens": opens,
        "timed": scene.timed,
        "choice": _choice(scene, runs),
    }


def _choice(scene: Scene, runs: Runs) -> dict[str, Any] | None:
    if not scene.choice:
        return None
    names = zip(runs.lesson.scenes[scene.choice.first].names, scene.names, strict=False)
    known = runs.figures | {first: runs.figures[own] for first, own in names}
    return asdict(scene.choice) | {"says": fill_numbers(scene.choice.says, known)}
