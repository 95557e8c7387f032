"""The priority queue at every step, as one table."""

import numpy as np

from engine._events import Event, Ints, Table, columns
from engine._replay.recorded_run import RecordedRun

NEVER = np.iinfo(np.int32).max

# The table has one row for each time that an OPEN or a REORDER puts a state in the queue.
# - `event` is the index of that event.
# - `key` gives the entry's priority at a step, which is key + offset. The offset is what prunes
#   have added to every f in the queue by that step. So an entry that is queued with f = 7 while the
#   offset is 2 has the key 5. Among entries of equal priority, the later row is taken first.
# - `leaves` is the index of the event that takes the entry from the queue, or NEVER.
# - `stale` is the index of the event that opens a better state in its place, or NEVER.
ENTRY = columns("event key leaves stale")


def queue_entries(trace: RecordedRun) -> Table:
    """Return every entry that the queue of A* ever held, as rows of `ENTRY`."""
    events = trace.events
    kinds = events["kind"].astype(np.int8)
    queued = np.flatnonzero((kinds == Event.OPEN) | (kinds == Event.REORDER))
    opens = np.flatnonzero(kinds == Event.OPEN)
    pops = np.flatnonzero(
        (kinds == Event.EXPAND) | (kinds == Event.REORDER) | (kinds == Event.SKIP)
    )
    entries = np.empty(len(queued), ENTRY)
    if not len(queued):
        return entries

    # A state has one OPEN, and then an event for each time that it is taken from the queue. So an
    # entry leaves the queue at the next event that refers to the same OPEN.
    origin = np.arange(len(events), dtype=np.int32)
    origin[pops] = events["ref"][pops]
    opens_and_pops = np.concatenate([opens, pops])
    leaves = _next_with_same_label(opens_and_pops, origin[opens_and_pops], len(events))

    # A state replaces an earlier one of its mode and diagonal that has the same i or, with
    # diagonal transition, the same g.
    opened = events[opens]
    row = opened["g"] if trace.options.dt else opened["i"]
    row = 3 * row.astype(np.int64) + trace.modes[opens]
    key = row << 31 | (opened["i"] - opened["j"]) & (2**31 - 1)
    stale = _next_with_same_label(opens, key, len(events))

    entries["event"], entries["leaves"], entries["stale"] = (
        queued,
        leaves[queued],
        stale[origin[queued]],
    )
    entries["key"] = events["g"][queued] + events["h"][queued] - queue_offsets(trace, queued)
    return entries


def queue_offsets(trace: RecordedRun, steps: Table) -> Ints:
    """Return how much had been added to every f in the queue by each of these steps."""
    offsets = np.append(np.int32(0), trace._recording.contours["offset"])
    return offsets[np.searchsorted(trace._contour_events, steps)]


def _next_with_same_label(indices: Table, labels: Table, size: int) -> Ints:
    """Map each of the indices to the next one in the list that has the same label."""
    order = np.argsort(labels, kind="stable")
    indices, labels = indices[order], labels[order]
    following = np.full(size, NEVER, np.int32)
    following[indices[:-1]] = np.where(labels[:-1] == labels[1:], indices[1:], NEVER)
    return following
