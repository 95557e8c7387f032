"""What the player and the figures read from a trace.

This module serves the app, and may change in any release.
"""

import numpy as np

from engine._cigar_runs import excess_errors
from engine._events import (
    NO_ROW,
    Event,
    Floor,
    Ints,
    Outcome,
    Recording,
    Shape,
    Table,
    computed_states,
)
from engine._geometry import GCSH, Grid, leeway, potential, transform
from engine._replay.explainer import Explainer
from engine._replay.paths import events_on_final_path, final_path, joined_path
from engine._replay.queue import queue_entries
from engine._replay.snapshot import Snapshot
from engine._replay.trace import Trace

__all__ = [
    "GCSH",
    "NO_ROW",
    "Explainer",
    "Floor",
    "Outcome",
    "Shape",
    "Table",
    "events_on_final_path",
    "excess_errors",
    "final_path",
    "grid_of",
    "h_in_layers",
    "joined_path",
    "layers_of",
    "leeway",
    "potential",
    "queue_entries",
    "reached",
    "recording_of",
    "transform",
    "updates_of",
    "work",
]


def recording_of(trace: Trace) -> Recording:
    return trace._recording


def grid_of(trace: Trace) -> Grid:
    return trace._grid


def layers_of(snapshot: Snapshot) -> Ints:
    """Return the layer of each match, or 0 if it is pruned or GCSH leaves it out."""
    return snapshot._layers


def h_in_layers(snapshot: Snapshot, i: Table, j: Table, layers: Table) -> Table:
    """Return h of many states that are in no gap, given the layer of each."""
    return np.asarray(snapshot._h_from_layer(i, j, layers))


def updates_of(snapshot: Snapshot) -> int:
    """Return how often the layers have been updated."""
    return snapshot._updates


def reached(trace: Trace) -> int:
    """Return how many letters of A the run reached: all of them, unless a limit stopped it."""
    letters = int(trace.events["i"].max(initial=0)) if trace.stopped else len(trace.a)
    return max(int(trace.blocks["i_end"].max(initial=letters)), 1)


def work(trace: Trace) -> Table:
    """Return how many states have been computed at each step, from 0 to the end."""
    states: Table = np.isin(trace.events["kind"], (Event.EXPAND, Event.EXTEND))
    if trace.options.records("blocks"):
        states = states.astype(np.int64)
        states[trace.events["kind"] == Event.EXPAND] = computed_states(trace._recording)
    return np.append(0, states.cumsum())
