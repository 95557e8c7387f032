"""The Lessons page."""

from typing import Any, ClassVar

import param

from explorer.app.address import Address
from explorer.app.page import Page
from explorer.app.settings import SETTINGS
from explorer.app.stage import Stage, spawn
from explorer.app.store import Store
from explorer.app.worker import Failed
from explorer.bundle import script, styles
from explorer.lessons import STYLES
from explorer.lessons.content import Prepared, prepare
from explorer.lessons.files import clashes, contents, groups, lesson_files


class LessonsPage(Page):
    def __init__(self, store: Store, address: Address) -> None:
        super().__init__(store, address)
        self.main = self._stage = stage = LessonsStage(store, address)
        stage.param.watch(lambda *_: self._show_link(), ["lesson", "scene"])
        self._show_link()

    def enter(self) -> None:
        spawn(self._stage.open)

    def follow(self, address: Address) -> bool:
        self._stage.turn_to(address)
        return True

    def _show_link(self) -> None:
        self.link = {"lesson": self._stage.lesson, "scene": self._stage.scene + 1}


class LessonsStage(Stage):
    titles = param.List()
    groups = param.Dict()
    lesson = param.String()
    scene = param.Integer(0)
    content = param.Dict()

    _esm = script("lessons/js/lesson-page.js")
    _stylesheets: ClassVar[list[str]] = styles(*STYLES)

    def __init__(self, store: Store, address: Address) -> None:
        super().__init__(store)
        self._files = files = lesson_files(SETTINGS.lessons)
        self._prepared: Prepared | None = None
        self.titles, self.groups = contents(files), groups(files)
        self.lesson = address.choice("lesson", files, next(iter(files)))
        scene, step = address.whole("scene", 1, 999, None), address.whole("step", 0, 2**53, None)
        self.scene = (scene or 1) - 1
        # If the address names no scene or step, the browser resumes where the reader left off.
        self._place = {"scene": self.scene, "step": step} if scene or step is not None else None
        self.param.watch(self._turn_to_lesson, "lesson")

    def turn_to(self, address: Address) -> None:
        self.lesson = address.choice("lesson", self._files, self.lesson)

    def _turn_to_lesson(self, _: object) -> None:
        self._store.notices = []
        spawn(self.open)

    async def open(self) -> None:
        key = self.lesson
        try:
            job = self._worker.run(lambda _: prepare(self._files[key]), heavy=False)
            self._prepared = prepared = await job
        except Failed as failure:
            self._notices = [str(failure)]
            return
        place, self._place = self._place, None
        content = prepared.content | {"key": key, "place": place}
        notices = [*self._store.notices, *clashes(self._files, about=key)]
        self.param.update(content=content, _notices=notices)

    async def _answer_payload(self, question: dict[str, Any]) -> bytes | None:
        return self._prepared.payloads.get(question["key"]) if self._prepared else None

    def _on_edit(self, message: dict[str, Any]) -> None:
        """Open a scene in Compare, or one of its runs in Explore."""
        if not self._prepared or message["scene"] is None:
            return
        scene = self._prepared.lesson.scenes[message["scene"]]
        searches = [pane.search for pane in scene.panes]
        # An exercise may need the controls that are hidden on a first visit.
        self._store.all_tools = True
        if "pane" in message or len(searches) == 1:
            search, step = searches[message.get("pane", 0)], message.get("step", 0)
            self._store.open(scene.pair, search, step, page="explore")
        else:
            self._store.open(scene.pair, searches[-1], panes=searches, page="compare")
