"""A small decision graph, written out verdict by verdict so that it can be watched."""

import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine._errors import InputError, LimitError
from engine._limits import Limits, checked_limits
from engine._progress import Monitor, Progress
from engine.bucketing._graph import Level, grow
from engine.bucketing._model import Model, model_for
from engine.bucketing._nodes import spell, unpack
from engine.bucketing._rule import ACCEPT, BRANCH, Rates, Thresholds, rates_of

_MOST_EDGES = 500_000  # each is a Python object


class Edge(NamedTuple):
    """One term of equation 77: it adds the parent's phi times `chance` to the child's."""

    parent: int  # its place in `DecisionGraph.nodes`
    column: str  # "equal", "substitution", "insertion" (y grows) or "deletion" (x grows)
    chance: float


@dataclass(frozen=True, kw_only=True)
class Node:
    """A pair of prefixes, x of the reference and y of the read, and the verdict on it."""

    x: str
    y: str
    edges: tuple[Edge, ...]  # from those of its three parents that branched
    phi: float  # the chance that an alignment starts with (x, y) by way of those parents
    psi_x: float  # the chance that a sequence starts with x
    psi_y: float
    verdict: str  # "accept", "prune" or "branch"
    reason: str  # "root", "accept", "prune_x", "prune_y", "depth", or "undecided"


@dataclass(frozen=True, kw_only=True)
class DecisionGraph:
    nodes: tuple[Node, ...]  # in the order in which they were judged, the root first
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
    """Run Algorithm 5 over two to four `letters`, and return every node.

    A node is accepted if phi / (psi_x psi_y) reaches `thresholds.accept`. Otherwise it is pruned
    if phi / psi_x or phi / psi_y is below `thresholds.prune`, or if x or y has `thresholds.depth`
    letters. Otherwise it branches.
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
            f"This graph has over {_MOST_EDGES:,} edges, too many to write out: "
            "raise prune, or lower accept or depth."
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
    model: Model, letters: int, x: str, y: str, branched: dict[tuple[str, str], int]
) -> Iterator[Edge]:
    if x and y and (parent := branched.get((x[:-1], y[:-1]))) is not None:
        if x[-1] == y[-1]:
            yield Edge(parent, "equal", model.equal / letters)
        else:
            yield Edge(parent, "substitution", model.substitution / (letters - 1) / letters)
    if y and (parent := branched.get((x, y[:-1]))) is not None:
        yield Edge(parent, "insertion", model.insertion / letters)
    if x and (parent := branched.get((x[:-1], y))) is not None:
        yield Edge(parent, "deletion", model.deletion / letters)


def _reason(thresholds: Thresholds, verdict: int, phi: float, psi_x: float, psi_y: float) -> str:
    if verdict in (ACCEPT, BRANCH):
        return "accept" if verdict == ACCEPT else "undecided"
    if phi < thresholds.prune * psi_x:
        return "prune_x"
    return "prune_y" if phi < thresholds.prune * psi_y else "depth"
