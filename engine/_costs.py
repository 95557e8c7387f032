"""What a substitution and a gap cost, and how costs correspond to Biopython's scores."""

import math
import re
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Integral, Real
from typing import NamedTuple, Self

from engine._errors import InputError

# A wavefront method keeps one row of memory for each unit that a single step can cost.
HIGHEST_COST = 255
LOWEST_COSTS = {"mismatch": 1, "gap_open": 0, "gap_extend": 1}
_TEXT = re.compile(r"\s*(-?[0-9]{1,9})\s*,\s*(-?[0-9]{1,9})\s*,\s*(-?[0-9]{1,9})\s*")
_FINEST_SCORE = 1000  # A score such as 0.1 is read as a fraction with at most this denominator.


class Scores(NamedTuple):
    """The arguments of `Costs.from_scores`."""

    match_score: float
    mismatch_score: float
    open_gap_score: float
    extend_gap_score: float


@dataclass(frozen=True)
class Costs:
    """What an alignment pays for its edits. A pair of equal letters is always free.

    A gap of L letters costs `gap_open` + L * `gap_extend`. Such costs are called *affine*. With a
    cost for opening, one long gap is cheaper than several short ones, as it is likelier in nature.
    The default, (1, 0, 1), is called *unit costs*: it counts the edits. WFA's default is (4, 6, 2).

    Attributes:
        mismatch: The cost of a substitution, a whole number from 1 to 255.
        gap_open: What each gap costs once, a whole number from 0 to 255.
        gap_extend: What each letter in a gap costs, the first one too: from 1 to 255.

    Example:
        >>> import engine
        >>> costs = engine.Costs(mismatch=4, gap_open=6, gap_extend=2)
        >>> result = engine.align("GATTTTACA", "GATACA", costs=costs)
        >>> result.distance, result.edits, result.cigar
        (12, 3, '2=3D4=')
    """

    mismatch: int = 1
    gap_open: int = 0
    gap_extend: int = 1
    # The scores that these costs were made from, if they were. Comparisons ignore them.
    _scores: Scores | None = field(default=None, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        for name, lowest in LOWEST_COSTS.items():
            value = getattr(self, name)
            whole = isinstance(value, Integral) and not isinstance(value, bool)
            if not whole or not lowest <= int(value) <= HIGHEST_COST:
                raise InputError(
                    f"{name} must be a whole number from {lowest} to {HIGHEST_COST}, not {value!r}."
                )
            object.__setattr__(self, name, int(value))

    def __str__(self) -> str:
        return f"{self.mismatch},{self.gap_open},{self.gap_extend}"

    @classmethod
    def from_scores(
        cls,
        match_score: float,
        mismatch_score: float,
        open_gap_score: float,
        extend_gap_score: float,
    ) -> Self:
        """Return the costs whose cheapest alignments are those with the highest score.

        The arguments mean what they do for Biopython's `PairwiseAligner`: the first letter of a gap
        scores `open_gap_score`, and each further one `extend_gap_score`. With these costs,
        `Result.score` is the score of the alignment.

        Example:
            >>> import engine
            >>> costs = engine.Costs.from_scores(1, -1, -2, -1)
            >>> costs
            Costs(mismatch=4, gap_open=2, gap_extend=3)
            >>> engine.align("GATTACA", "GATACA", costs=costs).score
            4.0
        """
        scores = Scores(match_score, mismatch_score, open_gap_score, extend_gap_score)
        exact = _exact_costs(scores)
        whole = [int(cost / _common_factor(exact)) for cost in exact]
        if max(whole) > HIGHEST_COST:
            raise InputError(
                "In whole numbers, these scores are the costs {}, {} and {}".format(*whole)
                + f", but no cost may be above {HIGHEST_COST}. Round the scores."
            )
        costs = cls(*whole)
        object.__setattr__(costs, "_scores", Scores(*map(float, scores)))
        return costs


UNIT_COSTS = Costs()


def as_costs(value: object) -> Costs:
    """Return costs that were given as `Costs`, as three numbers, or as text such as "4,6,2"."""
    if isinstance(value, Costs):
        return value
    if isinstance(value, str) and (found := _TEXT.fullmatch(value)):
        return Costs(*map(int, found.groups()))
    if isinstance(value, tuple | list) and len(value) == len(LOWEST_COSTS):
        return Costs(*value)
    raise InputError(
        "costs must be three whole numbers, for a mismatch, for opening a gap and for each letter "
        f"of a gap, such as 4,6,2, not {value!r}."
    )


def cost_of_gap(costs: Costs, length: int) -> int:
    """Return what one gap of this length costs, which is nothing if the length is 0."""
    return costs.gap_open + length * costs.gap_extend if length else 0


def cost_without_search(costs: Costs, n: int, m: int) -> int:
    """Return a cost at which any n letters can be aligned with any m: substitutions and one gap."""
    return costs.mismatch * min(n, m) + cost_of_gap(costs, abs(n - m))


def mean_edit_cost(costs: Costs) -> float:
    """Return the mean cost of a lone substitution, a lone insertion and a lone deletion."""
    return (costs.mismatch + 2 * cost_of_gap(costs, 1)) / 3


def scores_of(costs: Costs) -> Scores | None:
    """Return the scores that these costs were made from, or None if they were given as costs."""
    return costs._scores


def score_of(costs: Costs, cost: int, letters: int) -> float:
    """Return the score of an alignment with this cost, of two sequences with `letters` in all."""
    if costs._scores is None:
        return float(-cost)
    unit = _common_factor(_exact_costs(costs._scores))
    return float((_exact("match_score", costs._scores.match_score) * letters - cost * unit) / 2)


def _exact_costs(scores: Scores) -> tuple[Fraction, Fraction, Fraction]:
    """Return the costs of a mismatch, of opening and of extending, in halves of a score.

    A global alignment uses every letter. So if each letter is first credited with half of the match
    score, then what an edit loses of that credit is its cost.
    """
    match, mismatch, first, further = map(_exact, Scores._fields, scores)
    if mismatch >= match:
        raise InputError("mismatch_score must be lower than match_score.")
    if first > further:
        raise InputError("open_gap_score must not be higher than extend_gap_score.")
    if 2 * further >= match:
        raise InputError("extend_gap_score must be lower than half of match_score.")
    return 2 * (match - mismatch), 2 * (further - first), match - 2 * further


def _exact(name: str, score: float) -> Fraction:
    if not isinstance(score, Real) or isinstance(score, bool) or not math.isfinite(score):
        raise InputError(f"{name} must be a number, not {score!r}.")
    fraction = Fraction(float(score)).limit_denominator(_FINEST_SCORE)
    if not math.isclose(fraction, score, rel_tol=1e-9):
        raise InputError(f"{name} may have at most three decimals, not {score!r}.")
    return fraction


def _common_factor(numbers: tuple[Fraction, ...]) -> Fraction:
    """Return the greatest fraction of which all the numbers are whole multiples."""
    denominator = math.lcm(*(number.denominator for number in numbers))
    return Fraction(math.gcd(*(int(number * denominator) for number in numbers)), denominator)
