"""Writes the site into a folder, which may hold an older edition and the user's own files."""

import re
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from engine import InputError

ASSETS = "course"
_LIST = f"{ASSETS}/published.txt"
# Only files with names of this form are ever removed, even if published.txt lists others.
_OWN_NAME = re.compile(rf"\w+\.html|{ASSETS}/[0-9a-f]+\.js")


def write_site(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write the site's files, and remove those of the edition before.

    Scripts are put in place before the pages that load them. So if this fails at any point,
    each page in the folder is whole and has all its scripts.
    """
    listed = folder / _LIST
    before = listed.read_text("utf-8", "replace").split() if listed.is_file() else []
    before = list(filter(_OWN_NAME.fullmatch, before))
    for name in sorted(files.keys() - before):
        if name.endswith(".html") and (folder / name).exists():
            raise InputError(
                f"{folder / name} was not written by publish: move it, or choose another folder."
            )
    listed.parent.mkdir(parents=True, exist_ok=True)
    assets_first = sorted(files.items(), key=lambda file: file[0].endswith(".html"))
    steps = [(_LIST, _lines({*before, *files})), *assets_first, (_LIST, _lines(files))]
    with tempfile.TemporaryDirectory(dir=listed.parent) as staging:
        for number, (_, content) in enumerate(steps):
            Path(staging, str(number)).write_bytes(content)
        for number, (name, _) in enumerate(steps):
            Path(staging, str(number)).replace(folder / name)
    for name in set(before) - files.keys():
        (folder / name).unlink(missing_ok=True)


def _lines(names: Iterable[str]) -> bytes:
    return "".join(f"{name}\n" for name in sorted(names)).encode()
