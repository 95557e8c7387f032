"""The upload button, which also accepts files that are dropped on it or on the page."""

from base64 import b64decode
from collections.abc import Callable
from typing import Any

import param

from engine.files import printable
from explorer.app.form.fields import Control
from explorer.app.settings import SETTINGS

NamedFile = tuple[str, bytes]


class Upload(Control):
    """Receives files in memory, and calls `action` with them. Nothing is written to disk.

    The browser sends each file in pieces, because the size of a websocket message is limited.
    """

    most_files = param.Integer(1)
    most_bytes = param.Integer()
    whole_page = param.Boolean(True, doc="Whether a drop anywhere on the page counts.")

    def __init__(self, action: Callable[[list[NamedFile]], object], **params: Any) -> None:
        super().__init__(**{"most_bytes": SETTINGS.limits.size} | params)
        self._action = action
        self._files: list[tuple[str, bytearray]] = []

    def say(self, message: str = "", *, failed: bool = False) -> None:
        self.param.update(helper_text=message, error_state=failed)

    def receive(self, message: dict[str, Any]) -> None:
        if message["type"] == "begin":
            self._files = []
            self.say("Reading…")
        elif message["type"] == "file" and len(self._files) < self.most_files:
            self._files.append((printable(str(message["name"])[:80]), bytearray()))
        elif message["type"] == "piece" and self._files:
            self._files[-1][1].extend(b64decode(message["data"]))
            if sum(len(content) for _, content in self._files) > self.most_bytes:
                self._files = []
        elif message["type"] == "refused":
            self.say(str(message["reason"])[:200], failed=True)
        elif message["type"] == "end" and self._files:
            files, self._files = [(name, bytes(content)) for name, content in self._files], []
            self._action(files)
