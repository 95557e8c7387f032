"""Aligning many pairs on all cores, in order.

Threads start at once, but on short pairs they mostly wait for the GIL. So a file that is still
going after a while moves to processes, which take about a second to start.
"""

import time
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from typing import Any

from engine import InputError, LimitError, Progress, Result
from explorer.cli.console import Console
from explorer.cli.files import Pair
from explorer.cli.workers import in_order, on_threads
from explorer.processes import process_pool

_Align = Callable[..., Result]
_Outcome = Result | InputError | LimitError
_SECONDS_ON_THREADS = 1.5  # of processor time, loading the kernels included
_LONG = 500_000  # letters of A: enough for a batch, and for a pair to need no process
_MOST_PAIRS = 50


def on_all_cores(
    align: _Align, pairs: Iterator[Pair], cores: int, console: Console
) -> Generator[tuple[Pair, Result], None, None]:
    deadline = time.process_time() + _SECONDS_ON_THREADS

    def early() -> Iterator[Pair]:
        for pair in pairs:
            yield pair
            if cores > 1 and time.process_time() > deadline:
                return

    yield from in_order(align, early(), cores, console)
    if time.process_time() <= deadline:  # so the pairs ran out first
        return
    with process_pool(cores, "--threads") as pool:  # it starts no process until it is given work
        work = partial(_hand_over, pool, align)
        done = on_threads(
            work, _batches(pairs), cores, lambda b, now: console.show(b[0].number, now)
        )
        with closing(done):
            for batch, outcomes in done:
                for pair, outcome in zip(batch, outcomes, strict=False):
                    if isinstance(outcome, Exception):
                        raise type(outcome)(f"{pair}: {outcome}")
                    yield pair, outcome


def _batches(pairs: Iterator[Pair]) -> Iterator[list[Pair]]:
    batch: list[Pair] = []
    try:
        for pair in pairs:
            batch.append(pair)
            if len(batch) == _MOST_PAIRS or sum(len(p.a.sequence) for p in batch) >= _LONG:
                yield batch
                batch = []
    except (InputError, LimitError):
        yield from filter(None, [batch])  # the pairs before a bad record still count
        raise
    yield from filter(None, [batch])


def _hand_over(pool: Executor, align: _Align, batch: list[Pair], **hooks: Any) -> list[_Outcome]:
    sequences = [(pair.a.sequence, pair.b.sequence) for pair in batch]
    if len(batch) == 1:  # a long pair spends its time in kernels, and can report its progress
        return _align_all(partial(align, **hooks), sequences)
    hooks["progress"](Progress("Aligning", 0, 0))
    return pool.submit(_align_all, align, sequences).result()


def _align_all(align: _Align, sequences: list[tuple[str, str]]) -> list[_Outcome]:
    """Return the results, up to and with the first failure."""
    outcomes: list[_Outcome] = []
    try:
        for a, b in sequences:
            outcomes.append(align(a, b))
    except (InputError, LimitError) as error:
        outcomes.append(error)
    return outcomes
