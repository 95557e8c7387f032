"""The Python side of the A* search, which `align` and `trace` enter through `run`.

It allocates the tables, calls the compiled search for one slice of work at a time, grows the tables
between slices, enforces the limits, and collects the result.
"""

from dataclasses import replace

import numpy as np

from engine._astar import states
from engine._astar.context import STOP, TALLY, Search, work_done
from engine._astar.pruning import MOST_PRUNES
from engine._astar.queue import make_queue
from engine._astar.search import advance
from engine._astar.traceback import trace_back
from engine._errors import LimitError
from engine._events import (
    CONTOUR,
    EVENT,
    KEPT,
    MATCH,
    MOVE,
    NO_TABLE,
    REMOVAL,
    Event,
    Ints,
    Letters,
    Recording,
    Row,
    Table,
)
from engine._geometry import GAP, GCSH, NO_GAP, TABLE, closing_cost, make_grid, potential, transform
from engine._limits import Limits, exceeded, too_many_moves
from engine._result import Run, Stats
from engine._seed_heuristic import log
from engine._seed_heuristic.layers import build_layers
from engine._seed_heuristic.matches import find_matches_at_costs
from engine._seed_heuristic.pruning import Matches
from engine._seed_heuristic.work_budget import WorkBudget, WorkBudgetExceeded, would_lose_to_band
from engine._task import Task

# A pair with fewer letters has no work budget, since even a quadratic search of it is quick.
_SHORTEST_BUDGETED = 5000
_MOST_OPENS = 3  # One expansion opens at most this many states.
_WORK_PER_LINK = 20  # The work of sorting one match and finding its layer.
_NO_OVERHANGS = np.empty(0, np.uint8)


def run(method: str, task: Task, record: bool) -> Run:
    """Run the search. If the user's method is "auto", give up once the search proves slow."""
    options, length = task.options, max(len(task.a), len(task.b))
    budget = WorkBudget(task.monitor, seconds=task.seconds)
    # A user who records the search, or turns off one of its optimisations, wants to see that very
    # search, however slow it is.
    strongest = (options.heuristic, options.dt) == ("gcsh", True) and options.prune != "none"
    if options.method != method and strongest and not record and length >= _SHORTEST_BUDGETED:
        k, r = options.k, options.r
        if not options.affine and would_lose_to_band(task.divergence.outline(), k, r):
            return Run(stopped=LimitError("The pair has more edits than its seeds can foresee."))
        budget.length, budget.distance = length, task.divergence() * len(task.a)
    try:
        return _search(task, budget, record)
    except WorkBudgetExceeded:
        return Run(stopped=LimitError("Its work was growing faster than the length."))


def _search(task: Task, budget: WorkBudget, record: bool) -> Run:
    """Search until the target is expanded or a limit is passed, with recording on or off."""
    a, b, options, limits = task.a, task.b, task.options, task.limits
    table, overhangs, h = np.empty(0, MATCH), _NO_OVERHANGS, NO_TABLE
    try:
        if options.tabled:
            h = task.heuristic_table()
        if options.seeded:
            seeds = options.k, options.r, options.costs
            table, overhangs = find_matches_at_costs(a, b, *seeds, limits, budget)
    except LimitError as error:
        return Run(stopped=error)
    budget.lap("matching")
    budget.spend("Building layers", 0, _WORK_PER_LINK * len(table))
    budget.next_slice()  # This raises if the budget cannot pay for sorting the matches.
    search, initial = _allocate(task, table, overhangs, h, limits.events * record)

    stop = np.zeros(1, STOP)[0]
    tally, stopped = search.tally, None
    # With a user's own heuristic, one pop may pass as many empty buckets of the queue as the
    # greatest h. The work count misses that, so the slices are shortened to take the usual time.
    pop_cost = 1 + int(h.max(initial=0)) // 200
    tally["h0"], tally["timed"] = _h_at_start(search, initial), budget.seconds is not None
    budget.lap("layers")
    while not tally["target"] and not stopped:
        budget.distance = max(budget.distance, int(tally["h0"]), int(tally["f"]))
        # `farthest` is i + j, so half of it is the progress along either sequence.
        budget.reached = int(tally["farthest"]) // 2
        before = work_done(search)
        stop["work"] = before + 1 + budget.next_slice() // pop_cost
        search = search._replace(states=_grow_states(search.states, limits, stop))
        search = search._replace(log=_grow_log(search, limits, stop))
        advance(search, stop)
        work = work_done(search) - before
        fraction = tally["farthest"] / max(len(a) + len(b), 1)
        budget.spend("Searching", fraction, work, tally["expanded"] + tally["extended"])
        stopped = _exceeded_limit(search, limits)

    budget.lap("search", pruning=float(tally["pruning_ticks"] / max(tally["ticks"], 1)))

    done = Run(stats=_stats(search), stopped=stopped)
    if record:
        done = replace(done, recording=_recording(search, initial, limits))
    if stopped:
        return done
    cigar = trace_back(search)
    budget.lap("traceback")
    return replace(done, distance=int(search.states.nodes[tally["target"]]["g"]), cigar=cigar)


