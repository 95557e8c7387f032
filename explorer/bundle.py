"""Joins JavaScript modules into one script, at run time.

Panel takes a component's code as one text, and an offline page is one file, so neither can follow
relative imports. The modules keep to `import { a } from "./b.js";`, imports of JSON files, and
`export` before a declaration. Anything else is a `BundleError`.
"""

import json
import re
from functools import cache
from pathlib import Path

from explorer.assets import palette

_ROOT = Path(__file__).resolve().parent
_IMPORT = re.compile(r'^import \{([^}]*)\} from "([^"]+)";', re.MULTILINE)
_DATA = re.compile(r'^import (\w+) from "([^"]+)" with \{ type: "json" \};', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(function|class|const) (\w+))", re.MULTILINE)
_OTHER_FORM = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)
# Of a declaration: what may hide a bracket, a bracket, its end, or one more name.
_TOKEN = re.compile(
    r"""//.*|/\*[\s\S]*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|\\."""
    r"|[(\[{}\]);]|,\s*(\w+)\s*=(?![=>])"
)
# A query, a hairline and --px itself stay as they are.
_PIXELS = re.compile(r"@(?:media|container)[^{]*|--px:[^;]*|(?<![\w.-])1px|(?<![\w.])(-?[\d.]+)px")
# For a page that has the window to itself. It is laid out for 1366 by 768.
SCREEN = ":root { --px: clamp(1px, min(100vw / 1400, 100vh / 780), 3px); }"


class BundleError(Exception):
    """A module asks for what cannot be joined."""


def script(module: str) -> str:
    """Return the code of a Panel component that is rendered by this module."""
    return f"export const render = {bundle(module)}.render;"


def styles(*names: str) -> list[str]:
    """Return stylesheets, named by their path in the package."""
    return [scalable((_ROOT / f"{name}.css").read_text(encoding="utf-8")) for name in names]


def scalable(css: str) -> str:
    """Make every px a multiple of the variable --px, by which a large screen enlarges it all."""
    return _PIXELS.sub(
        lambda found: f"calc({found[1]} * var(--px, 1px))" if found[1] else found[0], css
    )


@cache
def bundle(entry: str) -> str:
    """Return a JavaScript expression whose value holds the exports of the module `entry`."""
    bodies: list[str] = []
    exports: dict[Path, tuple[str, list[str]]] = {}  # each module's variable, and its names

    def add(path: Path, importers: tuple[Path, ...]) -> tuple[str, list[str]]:
        def link(found: re.Match[str]) -> str:
            variable, names = add((path.parent / found[2]).resolve(), (*importers, path))
            if unknown := [name for name in re.findall(r"\w+", found[1]) if name not in names]:
                raise BundleError(f"{path.name}: {found[2]} does not export {unknown[0]}.")
            return f"const {{{found[1]}}} = {variable};"

        def inline(found: re.Match[str]) -> str:
            data = json.loads((path.parent / found[2]).read_text(encoding="utf-8"))
            return f"const {found[1]} = {json.dumps(data)};"

        if path in importers:
            raise BundleError(f"{path.name} imports itself, through {importers[-1].name}.")
        if path not in exports:
            source = _DATA.sub(inline, _IMPORT.sub(link, path.read_text(encoding="utf-8")))
            names, body = _exported(source), _EXPORT.sub(r"\1", source)
            if other := _OTHER_FORM.search(body):
                raise BundleError(f"{path.name}: this form cannot be joined: {other[0]}")
            exports[path] = variable, _ = f"modules[{len(bodies)}]", names
            bodies.append(
                f"{variable} = (() => {{\n{body}\nreturn {{ {', '.join(names)} }};\n}})();"
            )
        return exports[path]

    result, _ = add(_ROOT / entry, ())
    head = f'"use strict";\nconst modules = [], PALETTE = {json.dumps(palette())};'
    return "\n".join(["(() => {", head, *bodies, f"return {result};", "})()"])


def _exported(source: str) -> list[str]:
    names = []
    for export in _EXPORT.finditer(source):
        names.append(export[3])
        depth = 0
        for token in _TOKEN.finditer(source, export.end()) if export[2] == "const" else ():
            depth += (token[0] in "([{") - (token[0] in ")]}")
            if depth == 0 and token[0] == ";":
                break
            if depth == 0 and token[1]:
                names.append(token[1])
    return names
