"""Support for slow or broken networks. js/connection.js is the browser's half of it."""

import asyncio
from typing import Any

import panel as pn
from panel.io.resources import LOCAL_DIST

from engine.files import printable
from explorer.app.store import Store
from explorer.pairs import PENDING, Pair, example_pair, example_search, examples

# The seconds that a page may take to load. After that, Bokeh refuses the page's token anyway.
_LONGEST_LOAD = 300
# The most letters of a pair that is stored in a browser tab. No browser has room for more.
_LONGEST_KEPT = 10_000_000
_NOT_KEPT = (
    "This link refers to a pair that was too long for a link, and this browser tab has no copy. "
    "The first example is shown instead, so upload or paste your pair again."
)


def to_keep(pair: Pair) -> dict[str, Any] | None:
    """Return what the tab should store to restore this pair after a reload, if it fits."""
    if len(pair.a) + len(pair.b) > _LONGEST_KEPT:
        return None
    return {"key": pair.key, "a": pair.a, "b": pair.b, "names": pair.names}


async def restore_kept(store: Store, kept: dict[str, Any] | None) -> None:
    """Open the pair that the tab had stored, or the first example if it has none."""
    if store.pair is not PENDING:  # The visitor has chosen another pair meanwhile.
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
    # The page's HTTP request normally sets this variable. It is missing if the server has restarted
    # since then, and Panel would fall back on loading its files from a CDN.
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

    # Bokeh creates the session only after this document is built, so `hold` has to wait a moment.
    timers = [loop.call_later(1, hold), loop.call_later(_LONGEST_LOAD, release)]
    pn.state.onload(release)
