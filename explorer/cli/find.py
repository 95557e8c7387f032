"""Find where noisy reads belong in a reference, on either strand, and write PAF."""

import argparse
import re
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, Any

import engine
from engine import Limits, Progress, Record
from engine._letters import clean
from explorer.cli import files, options
from explorer.cli.console import Console, UsageError
from explorer.cli.workers import cores, in_order

if TYPE_CHECKING:
    from engine.bucketing import Hit, Index

_Found = list[tuple["Hit", str | None]]  # with a CIGAR, if asked for
_NO_RECORD = Record(name="", sequence="")
_REFRESH = 0.1  # seconds


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add, count = parser.add_argument, options.whole_number
    add("file", metavar="REFERENCE", help="one or more records, in any format that align reads")
    add("second", metavar="READS", help="likewise; - for standard input")
    add("-o", "--output", metavar="PATH", default="-", help="default: standard output")
    add(
        "--error-rate",
        type=float,
        default=0.35,
        metavar="E",
        help="from 0.01 to 0.5; if in doubt, guess high (default: 0.35)",
    )
    add(
        "--read-length",
        type=count,
        default=700,
        metavar="N",
        help="the shortest reads to find as surely as long ones (default: 700)",
    )
    add("-k", type=int, help="seed with plain exact k-mers, from 4 to 11, instead of buckets")
    add("--cigar", action="store_true", help="align each hit, and add its CIGAR as cg")
    add("--threads", type=count, default=cores(), metavar="N", help="default: one for each core")
    options.add_limit_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    _check(arguments)
    limits = options.limits(arguments)
    reference, reads = files.input_paths(arguments)
    with _ReadCounter() as console:
        index = _build_index(files._records(reference, limits, console), arguments, limits)
        console.notice(files._label(reference), *index.notices)
        records = enumerate(files._records(reads, limits, console), 1)
        tasks = (_Read(number, _NO_RECORD, record) for number, record in records)
        work = partial(_find, index, arguments.cigar, limits)
        with closing(in_order(work, tasks, arguments.threads, console)) as results:
            files.write_output(arguments.output, _as_paf(index, results, console))
    return 0


class _Read(files.Pair):
    """A job for the threads. The index stands in for its A."""

    def __str__(self) -> str:
        return f"Read {self.number:,} ({self.b.name[:60]})"


class _ReadCounter(Console):
    """Counts reads, since a stream does not say how many are to come."""

    def show(self, pair: int, progress: Progress) -> None:
        if not self._at_terminal or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + _REFRESH
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(bar_format="{desc} {elapsed}", leave=False)
        self._bar.set_description_str(f"Read {pair:,}: {progress.stage} {progress.fraction:4.0%}")
        self._is_shown = True


def _check(arguments: argparse.Namespace) -> None:
    """Before any file is read, or Numba is imported."""
    if not 0.01 <= arguments.error_rate <= 0.5:
        raise UsageError(f"--error-rate must be from 0.01 to 0.5, not {arguments.error_rate:g}.")
    if arguments.k is not None and not 4 <= arguments.k <= 11:
        raise UsageError(f"-k must be from 4 to 11, not {arguments.k}.")
    if arguments.read_length < 20:
        raise UsageError(f"--read-length must be at least 20, not {arguments.read_length}.")


def _build_index(
    records: Iterable[Record], arguments: argparse.Namespace, limits: Limits
) -> "Index":
    from engine.bucketing import Index

    # On a thread, so that Ctrl-C never lands inside the compiler.
    pool, cancel = ThreadPoolExecutor(1), threading.Event()
    try:
        build = partial(Index, read_length=arguments.read_length, k=arguments.k, limits=limits)
        return pool.submit(build, records, arguments.error_rate, cancel=cancel).result()
    finally:
        cancel.set()
        pool.shutdown(wait=False)


def _find(index: "Index", cigar: bool, limits: Limits, _: str, read: str, **monitor: Any) -> _Found:
    def cigar_of(hit: "Hit") -> str:
        a, b = index.pair(read, hit)
        return engine.align(a, b, method="band", limits=limits, **monitor).cigar

    return [(hit, cigar_of(hit) if cigar else None) for hit in index.find(read, **monitor)]


def _as_paf(
    index: "Index", results: Iterable[tuple[files.Pair, _Found]], console: Console
) -> Iterator[bytes]:
    shares_screen = sys.stdout is not None and sys.stdout.isatty()
    placed = total = 0
    for task, found in results:
        letters, notices = clean(task.b.sequence, "the read")
        console.notice(str(task), *notices)
        placed, total = placed + bool(found), total + 1
        if found and shares_screen:
            console.clear()
        for hit, cigar in found:
            yield _line(index, task.b.name, len(letters), hit, cigar).encode()
    console.notice("Placed", f"{placed:,} of {total:,} read{'s' * (total != 1)}.")


def _line(index: "Index", name: str, length: int, hit: "Hit", cigar: str | None) -> str:
    if cigar is None:  # the fewest equal columns that an optimal alignment can have
        same = max(hit.end - hit.start, hit.read_end - hit.read_start) - hit.distance
    else:
        same = sum(map(int, re.findall(r"(\d+)=", cigar)))
    fields = [
        *(name, length, hit.read_start, hit.read_end, hit.strand),
        *(index.names[hit.record], index.lengths[hit.record], hit.start, hit.end),
        *(same, same + hit.distance, hit.quality),
        f"tp:A:{'P' if hit.primary else 'S'}",
        f"NM:i:{hit.distance}",
        f"cm:i:{hit.votes}",
        f"lr:f:{hit.log_ratio:.1f}",
        *([f"cg:Z:{cigar}"] if cigar else []),
    ]
    return "\t".join(map(str, fields)) + "\n"
