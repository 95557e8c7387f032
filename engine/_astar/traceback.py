"""The traceback of the A* search, which follows the parents of the target to build a CIGAR."""

import numpy as np

from engine._astar.context import Search
from engine._astar.states import NO_NODE
from engine._cigar import DELETE, INSERT, SUBSTITUTE, to_cigar
from engine._events import Letters, Table
from engine._gap_shifter import shift_gaps_left
from engine._kernel import kernel


def trace_back(search: Search) -> str:
    nodes, target = search.states.nodes, int(search.tally["target"])
    operations = np.zeros(search.grid.n + search.grid.m, np.uint8)  # Zero is MATCH.
    operations = operations[mark_edits(nodes, target, operations) :]
    if search.grid.affine:
        shift_gaps_left(search.a, search.b, operations)
    return to_cigar(operations)


@kernel
def mark_edits(nodes: Table, target: int, operations: Letters) -> int:
    """Write the path's edits into `operations`, and return the index at which the path starts.

    `operations` arrives filled with MATCH, which here means a pair of equal letters, and the path
    is written backwards from its end. Each node lies one move and then a run of equal letters
    beyond its parent, so only that first move can be an edit.
    """
    node, column = nodes[target], len(operations)
    while node.parent != NO_NODE:
        parent = nodes[node.parent]
        along_a, along_b = node.i - parent.i, node.j - parent.j
        column -= max(along_a, along_b)
        if along_a != along_b:
            operations[column] = DELETE if along_a > along_b else INSERT
        elif node.g > parent.g:
            operations[column] = SUBSTITUTE
        node = parent
    return column
