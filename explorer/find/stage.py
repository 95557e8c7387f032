"""The server's half of the Find page. It searches, plots the chosen read and builds the graph."""

from functools import partial
from itertools import count
from typing import Any, ClassVar

import param

from engine.running import Monitor
from explorer.app.stage import Stage, spawn
from explorer.app.store import AT_THE_END, Store
from explorer.app.worker import Failed, Worker
from explorer.bundle import script, styles
from explorer.find.data import Data, Recipe, data_of, phage_lambda
from explorer.find.dot_plot import pack_picture
from explorer.find.graph import PRESET_ERROR_RATE, PRESETS, Setting, written_graph
from explorer.find.hits import BUCKETS, Found, find_all

ERROR_RATES = (0.01, 0.5)
# A plot counts as a short job if the read's length times the reference's is at most this.
_LIGHT_PLOT = 10**9


class Choices(param.Parameterized):
    """The visitor's choices on this page, and the results that the sidebar shows."""

    source: Data | Recipe = param.Parameter()
    error_rate = param.Number(PRESET_ERROR_RATE)
    buckets = param.Selector(objects=list(BUCKETS))
    setting: Setting = param.Parameter(PRESETS[0].setting)

    found: Found | None = param.Parameter()
    graph_problem = param.String()

    def __init__(self) -> None:
        super().__init__(source=phage_lambda())


class FindStage(Stage):
    view = param.Selector(objects=["hits", "graph"])
    table = param.Dict(doc="The hits, and the serial number of their search.")
    row = param.Integer(0, doc="The chosen row of the table.")
    picture = param.Dict(doc="A row's packed collisions, or the reason why there are none.")
    graph = param.Dict(doc="The nodes, and the step to show.")
    presets = param.List([[preset.name, preset.hint] for preset in PRESETS])

    _esm = script("find/js/page.js")
    _stylesheets: ClassVar[list[str]] = styles("player/player", "player/panes", "find/find")

    def __init__(self, store: Store, choices: Choices, *, row: int, step: int) -> None:
        super().__init__(store)
        self._choices, self._serials = choices, count(1)
        self._plotter = self._side_workers["plot"] = Worker(partial(setattr, self, "progress"))
        self._table_made_for: tuple[object, ...] | None = None
        self._graph_built_for: tuple[object, ...] | None = None
        self.row, self._step = row, step
        self.param.watch(lambda _: spawn(self._plot), "row")

    async def refresh(self) -> None:
        """Bring the view that is open up to date."""
        try:
            if self.view == "graph":
                await self._build_graph()
            else:
                await self._search()
                await self._plot()
        except Failed as failure:
            self._notices = [*self._store.notices, str(failure)]

    async def _search(self) -> None:
        choices, before = self._choices, self._table_made_for
        source, error_rate, buckets = wanted = choices.source, choices.error_rate, choices.buckets

        def job(monitor: Monitor) -> Found:
            if wanted == before and known:
                return known
            return find_all(data_of(source, error_rate), error_rate, buckets, monitor)

        # Run the job even if nothing has changed, because that cancels any outdated search.
        known = choices.found
        found = await self._worker.run(job, heavy=wanted != before)
        notices = [*self._store.notices, *found.notices]
        if found is not known:
            rows, row = found.rows, self.row
            if known:
                same_reads = before is not None and source == before[0]
                read = known.rows[row].read if same_reads and row < len(known.rows) else 0
                row = [each.read for each in rows].index(read)
            elif row >= len(rows):
                notices.append(f"The table has only {len(rows)} rows, so the first is chosen.")
                row = 0
            self._table_made_for, choices.found = wanted, found
            self.param.update(table=found.table() | {"serial": next(self._serials)}, row=row)
        self._notices = notices

    async def _plot(self) -> None:
        found, row = self._choices.found, self.row
        if not found or not 0 <= row < len(found.rows):
            return
        picture = {"serial": self.table["serial"], "row": row}
        if self.picture and self.picture.get("payload") and picture.items() <= self.picture.items():
            return
        read, hit = found.rows[row]
        letters = found.data.reads.records[read].sequence
        try:
            job = partial(pack_picture, found.index, letters, hit)
            heavy = len(letters) * sum(found.index.lengths) > _LIGHT_PLOT
            picture["payload"] = await self._plotter.run(job, heavy=heavy)
        except Failed as failure:
            picture["problem"] = f"This read is not plotted. {failure}"
        self.picture = picture

    async def _build_graph(self) -> None:
        choices = self._choices
        error_rate, setting = wanted = choices.error_rate, choices.setting
        choices.graph_problem = ""
        try:
            job = partial(written_graph, error_rate, setting)
            graph = await self._worker.run(job, heavy=False)
        except Failed as failure:
            choices.graph_problem = str(failure)
            if self._graph_built_for:  # The previous graph stays in view.
                return
            raise
        self._notices = list(self._store.notices)
        if wanted != self._graph_built_for:
            names = {(PRESET_ERROR_RATE, each.setting): each.name for each in PRESETS}
            self.graph = graph | {
                "step": self._step,
                "preset": names.get(wanted),
                "serial": next(self._serials),
            }
            self._graph_built_for, self._step = wanted, AT_THE_END

    def _on_preset(self, message: dict[str, Any]) -> None:
        setting = PRESETS[message["index"]].setting
        self._choices.param.update(setting=setting, error_rate=PRESET_ERROR_RATE)

    def _on_explore(self, message: dict[str, Any]) -> None:
        found = self._choices.found
        if found and message["serial"] == self.table["serial"]:
            read, hit = found.rows[message["row"]]
            if hit:
                self._store.open(*found.to_explore(read, hit), step=AT_THE_END, page="explore")

    async def _answer_paf(self, question: dict[str, Any]) -> bytes | None:
        found = self._choices.found
        return await Worker().run(lambda _: found.paf().encode(), heavy=False) if found else None
