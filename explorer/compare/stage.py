"""The server's half of the Compare page, which runs the searches of the panes and the matrix.

The *matrix* is a table of thumbnails: one for each heuristic, with and without pruning and diagonal
transition.
"""

import re
from dataclasses import dataclass
from itertools import count
from typing import Any, ClassVar

import param

from engine import Trace
from engine.options import HEURISTICS, SEED_HEURISTICS, Options, Request
from engine.running import Monitor
from explorer.app.settings import SETTINGS, run_search
from explorer.app.stage import Stage, next_in, spawn, switched
from explorer.app.store import AT_THE_END, Store
from explorer.app.worker import Failed, Worker, is_heavy
from explorer.bundle import script, styles
from explorer.compare.presets import PRESETS, preset_of
from explorer.compare.thumbnails import pack_thumbnail
from explorer.comparison import counts, seconds, titles
from explorer.notices import (
    failure_notice,
)
from explorer.pairs import DEFAULT_SEARCH, Pair, example_pair, example_search, examples
from explorer.player.payload import pack_trace

FEWEST_PANES, MOST_PANES = 2, 4
_LONGEST_ROWS = 50  # An alignment of up to this many columns is spelled out in the table.


@dataclass(frozen=True)
class _Run:
    key: int
    pair: Pair
    search: dict[str, Any]
    options: Options
    payload: bytes
    facts: dict[str, Any]


def _alignment(trace: Trace) -> dict[str, Any] | None:
    """Return what the table says of a run's alignment when the panes differ in their costs."""
    if (result := trace.result) is None:
        return None
    is_short = len(trace.a) <= _LONGEST_ROWS and len(result.rows()[0]) <= _LONGEST_ROWS
    return {
        "cost": result.distance,
        "edits": result.edits,
        "gaps": len(re.findall("[ID]", result.cigar)),
        "rows": result.rows() if is_short else None,
    }


