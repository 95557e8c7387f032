"""The engine's notices and errors, worded for people who look at a page.

The engine's own wording advises flags and Python keywords. A visitor of the app, or the reader of
an offline page, cannot pass those.
"""

from typing import NamedTuple

from engine import InputError, LimitError, Notice
from engine.options import Request


class ShownNotice(NamedTuple):
    """A notice as the browser gets it. JavaScript decides by the `kind`, and never by the text."""

    text: str
    kind: str


def for_visitors(notice: Notice) -> ShownNotice:
    """Return a notice of the engine in the form that is sent to the browser."""
    return ShownNotice(without_remedy(notice), notice.kind)


def failure_notice(error: Exception) -> ShownNotice:
    """Return an error as a notice. Its kind is "failure", unless the error has its own `kind`."""
    text = error.reason if isinstance(error, LimitError) else str(error)
    return ShownNotice(text, getattr(error, "kind", "failure"))


def without_remedy(notice: Notice) -> str:
    """Return the text of a notice without its advice about flags and keywords."""
    return str(notice.data.get("reason", notice))


def as_server_refusal(error: InputError | LimitError) -> str:
    """Return an error's message. If a limit was exceeded, the message says who can raise it."""
    if isinstance(error, LimitError) and error.limit:
        return f"{error.reason} {ask_the_owner(error.limit)}"
    return str(error)


def why_only_unit_costs(request: Request) -> str:
    """Return the sentence that says why these options allow no other costs, or "" if they do."""
    if not request.uses("costs"):
        return f"{request.label} works only at unit costs."
    return "A heuristic of your own works only at unit costs." if request.tabled else ""


def ask_the_owner(limit: str) -> str:
    """Return the sentence that tells a visitor who can raise one of the `Limits`."""
    return f"Whoever runs this server can allow more, with --max-{limit}."
