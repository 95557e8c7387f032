"""The layers L[0], L[1], ...: the matches, grouped by chain score (Algorithm 3 of the A*PA paper).

A match is in layer l if the best chain that starts with it has score l. Coordinates here are
transformed (see `engine._geometry.transform`), so that one point can precede another in a chain
exactly if neither of its coordinates is greater.

Each layer is a linked list of matches. The heads of the lists are kept in a gap buffer: an array
with one unused stretch, which moves to wherever a layer is removed. Successive removals are usually
close together, and then each takes O(1) time.

A layer's number falls when a layer below it is removed. Its *slot* is the number that it had at the
start and never changes, so recordings identify layers by their slots.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine import _geometry
from engine._arena import Arena, empty, sort, zeros
from engine._events import Ints, Row, Table, columns
from engine._geometry import Grid
from engine._kernel import inner, kernel

END = -1  # This row number ends a linked list.
# Each match has a *link*, its element of a linked list, at the same row as in the table of matches.
# It holds the match's transformed start and end, the row of the next match in its layer, and its
# score.
_LINK = columns("x y next x_end y_end score")
# Each layer has a head: the row of its first match, and its slot.
_HEAD = columns("first slot")
# `top` is the highest layer. `gap_start` and `gap_size` locate the unused stretch of the heads.
# `work` counts the links and heads visited, for the work budget.
_SHAPE = columns("top gap_start gap_size work", np.int64)
_Keys = NDArray[np.int64]
_ROW_BITS = 32  # A sort key holds the row of its match in this many low bits.
_ROW_MASK, _LOWEST_Y = 2**_ROW_BITS - 1, -(2**31)

_potential, _transform = inner(_geometry.potential), inner(_geometry.transform)


class Layers(NamedTuple):
    r: int
    links: Table
    heads: Table
    shape: Row


# A heuristic without seeds passes these empty layers to the kernels.
NO_LAYERS = Layers(1, np.empty(0, _LINK), np.empty(0, _HEAD), np.zeros(1, _SHAPE)[0])


def build_layers(grid: Grid, matches: Table, arena: Arena = None) -> tuple[Layers, Ints]:
    """Return the layers, and the layer of each match.

    At unit costs, GCSH leaves out the matches from which no chain can reach the target. Their layer
    is 0. At other costs that could make h too high, so chains need not reach the target.
    """
    count, slots = len(matches), grid.r * grid.seeds + 1
    links = empty(count, _LINK, arena)
    starts, ends = empty(count, np.int64, arena), empty(count, np.int64, arena)
    usable = _fill_links(grid, matches, links, starts, ends)
    starts, ends = starts[:usable], ends[:usable]
    sort(starts)
    sort(ends)
    layers = Layers(grid.r, links, empty(slots, _HEAD, arena), zeros(1, _SHAPE, arena)[0])
    initial = zeros(count, np.int32, arena)
    _assign_layers(layers, starts, ends, empty(slots, np.int32, arena), initial)
    return layers, initial


@kernel
def _fill_links(grid: Grid, matches: Table, links: Table, starts: _Keys, ends: _Keys) -> int:
    """Fill in the link of each match, and return how many matches are usable.

    Each usable match also gets a key for its start in `starts`, and one for its end in `ends`. The
    keys sort by descending x and then by row, which is faster than a stable argsort.
    """
    x_target, y_target = _transform(grid, grid.n, grid.m, 0)
    usable = 0
    for row in range(len(matches)):
        match, link = matches[row], links[row]
        p = _potential(grid, match.i)
        link.x, link.y = _transform(grid, match.i, match.j, p)
        link.x_end, link.y_end = _transform(grid, match.i_end, match.j_end, p - grid.r)
        link.score = grid.r - match.cost
        # A match is usable only if its end precedes the target. The A*PA paper tests its start
        # instead. That is safe, but can give a weaker h than its own Definition 1 does.
        if grid.affine or (link.x_end <= x_target and link.y_end <= y_target):
            starts[usable] = -link.x << _ROW_BITS | row
            ends[usable] = -link.x_end << _ROW_BITS | row
            usable += 1
    return usable


@kernel
def _assign_layers(layers: Layers, starts: _Keys, ends: _Keys, reach: Ints, initial: Ints) -> None:
    """Insert each of M matches into its layer in O(M log M) time, and note it in `initial`.

    A sweep line moves towards lower x. `starts` and `ends` list the matches in the order in which
    it passes their starts and their ends. reach[l] is the greatest y among the starts passed so far
    whose layer is at least l, so bisection finds the best chain after each end.
    """
    for slot in range(len(reach)):
        layers.heads[slot].first, layers.heads[slot].slot, reach[slot] = END, slot, _LOWEST_Y
    layers.shape.gap_start = len(reach)
    passed = 0
    for key in ends:
        row = key & _ROW_MASK
        link = layers.links[row]
        # Every match starts at a lower x than it ends. So the sweep line has already passed the
        # ends of the matches whose starts it passes here, and they have their layer.
        later = starts[passed] & _ROW_MASK
        while layers.links[later].x >= link.x_end:
            layer, y = initial[later], layers.links[later].y
            while layer > 0 and reach[layer] < y:
                reach[layer] = y
                layer -= 1
            passed += 1
            later = starts[passed] & _ROW_MASK
        low, high = 0, layers.shape.top + 1
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if reach[middle] >= link.y_end else (low, middle)
        initial[row] = low + link.score
        insert(layers, initial[row], row)
        layers.shape.top = max(layers.shape.top, initial[row])


@inner
def end_of(link: Row) -> tuple[int, int]:
    """Return a match's transformed end in 64 bits, so that Numba compiles its users only once."""
    return link.x_end + 0, link.y_end + 0


