"""`Thresholds`, the rule by which they judge a node, and the `Rates` of the resulting buckets.

The decision graph of DSB-SA and the decision tree of DSB-HMM both use this rule.
"""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine._errors import InputError
from engine.bucketing._checks import checked_integer, checked_number

Floats: TypeAlias = NDArray[np.float64]
Longs: TypeAlias = NDArray[np.int64]

ACCEPT, PRUNE, BRANCH = range(3)


@dataclass(frozen=True, kw_only=True)
class Thresholds:
    """The three settings that decide which pairs of prefixes (x, y) become buckets.

    Let phi be the probability that a related pair of sequences starts with (x, y). Let psi_x and
    psi_y be the probabilities that a single sequence starts with x and with y. Starting from the
    empty pair, each pair is accepted as a bucket, pruned, or extended by one more column of an
    alignment:

    - `accept`: the pair becomes a bucket if phi / (psi_x * psi_y) is at least this. A higher value
      gives longer buckets and fewer chance collisions. The value must be at least 1.
    - `prune`: otherwise, the pair is dropped if phi / psi_x or phi / psi_y is below this. A lower
      value gives a larger graph, and more buckets whose x and y differ. It must be from 0 to 1.
    - `depth`: the pair is also dropped if x or y has this many letters. `Index` and
      `decision_graph` allow up to 12, and `HMM.search` up to 1,000.

    A value out of range raises `InputError`.

    >>> from engine.bucketing import Thresholds, decision_graph
    >>> graph = decision_graph(0.1, Thresholds(accept=10, prune=0.5, depth=4))
    >>> [(node.x, node.y) for node in graph.nodes if node.verdict == "accept"][:3]
    [('AA', 'AA'), ('AC', 'AC'), ('AG', 'AG')]
    """

    accept: float
    prune: float
    depth: int

    def __post_init__(self) -> None:
        checked_number("accept", self.accept, 1, 1e18)
        checked_number("prune", self.prune, 0, 1)
        checked_integer("depth", self.depth, 1, 1000)


class Rates(NamedTuple):
    """The expected behaviour of a set of buckets at one offset of a sequence.

    These are equations 83 to 86 of the DSB paper. X is the reference, and Y the read.

    - `alpha`: the expected number of buckets that a related pair shares. Higher is more sensitive.
    - `beta`: the expected number that an unrelated pair shares. Lower gives fewer false collisions.
    - `gamma_x`, `gamma_y`: the expected number of buckets that X, and that Y, enters.

    With exact 8-mers, each offset enters one bucket, and two random offsets share it once in 4**8:

    >>> from engine.bucketing import Index
    >>> rates = Index("ACGT" * 10, 0.1, k=8).rates
    >>> round(rates.alpha, 2), 1 / rates.beta, rates.gamma_x
    (0.43, 65536.0, 1.0)
    """

    alpha: float
    beta: float
    gamma_x: float
    gamma_y: float


def checked_thresholds(thresholds: object) -> Thresholds:
    if isinstance(thresholds, Thresholds):
        return thresholds
    raise InputError(f"thresholds must be an engine.bucketing.Thresholds, not {thresholds!r}.")


def judge(thresholds: Thresholds, phi: Floats, psi_x: Floats, psi_y: Floats, depth: Longs) -> Longs:
    """Return ACCEPT, PRUNE or BRANCH for each node. The root always branches."""
    accepted = (phi >= thresholds.accept * psi_x * psi_y) & (phi > 0)
    unlikely = (phi < thresholds.prune * np.maximum(psi_x, psi_y)) | (phi == 0)
    return np.select(
        [depth == 0, accepted, unlikely | (depth >= thresholds.depth)],
        [BRANCH, ACCEPT, PRUNE],
        BRANCH,
    )


def rates_of(phi: Floats, psi_x: Floats, psi_y: Floats, copies: Longs | int = 1) -> Rates:
    """Return the rates of these buckets. `copies` says how many buckets each one represents."""
    return Rates(*(float(np.sum(copies * term)) for term in (phi, psi_x * psi_y, psi_x, psi_y)))
