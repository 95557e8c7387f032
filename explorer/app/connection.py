"""What keeps a visit whole on a slow or broken network. js/connection.js is its other half."""

import asyncio
from typing import Any

import panel as pn
from panel.io.resources import LOCAL_DIST

from engine.files import printable
from explorer.app.store import Store
from explorer.pairs import PENDING, Pair, example_pair, example_search, examples

_LONGEST_LOAD = 300  # seconds; after that Bokeh refuses the page's token anyway
_LONGEST_KEPT = 10_000_000  # letters; no browser keeps more for a tab
_NOT_KEPT = (
    "This address is of a pair that was too long for a link, and this tab does not have it. "
    "This is the opening example instead: upload or paste your pair again."
)


def to_keep(pair: Pair) -> dict[str, Any] | None:
    """Return what the browser needs to hand this pair back after a reload."""
    if len(pair.a) + len(pair.b) > _LONGEST_KEPT:
        return None
    return {"key": pair.key, "a": pair.a, "b": pair.b, "names": pair.names}


async def restore_kept(store: Store, kept: dict[str, Any] | None) -> None:
    if store.pair is not PENDING:  # the visitor has chosen another meanwhile
        return
    if kept:
        first, second = (printable(str(name)) for name in kept["names"])
        store.pair = Pair(str(kept["a"]), str(kept["b"]), (first, second))
    else:
        key = next(iter(examples()))
        store.open(example_pair(key), example_search(key), notices=[_NOT_KEPT])


def wait_for_slow_visitor() -> None:
    """Keep this visitor's document until they connect. Bokeh would drop it after 15 seconds."""
    document = pn.state.curdoc
    if document is None or document.session_context is None:
        return
    # Set by the page's request, and missing if the server restarted since. Panel then uses a CDN.
    document.template_variables.setdefault("dist_url", LOCAL_DIST)
    context: Any = document.session_context
    loop, held = asyncio.get_running_loop(), []

    def hold() -> None:
        if context.session and not context.session.connection_count:
            held.append(context.session)
            context.session.block_expiration()

    def release() -> None:
        for timer in timers:
            timer.cancel()
        while held:
            held.pop().unblock_expiration()

    # The session is made only once the document is.
    timers = [loop.call_later(1, hold), loop.call_later(_LONGEST_LOAD, release)]
    pn.state.onload(release)
