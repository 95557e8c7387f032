"""Sidebar fields for settings, each with its complaint beside it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from explorer.app.form.fields import Column, Field, Part, Row, Select, TextInput
from explorer.values import Setting


class Fields:
    """Calls `changed` with a setting's name and new text, but only with text that it accepts."""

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
