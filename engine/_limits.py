"""Budgets that keep a hard pair or a huge file from taking the machine."""

from dataclasses import dataclass, fields
from numbers import Integral

from engine._errors import InputError, LimitError

# Positions, priorities (up to three lengths) and table rows are 32-bit.
_HIGHEST = {"length": 500_000_000, "size": 2**62}
_HIGHEST_ROWS = 2_000_000_000

_UNITS = {
    "length": "letters in a sequence",
    "size": "bytes once decompressed",
    "matches": "seed matches",
    "states": "states",
    "events": "events",
}


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The most that one call may use. Each has a `--max-NAME` flag on the command line."""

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
    """A recording holds these beside its events, and as many of each."""
    return exceeded(limits, "events", "moves of matches between layers, as repeats cause")


def exceeded(limits: Limits, name: str, unit: str | None = None) -> LimitError:
    """Return the error for passing the limit called `name`."""
    return LimitError(
        f"More than {getattr(limits, name):,} {unit or _UNITS[name]}: "
        f"raise this limit with --max-{name} (in Python, Limits({name}=...))."
    )
