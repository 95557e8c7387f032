"""Running tasks on threads, which kernels allow by releasing the GIL."""

import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor, wait
from typing import Generic, TypeVar

from engine import InputError, LimitError, Progress
from explorer.cli.console import Console, labelled
from explorer.cli.files import Pair

_Task = TypeVar("_Task")
_Outcome = TypeVar("_Outcome")
_AHEAD = 4  # tasks held per thread, so that one slow task does not idle the others at once
_POLL = 0.1


def cores() -> int:
    """Return how many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_order(
    work: Callable[..., _Outcome], pairs: Iterator[Pair], threads: int, console: Console
) -> Generator[tuple[Pair, _Outcome], None, None]:
    """Yield each pair with `work(a, b, progress=, cancel=)`, as `on_threads` does."""

    def on_pair(pair: Pair, **hooks: object) -> _Outcome:
        try:
            return work(pair.a.sequence, pair.b.sequence, **hooks)
        except (InputError, LimitError) as error:
            raise labelled(pair, error) from None

    return on_threads(on_pair, pairs, threads, lambda pair, now: console.show(pair.number, now))


def on_threads(
    work: Callable[..., _Outcome],
    tasks: Iterator[_Task],
    threads: int,
    show: Callable[[_Task, Progress], object] = lambda *_: None,
) -> Generator[tuple[_Task, _Outcome], None, None]:
    """Yield each task in order, with `work(task, progress=, cancel=)`.

    `show` is told of the task that is being waited for. Closing this cancels what is left. Even
    one task gets a thread, so that Ctrl-C never lands inside the compiler.
    """
    cancel = threading.Event()
    pool = ThreadPoolExecutor(threads)
    jobs: deque[_Job[_Task, _Outcome]] = deque()
    unreadable = None
    try:
        while True:
            try:
                task = next(tasks, None)
            except (InputError, LimitError) as error:
                task, unreadable = None, error  # the tasks before it still count
            if task is None:
                break
            jobs.append(_Job(pool, work, task, cancel))
            while jobs and (len(jobs) >= _AHEAD * threads or jobs[0].future.done()):
                yield jobs.popleft().finish(show)
        while jobs:
            yield jobs.popleft().finish(show)
    finally:
        cancel.set()
        pool.shutdown(wait=False, cancel_futures=True)
    if unreadable is not None:
        raise unreadable


class _Job(Generic[_Task, _Outcome]):
    def __init__(
        self, pool: Executor, work: Callable[..., _Outcome], task: _Task, cancel: threading.Event
    ) -> None:
        self._task = task
        self._latest = latest = deque([Progress("Starting", 0, 0)], maxlen=1)
        self.future = pool.submit(work, task, progress=latest.append, cancel=cancel)

    def finish(self, show: Callable[[_Task, Progress], object]) -> tuple[_Task, _Outcome]:
        show(self._task, self._latest[0])
        while not wait([self.future], _POLL).done:
            show(self._task, self._latest[0])
        return self._task, self.future.result()
