"""Saved runs, in the format of docs/saved-runs.md."""

from engine.options import METHODS

FORMAT = "astar-explorer-run"
VERSION = 2  # the latest
FIRST_EVENT_LINE = 2


def version_for(method: str) -> int:
    """Return the earliest version that holds a run of this method: most releases read it."""
    return 2 if "passes" in METHODS[method].records else 1
