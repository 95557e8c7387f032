"""A field for a number, which passes on only those within its range."""

from collections.abc import Callable
from typing import Any

import panel_material_ui as mui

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
    field = (mui.IntInput if isinstance(step, int) else mui.FloatInput)(step=step, **params)

    def changed(value: float | None) -> None:
        if value is None or not bounds[0] <= value <= bounds[1]:
            complain(field, f"Give a number from {bounds[0]:,} to {bounds[1]:,}.")
        else:
            complain(field)
            action(round(value, 10))  # stepping by 0.05 leaves binary dust

    echo.watch(field, changed)
    return field


def show_number(field: Any, value: float) -> None:
    """Show the value that is in use, in place of one that was refused."""
    field.value = value
    complain(field)
