"""Running the engine off the event loop, with progress and Cancel."""

import asyncio
import logging
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, TypeVar

import panel as pn

from engine import Cancelled, InputError, LimitError, Progress
from engine.running import Monitor
from explorer.app.settings import SETTINGS
from explorer.app.warm_up import is_compiling

_Value = TypeVar("_Value")
CANCELLED = "Cancelled. The picture still shows the run before."
_POLL = 0.15  # seconds; anything quicker shows no progress bar
SHORT = 3000  # letters in both sequences
_COMPILING = "Compiling the engine. This happens once, and takes about ten seconds."


@cache
def _pool(heavy: bool) -> ThreadPoolExecutor:
    """Short jobs have a lane of their own, so that they never wait behind long ones."""
    return ThreadPoolExecutor(SETTINGS.searches if heavy else 2, thread_name_prefix="search")


def is_heavy(a: str, b: str) -> bool:
    return len(a) + len(b) > SHORT


class Superseded(Exception):
    """A newer job took this one's place, or the visitor has left: nobody wants its outcome."""


class Failed(InputError):
    """A job ended without a value. The message is for the visitor."""


class Worker:
    """Runs one job at a time for one visitor: starting another cancels the one before."""

    def __init__(self, show: Callable[[dict[str, Any] | None], object] = lambda _: None) -> None:
        self._show = show
        self._cancel = threading.Event()

    def cancel(self) -> None:
        self._cancel.set()

    async def run(self, job: Callable[[Monitor], _Value], *, heavy: bool = True) -> _Value:
        """Return what `job` returns, or raise `Failed` or `Superseded`."""
        self._cancel.set()
        self._cancel = cancel = threading.Event()
        latest = [Progress("Waiting for other searches to finish", 0, 0)]
        monitor = Monitor(lambda progress: latest.__setitem__(0, progress), cancel)

        def work() -> _Value:
            monitor.report("Working", 0)
            return job(monitor)

        future = asyncio.wrap_future(_pool(heavy).submit(work))
        try:
            while not (await asyncio.wait([future], timeout=_POLL))[0] and not cancel.is_set():
                if visitor_has_left():
                    cancel.set()
                shown = Progress(_COMPILING, 0, 0) if is_compiling() else latest[0]
                self._show(shown._asdict())
        finally:
            future.cancel()
            if cancel is self._cancel:
                self._show(None)
        if future.cancelled() or (error := future.exception()) or cancel is not self._cancel:
            if cancel is not self._cancel:
                raise Superseded
            raise Failed(_explain(Cancelled() if future.cancelled() else error))
        return future.result()


def _explain(error: BaseException | None) -> str:
    if isinstance(error, Cancelled):
        return CANCELLED
    if isinstance(error, InputError | LimitError):
        return str(error)
    if isinstance(error, MemoryError):
        return "The server ran out of memory."
    logging.getLogger(__name__).error("A job failed", exc_info=error)
    return "That failed unexpectedly. The server's log has the details."


def visitor_has_left() -> bool:
    """A closed tab drops its connection at once, though its session lingers for a while."""
    document = pn.state.curdoc
    if document is None:
        return False
    session = getattr(document.session_context, "session", None)
    return session is None or session.connection_count == 0
