"""Find where noisy reads belong in a reference, on either strand, and write PAF."""

import argparse
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import engine
from engine import InputError, LimitError, Limits, Record
from engine.files import labelled
from engine.running import Monitor
from engine.sequences import clean
from explorer.cli import files, options
from explorer.cli.console import Console, UsageError, progress_bar
from explorer.output.sam import hit_as_paf
from explorer.parallel.jobs import on_threads
from explorer.parallel.pools import cores

if TYPE_CHECKING:
    from engine.bucketing import Index

# Searching for one read takes under a millisecond, which is too little work to hand to a thread. So
# reads go in batches of up to this many letters or reads.
_BATCH_LETTERS, _BATCH_READS = 50_000, 200
_REFRESH = 0.1  # Seconds between updates of the count of reads.

_Batch = list[tuple[int, Record]]  # Each read comes with its number, counted from 1.


class _Outcome(NamedTuple):
    label: str
    notices: list[str]
    paf: str


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add, count = parser.add_argument, options.whole_number
    # The two paths are stored as `file` and `second`, like those of `align`, because
    # `files.input_paths` checks them under these names for every command.
    add("file", metavar="REFERENCE", help="one or more records, in any format that align reads")
    add("second", metavar="READS", help="the reads, in any such format; - for standard input")
    add("-o", "--output", metavar="PATH", default="-", help="default: standard output")
    add(
        "--error-rate",
        type=float,
        default=0.35,
        metavar="E",
        help="the reads' share of errors, 0.01 to 0.5; if in doubt, guess high (default: 0.35)",
    )
    add(
        "--read-length",
        type=count,
        default=700,
        metavar="N",
        help="tune the index for reads of at least this length (default: 700)",
    )
    add("-k", type=int, help="seed with plain exact k-mers, from 4 to 11, instead of buckets")
    add("--cigar", action="store_true", help="align each hit, and add its CIGAR as cg")
    add("--threads", type=count, default=cores(), metavar="N", help="default: one for each core")
    options.add_limit_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    _check(arguments)
    limits = options.limits(arguments)
    reference, reads = files.input_paths(arguments)
    from engine.bucketing import Index

    def build_index(records: Iterable[Record], monitor: Monitor) -> Index:
        return Index(
            records,
            error_rate=arguments.error_rate,
            read_length=arguments.read_length,
            k=arguments.k,
            limits=limits,
            progress=monitor.progress,
            cancel=monitor.cancel,
        )

    with _ReadCounter() as console:
        [(_, index)] = on_threads(build_index, [files.read_records(reference, limits, console)], 1)
        console.notice(files.label(reference), *index.notices)
        work = partial(_find, index, arguments.cigar, limits)
        batches = _batches(files.read_records(reads, limits, console))
        results = on_threads(work, batches, arguments.threads, lambda *_: console.show_count())
        with closing(results):
            files.write_output(arguments.output, _report((found for _, found in results), console))
    return 0


class _ReadCounter(Console):
    """Shows a count of reads instead of a bar, since the total is not known in advance."""

    done = 0

    def show_count(self) -> None:
        if not self._at_terminal or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + _REFRESH
        if self._bar is None:
            self._bar = progress_bar(bar_format="{desc} {elapsed}")
        self._bar.set_description_str(f"Searched {self.done:,} reads")
        self._is_shown = True


def _check(arguments: argparse.Namespace) -> None:
    """Refuse bad options at once, before any file is read or Numba is imported."""
    if not 0.01 <= arguments.error_rate <= 0.5:
        raise UsageError(f"--error-rate must be from 0.01 to 0.5, not {arguments.error_rate:g}.")
    if arguments.k is not None and not 4 <= arguments.k <= 11:
        raise UsageError(f"-k must be from 4 to 11, not {arguments.k}.")
    if arguments.read_length < 20:
        raise UsageError(f"--read-length must be at least 20, not {arguments.read_length}.")


def _batches(records: Iterable[Record]) -> Iterator[_Batch]:
    batch: _Batch = []
    letters = 0
    for number, record in enumerate(records, 1):
        batch.append((number, record))
        letters += len(record.sequence)
        if letters >= _BATCH_LETTERS or len(batch) == _BATCH_READS:
            yield batch
            batch, letters = [], 0
    yield batch


def _find(
    index: "Index",
    aligns: bool,
    limits: Limits,
    batch: _Batch,
    monitor: Monitor,
) -> list[_Outcome]:
    outcomes, cancel = [], monitor.cancel
    for number, read in batch:
        label, paf = f"Read {number:,} ({read.name[:60]})", ""
        try:
            letters, notices = clean(read.sequence, "this read")
            for hit in index.find(letters, cancel=cancel):
                cigar = None
                if aligns:
                    a, b = index.pair(letters, hit)
                    cigar = engine.align(a, b, method="band", limits=limits, cancel=cancel).cigar
                paf += hit_as_paf(index, read.name, len(letters), hit, cigar)
        except (InputError, LimitError) as error:
            raise labelled(label, error) from None
        outcomes.append(_Outcome(label, list(notices), paf))
    return outcomes


def _report(batches: Iterable[list[_Outcome]], console: _ReadCounter) -> Iterator[bytes]:
    stdout_is_terminal = sys.stdout is not None and sys.stdout.isatty()
    placed = 0
    for outcomes in batches:
        for label, notices, paf in outcomes:
            console.notice(label, *notices)
            placed += bool(paf)
        console.done += len(outcomes)
        if stdout_is_terminal:
            console.clear()
        yield "".join(outcome.paf for outcome in outcomes).encode()
    console.notice("Reads placed", f"{placed:,} of {console.done:,}.")
