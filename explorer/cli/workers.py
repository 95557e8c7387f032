"""Running pairs on threads, which kernels allow by releasing the GIL."""

import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor, wait
from typing import Generic, TypeVar

from engine import InputError, LimitError, Progress
from explorer.cli.console import Console
from explorer.cli.files import Pair

_Outcome = TypeVar("_Outcome")
_AHEAD = 4  # pairs held per thread, so that one slow pair does not idle the others at once
_POLL = 0.1


def cores() -> int:
    """Return how many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_order(
    work: Callable[..., _Outcome], pairs: Iterator[Pair], threads: int, console: Console
) -> Generator[tuple[Pair, _Outcome], None, None]:
    """Yield each pair with `work(a, b, progress=, cancel=)`. Closing this cancels what is left.

    Even one pair gets a thread, so that Ctrl-C never lands inside the compiler.
    """
    cancel = threading.Event()
    pool = ThreadPoolExecutor(threads)
    jobs: deque[_Job[_Outcome]] = deque()
    unreadable = None
    try:
        while True:
            try:
                pair = next(pairs, None)
            except (InputError, LimitError) as error:
                pair, unreadable = None, error  # the pairs before it still count
            if pair is None:
                break
            jobs.append(_Job(pool, work, pair, cancel))
            while jobs and (len(jobs) >= _AHEAD * threads or jobs[0].future.done()):
                yield jobs.popleft().finish(console)
        while jobs:
            yield jobs.popleft().finish(console)
    finally:
        cancel.set()
        pool.shutdown(wait=False, cancel_futures=True)
    if unreadable is not None:
        raise unreadable


class _Job(Generic[_Outcome]):
    def __init__(
        self, pool: Executor, work: Callable[..., _Outcome], pair: Pair, cancel: threading.Event
    ) -> None:
        self._pair = pair
        self._latest = latest = deque([Progress("Starting", 0, 0)], maxlen=1)
        a, b = pair.a.sequence, pair.b.sequence
        self.future = pool.submit(work, a, b, progress=latest.append, cancel=cancel)

    def finish(self, console: Console) -> tuple[Pair, _Outcome]:
        console.show(self._pair.number, self._latest[0])
        while not wait([self.future], _POLL).done:
            console.show(self._pair.number, self._latest[0])
        try:
            return self._pair, self.future.result()
        except (InputError, LimitError) as error:
            raise type(error)(f"{self._pair}: {error}") from None
