"""Saved runs, in the format of docs/saved-runs.md."""

from engine.options import Request

FORMAT = "astar-explorer-run"
VERSION = 2  # the latest
FIRST_EVENT_LINE = 2


def version_for(request: Request) -> int:
    """Return the earliest version that holds such a run: most releases read it."""
    return 2 if request.records("passes") or request.tabled else 1
