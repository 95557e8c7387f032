"""The sidebar's look, in one place."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import panel_material_ui as mui
from panel.viewable import Viewable

FIELD: dict[str, Any] = {"size": "small", "sizing_mode": "stretch_width", "margin": (9, 12, 4, 12)}
HALF: dict[str, Any] = FIELD | {"margin": (9, 4, 4, 4)}
BUTTON: dict[str, Any] = HALF | {
    "variant": "outlined",
    "margin": (7, 4, 0, 4),
    "sx": {"textTransform": "none", "fontSize": 13, "py": 0.4, "px": 0.5, "color": "primary.main"},
}


def labelled(label: str, hint: str) -> dict[str, Any]:
    """A button's parameters. The tooltip is its accessible name, so it starts with the label."""
    return BUTTON | {"label": label, "description": f"{label}: {hint}"}


def heading(text: str) -> Viewable:
    sx = {"fontWeight": 700, "fontSize": 14, "& p": {"m": 0}}
    return mui.Typography(text, margin=(8, 12, 2, 12), sx=sx)


def row(*children: Viewable) -> Viewable:
    return mui.Row(*children, sizing_mode="stretch_width", margin=(0, 8))


def column(*children: Viewable, **params: Any) -> Any:
    return mui.Column(*children, sizing_mode="stretch_width", margin=0, **params)


def complain(widget: Any, problem: object = None, usual: str = "") -> None:
    """Show a problem beside a field, or its usual help if there is none."""
    widget.param.update(error_state=bool(problem), helper_text=str(problem or usual))


class Echo:
    """Tells a change that the visitor made from a widget being brought up to date."""

    def __init__(self) -> None:
        self._updating = False

    @contextmanager
    def updating(self) -> Iterator[None]:
        before, self._updating = self._updating, True
        try:
            yield
        finally:
            self._updating = before

    def watch(self, widget: Any, action: Callable[[Any], object], name: str = "value") -> None:
        """Call `action` with the new value whenever the visitor changes the widget."""
        widget.param.watch(lambda event: None if self._updating else action(event.new), name)
