"""The Explore page and one run in a single HTML file, which needs no server."""

import json
import re
from base64 import b64encode
from collections.abc import Iterator
from hashlib import sha256
from html import escape

from engine import Trace
from engine.files import gzipped, printable, software
from engine.running import Monitor
from explorer.assets import style
from explorer.bundle import bundle, styles
from explorer.player.payload import pack_trace

_CHUNK = 1 << 22  # bytes compressed between reports
_START = """
const run = document.getElementById("run");
player.mount(document.querySelector("main"), run.textContent, JSON.parse(run.dataset.start));
"""
_LAYOUT = "body { margin: 0; } main { position: fixed; inset: 0; container-type: size; }"


def offline_page(trace: Trace, step: int, dark: bool, by_order: bool, monitor: Monitor) -> str:
    script = f"const player = {bundle('player/js/explore-offline.js')};{_START}"
    script = re.sub(r"<(?=/script|!--)", r"\\x3c", script, flags=re.IGNORECASE)
    # Only that script may run, and nothing may be fetched.
    policy = (
        f"default-src 'none'; script-src 'sha256-{_base64(sha256(script.encode()).digest())}'; "
        "style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'"
    )
    title = " against ".join(printable(name[:60]) for name in trace.names)
    run = _base64(b"".join(gzipped(_chunks(pack_trace(trace), monitor))))
    start = json.dumps({"step": step, "alwaysDark": dark, "byOrder": by_order})
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="generator" content="{software.NAME} {software.version()}">
<title>{escape(title)} · A* explorer</title>
<link rel="icon" href="data:image/svg+xml;base64,{_base64(style("icon.svg").encode())}">
<style>
{"".join(styles("player/player", "player/explore"))}
{_LAYOUT}
</style>
</head>
<body>
<main><noscript>This replay needs JavaScript.</noscript></main>
<script id="run" type="application/octet-stream" data-start="{escape(start)}">{run}</script>
<script>{script}</script>
</body>
</html>
"""


def _chunks(content: bytes, monitor: Monitor) -> Iterator[bytes]:
    for start in range(0, len(content), _CHUNK):
        monitor.report("Packing the run", start / len(content))
        yield content[start : start + _CHUNK]


def _base64(content: bytes) -> str:
    return b64encode(content).decode()
