"""Limits that keep a hard pair or a huge file from using up the machine's memory."""

from dataclasses import dataclass, fields
from numbers import Integral

import numpy as np

from engine._costs import Costs
from engine._errors import InputError, LimitError
from engine._events import MOST_TABLED
from engine._notice import Notice

# No limit may be set higher than these. Positions, rows of tables and priorities are 32-bit
# integers, and a priority can be three times the length of a sequence.
_HIGHEST = {"length": 500_000_000, "size": 2**62}
# An alignment at affine costs must be sure to cost about this much at most.
_HIGHEST_COST = 250_000_000
_HIGHEST_ROWS = 2_000_000_000
_TRIAL_PLACES = 8  # `_shortest_range` compares B with A at this many offsets.

_UNITS = {
    "length": "letters in a sequence",
    "size": "bytes once decompressed",
    "matches": "seed matches",
    "states": "states",
    "events": "events",
}


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The most that one call may use. The command line sets each with a flag `--max-NAME`.

    Exceeding a limit raises `LimitError`, with two exceptions. With `method="auto"`, band doubling
    takes over when A* exceeds `matches` or `states`. And when `trace` exceeds `matches`, `states`
    or `events`, it returns the events so far, and says why in `Trace.stopped`.

    Attributes:
        length: The most letters in one sequence.
        size: The most bytes in one file, after it is decompressed.
        matches: The most seed matches.
        states: The most states in one search. A* counts those that it has put in its queue.
        events: The most events in one trace. The same limit applies, separately, to the recorded
            moves of matches from one layer to another.

    Example:
        >>> import engine
        >>> a, b = engine.generate(200, 0.1)
        >>> trace = engine.trace(a, b, limits=engine.Limits(events=50))
        >>> print(trace.stopped)
        More than 50 events: raise this limit ...
    """

    length: int = 20_000_000
    size: int = 2_000_000_000
    matches: int = 10_000_000
    states: int = 25_000_000
    events: int = 10_000_000

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            highest = _HIGHEST.get(field.name, _HIGHEST_ROWS)
            if not isinstance(value, Integral) or not 1 <= int(value) <= highest:
                raise InputError(
                    f"The limit on {field.name} must be a whole number "
                    f"from 1 to {highest:,}, not {value!r}."
                )


def checked_limits(limits: object) -> Limits:
    """Return a caller's `limits`, or the defaults for None."""
    if limits is None:
        return Limits()
    if isinstance(limits, Limits):
        return limits
    raise InputError(f"limits must be an engine.Limits, not {limits!r}.")


def too_many_moves(limits: Limits) -> LimitError:
    """Return the error for recording more moves between layers than `limits.events` allows."""
    return exceeded(limits, "events", "moves of matches between layers, as repeats cause")


def exceeded(limits: Limits, name: str, unit: str | None = None) -> LimitError:
    """Return the error for exceeding the limit called `name`."""
    return LimitError(f"More than {getattr(limits, name):,} {unit or _UNITS[name]}.", name)


def stop_notice(error: LimitError) -> Notice:
    """Return the error that stopped a recorded run as the notice that `Trace.stopped` holds."""
    return Notice(str(error), "stopped", limit=error.limit, reason=error.reason)


def check_highest_cost(costs: Costs, n: int, m: int) -> None:
    """Raise `InputError` if the costs of a pair of these lengths might not fit in 32 bits."""
    longest = _HIGHEST_COST // max(costs.mismatch, costs.gap_extend)
    if max(n, m) > longest:
        raise InputError(
            f"At the costs {costs}, a sequence may have at most {longest:,} letters, "
            f"not {max(n, m):,}. Lower costs allow longer sequences."
        )


def check_table_size(a: bytes, b: bytes, free_ends: bool = False) -> None:
    """Raise `InputError` if the pair has too many states to store h for each of them.

    With free ends, it is not yet known which range of A will be aligned. The pair is then refused
    only if even the shortest possible range is too long.
    """
    n, m = len(a), len(b)
    columns = _shortest_range(a, b) if free_ends else n
    if (columns + 1) * (m + 1) > MOST_TABLED:
        raise InputError(
            f"A heuristic of your own needs a table of all states, and so at most {MOST_TABLED:,} "
            f"of them: about 2,400 letters by 2,400. This pair has {n:,} by {m:,}."
        )


def _shortest_range(a: bytes, b: bytes) -> int:
    """Return a lower bound on the length of the range of A that B fits best.

    Suppose that B, laid along some part of A without gaps, agrees with it in x letters. Then the
    best fit costs at most len(b) - x. A range of fewer than x letters would need more than
    len(b) - x insertions, so it cannot be the best.
    """
    length = min(len(a), len(b))
    letters_a, letters_b = np.frombuffer(a, np.uint8), np.frombuffer(b, np.uint8)[:length]
    starts = np.linspace(0, len(a) - length, _TRIAL_PLACES, dtype=np.int64)
    return max(int(np.count_nonzero(letters_a[i : i + length] == letters_b)) for i in starts)
