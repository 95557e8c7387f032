"""Saved runs, in the format of docs/saved-runs.md."""

FORMAT = "astar-explorer-run"
VERSION = 1
FIRST_EVENT_LINE = 2
