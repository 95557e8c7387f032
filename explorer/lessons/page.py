"""The Lessons page."""

from functools import lru_cache
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

import param

from engine import InputError, LimitError, Trace
from engine.running import Monitor
from explorer.app.address import Address
from explorer.app.components import Stage, spawn
from explorer.app.page import Page
from explorer.app.searching import run_search
from explorer.app.settings import SETTINGS
from explorer.app.store import Store
from explorer.app.worker import Failed
from explorer.bundle import script, styles
from explorer.comparing import titles
from explorer.lessons.files import Lesson, lesson_files, parse_lesson, read_source, title_of
from explorer.lessons.text import render_text
from explorer.player.payload import pack_trace


class LessonsPage(Page):
    def __init__(self, store: Store, address: Address) -> None:
        super().__init__(store, address)
        self.main = self._stage = stage = LessonsStage(store, address)
        stage.param.watch(lambda *_: self._show_link(), ["lesson", "scene"])
        self._show_link()

    def enter(self) -> None:
        spawn(self._stage.open)

    def _show_link(self) -> None:
        self.link = {"lesson": self._stage.lesson, "scene": self._stage.scene + 1}


class _Prepared(NamedTuple):
    lesson: Lesson
    content: dict[str, Any]
    payloads: dict[str, bytes]  # by pane


@lru_cache(maxsize=32)
def _prepare(source: str, folder: Path) -> _Prepared:
    """Run a lesson. A class opens the same one together, and nothing in it is a visitor's own."""
    lesson = parse_lesson(source, folder)
    traces: dict[str, Trace] = {}
    scenes = []
    for scene in lesson.scenes:
        runs = {pane.name: run_search(scene.pair, pane.search, Monitor()) for pane in scene.panes}
        usual = titles([trace.options for trace in runs.values()])
        panes = [
            {"name": pane.name, "key": f"{hash(source)} {pane.name}", "title": pane.title or title}
            for pane, title in zip(scene.panes, usual, strict=True)
        ]
        look = {"byOrder": scene.by_order, "hide": scene.hide}
        scenes.append({"title": scene.title, "panes": panes, **look})
        traces |= runs
    html, moments = render_text(lesson, traces)
    payloads = {f"{hash(source)} {name}": pack_trace(trace) for name, trace in traces.items()}
    return _Prepared(lesson, {"html": html, "moments": moments, "scenes": scenes}, payloads)


class LessonsStage(Stage):
    titles = param.List()
    lesson = param.String()
    scene = param.Integer(0)
    content = param.Dict()

    _esm = script("lessons/js/lessons.js")
    _stylesheets: ClassVar[list[str]] = styles("player/player", "player/panes", "lessons/lessons")

    def __init__(self, store: Store, address: Address) -> None:
        super().__init__(store)
        self._files = files = lesson_files(SETTINGS.lessons)
        self._prepared: _Prepared | None = None
        self.titles = [[key, title_of(path)] for key, path in files.items()]
        self.lesson = address.choice("lesson", files, next(iter(files)))
        self.scene = address.whole("scene", 1, 99, 1) - 1
        self._step: int | None = address.whole("step", 0, 2**53, None)
        self.param.watch(self._turn_to_lesson, "lesson")

    def _turn_to_lesson(self, _: object) -> None:
        self.scene = 0
        self._store.notices = []
        spawn(self.open)

    async def open(self) -> None:
        path = self._files[self.lesson]

        def job(_: Monitor) -> _Prepared:
            try:
                return _prepare(read_source(path), path.parent)
            except (InputError, LimitError, OSError) as error:
                raise InputError(f"The lesson {path.name} cannot be shown. {error}") from None

        try:
            self._prepared = prepared = await self._worker.run(job, heavy=False)
        except Failed as failure:
            self._notices = [str(failure)]
            return
        place = {"scene": min(self.scene, len(prepared.lesson.scenes) - 1), "step": self._step}
        self._step = None
        self.param.update(content=prepared.content | place, _notices=self._store.notices)

    async def _answer_payload(self, question: dict[str, Any]) -> bytes | None:
        return self._prepared.payloads.get(question["key"]) if self._prepared else None

    def _on_edit(self, message: dict[str, Any]) -> None:
        """Hand a scene over to Compare, or one of its runs to Explore."""
        if not self._prepared or message["scene"] is None:
            return
        scene = self._prepared.lesson.scenes[message["scene"]]
        searches = [pane.search for pane in scene.panes]
        if "pane" in message or len(searches) == 1:
            search, step = searches[message.get("pane", 0)], message.get("step", 0)
            self._store.open(scene.pair, search, step, page="explore")
        else:
            self._store.open(scene.pair, searches[-1], panes=searches, page="compare")
