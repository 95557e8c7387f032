"""A* with match pruning and diagonal transition (Algorithms 1 and 2).

    A  AC-GT      A state (i, j) has aligned a[:i] with b[:j]. A deletion goes to (i + 1, j),
    B  ACTG-      an insertion to (i, j + 1), a match or substitution to (i + 1, j + 1).
       ==I=D

Among equal f the newest entry goes first, and the diagonal is pushed last, so it wins ties.
"""

from engine._astar.bundle import Search
from engine._astar.heuristic import evaluate, potential, transform
from engine._astar.log import emit, emit_extensions
from engine._astar.processor import ticks
from engine._astar.pruning import prune_at
from engine._astar.queue import cover, pop, push
from engine._astar.states import NO_NODE, add_node, find_slot, improves
from engine._events import Event, Row
from engine._geometry import Grid
from engine._kernel import inner, kernel

# In the units of pace.py.
WORK_PER_POP = 8
WORK_PER_OPEN = 10


@inner
def _next_boundary(grid: Grid, i: int) -> int:
    """Return the first seed start or end at or after i; past the last one, beyond the grid."""
    if grid.seeds == 0 or i > grid.seeds * grid.k:
        return grid.n + 1
    return (i + grid.k - 1) // grid.k * grid.k


@inner
def _extend(search: Search, i: int, j: int, g: int, event: int) -> int:
    """Count the letters that match greedily. Crossing a boundary would jump over a prune."""
    grid = search.grid
    most = min(min(_next_boundary(grid, i), grid.n) - i, grid.m - j)
    steps = 0
    while steps < most and search.a[i + steps] == search.b[j + steps]:
        steps += 1
    search.tally.extended += steps
    emit_extensions(search.log, i, j, g, steps, event)
    return steps


@inner
def _open(search: Search, slot: Row, i: int, j: int, g: int, parent: int, event: int) -> None:
    grid, nodes = search.grid, search.states.nodes
    number = add_node(search.states, slot, i, j, g, parent)
    h, nodes[number].hint = evaluate(grid, search.layers, i, j, nodes[parent].hint)
    nodes[number].event = emit(search.log, Event.OPEN, i, j, g, h, event)
    push(search.queue, nodes, number, g + h)
    x, y = transform(grid, i, j, potential(grid, i))
    cover(search.queue, x, y)


@inner
def _relax(search: Search, i: int, j: int, g: int, parent: int, event: int) -> None:
    """Follow an edge to (i, j) and any matching letters beyond; open the state if that gains."""
    states, greedy = search.states, parent != NO_NODE
    # With diagonal transition the key does not change along a match, so test before extending.
    steps = _extend(search, i, j, g, event) if greedy and not states.dt else 0
    slot = find_slot(states, i + steps, j + steps, g)
    if improves(states, slot, i + steps, g):
        if greedy and states.dt:
            steps = _extend(search, i, j, g, event)
        _open(search, slot, i + steps, j + steps, g, parent, event)


@inner
def _open_successors(search: Search, number: int, event: int) -> None:
    grid, node = search.grid, search.states.nodes[number]
    i, j = node.i, node.j
    # Node 0 stands before the start, and its one edge leads there.
    same = number == NO_NODE or (i < grid.n and j < grid.m and search.a[i] == search.b[j])
    for edge in range(2 if same else 0, 3):  # deletion, insertion, diagonal
        i_next, j_next = i + (edge != 1), j + (edge != 0)
        if i_next <= grid.n and j_next <= grid.m:
            _relax(search, i_next, j_next, node.g + (not same), number, event)


@inner
def _take(search: Search) -> tuple[int, int]:
    """Pop a node. If it is to be expanded, prune there and return it with its event."""
    grid, log, tally, nodes = search.grid, search.log, search.tally, search.states.nodes
    number, f = pop(search.queue, nodes)
    node = nodes[number]
    tally.popped += 1
    if node.stale and not log.on:
        return NO_NODE, -1
    h, node.hint = evaluate(grid, search.layers, node.i, node.j, node.hint)
    kind = Event.SKIP if node.stale else Event.REORDER if node.g + h > f else Event.EXPAND
    event = emit(log, kind, node.i, node.j, node.g, h, node.event)
    if kind == Event.REORDER:
        tally.reordered += 1
        push(search.queue, nodes, number, node.g + h)
    if kind != Event.EXPAND:
        return NO_NODE, -1

    tally.expanded += 1
    tally.farthest, tally.f = max(tally.farthest, node.i + node.j), max(tally.f, f)
    if node.i == grid.n and node.j == grid.m:
        tally.target = number
        return NO_NODE, -1
    if _next_boundary(grid, node.i) == node.i:
        started = ticks() if tally.timed else 0
        prune_at(search, node, h, event)
        tally.pruning_ticks += ticks() - started if tally.timed else 0
    return number, event


@inner
def _work(search: Search) -> int:
    pops, opens = search.tally.popped, search.states.count.nodes
    return int(WORK_PER_POP * pops + WORK_PER_OPEN * opens + search.layers.shape.work)


@inner
def _has_room(search: Search, stop: Row) -> bool:
    count, rows = search.states.count, search.log.rows
    return bool(
        count.nodes <= stop.nodes
        and count.keys <= stop.keys
        and rows.events <= stop.events
        and rows.moves <= stop.moves
        and rows.kept <= stop.kept
    )


@kernel
def advance(search: Search, stop: Row) -> int:
    """Search until the target is expanded or a count passes its value in `stop`.

    Return the work done.
    """
    before, started = _work(search), ticks() if search.tally.timed else 0
    while _has_room(search, stop) and _work(search) - before < stop.work:
        starting = search.states.count.nodes == 0
        number, event = (NO_NODE, -1) if starting else _take(search)
        if starting or number != NO_NODE:
            _open_successors(search, number, event)
        elif search.tally.target != NO_NODE:
            break
    search.tally.ticks += ticks() - started if search.tally.timed else 0
    return _work(search) - before
