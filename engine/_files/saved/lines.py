"""The splitting and parsing of a saved run's JSON lines, in bounded memory."""

import json
from collections.abc import Iterator
from typing import Any

from engine._files.text import problem
from engine._limits import Limits, exceeded

# A line may have this many more values and characters than the limits account for. That leaves room
# for names, notices and the other small fields.
_SLACK = 1_000_000
# The most JSON values that one match or one move takes. A match takes more: five columns, its slot,
# and either its overhang or its entry in "prepruned".
_VALUES_PER_ROW = 7
_LONGEST_NUMBER = 13  # The most characters in a number, with its comma and a space.


def batches(chunks: Iterator[str], limits: Limits) -> Iterator[list[str]]:
    """Split chunks of text into lines, and yield a list of the lines that each chunk completes.

    A line that is longer than any run within the limits could need raises `LimitError`, before
    all of it is in memory.
    """
    parts: list[str] = []  # The pieces of the line that is still incomplete.
    size = values = 0
    # This names the limit that bounds the current line. The header grows with the number of
    # matches. A later line grows with its moves between layers, which the limit on events bounds.
    budget = "matches"
    for chunk in chunks:
        first, *others = chunk.split("\n")
        parts.append(first)
        size += len(first)
        # Count the values too, because each takes far more memory once it is parsed than as text.
        values += sum(map(first.count, ",[{"))
        if values > _VALUES_PER_ROW * getattr(limits, budget) + _SLACK:
            raise exceeded(limits, budget)
        # The factor 6 allows for the header's two sequences, and for a CIGAR of up to two
        # characters for each of their letters.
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
    """Parse lines that each hold a JSON object.

    Parsing all lines as one JSON array is twice as fast as parsing them one by one. Only if that
    fails is each line parsed alone, to find the bad one.
    """
    try:
        values: list[Any] = json.loads(f"[{','.join(lines)}]")
    except (ValueError, RecursionError):
        values = []
    if len(values) == len(lines) and set(map(type, values)) == {dict}:
        return values
    return [parse_object(line, number) for number, line in enumerate(lines, first_number)]
