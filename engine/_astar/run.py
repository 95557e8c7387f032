"""The Python side of the A* search, which `align` and `trace` enter through `run`.

It allocates the tables, calls the compiled search for one slice of work at a time, grows the tables
between slices, enforces the limits, and collects the result.
"""

import numpy as np

from engine._astar import short_pair, states
from engine._astar.context import STOP, Search
from engine._astar.memory import MOST_OPENS, new_search, stop_when_full, switches_of
from engine._astar.pruning import MOST_PRUNES
from engine._astar.queue import make_queue
from engine._astar.search import advance
from engine._astar.traceback import trace_back
from engine._errors import LimitError
from engine._events import (
    MATCH,
    NO_TABLE,
    Event,
    Ints,
    Recording,
    Row,
    Table,
)
from engine._geometry import make_grid
from engine._limits import Limits, exceeded, too_many_moves
from engine._result import NO_RECORDING, Run, Stats
from engine._seed_heuristic.affine_budget import AffineBudget, estimated_costs, would_lose_to_biwfa
from engine._seed_heuristic.layers import build_layers
from engine._seed_heuristic.log import MODE_SHIFT, NO_LOG, Log, new_log
from engine._seed_heuristic.matches import find_matches_at_costs
from engine._seed_heuristic.work_budget import WorkBudget, WorkBudgetExceeded, would_lose_to_band
from engine._task import Task

# At unit costs, a pair with fewer letters has no work budget, since even a quadratic search of it
# is quick.
_SHORTEST_BUDGETED = 5000
_SHORTEST_FORECAST = 1000  # The outline of a shorter pair is too rough to give up on.
# A pair of up to this many letters is first tried in one call of a kernel.
_LONGEST_SHORT_PAIR = 2000
_LARGE_HASH_TABLE = 2**20
_WORK_PER_LINK = 20  # The work of sorting one match and finding its layer.
_NO_MATCHES, _NO_OVERHANGS = np.empty(0, MATCH), np.empty(0, np.uint8)


def run(method: str, task: Task, record: bool) -> Run:
    """Run the search. If the user's method is "auto", give up once the search proves slow."""
    options, length = task.options, max(len(task.a), len(task.b))
    is_auto = options.method != method and not record
    # That one kernel takes some seconds to compile, so only a plain call of `align` asks for it.
    is_plain = is_auto and options.seeded and not options.affine and task.monitor.progress is None
    if is_plain and length <= _LONGEST_SHORT_PAIR and (done := short_pair.run(task)):
        return done
    # A user who records the search, or turns off one of its optimisations, wants to see that very
    # search, however slow it is.
    strongest = (options.heuristic, options.dt) == ("gcsh", True) and options.prune != "none"
    unlimited = WorkBudget(task.monitor, seconds=task.seconds)
    budget = _limited_budget(task) if is_auto and strongest else unlimited
    if budget is None:
        return Run(stopped=LimitError("Its seeds foresee too few of the edits in this pair."))
    try:
        return _search(task, budget, record)
    except WorkBudgetExceeded:
        return Run(stopped=LimitError("Its work was growing faster than the length."))


def _limited_budget(task: Task) -> WorkBudget | None:
    """Return the budget of a search that may give up, or None if it should not even start."""
    k, r, costs = task.options.k, task.options.r, task.options.costs
    length, monitor, seconds = max(len(task.a), len(task.b)), task.monitor, task.seconds
    if task.options.affine:
        outline = task.divergence.outline()
        if length >= _SHORTEST_FORECAST and would_lose_to_biwfa(outline, costs, k, r):
            return None
        cost = float(estimated_costs(outline, costs).sum())
        return AffineBudget(monitor, length, cost, seconds=seconds, costs=costs)
    if length < _SHORTEST_BUDGETED:
        return WorkBudget(monitor, seconds=seconds)
    if would_lose_to_band(task.divergence.outline(), k, r):
        return None
    return WorkBudget(monitor, length, task.divergence() * len(task.a), seconds=seconds)


