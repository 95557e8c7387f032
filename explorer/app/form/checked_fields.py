"""Sidebar fields that check what is entered, and show any problem underneath."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from explorer.app.form.fields import Column, Field, NumberInput, Part, Row, Select, TextInput
from explorer.values import Setting


class Fields:
    """A field for each setting.

    `changed(name, text)` is called when the visitor enters a valid text, and not otherwise.
    """

    def __init__(
        self,
        settings: Sequence[Setting],
        texts: Mapping[str, str],
        changed: Callable[[str, str], object],
    ) -> None:
        self._changed = changed
        lines: list[Part] = []
        halves: list[Part] = []
        for setting in settings:
            look = {
                "label": setting.label,
                "description": setting.hint,
                "value": texts[setting.name],
            }
            widget = (
                Select(options=dict(setting.choices), **look)
                if setting.choices
                else TextInput(**look)
            )
            widget.on_change(partial(self._check, setting, widget))
            (lines if setting.wide else halves).append(widget)
        self.view = Column(*lines, *(Row(*halves[at : at + 2]) for at in range(0, len(halves), 2)))

    def _check(self, setting: Setting, field: Field, text: str) -> None:
        try:
            setting.parse(text)
        except ValueError as error:
            field.complain(str(error)[:160])
        else:
            field.complain()
            self._changed(setting.name, text.strip())


def number_field(
    bounds: tuple[float, float],
    action: Callable[[Any], object],
    *,
    step: float,
    **params: Any,
) -> NumberInput:
    """Return a field that calls `action` only with numbers within `bounds`.

    If `step` is an int, the field also refuses fractions.
    """
    field = NumberInput(step=step, **params)

    def changed(value: float | None) -> None:
        if value is None or not bounds[0] <= value <= bounds[1]:
            field.complain(f"Give a number from {bounds[0]:,} to {bounds[1]:,}.")
        elif isinstance(step, int) and not isinstance(value, int):
            field.complain("Give a whole number.")
        else:
            field.complain()
            action(value)

    field.on_change(changed)
    return field


def show_number(field: NumberInput, value: float) -> None:
    """Show the value that is in use, in place of one that was refused."""
    field.value = value
    field.complain()
