"""Opens the app in a window without tabs or an address bar, using Chrome, Edge or Chromium."""

import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
import webbrowser
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from platformdirs import user_data_path

from explorer.cli.console import say

_COMMANDS = ("google-chrome", "chromium", "chromium-browser", "microsoft-edge", "brave-browser")
_APPLICATIONS = ("Google Chrome", "Microsoft Edge", "Chromium", "Brave Browser")
_PROGRAMS = ("Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe")
# The browser's process does not always end when its window closes. In that case, the window counts
# as closed after this many seconds without a connection.
_SECONDS_UNTIL_CLOSED = 15


@contextmanager
def window(url: str, remembers: bool, visitors: Callable[[], int]) -> Iterator[Callable[[], bool]]:
    """Open the window, and yield a function that returns whether it has closed.

    The window gets a browser profile of its own, because a browser that is already running would
    otherwise open it in that browser's process. With `remembers`, the profile is kept for the next
    time. Two windows cannot share a profile, so only one server at a time may pass `remembers`.
    `visitors` returns the number of open connections to the server.
    """
    browser = _browser()
    if not browser:
        _open_tab(url, "it needs Chrome, Edge or Chromium, and none was found")
        yield lambda: False
        return
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        Path(scratch, "log").open("w+", errors="replace") as log,
    ):
        profile = (user_data_path("astar-explorer") if remembers else Path(scratch)) / "window"
        command = [browser, f"--app={url}", f"--user-data-dir={profile}", "--window-size=1400,860"]
        command += ["--no-first-run", "--no-default-browser-check", "--class=astar-explorer"]
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        in_tab, was_open, visited = False, False, time.monotonic()

        def has_closed() -> bool:
            nonlocal in_tab, was_open, visited
            status = process.poll()
            if visitors():
                was_open, visited = was_open or status is None, time.monotonic()
            if status and not was_open and not in_tab:
                in_tab = True
                log.seek(0)
                said = [line.rpartition("] ")[2].strip(". \n") for line in log if line.strip()]
                _open_tab(url, f"{Path(browser).name} did not start: {(said or [str(status)])[-1]}")
            if in_tab or (was_open and status is not None):
                return not in_tab
            # A launcher may end before its window, and on macOS a browser outlives its windows.
            unwatched = status is not None or (was_open and sys.platform == "darwin")
            return unwatched and time.monotonic() - visited > _SECONDS_UNTIL_CLOSED

        try:
            yield has_closed
        finally:
            process.terminate()
            process.wait()


def _browser() -> str | None:
    folders = filter(
        None, map(os.environ.get, ("ProgramFiles", "ProgramFiles(x86)", "LocalAppData"))
    )
    places = [
        os.environ.get("CHROMIUM", ""),
        *_COMMANDS,
        *(f"/Applications/{name}.app/Contents/MacOS/{name}" for name in _APPLICATIONS),
        *(str(Path(folder, program)) for folder in folders for program in _PROGRAMS),
    ]
    return next(filter(None, map(shutil.which, places)), None)


def _open_tab(url: str, reason: str) -> None:
    say(f"Opening a tab instead of a window, because {reason}. Ctrl-C stops the server.")
    threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
