"""What an alignment returns."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from typing import ClassVar

from engine._cigar_runs import count_columns, gapped_rows
from engine._costs import UNIT_COSTS, Costs, score_of
from engine._errors import InputError, LimitError
from engine._events import Recording
from engine._notice import Notice


@dataclass(frozen=True, kw_only=True)
class Stats(Mapping[str, float]):
    """Counts of the work that one method did. Read them as attributes, or as a mapping.

    A count that does not apply to the method is 0.

    Attributes:
        h0: The heuristic at the start, before any pruning. For a named heuristic this is a lower
            bound on the edit distance, and the closer it is, the less A* has to search.
        matches: How many matches of the seeds of A were found in B.
        expanded: How many states A* took from its queue and expanded. For the other methods, how
            many states they computed.
        extended: How many states were passed along runs of equal letters, without being queued.
        opened: How many states A* put in its queue.
        reordered: How often A* put a state back in its queue, because pruning had raised its h.
        pruned: How many matches were pruned.
        band: `expanded` plus `extended`, divided by the letters of A that the search reached. The
            A*PA paper calls this the equivalent band. A value near 1 means that the search hardly
            left the best path.

    Example:
        >>> import engine
        >>> stats = engine.align("GATTACA", "GACTACA", heuristic="gap").stats
        >>> stats.expanded == stats["expanded"]
        True
        >>> list(stats)
        ['h0', 'matches', 'expanded', 'extended', 'opened', 'reordered', 'pruned', 'band']
    """

    h0: int = 0
    matches: int = 0
    expanded: int = 0
    extended: int = 0
    opened: int = 0
    reordered: int = 0
    pruned: int = 0
    band: float = 0.0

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
    """One alignment of the reference A with the query B, and how it was found.

    Attributes:
        distance: The cost of the alignment. At unit costs this is the edit distance, unless a
            heuristic of your own overestimated: see `optimal`.
        cigar: The alignment, as runs such as "3=1X2D". `=` is a pair of equal letters, `X` is a
            substitution, `I` is a letter of B only, and `D` is a letter of A only.
        stats: The `Stats` of the method that finished.
        method: The method that finished, such as "astar" or "band". It is never "auto".
        k: The seed length, as it was given or chosen.
        r: The cost of a seed that has no match, as it was given or chosen. With 1, matches are
            exact, and with 2 they may have one edit.
        notices: A tuple of `Notice`. They say what was dropped from the input, why A* gave up if
            it did, and which options would make the pair align far better.
        surplus: By how much `distance` exceeds the edit distance. It is 0 for a named heuristic.
        start: Where the alignment starts in A, counted from 0. Only `free_ends` makes it non-zero.
        end: Where the alignment ends in A, so that the CIGAR covers a[start:end].
        strand: "+" if B was aligned as given, or "-" if `both_strands` chose its reverse
            complement.
        rotation: Where `circular` cut B open: b[rotation:] + b[:rotation] was aligned. On the
            strand "-", b stands for the reverse complement here.
        costs: The `Costs` at which the pair was aligned.

    Example:
        >>> import engine
        >>> result = engine.align("CCCCGATTACACCCC", "GATACA", free_ends=True)
        >>> result.distance, result.start, result.end
        (1, 4, 11)
        >>> print(*result.rows(), sep="\\n")
        GATTACA
        GAT-ACA
        >>> round(result.identity, 2)
        0.86
    """

    distance: int
    cigar: str
    stats: Stats
    method: str
    k: int
    r: int
    notices: tuple[Notice, ...] = ()
    surplus: int = 0
    start: int = 0
    end: int = 0
    strand: str = "+"
    rotation: int = 0
    costs: Costs = UNIT_COSTS

    # The aligned parts of A and B. This is not a field, so `asdict` and comparisons leave it out.
    _letters: ClassVar[tuple[bytes, bytes] | None] = None

    @property
    def edits(self) -> int:
        """How many letters the alignment substitutes, inserts or deletes, whatever they cost."""
        return self.distance if self.costs == UNIT_COSTS else count_columns(self.cigar, b"XID")

    @property
    def score(self) -> float:
        """The score of the alignment if the costs came from `Costs.from_scores`, else -distance."""
        letters = 2 * count_columns(self.cigar, b"=X") + count_columns(self.cigar, b"ID")
        return score_of(self.costs, self.distance, letters)

    @property
    def identity(self) -> float:
        """The share of the alignment's columns that hold equal letters, or 1 if it is empty."""
        equal = count_columns(self.cigar, b"=")
        return equal / (equal + self.edits) if self.cigar else 1.0

    def rows(self) -> tuple[str, str]:
        """Return the aligned letters of A and of B, as two rows with - in the gaps."""
        if self._letters is None:
            raise InputError(
                "This result does not hold its letters: call rows() on one that `align` returned."
            )
        return gapped_rows(*self._letters, self.cigar)

    @property
    def optimal(self) -> bool:
        """Whether no alignment costs less. Only your own heuristic can make this False."""
        return not self.surplus


def with_letters(result: Result, a: bytes, b: bytes) -> Result:
    """Attach the aligned letters to a result, for `Result.rows`, and return that result."""
    object.__setattr__(result, "_letters", (a, b))
    return result


def cost_in_words(result: Result) -> str:
    """Return a phrase that gives the cost, and also the edit distance if that is lower."""
    if result.costs != UNIT_COSTS:
        return f"cost {result.distance:,}"
    if result.optimal:
        return f"edit distance {result.distance:,}"
    return f"cost {result.distance:,}; the edit distance is {result.distance - result.surplus:,}"


NO_RECORDING = Recording()


@dataclass(frozen=True, kw_only=True)
class Run:
    """What one method did. If a limit `stopped` it, then `distance` and `cigar` are None."""

    distance: int | None = None
    cigar: str | None = None
    stats: Stats = field(default_factory=Stats)
    recording: Recording = NO_RECORDING
    stopped: LimitError | None = None
