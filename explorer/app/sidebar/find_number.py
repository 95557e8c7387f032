"""A field for a number, which passes on only those within its range."""

from collections.abc import Callable
from typing import Any

from explorer.app.fields import NumberInput
from explorer.app.sidebar.widgets import Echo, complain


def number_field(
    echo: Echo,
    bounds: tuple[float, float],
    action: Callable[[Any], object],
    *,
    step: float,
    **params: Any,
) -> Any:
    """It is for whole numbers if `step` is an int."""
    field = NumberInput(step=step, **params)

    def changed(value: float | None) -> None:
        if value is None or not bounds[0] <= value <= bounds[1]:
            complain(field, f"Give a number from {bounds[0]:,} to {bounds[1]:,}.")
        elif isinstance(step, int) and not isinstance(value, int):
            complain(field, "Give a whole number.")
        else:
            complain(field)
            action(value)

    echo.watch(field, changed)
    return field


def show_number(field: Any, value: float) -> None:
    """Show the value that is in use, in place of one that was refused."""
    field.value = value
    complain(field)
