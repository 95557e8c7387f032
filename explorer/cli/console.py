"""Output on standard error: messages, and a progress bar that is cleared before each of them."""

import sys
import time
from contextlib import suppress
from typing import Any, Self

from engine import LimitError, Notice, Progress
from engine.files import printable

_PATIENCE = 1.0  # A progress bar appears only after this many seconds of work.
_REFRESH = 0.1  # The bar is redrawn at most once in this many seconds.


class UsageError(Exception):
    """The command's arguments are wrong, whatever its files hold. The exit status is 2."""


def with_flags(message: str | Exception) -> str:
    """Return the text of a notice or an error, with a remedy that names flags but no Python."""
    if isinstance(message, LimitError) and message.limit:
        return _advise_raising(message.limit, message.reason)
    if not isinstance(message, Notice):
        return str(message)
    data = message.data
    if data.get("limit"):
        return _advise_raising(data["limit"], data["reason"])
    if message.kind == "better_fit":
        flags = " ".join(f"--{name.replace('_', '-')}" for name in data["options"])
        swap = "A and B swapped and " if data["swap"] else ""
        return f"{data['reason']} Use align with {swap}{flags}."
    return str(message)


def _advise_raising(limit: str, reason: str) -> str:
    return f"{reason} Raise this limit with --max-{limit}."


def say(message: str) -> None:
    """Print one line to standard error, without control characters that a name might contain."""
    if sys.stderr is not None:
        with suppress(OSError):  # A closed standard error should not stop the results.
            print(printable(message), file=sys.stderr, flush=True)


def progress_bar(**options: Any) -> Any:
    """Return a tqdm bar that goes away when it is closed."""
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # Otherwise tqdm starts a thread, and warns if it cannot.
    return tqdm(leave=False, miniters=1, **options)


class Console:
    """Prints notices, and shows a progress bar at a terminal once the work has taken a while."""

    def __init__(self) -> None:
        self._at_terminal = sys.stderr is not None and sys.stderr.isatty()
        self._due = time.monotonic() + _PATIENCE
        self._bar: Any = None
        self._is_shown = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def show(self, pair: int, progress: Progress) -> None:
        if not self._at_terminal or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + _REFRESH
        if self._bar is None:
            layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
            self._bar = progress_bar(total=1, bar_format=layout, dynamic_ncols=True)
        self._bar.n = min(max(progress.fraction, 0), 1)
        self._bar.set_postfix_str(f"{progress.states:,} states", refresh=False)
        self._bar.set_description_str(f"Pair {pair:,}: {progress.stage}")
        self._is_shown = True

    def clear(self) -> None:
        """Erase the bar from the terminal. The next call of `show` draws it again."""
        if self._is_shown:
            self._bar.clear()
            self._is_shown = False

    def notice(self, about: str, *messages: str) -> None:
        for message in messages:
            self.clear()
            say(f"{about}: {with_flags(message)}")
