"""Align one pair and save every event, for the explorer or engine.load to replay."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import engine
from engine.files import labelled, run_chunks
from engine.running import Monitor
from explorer.cli import files, options
from explorer.cli.console import Console, with_flags
from explorer.parallel.jobs import on_threads


def add_arguments(parser: argparse.ArgumentParser) -> None:
    files.add_file_arguments(parser, output="run.jsonl or run.jsonl.gz (default: standard output)")
    options.add_search_arguments(parser, method="astar")
    options.add_limit_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    keywords = options.search_options(arguments)
    files.write_output(arguments.output, _chunks(files.input_paths(arguments), keywords))
    return 0


def trace_files(paths: list[str], keywords: dict[str, Any]) -> engine.Trace:
    """Record the one pair in these files, with progress and notices on standard error."""
    with Console() as console:
        pairs = files.read_pairs(paths, keywords["limits"], console)
        pair = next(pairs)
        if (extra := next(pairs, None)) is not None:
            raise engine.InputError(f"{extra} is one too many: a trace records exactly one pair.")
        [(_, trace)] = on_threads(
            partial(_trace_pair, keywords), [pair], 1, lambda _, now: console.show(1, now)
        )
        console.notice(str(pair), *trace.notices)
        if trace.stopped:
            cause = with_flags(trace.stopped)
            console.notice(str(pair), f"Stopped after {len(trace.events):,} events. {cause}")
    return replace(trace, names=pair.names)


def _trace_pair(keywords: dict[str, Any], pair: files.Pair, monitor: Monitor) -> engine.Trace:
    a, b = pair.a.sequence, pair.b.sequence
    try:
        return engine.trace(a, b, **keywords, progress=monitor.progress, cancel=monitor.cancel)
    except (engine.InputError, engine.LimitError) as error:
        raise labelled(pair, error) from None


def _chunks(paths: list[str], keywords: dict[str, Any]) -> Iterator[bytes]:
    """Yield the saved run. Being a generator, it searches only once the output is open."""
    yield from run_chunks(trace_files(paths, keywords))
