"""The alignment model (equations 74 to 76): a string of independent columns.

X is the reference and Y the read. A column holds a letter of both, of Y alone (an insertion) or
of X alone (a deletion).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.bucketing._checks import number


class Model(NamedTuple):
    """The chance of each kind of column."""

    equal: float
    substitution: float
    insertion: float
    deletion: float

    @property
    def slope(self) -> float:
        """Letters of the reference for each letter of the read."""
        return (1 - self.insertion) / (1 - self.deletion)


class Odds(NamedTuple):
    """The chance of a column, over that of its letters when X and Y are unrelated."""

    equal: NDArray[np.float64]  # by letter; the fifth, N, counts as unequal
    unequal: float
    insertion: float
    deletion: float


def model_for(error_rate: float) -> Model:
    """Split the errors 10:60:30, as the paper's simulated reads do."""
    rate = number("The error rate", error_rate, 0.01, 0.5)
    return Model(1 - rate, 0.1 * rate, 0.6 * rate, 0.3 * rate)


def odds_for(model: Model, gc_share: float) -> Odds:
    """Weigh the columns for sequences with this share of G and C.

    A substitution is a letter drawn afresh, which may be the old one. With even letters that is
    the paper's model; with uneven ones it keeps unrelated AT-rich sequences from looking alike.
    """
    shares = np.array([1 - gc_share, gc_share, gc_share, 1 - gc_share]) / 2
    redrawn = model.substitution * 4 / 3
    kept = model.equal + model.substitution - redrawn
    return Odds(np.append(kept / shares, 0) + redrawn, redrawn, model.insertion, model.deletion)
