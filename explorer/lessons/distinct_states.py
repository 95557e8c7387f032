"""Counts each state of a run once, so that a lesson's numbers agree with its pictures.

A search visits some states several times, and the engine's own count includes every visit.
"""

import numpy as np

from engine import Event, InputError, Mode, Trace
from engine.replay import Table, recording_of

# The most states of a grid on which a method that computes whole blocks is counted.
_LARGEST_GRID = 100_000_000


def distinct_states(trace: Trace) -> Table:
    """Return for each step, from 0 on, how many different states have been computed by then."""
    events, width = trace.events, len(trace.b) + 1
    fresh = np.zeros(len(events) + 1, np.int64)
    if trace.options.records("queue"):
        visits = np.flatnonzero(np.isin(events["kind"], (Event.EXPAND, Event.EXTEND)))
        states = events["i"][visits].astype(np.int64) * width + events["j"][visits]
        states = len(Mode) * states + trace.modes[visits]
        fresh[visits[np.unique(states, return_index=True)[1]] + 1] = 1
        return fresh.cumsum()
    if (len(trace.a) + 1) * width > _LARGEST_GRID:
        raise InputError(f"count = “once” needs a shorter pair for {trace.options.label}.")
    seen, blocks = np.zeros((len(trace.a) + 1, width), bool), recording_of(trace).blocks
    slides = trace.options.records("slides")
    for event in np.flatnonzero(events["kind"] == Event.EXPAND).tolist():
        i, j, i_end, j_end = blocks[events["ref"][event]].item()[:4]
        box = seen[i : i_end + 1, j : j_end + 1]
        cells = np.diag_indices(len(box)) if slides else ...
        fresh[event + 1] = np.count_nonzero(~box[cells])
        box[cells] = True
    return fresh.cumsum()
