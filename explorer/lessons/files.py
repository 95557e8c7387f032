"""Reading a lesson: Markdown under a TOML header. docs/lessons.md has the format."""

import re
import tomllib
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path
from typing import Any

from engine import InputError
from explorer.assets import ASSETS
from explorer.pairs import DEFAULT_SEARCH, PENDING, Pair, described, example_search, examples
from explorer.player import LAYERS

VERSION = 1
_LAYOUT = re.compile(r"\s*\+\+\+\n(.*?)\n\+\+\+\n(.*)", re.DOTALL)
_TITLE = re.compile(r"^# +(.+)$", re.MULTILINE)
_SCENE_KEYS = {
    "title",
    "example",
    "file",
    "generate",
    "a",
    "b",
    "options",
    "panes",
    "by_order",
    "hide",
    "opens",
}
_GRAPH_KEYS = {"name", "error_rate", "letters", "accept", "prune", "depth"}
_MOST_PANES = 4
_BUNDLED = ASSETS / "lessons"


@dataclass(frozen=True)
class Pane:
    name: str  # by which the text refers to it
    title: str | None
    search: dict[str, Any]


@dataclass(frozen=True)
class Scene:
    title: str
    pair: Pair
    panes: list[Pane]
    by_order: bool
    hide: list[str]
    opens: str | None = None  # a moment
    graph: dict[str, Any] | None = None  # a decision graph, in place of panes

    @property
    def names(self) -> list[str]:
        return [str(self.graph["name"])] if self.graph else [pane.name for pane in self.panes]


@dataclass(frozen=True)
class Lesson:
    scenes: list[Scene]
    text: str
    questions: dict[str, dict[str, Any]]


def lesson_files(more: Path | None = None) -> dict[str, Path]:
    """Return the course and then the lessons in the folder `more`, by key.

    A key is the file's name without its number. If files share one, it goes to the last, which
    is where the links of earlier releases lead. The others are known by their whole names.
    """
    folders = [_BUNDLED, *([more] if more and more.resolve() != _BUNDLED.resolve() else [])]
    paths = [path for folder in folders for path in sorted(folder.glob("*.md"))]
    owners = {_usual_key(path): path for path in paths}
    files: dict[str, Path] = {}
    for path in paths:
        name = path.stem.lower()
        keys = chain([_usual_key(path), name], (f"{name}-{number}" for number in count(2)))
        files[next(key for key in keys if owners.setdefault(key, path) == path)] = path
    return files


def _usual_key(path: Path) -> str:
    return re.sub(r"^\d+-", "", path.stem).lower()


def clashes(files: dict[str, Path], about: str | None = None) -> list[str]:
    """Return a notice for each lesson that lost its key, or only those `about` one lesson."""

    def named(path: Path) -> str:
        return f"the bundled {path.name}" if path.parent == _BUNDLED else path.name

    return [
        f"Two lessons have the key “{usual}”. Links with that key open {named(files[usual])}, so "
        f"{named(path)} has the key “{key}”. Rename your file to give each a key of its own."
        for key, path in files.items()
        if key != (usual := _usual_key(path)) and about in (None, key, usual)
    ]


def contents(files: dict[str, Path]) -> list[list[str]]:
    """Return the key and the title of each lesson."""
    return [[key, title_of(path)] for key, path in files.items()]


def read_source(path: Path) -> str:
    """Return a lesson's text. A code page is refused, since it could be any of many."""
    raw = path.read_bytes()
    try:
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not UTF-8: save the file as UTF-8.") from None
    return re.sub(r"[ \t]*(\r\n?|\n)", "\n", text.replace("\xa0", " "))


def title_of(path: Path) -> str:
    with suppress(InputError, OSError):  # reported when the lesson is opened
        if found := _TITLE.search(read_source(path).rpartition("+++\n")[2]):
            return found[1]
    return path.stem


def pair_files(source: str, folder: Path) -> list[Path]:
    """Return the files from which a lesson reads pairs. `parse_lesson` reports any mistake."""
    if found := _LAYOUT.fullmatch(source + "\n"):
        with suppress(KeyError, ValueError, TypeError):
            scenes = tomllib.loads(found[1])["scene"]
            return [folder / scene["file"] for scene in scenes if "file" in scene]
    return []


def parse_lesson(source: str, folder: Path) -> Lesson:
    found = _LAYOUT.fullmatch(source + "\n")
    if not found:
        raise InputError("A lesson starts with a header between two lines of +++.")
    try:
        # A line for the +++, so that an error's line number is the file's.
        header = tomllib.loads("\n" * source.count("\n", 0, found.start(1)) + found[1])
        if header.get("version", VERSION) != VERSION:
            raise InputError(f"This release reads lessons of version {VERSION} only.")
        questions = {name: dict(entry) for name, entry in header.get("question", {}).items()}
        scenes = [_scene(entry, number, folder) for number, entry in enumerate(header["scene"], 1)]
    except KeyError as error:
        raise InputError(f"Its header lacks {error}.") from None
    except (ValueError, TypeError, AttributeError, OSError) as error:
        raise InputError(f"In its header: {error}") from None
    names = [name for scene in scenes for name in scene.names]
    if not names or len(set(names)) < len(names):
        raise InputError("It needs a scene, and each pane needs a name of its own.")
    return Lesson(scenes, found[2], questions)


def _scene(entry: dict[str, Any], number: int, folder: Path) -> Scene:
    title, opens = str(entry.get("title", f"Scene {number}")), entry.get("opens")
    if "graph" in entry:
        check_keys(entry, {"title", "opens", "graph"})
        check_keys(entry["graph"], _GRAPH_KEYS)
        graph = {key: entry["graph"][key] for key in sorted(_GRAPH_KEYS)}
        return Scene(title, PENDING, [], False, [], opens and str(opens), graph)
    check_keys(entry, _SCENE_KEYS)
    if "example" in entry and entry["example"] not in examples():
        raise InputError(f"example must be one of {', '.join(examples())}.")
    if not 1 <= len(entry["panes"]) <= _MOST_PANES:
        raise InputError(f"a scene has 1 to {_MOST_PANES} panes.")
    usual = example_search(entry["example"]) if "example" in entry else DEFAULT_SEARCH
    panes = []
    for name, own in entry["panes"].items():
        search = {**usual, **entry.get("options", {}), **own}
        label = search.pop("title", None)
        check_keys(search, set(DEFAULT_SEARCH))
        panes.append(Pane(name, label and str(label), search))
    hide = entry.get("hide", [])
    hide = list(map(str, hide)) if isinstance(hide, list) else [str(hide)]
    # The cheapest paths appear only when a reader asks for them, so there is nothing to hide.
    check_keys(dict.fromkeys(hide), LAYERS.keys() - {"cheapest"})
    return Scene(
        title,
        described(entry, folder),
        panes,
        bool(entry.get("by_order")),
        hide,
        opens and str(opens),
    )


def check_keys(table: dict[str, Any], known: set[str]) -> None:
    if unknown := sorted(table.keys() - known):
        raise InputError(f"{unknown[0]} is none of {', '.join(sorted(known))}.")
