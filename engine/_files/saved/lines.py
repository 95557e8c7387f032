"""Splitting and parsing JSON lines that nobody vouches for."""

import json
from collections.abc import Iterator
from typing import Any

from engine._files.text import problem
from engine._limits import Limits, exceeded

_SLACK = 1_000_000  # for names, notices and the like
_VALUES_PER_ROW = 7  # a match has the most: its columns, its slot, and whether it is pre-pruned
_LONGEST_NUMBER = 13  # with its comma and a space


def batches(chunks: Iterator[str], limits: Limits) -> Iterator[list[str]]:
    """Yield lists of lines. Stop at a line that is longer than the limits could explain."""
    parts: list[str] = []  # of the line that is not yet whole
    size = values = 0
    budget = "matches"  # what makes the first line long; on later ones it is moves
    for chunk in chunks:
        first, *others = chunk.split("\n")
        parts.append(first)
        size += len(first)
        values += sum(map(first.count, ",[{"))  # parsed, each takes far more memory than as text
        if values > _VALUES_PER_ROW * getattr(limits, budget) + _SLACK:
            raise exceeded(limits, budget)
        # Two sequences, and a CIGAR of two characters for each of their letters.
        if size > 6 * limits.length + _LONGEST_NUMBER * values + _SLACK:
            raise exceeded(limits, "length")
        if others:
            lines = ["".join(parts), *others[:-1]]
            parts, size, values, budget = others[-1:], 0, 0, "events"
            yield lines
    if any(parts):
        yield ["".join(parts)]


def parse_object(line: str, number: int) -> dict[str, Any]:
    if not line.strip():
        raise problem(number, "a saved run has no blank lines between its events.")
    try:
        value = json.loads(line)
    except (ValueError, RecursionError):
        raise problem(number, "this is not JSON: the file is damaged or cut short.") from None
    if not isinstance(value, dict):
        raise problem(number, "each line of a saved run must be a JSON object.")
    return value


def parse_objects(lines: list[str], first_number: int) -> list[dict[str, Any]]:
    """Parse all the lines in one call, which is twice as quick, unless one must be blamed."""
    try:
        values: list[Any] = json.loads(f"[{','.join(lines)}]")
    except (ValueError, RecursionError):
        values = []
    if len(values) == len(lines) and set(map(type, values)) == {dict}:
        return values
    return [parse_object(line, number) for number, line in enumerate(lines, first_number)]
