"""The Compare page: which runs it shows, and the sidebar that changes them."""

from collections.abc import Callable
from typing import Any

from engine.options import FIRST_OPTIONS, OPTIONS
from explorer.app.address import Address, search_address
from explorer.app.form.fields import Segments
from explorer.app.page import Page
from explorer.app.sidebar.search import SearchOptions
from explorer.app.stage import spawn
from explorer.app.store import Search, Store
from explorer.compare.presets import PRESETS
from explorer.compare.stage import FEWEST_PANES, MOST_PANES, CompareStage
from explorer.pairs import DEFAULT_SEARCH, PENDING


class _Editor(Search):
    """The options of the selected pane, in the form that the sidebar's fields can edit."""

    def __init__(self, edited: Callable[[], object]) -> None:
        super().__init__()
        self._edited = edited

    def set_options(self, **options: Any) -> None:
        super().set_options(**options)
        self._edited()


class ComparePage(Page):
    uses_pair = True

    def __init__(self, store: Store, address: Address) -> None:
        super().__init__(store, address)
        self.main = self._stage = stage = CompareStage(store)
        stage.view = address.choice("view", stage.param.view.objects, "panes")
        usual_clock = "work"
        store.panes = address.read("panes", _parse_panes, store.panes)
        if not store.panes:
            # A preset may replace the pair by its own example only if the address names the preset.
            preset = address.choice("preset", PRESETS, "pruning")
            stage.apply(preset, may_change_pair="preset" in address)
            # Links from earlier releases have a step but no parameter `by`. Their step counts
            # states, so the clock must stay "work" for them.
            if "step" not in address:
                usual_clock = PRESETS[preset].clock
        elif "panes" in address:
            stage.recognise_preset_pair()
        stage.clock = address.choice("by", stage.param.clock.objects, usual_clock)
        if "step" in address:
            stage.start_at(address.whole("step", 0, 2**53, 0))

        self._editor = _Editor(self._edited)
        self._picker = Segments(label="Pane", description="The pane whose options are shown below")
        self.sidebar = [SearchOptions(self._editor, top=self._picker).view]
        self._picker.on_change(lambda index: setattr(stage, "selected", index))
        store.param.watch(self._changed, ["pair", "panes"])
        stage.param.watch(lambda *_: self._show(), ["selected", "view", "clock", "content"])

    def enter(self) -> None:
        self._update()

    def leave(self) -> None:
        self._stage.stop()

    def _edited(self) -> None:
        panes = list(self.store.panes)
        panes[self._stage.selected] = self._editor.search
        self.store.panes = panes

    def _changed(self, *events: Any) -> None:
        store, before = self.store, events[0].old
        new_pair_alone = [event.name for event in events] == ["pair"] and before is not PENDING
        if new_pair_alone and (store.pair.origin or not store.pair.resembles(before)):
            # The panes' k and r were chosen for the last pair, so take those of the new one.
            store.panes = _with_seeds(store.panes, store.k, store.r)
        self._update()

    def _update(self) -> None:
        self._stage.selected = min(self._stage.selected, len(self.store.panes) - 1)
        self._show()
        if self.in_view and self.store.pair is not PENDING:
            spawn(self._stage.rerun)

    def _show(self) -> None:
        panes, stage = self.store.panes, self._stage
        written = "_".join(
            ".".join(text.replace(".", "~") for text in search_address(pane).values())
            for pane in panes
        )
        self.link_with_pair({"panes": written, "view": stage.view, "by": stage.clock})
        selected = min(stage.selected, len(panes) - 1)
        options = {f"Pane {index + 1}": index for index in range(len(panes))}
        self._picker.param.update(options=options, value=selected)
        self._editor.param.update(**panes[selected], chosen=stage.seeds_of(selected))


def _parse_panes(text: str) -> list[dict[str, Any]]:
    """Read the address's parameter `panes`.

    Panes are separated by "_", and a pane's options by ".", in the order of `OPTIONS`. Options that
    are newer than the link may be missing. A decimal point in a formula is written as "~".
    """
    parts = [[word.replace("~", ".") for word in part.split(".")] for part in text.split("_")]
    complete = all(len(FIRST_OPTIONS) <= len(part) <= len(OPTIONS) for part in parts)
    if not FEWEST_PANES <= len(parts) <= MOST_PANES or not complete:
        raise ValueError(
            f"It must hold {FEWEST_PANES} to {MOST_PANES} panes, each as {'.'.join(OPTIONS)}."
        )
    addresses = [Address(dict(zip(OPTIONS, part, strict=False))) for part in parts]
    panes = [address.search(DEFAULT_SEARCH) for address in addresses]
    if any(address.notices for address in addresses):
        raise ValueError("One of its options is not known, or does not work with the others.")
    return panes


def _with_seeds(panes: list[dict[str, Any]], k: int | None, r: int | None) -> list[dict[str, Any]]:
    """Set k and r in all panes. If the panes already differ in k or r, leave that option alone."""
    shared = {n: v for n, v in (("k", k), ("r", r)) if len({pane[n] for pane in panes}) == 1}
    return [pane | shared for pane in panes]
