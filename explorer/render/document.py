"""The skeleton of an HTML page that needs no server."""

from base64 import b64encode
from collections.abc import Iterable
from html import escape

from engine.files import gzipped, software
from explorer.assets import style


def document(title: str, css: str, body: str, scripts: str) -> str:
    """Return a whole HTML page, which may fetch nothing from the network.

    `scripts` names the scripts that may run, in the syntax of a Content Security Policy.
    """
    policy = (
        f"default-src 'none'; script-src {scripts}; "
        "style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'"
    )
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="generator" content="{software.NAME} {software.version()}">
<title>{escape(title)} · A* explorer</title>
<link rel="icon" href="data:image/svg+xml;base64,{base64(style("icon.svg").encode())}">
<style>
{css}
</style>
</head>
<body>
{body}
</body>
</html>
"""


def unseen_heading(text: str) -> str:
    """Return an h1 for screen readers, for a page whose picture needs all of the screen."""
    unseen = "position: fixed; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%)"
    return f'<h1 style="{unseen}">{escape(text)}</h1>\n'


def packed(chunks: Iterable[bytes]) -> str:
    """Return the bytes gzipped and in base64, for `inflate` of explore-offline.js to read."""
    return base64(b"".join(gzipped(chunks)))


def base64(content: bytes) -> str:
    return b64encode(content).decode()
