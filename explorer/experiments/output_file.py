"""The output file of `sweep`, opened so that an interrupted sweep continues where it ended."""

import sys
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from engine import InputError
from explorer.experiments.csv_format import COLUMNS, FIRST_COLUMNS, VERSION, columns_for, header
from explorer.experiments.csv_reader import read_rows
from explorer.experiments.runs import Row, Task

# These paths name a stream that the caller has opened. They are never resumed, even if the stream
# leads to a regular file.
_DESCRIPTORS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/")
_LONGEST_HEADER = header(COLUMNS).encode()
_ELSEWHERE = "It was left as it is: give -o another name."


class Output(NamedTuple):
    file: BinaryIO
    columns: Sequence[str]
    rows: Sequence[Row] = ()  # The rows that the file already holds.


def started(file: BinaryIO, tasks: Collection[Task]) -> Output:
    """Write the header that these runs need, and return the file as an output without rows."""
    columns = columns_for(tasks)
    file.write(header(columns).encode())
    file.flush()
    return Output(file, columns)


@contextmanager
def resume(target: str, tasks: Collection[Task]) -> Iterator[Output]:
    """Yield the locked file, with its header written and any incomplete last row removed."""
    path = Path(target)
    if target.startswith(_DESCRIPTORS) or (path.exists() and not path.is_file()):
        with path.open("ab") as stream:
            yield started(stream, tasks)
        return
    with path.open("a+b") as file:
        try:
            _lock(file)
            output, length = _read_complete_rows(file, set(tasks))
        except InputError as error:
            raise InputError(f"{target}: {error} {_ELSEWHERE}") from None
        file.truncate(length)
        yield output if length else started(file, tasks)


def _lock(file: BinaryIO) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError("Another sweep is writing to it.") from None
        except OSError:  # Some network file systems have no locks.
            pass


def _read_complete_rows(file: BinaryIO, tasks: set[Task]) -> tuple[Output, int]:
    """Return the file with its complete rows, and their length in bytes, including the header."""
    file.seek(0)
    first = file.readline(len(_LONGEST_HEADER) + 1)
    if first != _LONGEST_HEADER and _LONGEST_HEADER.startswith(first):
        return Output(file, ()), 0
    columns = COLUMNS[: max(first.count(b",") + 1, len(FIRST_COLUMNS))]
    if first.rstrip(b"\r\n") != ",".join(columns).encode():
        raise InputError("It does not start with the header that sweep writes.")
    if missing := columns_for(tasks)[len(columns) :]:
        raise InputError(f"It has no column for {', '.join(missing)}.")
    whole, line_end, rest = (first + file.read()).rpartition(b"\n")
    rows = read_rows(whole)
    for number, row in rows.items():
        if row.task not in tasks:
            raise InputError(f"Line {number:,} is a run of another sweep.")
    # A crash can leave zeros where the last bytes should be.
    start = rest.rstrip(b"\0")[:2]
    if not any(f"{version},".encode().startswith(start) for version in range(1, VERSION + 1)):
        raise InputError("Its last line is no row.")
    return Output(file, columns, list(rows.values())), len(whole + line_end)