def _search(task: Task, budget: WorkBudget, record: bool) -> Run:
    """Search until the target is expanded or a limit is passed, with recording on or off."""
    a, b, options, limits = task.a, task.b, task.options, task.limits
    table, overhangs, h, highest_h = _NO_MATCHES, _NO_OVERHANGS, NO_TABLE, 0
    try:
        if options.tabled:
            h = task.heuristic_table()
            highest_h = int(h.max(initial=0))
        if options.seeded:
            seeds = options.k, options.r, options.costs
            table, overhangs = find_matches_at_costs(a, b, *seeds, limits, budget)
    except LimitError as error:
        return Run(stopped=error)
    budget.lap("matching")
    budget.spend("Building layers", 0, _WORK_PER_LINK * len(table))
    budget.next_slice()  # This raises if the budget cannot pay for sorting the matches.
    grid, log = make_grid(len(a), len(b), options), NO_LOG
    if record:
        events, slots = min(16 * len(a), limits.events), grid.r * grid.seeds + 1
        log = new_log(on=True, events=events, contours=len(table), moves=0, removals=slots)
    layers, initial = build_layers(grid, table)
    queue, found = make_queue(grid, highest_h, None), (table, overhangs)
    search = new_search((a, b), grid, switches_of(options), found, layers, h, queue, log, None)
    search.tally["timed"] = budget.seconds is not None
    budget.lap("layers")
    search, stopped = _run_slices(search, limits, budget, highest_h)
    tally, cigar, distance = search.tally, None, None
    if budget.seconds is not None:
        budget.lap("search", pruning=float(tally["pruning_ticks"] / max(tally["ticks"], 1)))
    if not stopped:
        cigar, distance = trace_back(search), int(search.states.nodes[tally["target"]]["g"])
        budget.lap("traceback")
    recording = _recording(search, initial, limits) if record else NO_RECORDING
    stats = _stats(search)
    return Run(distance=distance, cigar=cigar, stats=stats, recording=recording, stopped=stopped)


def _run_slices(
    search: Search, limits: Limits, budget: WorkBudget, highest_h: int
) -> tuple[Search, LimitError | None]:
    """Run the search to its end. Return it with its grown tables, and any limit that stopped it."""
    stop, tally, grid = np.zeros(1, STOP)[0], search.tally, search.grid
    # With a user's own heuristic, one pop may pass as many empty buckets of the queue as the
    # greatest h. The work count misses that, so the slices are shortened to take the usual time.
    pop_cost = 1 + highest_h // 200
    work = 0
    while True:
        stop["work"] = work + 1 + budget.next_slice() // pop_cost
        opened, log = _grow_states(search.states, limits, stop), _grow_log(search, limits, stop)
        if opened is not search.states or log is not search.log:
            search = search._replace(states=opened, log=log)
        before, work = work, advance(search, stop)
        farthest, computed = int(tally["farthest"]), int(tally["expanded"]) + int(tally["extended"])
        budget.spend("Searching", farthest / max(grid.n + grid.m, 1), work - before, computed)
        if (stopped := _exceeded_limit(search, limits)) or tally["target"]:
            return search, stopped
        budget.distance = max(budget.distance, int(tally["h0"]), int(tally["f"]))
        # `farthest` is i + j, so half of it is the progress along either sequence.
        budget.reached = farthest // 2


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
    nodes = _with_room(opened.nodes, int(opened.count["nodes"]) + 1, MOST_OPENS)
    if nodes is not opened.nodes:
        opened = opened._replace(nodes=nodes)
    if opened.count["keys"] > len(opened.entries) // 2:
        # Rehashing is slow, so a table grows fourfold for as long as its memory is no concern.
        size = len(opened.entries) * (4 if len(opened.entries) < _LARGE_HASH_TABLE else 2)
        opened = opened._replace(entries=np.zeros(size, states.ENTRY))
        states.rehash(opened)
    stop_when_full(stop, opened, limits.states)
    return opened


def _grow_log(search: Search, limits: Limits, stop: Row) -> Log:
    """Make room to record at least one more expansion, and set in `stop` when the room runs out."""
    event_log, grid, rows = search.log, search.grid, search.log.rows
    if not event_log.on:
        return event_log
    longest_run = min(grid.k if grid.seeds else grid.n, grid.m)
    # An expansion records itself, a PRUNE and a CONTOUR for each pruned match, and for each
    # successor an OPEN and one EXTEND for each letter in a run of equal ones.
    most_events = 1 + 2 * MOST_PRUNES + MOST_OPENS * (longest_run + 1)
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
    h0, expanded, extended, reordered, pruned, *_ = search.tally.item()
    opened, reached = int(search.states.count["nodes"]), search.grid.n
    if not search.tally["target"]:
        reached = int(search.states.nodes["i"][1 : opened + 1].max(initial=0))
    return Stats(
        h0=h0,
        matches=len(search.matches.table),
        expanded=expanded,
        extended=extended,
        opened=opened,
        reordered=reordered,
        pruned=pruned,
        band=(expanded + extended) / max(reached, 1),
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
        modes, overhangs = (events["kind"] >> MODE_SHIFT).astype(np.uint8), search.overhangs
        events["kind"] &= (1 << MODE_SHIFT) - 1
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
