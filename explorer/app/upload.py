"""A button for files, which also takes those that are dropped on the page."""

from base64 import b64decode
from collections.abc import Callable
from typing import Any, ClassVar

import param
from panel.custom import JSComponent

from engine._files.record import printable
from explorer.app.components import script, styles
from explorer.app.settings import SETTINGS

NamedFile = tuple[str, bytes]


class Upload(JSComponent):
    """Files arrive in pieces, since a websocket message is capped. They never touch the disk."""

    label = param.String()
    hint = param.String()
    most_files = param.Integer(1)
    most_bytes = param.Integer()
    whole_page = param.Boolean(True, doc="Whether a drop anywhere on the page counts.")
    message = param.String(doc="Shown under the button, as plain text.")
    failed = param.Boolean(doc="Whether the message is a problem.")

    _esm = script("controls/upload.js")
    _stylesheets: ClassVar[list[str]] = styles("upload")

    def __init__(self, receive: Callable[[list[NamedFile]], object], **params: Any) -> None:
        layout = {"sizing_mode": "stretch_width", "margin": (5, 12, 0, 12)}
        super().__init__(most_bytes=SETTINGS.limits.size, **layout | params)
        self._receive = receive
        self._parts: list[tuple[str, bytearray]] = []

    def say(self, message: str = "", *, failed: bool = False) -> None:
        self.param.update(message=message, failed=failed)

    def _handle_msg(self, message: Any) -> None:
        if message["type"] == "begin":
            self._parts = []
            self.say("Reading…")
        elif message["type"] == "file" and len(self._parts) < self.most_files:
            self._parts.append((printable(str(message["name"])[:80]), bytearray()))
        elif message["type"] == "piece" and self._parts:
            self._parts[-1][1].extend(b64decode(message["data"]))
            if sum(len(content) for _, content in self._parts) > self.most_bytes:
                self._parts = []
        elif message["type"] == "refused":
            self.say(str(message["reason"])[:200], failed=True)
        elif message["type"] == "end" and self._parts:
            files, self._parts = [(name, bytes(content)) for name, content in self._parts], []
            self._receive(files)
