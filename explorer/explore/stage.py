"""The server's half of the Explore page: a `Player` that runs its own searches."""

import json
from functools import partial
from typing import Any, ClassVar

import numpy as np
import panel as pn
import param
from panel.custom import Child

from engine.running import Monitor
from engine.sequences import clean, other_strand_fits_better
from explorer.app.components import Stage, spawn
from explorer.app.searching import run_search
from explorer.app.store import Store
from explorer.app.worker import Failed, is_heavy
from explorer.bundle import script, styles
from explorer.explore.downloads import download
from explorer.explore.weight import trade_off, weight_of, weight_plots
from explorer.output.alignment import Alignment
from explorer.output.formats import losses
from explorer.pairs import Pair
from explorer.player import STYLES
from explorer.player.component import Loaded, Player
from explorer.player.payload import pack
from explorer.questions.pairs import fresh_exercise
from explorer.questions.practice import TOPICS, practice

_OTHER_STRAND = (
    "B's reverse complement fits A far better. "
    "“Reverse-complement B” is in the sidebar, under “Swap, cut, flip”."
)


class ExploreStage(Stage, Player):
    """Its view reports no moves, so that a class can play and step at no cost to the server."""

    retries = param.Boolean(True)
    welcomes = param.Boolean(False, doc="Whether this may be a first visit.")
    all_tools = param.Boolean(True)
    practice = param.Selector(objects=["", *TOPICS])
    plots = Child(doc="Of the weight, once its tab has been opened.")

    _esm = script("explore/js/explore-app.js")
    _stylesheets: ClassVar[list[str]] = styles(*STYLES, "explore/guidance")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        # One for good, since a new child would make the whole view anew.
        self.plots = pn.Column(sizing_mode="stretch_width", margin=0)
        self._trade_off: tuple[object, dict[str, list[float]]] | None = None  # with what it is of

    async def rerun(self) -> None:
        store = self._store
        pair, search = store.pair, store.search

        def job(monitor: Monitor) -> tuple[Loaded, bytes, bool]:
            loaded = Loaded(trace := run_search(pair, search, monitor))
            monitor.report("Preparing the replay", 0)
            return loaded, loaded.payload, other_strand_fits_better(trace.a, trace.b)

        try:
            loaded, _, flipped = await self._worker.run(job, heavy=is_heavy(pair.a, pair.b))
        except Failed as failure:
            self._notices = [str(failure)]
            return
        trace, notices = loaded.trace, [*store.notices, *pair.notices, *[_OTHER_STRAND] * flipped]
        if store.step is not None and store.step > len(trace.events):
            notices.append(f"This run has only {len(trace.events):,} steps, so it is at its end.")
        self._loaded, self._notices = loaded, notices
        with param.discard_events(self):  # where to start is the store's to say
            self.trace = trace
        self._tell(store.step)
        store.param.update(step=None, chosen=(trace.options.k, trace.options.r))

    async def _answer_practice(self, question: dict[str, Any]) -> bytes | None:
        if not (loaded := self._asked_about(question)):
            return None
        trace, topic = loaded.trace, question["topic"]
        return await self._compute(
            "practice", lambda _: json.dumps(practice(trace, topic)).encode()
        )

    def _on_weight(self, message: dict[str, Any]) -> None:
        self._store.set_options(heuristic=f"{float(message['weight']):g} * csh")

    def stop(self) -> None:
        super().stop()
        self.plots.objects = []  # Bokeh's figures do not survive being taken off the page

    async def _answer_weights(self, question: dict[str, Any]) -> None:
        if not (loaded := self._asked_about(question)):
            return
        pair, options = self._store.pair, loaded.trace.options
        subject = pair, options.k, options.r, options.dt
        if not self._trade_off or self._trade_off[0] != subject:
            job = partial(trade_off, pair, options.search)
            self._trade_off = subject, await self._side_workers["weights"].run(job)
        plots = weight_plots(self._trade_off[1], weight_of(options.heuristic), self.dark)
        size: dict[str, Any] = {"sizing_mode": "stretch_width", "margin": 0}
        size["height"] = round(150 * self._store.unit)
        self.plots.objects = [pn.pane.Bokeh(plot, **size) for plot in plots]

    def _on_fresh_pair(self, message: dict[str, Any]) -> None:
        store, topic = self._store, self.practice
        search, seed = store.search, store.pair.origin.get("seed", 0)

        async def open_it() -> None:
            store.open(
                *await self._worker.run(lambda _: fresh_exercise(topic, search, seed), heavy=False)
            )

        spawn(open_it)

    def _on_retry(self, message: dict[str, Any]) -> None:
        spawn(self.rerun)

    def _on_edit(self, message: dict[str, Any]) -> None:
        """Turn one letter into the next of A, C, G and T."""
        pair, name, index = self._store.pair, message["sequence"], message["index"]
        letters = {"a": clean(pair.a, "A")[0].decode(), "b": clean(pair.b, "B")[0].decode()}
        if 0 <= index < len(old := letters[name]):
            new = "ACGTA"["ACGT".find(old[index]) + 1]
            letters[name] = old[:index] + new + old[index + 1 :]
            self._store.set_pair(Pair(letters["a"], letters["b"], pair.names), edited=True)

    async def _answer_download(self, question: dict[str, Any]) -> bytes | None:
        if not (loaded := self._asked_about(question)):
            return None
        trace = loaded.trace

        def job(monitor: Monitor) -> bytes:
            monitor.report("Preparing the download", 0)
            look = {"dark": self.dark, "by_order": bool(question["byOrder"])}
            name, content = download(trace, question["format"], question["step"], monitor, **look)
            return pack({"name": name}, {"file": {"bytes": np.frombuffer(content, np.uint8)}})

        reply = await self._worker.run(job)
        if trace.result:
            alignment = Alignment(trace.names, trace.a, trace.b, trace.result)
            self._notices = [*self._notices, *losses(alignment, question["format"])]
        return reply
