"""Reads a lesson's file, which is Markdown under a TOML header. See docs/lessons.md."""

import re
import tomllib
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path
from typing import Any

from engine import InputError
from explorer.assets import ASSETS
from explorer.lessons.scenes import Scene, parse_scenes

VERSION = 2
_LAYOUT = re.compile(r"\s*\+\+\+\n(.*?)\n\+\+\+\n(.*)", re.DOTALL)
_TITLE = re.compile(r"^# +(.+)$", re.MULTILINE)
_BUNDLED = ASSETS / "lessons"
_USUAL_GROUP = "More lessons"


@dataclass(frozen=True)
class Lesson:
    scenes: list[Scene]
    text: str
    questions: dict[str, dict[str, Any]]
    version: int
    cover: dict[str, Any] | None  # The picture that stands for the lesson on the published index.
    counts_once: bool  # Whether a state that is computed several times counts only once.


def lesson_files(more: Path | None = None) -> dict[str, Path]:
    """Return the paths of the bundled lessons and then of those in the folder `more`, by key.

    A key is the file's name without its number. If several files would share a key, the last file
    gets it, as it did in earlier releases, so that old links still work. Each of the other files
    has its whole name as its key.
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
    """Return a notice for each lesson whose usual key another lesson has taken.

    With `about`, return only the notices that concern the lesson with that key.
    """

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


def groups(files: dict[str, Path]) -> dict[str, str]:
    """Return the heading under which each lesson is listed, by its key."""
    return {key: str(_header(path).get("group", _USUAL_GROUP)) for key, path in files.items()}


def _header(path: Path) -> dict[str, Any]:
    with suppress(ValueError, OSError):  # The error is reported later, when the lesson is opened.
        if found := _LAYOUT.fullmatch(read_source(path) + "\n"):
            return tomllib.loads(found[1])
    return {}


def read_source(path: Path) -> str:
    """Return a lesson's text, from UTF-8 or UTF-16. Other encodings cannot be told apart."""
    raw = path.read_bytes()
    try:
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not UTF-8: save the file as UTF-8.") from None
    return re.sub(r"[ \t]*(\r\n?|\n)", "\n", text.replace("\xa0", " "))


def title_of(path: Path) -> str:
    with suppress(InputError, OSError):  # The error is reported later, when the lesson is opened.
        if found := _TITLE.search(read_source(path).rpartition("+++\n")[2]):
            return found[1]
    return path.stem


def pair_files(source: str, folder: Path) -> list[Path]:
    """Return the files from which a lesson reads pairs. `parse_lesson` reports any mistake."""
    if found := _LAYOUT.fullmatch(source + "\n"):
        with suppress(KeyError, ValueError, TypeError, AttributeError):
            scenes = tomllib.loads(found[1])["scene"]
            tables = [each for scene in scenes for each in (scene, *scene.get("choices", ()))]
            return [folder / table["file"] for table in tables if "file" in table]
    return []


def parse_lesson(source: str, folder: Path) -> Lesson:
    found = _LAYOUT.fullmatch(source + "\n")
    if not found:
        raise InputError("A lesson starts with a header between two lines of +++.")
    try:
        # Pad the header with blank lines, so that an error gives the line number in the file.
        header = tomllib.loads("\n" * source.count("\n", 0, found.start(1)) + found[1])
        if (version := header.get("version", 1)) not in range(1, VERSION + 1):
            raise InputError(f"This release reads lessons of version 1 to {VERSION} only.")
        if (count := header.get("count", "visits")) not in ("visits", "once"):
            raise InputError("count must be visits or once.")
        cover = dict(header["cover"]) if "cover" in header else None
        questions = {name: dict(entry) for name, entry in header.get("question", {}).items()}
        scenes = parse_scenes(header["scene"], folder)
    except KeyError as error:
        raise InputError(f"Its header lacks {error}.") from None
    except (ValueError, TypeError, AttributeError, OSError) as error:
        raise InputError(f"In its header: {error}") from None
    names = [name for scene in scenes for name in scene.names]
    if not names or len(set(names)) < len(names):
        raise InputError("It needs a scene, and each pane needs a name of its own.")
    return Lesson(scenes, found[2], questions, version, cover, count == "once")
