"""Alignments as files, for the command line and for the app's downloads."""

from typing import NamedTuple

from engine import Costs, Result


class Alignment(NamedTuple):
    """What every format is written from: a result, and the names and letters of its pair.

    `a` and `b` are the cleaned sequences, before any cutting, reverse-complementing or rotation.
    """

    names: tuple[str, str]
    a: str
    b: str
    result: Result


def is_affine(result: Result) -> bool:
    """Return whether the result's `distance` is a cost that differs from its count of edits."""
    return result.costs != Costs()
