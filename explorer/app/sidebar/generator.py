"""The sidebar's form for generating a random pair."""

from functools import partial
from typing import Any

from explorer.app.form.checked_fields import Fields
from explorer.app.form.fields import Button, Column, NumberInput, Part, Row, Toggle
from explorer.app.settings import SETTINGS
from explorer.app.stage import spawn
from explorer.app.store import Store
from explorer.app.worker import Failed, Worker
from explorer.notices import (
    ask_the_owner,
)
from explorer.pairs import example_pair, examples, generated
from explorer.values import MODEL

_FIELDS = {
    "n": ("Length", 100, "Letters in A."),
    "e": ("Error rate", 0.15, "The number of edits for each letter of A, from 0 to 1."),
    "noisy": ("Noisy region", 0, "The length of a highly divergent region."),
    "repeat": ("Repeat", 0, "The length of a tandem repeat."),
    "indel": ("Long indel", 0, "Letters to delete from B in one piece. A negative number inserts."),
    "seed": ("Random seed", 1, "The same seed gives the same pair."),
}


class Generator:
    def __init__(self, store: Store) -> None:
        self._store, self._worker = store, Worker()
        self._inputs: dict[str, Any] = {}
        self._model: dict[str, str] = {}

    def open(self) -> Part:
        """Return the form, showing the present pair's arguments if it was generated."""
        origin = self._store.pair.origin
        for name, (label, usual, hint) in _FIELDS.items():
            value = origin.get(name, 0) if "n" in origin else usual
            step = 0.01 if name == "e" else 1
            self._inputs[name] = NumberInput(label=label, value=value, step=step, description=hint)
            self._inputs[name].on_change(partial(self._changed, name))
        make = Button(self._next_seed, label="Another pair", description="Use the next random seed")
        fields = list(self._inputs.values())
        rows = [Row(*fields[at : at + 2]) for at in (0, 2, 4)]
        self._model = {s.name: str(origin.get(s.name, s.usual)).lower() for s in MODEL}
        toggle = Toggle(label="Model", description="Choose how the random edits are made")
        drawer = Column()
        toggle.param.watch(lambda event: self._show_model(drawer, event.new), "value")
        toggle.value = any(setting.name in origin for setting in MODEL)
        return Column(*rows, Row(make, toggle), drawer)

    async def start_with(self, arguments: dict[str, Any]) -> None:
        """Generate the pair that an address asks for, keeping that address's options."""
        store = self._store
        try:
            store.pair = await self._worker.run(lambda _: generated(**arguments))
        except Failed as failure:
            notice = f"Ignored the generated pair in the address. {failure}"
            first = example_pair(next(iter(examples())))
            store.param.update(pair=first, notices=[*store.notices, notice])

    def _show_model(self, drawer: Any, opened: bool) -> None:
        drawer.objects = [Fields(MODEL, self._model, self._change_model).view] if opened else []

    def _change_model(self, name: str, text: str) -> None:
        self._model[name] = text
        spawn(partial(self._generate, "n"))

    def _next_seed(self) -> None:
        seed = self._inputs["seed"]
        seed.value = (seed.value or 0) + 1
        self._changed("seed", seed.value)

    def _changed(self, name: str, _: object) -> None:
        spawn(partial(self._generate, name))

    async def _generate(self, changed: str) -> None:
        arguments = {name: widget.value or 0 for name, widget in self._inputs.items()}
        arguments |= {setting.name: setting.parse(self._model[setting.name]) for setting in MODEL}
        longest = SETTINGS.limits.length
        problem = None
        try:
            if arguments["n"] - min(arguments["indel"], 0) > longest:
                raise Failed(f"At most {longest:,} letters. {ask_the_owner('length')}")
            heavy = arguments["n"] > 100_000
            self._store.set_pair(
                await self._worker.run(lambda _: generated(**arguments), heavy=heavy)
            )
        except Failed as failure:
            problem = failure
        for name, widget in self._inputs.items():
            widget.complain(problem if name == changed else None)
