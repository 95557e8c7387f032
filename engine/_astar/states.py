"""The states that the A* search has opened, and a hash table of the best state for each key.

Each opened state is stored as a *node*. Without diagonal transition, a state's key is its position
(i, j), and the state with the lowest g is best. With diagonal transition, the key is (g, diagonal),
and the state that reaches farthest is best. A node that is beaten is marked as *stale*. It is never
overwritten, because it may be the parent of other nodes. A state's mode is also part of its key.
"""

from typing import NamedTuple

import numpy as np

from engine._events import Row, Table, columns
from engine._kernel import inner, kernel
from engine._seed_heuristic.intrinsics import prefetch

NO_NODE = 0  # Node 0 is never used, so that zeroed memory is an empty table or queue.
# `hint` says in which layer `evaluate` should start to look for the node's h. `next` links the
# nodes of a bucket in the queue, `parent` is the node that this one was reached from, and `event`
# is the index of the node's OPEN event.
NODE = np.dtype(
    columns("i j g hint next parent event").descr + columns("stale mode", np.int16).descr,
    align=True,
)
# An entry of the hash table. `tag` holds bits of the key's hash, so that most other keys are
# rejected without reading the node.
ENTRY = columns("tag node")
# How many nodes are stored, and how many entries of the hash table are in use.
COUNT = columns("nodes keys", np.int64)
_MULTIPLIER = 0x2545F4914F6CDD1D  # A large odd number, which scrambles a key's bits in the hash.


class States(NamedTuple):
    dt: bool  # Whether diagonal transition is on.
    nodes: Table
    # The hash table. Its size is a power of two, and it is enlarged once it is half full.
    entries: Table
    count: Row


@inner
def state_of(node: Row) -> tuple[int, int, int]:
    """Return a node's i, j and mode in 64 bits. Narrower ones would make Numba compile h again."""
    return node.i + 0, node.j + 0, node.mode + 0


@inner
def _first_index(row: int, diagonal: int, mode: int) -> int:
    """Return where in the hash table the search for a key starts."""
    # A tile of 4 by 2 neighbouring keys hashes to eight consecutive entries. The search mostly
    # looks up keys near its latest ones, so those entries are usually in the cache.
    tile = ((row >> 2) << 32 ^ (diagonal >> 1) & 0xFFFFFFFF) * _MULTIPLIER
    tile = (tile ^ tile >> 32) * _MULTIPLIER
    return (tile >> 32) + (row & 3) * 2 + (diagonal & 1) + 3 * mode


@inner
def prefetch_entry(states: States, i: int, j: int, mode: int, g: int) -> None:
    """Start to load this state's entry of the hash table, if its key is known already."""
    if states.dt:
        prefetch(states.entries, _first_index(g, i - j, mode) & (len(states.entries) - 1))


@inner
def find_entry(states: States, i: int, j: int, mode: int, g: int) -> Row:
    """Return the hash table's entry for this state's key. Its node is NO_NODE if the key is new."""
    row, diagonal = g if states.dt else i, i - j
    index = _first_index(row, diagonal, mode)
    tag = index & 0x7FFFFFFF
    while True:
        entry = states.entries[index & (len(states.entries) - 1)]
        if entry.node == NO_NODE:
            entry.tag = tag
            return entry
        if entry.tag == tag:
            node = states.nodes[entry.node]
            same_row = (node.g if states.dt else node.i) == row
            if same_row and node.i - node.j == diagonal and node.mode == mode:
                return entry
        index += 9


@inner
def improves(states: States, entry: Row, i: int, g: int) -> bool:
    """Return whether a state in column i with cost g beats the entry's best state."""
    if entry.node == NO_NODE:
        return True
    best = states.nodes[entry.node]
    return bool(i > best.i if states.dt else g < best.g)


@inner
def add_node(states: States, entry: Row, i: int, j: int, mode: int, g: int, parent: int) -> int:
    """Store a state as its entry's best, and return its number. The previous best becomes stale."""
    states.count.nodes += 1
    number: int = states.count.nodes
    node = states.nodes[number]
    node.i, node.j, node.mode, node.g, node.parent, node.stale = i, j, mode, g, parent, False
    if entry.node == NO_NODE:
        states.count.keys += 1
    else:
        states.nodes[entry.node].stale = True
    entry.node = number
    return number


@kernel
def rehash(states: States) -> None:
    """Fill a new, empty hash table with the nodes that are not stale."""
    for number in range(1, states.count.nodes + 1):
        node = states.nodes[number]
        if not node.stale:
            find_entry(states, node.i, node.j, node.mode, node.g).node = number
