"""What every format is written from."""

from typing import NamedTuple

from engine import Result


class Alignment(NamedTuple):
    """A result, with the names and the cleaned letters of its pair, as they were before fitting."""

    names: tuple[str, str]
    a: str
    b: str
    result: Result
