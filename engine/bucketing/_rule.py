"""The rule that judges a node, and the rates of the buckets it accepts. Both models share them."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine._errors import InputError
from engine.bucketing._checks import number, whole

Floats: TypeAlias = NDArray[np.float64]
Longs: TypeAlias = NDArray[np.int64]

ACCEPT, PRUNE, BRANCH = range(3)


@dataclass(frozen=True, kw_only=True)
class Thresholds:
    """When a pair of prefixes (x, y) becomes a bucket, and when it is given up."""

    accept: float  # the least phi / (psi_x psi_y) of a bucket
    prune: float  # the least phi / psi_x, and phi / psi_y, of a node that branches
    depth: int  # a node does not branch once x or y is this long

    def __post_init__(self) -> None:
        number("accept", self.accept, 1, 1e18)
        number("prune", self.prune, 0, 1)
        whole("depth", self.depth, 1, 1000)


class Rates(NamedTuple):
    """What to expect of a set of buckets at one offset (equations 83 to 86)."""

    alpha: float  # buckets that a related pair shares
    beta: float  # buckets that an unrelated pair shares
    gamma_x: float  # buckets that X enters
    gamma_y: float  # buckets that Y enters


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
    """Sum over buckets, each of which may stand for several."""
    return Rates(*(float(np.sum(copies * term)) for term in (phi, psi_x * psi_y, psi_x, psi_y)))
