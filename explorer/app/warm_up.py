"""A background thread that compiles or loads the kernels while the first page is loading."""

import threading
import time
from functools import cache

import engine

# Seconds to wait before loading the bit-parallel kernels, so that they do not slow the first page.
_PAUSE_BEFORE_BLOCKS = 20
_compiling = 0


def is_compiling() -> bool:
    """Return whether Numba is compiling on any thread, so that a page can explain the wait."""
    return _compiling > 0


@cache
def start_warming() -> None:
    """Start the thread. Later calls do nothing."""
    threading.Thread(target=_load_kernels, name="warm-up", daemon=True).start()


@cache
def _count_compilations() -> None:
    """Have Numba report each start and end of a compilation, so that `is_compiling` knows."""
    from numba.core import event

    class Counter(event.Listener):
        def on_start(self, _: object) -> None:
            global _compiling
            _compiling += 1

        def on_end(self, _: object) -> None:
            global _compiling
            _compiling -= 1

    event.register("numba:compile", Counter())


def _load_kernels() -> None:
    _count_compilations()
    a, b = engine.generate(2000, 0.3)
    engine.trace(a, b, k=8, r=2)
    time.sleep(_PAUSE_BEFORE_BLOCKS)
    engine.align(a, b, method="band")
