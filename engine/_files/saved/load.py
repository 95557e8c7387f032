"""`load`, which opens a saved run without running the search again."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from engine._errors import InputError, LimitError
from engine._files.decoding import decode, repaired_header
from engine._files.saved import FIRST_EVENT_LINE, FORMAT
from engine._files.saved.checks import check
from engine._files.saved.header import read_header
from engine._files.saved.lines import batches, parse_object, parse_objects
from engine._files.saved.tables import Tables
from engine._files.source import Source, opened
from engine._files.text import problem
from engine._limits import Limits
from engine._replay.trace import Trace

_MOST_BLANK_LINES = 100  # This many blank lines are tolerated at the end of a file.


def load(source: Source, *, limits: Limits | None = None) -> Trace:
    """Return the `Trace` in a file that `save` wrote, without running the search again.

    - `source`: a path, a file opened in binary mode, or the content as bytes. It may be compressed.
    - `limits`: a `Limits`, which bounds the file's size, and the run's letters, matches and events.
      None gives the defaults.

    Runs saved by earlier releases load too. Every value is checked, and nothing in the file is
    executed. A missing, damaged or inconsistent file raises `InputError`, which names the line if
    there is one. A file that exceeds a limit raises `LimitError`.

    >>> import engine, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "run.jsonl")
    ...     engine.save(engine.trace("ACGTACGT", "ACGACGT"), path)
    ...     trace = engine.load(path)
    >>> trace.a, trace.b, trace.result.distance
    ('ACGTACGT', 'ACGACGT', 1)
    """
    limits = limits or Limits()
    with opened(source, limits) as chunks:
        start, text = _split_start(decode(chunks))
        if not _is_json(start):
            raise problem(1, "this is not a saved run, which starts with a JSON header.")
        lines = batches(text, limits)
        first, *others = next(lines)
        first, encoding_notices = repaired_header(first)
        header = parse_object(first, 1)
        try:
            trace, count = read_header(header, limits, encoding_notices)
        except InputError as error:
            raise problem(1, str(error)[:300]) from None
        tables = Tables(limits, trace.options)
        _read_events(chain([others], lines), count, tables)
        trace = replace(trace, _recording=tables.fill(trace._recording))
        check(trace)
        return trace


def is_saved_run(content: bytes) -> bool:
    """Return whether the content starts like a saved run, rather than a file of sequences."""
    try:
        with opened(content, Limits()) as chunks:
            start = _split_start(decode(chunks))[0]
            # The format's name may be missing from the first chunk, if an editor has sorted the
            # header's keys and so put a long sequence first. No object has then been closed yet.
            return _is_json(start) and (FORMAT in start or "}" not in start)
    except (InputError, LimitError):
        return False


def _split_start(text: Iterator[str]) -> tuple[str, Iterator[str]]:
    """Return the first chunk, and an iterator over all the chunks, including the first."""
    start = next(text, "").removeprefix("\ufeff")
    return start, chain([start], text)


def _is_json(start: str) -> bool:
    return start.lstrip(" ").startswith("{")


def _read_events(lines: Iterator[list[str]], count: int, tables: Tables) -> None:
    """Add exactly `count` events to `tables`. Only blank lines may follow them."""
    blank_lines = 0
    for batch in lines:
        wanted = count - len(tables)
        tables.add(parse_objects(batch[:wanted], FIRST_EVENT_LINE + len(tables)))
        for line in batch[wanted:]:
            if line.strip() or blank_lines == _MOST_BLANK_LINES:
                number = FIRST_EVENT_LINE + count + blank_lines
                raise problem(number, f"the file goes on after the header's {count:,} events.")
            blank_lines += 1
    if len(tables) < count:
        raise problem(
            len(tables) + 1, f"the file is cut short after {len(tables):,} of {count:,} events."
        )
