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

from engine._events import Ints, Row, Table, columns
from engine._geometry import Grid, potential, transform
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


class Layers(NamedTuple):
    r: int
    links: Table
    heads: Table
    shape: Row


# A heuristic without seeds passes these empty layers to the kernels.
NO_LAYERS = Layers(1, np.empty(0, _LINK), np.empty(0, _HEAD), np.zeros(1, _SHAPE)[0])


def build_layers(grid: Grid, matches: Table) -> tuple[Layers, Ints]:
    """Return the layers, and the layer of each match.

    At unit costs, GCSH leaves out the matches from which no chain can reach the target. Their layer
    is 0. At other costs that could make h too high, so chains need not reach the target.
    """
    links = np.empty(len(matches), _LINK)
    start_potential = potential(grid, matches["i"])
    links["x"], links["y"] = transform(grid, matches["i"], matches["j"], start_potential)
    links["x_end"], links["y_end"] = transform(
        grid, matches["i_end"], matches["j_end"], start_potential - grid.r
    )
    links["score"] = grid.r - matches["cost"]

    # A match is usable only if its end precedes the target. The A*PA paper tests its start instead,
    # which can make h too low; docs/algorithm.md has an example.
    x_target, y_target = transform(grid, grid.n, grid.m, 0)
    usable = (links["x_end"] <= x_target) & (links["y_end"] <= y_target)
    rows = np.arange(len(links)) if grid.affine else np.flatnonzero(usable)
    heads = np.empty(grid.r * grid.seeds + 1, _HEAD)
    heads["first"], heads["slot"] = END, np.arange(len(heads))
    layers = Layers(grid.r, links, heads, np.zeros(1, _SHAPE)[0])
    layers.shape["gap_start"] = len(heads)
    initial = np.zeros(len(matches), np.int32)
    reach = np.full(len(heads), np.iinfo(np.int32).min, np.int32)
    _assign_layers(
        layers, _descending(rows, links["x"]), _descending(rows, links["x_end"]), reach, initial
    )
    return layers, initial


def _descending(rows: NDArray[np.int64], x: Ints) -> NDArray[np.int64]:
    """Return the rows in descending order of x, and in ascending order where x is equal."""
    # Packing the row into the sort key is faster than a stable argsort, and gives the same order.
    keys = -x[rows].astype(np.int64) << 32 | rows
    keys.sort()
    return keys & 0xFFFFFFFF


@kernel
def _assign_layers(
    layers: Layers, starts: NDArray[np.int64], ends: NDArray[np.int64], reach: Ints, initial: Ints
) -> None:
    """Insert each of M matches into its layer in O(M log M) time, and note it in `initial`.

    A sweep line moves towards lower x. `starts` and `ends` list the matches in the order in which
    it passes their starts and their ends. reach[l] is the greatest y among the starts passed so far
    whose layer is at least l, so bisection finds the best chain after each end.
    """
    passed = 0
    for row in ends:
        link = layers.links[row]
        # Every match starts at a lower x than it ends. So the sweep line has already passed the
        # ends of the matches whose starts it passes here, and they have their layer.
        while layers.links[starts[passed]].x >= link.x_end:
            layer, y = initial[starts[passed]], layers.links[starts[passed]].y
            while layer > 0 and reach[layer] < y:
                reach[layer] = y
                layer -= 1
            passed += 1
        low, high = 0, layers.shape.top + 1
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if reach[middle] >= link.y_end else (low, middle)
        initial[row] = low + link.score
        insert(layers, initial[row], row)
        layers.shape.top = max(layers.shape.top, initial[row])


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
    untried = 0  # The layers between `low` and this one are known to have no such match.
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
            probe, stride = (low + high) // 2, high
    return low
