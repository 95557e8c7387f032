"""The server's half of the Explore page: a `Player` that runs its own searches.

This module runs the search and handles changes to its input. The page adds the other features:
`detours`, `downloads`, `exercises` and `weight_tab`.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, ClassVar, TypeVar

import panel as pn
import param
from panel.custom import Child

from engine import InputError
from engine.options import HEURISTICS, SEED_HEURISTICS, Request, check_heuristic
from engine.running import Monitor
from engine.sequences import clean
from explorer.app.settings import run_search
from explorer.app.stage import Stage, next_in, spawn, switched
from explorer.app.store import Store
from explorer.app.worker import Failed, is_heavy
from explorer.bundle import script, styles
from explorer.explore.outcome import Outcome, outcome
from explorer.explore.weight import Weighted
from explorer.notices import (
    failure_notice,
    why_only_unit_costs,
)
from explorer.pairs import Pair, examples
from explorer.player import STYLES
from explorer.player.component import LoadedTrace, Player
from explorer.questions.practice import TOPICS

_Value = TypeVar("_Value")


class ExploreStage(Stage, Player):
    """Runs the search that the store describes, and sends it to the browser to replay.

    Unlike a plain `Player`, it is not told when the visitor steps or plays. A whole class can
    therefore replay runs at no cost to the server.
    """

    retries = param.Boolean(True)
    welcomes = param.Boolean(False, doc="Whether to offer the welcome for a first visit.")
    all_tools = param.Boolean(True)
    practice = param.Selector(objects=["", *TOPICS])
    plots = Child(doc="The plots of the Weight tab, once that has been opened.")

    _esm = script("explore/js/explore-app.js")
    _stylesheets: ClassVar[list[str]] = styles(*STYLES, "explore/guidance")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        # Reuse this Column: replacing a child makes Panel rebuild the whole view.
        self.plots = pn.Column(sizing_mode="stretch_width", margin=0)
        # After Back or Forward, this is the address whose zoom and layers the next run opens with.
        self.returning_to: dict[str, str] | None = None

    async def rerun(self) -> None:
        store = self._store
        pair, search = store.pair, store.search

        def job(monitor: Monitor) -> tuple[LoadedTrace, bytes, Outcome | None]:
            loaded = LoadedTrace(run_search(pair, search, monitor))
            monitor.report("Preparing the replay", 0)
            return loaded, loaded.payload, outcome(loaded.trace, pair)

        try:
            loaded, _, summary = await self._worker.run(job, heavy=is_heavy(pair.a, pair.b))
        except Failed as failure:
            self.show_failure(failure)
            return
        trace, notices = loaded.trace, list(store.notices)
        if not pair.source:  # For a derived pair, the outcome says what was done to it.
            notices += pair.notices
        if store.step is not None and store.step > len(trace.events):
            notices.append(f"This run has only {len(trace.events):,} steps, so it is at its end.")
        self._loaded, self._notices = loaded, notices
        # Keep `Player` from reacting to the new trace, because the store decides the first step.
        with param.discard_events(self):
            self.trace = trace
        view, self.returning_to = self.returning_to, None
        weighted = Weighted.of(trace.options.heuristic)._asdict()
        self._send_replay(store.step, outcome=summary, view=view, weighted=weighted)
        store.param.update(step=None, chosen=(trace.options.k, trace.options.r))

    def add_features(self, *features: object) -> None:
        """Let these objects handle messages too, with their `_on_x` and `_answer_x` methods."""
        self._features = features

    def run_asked_about(self, message: dict[str, Any]) -> LoadedTrace | None:
        """Return the run that a message is about, or None if a newer run has replaced it."""
        return self._loaded_for(message)

    async def run_job(
        self, job: Callable[[Monitor], _Value], *, heavy: bool = True, topic: str | None = None
    ) -> _Value:
        """Run a job in place of the search. With a `topic` it runs beside the search instead."""
        worker = self._side_workers[topic] if topic else self._worker
        return await worker.run(job, heavy=heavy)

    def show_failure(self, error: Exception) -> None:
        self._notices = [failure_notice(error)]

    def add_notices(self, notices: Iterable[str]) -> None:
        self._notices = [*self._notices, *notices]

    def _on_heuristic(self, message: dict[str, Any]) -> None:
        check_heuristic(message["heuristic"])
        self.use_heuristic(message["heuristic"])

    def use_heuristic(self, heuristic: str) -> None:
        """Search again with this heuristic, or say why the costs do not allow it."""
        request = replace(Request(**self._store.search), heuristic=heuristic)
        if request.affine and (refusal := why_only_unit_costs(request)):
            self.show_failure(InputError(refusal))
        else:
            self._store.set_options(heuristic=heuristic)

    def stop(self) -> None:
        super().stop()
        self.plots.objects = []  # Bokeh's figures do not survive being taken off the page.

    def _on_switch(self, message: dict[str, Any]) -> None:
        """Handle a presentation key, which goes to the next example, heuristic or pruning."""
        store, name, direction = self._store, message["name"], message["direction"]
        if name == "example":
            store.open_example(next_in(examples(), store.pair.origin.get("example"), direction))
            return
        # A long pair is offered only the seed heuristics. Any other would keep the audience waiting
        # until the search ran out of its budget.
        heuristics = SEED_HEURISTICS if store.pair.is_long else HEURISTICS
        store.set_options(**switched(name, store.search[name], direction, heuristics))

    def _on_retry(self, message: dict[str, Any]) -> None:
        spawn(self.rerun)

    def _on_edit(self, message: dict[str, Any]) -> None:
        """Replace the clicked letter by the next one in the cycle A, C, G, T."""
        pair, name, index = self._store.pair, message["sequence"], message["index"]
        letters = {"a": clean(pair.a, "A")[0].decode(), "b": clean(pair.b, "B")[0].decode()}
        if 0 <= index < len(old := letters[name]):
            new = "ACGTA"["ACGT".find(old[index]) + 1]
            letters[name] = old[:index] + new + old[index + 1 :]
            self._store.set_pair(Pair(letters["a"], letters["b"], pair.names), edited=True)
