"""Find which sequences belong together, by Distribution Sensitive Bucketing (DSB).

`Index` places noisy reads in a reference (DSB-SA), and `HMM` pairs up gapless sequences (DSB-HMM).
The numbers of equations and algorithms are those of the supplement to doi
10.1038/s41598-023-34257-x. docs/find.md is the manual.
"""

from engine.bucketing._collisions import Collisions
from engine.bucketing._hmm import HMM, Pairs
from engine.bucketing._index import Hit, Index
from engine.bucketing._rule import Rates, Thresholds
from engine.bucketing._simulation import Simulation, simulate
from engine.bucketing._verdicts import DecisionGraph, Node, decision_graph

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
