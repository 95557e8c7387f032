"""The next steps that Explore offers after a run, and the ways back from them.

A detour opens another pair or method as a new entry in the browser's history.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from engine.running import Monitor
from engine.sequences import hinted
from explorer.app.derived_pairs import fitted, stretch
from explorer.app.stage import spawn
from explorer.app.store import Store
from explorer.app.worker import Failed, is_heavy
from explorer.explore.stage import ExploreStage
from explorer.pairs import DEFAULT_SEARCH, Pair


class Detours:
    def __init__(self, stage: ExploreStage, store: Store) -> None:
        self._stage, self._store = stage, store
        # The pair and options that were shown before the visitor went on to A*PA2.
        self._before_blocks: tuple[Pair | None, dict[str, Any]] = None, {}

    def _derive(self, make: Callable[[Monitor], Pair]) -> None:
        """Open a pair that is made from the present one, and remember where it came from."""
        store = self._store
        source = store.pair, store.search

        async def open_it() -> None:
            try:
                pair = await self._stage.run_job(make, heavy=is_heavy(store.pair.a, store.pair.b))
            except Failed as failure:
                self._stage.show_failure(failure)
                return
            search = {**DEFAULT_SEARCH, "costs": store.costs}
            store.take_detour(replace(pair, source=source), search)

        spawn(open_it)

    def _on_fit(self, message: dict[str, Any]) -> None:
        if self._stage.trace:
            names = hinted(self._stage.trace.notices)
            self._derive(partial(fitted, self._store.pair, names, self._store.costs))

    def _on_study(self, message: dict[str, Any]) -> None:
        """Open one hard stretch of the pair by itself."""
        if loaded := self._stage.run_asked_about(message):
            ends = [int(message[name]) for name in ("start", "end", "b_start", "b_end")]
            self._derive(lambda _: stretch(loaded.trace, *ends))

    def _on_whole(self, message: dict[str, Any]) -> None:
        """Return to the pair that the present one was made from."""
        if source := self._store.pair.source:
            self._store.take_detour(*source)

    def _on_blocks(self, message: dict[str, Any]) -> None:
        """Run the pair again with A*PA2, after A* has reached its budget.

        If the trace has no events, A* stopped while it was finding the seed matches. The same limit
        would stop A*PA2, so in that case A*PA2 uses the gap cost, which needs no matches.
        """
        heuristic = "gcsh" if self._stage.trace and len(self._stage.trace.events) else "gap"
        search = {**DEFAULT_SEARCH, "method": "astarpa2", "heuristic": heuristic}
        self._before_blocks = self._store.pair, self._store.search
        self._store.take_detour(self._store.pair, search)

    def _on_astar(self, message: dict[str, Any]) -> None:
        """Return to A*, with the options that this pair had before `_on_blocks`, if any."""
        store, (pair, search) = self._store, self._before_blocks
        if pair is not store.pair:
            search = store.search | {"method": DEFAULT_SEARCH["method"]}
        store.take_detour(store.pair, search)
