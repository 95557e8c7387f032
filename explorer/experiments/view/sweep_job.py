"""One visitor's experiment, running on the threads that all visitors share."""

import asyncio
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from engine import Limits
from explorer.app.worker import Failed, as_failure, shared_pool, threads_for, visitor_has_left
from explorer.experiments.measurement import measure_task
from explorer.experiments.runs import Row, Task
from explorer.parallel.jobs import JobQueue

_REDRAW_SECONDS = 0.5  # Seconds between two redraws of the plots.
_EXTRA_QUEUED = 4  # This many extra runs are queued, so that no thread idles during a redraw.


class SweepJob:
    """Runs the tasks and adds each result to `rows`, until all are done or `stop` is called."""

    def __init__(self, tasks: Sequence[Task], limits: Limits, rows: dict[Task, Row]) -> None:
        self._tasks, self._limits, self._rows = tasks, limits, rows
        self._queue: JobQueue[Task, Row] | None = None
        self._stopped = False

    def stop(self) -> None:
        self._stopped = True
        if self._queue:
            self._queue.stop()

    async def run(self, redraw: Callable[[], object]) -> None:
        if self._stopped:
            return
        ready, due = asyncio.Event(), 0.0
        wake = partial(asyncio.get_running_loop().call_soon_threadsafe, ready.set)
        work = partial(measure_task, limits=self._limits)
        width = threads_for("experiment") + _EXTRA_QUEUED
        self._queue = JobQueue(work, self._tasks, shared_pool("experiment"), width, wake)
        with self._queue as queue:
            while queue.refill() and not visitor_has_left():
                with suppress(TimeoutError):
                    await asyncio.wait_for(ready.wait(), _REDRAW_SECONDS)
                ready.clear()
                try:
                    self._rows.update(queue.take_finished())
                except MemoryError:
                    raise Failed("The server ran out of memory: lower the budget.") from None
                except Exception as error:
                    raise as_failure(error) from None
                if time.monotonic() >= due:
                    due = time.monotonic() + _REDRAW_SECONDS
                    redraw()
