"""The sidebar's tools to swap the sequences, reverse-complement B, cut ranges and fit the pair."""

import re
from functools import partial

from engine import InputError
from engine.sequences import clean, reverse_complement
from explorer.app.derived_pairs import OTHER_STRAND, fitted, swapped
from explorer.app.form.fields import Button, Column, Part, Row, TextInput
from explorer.app.stage import spawn
from explorer.app.store import Store
from explorer.app.worker import Failed, Worker, is_heavy
from explorer.pairs import Pair

_RANGE = re.compile(r"(\d{0,12})(?:-|–|\.\.|:)(\d{0,12})")


class Tools:
    def __init__(self, store: Store) -> None:
        self._store, self._worker = store, Worker()
        # The result of the latest cut, and the whole pair from which it was cut.
        self._last_cut: tuple[Pair, Pair] | None = None

    def open(self) -> Part:
        self._ranges = [
            TextInput(
                label=f"Range of {name}",
                placeholder="101-250",
                description="First and last letter, counted from 1. Empty for all of it.",
            )
            for name in "AB"
        ]
        swap, reverse, cut = (
            Button(action, label=label, description=hint)
            for label, hint, action in (
                ("Swap A and B", "Make B the reference, which is cut into seeds", self._swap),
                ("Reverse-complement B", "Align A with B's other strand", self._reverse),
                ("Cut", "Keep only these ranges. To undo, empty them and cut again", self._cut),
            )
        )
        fits = (
            Button(partial(spawn, partial(self._fit, name)), label=label, description=hint)
            for name, label, hint in (
                ("free_ends", "Free ends", "Cut A to the range that B fits best"),
                ("both_strands", "Best strand", "Take the strand of B that fits better"),
                ("circular", "Circular", "Rotate B to start where A does"),
            )
        )
        return Column(swap, reverse, Row(*self._ranges), cut, Row(*fits))

    async def _fit(self, name: str) -> None:
        pair = self._store.pair
        fit = partial(fitted, pair, [name], self._store.costs)
        try:
            job = self._worker.run(fit, heavy=is_heavy(pair.a, pair.b))
            self._store.set_pair(await job)
        except Failed as failure:
            self._ranges[1].complain(failure)

    def _swap(self) -> None:
        self._store.set_pair(swapped(self._store.pair))

    def _reverse(self) -> None:
        pair = self._store.pair
        # Positions in B will now count along the other strand. A name that came from a file must
        # say so, or the exported positions would be misread.
        first, second = pair.names
        if second.endswith(OTHER_STRAND):
            second = second.removesuffix(OTHER_STRAND)
        elif second != "B":
            second += OTHER_STRAND
        try:
            self._store.set_pair(Pair(pair.a, reverse_complement(pair.b), (first, second)))
            self._ranges[1].complain()
        except InputError as error:
            self._ranges[1].complain(error)

    def _cut(self) -> None:
        pair = self._store.pair
        if self._last_cut and self._last_cut[0] is pair:
            pair = self._last_cut[1]
        pieces = []
        for field, sequence, name in zip(self._ranges, (pair.a, pair.b), pair.names, strict=True):
            try:
                pieces.append(_cut(clean(sequence, name)[0].decode(), name, field.value))
                field.complain()
            except InputError as error:
                field.complain(error)
        if len(pieces) == 2:
            (a, a_name), (b, b_name) = pieces
            self._last_cut = Pair(a, b, (a_name, b_name)), pair
            self._store.set_pair(self._last_cut[0])


def _cut(letters: str, name: str, text: str) -> tuple[str, str]:
    """Return the letters in a range such as "101-250", and a name that includes the range."""
    if not text.strip():
        return letters, name
    found = _RANGE.fullmatch(re.sub(r"[\s,]", "", text))
    first, last = (int(found[1] or 1), int(found[2] or len(letters))) if found else (0, 0)
    if not 1 <= first <= last <= len(letters):
        raise InputError(f"Give a range within 1-{len(letters)}.")
    return letters[first - 1 : last], f"{name}:{first}-{last}"
