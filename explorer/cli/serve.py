"""Serve the explorer, and open it in a browser."""

import argparse
import errno
import socket
import webbrowser
from pathlib import Path

from engine import InputError
from explorer.app.settings import SETTINGS
from explorer.cli.console import UsageError, say
from explorer.cli.hosts import guard, host, own_hosts
from explorer.cli.options import add_limit_arguments, folder, limits, whole_number
from explorer.cli.window import window

_USUAL_PORT = 5006
_EVERY_INTERFACE = ("0.0.0.0", "::", "")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--port", type=int, help=f"(default: {_USUAL_PORT}, or any free port if that is taken)")
    add("--address", default="127.0.0.1", help="where to listen (default: this machine only)")
    add("--show", action=argparse.BooleanOptionalAction, default=True, help="open a browser")
    add("--window", action="store_true", help="open a window of its own, and stop when it closes")
    add(
        "--host",
        type=host,
        action="append",
        default=[],
        metavar="NAME[:PORT]",
        help="a name by which visitors reach this server, as their browsers show it; repeatable",
    )
    add(
        "--searches",
        type=whole_number,
        default=SETTINGS.searches,
        metavar="N",
        help="long searches that may run at once (default: one for each core)",
    )
    add("--lessons", type=folder, metavar="FOLDER", help="offer the lessons in this folder too")
    add_limit_arguments(parser, SETTINGS.limits)


def run(arguments: argparse.Namespace) -> int:
    SETTINGS.limits, SETTINGS.searches = limits(arguments), arguments.searches
    SETTINGS.lessons = arguments.lessons
    port, address = _free_port(arguments.address, arguments.port), arguments.address
    if address in _EVERY_INTERFACE and not arguments.host:
        say("Visitors on other machines need --host with the name or address that they will type.")

    from panel.io.application import build_single_handler_application
    from panel.io.server import Server
    from tornado.ioloop import PeriodicCallback
    from tornado.web import RedirectHandler

    from explorer.lessons.files import clashes, lesson_files

    for clash in clashes(lesson_files(arguments.lessons)):
        say(clash)
    shown = (
        "localhost"
        if address in _EVERY_INTERFACE
        else f"[{address}]"
        if ":" in address
        else address
    )
    server = Server(
        {"/explorer": build_single_handler_application(Path(__file__).resolve().parents[1])},
        address=address,
        port=port,
        # Panel's own redirect drops the parameters of a link.
        extra_patterns=[("/", RedirectHandler, {"url": "explorer", "permanent": False})],
        check_unused_sessions_milliseconds=3000,
    )
    application = server._tornado  # noqa: SLF001 (Bokeh offers no public access to it)
    guard(application, [*own_hosts(shown), *arguments.host], port)
    application.websocket_origins.add("*")  # The guard has already checked the origin.
    server.start()
    url = f"http://{shown}:{port}/explorer"
    say(f"A* explorer is at {url} (Ctrl-C stops it)")
    if arguments.window:

        def visitors() -> int:
            return sum(session.connection_count for session in server.get_sessions())

        with window(url, port == _USUAL_PORT, visitors) as has_closed:
            PeriodicCallback(lambda: server.io_loop.stop() if has_closed() else None, 250).start()
            server.io_loop.start()
        return 0
    if arguments.show:
        server.io_loop.run_in_executor(None, webbrowser.open, url)
    server.io_loop.start()
    return 0


def _free_port(address: str, asked: int | None) -> int:
    if asked is not None and not 0 <= asked < 2**16:
        raise UsageError(f"--port must be from 0 to 65535, not {asked}.")
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        with socket.create_server(
            (address, _USUAL_PORT if asked is None else asked), family=family
        ) as probe:
            return int(probe.getsockname()[1])
    # The socket module raises these for a name that it cannot encode.
    except (TypeError, UnicodeError):
        raise InputError(
            f"Cannot listen on {address}: it is not a host name or an address."
        ) from None
    except OSError as error:
        if error.errno != errno.EADDRINUSE:
            raise InputError(f"Cannot listen on {address}: {error.strerror}.") from None
        if asked is not None:
            raise InputError(f"Port {asked} is in use: choose another with --port.") from None
    return _free_port(address, 0)
