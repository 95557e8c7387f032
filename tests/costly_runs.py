"""Small runs at other costs than unit costs, and plain answers to compare their replays with."""

import random
from functools import cache
from itertools import groupby

from Bio.Align import PairwiseAligner

import engine
from engine import Mode
from engine.options import HEURISTICS, PRUNES

COSTS = ["4,6,2", "4,6,2", "1,1,1", "2,5,1", "9,2,3", "3,0,2", "7,11,1"]


@cache
def searches():
    """Return traces of A* that cover every heuristic, both r, each way to prune and many costs."""
    chance, traces = random.Random(5), []
    for seed in range(42):
        a, b = engine.generate(22, 0.2, seed=seed, indel=seed % 5, repeat=seed % 2 * 10)
        heuristic = [*HEURISTICS, "gcsh"][seed % 6]
        options = map(chance.choice, [(3, 4, 5), (1, 2), tuple(PRUNES), (False, True)])
        traces.append(engine.trace(a, b, heuristic, *options, costs=COSTS[seed % len(COSTS)]))
    return traces


def modes_of(trace):
    return list(Mode) if trace.options.costs.gap_open else [Mode.NO_GAP]


def optimal_alignments(a, b, costs):
    """Return Biopython's optimal alignments, whose score is minus their cost."""
    aligner = PairwiseAligner(match_score=0, mismatch_score=-costs.mismatch)
    aligner.open_gap_score = -costs.gap_open - costs.gap_extend
    aligner.extend_gap_score = -costs.gap_extend
    return aligner.align(a, b)


def cost_to_target(a, b, costs):
    """Return a function of (i, j, mode), which tries every move that is left."""

    @cache
    def rest(i, j, mode=Mode.NO_GAP):
        ways = []
        if i < len(a) and j < len(b):
            ways.append(costs.mismatch * (a[i] != b[j]) + rest(i + 1, j + 1))
        for gap, to in ((Mode.DELETION, (i + 1, j)), (Mode.INSERTION, (i, j + 1))):
            if to[0] <= len(a) and to[1] <= len(b):
                ways.append(costs.gap_open * (mode != gap) + costs.gap_extend + rest(*to, gap))
        return min(ways, default=0)

    return rest


def cost_of_rows(top, bottom, costs):
    """Return what an alignment costs that is written as two rows with dashes."""
    kinds = [
        "I" if x == "-" else "D" if y == "-" else "=X"[x != y]
        for x, y in zip(top, bottom, strict=True)
    ]
    gaps = [len(list(run)) for kind, run in groupby(kinds) if kind in "ID"]
    in_gaps = len(gaps) * costs.gap_open + sum(gaps) * costs.gap_extend
    return kinds.count("X") * costs.mismatch + in_gaps
