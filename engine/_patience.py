from collections.abc import Callable

from engine._events import Letters
from engine._options import Options


def patience(a: Letters, b: Letters, options: Options) -> Callable[[int, int], int] | None:
    return None
