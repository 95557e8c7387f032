"""The files of the published site.

Each script is named by a hash of its content, so that a browser's cache cannot mix two editions.
"""

import json
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path
from typing import Any

import engine
from engine.options import SEED_HEURISTICS
from explorer import lessons, player
from explorer.assets import palette
from explorer.bundle import SCREEN, bundle, styles
from explorer.lessons.content import prepare
from explorer.lessons.files import contents, groups, lesson_files
from explorer.pairs import DEFAULT_SEARCH
from explorer.player.payload import pack_trace
from explorer.publish.folder import ASSETS
from explorer.publish.front import GET_THE_APP, front_figures, front_html
from explorer.questions.exercise_pairs import fresh_exercise
from explorer.questions.practice import TOPICS, practice
from explorer.render.document import document, packed, unseen_heading

_PAIRS = 6  # The number of pairs on the Practice page.
_PAGES = {"index": "The course", "lessons": "Lessons", "practice": "Practice"}


def site(more: Path | None, report: Callable[[str, float], None]) -> dict[str, bytes]:
    """Return the site's files, by their paths. `more` is a folder of further lessons."""
    files: dict[str, bytes] = {}

    def asset(script: str) -> str:
        name = f"{ASSETS}/{sha256(script.encode()).hexdigest()[:16]}.js"
        files[name] = script.encode()
        return name

    def data(value: Any) -> str:
        # Data is shipped as a script, since a page that is opened from disk may not fetch files.
        return asset(f"document.currentScript.data = {json.dumps(value)};")

    def page(name: str, sheets: tuple[str, ...], content: str) -> None:
        css = "".join(styles(*sheets, "publish/site")) + SCREEN + _colours()
        html = document(_PAGES[name], css, _header(name) + content, "'self' file:")
        files[f"{name}.html"] = html.encode()

    def script(module: str, settings: dict[str, Any]) -> str:
        source = asset(f"{bundle(f'publish/js/{module}.js')}.start({json.dumps(settings)});")
        return f'<script src="{source}"></script>'

    def started(module: str, settings: dict[str, Any]) -> str:
        main = "<main><noscript>This page needs JavaScript.</noscript></main>"
        return main + script(module, settings)

    paths, sources, prepared = lesson_files(more), {}, {}
    for done, (key, path) in enumerate(paths.items()):
        report("Running the lessons", done / len(paths))
        _, content, payloads = prepared[key] = prepare(path)
        runs = {name: packed([payload]) for name, payload in payloads.items()}
        sources[key] = data({"content": content, "runs": runs})
    report("Setting the exercises", 0)
    titles, exercises = contents(paths), [data(pair) for pair in _exercises()]
    course = {"titles": titles, "groups": groups(paths), "sources": sources, "advice": GET_THE_APP}
    page("lessons", lessons.STYLES, started("course", course))
    exercising = unseen_heading("Practice") + started("exercises", {"sources": exercises})
    page("practice", player.STYLES, exercising)
    front = front_html(titles, groups(paths)) + script("front", front_figures(prepared))
    page("index", lessons.STYLES, front)
    return files


def _exercises() -> list[dict[str, Any]]:
    """Return, for each pair and heuristic, the run and its questions on each topic."""
    pairs: list[dict[str, Any]] = []
    seed = 0
    while len(pairs) < _PAIRS:
        pair, search = fresh_exercise("prune", {**DEFAULT_SEARCH, "r": 1, "dt": False}, seed)
        seed = int(pair.origin["seed"])
        pairs.append({})
        for name in SEED_HEURISTICS:
            search["heuristic"] = name
            trace = engine.trace(pair.a, pair.b, **search)
            rounds = json.dumps({topic: practice(trace, topic) for topic in TOPICS}).encode()
            pairs[-1][name] = {"run": packed([pack_trace(trace)]), "rounds": packed([rounds])}
    return pairs


def _colours() -> str:
    light, dark = (
        "".join(f"--{name}: {value};" for name, value in palette()[theme].items())
        for theme in ("light", "dark")
    )
    return f":root {{{light}}} @media (prefers-color-scheme: dark) {{ :root {{{dark}}} }}"


def _header(current: str) -> str:
    links = (
        f'<a href="{name}.html"{" aria-current=page" if name == current else ""}>{title}</a>'
        for name, title in _PAGES.items()
    )
    return f'<nav class="site" aria-label="Pages"><b>A* explorer</b>{"".join(links)}</nav>\n'
