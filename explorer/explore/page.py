"""The Explore page: one search, rerun whenever the pair or an option changes."""

from collections import deque
from typing import Any

from engine.options import OPTIONS
from explorer.app.address import PAIR_PARAMETERS, Address, search_address
from explorer.app.page import Page
from explorer.app.sidebar.search import SearchOptions
from explorer.app.stage import spawn
from explorer.app.store import Store
from explorer.explore.detours import Detours
from explorer.explore.downloads import Downloads
from explorer.explore.exercises import Exercises
from explorer.explore.stage import ExploreStage
from explorer.explore.weight_tab import WeightTab
from explorer.pairs import DEFAULT_SEARCH, PENDING, Pair
from explorer.questions.practice import TOPICS

_REMEMBERED_PAIRS = 8  # The browser's Back button reloads the page to reach any older pair.


class ExplorePage(Page):
    uses_pair = True

    def __init__(self, store: Store, address: Address) -> None:
        super().__init__(store, address)
        self.main = self._stage = stage = ExploreStage(store)
        features = Detours, Downloads, Exercises, WeightTab
        stage.add_features(*(feature(stage, store) for feature in features))
        self._options = SearchOptions(store)
        self.sidebar = [self._options.view]
        stage.welcomes = store.first_visit
        stage.all_tools, stage.practice = store.all_tools, address.choice("practice", TOPICS, "")
        stage.param.watch(lambda event: setattr(store, "all_tools", event.new), "all_tools")
        stage.param.watch(lambda _: self._update(), "practice")
        self._shown: object = None
        # The pairs of other entries in the browser's history, for Back and Forward.
        self._earlier_pairs: deque[Pair] = deque(maxlen=_REMEMBERED_PAIRS)
        store.param.watch(self._note_detour, ["pair", "detours"])
        store.param.watch(lambda *_: self._update(), ["pair", "all_tools", *OPTIONS])

    def enter(self) -> None:
        self._update()

    def leave(self) -> None:
        if self._stage.progress:
            self._shown = None
        self._stage.stop()
        self._remember(self.store.pair)

    def follow(self, address: Address) -> bool:
        """Show the run of another history entry. Return False if its pair has been forgotten."""
        store = self.store
        wanted = {
            name: text for name, text in address.parameters.items() if name in PAIR_PARAMETERS
        }
        known = [store.pair, *reversed(self._earlier_pairs)]
        pair = next((pair for pair in known if _address_of(pair) == wanted), None)
        if pair is None:
            return False
        search = address.search(DEFAULT_SEARCH)
        self._stage.practice = address.choice("practice", TOPICS, "")
        if (pair, search) != (store.pair, store.search):
            self._remember(store.pair)
            self._stage.returning_to = dict(address.parameters)
            store.open(pair, search, address.whole("step", 0, 2**53, 0))
        return True

    def _note_detour(self, *events: Any) -> None:
        before = {event.name: event.old for event in events}
        if before.keys() == {"pair", "detours"}:
            self._remember(before["pair"])

    def _remember(self, pair: Pair) -> None:
        if pair not in self._earlier_pairs:
            self._earlier_pairs.append(pair)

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


def _address_of(pair: Pair) -> dict[str, str]:
    return {name: str(value) for name, value in pair.address().items()}
