"""Running a lesson: all that a browser needs to play it, with a server or without."""

from contextlib import suppress
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from engine import InputError, LimitError, Trace
from engine.running import Monitor
from explorer.app.searching import run_search
from explorer.comparing import titles
from explorer.lessons.asking import questions_of
from explorer.lessons.files import Lesson, Scene, pair_files, parse_lesson, read_source
from explorer.lessons.moments import Runs
from explorer.lessons.text import render_text
from explorer.player.payload import pack_trace


class Prepared(NamedTuple):
    lesson: Lesson
    content: dict[str, Any]
    payloads: dict[str, bytes]  # by the key of a pane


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
        with suppress(OSError, ValueError):  # reported when the pair is read
            digest.update(sha256(path.read_bytes()).digest())
    return digest.hexdigest()[:8]


@lru_cache(maxsize=32)
def _prepare(source: str, folder: Path, version: str) -> Prepared:
    """A class opens the same lesson together, and nothing in it is a visitor's own."""
    lesson = parse_lesson(source, folder)
    traces: dict[str, Trace] = {
        pane.name: run_search(scene.pair, pane.search, Monitor())
        for scene in lesson.scenes
        for pane in scene.panes
    }
    runs = Runs(lesson, traces)

    def describe(scene: Scene) -> dict[str, Any]:
        usual = titles([traces[pane.name].options for pane in scene.panes])
        opens = scene.opens and runs.moment(scene.opens)
        if opens and opens["name"] not in scene.names:
            raise InputError(
                f"The scene {scene.title} opens at {scene.opens}, which is not its own."
            )
        return {
            "title": scene.title,
            "panes": [
                {"name": pane.name, "key": f"{version} {pane.name}", "title": pane.title or title}
                for pane, title in zip(scene.panes, usual, strict=True)
            ],
            "graph": runs.graphs.get(scene.names[0]),
            "byOrder": scene.by_order,
            "hide": scene.hide,
            "opens": opens,
        }

    html, moments = render_text(lesson, traces)
    content = {"html": html, "moments": moments, "questions": questions_of(runs)}
    payloads = {f"{version} {name}": pack_trace(trace) for name, trace in traces.items()}
    scenes = list(map(describe, lesson.scenes))
    return Prepared(lesson, content | {"scenes": scenes, "version": version}, payloads)
