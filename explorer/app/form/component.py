"""The Panel component that shows a form, and routes the browser's messages to its parts."""

import asyncio
from typing import Any, ClassVar

import param
from panel.custom import JSComponent

from explorer.app.form.fields import Button, Column, Download, Field, Part
from explorer.bundle import script, styles


class Form(JSComponent):
    tree = param.Dict()

    _esm = script("app/form/js/form.js")
    _stylesheets: ClassVar[list[str]] = styles("app/form/form")

    def __init__(self) -> None:
        super().__init__(sizing_mode="stretch_width", margin=0)
        self._root = Column()
        self._parts: dict[int, Part] = {}
        self._send_is_scheduled = False

    def show(self, *parts: Part) -> None:
        self._root.objects = list(parts)
        self._send()

    def _send(self) -> None:
        self._send_is_scheduled = False
        self._parts = {part.id: part for part in self._root.walk()}
        for part in self._parts.values():
            part.changed = self._send_soon
        self.tree = self._root.describe()

    def _send_soon(self) -> None:
        """Send the tree on the event loop's next turn, so that many changes make one message."""
        if not self._send_is_scheduled:
            self._send_is_scheduled = True
            asyncio.get_running_loop().call_soon(self._send)

    def repeat(self, change: dict[str, Any]) -> bool:
        """Apply a change that the visitor made while disconnected, and return whether it worked.

        The control is found by its label, because its id differs in a new session.
        """
        for part in self._root.walk():
            if getattr(part, "label", None) != change["label"]:
                continue
            if isinstance(part, Field):
                part.enter(change.get("value"))
                return True
            if isinstance(part, Button) and not isinstance(part, Download):
                part.receive(change)
                return True
        return False

    def _handle_msg(self, message: Any) -> None:
        # The part may have been removed while the message was on its way.
        part = self._parts.get(message["id"])
        if part is not None and (reply := part.receive(message)) is not None:
            self._send_msg(reply)
