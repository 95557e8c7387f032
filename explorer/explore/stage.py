"""The server's half of the Explore page: it runs the search and answers questions about it."""

from typing import Any, ClassVar

import numpy as np
import param

import engine
from engine.replay import Explainer
from engine.running import Monitor
from engine.sequences import clean, other_strand_fits_better
from explorer.app.components import Stage, spawn
from explorer.app.searching import run_search
from explorer.app.store import Store
from explorer.app.worker import Failed, Worker, is_heavy
from explorer.bundle import script, styles
from explorer.explore.downloads import download
from explorer.pairs import Pair
from explorer.player.payload import columns_of, pack, pack_trace

_OTHER_STRAND = (
    "B's reverse complement fits A far better. "
    "“Reverse-complement B” is in the sidebar, under “Swap, cut, flip”."
)
_MOST_SAMPLES = 4096  # of the true distance, along one axis


class ExploreStage(Stage):
    replay = param.Dict(doc="The serial number of the latest run, and the step to show.")
    retries = param.Boolean(True)

    _esm = script("explore/js/explore-app.js")
    _stylesheets: ClassVar[list[str]] = styles("player/player", "player/explore")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._serial = 0
        self._payload = b""
        self._trace: engine.Trace | None = None
        self._explainer: Explainer | None = None
        self._inspectors = {name: Worker() for name in ("cell", "causes", "truth")}

    def stop(self) -> None:
        for worker in (self._worker, *self._inspectors.values()):
            worker.cancel()

    async def rerun(self) -> None:
        store = self._store
        pair, search = store.pair, store.search

        def job(monitor: Monitor) -> tuple[engine.Trace, bytes, bool]:
            trace = run_search(pair, search, monitor)
            monitor.report("Preparing the replay", 0)
            return trace, pack_trace(trace), other_strand_fits_better(trace.a, trace.b)

        try:
            trace, payload, flipped = await self._worker.run(job, heavy=is_heavy(pair.a, pair.b))
        except Failed as failure:
            self.notices = [str(failure)]
            return
        self._trace, self._explainer, self._serial = trace, Explainer(trace), self._serial + 1
        notices = [*store.notices, *pair.notices, *[_OTHER_STRAND] * flipped]
        if store.step is not None and store.step > len(trace.events):
            notices.append(f"This run has only {len(trace.events):,} steps, so it is at its end.")
        self._payload = payload
        replay = {"serial": self._serial, "step": store.step}
        self.param.update(replay=replay, notices=notices)
        store.param.update(step=None, chosen=(trace.options.k, trace.options.r))

    def on_retry(self, message: dict[str, Any]) -> None:
        spawn(self.rerun)

    def on_edit(self, message: dict[str, Any]) -> None:
        """Turn one letter into the next of A, C, G and T."""
        pair, name, index = self._store.pair, message["sequence"], message["index"]
        letters = {"a": clean(pair.a, "A")[0].decode(), "b": clean(pair.b, "B")[0].decode()}
        if 0 <= index < len(old := letters[name]):
            new = "ACGTA"["ACGT".find(old[index]) + 1]
            letters[name] = old[:index] + new + old[index + 1 :]
            self._store.set_pair(Pair(letters["a"], letters["b"], pair.names), edited=True)

    async def answer_payload(self, question: dict[str, Any]) -> bytes | None:
        return self._payload if self._explainer_for(question) else None

    async def answer_cell(self, question: dict[str, Any]) -> bytes | None:
        if not (explainer := self._explainer_for(question)):
            return None

        def job(_: Monitor) -> bytes:
            cell = explainer.cell(question["step"], question["i"], question["j"])
            facts = {name: getattr(cell, name) for name in ("h", "g", "heuristics", "remaining")}
            tables = {"chain": columns_of(cell.legs), "history": {"event": cell.history}}
            if cell.path:
                tables["wayBack"] = dict(zip("ij", cell.path, strict=True))
            return pack(question | facts, tables)

        return await self._inspectors["cell"].run(job, heavy=False)

    async def answer_causes(self, question: dict[str, Any]) -> bytes | None:
        if not (explainer := self._explainer_for(question)):
            return None
        return await self._inspectors["causes"].run(
            lambda _: pack({"prunes": explainer.causes(question["step"] - 1)}, {}), heavy=False
        )

    async def answer_truth(self, question: dict[str, Any]) -> bytes | None:
        if not (explainer := self._explainer_for(question)) or not (trace := self._trace):
            return None

        def samples(name: str, length: int) -> Any:
            first, stride, count = question[name]
            positions = first + stride * np.arange(min(count, max(_MOST_SAMPLES, length + 1)))
            return positions.clip(0, length)

        columns, rows = samples("columns", len(trace.a)), samples("rows", len(trace.b))
        if len(columns) * len(rows) > _MOST_SAMPLES**2:
            return None
        return await self._inspectors["truth"].run(
            lambda monitor: pack(
                question, {"truth": {"distance": explainer.remaining(columns, rows, monitor)}}
            ),
            heavy=is_heavy(trace.a, trace.b),
        )

    async def answer_download(self, question: dict[str, Any]) -> bytes | None:
        if not self._explainer_for(question) or not (trace := self._trace):
            return None

        def job(monitor: Monitor) -> bytes:
            monitor.report("Preparing the download", 0)
            look = {"dark": self.dark, "by_order": bool(question["byOrder"])}
            name, content = download(trace, question["format"], question["step"], monitor, **look)
            return pack({"name": name}, {"file": {"bytes": np.frombuffer(content, np.uint8)}})

        return await self._worker.run(job)

    def _explainer_for(self, question: dict[str, Any]) -> Explainer | None:
        """A question may cross a new run on its way; then it has no answer."""
        return self._explainer if question["run"] == self._serial else None