def _allocate(
    task: Task, table: Table, overhangs: Letters, h: Ints, most_events: int
) -> tuple[Search, Ints]:
    """Return a new search, and the initial layer of each match.

    `table` holds the matches, and `h` the values of a user's own heuristic. A `most_events` of 0
    turns recording off.
    """
    a, b, options = task.a, task.b, task.options
    grid = make_grid(len(a), len(b), options)
    first = np.zeros(grid.seeds + 1, np.int32)
    first[1:] = np.bincount(table["i"] // grid.k, minlength=grid.seeds).cumsum()
    at_start, at_end = options.prune in ("start", "both"), options.prune in ("end", "both")
    matches = Matches(table, first, np.zeros(len(table), np.bool_), at_start, at_end)
    layers, initial = build_layers(grid, table)

    # Pages of memory cost nothing until they are written, so the first guesses are generous.
    nodes = np.empty(len(a) + 1024, states.NODE)
    nodes[states.NO_NODE] = 0  # The start state has this node as its parent, and reads its hint.
    entries = np.zeros(1 << (len(a) // 3 + 1024).bit_length(), states.ENTRY)
    opened = states.States(options.dt, nodes, entries, np.zeros(1, states.COUNT)[0])
    record = most_events > 0
    sizes = {
        EVENT: min(16 * len(a), most_events),
        CONTOUR: len(table),
        MOVE: 0,
        REMOVAL: len(layers.heads),
        KEPT: 0,
    }
    tables = [np.empty(size * record, dtype) for dtype, size in sizes.items()]
    events, contours, moves, removals, kept = tables
    event_log = log.Log(record, events, contours, moves, removals, kept, np.zeros(1, log.ROWS)[0])
    tally = np.zeros(1, TALLY)[0]
    queue = make_queue(grid, int(h.max(initial=0)))
    search = Search(a, b, grid, matches, overhangs, layers, h, queue, opened, event_log, tally)
    return search, initial


def _h_at_start(search: Search, initial: Ints) -> int:
    """Return h(0, 0), using the highest layer of any match that the start state precedes."""
    grid, links = search.grid, search.layers.links
    if grid.heuristic == TABLE:
        return int(search.table[0, 0])
    p = potential(grid, 0)
    if grid.heuristic == GCSH:
        x, y = transform(grid, 0, 0, p)
        initial = initial[(links["x"] >= x) & (links["y"] >= y)]
    least = closing_cost(grid, 0, 0, NO_GAP) if grid.heuristic in (GAP, GCSH) else 0
    return max(least, grid.penalty * (p - int(initial.max(initial=0))))


def _with_room(table: Table, used: int, spare: int) -> Table:
    """Return the table, or a larger copy if it lacks `spare` free rows after its `used` ones."""
    if used + spare <= len(table):
        return table
    larger = np.empty(2 * (used + spare) + 1024, table.dtype)
    # NumPy copies plain bytes much faster than structured rows.
    larger[:used].view(np.uint8)[:] = table[:used].view(np.uint8)
    return larger


def _grow_states(opened: states.States, limits: Limits, stop: Row) -> states.States:
    """Make room for at least one more expansion, and set in `stop` when the room runs out."""
    count = opened.count
    opened = opened._replace(nodes=_with_room(opened.nodes, count["nodes"] + 1, _MOST_OPENS))
    if count["keys"] > len(opened.entries) // 2:
        opened = opened._replace(entries=np.zeros(2 * len(opened.entries), states.ENTRY))
        states.rehash(opened)
    stop["nodes"] = min(len(opened.nodes) - 1 - _MOST_OPENS, limits.states)
    stop["keys"] = len(opened.entries) // 2
    return opened


def _grow_log(search: Search, limits: Limits, stop: Row) -> log.Log:
    """Make room to record at least one more expansion, and set in `stop` when the room runs out."""
    event_log, grid, rows = search.log, search.grid, search.log.rows
    if not event_log.on:
        return event_log
    longest_run = min(grid.k if grid.seeds else grid.n, grid.m)
    # An expansion records itself, a PRUNE and a CONTOUR for each pruned match, and for each
    # successor an OPEN and one EXTEND for each letter in a run of equal ones.
    most_events = 1 + 2 * MOST_PRUNES + _MOST_OPENS * (longest_run + 1)
    most_moves = min(MOST_PRUNES * len(search.matches.table), limits.events + 1 - rows["moves"])
    event_log = event_log._replace(
        events=_with_room(event_log.events, rows["events"], most_events),
        moves=_with_room(event_log.moves, rows["moves"], most_moves),
        kept=_with_room(event_log.kept, rows["kept"], MOST_PRUNES),
    )
    stop["events"] = min(len(event_log.events) - most_events, limits.events)
    stop["moves"] = min(len(event_log.moves) - most_moves, limits.events)
    stop["kept"] = len(event_log.kept) - MOST_PRUNES
    return event_log


def _exceeded_limit(search: Search, limits: Limits) -> LimitError | None:
    rows = search.log.rows
    if rows["events"] > limits.events:
        return exceeded(limits, "events")
    if rows["moves"] > limits.events:
        return too_many_moves(limits)
    if search.states.count["nodes"] > limits.states:
        return exceeded(limits, "states")
    return None


def _stats(search: Search) -> Stats:
    names = ("h0", "expanded", "extended", "reordered", "pruned")
    counts = {name: int(search.tally[name]) for name in names}
    nodes, reached = search.states.nodes[1 : search.states.count["nodes"] + 1], search.grid.n
    if not search.tally["target"]:
        reached = int(nodes["i"].max(initial=0))
    return Stats(
        matches=len(search.matches.table),
        opened=int(search.states.count["nodes"]),
        band=(counts["expanded"] + counts["extended"]) / max(reached, 1),
        **counts,
    )


def _recording(search: Search, initial: Ints, limits: Limits) -> Recording:
    """Return the recording, cut short if it has passed the limit on events.

    The cut never falls inside an update of the layers, since half an update cannot be replayed.
    """
    event_log, rows = search.log, search.log.rows
    events = event_log.events[: min(rows["events"], limits.events)]
    contours = event_log.contours[: rows["contours"]]
    modes = overhangs = _NO_OVERHANGS
    if search.grid.gap_open:
        modes, overhangs = (events["kind"] >> log.MODE_SHIFT).astype(np.uint8), search.overhangs
        events["kind"] &= (1 << log.MODE_SHIFT) - 1
    if max(rows["events"], rows["moves"]) > limits.events:
        updates = np.flatnonzero(events["kind"] == Event.CONTOUR)
        whole = min(len(updates), int(np.sum(contours["moves"] <= limits.events)))
        events = events[: updates[whole]] if whole < len(updates) else events
        contours = contours[:whole]
    kept = event_log.kept[: rows["kept"]]
    return Recording(
        events=events,
        matches=search.matches.table,
        layers=initial,
        h=search.table,
        modes=modes[: len(events)],
        overhangs=overhangs,
        contours=contours,
        moves=event_log.moves[: contours["moves"].max(initial=0)],
        removals=event_log.removals[: contours["removals"].max(initial=0)],
        kept=kept[kept["event"] < len(events)],
    )
