"""The parts of a form. js/fields.js has a view for each class, under the class's name."""

from collections.abc import Callable, Iterator
from itertools import count
from typing import Any, ClassVar

import param

_IDS = count()


class Part(param.Parameterized):
    """Anything in a form. Its parameters are sent to the browser whenever one changes."""

    visible = param.Boolean(True)

    _not_sent: ClassVar[tuple[str, ...]] = ("name",)

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        self.id = next(_IDS)
        self.changed: Callable[[], object] = lambda: None  # The form replaces this callback.
        self.param.watch(lambda *_: self.changed(), list(self.param))

    def describe(self) -> dict[str, Any]:
        """Return what the browser needs to show this part."""
        values = {name: getattr(self, name) for name in self.param if name not in self._not_sent}
        return {"id": self.id, "kind": type(self).__name__, **values}

    def walk(self) -> Iterator["Part"]:
        yield self

    def receive(self, message: dict[str, Any]) -> object:
        """Act on a message from the browser. A result other than None is sent back to it."""
        return None


class Column(Part):
    objects = param.List()

    def __init__(self, *objects: Part) -> None:
        super().__init__(objects=list(objects))

    def describe(self) -> dict[str, Any]:
        return super().describe() | {"objects": [part.describe() for part in self.objects]}

    def walk(self) -> Iterator[Part]:
        yield self
        for part in self.objects:
            yield from part.walk()


class Row(Column):
    """Parts side by side, which share the width equally."""


class Heading(Part):
    text = param.String()

    def __init__(self, text: str) -> None:
        super().__init__(text=text)


class Steps(Part):
    """A numbered list of sentences."""

    texts = param.List()


class Control(Part):
    label = param.String()
    description = param.String(doc="A short explanation, shown as a tooltip.")
    disabled = param.Boolean(False)
    helper_text = param.String(doc="Shown underneath, as plain text.")
    error_state = param.Boolean(False)

    def complain(self, problem: object = None, usual: str = "") -> None:
        """Show a problem under the control. If there is none, show the help text `usual`."""
        self.param.update(error_state=bool(problem), helper_text=str(problem or usual))


class Button(Control):
    def __init__(self, action: Callable[[], object], **params: Any) -> None:
        super().__init__(**params)
        self._action = action

    def receive(self, message: dict[str, Any]) -> object:
        self._action()
        return None


class Download(Button):
    """A button whose action returns the content of a file for the browser to save."""

    filename = param.String()

    def receive(self, message: dict[str, Any]) -> object:
        return {"name": self.filename, "content": self._action()}


class Field(Control):
    value = param.Parameter()

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        self._actions: list[Callable[[Any], object]] = []
        # The revision rises whenever the app sets the value, and only then does the browser adopt
        # the server's value. Otherwise a late echo of a keystroke would undo later typing.
        self._revision, self._receiving = 0, False
        self.param.watch(self._revise, "value")

    def on_change(self, action: Callable[[Any], object]) -> None:
        """Call `action` with the new value whenever the visitor, and not the app, changes it."""
        self._actions.append(action)

    def describe(self) -> dict[str, Any]:
        return super().describe() | {"revision": self._revision}

    def receive(self, message: dict[str, Any]) -> object:
        value, self._receiving = self._decode(message["value"]), True
        try:
            self.value = value
        finally:
            self._receiving = False
        for action in self._actions:
            action(value)
        return None

    def enter(self, value: Any) -> None:
        """Set a value as if the visitor had entered it, and show it in the browser too."""
        self.receive({"value": value})
        self._revision += 1
        self.changed()

    def _decode(self, sent: Any) -> Any:
        return sent

    def _revise(self, _: object) -> None:
        if not self._receiving:
            self._revision += 1


class TextInput(Field):
    value = param.String("")
    placeholder = param.String()


class Formula(TextInput):
    """A text field that reports every keystroke, marks a mistake, and offers examples."""

    mistake = param.List(doc="Three texts: before the mistake, the mistake, and after it.")
    examples = param.List()


class TextArea(Field):
    """A text field of several lines, which reports every keystroke."""

    value = param.String("")
    placeholder = param.String()

    LONGEST_SHOWN = 20_000  # A browser's text field is sluggish with more letters than this.

    def describe(self) -> dict[str, Any]:
        # A long pasted text is already in the browser, so it is not sent back with every update.
        shown = self.value if len(self.value) <= self.LONGEST_SHOWN else ""
        return super().describe() | {"value": shown}


class NumberInput(Field):
    """A field for a number. Its value is None while it is empty, and an int if it is whole."""

    value = param.Number(None, allow_None=True)
    step = param.Number(1, doc="What the arrow buttons add. Any number can still be typed.")


class Slider(Field):
    value = param.Integer(1)
    end = param.Integer(1, doc="The highest value. The lowest is always 1.")


class Switch(Field):
    value = param.Boolean(False)


class Toggle(Switch):
    """A button that stays pressed until it is pressed again."""


class Select(Field):
    options = param.Dict({}, doc="Maps the text of each entry to its value.")

    def describe(self) -> dict[str, Any]:
        # Values may be any Python objects, so the browser sees only texts and a position.
        values = list(self.options.values())
        position = values.index(self.value) if self.value in values else 0
        return super().describe() | {"options": list(self.options), "value": position}

    def _decode(self, sent: Any) -> Any:
        """Look up an entry by its text. A position could be stale if the options just changed."""
        return self.options.get(sent, self.value)


class Segments(Select):
    """A row of buttons, of which exactly one is pressed."""