@inner
def head(layers: Layers, layer: int) -> Row:
    """Return the head of a layer's list, skipping the gap in the buffer."""
    shape = layers.shape
    return layers.heads[layer + shape.gap_size * (layer >= shape.gap_start)]


@inner
def insert(layers: Layers, layer: int, row: int) -> None:
    entry = head(layers, layer)
    layers.links[row].next = entry.first
    entry.first = row


@inner
def unlink(layers: Layers, layer: int, row: int) -> None:
    entry, links = head(layers, layer), layers.links
    if entry.first == row:
        entry.first = links[row].next
        return
    before = entry.first
    while links[before].next != row:
        before = links[before].next
        layers.shape.work += 1
    links[before].next = links[row].next


@inner
def remove_layer(layers: Layers, layer: int) -> None:
    """Remove an empty layer, which lowers the number of every layer above it by one."""
    heads, shape = layers.heads, layers.shape
    shape.work += abs(shape.gap_start - layer)
    while shape.gap_start != layer:
        if shape.gap_start > layer:
            shape.gap_start -= 1
            source, target = shape.gap_start, shape.gap_start + shape.gap_size
        else:
            source, target = shape.gap_start + shape.gap_size, shape.gap_start
            shape.gap_start += 1
        heads[target].first, heads[target].slot = heads[source].first, heads[source].slot
    shape.gap_size += 1
    shape.top -= 1


@inner
def has_successor(layers: Layers, layer: int, x: int, y: int) -> bool:
    """Return whether (x, y) precedes the start of some match in this layer."""
    entry, links = head(layers, layer), layers.links
    before, row, visited = END, entry.first, 1
    while row != END and not (x <= links[row].x and y <= links[row].y):
        before, row = row, links[row].next
        visited += 1
    layers.shape.work += visited
    if row != END and visited > 4:
        # Move the match to the front of its list. Repeats make the lists long, and the next query
        # is likely to find the same match.
        links[before].next, links[row].next = links[row].next, entry.first
        entry.first = row
    return bool(row != END)


@inner
def chain_score(layers: Layers, x: int, y: int, guess: int) -> int:
    """Return the chain score S(x, y): the highest layer with a match that (x, y) precedes.

    The search takes steps of doubling size away from the layer `guess`, and then bisects.
    """
    low, high = 0, layers.shape.top + 1  # low <= S < high
    probe, stride = min(max(guess, 1), high - 1), 1
    untried = 0  # Above `low`, the layers below this one have been tried without success.
    while high - low > 1:
        # One match scores up to r, so a chain can skip r - 1 layers. Hence S >= probe exactly when
        # (x, y) precedes a match in one of the r layers from `probe` up (Lemma 5 of the A*PA
        # paper).
        layer, lowest = min(probe + layers.r, high) - 1, max(probe, untried)
        while layer >= lowest and not has_successor(layers, layer, x, y):
            layer -= 1
        if layer >= lowest:
            low, untried, probe = layer, probe + layers.r, layer + stride
        else:
            high, probe = probe, probe - stride
        stride *= 2
        if not low < probe < high:
            # A stride this large always overshoots, so from now on the search only bisects.
            probe, stride = (low + high) // 2, high
    return low
