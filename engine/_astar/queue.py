"""The priority queue of the A* search: a bucket queue, with a stack of nodes for each f.

Bucket b holds the nodes with f = b + offset, where the offset is one number for the whole queue.
When a prune raises h for every queued state, raising the offset updates them all in O(1) time.
"""

from typing import NamedTuple

import numpy as np

from engine import _geometry
from engine._arena import Arena, zeros
from engine._astar.states import NO_NODE
from engine._events import Ints, Row, Table, columns
from engine._geometry import NO_GAP, Grid
from engine._kernel import inner, inner_or_python

# All buckets below `lowest` are empty. `x_most` and `y_most` are the greatest transformed
# coordinates (see `engine._geometry.transform`) of any state that was ever pushed. `headroom` is
# the most by which the h of a queued state may exceed what the seeds charge it.
_POINTER = columns("lowest offset x_most y_most headroom", np.int64)
_LOWEST = -(2**62)

_potential = inner_or_python(_geometry.potential)
_closing_cost = inner_or_python(_geometry.closing_cost)


class Queue(NamedTuple):
    buckets: Ints  # The number of each bucket's newest node. Its `next` leads to the older ones.
    pointer: Row


def make_queue(grid: Grid, highest_h: int, arena: Arena) -> Queue:
    """Return an empty queue with a bucket for every f that the search can reach.

    `highest_h` is the greatest value of a user's own heuristic, or 0 if there is none.
    """
    # With a built-in heuristic, g is at most the longer length plus one, and h at most that length.
    # A user's heuristic can lead the search to any g up to n + m. The offset rises only when layers
    # are removed, and the number of layers is at most the potential at the start. So an offset that
    # starts at minus that potential never exceeds 0, and no bucket's index is negative.
    rise = grid.penalty * _potential(grid, 0)
    highest_f = 2 * max(grid.n, grid.m) + 1 + highest_h
    if grid.affine:
        # No state is expanded whose g is above the optimal cost. That is at most the cost of
        # substituting every letter of the shorter sequence, and of one gap for the rest.
        longest_gap = grid.gap_open + grid.gap_extend * max(grid.n, grid.m)
        highest_g = grid.mismatch * min(grid.n, grid.m) + _closing_cost(grid, 0, 0, NO_GAP)
        dearest_move = max(grid.mismatch, grid.gap_open + grid.gap_extend)
        highest_f = highest_g + dearest_move + max(rise, longest_gap)
    buckets, pointer = zeros(highest_f + rise + 1, np.int32, arena), zeros(1, _POINTER, arena)[0]
    pointer["lowest"], pointer["offset"] = len(buckets), -rise
    pointer["x_most"] = pointer["y_most"] = _LOWEST
    return Queue(buckets, pointer)


@inner
def push(queue: Queue, nodes: Table, number: int, f: int) -> None:
    bucket = f - queue.pointer.offset
    nodes[number].next = queue.buckets[bucket]
    queue.buckets[bucket] = number
    # h can fall by more than a move costs, so a state can have a lower f than its parent.
    queue.pointer.lowest = min(queue.pointer.lowest, bucket)


@inner
def pop(queue: Queue, nodes: Table) -> tuple[int, int]:
    """Remove the newest node of the lowest bucket, and return it with that bucket's f."""
    bucket = queue.pointer.lowest
    while queue.buckets[bucket] == NO_NODE:
        bucket += 1
    queue.pointer.lowest = bucket
    number = queue.buckets[bucket]
    queue.buckets[bucket] = nodes[number].next
    return int(np.int64(number)), bucket + queue.pointer.offset


@inner
def extend_bounds(queue: Queue, x: int, y: int, headroom: int) -> None:
    """Note the transformed coordinates and the headroom of a pushed state, for `raise_all`."""
    queue.pointer.x_most = max(queue.pointer.x_most, x)
    queue.pointer.y_most = max(queue.pointer.y_most, y)
    queue.pointer.headroom = max(queue.pointer.headroom, headroom)


@inner
def raise_all(queue: Queue, x: int, y: int, rise: int) -> int:
    """Add to every f in the queue as much as all of them have surely risen, and return that.

    The seeds now charge `rise` more to each state that precedes the transformed point (x, y). What
    cannot be added to the whole queue is corrected for each state when it is popped.
    """
    pointer = queue.pointer
    if pointer.x_most > x or pointer.y_most > y:
        return 0
    # Where h is the cost of a gap, it stays the same until the seeds charge more than that.
    absorbed = min(rise, pointer.headroom)
    pointer.headroom -= absorbed
    pointer.offset += rise - absorbed
    return int(rise - absorbed)
