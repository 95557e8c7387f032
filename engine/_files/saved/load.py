"""Opening a saved run without running the search again."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from engine._errors import InputError, LimitError
from engine._files.decoding import decode
from engine._files.saved import FIRST_EVENT_LINE, FORMAT
from engine._files.saved.checks import check
from engine._files.saved.header import read_header
from engine._files.saved.lines import batches, parse_object, parse_objects
from engine._files.saved.tables import Tables
from engine._files.source import Source, opened
from engine._files.text import problem
from engine._limits import Limits
from engine._replay.trace import Trace

_MOST_BLANK_LINES = 100  # at the end


def load(source: Source, *, limits: Limits | None = None) -> Trace:
    """Return the trace that `save` wrote, from a path, a binary file or bytes.

    The content is not trusted: whatever is wrong raises `InputError`, naming the line.
    """
    limits = limits or Limits()
    with opened(source, limits) as chunks:
        start, text = _split_start(decode(chunks))
        if not _is_json(start):
            raise problem(1, "this is not a saved run, which starts with a JSON header.")
        lines = batches(text, limits)
        first, *others = next(lines)
        header = parse_object(first, 1)
        try:
            trace, count = read_header(header, limits)
        except InputError as error:
            raise problem(1, str(error)[:300]) from None
        tables = Tables(limits, trace.options)
        _read_events(chain([others], lines), count, tables)
        trace = replace(trace, _recording=tables.fill(trace._recording))
        check(trace)
        return trace


def is_saved_run(content: bytes) -> bool:
    """Tell from the first bytes whether this is for `load` rather than for `read`."""
    try:
        with opened(content, Limits()) as chunks:
            start = _split_start(decode(chunks))[0]
            # An editor may have sorted the header's keys, which puts a long sequence first.
            return _is_json(start) and (FORMAT in start or "}" not in start)
    except (InputError, LimitError):
        return False


def _split_start(text: Iterator[str]) -> tuple[str, Iterator[str]]:
    start = next(text, "").removeprefix("\ufeff")
    return start, chain([start], text)


def _is_json(start: str) -> bool:
    return start.lstrip(" ").startswith("{")


def _read_events(lines: Iterator[list[str]], count: int, tables: Tables) -> None:
    beyond = 0
    for batch in lines:
        wanted = count - len(tables)
        tables.add(parse_objects(batch[:wanted], FIRST_EVENT_LINE + len(tables)))
        for line in batch[wanted:]:
            if line.strip() or beyond == _MOST_BLANK_LINES:
                number = FIRST_EVENT_LINE + count + beyond
                raise problem(number, f"the file goes on after the header's {count:,} events.")
            beyond += 1
    if len(tables) < count:
        raise problem(
            len(tables) + 1, f"the file is cut short after {len(tables):,} of {count:,} events."
        )
