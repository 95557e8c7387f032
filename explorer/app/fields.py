"""Native menus and number fields, in the look of the Material widgets beside them.

Material's menu cannot be opened from the keyboard. Its number field has unnamed buttons, and drops
the next value that is typed after Enter.
"""

from typing import Any, ClassVar

import param
from panel.custom import JSComponent

from explorer.app.components import script, styles


class _Field(JSComponent):
    label = param.String()
    description = param.String(doc="A short explanation, shown on pointing at it.")
    helper_text = param.String(doc="Shown underneath, as plain text.")
    error_state = param.Boolean(False)
    disabled = param.Boolean(False)

    _stylesheets: ClassVar[list[str]] = styles("fields")

    def __init__(self, *, size: object = None, **params: Any) -> None:
        """`size` is what Material's fields take; these have one size."""
        super().__init__(**params)


class NumberInput(_Field):
    """Its value is None while the field is empty. A whole number arrives as an int."""

    value = param.Number(None, allow_None=True)
    step = param.Number(1, doc="What the arrows add; any number can be typed.")

    _esm = script("controls/fields.js", "renderNumber")


class Select(_Field):
    options = param.Dict({}, doc="Each entry's text, and its value.")
    value = param.Parameter()

    # Values may be any Python objects, so the browser sees only texts and a position.
    texts = param.List()
    position = param.Integer(0)

    _esm = script("controls/fields.js", "renderSelect")
    _rename: ClassVar[dict[str, None]] = {"options": None, "value": None}

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        self.param.watch(lambda *_: self._show(), ["options", "value"])
        self.param.watch(lambda _: self._choose(), "position")
        self._show()

    def _show(self) -> None:
        values = list(self.options.values())
        if values and self.value not in values:
            self.value = values[0]
        elif values:
            self.param.update(texts=list(self.options), position=values.index(self.value))

    def _choose(self) -> None:
        if 0 <= self.position < len(self.options):
            self.value = list(self.options.values())[self.position]
