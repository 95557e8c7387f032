"""Affine costs and their heuristics, written as plainly as possible, with no thought for speed."""

import math
import re
from functools import cache

from Bio.Align import PairwiseAligner

NO_GAP, INSERTION, DELETION = range(3)
NONE, START, END = range(3)  # The overhang of a match.


def cost(a, b, costs):
    """The least cost of aligning a with b, by Biopython."""
    if not a or not b:
        return gap(costs, len(a) + len(b))
    aligner = PairwiseAligner(
        mode="global",
        match_score=0,
        mismatch_score=-costs.mismatch,
        open_gap_score=-gap(costs, 1),
        extend_gap_score=-costs.gap_extend,
    )
    return int(-aligner.score(a, b))


def gap(costs, length):
    return costs.gap_open + length * costs.gap_extend if length else 0


def cigar_cost(cigar, costs):
    runs = [(int(length), kind) for length, kind in re.findall(r"(\d+)(.)", cigar)]
    substitutions = sum(length for length, kind in runs if kind == "X")
    return costs.mismatch * substitutions + sum(gap(costs, n) for n, kind in runs if kind in "ID")


def modes(costs):
    return (NO_GAP, INSERTION, DELETION) if costs.gap_open else (NO_GAP,)


def edges(a, b, costs, i, j, mode):
    """Yield each successor (i, j, mode) of a state, with the cost of the move."""
    if mode != NO_GAP:
        yield (i, j, NO_GAP), 0
    elif i < len(a) and j < len(b):
        yield (i + 1, j + 1, NO_GAP), costs.mismatch * (a[i] != b[j])
    for kind, i_next, j_next in ((DELETION, i + 1, j), (INSERTION, i, j + 1)):
        if mode in (NO_GAP, kind) and i_next <= len(a) and j_next <= len(b):
            price = costs.gap_extend if mode == kind else gap(costs, 1)
            yield (i_next, j_next, kind if costs.gap_open else NO_GAP), price


def states_backwards(a, b, costs):
    """Every state, each after all of its successors."""
    rows, columns = range(len(b), -1, -1), range(len(a), -1, -1)
    return [(i, j, mode) for i in columns for j in rows for mode in modes(costs)]


def cheapest_to(a, b, costs, goals):
    """For each state, the least sum of a path to one of the `goals` and the value of that goal."""
    best = {}
    for state in states_backwards(a, b, costs):
        onwards = (price + best[after] for after, price in edges(a, b, costs, *state))
        best[state] = min([goals.get(state, math.inf), *onwards])
    return best


def matches(a, b, costs, k, potential):
    """Every way through a seed that is charged less than `potential`, as a match and its overhang.

    A way has at most one edit, because `potential` is at most twice the cheapest one.
    """
    found = []
    for i in range(0, len(a) - k + 1, k):
        seed = a[i : i + k]
        for j in range(len(b) + 1):
            for j_end in range(j, min(j + 2 * k, len(b)) + 1):
                text, missing = b[j:j_end], k - (j_end - j)
                if (own := _cost_of_seed(seed, text, costs)) < potential:
                    found.append(((i, j, i + k, j_end, int(own > 0)), NONE))
                shared = costs.gap_open // 2 + missing * costs.gap_extend
                if costs.gap_open and missing > 0 and shared < potential:
                    for overhang, kept in ((START, seed[missing:]), (END, seed[:-missing])):
                        if text == kept:
                            found.append(((i, j, i + k, j_end, 1), overhang))
    return found


@cache
def _cost_of_seed(seed, text, costs):
    return cheapest_to(seed, text, costs, {(len(seed), len(text), NO_GAP): 0})[0, 0, NO_GAP]


def heuristic(name, n, m, costs, k, r, penalty, drift, active):
    """Return h(i, j, mode), from the best chain of the `active` matches."""

    def seeds_from(i):
        return sum(start >= i for start in range(0, n - k + 1, k))

    def can_reach(i, j, leeway, i_to, j_to):
        if name == "gcsh":
            moved = abs((i_to - j_to) - (i - j))
            return moved <= drift * r * (seeds_from(i) - seeds_from(i_to)) + leeway
        return i <= i_to and (name == "sh" or j <= j_to)

    @cache
    def score(i, j, leeway):
        scores = [
            r - edits + score(i_end, j_end, 0)
            for i_start, j_start, i_end, j_end, edits in active
            if can_reach(i, j, leeway, i_start, j_start)
        ]
        return max(scores, default=0)

    def h(i, j, mode):
        least, deletions = 0, (n - i) - (m - j)
        if name in ("gap", "gcsh"):
            is_open = deletions and mode == (DELETION if deletions > 0 else INSERTION)
            least = gap(costs, abs(deletions)) - (costs.gap_open if is_open else 0)
        if name in ("none", "gap"):
            return least
        leeway = r * drift - 1 if i % k or mode == INSERTION else 0
        seeds = penalty * (r * seeds_from(i) - score(i, j, leeway))
        return max(least, seeds - (costs.gap_open // 2 if mode == DELETION else 0))

    return h
