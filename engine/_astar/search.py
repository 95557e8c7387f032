"""The main loop of A*PA: A* with match pruning and diagonal transition.

    A  AC-GT      A state (i, j) has aligned a[:i] with b[:j]. A deletion goes to (i + 1, j),
    B  ACTG-      an insertion to (i, j + 1), a match or substitution to (i + 1, j + 1).
       ==I=D

g is the cost of the path to a state, h estimates the cost from there to the target (n, m), and the
queue is ordered by f = g + h. Among states of equal f, the newest is popped first. The diagonal
successor is pushed last, so it wins ties.

If opening a gap has a cost, then a state also has a *mode*: it is in no gap, in an insertion or in
a deletion. A state in a gap can extend the gap, or leave it for free. Otherwise every state is in
no gap, and the search is the same.

This is Algorithms 1 and 2 in the appendix of the A*PA paper. *Diagonal transition* keeps only the
farthest of the states that have the same g and lie on the same diagonal i - j. A *node* is the
stored record of an opened state (see `states.py`). Wherever a function takes `event`, that is the
index of the recorded expansion that led to the call.
"""

import numpy as np

from engine._astar.context import Search, can_continue, work_done
from engine._astar.pruning import index_by_seed, prune_at
from engine._astar.queue import extend_bounds, pop, push
from engine._astar.states import NO_NODE, add_node, find_entry, improves, prefetch_entry, state_of
from engine._events import Event, Row
from engine._geometry import DELETION, INSERTION, NO_GAP, TABLE, Grid
from engine._kernel import inner, kernel
from engine._seed_heuristic.heuristic import chain_start, evaluate, potential, seed_cost
from engine._seed_heuristic.intrinsics import ticks
from engine._seed_heuristic.log import emit, emit_extensions


@inner
def _next_boundary(grid: Grid, i: int) -> int:
    """Return the first seed boundary at or after column i, or n + 1 if there is none."""
    if grid.seeds == 0 or i > grid.seeds * grid.k:
        return grid.n + 1
    return (i + grid.k - 1) // grid.k * grid.k


@inner
def _extend(search: Search, i: int, j: int, mode: int, g: int, event: int) -> int:
    """Follow equal letters along the diagonal from (i, j), and return how many there are.

    This is called greedy matching. It is safe because pairing equal letters is free, and no other
    move leads to a cheaper path. It stops at a seed boundary, because a state there must be
    expanded for its matches to be pruned. A state in a gap stays where it is.
    """
    if mode != NO_GAP:
        return 0
    grid = search.grid
    most = min(min(_next_boundary(grid, i), grid.n) - i, grid.m - j)
    steps = 0
    while steps < most and search.a[i + steps] == search.b[j + steps]:
        steps += 1
    search.tally.extended += steps
    emit_extensions(search.log, i, j, g, steps, event)
    return steps


@inner
def _h(search: Search, i: int, j: int, mode: int, hint: int) -> tuple[int, int]:
    """Return h of a state, and the hint with which `evaluate` finds h of a nearby state faster."""
    if search.grid.heuristic == TABLE:
        return int(search.table[j, i]), hint
    return evaluate(search.grid, search.layers, i, j, hint, mode)


@inner
def _open(
    search: Search, entry: Row, i: int, j: int, mode: int, g: int, parent: int, event: int
) -> None:
    """Make a state the best of its hash table entry, and push it onto the queue."""
    grid, nodes = search.grid, search.states.nodes
    number = add_node(search.states, entry, i, j, mode, g, parent)
    _prefetch_successors(search, nodes[number])
    h, hint = _h(search, i, j, mode, nodes[parent].hint)
    nodes[number].hint = hint
    nodes[number].event = emit(search.log, Event.OPEN, i, j, g, h, event, mode)
    push(search.queue, nodes, number, g + h)
    p = potential(grid, i)
    x, y = chain_start(grid, i, j, mode, p)
    extend_bounds(search.queue, x, y, _headroom(search, h, p, hint, mode))


@inner
def _prefetch_successors(search: Search, node: Row) -> None:
    """Start to load the entries that expanding a node would look up, which is slow otherwise."""
    for into in range(3):
        if node.mode == NO_GAP or into == node.mode:
            i, j, mode, g = _move(search.grid, node, into, False)
            prefetch_entry(search.states, i, j, mode, g)


@inner
def _headroom(search: Search, h: int, p: int, hint: int, mode: int) -> int:
    """Return by how much h exceeds what the seeds charge a state whose potential is p.

    At unit costs, the seeds charge at least the gap cost to any state that a prune can affect.
    """
    if not search.grid.affine:
        return 0
    return int(h - seed_cost(search.grid, p - (search.layers.shape.top - hint), mode))


