"""Panel components whose views are the modules in explorer/player/js."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from typing import Any, ClassVar

import panel as pn
import param
from panel.custom import JSComponent

from explorer.app.store import Store
from explorer.app.worker import Failed, Superseded, Worker
from explorer.bundle import styles


def spawn(task: Callable[[], Awaitable[object]]) -> None:
    """Run a coroutine on the visitor's document, once their page is there to show its results."""

    async def quietly() -> None:
        with suppress(Superseded, asyncio.CancelledError):
            await task()

    if pn.state.loaded:
        pn.state.execute(quietly)
    else:
        pn.state.onload(quietly)


class Stage(JSComponent):
    """The main area of a page. pages/host.js is its other half.

    A message of type "x" goes to the method `on_x`. A question, which has an id, goes to the
    coroutine `answer_x`, and the bytes that it returns go back. Anything large travels that way,
    so that the browser keeps it only for as long as it is shown.
    """

    dark = param.Boolean(False)
    progress = param.Dict(None, allow_None=True)
    notices = param.List()
    retries = param.Boolean(False, doc="Whether it has an `on_retry`, to offer after Cancel.")

    _stylesheets: ClassVar[list[str]] = styles("player/player")

    def __init__(self, store: Store) -> None:
        frame = {"container-type": "size", "overflow": "hidden"}
        super().__init__(sizing_mode="stretch_both", margin=0, styles=frame, dark=store.dark)
        self._store = store
        self._worker = Worker(partial(setattr, self, "progress"))
        store.param.watch(lambda event: setattr(self, "dark", event.new), "dark")

    def on_cancel(self, message: dict[str, Any]) -> None:
        self._worker.cancel()

    def _handle_msg(self, message: Any) -> None:
        if "id" in message:
            spawn(partial(self._answer, message))
        else:
            getattr(self, f"on_{message['type']}")(message)

    async def _answer(self, question: dict[str, Any]) -> None:
        reply = None
        try:
            reply = await getattr(self, f"answer_{question['type']}")(question)
        except Failed as failure:
            self.notices = [str(failure)]
        finally:
            self._send_msg({"id": question["id"], "reply": reply})