class CompareStage(Stage):
    content = param.Dict(doc="The panes' titles and counts, and the keys of their payloads.")
    presets = param.List([[key, preset.name, preset.hint] for key, preset in PRESETS.items()])
    heuristics = param.Dict(
        {
            key: {"label": each.label, "seeded": key in SEED_HEURISTICS}
            for key, each in HEURISTICS.items()
        }
    )
    retries = param.Boolean(True)
    selected = param.Integer(0, bounds=(0, MOST_PANES - 1))
    view = param.Selector(objects=["panes", "difference", "matrix"])
    clock = param.Selector(objects=["work", "columns", "time"])

    _esm = script("compare/js/compare.js")
    _stylesheets: ClassVar[list[str]] = styles(
        "player/player", "player/panes", "player/question", "compare/compare", "player/presenting"
    )

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._runs: list[_Run] = []
        self._last_preset = ""  # The preset last applied. The panes may have changed since.
        self._numbers = count(1)
        # Open at the end, because the finished pictures show the difference best.
        self._step: int | None = AT_THE_END
        self._side_workers["matrix"] = Worker(lambda progress: setattr(self, "progress", progress))
        # The pair that the app, and not the visitor, last chose. A preset may replace this pair.
        self._preset_pair = example_pair(next(iter(examples())))

    def start_at(self, step: int) -> None:
        self._step = step

    def seeds_of(self, index: int) -> tuple[int, int]:
        options = self._runs[index].options if index < len(self._runs) else None
        return (options.k, options.r) if options else self._store.chosen

    def recognise_preset_pair(self) -> None:
        """After a reload, treat a preset's example as chosen by the app, not by the visitor."""
        if self._store.pair.origin.get("example") in {p.example for p in PRESETS.values()}:
            self._preset_pair = self._store.pair

    def apply(self, key: str, *, may_change_pair: bool = True) -> None:
        """Set the panes to a preset, and open its example unless the visitor chose the pair."""
        store, preset = self._store, PRESETS[key]
        takes_example = preset.needs_example or (
            may_change_pair and store.pair is self._preset_pair
        )
        base = example_search(preset.example) if takes_example else store.search
        base = base | {"method": "auto", "prune": base["prune"].replace("none", "start")}
        if base["heuristic"] not in SEED_HEURISTICS:
            base["heuristic"] = "gcsh"
        if base["k"] == 1:
            base["k"] = 2  # A preset may need r = 2, and r cannot exceed k.
        if not all(Request(**base | changes).uses("costs") for changes in preset.panes):
            base["costs"] = DEFAULT_SEARCH["costs"]
        panes = [base | changes for changes in preset.panes]
        self._last_preset, self._step = key, AT_THE_END
        if takes_example:
            self._preset_pair = example_pair(preset.example)
            store.open(self._preset_pair, base, panes=panes)
        else:
            store.panes = panes

    async def rerun(self) -> None:
        store, known = self._store, self._runs
        pair, panes = store.pair, store.panes
        if known and not pair.is_edit_of(known[0].pair):
            self._step = AT_THE_END

        def job(monitor: Monitor) -> list[_Run]:
            reusable = [run for run in known if run.pair is pair]
            return [
                next((run for run in reusable if run.search == search), None)
                or self._run(pair, search, monitor)
                for search in panes
            ]

        try:
            self._runs = runs = await self._worker.run(job, heavy=is_heavy(pair.a, pair.b))
        except Failed as failure:
            self._notices = [failure_notice(failure)]
            return
        named = zip(runs, titles([run.options for run in runs]), strict=True)
        content = {
            "serial": next(self._numbers),
            "panes": [run.facts | {"key": run.key, "title": title} for run, title in named],
            "step": self._step,
            "preset": preset_of(panes, pair.origin.get("example")),
            "matrix": f"{id(pair)} {self._matrix_options()}",
        }
        self._step = None
        self.param.update(content=content, _notices=[*store.notices, *pair.notices])

    def _run(self, pair: Pair, search: dict[str, Any], monitor: Monitor) -> _Run:
        trace = run_search(pair, search, monitor)
        facts: dict[str, Any] = {
            **counts(trace),
            "seconds": seconds(trace, search, SETTINGS.limits, monitor),
        }
        facts |= {"costs": trace.options.choice("costs").label, "alignment": _alignment(trace)}
        return _Run(next(self._numbers), pair, search, trace.options, pack_trace(trace), facts)

    async def _answer_payload(self, question: dict[str, Any]) -> bytes | None:
        return next((run.payload for run in self._runs if run.key == question["key"]), None)

    async def _answer_thumbnail(self, question: dict[str, Any]) -> bytes:
        pair, search = self._store.pair, self._thumbnail_search(question)
        self._notices = [each for each in self._notices if getattr(each, "kind", "") != "cancelled"]
        return await self._side_workers["matrix"].run(
            lambda monitor: pack_thumbnail(run_search(pair, search | {"method": "astar"}, monitor)),
            heavy=is_heavy(pair.a, pair.b),
        )

    def _matrix_options(self) -> dict[str, Any]:
        """Return the k, r and costs for the matrix: those of the last pane that uses seeds."""
        options = [run.options for run in self._runs]
        last = ([option for option in options if option.seeded] or options)[-1]
        return {"k": last.k, "r": last.r, "costs": last.costs}

    def _thumbnail_search(self, message: dict[str, Any]) -> dict[str, Any]:
        prune = "start" if message["pruning"] else "none"
        chosen = {"heuristic": message["heuristic"], "prune": prune, "dt": bool(message["dt"])}
        return {**DEFAULT_SEARCH, **self._matrix_options(), **chosen}

    def _on_retry(self, message: dict[str, Any]) -> None:
        spawn(self.rerun)

    def _on_open_thumbnail(self, message: dict[str, Any]) -> None:
        self._explore(self._thumbnail_search(message))

    def _on_explore(self, message: dict[str, Any]) -> None:
        self._explore(self._store.panes[message["index"]])

    def _explore(self, search: dict[str, Any]) -> None:
        self._store.open(self._store.pair, search, step=AT_THE_END, page="explore")

    def _nearest_preset(self) -> str:
        """Return the key of the preset that the panes match, or else of the last one applied."""
        store = self._store
        return preset_of(store.panes, store.pair.origin.get("example")) or self._last_preset

    def _on_preset(self, message: dict[str, Any]) -> None:
        before = PRESETS.get(self._nearest_preset())
        # Switch to the new preset's clock, unless the visitor has chosen a clock of their own.
        if self.clock == (before.clock if before else "work"):
            self.clock = PRESETS[message["key"]].clock
        self.apply(message["key"])
        if self.view == "matrix":
            self.view = "panes"

    def _on_switch(self, message: dict[str, Any]) -> None:
        """Go to another preset, or switch an option in every pane that has seeds."""
        store, name, direction = self._store, message["name"], message["direction"]
        if name == "preset":
            self._on_preset({"key": next_in(PRESETS, self._nearest_preset(), direction)})
            return
        store.panes = [
            pane | switched(name, pane[name], direction)
            if pane["heuristic"] in SEED_HEURISTICS
            else pane
            for pane in store.panes
        ]

    def _on_select(self, message: dict[str, Any]) -> None:
        self.selected = message["index"]

    def _on_add(self, message: dict[str, Any]) -> None:
        panes = self._store.panes
        if len(panes) < MOST_PANES:
            self._store.panes = [*panes, dict(panes[self.selected])]
            self.selected = len(panes)

    def _on_remove(self, message: dict[str, Any]) -> None:
        panes = self._store.panes
        if len(panes) > FEWEST_PANES:
            self._store.panes = [p for index, p in enumerate(panes) if index != message["index"]]
