"""The rules that tell sequence from the names, titles and notes around it.

The same rules apply to a sequence in a file (`engine/_files`) and to one that is passed to `align`
as a string (`engine/_letters.py`). So they are here, in a layer below both.
"""

from typing import NamedTuple


class Line(NamedTuple):
    """Some text, and the number of the line on which it starts, counting from 1."""

    number: int
    text: str


def quoted(text: str) -> str:
    """Return the start of some text in quotes, for a message."""
    text = text.strip()
    return repr(text if len(text) <= 40 else text[:37] + "...")
