"""Saved runs: a `Trace` as a file of JSON lines, in the format of docs/saved-runs.md.

The first line is a header, and each further line is one event. `save.py` writes such a file.
`load.py` reads one, in four steps: `lines.py` parses the JSON, `header.py` validates the header,
`tables.py` turns the events into arrays, and `checks.py` verifies that those are consistent.
"""

from engine.options import Request

FORMAT = "astar-explorer-run"
VERSION = 3  # The latest version of the format.
FIRST_EVENT_LINE = 2


def version_for(request: Request) -> int:
    """Return the oldest version of the format that can hold this run.

    A run is saved in that version, so that older releases can open it whenever possible.
    """
    if request.affine:
        return 3
    return 2 if request.records("passes") or request.tabled else 1


def has_modes(request: Request) -> bool:
    """Return whether the run's events have a `Mode`, and its matches an `Overhang`."""
    return request.records("queue") and request.costs.gap_open > 0
