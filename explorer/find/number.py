"""A field for a number, which passes on only those within its range."""

from collections.abc import Callable
from typing import Any

from explorer.app.form.fields import NumberInput


def number_field(
    bounds: tuple[float, float],
    action: Callable[[Any], object],
    *,
    step: float,
    **params: Any,
) -> NumberInput:
    """It is for whole numbers if `step` is an int."""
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
