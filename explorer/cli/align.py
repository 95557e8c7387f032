"""Align the records of one file two by two, or those of two files side by side."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

import engine
from engine.sequences import clean_pair
from explorer.cli import files, options
from explorer.cli.batches import on_all_cores
from explorer.cli.console import Console
from explorer.cli.workers import cores
from explorer.output.alignment import Alignment
from explorer.output.formats import FORMATS, losses


def add_arguments(parser: argparse.ArgumentParser) -> None:
    files.add_file_arguments(parser, output="where to write (default: standard output)")
    parser.add_argument(
        "--format", choices=FORMATS, help="default: what the name after -o ends in, or else text"
    )
    parser.add_argument(
        "--threads",
        type=options.whole_number,
        default=cores(),
        metavar="N",
        help="pairs to align at once (default: one for each core)",
    )
    options.add_search_arguments(parser)
    options.add_limit_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    keywords = options.search_options(arguments)
    paths = files.input_paths(arguments)
    name = arguments.format or _format_of(arguments.output)
    with Console() as console:
        pairs = files.read_pairs(paths, keywords["limits"], console)
        results = on_all_cores(partial(engine.align, **keywords), pairs, arguments.threads, console)
        with closing(results):
            pieces = FORMATS[name](_alignments(results, name, console))
            files.write_output(arguments.output, map(str.encode, pieces), in_blocks=name == "sam")
    return 0


def _format_of(path: str) -> str:
    suffix = Path(path.lower().removesuffix(".gz")).suffix[1:].replace("jsonl", "json")
    return suffix if suffix in FORMATS else "text"


def _alignments(
    results: Iterable[tuple[files.Pair, engine.Result]], name: str, console: Console
) -> Iterator[Alignment]:
    shares_screen = sys.stdout is not None and sys.stdout.isatty()
    for pair, result in results:
        a, b, _ = clean_pair(pair.a.sequence, pair.b.sequence)
        alignment = Alignment(pair.names, a.decode(), b.decode(), result)
        if notices := (*result.notices, *losses(alignment, name)):
            console.notice(str(pair), *notices)
        if shares_screen:
            console.clear()
        yield alignment
