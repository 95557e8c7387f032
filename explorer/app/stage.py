"""The base class of a page's main area, and helpers that the pages' main areas share."""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable, Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import Any

import panel as pn
import param

from engine.options import SEED_HEURISTICS
from engine.running import Monitor
from explorer.app.store import Store
from explorer.app.worker import SHORT, Superseded, Worker
from explorer.player.view import CONTAINER_STYLES, View


def spawn(task: Callable[[], Awaitable[object]]) -> None:
    """Start a coroutine for the current visitor, waiting first until their page has loaded."""

    async def quietly() -> None:
        with suppress(Superseded, asyncio.CancelledError):
            await task()

    if pn.state.loaded:
        pn.state.execute(quietly)
    else:
        pn.state.onload(quietly)


class Stage(View):
    """The main area of a page: a Panel component that JavaScript draws.

    A stage runs its jobs on the threads that all visitors share. The main job shows a progress bar.
    Each side job has a topic, and cancels only an earlier job on the same topic.
    """

    progress = param.Dict(None, allow_None=True)
    retries = param.Boolean(False, doc="Whether to offer a retry (`_on_retry`) after Cancel.")

    def __init__(self, store: Store) -> None:
        super().__init__(
            sizing_mode="stretch_both",
            height=None,
            margin=0,
            styles=CONTAINER_STYLES,
            dark=store.dark,
        )
        self._store = store
        self._worker = Worker(partial(setattr, self, "progress"))
        self._side_workers: dict[str, Worker] = defaultdict(Worker)
        store.param.watch(lambda event: setattr(self, "dark", event.new), "dark")
        store.param.watch(self._add_notices, "notices")

    def _add_notices(self, event: Any) -> None:
        self._notices = list(dict.fromkeys([*self._notices, *event.new]))

    def stop(self) -> None:
        for worker in (self._worker, *self._side_workers.values()):
            worker.cancel()

    def _on_cancel(self, message: dict[str, Any]) -> None:
        self.stop()

    def _spawn(self, task: Callable[[], Awaitable[object]]) -> None:
        spawn(task)

    async def _compute(self, topic: str, job: Callable[[Monitor], bytes], size: int = 0) -> bytes:
        """Run a side job on `size` letters, cancelling any earlier job on the same topic."""
        return await self._side_workers[topic].run(job, heavy=size > SHORT)


def next_in(choices: Iterable[str], current: str | None, direction: int) -> str:
    """Return the choice after `current`, or before it if `direction` is -1.

    The choices wrap around. If `current` is not among them, the first is returned.
    """
    ring = list(choices)
    return ring[(ring.index(current) + direction) % len(ring)] if current in ring else ring[0]


def switched(
    name: str, value: str, direction: int, heuristics: Iterable[str] = SEED_HEURISTICS
) -> dict[str, str]:
    """Return the next value of the option "prune" or "heuristic", for a presenter's key press."""
    if name == "prune":
        return {"prune": "start" if value == "none" else "none"}
    return {"heuristic": next_in(heuristics, value, direction)}
