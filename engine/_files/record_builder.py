"""`RecordBuilder`, which every reader uses to assemble a `Record` from its lines of sequence.

It enforces the limit on length and refuses characters that cannot be aligned. Unless the lines are
plainly wrapped DNA or protein, it has `check_words` search them for names and notes.
"""

import re
from collections.abc import Sequence

from engine._errors import labelled
from engine._files.decoding import repaired_header
from engine._files.text import Text, printable, problem
from engine._letters import describe_character, find_refused, without_notation, without_spacing
from engine._limits import exceeded
from engine._notice import Notice
from engine._record import Record
from engine._sequence_text import Line
from engine._sequence_text.non_sequence import NotSequenceError, check_words
from engine._sequence_text.sequence_detection import (
    LONG,
    ONLY_IN_PROTEIN,
    USUAL_WIDTHS,
    Sample,
    holds_sequence,
)

ADD_HEADERS = "Put a line such as >name above each sequence."

_LONGEST_HEADER = 10_000  # A record's header is cut to this many characters.
_BASES_AND_GAPS = b"ACGTUNacgtun-."
_LINES_OF_PROTEIN = b"ACDEFGHIKLMNPQRSTVWXY-.\n"
# This matches lines that are certainly DNA. A line may have ambiguity codes only if it is too long
# to be a name.
_LINES_OF_DNA = re.compile(
    rf"(?:[-.ACGTUNRYSWKMBDHVXacgtunryswkmbdhvx]{{{LONG},}}+\n|[-.ACGTUNacgtun]*+\n)*+"
)
_SHORT_INNER_LINE = re.compile(r"\n[^\n]{1,9}+\n++[^\n]")
_WHAT_TO_DO = "Keep only the sequence there, and put each name on a >name line above its own."


class RecordBuilder:
    """Collects the lines of one record. Call `add` for each, and then `finish`."""

    def __init__(self, text: Text, header: Line) -> None:
        self.length = 0
        self._text = text
        self._header = header
        self._lines: list[Line] = []
        self._parts: list[bytes] = []
        self._gaps = 0
        self._is_plain = True  # Whether all lines so far are certainly DNA.

    def add(self, lines: Line) -> None:
        """Add the letters of one or more lines."""
        letters = lines.text.encode("ascii", errors="replace").replace(b"\n", b"")
        if others := letters.translate(None, _BASES_AND_GAPS):
            self._is_plain = self._is_plain and bool(_LINES_OF_DNA.fullmatch(lines.text))
            if not others.isalpha():
                letters = without_spacing(lines.text)
                if b"\0" in letters:  # The file is probably binary, so fail now.
                    _check_characters(
                        lines.text, range(lines.number, lines.number + len(lines.text))
                    )
        if not letters.isalpha():
            self._gaps += sum(map(letters.count, b"-.*'"))
        self._lines.append(lines)
        self._parts.append(letters)
        self.length += len(letters)
        if self.length - self._gaps > self._text.limits.length:
            raise labelled(f"Line {self._header.number:,}", exceeded(self._text.limits, "length"))

    def finish(
        self, *notices: Notice, around: Sample | None = None, counted: bool = False
    ) -> Record:
        """Check the letters and return the record. Its name is empty if the header was.

        In a file with one sequence in each line or cell, `around` is a sample of the other
        sequences. `counted` says that the record has exactly as many letters as its file states.
        No name or note can then be among the letters, so they are not searched for one.
        """
        self._text.end_record()
        header = self._header.text[:_LONGEST_HEADER]
        if not header.isprintable():
            header, encoding_notices = repaired_header(header)
            notices += encoding_notices
            header = printable(header)
        name, _, description = header.strip().partition(" ")
        letters = b"".join(self._parts)
        if counted:
            for lines in self._lines:
                _check_characters(lines.text, [lines.number])
        elif not (self._is_wrapped_dna() or self._is_wrapped_protein()):
            letters, doubts = self._checked_letters(around)
            notices += doubts
        return Record(
            name=name, sequence=letters.decode(), description=description.strip(), notices=notices
        )

    def _is_wrapped_dna(self) -> bool:
        """Return whether the lines are ordinary DNA, which needs no slow check of each word."""
        return self._is_plain and not _SHORT_INNER_LINE.search(
            "".join(["\n", *(text for _, text in self._lines)])
        )

    def _is_wrapped_protein(self) -> bool:
        """Return whether the lines are evenly wrapped protein, whose words need no check."""
        if len(self._lines) > 1:
            return False
        text = self._lines[0].text.rstrip("\n").removesuffix("*")
        line_ends = text.count("\n")
        width = text.index("\n") if line_ends else len(text)
        return (
            width >= LONG
            and (line_ends != 1 or width in USUAL_WIDTHS)
            and text[width :: width + 1] == "\n" * line_ends
            and ONLY_IN_PROTEIN.search(text, 0, width) is not None
            and not text.encode(errors="replace").translate(None, _LINES_OF_PROTEIN)
        )

    def _checked_letters(self, around: Sample | None) -> tuple[bytes, tuple[Notice, ...]]:
        """Check each word of the lines, and return the letters with any notices about them."""
        numbers = [
            number + row
            for number, text in self._lines
            for row in range(text.removesuffix("\n").count("\n") + 1)
        ]
        whole, changes = without_notation(
            "\n".join(text.removesuffix("\n") for _, text in self._lines)
        )
        _check_characters(whole, numbers)
        try:
            doubts = check_words(list(map(Line, numbers, whole.split("\n"))), around)
        except NotSequenceError as error:
            raise problem(error.number, f"{error}. {_WHAT_TO_DO}") from None
        notices = [notice_on_line(numbers[0], change, "notation") for change in changes]
        notices += [notice_on_line(number, doubt, "doubtful_text") for number, doubt in doubts]
        return without_spacing(whole), tuple(notices)


def notice_on_line(number: int, remark: str, kind: str) -> Notice:
    """Return a notice about the text on one line of a file."""
    return Notice(f"Line {number:,}: {remark}", kind, sequence=None, line=number)


def _check_characters(text: str, numbers: Sequence[int]) -> None:
    """Refuse the first character that cannot be aligned. `numbers` has each line's number."""
    index = find_refused(text)
    if index is None:
        return
    start = text.rfind("\n", 0, index) + 1
    found = describe_character(text, index, f"in column {index - start + 1:,}")
    advice = ""
    if text[index] == ">":
        advice = " Were two files joined? Start a new line before each header."
    elif text[index] == "\0":
        advice = " This looks like a binary file: export the sequences as FASTA."
    elif not holds_sequence(text[start:].partition("\n")[0]):
        advice = f" This line looks like a name or a note. {_WHAT_TO_DO}"
    raise problem(numbers[text.count("\n", 0, index)], f"found {found}.{advice}")
