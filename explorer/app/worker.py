"""Runs a visitor's jobs on the server's threads, so that the event loop stays responsive."""

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, Literal, TypeVar

import panel as pn

from engine import Cancelled, InputError, LimitError, Progress
from engine.running import Monitor
from explorer.app.settings import SETTINGS
from explorer.app.warm_up import is_compiling
from explorer.notices import as_server_refusal
from explorer.parallel.jobs import Job

_Value = TypeVar("_Value")
Lane = Literal["short", "long", "experiment"]
_WAITING = Progress("Waiting for other searches to finish", 0, 0)
_CANCELLED = "Cancelled. The picture still shows the previous run."
_POLL = 0.15  # Seconds between updates of the progress bar. A quicker job shows no bar.
SHORT = 3000  # A pair with at most this many letters in total counts as a short job.
_COMPILING = "Compiling the engine. This happens once, and takes about ten seconds."


def threads_for(lane: Lane) -> int:
    """Return how many threads the server has for one kind of work.

    Each kind has threads of its own, so that a short search never waits behind a long one, and no
    search waits behind an experiment.
    """
    sizes = {"short": 2, "long": SETTINGS.searches, "experiment": max(SETTINGS.searches - 1, 1)}
    return sizes[lane]


@cache
def shared_pool(lane: Lane) -> ThreadPoolExecutor:
    """Return the threads that all visitors share for one kind of work."""
    return ThreadPoolExecutor(threads_for(lane), thread_name_prefix=lane)


def is_heavy(a: str, b: str) -> bool:
    return len(a) + len(b) > SHORT


class Superseded(Exception):
    """A newer job has taken this job's place, so nobody wants its outcome."""


class Failed(InputError):
    """A job ended without a value. The message is worded for the visitor."""

    kind = "failure"


class _CancelledByVisitor(Failed):
    kind = "cancelled"  # The page offers "Run again" beside a notice of this kind.


class Worker:
    """Runs one job at a time for one visitor. Starting a job cancels the previous one.

    `show` is called with the job's progress as a dictionary, and with None when the job has ended.
    """

    def __init__(self, show: Callable[[dict[str, Any] | None], object] = lambda _: None) -> None:
        self._show = show
        self._job: Job[Any] | None = None

    def cancel(self) -> None:
        if self._job:
            self._job.cancel()

    async def run(self, work: Callable[[Monitor], _Value], *, heavy: bool = True) -> _Value:
        """Run `work` on a thread and return its value, or raise `Failed` or `Superseded`.

        Pass `heavy=False` for work that is known to be quick, so that it skips the long searches.
        """

        def start(monitor: Monitor) -> _Value:
            monitor.report("Working", 0)
            return work(monitor)

        self.cancel()
        self._job = job = Job(shared_pool("long" if heavy else "short"), start)
        future = asyncio.wrap_future(job.future)
        try:
            while not (await asyncio.wait([future], timeout=_POLL))[0] and not job.is_cancelled:
                if visitor_has_left():
                    job.cancel()
                shown = Progress(_COMPILING, 0, 0) if is_compiling() else job.progress or _WAITING
                self._show(shown._asdict())
        finally:
            future.cancel()
            is_latest = job is self._job
            if is_latest:
                self._show(None)
                if job.future.done():
                    self._job = None  # Otherwise the job would keep its result in memory.
        error = Cancelled() if future.cancelled() else future.exception()
        if not is_latest:
            raise Superseded
        if error:
            raise as_failure(error)
        return future.result()


def as_failure(error: BaseException) -> Failed:
    """Return a job's error in words for the visitor. An unexpected error is also logged."""
    if isinstance(error, Cancelled):
        return _CancelledByVisitor(_CANCELLED)
    if isinstance(error, InputError | LimitError):
        return Failed(as_server_refusal(error))
    if isinstance(error, MemoryError):
        return Failed("The server ran out of memory.")
    logging.getLogger(__name__).error("A job failed", exc_info=error)
    return Failed("That failed unexpectedly. The server's log has the details.")


def visitor_has_left() -> bool:
    """Return whether the visitor's tab has closed.

    This looks at the connection, which drops at once. The session itself lingers for a while.
    """
    document = pn.state.curdoc
    if document is None:
        return False
    session = getattr(document.session_context, "session", None)
    return session is None or session.connection_count == 0
