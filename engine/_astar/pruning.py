"""Match pruning in the A* search (section 3.3 of the A*PA paper).

When a state is expanded, the matches that start or end there are pruned: h no longer counts them.
That raises h at the states before them, so the search is less likely to fall back to those states.
A match with an overhang starts or ends at a state inside a deletion, and only that state prunes it.

A match is identified by its *row*, which is its index in `matches.table`. A state *precedes* a
match if a chain from the state can use the match. docs/architecture.md lists the other terms.
"""

from engine._astar.context import Search
from engine._astar.queue import raise_all
from engine._astar.states import state_of
from engine._events import Event, Overhang, Row
from engine._geometry import DELETION, GCSH, INSERTION
from engine._kernel import inner
from engine._seed_heuristic.contours import remove_match
from engine._seed_heuristic.heuristic import evaluate, gap_cost, potential
from engine._seed_heuristic.layers import chain_score, end_of
from engine._seed_heuristic.log import emit, note_contour, note_kept
from engine._seed_heuristic.pruning import NO_MATCH, Matches, exact_match_needing

# The most prunes at one state. With one edit allowed, a match covers either k - 1, k or k + 1
# letters of B, or it has an overhang of one or two. So five matches can start at a state, and five
# can end there.
MOST_PRUNES = 10


@inner
def index_by_seed(matches: Matches, k: int) -> None:
    """Fill in `matches.first`, which has one entry more than there are seeds."""
    row = 0
    for seed in range(len(matches.first)):
        while row < len(matches.table) and matches.table[row].i < seed * k:
            row += 1
        matches.first[seed] = row


@inner
def _first_row(matches: Matches, seed: int, j: int) -> int:
    """Return the row of this seed's first match that starts at position j of B or later."""
    low, high = matches.first[seed], matches.first[seed + 1]
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if matches.table[middle].j < j else (low, middle)
    return int(low)


@inner
def _prune(search: Search, node: Row, row: int, h: int) -> int:
    """Prune the match in `row` at the expanded `node`, and update the layers and the queue.

    If recording is on, return the new h of the node, for the next event. Otherwise return `h`.
    """
    grid, layers, log = search.grid, search.layers, search.log
    search.matches.pruned[row] = True
    search.tally.pruned += 1
    search.tally.before_prune = search.states.count.nodes
    emit(log, Event.PRUNE, node.i, node.j, node.g, h, row, node.mode)
    # The link is the match's entry in the layers, with its score and its transformed start and end.
    match, link = search.matches.table[row], layers.links[row]
    # The potential is the most that the seeds after the match can add to h. If it takes more indels
    # than that to reach the target's diagonal, the match cannot lower GCSH. It was then never put
    # in a layer, so there is nothing to update.
    out_of_reach = gap_cost(grid, match.i_end, match.j_end) > potential(grid, match.i_end)
    if grid.heuristic == GCSH and out_of_reach and not grid.affine:
        return h

    # The match's layer is its own score plus the chain score at its end, which is searched for from
    # a guess. The node's hint says how far below the top layer the node was last found. If the
    # match starts at the node, its end is probably lower than that by the match's score.
    guess = layers.shape.top - node.hint - link.score * (match.i == node.i)
    x, y = end_of(link)
    layer = link.score + chain_score(layers, x, y, guess)
    rise = grid.penalty * remove_match(layers, log, row, layer)
    rise = raise_all(search.queue, link.x, link.y, rise)
    if log.on:
        i, j, mode = state_of(node)
        h, _ = evaluate(grid, layers, i, j, node.hint, mode)
        update = note_contour(log, row, rise)
        emit(log, Event.CONTOUR, node.i, node.j, node.g, h, update, node.mode)
    return h


@inner
def prune_at(search: Search, node: Row, h: int, event: int) -> None:
    """Prune the matches that start or end at this state, which must be on a seed boundary."""
    grid, matches = search.grid, search.matches
    if node.mode == INSERTION:
        return
    # GCSH alone must keep an inexact match while its *exact neighbour* remains: an exact match of
    # the same seed that shares its start or its end. So exact matches are pruned first, which may
    # free the inexact ones. For each cost, matches that start here come before those that end here.
    for phase in range(2 * grid.r):
        cost, ending = phase >> 1, phase & 1
        seed = node.i // grid.k - ending
        if not (matches.at_end if ending else matches.at_start) or not 0 <= seed < grid.seeds:
            continue
        # The match starts at node.j or, if it ends here, k - 2 to k + 1 letters of B earlier.
        earliest, latest = node.j - ending * (grid.k + 1), node.j - ending * (grid.k - 2)
        for row in range(_first_row(matches, seed, earliest), matches.first[seed + 1]):
            match = matches.table[row]
            if match.j > latest:
                break
            if match.cost != cost or matches.pruned[row] or (ending and match.j_end != node.j):
                continue
            overhang = search.overhangs[row]
            in_deletion = overhang == (Overhang.END.value if ending else Overhang.START.value)
            if in_deletion != (node.mode == DELETION):
                continue
            may_be_needed = cost and not overhang and grid.heuristic == GCSH
            exact = exact_match_needing(matches, row) if may_be_needed else NO_MATCH
            if exact == NO_MATCH:
                h = _prune(search, node, row, h)
            else:
                note_kept(search.log, event, row, exact)
