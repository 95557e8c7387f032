"""The Find page: which reads belong where, and the decision graph that makes their buckets."""

from dataclasses import astuple
from typing import Any

from engine import InputError
from engine.bucketing import Thresholds
from engine.running import Monitor
from explorer.app.address import Address
from explorer.app.page import Page
from explorer.app.stage import spawn
from explorer.app.store import AT_THE_END, Store
from explorer.find.data import Recipe, phage_lambda
from explorer.find.graph import ALPHABETS, RANGES, Setting, written_graph
from explorer.find.hits import BUCKETS
from explorer.find.options import FindOptions
from explorer.find.sources import Sources
from explorer.find.stage import ERROR_RATES, Choices, FindStage

_INPUTS = ["source", "error_rate", "buckets", "setting"]


class FindPage(Page):
    def __init__(self, store: Store, address: Address) -> None:
        super().__init__(store, address)
        self._choices = choices = _restore(address)
        self.main = self._stage = stage = FindStage(
            store,
            choices,
            row=address.whole("row", 1, 10**6, 1) - 1,
            step=address.whole("step", 0, 2**53, AT_THE_END),
        )
        stage.view = address.choice("view", stage.param.view.objects, "hits")
        self._sources, self._options = Sources(choices), FindOptions(choices)
        self.sidebar = [self._sources.view, self._options.view]
        choices.param.watch(lambda *_: self._changed(), _INPUTS)
        stage.param.watch(lambda _: self._update(), "view")
        stage.param.watch(lambda _: self._show_link(), "row")

    def enter(self) -> None:
        self._update()

    def leave(self) -> None:
        self._stage.stop()
        self._sources.stop()

    def follow(self, address: Address) -> bool:
        """Follow a link. One that names only the view, as a lesson's does, needs no reload."""
        if not address.parameters.keys() <= {"v", "page", "view"}:
            return super().follow(address)
        self._stage.view = address.choice("view", self._stage.param.view.objects, "hits")
        return True

    def _changed(self) -> None:
        self.store.notices = []
        self._update()

    def _update(self) -> None:
        self._sources.view.visible = self._stage.view == "hits"
        self._options.show_for(self._stage.view)
        self._show_link()
        if self.in_view:
            spawn(self._stage.refresh)

    def _show_link(self) -> None:
        choices, stage = self._choices, self._stage
        link: dict[str, Any] = {"view": stage.view, "error_rate": choices.error_rate}
        hits = {"buckets": choices.buckets, "row": stage.row + 1}
        if stage.view == "graph":
            letters, thresholds = choices.setting
            written = "_".join(f"{value:.12g}" for value in astuple(thresholds))
            self.link = link | {"letters": letters, "thresholds": written}
        elif isinstance(choices.source, Recipe):
            self.link = link | choices.source._asdict() | hits
        elif choices.source is phage_lambda():
            self.link = link | hits
        else:
            sides = (choices.source.reference, choices.source.reads)
            self.link = link | {"upload": " and ".join(side.label for side in sides)}


def _restore(address: Address) -> Choices:
    choices = Choices()
    choices.error_rate = address.real("error_rate", *ERROR_RATES, choices.error_rate)
    choices.buckets = address.choice("buckets", BUCKETS, choices.buckets)
    if "reference_length" in address:
        usual, ranges = Recipe()._asdict(), Recipe.ranges()
        choices.source = Recipe(*(address.whole(n, *ranges[n], usual[n]) for n in usual))
    small = choices.setting
    setting = Setting(
        address.choice("letters", [each.lower() for each in ALPHABETS], small.letters).upper(),
        address.read("thresholds", _parse_thresholds, small.thresholds),
    )
    try:
        if setting != small:
            # This only checks the graph's size. The size is capped, so the check is quick.
            written_graph(choices.error_rate, setting, Monitor())
            choices.setting = setting
    except InputError as error:
        address.notices.append(f"Ignored the letters and thresholds in the address. {error}")
    return choices


def _parse_thresholds(text: str) -> Thresholds:
    try:
        accept, prune, depth = text.split("_")
        values = float(accept), float(prune), int(depth)
        if all(low <= v <= high for v, (low, high) in zip(values, RANGES.values(), strict=True)):
            return Thresholds(accept=values[0], prune=values[1], depth=values[2])
    except ValueError:
        pass
    ranges = ", ".join(f"{name} from {low} to {high:,}" for name, (low, high) in RANGES.items())
    raise ValueError(f"It must be accept_prune_depth, with {ranges}.")
