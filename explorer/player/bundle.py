"""Joins JavaScript modules into one script, at run time.

Panel takes a component's code as one text, and an offline page is one file, so neither can follow
relative imports. The modules keep to `import { a } from "./b.js";` and `export` before a name.
"""

import json
import re
from functools import cache
from pathlib import Path

from explorer.assets import palette

_ROOT = Path(__file__).resolve().parent / "js"
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:function|class|const) (\w+))", re.MULTILINE)


@cache
def bundle(entry: str) -> str:
    """Return a JavaScript expression whose value holds the exports of the module `entry`."""
    modules: dict[Path, str] = {}

    def name(path: Path) -> str:
        return f"modules[{json.dumps(path.relative_to(_ROOT).as_posix())}]"

    def add(path: Path) -> str:
        if path not in modules:
            source = _IMPORT.sub(
                lambda found: f"const {found[1]} = {add((path.parent / found[2]).resolve())};",
                path.read_text(encoding="utf-8"),
            )
            names = ", ".join(found[2] for found in _EXPORT.finditer(source))
            body = _EXPORT.sub(r"\1", source)
            modules[path] = f"{name(path)} = (() => {{\n{body}\nreturn {{ {names} }};\n}})();"
        return name(path)

    result = add(_ROOT / entry)
    head = f'"use strict";\nconst modules = {{}}, PALETTE = {json.dumps(palette())};'
    return "\n".join(["(() => {", head, *modules.values(), f"return {result};", "})()"])
