"""The Experiments page: it plans the runs, makes them, and shows them as they arrive."""

from functools import partial

import panel as pn

from engine.sequences import clean_pair
from explorer.app.address import Address, search_address
from explorer.app.page import Page
from explorer.app.settings import SETTINGS
from explorer.app.stage import spawn
from explorer.app.store import Store
from explorer.app.warm_up import is_compiling
from explorer.app.worker import Failed, Worker
from explorer.experiments.catalogue import suited_to
from explorer.experiments.runs import Row, Task, fingerprint
from explorer.experiments.series import rank
from explorer.experiments.view.board import Board
from explorer.experiments.view.labels import replay_limit_notice
from explorer.experiments.view.results import Results
from explorer.experiments.view.setup import Setup
from explorer.experiments.view.style import Look
from explorer.experiments.view.sweep_job import SweepJob
from explorer.notices import (
    ask_the_owner,
)
from explorer.pairs import PENDING, Pair, examples, generated


class ExperimentsPage(Page):
    def __init__(self, store: Store, address: Address) -> None:
        super().__init__(store, address)
        self._setup = Setup(address, self._choose, self._edit)
        self._results = Results(self._shown_rows, self._open_file, self._pick)
        self._board = Board(self._pick)
        self.main, self.sidebar = self._board.view, [self._setup.view, self._results.view]
        self._opener = Worker()
        self._tasks: list[Task] = []
        self._rows: dict[Task, Row] = {}
        # The latest budget and rows of each experiment, so that returning to it repeats no run.
        self._earlier_rows: dict[str, tuple[int, dict[Task, Row]]] = {}
        self._job: SweepJob | None = None
        self._best: Row | None = None
        self._file = ""  # The name of the uploaded sweep file, while one is shown.
        self._message = ""
        self._notices = address.notices
        self._board.action.on_click(lambda _: self._on_action_button())
        self._board.adopt.on_click(lambda _: self._adopt())
        store.param.watch(lambda _: self._redraw(), ["dark", "unit", "narrow"])
        store.param.watch(lambda _: self._follow_pair(), "pair")

    def enter(self) -> None:
        self._show_state() if self._file else self._plan()

    def leave(self) -> None:
        self._stop()
        self._opener.cancel()
        self._board.grid.forget()

    def _choose(self) -> None:
        """Switch experiment. An uploaded file stays open if the new experiment can show it."""
        self._notices = []
        if self._file and self._setup.experiment.suits(self._tasks):
            self._show_state()
        else:
            self._plan()

    def _edit(self) -> None:
        self._notices = []
        self._plan()

    def _follow_pair(self) -> None:
        if self.in_view and self._setup.experiment.uses_pair and not self._file:
            self._plan()

    def _plan(self) -> None:
        """Start the runs that the settings ask for, except those that have been made already."""
        self._stop()
        form, store = self._setup, self.store
        given = _task_for_visitors_pair(store) if form.experiment.uses_pair else None
        self._file, self._tasks = "", form.experiment.plan(form.values, given)
        limits = form.experiment.limits(SETTINGS.limits, self._tasks, form.values)
        budget, known = self._earlier_rows.get(form.name, (0, {}))
        known = known if budget == limits.states else {}
        self._rows = {task: known[task] for task in self._tasks if task in known}
        self._earlier_rows[form.name] = limits.states, self._rows
        if left := [task for task in self._tasks if task not in self._rows]:
            self._job = SweepJob(left, limits, self._rows)
            spawn(partial(self._run, self._job))
        self._show_state()

    async def _run(self, job: SweepJob) -> None:
        try:
            await job.run(self._redraw)
        except Failed as failure:
            self._message = str(failure)
        if job is self._job:
            self._job = None
            self._show_state()

    def _stop(self) -> None:
        if self._job:
            self._job.stop()
        self._job, self._message = None, ""

    def _on_action_button(self) -> None:
        """Cancel, continue or run again, as the button says."""
        if self._job:
            self._stop()
            self._show_state()
            return
        if not self._file and len(self._rows) == len(self._tasks):
            self._rows.clear()
        self._plan()

    def _open_file(self, name: str, rows: list[Row]) -> None:
        self._stop()
        # A resumed sweep repeats runs that had stopped, and the later row is the one that counts.
        self._rows = {row.task: row for row in rows}
        # Sort the tasks, so that colours do not depend on which run happened to finish first.
        self._file, self._tasks = name, sorted(self._rows, key=rank)
        self._setup.show(suited_to(self._tasks, self._setup.name))
        self._show_state()

    def _shown_rows(self) -> list[Row]:
        return [self._rows[task] for task in self._tasks if task in self._rows]

    def _show_state(self) -> None:
        """Update the address and the menu of runs, and redraw the plots.

        When only new rows have arrived, call `_redraw` instead.
        """
        address = self._setup.address | ({"upload": self._file} if self._file else {})
        if self._setup.experiment.uses_pair:
            self.link_with_pair(search_address(self.store.search) | address)
        else:
            self.link = address
        self._results.offer([] if self._job else self._shown_rows())
        self._redraw()

    def _redraw(self) -> None:
        if self.in_view:
            pn.state.execute(self._draw, schedule=True)  # Scheduling locks the document.

    def _draw(self) -> None:
        if not self.in_view:
            return
        look = Look(self.store.dark, self.store.unit, self.store.narrow)
        experiment, board, rows = self._setup.experiment, self._board, self._shown_rows()
        look_for = experiment.look_for
        if experiment.uses_pair and not self._file and self._tasks:
            look_for += f" The pair is {_title(self.store.pair)}; change it in Explore."
        with pn.io.hold():
            board.grid.look = look
            report = experiment.report(self._tasks, rows, self._setup.values, board.grid)
            board.show(experiment.question, look_for, report)
            board.show_status(
                self._status(rows), (len(rows), len(self._tasks)) if self._job else None
            )
            done = "Run again" if len(rows) == len(self._tasks) else "Continue"
            board.action.label = "Cancel" if self._job else "Close file" if self._file else done
            self._best = best = report.best
            board.adopt.visible = best is not None
            if best:
                label = f"Adopt k = {best.k}, r = {best.r}"
                board.adopt.param.update(label=label, description=f"{label}: use them in Explore")

    def _status(self, rows: list[Row]) -> str:
        made = f"{len(rows):,} of {len(self._tasks):,} runs"
        if self._file:
            made = f"{len(rows):,} runs from {self._file}"
        elif not self._job and len(rows) < len(self._tasks):
            made = f"Stopped after {made}"
        if stopped := sum(bool(row.stopped) for row in rows):
            made += f", {stopped:,} over budget"
        hint = "Click a run to open it in Explore." if rows else ""
        if self._job and is_compiling():
            hint = "Compiling the engine, which happens once and is not timed."
        extra = self._message or " ".join(self._notices) or hint
        return f"{made}. {extra}"

    def _show_message(self, message: str) -> None:
        self._message = message
        self._redraw()

    def _adopt(self) -> None:
        if best := self._best:
            # The experiment ran A* without a fallback. If the visitor had "auto", they keep it.
            method = "auto" if self.store.method == "auto" else "astar"
            self.store.set_options(**best.task.search | {"method": method})
            self._show_state()
            self._show_message(f"Explore now uses k = {best.k} and r = {best.r}.")

    def _pick(self, row: Row) -> None:
        self._show_message("Opening that run…")
        spawn(partial(self._explore, row))

    async def _explore(self, row: Row) -> None:
        task, pair = row.task, self.store.pair
        try:
            if task.pair and fingerprint(*_letters(pair)) != task.pair:
                raise Failed("That run was made on another pair: load that in Explore first.")
            if task.n > SETTINGS.limits.length:
                longest = SETTINGS.limits.length
                raise Failed(
                    f"Explore takes at most {longest:,} letters. {ask_the_owner('length')}"
                )
            if not task.pair:
                heavy = task.n > 100_000
                pair = await self._opener.run(lambda _: generated(**task.generator), heavy=heavy)
        except Failed as failure:
            self._show_message(str(failure))
            return
        if self.in_view:
            self._message, notices = "", [notice] if (notice := replay_limit_notice(row)) else []
            self.store.open(pair, task.search, page="explore", notices=notices)


def _letters(pair: Pair) -> tuple[str, str]:
    a, b, _ = clean_pair(pair.a, pair.b)
    return a.decode(), b.decode()


def _task_for_visitors_pair(store: Store) -> Task | None:
    if store.pair is PENDING:
        return None
    a, b = _letters(store.pair)
    return Task(n=len(a), pair=fingerprint(a, b), letters=(a, b), **store.search)


def _title(pair: Pair) -> str:
    a, b = _letters(pair)
    if example := pair.origin.get("example"):
        name = f"the example “{examples()[example]['title']}”"
    else:
        name = "a generated one" if pair.origin else " and ".join(n[:30] for n in pair.names)
    return f"{name} ({len(a):,} by {len(b):,} letters)"
