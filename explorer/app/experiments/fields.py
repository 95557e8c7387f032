"""Sidebar fields for settings, each with its complaint beside it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import panel_material_ui as mui
from panel.viewable import Viewable

from explorer.app.fields import Select
from explorer.app.sidebar.widgets import FIELD, HALF, column, complain, row
from explorer.experiments.experiment import Setting


class Fields:
    """Calls `changed` with a setting's name and new text, but only with text that it accepts."""

    def __init__(
        self,
        settings: Sequence[Setting],
        texts: Mapping[str, str],
        changed: Callable[[str, str], object],
    ) -> None:
        self._changed = changed
        lines: list[Viewable] = []
        halves: list[Viewable] = []
        for setting in settings:
            look = {"label": setting.label, "description": setting.hint}
            look |= {"value": texts[setting.name], **(FIELD if setting.wide else HALF)}
            widget: Any = (
                Select(options=dict(setting.choices), **look)
                if setting.choices
                else mui.TextInput(**look)
            )
            widget.param.watch(partial(self._check, setting), "value")
            (lines if setting.wide else halves).append(widget)
        self.view = column(*lines, *(row(*halves[at : at + 2]) for at in range(0, len(halves), 2)))

    def _check(self, setting: Setting, event: Any) -> None:
        try:
            setting.parse(event.new)
        except ValueError as error:
            complain(event.obj, str(error)[:160])
        else:
            complain(event.obj)
            self._changed(setting.name, event.new.strip())
