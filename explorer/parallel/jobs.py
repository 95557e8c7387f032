"""Jobs that report their progress and can be cancelled, and a queue that feeds them to a pool."""

import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from functools import partial
from typing import Any, Generic, Self, TypeVar

from engine import InputError, LimitError, Progress
from engine.running import Monitor
from explorer.parallel.pools import thread_pool

_Task = TypeVar("_Task")
_Value = TypeVar("_Value")
_TASKS_PER_THREAD = 4  # With several tasks queued, one slow task does not leave threads idle.
_POLL = 0.1  # Seconds between two reports of progress.
_JOBS_ON_THREADS: set["Job[Any]"] = set()  # Those that are running or waiting for a thread.


class Job(Generic[_Value]):
    """One call of `work(monitor=...)`, submitted to an executor. `future` holds its outcome.

    On a thread, the work reports progress and notices cancellation through its monitor. A monitor
    cannot reach into another process, so work that runs there gets one that does nothing.
    """

    def __init__(self, executor: Executor, work: Callable[..., _Value]) -> None:
        self._cancel = threading.Event()
        self._reports: deque[Progress] = deque(maxlen=1)
        self.future: Future[_Value]
        if isinstance(executor, ThreadPoolExecutor):
            self.future = executor.submit(work, monitor=Monitor(self._reports.append, self._cancel))
            _JOBS_ON_THREADS.add(self)
            self.future.add_done_callback(lambda _: _JOBS_ON_THREADS.discard(self))
        else:
            self.future = executor.submit(partial(work, monitor=Monitor()))

    @property
    def progress(self) -> Progress | None:
        """The latest report of the work, or None if it has made none yet."""
        return self._reports[0] if self._reports else None

    @property
    def is_cancelled(self) -> bool:
        return self._cancel.is_set()

    def cancel(self) -> None:
        """Drop the job if it has not started, and otherwise ask it to stop at its next report."""
        self._cancel.set()
        self.future.cancel()


def _cancel_jobs_on_threads() -> None:
    for job in list(_JOBS_ON_THREADS):
        job.cancel()


# Before Python exits, it waits for the threads of every pool, so a server that was stopped would
# first finish all its searches. The hooks of `atexit`, and with them Bokeh's `on_server_unloaded`,
# run only after that wait. This hook, which `concurrent.futures` also uses, runs before it.
threading._register_atexit(_cancel_jobs_on_threads)  # type: ignore[attr-defined]  # noqa: SLF001


class JobQueue(Generic[_Task, _Value]):
    """Runs `work(task, monitor=...)` for each task, with at most `width` jobs submitted at a time.

    The bound keeps a huge input out of memory, and lets others who share the executor have a turn.
    `wake` is called, from any thread, whenever a job ends. Leaving the `with` block cancels all
    jobs that remain.

    For results in the order of the tasks, iterate over `in_order`. For results as they finish:

        while queue.refill():
            ...  # Wait until `wake` has been called.
            for task, value in queue.take_finished():
                ...
    """

    def __init__(
        self,
        work: Callable[..., _Value],
        tasks: Iterable[_Task],
        executor: Executor,
        width: int,
        wake: Callable[[], object] = lambda: None,
    ) -> None:
        self._work, self._tasks = work, iter(tasks)
        self._executor, self._width, self._wake = executor, width, wake
        self._jobs: dict[Job[_Value], _Task] = {}  # The oldest job comes first.

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def refill(self) -> bool:
        """Submit tasks until the queue is full, and return whether any result is still to come."""
        while len(self._jobs) < self._width and self._submit_next():
            pass
        return bool(self._jobs)

    def take_finished(self) -> Iterator[tuple[_Task, _Value]]:
        """Yield each finished task with its result, without waiting for the others."""
        for job in [job for job in self._jobs if job.future.done()]:
            yield self._jobs.pop(job), job.future.result()

    def in_order(self, show: Callable[[_Task, Progress], object]) -> Iterator[tuple[_Task, _Value]]:
        """Yield each task with its result, in order. `show` gets the awaited task's progress.

        Tasks are read one at a time, so that results flow while a slow pipe is still being read.
        If the input turns out to be bad, the results before the fault are yielded first.
        """
        bad_input = None
        while True:
            try:
                if not self._submit_next():
                    break
            except (InputError, LimitError) as error:
                bad_input = error
                break
            while self._jobs and (len(self._jobs) >= self._width or self._oldest().future.done()):
                yield self._wait_for_oldest(show)
        while self._jobs:
            yield self._wait_for_oldest(show)
        if bad_input is not None:
            raise bad_input

    def stop(self) -> None:
        """Cancel the submitted jobs, and drop the tasks that were not yet submitted."""
        self._tasks = iter(())
        # Newest first, or a thread that is freed could start a job that is about to be cancelled.
        while self._jobs:
            job, _ = self._jobs.popitem()
            job.cancel()

    def _submit_next(self) -> bool:
        task = next(self._tasks, None)
        if task is None:
            return False
        job = Job(self._executor, partial(self._work, task))
        self._jobs[job] = task
        wake = self._wake
        job.future.add_done_callback(lambda _: wake())
        return True

    def _oldest(self) -> Job[_Value]:
        return next(iter(self._jobs))

    def _wait_for_oldest(self, show: Callable[[_Task, Progress], object]) -> tuple[_Task, _Value]:
        job = self._oldest()
        while True:
            show(self._jobs[job], job.progress or Progress("Starting", 0, 0))
            if wait([job.future], _POLL).done:
                return self._jobs.pop(job), job.future.result()


def on_threads(
    work: Callable[..., _Value],
    tasks: Iterable[_Task],
    threads: int,
    show: Callable[[_Task, Progress], object] = lambda *_: None,
) -> Generator[tuple[_Task, _Value], None, None]:
    """Run a `JobQueue` on new threads, and yield its results in order. Closing this cancels it.

    Commands use this even for a single task. Python delivers Ctrl-C to the main thread, and it must
    not arrive while that thread is inside Numba's compiler.
    """
    with (
        thread_pool(threads) as pool,
        JobQueue(work, tasks, pool, _TASKS_PER_THREAD * threads) as queue,
    ):
        yield from queue.in_order(show)