@inner
def _relax(search: Search, i: int, j: int, mode: int, g: int, parent: int, event: int) -> None:
    """Reach a state at cost g, match greedily, and open the state unless one as good is known."""
    states = search.states
    # With diagonal transition, greedy matching does not change a state's key (g, diagonal). So the
    # state is looked up first, and extended only if it is an improvement.
    steps = 0 if states.dt else _extend(search, i, j, mode, g, event)
    entry = find_entry(states, i + steps, j + steps, mode, g)
    if improves(states, entry, i + steps, g):
        if states.dt:
            steps = _extend(search, i, j, mode, g, event)
        _open(search, entry, i + steps, j + steps, mode, g, parent, event)


@inner
def _move(grid: Grid, node: Row, into: int, same: bool) -> tuple[int, int, int, int]:
    """Return i, j, mode and g after the edge from a node into a gap of this kind, or into none."""
    if into == NO_GAP and node.mode != NO_GAP:
        return node.i, node.j, NO_GAP, node.g
    if into == NO_GAP:
        return node.i + 1, node.j + 1, NO_GAP, node.g + (0 if same else grid.mismatch)
    g = node.g + grid.gap_extend + (grid.gap_open if node.mode == NO_GAP else 0)
    mode = into if grid.gap_open else NO_GAP
    return node.i + (into == DELETION), node.j + (into == INSERTION), mode, g


@inner
def _open_successors(search: Search, number: int, event: int) -> None:
    """Relax the edges out of a node. If its next letters are equal, the diagonal edge is enough."""
    grid, node = search.grid, search.states.nodes[number]
    in_gap = node.mode != NO_GAP
    same = not in_gap and node.i < grid.n and node.j < grid.m
    same = same and search.a[node.i] == search.b[node.j]
    for into in range(NO_GAP if same else DELETION, NO_GAP - 1, -1):  # deletion, insertion, no gap
        if not in_gap or into == node.mode or into == NO_GAP:
            i, j, mode, g = _move(grid, node, into, same)
            if i <= grid.n and j <= grid.m:
                _relax(search, i, j, mode, g, number, event)


@inner
def _current_h(search: Search, number: int, f: int) -> int:
    """Return h of a node that was popped with this f. Pruning may have raised it since the push."""
    node = search.states.nodes[number]
    if number > search.tally.before_prune:
        return int(f - node.g)
    if node.stale and not search.log.on:
        return 0  # A better node has replaced this one, so only a recording would need its h.
    i, j, mode = state_of(node)
    h, node.hint = _h(search, i, j, mode, node.hint)
    return h


@inner
def _note(search: Search, kind: Event, node: Row, h: int) -> int:
    return emit(search.log, kind, node.i, node.j, node.g, h, node.event, node.mode)


@inner
def _note_expansion(search: Search, node: Row, h: int, f: int) -> int:
    tally = search.tally
    tally.expanded += 1
    tally.farthest, tally.f = max(tally.farthest, node.i + node.j), max(tally.f, f)
    return _note(search, Event.EXPAND, node, h)


@inner
def _prune(search: Search, node: Row, h: int, event: int) -> None:
    """Prune at the node if it is on a seed boundary. Matches start and end nowhere else."""
    if _next_boundary(search.grid, node.i) == node.i:
        started = _clock(search)
        prune_at(search, node, h, event)
        search.tally.pruning_ticks += _clock(search) - started


@inner
def _start(search: Search) -> None:
    """Finish setting up, and open the start state."""
    index_by_seed(search.matches, search.grid.k)
    search.states.nodes[NO_NODE].hint = 0  # The start state reads the hint of its parent.
    # For literal numbers, Numba would compile `_open` and all that it calls a second time.
    i = j = g = int(np.int64(0))
    mode, parent, event = i + NO_GAP, i + NO_NODE, i - 1
    _open(search, find_entry(search.states, i, j, mode, g), i, j, mode, g, parent, event)
    search.tally.h0 = search.queue.pointer.lowest + search.queue.pointer.offset


@kernel
def advance(search: Search, stop: Row) -> int:
    """Run A* until the target is expanded, or until a count passes its value in `stop`.

    The app's pseudocode follows this loop line for line. Return the work of the search so far.
    """
    grid, queue, states, tally = search.grid, search.queue, search.states, search.tally
    started = _clock(search)
    if states.count.nodes == 0:
        _start(search)
    while can_continue(search, stop):
        number, f = pop(queue, states.nodes)
        tally.popped += 1
        u = states.nodes[number]
        h = _current_h(search, number, f)
        if u.stale:
            _note(search, Event.SKIP, u, h)
        elif u.g + h > f:
            _note(search, Event.REORDER, u, h)
            tally.reordered += 1
            push(queue, states.nodes, number, u.g + h)
        elif u.i == grid.n and u.j == grid.m and u.mode == NO_GAP:
            _note_expansion(search, u, h, f)
            tally.target = number
            break
        else:
            event = _note_expansion(search, u, h, f)
            _prune(search, u, h, event)
            _open_successors(search, number, event)
    tally.ticks += _clock(search) - started
    return work_done(search)


@inner
def _clock(search: Search) -> int:
    """Read the cycle counter if the search is being timed."""
    return ticks() if search.tally.timed else 0
