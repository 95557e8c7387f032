"""The options of a search, and their checks."""

from dataclasses import dataclass
from numbers import Integral

from engine._errors import InputError

HEURISTICS = ("none", "gap", "sh", "csh", "gcsh")
SEED_HEURISTICS = ("sh", "csh", "gcsh")
PRUNES = ("none", "start", "end", "both")
BASELINES = ("dp", "band", "wfa", "biwfa")
METHODS = ("auto", "astar", *BASELINES)
LONGEST_SEED = 1_000_000


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of a search, with k and r decided."""

    heuristic: str
    k: int
    r: int
    prune: str
    dt: bool
    method: str

    def __post_init__(self) -> None:
        _check_choice("heuristic", self.heuristic, HEURISTICS)
        _check_choice("prune", self.prune, PRUNES)
        _check_choice("method", self.method, METHODS)
        if self.dt not in (True, False):
            raise InputError(f"dt must be True or False, not {self.dt!r}.")
        check_seeds(self.k, self.r)

    @property
    def searches(self) -> bool:
        """Whether A* runs, as opposed to a baseline."""
        return self.method not in BASELINES

    @property
    def seeded(self) -> bool:
        """Whether the search uses seeds, and with them matches and layers."""
        return self.searches and self.heuristic in SEED_HEURISTICS


def check_seeds(k: object, r: object) -> None:
    """Refuse a k or r that cannot work. None passes: it is yet to be chosen."""
    if k is not None and not _is_whole(k, 1, LONGEST_SEED):
        raise InputError(f"k must be a whole number from 1 to {LONGEST_SEED:,}, not {k!r}.")
    if r is not None and not _is_whole(r, 1, 2):
        raise InputError(f"r must be 1 (exact matches) or 2 (one edit allowed), not {r!r}.")
    if k == 1 and r == 2:
        raise InputError("k must be at least 2 when r is 2: one letter cannot cost two edits.")


def _is_whole(value: object, lowest: int, highest: int) -> bool:
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    return whole and lowest <= value <= highest  # type: ignore[operator]


def _check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}.")
