"""Align random pairs with every combination of the values given, and write a CSV row for each run.

Lists are separated by commas: sweep -n 1e3,1e4,1e5 -e 0.05 --heuristic sh,gcsh -o runs.csv
Costs hold commas themselves, so several are separated by spaces: --costs 1,0,1 4,6,2
"""

import argparse
import math
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from itertools import product
from typing import Any

from engine import Costs, Limits
from engine.options import OPTIONS, SINGLE_METHODS, Request
from engine.sequences import ERRORS, LONGEST, ORDERS, plain_mix
from explorer import values
from explorer.cli import options
from explorer.cli.console import UsageError, progress_bar, say
from explorer.cli.files import refuse_other_formats
from explorer.experiments.csv_format import line
from explorer.experiments.measurement import load_kernels, measure_task
from explorer.experiments.output_file import Output, resume, started
from explorer.experiments.runs import GENERATOR, HIGHEST_SEED, Task, grid
from explorer.parallel.jobs import JobQueue
from explorer.parallel.pools import cores, dask_cluster, process_pool, thread_pool

_MOST_RUNS = 1_000_000
_CLUSTER_TASKS_AT_ONCE = 2000  # The most tasks that are submitted to a Dask scheduler at a time.
_POLL_SECONDS = 0.2  # The longest wait for a result before the queue is checked again.
# Measured seconds for which a run holds the GIL: a fixed part, and a part for each edit.
_GIL_PER_RUN, _GIL_PER_EDIT = 0.002, 1.5e-6
_PROCESS_START = 2.0  # Seconds that it takes to start worker processes.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("pairs")

    def listed(flag: str, parse: Callable[[str], Any], usual: str, text: str, **more: Any) -> None:
        text = f"{text} (default: {usual})"
        group.add_argument(
            flag, type=_list_type(parse), default=usual, metavar="LIST", help=text, **more
        )

    def switch(name: str, usual: str, text: str) -> None:
        listed(f"--{name}", values.flag, usual, f"{text}: true, false", nargs="?", const=[True])
        group.add_argument(
            f"--no-{name}",
            dest=name,
            action="store_const",
            const=[False],
            help=f"the same as --{name} false",
        )

    listed("-n", values.whole(1, LONGEST), "1000,10000,100000", "lengths of A, such as 1e5")
    listed("-e", values.rate, "0.05", "error rates")
    group.add_argument(
        "--seed",
        type=_argument_type(values.whole(0, HIGHEST_SEED)),
        default=0,
        help="the random seed of the first pair (default: 0)",
    )
    group.add_argument(
        "--repeats",
        type=options.whole_number,
        default=1,
        metavar="N",
        help="pairs of each kind, with consecutive seeds (default: 1)",
    )
    listed("--errors", values.choice(ERRORS), "fixed", ", ".join(ERRORS))
    listed("--order", values.choice(ORDERS), "iterated", ", ".join(ORDERS))
    switch("identity", "true", "whether a substitution may draw the old letter")
    listed("--mix", plain_mix, "1:1:1", "weights of substitutions, insertions and deletions")

    group = parser.add_argument_group("search")
    for name, usual in Task(n=0).search.items():
        option = OPTIONS[name]
        if option.kind is bool:
            switch(name, values.written(usual), option.label)
            continue
        if option.kind is Costs:
            group.add_argument(
                options.flag(name),
                type=options.costs,
                nargs="+",
                default=[usual],
                metavar=options.COSTS_METAVAR,
                help=f"{option.label}, one or more, with spaces between them (default: {usual})",
            )
            continue
        parse, text = values.option(name), option.label
        if option.kind is str:
            # "auto" is left out: it may fall back on another method, and a row measures only one.
            choices = SINGLE_METHODS if name == "method" else list(map(str, option.values))
            parse, text = values.choice(choices), ", ".join(choices)
        listed(options.flag(name), parse, values.written(usual), text)

    parser.add_argument(
        "-o",
        "--output",
        metavar="PATH",
        default="-",
        help="the file to write, or to resume (default: standard output)",
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--workers",
        type=options.whole_number,
        metavar="N",
        help="runs at once on this machine (default: one for each core)",
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")
    options.add_limit_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    limits = options.limits(arguments)
    tasks = _tasks(arguments, limits)
    with ExitStack() as stack:
        # Connect before opening the output, so that a wrong address leaves no file behind.
        if arguments.scheduler is not None:
            executor = stack.enter_context(dask_cluster(arguments.scheduler, say))
            width = _CLUSTER_TASKS_AT_ONCE
        output = stack.enter_context(_output(arguments.output, tasks))
        rows = {row.task: row for row in output.rows if row.settles(limits)}
        left = [task for task in tasks if task not in rows]
        if output.rows:
            say(
                f"Resuming: {len(rows):,} of {len(tasks):,} runs are in {arguments.output} already."
            )
        if arguments.scheduler is None:
            workers = min(arguments.workers or cores(), max(len(left), 1))
            executor, width = stack.enter_context(_local_pool(left, workers)), 2 * workers
        budgets = [row.stopped for row in rows.values()]
        budgets += _write(left, limits, executor, width, output)
    if stopped := [name for name in budgets if name]:
        flags = " or ".join(f"--max-{name}" for name in sorted(set(stopped)))
        say(f"{len(stopped):,} of {len(tasks):,} runs stopped at {flags}: see the column stopped.")
    return 0


@contextmanager
def _local_pool(tasks: list[Task], workers: int) -> Iterator[Executor]:
    """Use threads, unless they would wait longer for the GIL than processes take to start."""
    holding_gil = sum(_GIL_PER_RUN + _GIL_PER_EDIT * task.e * task.n for task in tasks)
    if workers == 1 or holding_gil < _PROCESS_START:
        with thread_pool(workers) as pool:
            yield pool
        return
    # Compile the kernels once here, so that each worker finds them in the cache. This happens on a
    # thread because Ctrl-C must not arrive inside the compiler.
    with thread_pool(1) as loader:
        kinds = {(task.method, task.affine) for task in tasks}
        list(loader.map(lambda kind: load_kernels(*kind), kinds))
    with process_pool(workers, "--workers") as pool:
        yield pool


def _write(
    tasks: list[Task], limits: Limits, executor: Executor, width: int, output: Output
) -> list[str]:
    """Run the tasks and write each row as it finishes.

    Return for each run the name of the budget that stopped it, or "" if it finished.
    """
    ready, budgets, file = threading.Event(), [], output.file
    hidden = sys.stderr is None or not sys.stderr.isatty() or file.isatty()
    bar = progress_bar(total=len(tasks), unit="run", delay=1, disable=hidden)
    work = partial(measure_task, limits=limits)
    with closing(bar), JobQueue(work, tasks, executor, width, ready.set) as queue:
        while queue.refill():
            ready.wait(_POLL_SECONDS)
            ready.clear()
            for _, row in queue.take_finished():
                file.write(line(row, output.columns).encode())
                file.flush()
                budgets.append(row.stopped)
                bar.update()
    return budgets


def _tasks(arguments: argparse.Namespace, limits: Limits) -> list[Task]:
    lists = {name: getattr(arguments, name) for name in (*GENERATOR, *OPTIONS)}
    lists["seed"] = range(arguments.seed, arguments.seed + min(arguments.repeats, _MOST_RUNS + 1))
    if math.prod(map(len, lists.values())) > _MOST_RUNS:
        raise UsageError(f"That is more than {_MOST_RUNS:,} runs: split the sweep.")
    if lists["seed"][-1] > HIGHEST_SEED:
        raise UsageError(f"--seed and --repeats reach past the highest seed, {HIGHEST_SEED:,}.")
    if max(arguments.n) > limits.length:
        raise UsageError(f"-n {max(arguments.n)} is above --max-length, {limits.length:,}.")
    for k, r in product(arguments.k, set(arguments.r)):
        options.check(Request(k=k, r=r))
    for method, costs in product(arguments.method, arguments.costs):
        options.check(Request(method=method, costs=costs))
    refuse_other_formats(arguments.output)
    if arguments.output.lower().endswith(".gz"):
        raise UsageError("A compressed file cannot be resumed: drop .gz, or pipe to gzip.")
    return list(grid(**lists))


@contextmanager
def _output(target: str, tasks: list[Task]) -> Iterator[Output]:
    if target != "-":
        with resume(target, tasks) as opened:
            yield opened
        return
    if sys.stdout is None:
        raise BrokenPipeError
    yield started(sys.stdout.buffer, tasks)


def _argument_type(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    def checked(word: str) -> Any:
        try:
            return parse(word)
        except ValueError as error:
            raise argparse.ArgumentTypeError(f"{word!r} is not valid. {error}") from None

    return checked


def _list_type(parse: Callable[[str], Any]) -> Callable[[str], list[Any]]:
    return lambda text: list(map(_argument_type(parse), text.split(",")))
