"""Align pairs of sequences.

The records of one file are paired in turn: the first with the second, the third with the fourth,
and so on. With two files, each record of the first is paired with the same record of the second.
"""

import argparse
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

import engine
from engine.sequences import clean_pair
from explorer.cli import files, options
from explorer.cli.batches import Done, on_all_cores
from explorer.cli.console import Console
from explorer.output import Alignment
from explorer.output.formats import FORMATS, as_json, losses
from explorer.output.sam import as_sam
from explorer.parallel.pools import cores

_FIT_HELP = {
    "free_ends": "align B with the range of A that fits it best",
    "both_strands": "take B or its reverse complement, whichever fits better",
    "circular": "rotate B to start where A does, as for circular genomes",
}
_Ready = deque[tuple[files.Pair, engine.Result]]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    files.add_file_arguments(parser, output="where to write (default: standard output)")
    parser.add_argument(
        "--format", choices=FORMATS, help="default: from the ending of the -o name, or else text"
    )
    parser.add_argument(
        "--threads",
        type=options.whole_number,
        default=cores(),
        metavar="N",
        help="pairs to align at once (default: one for each core)",
    )
    pairing = parser.add_mutually_exclusive_group()
    for name, text in files.PAIRINGS.items():
        pairing.add_argument(
            f"--{name}", dest="pairing", action="store_const", const=name, help=text
        )
    group = parser.add_argument_group("fitting the pair")
    for name, text in _FIT_HELP.items():
        group.add_argument(f"--{name.replace('_', '-')}", action="store_true", help=text)
    options.add_search_arguments(parser)
    options.add_limit_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    keywords = options.search_options(arguments)
    keywords |= {name: True for name in _FIT_HELP if getattr(arguments, name)}
    paths = files.input_paths(arguments)
    name = arguments.format or _format_of(arguments.output)
    write = FORMATS[name]
    if name == "json" and arguments.method != "auto" and not keywords.keys() & _FIT_HELP:
        # Scripts that benchmark one method rely on the exact keys of the shorter form of JSON.
        write = partial(as_json, brief=True)
    with Console() as console:
        if name == "sam":
            write = partial(as_sam, notify=partial(console.notice, "SAM"))
        pairs = files.read_pairs(paths, keywords["limits"], console, arguments.pairing)
        if not arguments.both_strands:
            pairs = files.with_strand_warnings(pairs, console)
        results = on_all_cores(partial(engine.align, **keywords), pairs, arguments.threads, console)
        with closing(results):
            ready: _Ready = deque()
            pieces = write(_alignments(_one_by_one(results, ready), name, console))
            # At a terminal, each result must appear right after its notices, so none is held back.
            if not _stdout_is_terminal():
                pieces = _join_ready_pieces(pieces, ready)
            files.write_output(arguments.output, map(str.encode, pieces), in_blocks=name == "sam")
    return 0


def _format_of(path: str) -> str:
    suffix = Path(path.lower().removesuffix(".gz")).suffix[1:]
    suffix = {"jsonl": "json", "fa": "fasta", "afa": "fasta"}.get(suffix, suffix)
    return suffix if suffix in FORMATS else "text"


def _stdout_is_terminal() -> bool:
    return sys.stdout is not None and sys.stdout.isatty()


def _one_by_one(
    results: Iterable[Done], ready: _Ready
) -> Iterator[tuple[files.Pair, engine.Result]]:
    """Yield the results one by one, keeping the rest of the current batch in `ready`."""
    for done in results:
        ready.extend(done)
        while ready:
            yield ready.popleft()


def _join_ready_pieces(pieces: Iterable[str], ready: _Ready) -> Iterator[str]:
    """Join the output of each batch into one piece.

    Every write lets another thread take the GIL, so many small writes are slow.
    """
    held: list[str] = []
    for piece in pieces:
        held.append(piece)
        if not ready:
            yield "".join(held)
            held.clear()
    yield from held


def _alignments(
    results: Iterable[tuple[files.Pair, engine.Result]], name: str, console: Console
) -> Iterator[Alignment]:
    stdout_is_terminal = _stdout_is_terminal()
    for pair, result in results:
        a, b, _ = clean_pair(pair.a.sequence, pair.b.sequence)
        alignment = Alignment(pair.names, a.decode(), b.decode(), result)
        if notices := (*result.notices, *losses(alignment, name)):
            console.notice(str(pair), *notices)
        if stdout_is_terminal:
            console.clear()
        yield alignment
