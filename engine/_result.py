"""What an alignment returns."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields

from engine._errors import LimitError
from engine._events import Recording


@dataclass(frozen=True, kw_only=True)
class Stats(Mapping[str, float]):
    """Counts of the work done. Read them as attributes or as a mapping."""

    h0: int = 0  # the heuristic at the start, before any pruning
    matches: int = 0
    expanded: int = 0  # accepted pops; for a baseline, the states it computed
    extended: int = 0  # states passed by greedy matching
    opened: int = 0
    reordered: int = 0
    pruned: int = 0
    band: float = 0.0  # the paper's equivalent band: expanded + extended, for each letter reached

    def __getitem__(self, name: str) -> float:
        if name not in self.__dataclass_fields__:
            raise KeyError(name)
        value: float = getattr(self, name)
        return value

    def __iter__(self) -> Iterator[str]:
        return (count.name for count in fields(self))

    def __len__(self) -> int:
        return len(fields(self))


@dataclass(frozen=True, kw_only=True)
class Result:
    """One alignment, and how it was found."""

    distance: int
    cigar: str
    stats: Stats
    method: str  # the one that finished: never "auto"
    k: int
    r: int
    notices: tuple[str, ...] = ()
    surplus: int = 0  # of `distance` over the edit distance

    @property
    def optimal(self) -> bool:
        """Whether `distance` is the edit distance. Only a heuristic of your own can miss it."""
        return not self.surplus


def cost_in_words(result: Result) -> str:
    if result.optimal:
        return f"edit distance {result.distance:,}"
    return f"cost {result.distance:,}; the edit distance is {result.distance - result.surplus:,}"


@dataclass(frozen=True, kw_only=True)
class Run:
    """What one method did, finished or not."""

    distance: int | None = None
    cigar: str | None = None
    stats: Stats = field(default_factory=Stats)
    recording: Recording = field(default_factory=Recording)
    stopped: LimitError | None = None
