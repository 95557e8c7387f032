"""Paths through the grid: the final alignment, and the path that led to any event."""

import numpy as np

from engine._cigar_runs import parse_cigar
from engine._events import Event, Ints, Table, columns
from engine._letters import as_array
from engine._replay.recorded_run import RecordedRun

# A corner is a state between two runs of a CIGAR. `operation` is the letter, as a byte, of the run
# that ends there.
CORNER = columns("i j operation")


def final_path(trace: RecordedRun) -> Table:
    """Return the corners of the alignment from (0, 0) on, or no rows if there is no result."""
    return corners_of(trace.result.cigar) if trace.result else np.empty(0, CORNER)


def joined_path(trace: RecordedRun) -> Table:
    """Return the corners of the alignment with its gaps joined, or no rows if none can be."""
    from engine._gap_joiner import join_gaps

    cigar = trace.result.cigar if trace.result else ""
    joined = join_gaps(as_array(trace.a), as_array(trace.b), cigar, one_off=True)
    return corners_of(joined) if joined != cigar else np.empty(0, CORNER)


def corners_of(cigar: str) -> Table:
    lengths, operations = parse_cigar(cigar)
    corners = np.zeros(len(operations) + 1, CORNER)
    corners["i"][1:] = np.cumsum(lengths * (operations != ord("I")))
    corners["j"][1:] = np.cumsum(lengths * (operations != ord("D")))
    corners["operation"][1:] = operations
    return corners


def lineage(trace: RecordedRun, event: int) -> Ints:
    """Return the EXPAND events of all ancestors of an event's state, starting from (0, 0)."""
    kinds, refs = trace.events["kind"].data, trace.events["ref"].data
    if kinds[event] not in (Event.OPEN, Event.EXTEND):
        event = refs[event]
    expansions = []
    while (parent := refs[event]) >= 0:
        expansions.append(parent)
        event = refs[parent]
    return np.array(expansions[::-1], np.int32)


def path_to(trace: RecordedRun, event: int) -> tuple[Ints, Ints]:
    """Return i and j of the corners of the path by which an event's state was reached."""
    states = trace.events[np.append(lineage(trace, event), event)]
    i, j = np.repeat(states["i"], 2)[:-1], np.repeat(states["j"], 2)[:-1]
    # Each state lies one edge and then a diagonal run beyond its parent.
    along_a, along_b = np.diff(states["i"]), np.diff(states["j"])
    i[1::2] += along_a > along_b
    j[1::2] += along_b > along_a
    return i, j


def events_on_final_path(trace: RecordedRun) -> Ints:
    """Return the event that expanded or passed each state of the final path, in order."""
    if trace.stopped or not trace.options.records("queue"):
        return np.empty(0, np.int32)
    events, last = trace.events, len(trace.events) - 1
    expansions = np.append(lineage(trace, last), last)
    children = events[expansions[1:]]
    parents = events[expansions[:-1]]
    # The states that were passed are recorded just before the OPEN at the end of their run.
    passed = np.maximum(children["i"] - parents["i"], children["j"] - parents["j"]) - 1
    within = np.arange(passed.sum()) - np.repeat(passed.cumsum(), passed)
    extensions = np.repeat(children["ref"], passed) + within
    return np.sort(np.concatenate([expansions, extensions])).astype(np.int32)
