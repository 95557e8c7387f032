"""What `panel serve explorer` runs once."""

import logging

from tornado.websocket import WebSocketClosedError

from explorer.app.warm_up import start_warming


def on_server_loaded(server_context: object) -> None:
    start_warming()
    logging.getLogger("asyncio").addFilter(_is_news)


def _is_news(record: logging.LogRecord) -> bool:
    """A tab that closes while a run is on its way there is no failure."""
    return not (record.exc_info and isinstance(record.exc_info[1], WebSocketClosedError))
