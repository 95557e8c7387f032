"""A question, with a prepared response to every answer, so that a browser needs no engine."""

from dataclasses import dataclass, field
from typing import Any

from engine import Trace

Cell = tuple[int, int]


@dataclass(frozen=True)
class Mark:
    """A ring on a cell or, with `to`, a line. Its tone is "asked", "right" or "wrong"."""

    at: Cell
    label: str
    tone: str
    to: Cell | None = None


@dataclass(frozen=True)
class Response:
    text: str
    marks: tuple[Mark, ...] = ()
    right: bool = False


@dataclass(frozen=True, kw_only=True)
class Question:
    """A question on one step of a run, with the responses to its possible answers.

    `responses` is keyed by the answer: a number, a cell as "i,j", or the index of a match or of a
    choice. Any other answer gets `low` if it is a number below `number`, and otherwise `other`. In
    those two responses, {} stands for the answer. The learner may try again after a wrong answer,
    so its response gives a reason and never the right answer.
    """

    form: str  # The kind of answer: "number", "cell", "match" or "choice".
    text: str
    step: int  # The step at which the replay stands while the question is asked.
    responses: dict[str, Response]
    other: Response = Response("")
    low: Response | None = None
    number: float | None = None
    within: float = 1  # The factor by which an estimate may be off.
    choices: tuple[str, ...] = ()
    cell: Cell | None = None  # The cell that the question is about.
    named: Cell | None = None  # A cell that the text names, so a click on it is not an answer.
    marks: tuple[Mark, ...] = ()  # These are drawn while the question is asked.
    hides: tuple[str, ...] = ()  # The layers that would give the answer away.
    shows_h: bool = False  # Whether pointing at a state still shows its h.
    # The text to show when a cell is picked, by "i,j".
    facts: dict[str, str] = field(default_factory=dict)
    hint: str = ""
    teaches: tuple[str, ...] = ()  # The points that the question teaches, such as "tie".

    # The remaining fields are shown after a right answer.
    solution: tuple[Mark, ...] = ()
    chain: dict[str, Any] | None = field(default=None, repr=False)
    then: int | None = None  # The step that shows the answer.


def place(cell: Cell) -> str:
    return f"({cell[0]}, {cell[1]})"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def match_name(trace: Trace, row: int) -> str:
    i, j, i_end, _, cost = trace.matches[row].item()
    return f"the {'inexact ' if cost else ''}match of {trace.a[i:i_end]} at {place((i, j))}"


def match_mark(trace: Trace, row: int, label: str, tone: str) -> Mark:
    i, j, i_end, j_end, _ = trace.matches[row].item()
    return Mark((i, j), label, tone, (i_end, j_end))


def sentence(text: str) -> str:
    return text[0].upper() + text[1:]
