"""A pool of processes that never outlive the command that started them."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection

from engine import LimitError

_MOST_ON_WINDOWS = 61  # handles that it can wait for at once


@contextmanager
def process_pool(workers: int, flag: str) -> Iterator[Executor]:
    """`flag` is the option that sets the number of workers, for the message if one is killed."""
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    if sys.platform == "win32":
        workers = min(workers, _MOST_ON_WINDOWS)
    pool = ProcessPoolExecutor(workers, context, _serve_while, (lifeline,))
    try:
        yield pool
    except BrokenExecutor:
        raise LimitError(
            f"A worker was killed, perhaps for lack of memory: lower {flag} or --max-states."
        ) from None
    finally:
        held.close()
        pool.shutdown()


def _serve_while(lifeline: Connection) -> None:
    """End this worker when the command ends, however that happens, even in the middle of a run."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
