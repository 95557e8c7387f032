"""The sidebar's choice of sequences: an example, pasted text, uploaded files or the generator."""

from dataclasses import replace
from functools import partial

from engine import InputError, LimitError
from engine.files import read_text
from explorer.app.form.fields import Column, Heading, Row, Select, TextArea, Toggle
from explorer.app.settings import SETTINGS
from explorer.app.sidebar.files import Files
from explorer.app.sidebar.generator import Generator
from explorer.app.sidebar.tools import Tools
from explorer.app.store import Store
from explorer.notices import (
    as_server_refusal,
)
from explorer.pairs import PENDING, Pair, examples

_OWN_PAIR = "own"
# A sequence that is too long for its field is previewed by this many letters, which fill two lines.
_PREVIEW_LENGTH = 50


class Sequences:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._typing_in: int | None = None
        # The sequences that are too long to show in their fields. Typing in such a field replaces
        # its sequence, and emptying the field brings it back, so a stray keystroke loses nothing.
        self._hidden_letters = ["", ""]
        # The visitor's own pair, kept so that they can return to it after looking at an example.
        self._own_pair: Pair | None = None
        self._example = Select(
            label="Example",
            description="A bundled pair, with options that suit it.",
        )
        self._fields = [
            TextArea(
                label=label,
                description=f"{role} Type, or paste letters or FASTA: the search reruns at once.",
            )
            for label, role in (
                ("Sequence A", "The reference, which is cut into seeds."),
                ("Sequence B", "The query."),
            )
        ]
        self.generator = Generator(store)
        files = Files(store)
        self._drawers: dict[str, Generator | Tools] = {
            "generate": self.generator,
            "tools": Tools(store),
        }
        self._drawer = Column()
        self._toggles = {
            name: Toggle(label=label, description=hint)
            for name, label, hint in (
                ("generate", "Generate", "Make a random pair"),
                ("tools", "Swap, cut, flip", "Swap the two, take the other strand or a range"),
            )
        }
        self.view = Column(
            Heading("Sequences"),
            self._example,
            *self._fields,
            files.view,
            Row(*self._toggles.values()),
            self._drawer,
        )
        self._example.on_change(self._choose)
        for side, field in enumerate(self._fields):
            field.on_change(partial(self._on_typed, side))
        for name, toggle in self._toggles.items():
            toggle.on_change(partial(self._open_drawer, name))
        store.param.watch(lambda event: self._show(event.old), "pair")
        self._show(None)

    def _choose(self, key: str) -> None:
        self._open_drawer(key, False)  # Close the drawer, whose fields were about the last pair.
        if key != _OWN_PAIR:
            self._store.open_example(key)
        elif self._own_pair:
            self._store.set_pair(self._own_pair)

    def _open_drawer(self, name: str, opened: bool) -> None:
        for other, toggle in self._toggles.items():
            toggle.value = opened and other == name
        self._drawer.objects = [self._drawers[name].open()] if opened else []

    def _on_typed(self, side: int, text: str) -> None:
        field = self._fields[side]
        hidden = "" if text.strip() else self._hidden_letters[side]
        try:
            records = read_text(hidden or text, one_sequence=True, limits=SETTINGS.limits)
            if len(records) > 2:
                raise InputError(f"These are {len(records)} records. Upload them to pick two.")
        except (InputError, LimitError) as error:
            field.complain(as_server_refusal(error))
            return
        pair = self._store.pair
        sequences, names = [pair.a, pair.b], list(pair.names)
        for place, record in zip([side] if len(records) == 1 else [0, 1], records, strict=True):
            named = record.name != f"seq{records.index(record) + 1}"
            sequences[place], names[place] = record.sequence, record.name if named else "AB"[place]
        field.complain(usual="Two records: A, then B." if len(records) == 2 else self._hint(side))
        notices = tuple(notice for record in records for notice in record.notices)
        edited = Pair(sequences[0], sequences[1], (names[0], names[1]))
        self._typing_in = side
        try:
            self._store.set_pair(replace(edited, notices=notices), edited=edited.is_edit_of(pair))
        finally:
            self._typing_in = None

    def _show(self, before: Pair | None) -> None:
        pair = self._store.pair
        key = pair.origin.get("example", _OWN_PAIR)
        about = examples().get(key, {}).get("about", "")
        options = {entry["title"]: name for name, entry in examples().items()}
        self._own_pair = pair if key == _OWN_PAIR and pair is not PENDING else self._own_pair
        if self._own_pair or key == _OWN_PAIR:
            options["Your own pair"] = _OWN_PAIR
        self._example.param.update(options=options, value=key, helper_text=about)
        for side, name in enumerate("ab"):
            letters = getattr(pair, name, "")
            untouched = self._typing_in is not None and letters == getattr(before, name, None)
            if side != self._typing_in and not untouched:
                self._fill(side, letters)

    def _fill(self, side: int, letters: str) -> None:
        field = self._fields[side]
        long = len(letters) > field.LONGEST_SHOWN
        field.value, self._hidden_letters[side] = ("", letters) if long else (letters, "")
        field.placeholder = f"{letters[:_PREVIEW_LENGTH]}…" if long else ""
        field.complain(usual=self._hint(side))

    def _hint(self, side: int) -> str:
        length = len(self._hidden_letters[side])
        return f"{length:,} letters. Typing replaces them." if length else ""
