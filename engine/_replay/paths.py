"""Paths through the grid: the final alignment, and the path that led to any event."""

import numpy as np

from engine._cigar_runs import parse_cigar
from engine._events import Event, Ints, Table, columns
from engine._geometry import NO_GAP
from engine._letters import as_array
from engine._replay.recorded_run import RecordedRun

# A corner is a state between two runs of a CIGAR. `operation` is the letter, as a byte, of the run
# that ends there.
CORNER = columns("i j operation")


def final_path(trace: RecordedRun) -> Table:
    """Return the corners of the path that was found, from (0, 0) on, or no rows if none was.

    At other costs than unit costs, the result has its gaps shifted left afterwards. The path of A*
    is then the one that it walked, so that it runs through the states that it expanded.
    """
    if not trace.result:
        return np.empty(0, CORNER)
    walked = trace.options.affine and trace.options.records("queue") and not trace.stopped
    return corners_of(_walked_cigar(trace) if walked else trace.result.cigar)


def _walked_cigar(trace: RecordedRun) -> str:
    """Return the alignment that the search itself followed to the target."""
    # Imported late, so that `import engine` does not wait for Numba.
    from engine._cigar import DELETE, INSERT, MATCH, SUBSTITUTE, to_cigar

    states = trace.events[_expansions_to_target(trace)]
    along_a, along_b, cost = (np.diff(states[name]) for name in "ijg")
    # Each state lies one edge and then a run of equal letters beyond its parent. Only an edit has a
    # cost, so an edge without one belongs to that run, or leaves a gap and takes no letter.
    edits = np.select([along_a > along_b, along_b > along_a], [DELETE, INSERT], SUBSTITUTE)
    lengths = np.maximum(along_a, along_b)
    operations = np.full(lengths.sum(), MATCH, np.uint8)
    operations[(lengths.cumsum() - lengths)[cost > 0]] = edits[cost > 0]
    return to_cigar(operations)


def joined_path(trace: RecordedRun) -> Table:
    """Return the corners of a tidier path of the same cost, or no rows if there is none.

    At unit costs, that is the final path with its gaps joined. At other costs it is the result's
    alignment, whose gaps are shifted left.
    """
    from engine._gap_joiner import join_gaps

    if trace.options.affine and trace.result:
        shifted = corners_of(trace.result.cigar)
        return shifted[:0] if np.array_equal(shifted, final_path(trace)) else shifted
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


def _expansions_to_target(trace: RecordedRun) -> Table:
    last = len(trace.events) - 1
    return np.append(lineage(trace, last), last)


def costs_to(trace: RecordedRun, event: int) -> Ints:
    """Return g at each corner of `path_to`."""
    return np.repeat(trace.events["g"][np.append(lineage(trace, event), event)], 2)[1:]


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
    events, expansions = trace.events, _expansions_to_target(trace)
    children = events[expansions[1:]]
    parents = events[expansions[:-1]]
    # The states that were passed are recorded just before the OPEN at the end of their run.
    passed = np.maximum(children["i"] - parents["i"], children["j"] - parents["j"])
    # The first step is the edge from the parent, except that leaving a gap takes no step.
    in_gap = trace.modes[expansions] != NO_GAP
    passed -= ~in_gap[:-1] | in_gap[1:]
    within = np.arange(passed.sum()) - np.repeat(passed.cumsum(), passed)
    extensions = np.repeat(children["ref"], passed) + within
    return np.sort(np.concatenate([expansions, extensions])).astype(np.int32)
