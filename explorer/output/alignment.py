"""What every format is written from."""

from typing import NamedTuple

from engine import Result


class Alignment(NamedTuple):
    """A result, with the names and the letters that were aligned, as a `Trace` holds them."""

    names: tuple[str, str]
    a: str
    b: str
    result: Result
