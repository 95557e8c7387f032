"""The files of the site. An asset is named by its content, so that no cache mixes two editions."""

import json
from collections.abc import Callable
from hashlib import sha256
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import engine
from engine.options import SEED_HEURISTICS
from explorer import lessons, player
from explorer.assets import palette
from explorer.bundle import SCREEN, bundle, styles
from explorer.lessons.files import contents, lesson_files
from explorer.lessons.preparing import prepare
from explorer.pairs import DEFAULT_SEARCH
from explorer.player.payload import pack_trace
from explorer.publish.folder import ASSETS
from explorer.questions.pairs import fresh_exercise
from explorer.questions.practice import TOPICS, practice
from explorer.render.document import document, packed, unseen_heading

_PAIRS = 6  # to practise on
_PAGES = {"index": "The course", "lessons": "Lessons", "practice": "Practice"}
_GET_THE_APP = (
    "To get the app, run “pip install .” in a copy of A* explorer, and then “astar-explorer”. "
    "It needs Python 3.11 or later."
)


def site(more: Path | None, report: Callable[[str, float], None]) -> dict[str, bytes]:
    """Return each file by its path. `more` is a folder of further lessons."""
    files: dict[str, bytes] = {}

    def asset(script: str) -> str:
        name = f"{ASSETS}/{sha256(script.encode()).hexdigest()[:16]}.js"
        files[name] = script.encode()
        return name

    def data(value: Any) -> str:
        # A script, since a page that is opened from a file may not fetch one.
        return asset(f"document.currentScript.data = {json.dumps(value)};")

    def page(name: str, sheets: tuple[str, ...], content: str) -> None:
        css = "".join(styles(*sheets, "publish/site")) + SCREEN + _colours()
        html = document(_PAGES[name], css, _header(name) + content, "'self' file:")
        files[f"{name}.html"] = html.encode()

    def started(module: str, settings: dict[str, Any]) -> str:
        script = asset(f"{bundle(f'publish/js/{module}.js')}.start({json.dumps(settings)});")
        main = "<main><noscript>This page needs JavaScript.</noscript></main>"
        return f'{main}<script src="{script}"></script>'

    paths, sources = lesson_files(more), {}
    for done, (key, path) in enumerate(paths.items()):
        report("Running the lessons", done / len(paths))
        _, content, payloads = prepare(path)
        runs = {name: packed([payload]) for name, payload in payloads.items()}
        sources[key] = data({"content": content, "runs": runs})
    report("Setting the exercises", 0)
    titles, exercises = contents(paths), [data(pair) for pair in _exercises()]
    course = {"titles": titles, "sources": sources, "advice": _GET_THE_APP}
    page("lessons", lessons.STYLES, started("course", course))
    exercising = unseen_heading("Practice") + started("exercises", {"sources": exercises})
    page("practice", player.STYLES, exercising)
    page("index", (), _index(titles))
    return files


def _exercises() -> list[dict[str, Any]]:
    """Return, for each pair and heuristic, the run and a round on each topic."""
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
        f'<a href="{name}.html"{" aria-current=page" * (name == current)}>{title}</a>'
        for name, title in _PAGES.items()
    )
    return f'<nav class="site" aria-label="Pages"><b>A* explorer</b>{"".join(links)}</nav>\n'


def _index(titles: list[list[str]]) -> str:
    items = "\n".join(
        f'<li><a href="lessons.html?{escape(urlencode({"lesson": key}))}">{escape(title)}</a></li>'
        for key, title in titles
    )
    return f"""<div class="front">
<h1>How A* aligns DNA</h1>
<p>Short lessons on live grids, with questions to answer as you go. They assume only that you know
Dijkstra's algorithm. Your answers stay in your browser.</p>
<ol>
{items}
</ol>
<p>Then <a href="practice.html">practise on new pairs</a>, where you play the algorithm.</p>
<p class="small">Changing the sequences or the options needs the app. {_GET_THE_APP}</p>
<p class="small">The method is A*PA, from “Exact global alignment using A* with chaining seed
heuristic and match pruning” by Ragnar Groot Koerkamp and Pesho Ivanov (Bioinformatics, 2024).</p>
</div>"""
