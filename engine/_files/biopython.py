"""Helpers for the readers that use Biopython.

Those readers import Biopython inside their functions, so that reading FASTA never loads it.
"""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from engine._errors import InputError, LimitError
from engine._files.record_builder import RecordBuilder
from engine._files.text import Text, printable, problem
from engine._letters import are_nucleotides
from engine._notice import Notice
from engine._record import Record
from engine._sequence_text import Line

# Warning filters are global, so only one thread may change them at a time.
_WARNINGS = threading.Lock()


@contextmanager
def parsing(what: str, number: int | None) -> Iterator[None]:
    """Silence Biopython's warnings, and turn its exceptions into a one-line `InputError`.

    `what` names the thing being parsed, and `number` is its first line, or None in a binary file.
    """
    try:
        with _WARNINGS, warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, LimitError):
        raise
    except Exception as error:  # Damaged input can also raise AssertionError, KeyError and others.
        reason = printable(str(error)[:200]).strip(". ")
        is_informative = reason and not isinstance(error, LookupError)
        message = f"{what} is damaged or cut short{f' ({reason})' if is_informative else ''}"
        message += ". Save it again, or export it as FASTA."
        if number is None:
            raise InputError(f"This {message}") from None
        raise problem(number, f"this {message}") from None


def record_of(text: Text, header: Line, letters: str) -> Record:
    """Return a record of letters that Biopython parsed. Each ? becomes N, or X in a protein."""
    notices = []
    if "?" in letters:
        known = letters.upper().encode(errors="replace").translate(None, b"?-.")
        unknown = "N" if are_nucleotides(known) else "X"
        letters = letters.replace("?", unknown)
        name = printable(header.text[:60]).strip()
        message = f"Read ? as {unknown} in {name}."
        notices.append(Notice(message, "notation", sequence=name or None, line=None))
    builder = RecordBuilder(text, header)
    builder.add(Line(header.number, letters))
    return builder.finish(*notices)
