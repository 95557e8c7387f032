"""The update of the layers after a match is pruned.

Pruning a match lowers the score of the chains that used it, so the matches before it may fall to
lower layers. A contour is the boundary between the states of two chain scores, and it moves when
those matches do. This is lines 32 to 43 of Algorithm 3 in the A*PA paper.
"""

from engine._kernel import inner
from engine._seed_heuristic.layers import (
    END,
    Layers,
    end_of,
    has_successor,
    head,
    insert,
    remove_layer,
    unlink,
)
from engine._seed_heuristic.log import Log, note_move, note_removal

# What `_rescore` returns when there is no one number of layers by which the matches fell.
_MIXED = -1  # The matches of the layer fell by different numbers of layers.
# The layer had no matches.
_EMPTY = -2


@inner
def _rescore(layers: Layers, log: Log, layer: int) -> tuple[int, int]:
    """Move each match of this layer down to the layer of its new chain score.

    The layers below must be up to date. Return how many layers the matches all fell (or _MIXED, or
    _EMPTY), and the highest layer that now holds one of them.
    """
    entry = head(layers, layer)
    row, entry.first = entry.first, END
    shift, highest = _EMPTY, 0
    while row != END:
        link = layers.links[row]
        following = link.next
        # `rest` is the chain score after this match. It can only have fallen, so search downwards.
        rest, (x, y) = layer - link.score, end_of(link)
        while rest > 0 and not has_successor(layers, rest, x, y):
            rest -= 1
        target = rest + link.score
        insert(layers, target, row)
        if target != layer:
            note_move(log, row, entry.slot, head(layers, target).slot)
        shift = layer - target if shift in (_EMPTY, layer - target) else _MIXED
        highest = max(highest, target)
        row = following
    return shift, highest


@inner
def remove_match(layers: Layers, log: Log, row: int, layer: int) -> int:
    """Take the match in `row` out of its layer, and update the layers above it.

    Return an amount by which h is certain to have risen at every state that precedes the match. The
    A* search can add that amount to its whole queue at once.
    """
    unlink(layers, layer, row)
    note_move(log, row, head(layers, layer).slot, 0)
    # The latest `streak` layers have all fallen by `shift`.
    shift, streak, highest = _MIXED, 0, layer
    if head(layers, layer).first == END:
        # A chain that ran through the match loses at most its score.
        shift, streak = layers.links[row].score, 1
        highest -= 1 if layer == 1 or head(layers, layer - 1).first != END else 2
    # A state whose chain score was at most `layer` now has a score of at most `highest`.
    rise = layer - highest

    # The loop can stop early. A match scores at most r, so the next match of its best chain is at
    # most r layers below it. Therefore, once r consecutive layers are unchanged, all higher layers
    # are too. Once r + s - 1 consecutive layers have fallen by s, all higher layers fall by s, and
    # removing s empty layers achieves that without visiting them.
    while layer < layers.shape.top and (shift == _MIXED or streak < layers.r + max(shift - 1, 0)):
        layer += 1
        fall, target = _rescore(layers, log, layer)
        if fall in (_EMPTY, shift):
            streak += 1
        else:
            shift, streak = fall, 1
        highest = max(highest, target)
        rise = min(rise, layer - highest)

    emptied = layer - highest if layer == layers.shape.top else shift
    for _ in range(emptied):
        note_removal(log, head(layers, layer).slot)
        remove_layer(layers, layer)
        layer -= 1
    return min(rise, emptied)
