"""The base of all Panel components that JavaScript draws. js/host.js is the browser's half."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

import panel as pn
import param
from panel.custom import JSComponent

from engine import InputError, LimitError
from engine.running import Monitor
from explorer.notices import (
    failure_notice,
)
from explorer.player.panel_patch import patch_message_delivery

# The stylesheets' container queries need these styles on the component.
CONTAINER_STYLES = {"container-type": "size", "overflow": "hidden"}
patch_message_delivery()


class View(JSComponent):
    """A component that exchanges messages with its JavaScript.

    A message of type "x" is passed to the method `_on_x`. If there is a coroutine `_answer_x`
    instead, the message is a question, and the bytes that the coroutine returns are sent back.

    Large data travels as such an answer and not as a parameter, so that the browser holds it only
    while it is shown.
    """

    dark = param.Boolean(False, doc="Whether to use the dark colours.")
    _notices = param.List(doc="Each notice is a `str`, or a `ShownNotice` with its kind.")
    _features: tuple[object, ...] = ()  # Other objects that handle some of the messages.

    def _handler(self, name: str) -> Any:
        """Return the method of this name, of the view or of one of its features, or None."""
        owners = (self, *self._features)
        return next((getattr(owner, name) for owner in owners if hasattr(owner, name)), None)

    def _handle_msg(self, message: Any) -> None:
        if self._handler(f"_answer_{message['type']}"):
            self._spawn(partial(self._answer, message))
            return
        try:
            self._handler(f"_on_{message['type']}")(message)
        finally:
            if "id" in message:  # The browser is waiting to hear that this message was handled.
                self._send_msg({"id": message["id"], "reply": None})

    async def _answer(self, question: dict[str, Any]) -> None:
        reply = None
        try:
            reply = await self._handler(f"_answer_{question['type']}")(question)
        except (InputError, LimitError) as failure:
            self._notices = [failure_notice(failure)]
        finally:
            self._send_msg({"id": question["id"], "reply": reply})

    def _spawn(self, task: Callable[[], Awaitable[object]]) -> None:
        pn.state.execute(task)

    async def _compute(self, topic: str, job: Callable[[Monitor], bytes], size: int = 0) -> bytes:
        """Run a job on a thread. `Stage` overrides this, and schedules by `topic` and `size`."""
        return await asyncio.to_thread(job, Monitor())
