"""The downloads that the server makes: the saved run, the alignment and the offline page.

Figures are not among them, because the browser draws those itself. The names of the files are fixed
here, so that nothing that a visitor typed ends up in a file name.
"""

from typing import Any

import numpy as np

from engine import InputError, Trace
from engine.files import run_bytes
from engine.running import Monitor
from explorer.app.store import Store
from explorer.explore.stage import ExploreStage
from explorer.output import Alignment
from explorer.output.formats import FORMATS, format_alignment, losses
from explorer.player.payload import pack


class Downloads:
    def __init__(self, stage: ExploreStage, store: Store) -> None:
        self._stage, self._store = stage, store

    async def _answer_download(self, question: dict[str, Any]) -> bytes | None:
        if not (loaded := self._stage.run_asked_about(question)):
            return None
        trace = loaded.trace

        def job(monitor: Monitor) -> bytes:
            monitor.report("Preparing the download", 0)
            look = {"dark": self._stage.dark, "by_order": bool(question["byOrder"])}
            name, content = download(trace, question["format"], question["step"], monitor, **look)
            return pack({"name": name}, {"file": {"bytes": np.frombuffer(content, np.uint8)}})

        reply = await self._stage.run_job(job)
        if trace.result:
            alignment = Alignment(trace.names, trace.a, trace.b, trace.result)
            self._stage.add_notices(losses(alignment, question["format"]))
        return reply


def download(
    trace: Trace, kind: str, step: int, monitor: Monitor, *, dark: bool, by_order: bool
) -> tuple[str, bytes]:
    """Return a file's name and content."""
    if kind == "run":
        return "run.jsonl.gz", run_bytes(trace, compress=True)
    if kind in FORMATS:
        if trace.result is None:
            raise InputError("This search stopped before it found an alignment.")
        text = format_alignment(Alignment(trace.names, trace.a, trace.b, trace.result), kind)
        return f"alignment.{'txt' if kind == 'text' else kind}", text.encode()
    if kind != "html":
        raise InputError("The server makes no such file.")

    from explorer.render.export import render

    page = render(trace, "html", step=step, dark=dark, by_order=by_order, monitor=monitor)
    return "replay.html", page
