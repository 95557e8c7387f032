import asyncio
from types import SimpleNamespace

from bokeh.document import Document
from panel.io import document

import explorer.player.view  # noqa: F401 (which mends Panel)


class Connection:
    _socket = SimpleNamespace()
    protocol = SimpleNamespace(create=lambda kind, events: events)


def test_a_message_queued_as_a_large_write_ends_is_sent(monkeypatch):
    doc, connection, sent = Document(), Connection(), []

    def write(_, msg):
        async def slowly():
            if msg == ["large"]:
                document.schedule_write_events(doc, [connection], ["small"])

        sent.extend(msg)
        return [slowly()]

    async def send():
        document.schedule_write_events(doc, [connection], ["large"])
        for _ in range(10):
            await asyncio.sleep(0)

    monkeypatch.setitem(document.extra_socket_handlers, SimpleNamespace, write)
    asyncio.run(send())
    assert sent == ["large", "small"]
