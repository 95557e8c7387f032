"""The Explore page: one search, rerun whenever the pair or an option changes."""

from engine.options import OPTIONS
from explorer.app.address import Address, search_address
from explorer.app.components import spawn
from explorer.app.page import Page
from explorer.app.sidebar.search import SearchOptions
from explorer.app.store import Store
from explorer.explore.stage import ExploreStage
from explorer.pairs import PENDING
from explorer.questions.practice import TOPICS


class ExplorePage(Page):
    uses_pair = True

    def __init__(self, store: Store, address: Address) -> None:
        super().__init__(store, address)
        self.main = self._stage = stage = ExploreStage(store)
        self._options = SearchOptions(store)
        self.sidebar = [self._options.view]
        stage.welcomes = store.first_visit
        stage.all_tools, stage.practice = store.all_tools, address.choice("practice", TOPICS, "")
        stage.param.watch(lambda event: setattr(store, "all_tools", event.new), "all_tools")
        stage.param.watch(lambda _: self._update(), "practice")
        self._shown: object = None
        store.param.watch(lambda *_: self._update(), ["pair", "all_tools", *OPTIONS])

    def enter(self) -> None:
        self._update()

    def leave(self) -> None:
        if self._stage.progress:
            self._shown = None
        self._stage.stop()

    def _update(self) -> None:
        store = self.store
        self._stage.all_tools = store.all_tools
        self._options.show_all(store.all_tools)
        view = {"tools": "" if store.all_tools else "few", "practice": self._stage.practice}
        self.link_with_pair(search_address(store.search) | {k: v for k, v in view.items() if v})
        fresh = self._shown != (store.pair, store.search) or store.step is not None
        if self.in_view and store.pair is not PENDING and fresh:
            self._shown = (store.pair, store.search)
            spawn(self._stage.rerun)
