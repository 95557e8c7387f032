"""Helpers that all benchmarks share, to time a call and to print a Markdown table."""

import sys
import time
from collections.abc import Callable, Iterable, Sequence

COMMAND = [sys.executable, "-c", "from explorer.cli.main import main; raise SystemExit(main())"]


def cpu_seconds(action: Callable[[], object], *, repeats: int = 7, patience: float = 4) -> float:
    """Return the least processor time of `repeats` runs. Stop early after `patience` seconds."""
    times: list[float] = []
    while len(times) < repeats and sum(times) < patience:
        start = time.process_time()
        action()
        times.append(time.process_time() - start)
    return min(times)


def interleaved(actions: Sequence[Callable[[], object]], *, patience: float = 2) -> list[float]:
    """Return the least processor time of each action, running them in turns.

    A drift in the machine's speed then affects all of them alike. An action drops out after 30
    runs, or once it has taken `patience` seconds in all.
    """
    times: list[list[float]] = [[] for _ in actions]
    for _ in range(30):
        for action, taken in zip(actions, times, strict=True):
            if sum(taken) < patience:
                taken.append(cpu_seconds(action, repeats=1))
    return [min(taken) for taken in times]


def table(title: str, header: str, rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n\n| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"
