"""Where to cut a circular B open, so that it starts where A does."""

import numpy as np

from engine._fit.anchors import Anchors, circular_chains, densest, find_anchors
from engine._fit.prefixes import prefix_costs
from engine._letters import as_array
from engine._limits import Limits
from engine._progress import Monitor

_MARGIN = 100  # letters at each end of the chain that are aligned too, in case it errs there
_MOST_STATES = 50_000_000  # to spend on the letters between the chain's ends
_FEW_STATES = 1_000_000  # so few that a second opinion costs nothing
_FEW_ANCHORS = 10


def turns(a: bytes, strands: list[bytes], free_ends: bool, monitor: Monitor) -> list[list[int]]:
    """Return for each strand of B a few rotations that are likely to be good, and 0."""
    chains: list[Anchors] = []
    for b in strands:
        monitor.report("Finding B's turn", len(chains) / len(strands))
        anchors = find_anchors(a, b)
        if free_ends:
            anchors = anchors.take(densest(anchors.i, len(b) + len(b) // 2))
        chains.append(circular_chains(anchors, len(b))[1])
    # The search without anchors is quadratic, so a hopeless strand is spared it.
    anchored = any(len(chain.i) >= _FEW_ANCHORS for chain in chains)
    rotations = []
    for b, chain in zip(strands, chains, strict=True):
        found = _between_the_ends(a, b, chain, free_ends) if len(chain.i) else []
        if not anchored or len(a) * len(b) <= _FEW_STATES:
            found += _without_anchors(a, b, free_ends, monitor)
        rotations.append(sorted({0, *(rotation % len(b) for rotation in found)}))
    return rotations


def _between_the_ends(a: bytes, b: bytes, chain: Anchors, free_ends: bool) -> list[int]:
    """Share out the letters of B from the chain's last anchor round to its first.

    Some follow the last anchor in A and the rest lead up to the first. B is cut between them.
    """
    first = min(chain.i.searchsorted(chain.i[0] + _MARGIN), (len(chain.i) - 1) // 2)
    last = max(chain.i.searchsorted(chain.i[-1] - _MARGIN), first)
    i, j, i_last, j_last = (int(side[end]) for end in (first, last) for side in chain[:2])
    loose = (b + b)[j_last % len(b) :][: j + len(b) - j_last]
    head, tail = a[:i][::-1], a[i_last:]
    if free_ends:
        head, tail = head[: 2 * len(loose)], tail[: 2 * len(loose)]
    if len(loose) * (len(head) + len(tail)) > _MOST_STATES:
        return [j - min(i, len(loose)), j_last + min(len(tail), len(loose))]
    costs = prefix_costs(tail, loose, free_ends)
    costs += prefix_costs(head, loose[::-1], free_ends)[::-1]
    return [j_last + int(costs.argmin())]


def _without_anchors(a: bytes, b: bytes, free_ends: bool, monitor: Monitor) -> list[int]:
    """Find A in B written twice. With free ends, only the parts of A where B's halves fit."""
    from engine._blocks.infix import Infix, infix

    def place(text: bytes, part: bytes) -> Infix:
        return infix(as_array(text), as_array(part), Limits(length=len(a) + 2 * len(b)), monitor)

    if not free_ends or len(a) <= len(b):
        return list(place(b + b, a)[1:])
    # One half is not cut by the best turn, so it can serve as a long anchor.
    middle, found = len(b) // 2, []
    for j, half in ((0, b[:middle]), (middle, b[middle:])):
        i = place(a, half).start
        found += _between_the_ends(a, b, Anchors(np.array([i]), np.array([j]), 0, 1), True)
    return found
