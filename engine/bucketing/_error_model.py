"""The error model of the DSB paper's equations 74 to 76: an alignment of independent columns.

X is the reference and Y the read. A column holds a letter of both, of Y alone (an insertion) or of
X alone (a deletion).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.bucketing._checks import checked_number


class Model(NamedTuple):
    """The probability of each kind of column."""

    equal: float
    substitution: float
    insertion: float
    deletion: float

    @property
    def slope(self) -> float:
        """The expected number of letters of the reference per letter of the read."""
        return (1 - self.insertion) / (1 - self.deletion)


class Odds(NamedTuple):
    """The probability of a column, divided by that of its letters if X and Y are unrelated."""

    equal: NDArray[np.float64]  # One value for each of A, C, G, T and N. Two Ns count as unequal.
    unequal: float
    insertion: float
    deletion: float


def model_for(error_rate: float) -> Model:
    """Return the DSB paper's model: substitutions, insertions and deletions as 10:60:30.

    At an error rate of 0.3, a column is equal with probability 0.7, a substitution with 0.03, an
    insertion with 0.18, and a deletion with 0.09.
    """
    rate = checked_number("The error rate", error_rate, 0.01, 0.5)
    return Model(1 - rate, 0.1 * rate, 0.6 * rate, 0.3 * rate)


def odds_for(model: Model, gc_share: float) -> Odds:
    """Return the odds of each column, for sequences with this share of G and C.

    A substitution is modelled as drawing a new letter, which may equal the old one. If all letters
    are equally common, this gives the paper's model. If they are not, it gives less credit for
    agreeing on a common letter, so that unrelated AT-rich sequences do not look related.
    """
    shares = np.array([1 - gc_share, gc_share, gc_share, 1 - gc_share]) / 2
    redrawn = model.substitution * 4 / 3
    kept = model.equal + model.substitution - redrawn
    return Odds(np.append(kept / shares, 0) + redrawn, redrawn, model.insertion, model.deletion)
