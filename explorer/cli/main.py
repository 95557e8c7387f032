"""The entry point: choose a subcommand, and turn expected failures into one line."""

import argparse
import gc
import os
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from engine import InputError, LimitError
from engine.files import software
from explorer.cli.console import UsageError, say, with_flags

# Only the chosen command's module is imported, so that no command loads another's libraries.
COMMANDS = {
    "serve": "open the explorer in a browser (the default)",
    "align": "align pairs of sequences",
    "trace": "save every event of one alignment, to replay later",
    "render": "draw one alignment as a figure, an animation or an offline page",
    "sweep": "measure searches on random pairs, a CSV row for each run",
    "find": "find where noisy reads belong in a reference",
    "publish": "write the lessons as a static site",
}
# The flag with which each command that works in parallel can be told to do less at once.
_PARALLELISM_FLAGS = {"align": "--threads", "find": "--threads", "sweep": "--workers"}
_FAILED, _MISUSED, _INTERRUPTED, _PIPE_CLOSED = 1, 2, 130, 141  # The exit statuses.


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    if argv is not None:
        return _status_of(list(argv))
    # Collect garbage rarely: importing Numba or Panel makes many objects, all of which stay in use.
    gc.set_threshold(50_000)
    status = _status_of(sys.argv[1:])
    if status in (_FAILED, _INTERRUPTED) and threading.active_count() > 1:
        _exit_at_once(status)
    return status


def _exit_at_once(status: int) -> NoReturn:
    """Exit without waiting for other threads, one of which may be busy compiling."""
    if util := sys.modules.get("multiprocessing.util"):
        # A normal exit also removes a pool's semaphores, which are otherwise reported as leaked.
        util._run_finalizers(0)  # noqa: SLF001
    os._exit(status)


def _status_of(words: list[str]) -> int:
    flag = _PARALLELISM_FLAGS.get(words[0]) if words else None
    try:
        return _run(words)
    except UsageError as error:
        return _fail(str(error), _MISUSED)
    except (InputError, LimitError) as error:
        return _fail(with_flags(error))
    except MemoryError:
        return _fail(f"Out of memory: lower {flag or '--threads'}, --max-states or --max-matches.")
    except RuntimeError as error:
        if "can't start new thread" not in str(error):  # Python has no class for this error.
            raise
        advice = f"lower {flag}" if flag else "end other programs"
        return _fail(f"No more threads can start: {advice}, or raise the limits of ulimit.")
    except BrokenPipeError:
        return _PIPE_CLOSED
    except OSError as error:
        reason = f"{error.strerror or error}."
        return _fail(f"{error.filename}: {reason}" if error.filename else reason)
    except KeyboardInterrupt:
        say("Interrupted.")
        return _INTERRUPTED
    finally:
        _flush()


def _run(words: list[str]) -> int:
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words = ["serve", *words]
    command = _overview().parse_args(words[:1]).command
    module = import_module(f"explorer.cli.{command}")
    # Flags cannot be abbreviated, because adding a flag could then break existing scripts.
    parser = _Parser(f"{software.NAME} {command}", description=module.__doc__, allow_abbrev=False)
    module.add_arguments(parser)
    status: int = module.run(parser.parse_intermixed_args(words[1:]))
    return status


def _overview() -> argparse.ArgumentParser:
    parser = _Parser(
        software.NAME,
        description="Watch A*PA align two DNA sequences, step by step.",
        epilog="Each command has its own --help.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {software.version()}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser


def _fail(message: str, status: int = _FAILED) -> int:
    say(f"{software.NAME}: {message}")
    return status


def _flush() -> None:
    """Flush both output streams.

    A stream that cannot be written is redirected to the null device. Otherwise Python would try
    again at exit, and print an error.
    """
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
