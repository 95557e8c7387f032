"""The input and output files of the commands: reading records, pairing them, and writing."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, combinations, product, repeat, zip_longest
from pathlib import Path
from typing import NamedTuple

import engine
from engine import InputError, LimitError, Limits, Record
from engine.files import FORMATS, labelled, write_file
from engine.sequences import other_strand_fits_better
from explorer.cli.console import Console, UsageError

PAIRINGS = {
    "all-pairs": "align each record with each later one, or with each of FILE2",
    "one-reference": "align the first record with all others, or with all of FILE2",
}
# A pair whose sequences are both longer than this is checked for opposite strands before it is
# aligned.
_STRAND_CHECK_FROM = 50_000


class Pair(NamedTuple):
    number: int  # Pairs are counted from 1.
    a: Record
    b: Record

    @property
    def names(self) -> tuple[str, str]:
        return self.a.name, self.b.name

    def __str__(self) -> str:
        return f"Pair {self.number:,} ({self.a.name[:60]}, {self.b.name[:60]})"


def add_file_arguments(parser: argparse.ArgumentParser, output: str) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help=f"{FORMATS}, compressed or not; - for standard input",
    )
    parser.add_argument(
        "second",
        metavar="FILE2",
        nargs="?",
        help="the queries (B), when FILE holds only the references (A)",
    )
    parser.add_argument("-o", "--output", metavar="PATH", default="-", help=output)


def input_paths(arguments: argparse.Namespace) -> list[str]:
    paths = [path for path in (arguments.file, arguments.second) if path is not None]
    if paths == ["-", "-"]:
        raise UsageError("Standard input can be only one of the two files.")
    refuse_other_formats(arguments.output)
    for path in paths:
        with suppress(OSError):  # The error is reported later, when the file is opened.
            if Path(path).is_file() and Path(path).samefile(arguments.output):
                raise UsageError(f"The output would replace the input {path}.")
    return paths


def refuse_other_formats(output: str) -> None:
    """Refuse an output name such as .bam, whose ending would misdescribe what is written."""
    ending = Path(output.lower().removesuffix(".gz")).suffix
    if ending in (".bam", ".cram"):
        raise UsageError(
            f"Cannot write {ending[1:].upper()}: write SAM and convert it, as in "
            f"align ... --format sam | samtools sort -o out{ending}"
        )
    if ending in (".bz2", ".xz", ".zst", ".zip", ".bgz"):
        raise UsageError(f"Cannot write {ending}: for compressed output, end the name in .gz.")


def read_pairs(
    paths: list[str], limits: Limits, console: Console, pairing: str | None = None
) -> Iterator[Pair]:
    """Pair consecutive records of one file, or those of two files in order, or by `pairing`."""
    first = read_records(paths[0], limits, console)
    second = read_records(paths[1], limits, console) if len(paths) == 2 else first
    records: Iterable[tuple[Record | None, Record | None]] = zip_longest(first, second)
    if pairing == "all-pairs":
        records = combinations(first, 2) if second is first else product(first, second)
    elif pairing == "one-reference":
        reference = next(first)
        if second is not first and next(first, None):
            raise InputError(f"--one-reference needs one record in {label(paths[0])}, not more.")
        records = zip(repeat(reference), second)
    elif second is not first:
        records = _side_by_side(first, second)
    number = 0
    for number, (a, b) in enumerate(records, 1):
        if a is None or b is None:
            raise _unpaired_record_error(paths, number, a, b)
        yield Pair(number, a, b)
    if not number:
        raise InputError(f"{label(paths[0])} has only one record, so there is no pair.")


def _side_by_side(
    references: Iterator[Record], queries: Iterator[Record]
) -> Iterator[tuple[Record | None, Record | None]]:
    """Pair the records of two files in order, or a single reference with three or more queries.

    One reference with exactly two queries is left unpaired. Those two may themselves be the pair
    that the user meant, so the caller reports an error instead of guessing.
    """
    rows = zip_longest(references, queries)
    yield (first := next(rows))
    if (second := next(rows, None)) is None:
        return
    if second[0] is None and (third := next(rows, None)):
        yield from ((first[0], query) for _, query in chain([second, third], rows))
    else:
        yield from chain([second], rows)


def with_strand_warnings(pairs: Iterator[Pair], console: Console) -> Iterator[Pair]:
    """Pass the pairs on, with a warning for each long one that seems to be on opposite strands.

    The engine gives that notice too, but only after the alignment, which would take very long.
    """
    for pair in pairs:
        a, b = pair.a.sequence, pair.b.sequence
        if min(len(a), len(b)) > _STRAND_CHECK_FROM and other_strand_fits_better(a, b):
            console.notice(str(pair), "B seems to be on the other strand: see --both-strands.")
        yield pair


def write_output(target: str, chunks: Iterable[bytes], in_blocks: bool = False) -> None:
    """Write the chunks to a file, or stream them to standard output if `target` is "-".

    An existing file is replaced only once all the chunks have been written. With `in_blocks`, a
    name that ends in .gz is compressed as BGZF, the blocked gzip that samtools can index.
    """
    if target != "-":
        write_file(target, chunks, in_blocks=in_blocks)
        return
    if sys.stdout is None:
        raise BrokenPipeError
    for chunk in chunks:
        sys.stdout.buffer.write(chunk)
        sys.stdout.buffer.flush()


def label(path: str) -> str:
    return "standard input" if path == "-" else path


def read_records(path: str, limits: Limits, console: Console) -> Iterator[Record]:
    if path == "-" and sys.stdin is None:
        raise InputError("Standard input is closed.")
    try:
        for record in engine.read(sys.stdin.buffer if path == "-" else path, limits=limits):
            console.notice(label(path), *record.notices)
            yield record
    except (InputError, LimitError) as error:
        if path != "-":
            raise
        raise labelled(label(path), error) from None


def _unpaired_record_error(
    paths: list[str], number: int, a: Record | None, b: Record | None
) -> InputError:
    record = a or b
    assert record is not None
    name = record.name[:60]
    if len(paths) == 1:
        return InputError(
            f"{label(paths[0])}: record {2 * number - 1:,} ({name}) is left over: "
            "give an even number of records, a second file, or --all-pairs."
        )
    longer, shorter = map(label, paths if a else reversed(paths))
    advice = " To align both with that one, add --one-reference." if number == 2 and not a else ""
    return InputError(
        f"{longer}: record {number:,} ({name}) is left over: {shorter} has only {number - 1:,}."
        f"{advice}"
    )
