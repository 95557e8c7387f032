"""The Explore page: one search, rerun whenever the pair or an option changes."""

from engine.options import OPTIONS
from explorer.app.address import Address, search_address
from explorer.app.components import spawn
from explorer.app.page import Page
from explorer.app.sidebar.search import SearchOptions
from explorer.app.store import Store
from explorer.explore.stage import ExploreStage
from explorer.pairs import PENDING


class ExplorePage(Page):
    uses_pair = True

    def __init__(self, store: Store, address: Address) -> None:
        super().__init__(store, address)
        self.main = self._stage = ExploreStage(store)
        self.sidebar = [SearchOptions(store).view]
        self._shown: object = None
        store.param.watch(lambda *_: self._update(), ["pair", *OPTIONS])

    def enter(self) -> None:
        self._update()

    def leave(self) -> None:
        if self._stage.progress:
            self._shown = None
        self._stage.stop()

    def _update(self) -> None:
        store = self.store
        self.link_with_pair(search_address(store.search))
        fresh = self._shown != (store.pair, store.search) or store.step is not None
        if self.in_view and store.pair is not PENDING and fresh:
            self._shown = (store.pair, store.search)
            spawn(self._stage.rerun)
