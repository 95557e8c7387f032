"""The options of the search: a field for each in the engine's table."""

from functools import partial

from engine.options import OPTIONS, Option, Request
from explorer.app.form.fields import Column, Field, Heading, Part, Row, Select, Slider, Switch
from explorer.app.store import Search

_SLIDER_END = 20


class SearchOptions:
    def __init__(self, store: Search, top: Part | None = None) -> None:
        self._store = store
        self._fields = {name: _field(option) for name, option in OPTIONS.items()}
        self._automatic = Switch(
            label="Choose k and r for me",
            description="From the pair's length and an estimate of its divergence.",
        )
        unplaced = dict(self._fields)
        place = unplaced.pop
        self.view = Column(
            Heading("Search") if top is None else top,
            place("method"),
            place("heuristic"),
            Row(place("prune"), place("r")),
            place("k"),
            self._automatic,
            *unplaced.values(),
        )
        for name, field in self._fields.items():
            field.on_change(partial(self._set, name))
        self._automatic.on_change(self._choose)
        store.param.watch(lambda *_: self._show(), [*OPTIONS, "chosen"])
        self._show()

    def show_all(self, shown: bool) -> None:
        """Show or hide what a beginner does not need yet."""
        for part in (self._fields["method"], self._fields["r"], self._automatic):
            part.visible = shown

    def _set(self, name: str, value: object) -> None:
        """k and r are set together, and the other one gives way if r would pass k."""
        k, r = self._fields["k"].value, self._fields["r"].value
        together = {"k": {"r": min(k, r)}, "r": {"k": max(k, r)}}.get(name, {})
        self._store.set_options(**{name: value}, **together)

    def _choose(self, automatic: bool) -> None:
        k, r = (None, None) if automatic else self._store.chosen
        self._store.set_options(k=k, r=r)

    def _show(self) -> None:
        store, request = self._store, Request(**self._store.search)
        values = store.search | {"k": store.k or store.chosen[0], "r": store.r or store.chosen[1]}
        self._fields["k"].end = max(_SLIDER_END, values["k"])
        for name, field in self._fields.items():
            field.param.update(value=values[name], disabled=not request.uses(name))
        self._automatic.param.update(value=store.k is None, disabled=not request.seeded)


def _field(option: Option) -> Field:
    words = {"label": option.label, "description": option.help}
    if option.kind is bool:
        return Switch(**words)
    return Select(options=option.menu(), **words) if option.menu() else Slider(**words)
