"""`decision_graph`, which lists every node of a small decision graph as a Python object.

The graph decides which pairs of short strings (x, y) become buckets. A *bucket* is a pair that
related sequences start with far more often than unrelated ones do, so x in the reference and y in a
read hint that the read belongs there. Each node is one pair. It is accepted as a bucket, dropped
("pruned"), or extended by one column of an alignment in every possible way ("branched").

The method is Distribution Sensitive Bucketing (DSB), and `engine/bucketing/__init__.py` cites "the
DSB paper". The Find page steps through the list of nodes. `Index` grows the same graph with
`_graph.py`, but keeps only its buckets.
"""

import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine._errors import InputError, LimitError
from engine._limits import Limits, checked_limits
from engine._progress import Monitor, Progress
from engine.bucketing._error_model import Model, model_for
from engine.bucketing._graph import Level, grow
from engine.bucketing._nodes import spell, unpack
from engine.bucketing._thresholds import ACCEPT, BRANCH, Rates, Thresholds, rates_of

_MOST_EDGES = 500_000  # The graph must be small, because each edge becomes a Python object.


class Edge(NamedTuple):
    """A link from a parent node. `Node` describes the fields.

    It adds the parent's phi times `chance` to the child's phi (equation 77 of the DSB paper).
    """

    parent: int
    column: str
    chance: float


@dataclass(frozen=True, kw_only=True)
class Node:
    """A node of a `DecisionGraph`: a pair of prefixes, and what the `Thresholds` decided for it.

    They decide whether the pair becomes a *bucket*, which `Index` looks for: x in the reference and
    y in a read are a hint that the read belongs there.

    - `x`, `y`: the prefixes of the reference and of the read.
    - `edges`: a link from each parent that branched, so at most three. An edge's `parent` is an
      index into `DecisionGraph.nodes`. Its `column` is "equal", "substitution", "insertion" (only y
      grows) or "deletion" (only x grows), and `chance` is that column's probability.
    - `phi`: the probability that a related pair's alignment starts with (x, y), by way of those
      parents. It is the sum, over the edges, of the parent's `phi` times `chance`.
    - `psi_x`, `psi_y`: the probabilities that a random sequence starts with x, and with y.
    - `verdict`: "accept" if it is a bucket, "prune" if it is dropped, or "branch" if it has
      children.
    - `reason`: the test that gave the verdict. A bucket has "accept". A pruned node has "prune_x"
      or "prune_y" if phi / psi_x or phi / psi_y is too low, or else "depth". A node that branches
      has "root" or "undecided".

    See `decision_graph` for an example.
    """

    x: str
    y: str
    edges: tuple[Edge, ...]
    phi: float
    psi_x: float
    psi_y: float
    verdict: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class DecisionGraph:
    """What `decision_graph` returns. See that function for an example.

    - `nodes`: every `Node`, in the order in which they were judged. The root is first, and parents
      come before their children.
    - `thresholds`: the `Thresholds` that judged them.
    - `rates`: the `Rates` of the accepted nodes.
    """

    nodes: tuple[Node, ...]
    thresholds: Thresholds
    rates: Rates


def decision_graph(
    error_rate: float,
    thresholds: Thresholds,
    letters: str = "ACGT",
    *,
    limits: Limits | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
) -> DecisionGraph:
    """Grow the decision graph (Algorithm 5 of the DSB paper), and return it with every node.

    - `error_rate`: the share of an alignment's columns that are errors, from 0.01 to 0.5.
    - `thresholds`: the `Thresholds` that accept or prune each node, with a `depth` of at most 12.
    - `letters`: the alphabet, of two to four different letters. Two give a graph small enough to
      draw.
    - `limits`: a `Limits`, whose `states` bounds the edges. Exceeding it raises `LimitError`.
    - `progress`, `cancel`: as for `engine.align`.

    A bad argument raises `InputError`, and so does a graph of more than 500,000 edges.

    >>> from engine.bucketing import Thresholds, decision_graph
    >>> graph = decision_graph(0.3, Thresholds(accept=2.5, prune=0.1, depth=3), letters="AC")
    >>> graph.nodes[0].reason
    'root'
    >>> node = next(node for node in graph.nodes if node.x == node.y == "A")
    >>> [edge.column for edge in node.edges], round(node.phi, 3), node.verdict
    (['equal'], 0.35, 'branch')
    """
    model, limits = model_for(error_rate), checked_limits(limits)
    monitor = Monitor(progress, cancel)
    if not (isinstance(letters, str) and 2 <= len(set(letters)) == len(letters) <= 4):
        raise InputError(f"letters must be two to four different letters, not {letters!r}.")
    try:
        small = replace(limits, states=min(limits.states, _MOST_EDGES))
        levels = list(grow(model, thresholds, small, len(letters)))
    except LimitError:
        if limits.states <= _MOST_EDGES:
            raise
        raise InputError(
            f"This graph has over {_MOST_EDGES:,} edges, too many to list: "
            "use a higher value for 'prune', or a lower one for 'accept' or 'depth'."
        ) from None

    nodes: list[Node] = []
    branched: dict[tuple[str, str], int] = {}
    for done, level in enumerate(levels):
        monitor.report("Judging nodes", done / len(levels), len(nodes))
        for x, y, phi, psi_x, psi_y, verdict in _rows(level, letters):
            node = Node(
                x=x,
                y=y,
                edges=tuple(_edges(model, len(letters), x, y, branched)),
                phi=phi,
                psi_x=psi_x,
                psi_y=psi_y,
                verdict=("accept", "prune", "branch")[verdict],
                reason=_reason(thresholds, verdict, phi, psi_x, psi_y) if nodes else "root",
            )
            if verdict == BRANCH:
                branched[x, y] = len(nodes)
            nodes.append(node)
    buckets = [(node.phi, node.psi_x, node.psi_y) for node in nodes if node.verdict == "accept"]
    rates = rates_of(*np.reshape(buckets, (-1, 3)).T)
    return DecisionGraph(nodes=tuple(nodes), thresholds=thresholds, rates=rates)


def _rows(level: Level, letters: str) -> Iterator[tuple[str, str, float, float, float, int]]:
    columns = *unpack(level.nodes), level.phi, level.psi_x, level.psi_y, level.verdicts
    rows = zip(*(column.tolist() for column in columns), strict=True)
    for x, y, x_length, y_length, phi, psi_x, psi_y, verdict in rows:
        yield spell(x, x_length, letters), spell(y, y_length, letters), phi, psi_x, psi_y, verdict


def _edges(
    model: Model, alphabet_size: int, x: str, y: str, branched: dict[tuple[str, str], int]
) -> Iterator[Edge]:
    if x and y and (parent := branched.get((x[:-1], y[:-1]))) is not None:
        if x[-1] == y[-1]:
            yield Edge(parent, "equal", model.equal / alphabet_size)
        else:
            chance = model.substitution / (alphabet_size - 1) / alphabet_size
            yield Edge(parent, "substitution", chance)
    if y and (parent := branched.get((x, y[:-1]))) is not None:
        yield Edge(parent, "insertion", model.insertion / alphabet_size)
    if x and (parent := branched.get((x[:-1], y))) is not None:
        yield Edge(parent, "deletion", model.deletion / alphabet_size)


def _reason(thresholds: Thresholds, verdict: int, phi: float, psi_x: float, psi_y: float) -> str:
    if verdict in (ACCEPT, BRANCH):
        return "accept" if verdict == ACCEPT else "undecided"
    if phi < thresholds.prune * psi_x:
        return "prune_x"
    return "prune_y" if phi < thresholds.prune * psi_y else "depth"
