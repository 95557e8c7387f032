"""The check that refuses requests for host names that the server does not know.

Without it, another web site could use the server by pointing a name of its own at this machine (DNS
rebinding). Bokeh's own list of origins is not enough: it cannot hold IPv6 addresses, and Tornado
6.6 does not consult it when a request's Origin equals its Host.
"""

import argparse
import socket
from collections.abc import Sequence
from contextlib import suppress
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING, Any, NamedTuple
from urllib.parse import urlsplit

if TYPE_CHECKING:
    from tornado.web import Application


class Host(NamedTuple):
    name: str  # The name is in lower case, has no IPv6 brackets, and may contain the wildcard *.
    port: int | None = None


def host(text: str) -> Host:
    """Read a name or address, with or without a port, as typed or as copied from a browser."""
    bare_ipv6 = text.count(":") > 1 and "[" not in text and "/" not in text
    try:
        parts = urlsplit(text if "://" in text else f"//[{text}]" if bare_ipv6 else f"//{text}")
        if parts.hostname and " " not in parts.hostname:
            name = parts.hostname.removesuffix(".")
            return Host(name.encode("idna").decode(), parts.port)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected NAME or NAME:PORT, not {text!r}")


def own_hosts(address: str) -> list[Host]:
    """Return the names of this machine, which listens on `address`."""
    hosts = []
    for name in ("localhost", "127.0.0.1", "::1", address, socket.gethostname()):
        # A machine may have a name that no browser can ask for, such as "Anna's MacBook".
        with suppress(argparse.ArgumentTypeError):
            hosts.append(host(name))
    return hosts


def refusal(headers: Any, known: Sequence[Host], port: int) -> str | None:
    """Return why a request is refused, if it is. `port` is the one that the server listens on."""
    try:
        asked = host(headers.get("Host", "localhost"))
        origin = host(headers["Origin"]) if "Origin" in headers else asked
    except argparse.ArgumentTypeError:
        return "This request has a malformed Host or Origin header."
    if not any(fnmatchcase(asked.name, name) for name, _ in known):
        return f"This server does not answer to {asked.name}. Its owner can allow that with --host."
    # A name without a port allows two ports: the server's own, and the default of HTTP or HTTPS,
    # which is what a browser uses when there is a proxy in front.
    ports = [(port, None) if given is None else (given,) for _, given in known]
    is_own_page = origin == asked
    is_permitted_origin = any(
        fnmatchcase(origin.name, name)
        and (name == "*" or _unless_default_port(origin.port) in map(_unless_default_port, allowed))
        for (name, _), allowed in zip(known, ports, strict=True)
    )
    if is_own_page or is_permitted_origin:
        return None
    return f"Pages of {origin.name} may not use this server."


def _unless_default_port(port: int | None) -> int | None:
    return None if port in (80, 443) else port


def guard(application: "Application", known: Sequence[Host], port: int) -> None:
    """Make the application refuse unknown hosts before it tries any other route."""
    from tornado.routing import Matcher, Rule
    from tornado.web import RequestHandler

    class UnknownHost(Matcher):
        def match(self, request: Any) -> dict[str, Any] | None:
            return {} if refusal(request.headers, known, port) else None

    class Refuse(RequestHandler):
        def prepare(self) -> None:
            self.set_status(403)
            self.set_header("Content-Type", "text/plain; charset=utf-8")
            self.finish(refusal(self.request.headers, known, port))

    application.default_router.rules.insert(0, Rule(UnknownHost(), Refuse))
