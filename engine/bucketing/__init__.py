"""Find which sequences belong together, by Distribution Sensitive Bucketing (DSB).

A *bucket* is a pair of short strings (x, y) that related sequences are far more likely to start
with than unrelated ones. A position of the reference X enters the bucket if x starts there, and a
position of the read Y if y does. A position of X and a position of Y in the same bucket are a
*collision*. It is a hint of where to align, as a shared k-mer is for other read mappers. Buckets
generalise k-mers, because x and y may differ.

- `Index` places noisy reads in a reference, and returns a `Hit` for each place. The DSB paper calls
  this method DSB-SA, for sequence alignment.
- `HMM` finds the related pairs in two sets of sequences that align without gaps. This method is
  DSB-HMM, after its hidden Markov model.
- `decision_graph` shows, node by node, how `Thresholds` select the buckets.
- `simulate` makes a random reference and noisy reads to try them on.

"The DSB paper" is doi 10.1038/s41598-023-34257-x. Equations and algorithms are numbered as in its
supplement.

>>> from engine.bucketing import Index, simulate
>>> reference, reads = simulate(20_000, 1, error_rate=0.2, seed=1)
>>> hit = Index([reference], 0.2).find(reads[0].sequence)[0]
>>> hit.strand == reads[0].strand and abs(hit.start - reads[0].start) < 20
True
"""

from engine.bucketing._collisions import Collisions
from engine.bucketing._graph_listing import DecisionGraph, Node, decision_graph
from engine.bucketing._hmm import HMM, Pairs
from engine.bucketing._index import Hit, Index
from engine.bucketing._simulation import Simulation, simulate
from engine.bucketing._thresholds import Rates, Thresholds

__all__ = [
    "HMM",
    "Collisions",
    "DecisionGraph",
    "Hit",
    "Index",
    "Node",
    "Pairs",
    "Rates",
    "Simulation",
    "Thresholds",
    "decision_graph",
    "simulate",
]
