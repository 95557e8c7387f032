"""Draw one alignment, from its sequences or a saved run: a figure, an animation or a replay."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import engine
from engine.files import is_saved_run
from engine.options import OPTIONS
from engine.running import Monitor
from explorer.cli import files, options
from explorer.cli.console import Console, UsageError, say
from explorer.cli.trace import trace_files
from explorer.render.export import KINDS, render

_ENDINGS = ", ".join(f".{kind}" for kind in KINDS)
# How many bytes are read to recognise a saved run. bzip2 yields nothing until it has a whole block.
_PEEKED_BYTES = 1 << 21


def add_arguments(parser: argparse.ArgumentParser) -> None:
    files.add_file_arguments(parser, output=f"the file to write, ending in one of {_ENDINGS}")
    add = parser.add_argument_group("picture").add_argument
    add("--step", type=_step, metavar="N", help="events to show (default: all; for .html, none)")
    add("--dark", action="store_true", help="use the dark theme")
    add("--by-order", action="store_true", help="colour states from blue (first) to red (last)")
    options.add_search_arguments(parser, method="astar")
    options.add_limit_arguments(parser)
    # Make every search option default to None, and keep the real defaults in `usual`. `run` can
    # then tell which options were given, since a saved run accepts none.
    usual = {name: parser.get_default(name) for name in OPTIONS}
    parser.set_defaults(usual=usual, **dict.fromkeys(OPTIONS))


def run(arguments: argparse.Namespace) -> int:
    kind = Path(arguments.output).suffix.lower().removeprefix(".")
    if kind not in KINDS:
        given = "" if arguments.output == "-" else f", not {arguments.output!r}"
        raise UsageError(f"-o must name a file that ends in one of {_ENDINGS}{given}.")
    chosen = {name: value for name in OPTIONS if (value := getattr(arguments, name)) is not None}
    keywords = options.search_options(
        argparse.Namespace(**vars(arguments) | arguments.usual | chosen)
    )
    paths = files.input_paths(arguments)
    saved = any(map(_is_saved, paths))
    if saved and len(paths) > 1:
        raise UsageError("A saved run holds both sequences: give it alone.")
    if saved and chosen:
        flags = ", ".join(map(_flags, chosen))
        raise UsageError(f"A saved run keeps the options it was made with: leave out {flags}.")
    if kind == "gif" and arguments.step is not None:
        say("An animation shows the whole run, so --step has no effect.")
    files.write_output(arguments.output, _content(arguments, kind, paths, saved, keywords))
    return 0


def _content(
    arguments: argparse.Namespace,
    kind: str,
    paths: list[str],
    saved: bool,
    keywords: dict[str, Any],
) -> Iterator[bytes]:
    """Yield the file's content. Being a generator, it runs only once the output is open."""
    if saved:
        source = sys.stdin.buffer if paths[0] == "-" else paths[0]
        trace = engine.load(source, limits=keywords["limits"])
    else:
        trace = trace_files(paths, keywords)
    step, total = None if kind == "gif" else arguments.step, len(trace.events)
    if step is not None and step > total:
        raise UsageError(f"--step must be from 0 to {total:,} for this run, not {step:,}.")
    with Console() as console:
        monitor = Monitor(partial(console.show, 1))
        content = render(
            trace,
            kind,
            step=step,
            dark=arguments.dark,
            by_order=arguments.by_order,
            monitor=monitor,
        )
    yield content


def _flags(name: str) -> str:
    return f"--{name}/--no-{name}" if OPTIONS[name].kind is bool else options.flag(name)


def _is_saved(path: str) -> bool:
    """Return whether the input is a saved run, without consuming any of it.

    A named pipe cannot be peeked at, so it is assumed to hold sequences.
    """
    with suppress(OSError, ValueError):  # The error is reported later, when the file is read.
        if path == "-":
            peek = getattr(sys.stdin and sys.stdin.buffer, "peek", None)
            return peek is not None and is_saved_run(peek(_PEEKED_BYTES))
        if Path(path).is_file():
            with Path(path).open("rb") as file:
                return is_saved_run(file.read(_PEEKED_BYTES))
    return False


def _step(word: str) -> int:
    with suppress(argparse.ArgumentTypeError):
        return 0 if word == "0" else options.whole_number(word)
    raise argparse.ArgumentTypeError(f"expected a whole number from 0 up, not {word!r}")
