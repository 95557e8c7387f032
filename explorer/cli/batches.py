"""Aligning many pairs on all cores, in order.

Handing a short pair to a thread costs as much as aligning it, so pairs go in batches. Threads start
at once, but on short pairs they mostly wait for the GIL. So if the threads have not finished after
a while, the remaining pairs go to processes, which take about a second to start.
"""

import time
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor
from contextlib import closing
from functools import partial

from engine import InputError, LimitError, Result
from engine.files import labelled
from engine.running import Monitor
from explorer.cli.console import Console
from explorer.cli.files import Pair
from explorer.parallel.jobs import on_threads
from explorer.parallel.pools import process_pool

Done = list[tuple[Pair, Result]]
_Align = Callable[..., Result]
_Outcome = Result | InputError | LimitError
# Processor seconds, including the loading of kernels, after which the work moves to processes.
_SECONDS_ON_THREADS = 1.5
# A batch is closed once it holds this many letters, so a pair this long never shares its batch with
# later ones.
_MOST_LETTERS = 1_000_000
_MOST_PAIRS = 200  # The most pairs in one batch.
# A batch may hold one pair for every 16 that have been read so far.
_BATCH_SIZE_DIVISOR = 16


def on_all_cores(
    align: _Align, pairs: Iterator[Pair], cores: int, console: Console
) -> Generator[Done, None, None]:
    """Yield the pairs with their results, one batch at a time, in the order of the input."""
    deadline, batches = time.process_time() + _SECONDS_ON_THREADS, _batches(pairs)

    def until_deadline() -> Iterator[list[Pair]]:
        for batch in batches:
            yield batch
            if cores > 1 and time.process_time() > deadline:
                return

    yield from _results(partial(_align_on_thread, align), until_deadline(), cores, console)
    if cores == 1 or time.process_time() <= deadline:  # The threads have done all the pairs.
        return
    # The pool starts no process until it is given work.
    with process_pool(cores, "--threads") as pool:
        yield from _results(partial(_align_in_process, pool, align), batches, cores, console)


def _results(
    work: Callable[..., list[_Outcome]], batches: Iterator[list[Pair]], cores: int, console: Console
) -> Iterator[Done]:
    done = on_threads(work, batches, cores, lambda batch, now: console.show(batch[0].number, now))
    with closing(done):
        for batch, outcomes in done:
            results = [outcome for outcome in outcomes if isinstance(outcome, Result)]
            yield list(zip(batch, results, strict=False))
            if isinstance(last := outcomes[-1], Exception):
                raise labelled(batch[len(results)], last)


def _batches(pairs: Iterator[Pair]) -> Iterator[list[Pair]]:
    """Group the pairs. The first batches are small, so that even a short file uses all cores."""
    batch: list[Pair] = []
    letters = 0
    try:
        for pair in pairs:
            batch.append(pair)
            letters += len(pair.a.sequence) + len(pair.b.sequence)
            if (
                len(batch) >= min(pair.number // _BATCH_SIZE_DIVISOR, _MOST_PAIRS)
                or letters >= _MOST_LETTERS
            ):
                yield batch
                batch, letters = [], 0
    except (InputError, LimitError):
        yield from filter(None, [batch])  # The pairs before a bad record are still aligned.
        raise
    yield from filter(None, [batch])


def _align_on_thread(align: _Align, batch: list[Pair], monitor: Monitor) -> list[_Outcome]:
    # The pairs of a larger batch are short, and align far faster without reporting their progress.
    progress = monitor.progress if len(batch) == 1 else None
    if len(batch) > 1:
        monitor.report("Aligning", 0)
    return _align_all(partial(align, progress=progress, cancel=monitor.cancel), _sequences(batch))


def _align_in_process(
    pool: Executor, align: _Align, batch: list[Pair], monitor: Monitor
) -> list[_Outcome]:
    # A single pair is most likely a long one. It spends its time in kernels, which release the GIL,
    # and on a thread it can report its progress.
    if len(batch) == 1:
        return _align_on_thread(align, batch, monitor)
    monitor.report("Aligning", 0)
    return pool.submit(_align_all, align, _sequences(batch)).result()


def _sequences(batch: list[Pair]) -> list[tuple[str, str]]:
    return [(pair.a.sequence, pair.b.sequence) for pair in batch]


def _align_all(align: _Align, sequences: list[tuple[str, str]]) -> list[_Outcome]:
    """Return a result for each pair. If one fails, the list ends with its error."""
    outcomes: list[_Outcome] = []
    try:
        for a, b in sequences:
            outcomes.append(align(a, b))
    except (InputError, LimitError) as error:
        outcomes.append(error)
    return outcomes
