"""`Player`: the replay of one trace, as a Panel component."""

import asyncio
import sys
from base64 import b64encode
from functools import cached_property
from itertools import count
from numbers import Integral
from typing import Any, ClassVar

import numpy as np
import panel as pn
import param

from engine import InputError, Trace
from engine.files import gzipped
from engine.replay import Explainer
from explorer.bundle import script, styles
from explorer.player import STYLES
from explorer.player.payload import pack, pack_cell, pack_trace
from explorer.player.view import CONTAINER_STYLES, View

_MOST_SAMPLES = 4096  # A request for true distances may cover at most 4096 × 4096 cells.
_SERIALS = count(1)


class LoadedTrace:
    """A trace, with what is computed from it for the browser.

    `serial` identifies it in messages, so that a question about an earlier trace can be ignored.
    """

    def __init__(self, trace: Trace) -> None:
        self.trace, self.explainer, self.serial = trace, Explainer(trace), next(_SERIALS)

    @cached_property
    def payload(self) -> bytes:
        return pack_trace(self.trace, in_depth=True)


class Player(View):
    """A Panel component that replays a trace, for an app or a notebook of your own.

    It shows the grid and the controls of the Explore page. Python can set and watch `trace`,
    `step` and `selected`, so your own plots can follow the replay or drive it. In a notebook it
    needs a running kernel. For a replay that is saved with the notebook, use `explorer.show`.

    Args:
        trace: The run to show, as `engine.trace` or `engine.load` returns it. It may be None, and
            be set later. With a new trace, a step beyond its end moves to the end, and a selected
            cell outside its grid is cleared.
        step: How many events have happened, from 0 to `len(trace.events)`. While the replay is
            playing, a slow watcher skips steps, but it always gets the last one.
        selected: The cell `(i, j)` whose heuristic value is explained under "Why this h", or None.
            i is a position in A, from 0 to its length, and j is a position in B.
        dark: Whether to use the dark colours. By default this follows `panel.config.theme`.
        **params: Panel's layout options. `height` is 640 pixels by default, and the player fills
            the available width unless you give `width`.

    Raises:
        engine.InputError: If `trace` is not a trace, `step` is beyond its end, or `selected` is
            not a cell of its grid. Setting such a step or cell later also raises this error, and
            changes nothing.

    Example:
        >>> import engine
        >>> from explorer import Player
        >>> player = Player(engine.trace("GATTACA", "GACTACA"), step=2, height=500)
        >>> watcher = player.param.watch(lambda event: print("Now at", event.new), "step")
        >>> player.step = 3
        Now at 3

        Make `player` the last line of a notebook's cell to display it. In a script, call
        `player.servable()` and run the script with `panel serve`.
    """

    trace = param.ClassSelector(class_=Trace, allow_None=True, doc="The run that is shown.")
    step = param.Integer(0, bounds=(0, None), doc="How many events have happened.")
    selected = param.Parameter(None, doc="The cell (i, j) whose h is explained, or None.")
    _replay = param.Dict(doc="The trace's serial, the step and the cell, for the browser.")

    _being_saved = False
    _rename: ClassVar[dict[str, None]] = dict.fromkeys(("trace", "step", "selected"))
    _esm = script("player/js/player.js")
    _stylesheets: ClassVar[list[str]] = styles(*STYLES)

    def __init__(self, trace: Trace | None = None, step: int = 0, **params: Any) -> None:
        if not isinstance(trace, Trace | None):
            raise InputError(f"Player needs what engine.trace returns, not {type(trace).__name__}.")
        usual: dict[str, Any] = {"dark": pn.config.theme == "dark", "height": 640}
        if "width" not in params:
            usual["sizing_mode"] = "stretch_width"
        params["styles"] = CONTAINER_STYLES | params.get("styles", {})
        super().__init__(trace=trace, step=step, **usual | params)
        self._loaded: LoadedTrace | None = None
        # While a step or selection from a browser view is being applied, this is that view's id.
        self._moved_by: str | None = None
        self._update({"step": 0, "selected": None})
        self.param.watch(
            lambda *events: self._update({event.name: event.old for event in events}),
            ["trace", "step", "selected"],
        )

    def _update(self, before: dict[str, Any]) -> None:
        """Check the parameters that were just set, and tell the browser.

        `before` holds their previous values. A bad value is put back before the error is raised.
        """
        trace, step, selected = self.trace, self.step, self.selected
        total = len(trace.events) if trace else step
        if step > total and "step" in before:
            self.step = min(before["step"], total)
            raise InputError(f"step must be from 0 to {total:,}, not {step:,}.")
        if not _is_cell(selected, trace) and "selected" in before:
            self.selected = before["selected"] if _is_cell(before["selected"], trace) else None
            raise InputError(
                f"selected must be None or a cell (i, j) of the grid, not {selected!r}."
            )
        if trace is not (self._loaded and self._loaded.trace):
            self._loaded = trace and LoadedTrace(trace)
        if step > total or not _is_cell(selected, trace):
            self.param.update(
                step=min(step, total), selected=selected if _is_cell(selected, trace) else None
            )
        mover, self._moved_by = self._moved_by, None
        self._send_replay(int(self.step), by=mover)

    def _send_replay(self, step: int | None, **more: Any) -> None:
        serial = self._loaded and self._loaded.serial
        selected = self.selected and list(map(int, self.selected))
        self._replay = {"serial": serial, "step": step, "selected": selected, **more}

    def _get_model(self, doc: Any, root: Any = None, parent: Any = None, comm: Any = None) -> Any:
        self._being_saved = _will_be_saved(doc, comm)
        return super()._get_model(doc, root, parent, comm)

    def _get_properties(self, doc: Any) -> dict[str, Any]:
        """Embed the run in a page that is being saved, which will have no Python to ask for it."""
        properties = super()._get_properties(doc)
        if self._being_saved and self._loaded:
            packed = b64encode(b"".join(gzipped([self._loaded.payload]))).decode()
            properties["data"].update(_replay=self._replay | {"packed": packed})
        return properties

    def _on_move(self, question: dict[str, Any]) -> None:
        """Take over the step and the cell that the user has moved to.

        This is not a coroutine, so that watchers run with the document locked and may change plots.
        """
        if self._loaded_for(question):
            self._moved_by, cell = question["by"], question["selected"]
            self.param.update(step=question["step"], selected=cell and tuple(cell))
            self._moved_by = None

    async def _answer_payload(self, question: dict[str, Any]) -> bytes | None:
        loaded = self._loaded_for(question)
        return await asyncio.to_thread(lambda: loaded.payload) if loaded else None

    async def _answer_cell(self, question: dict[str, Any]) -> bytes | None:
        if not (loaded := self._loaded_for(question)):
            return None
        return await self._compute("cell", lambda _: pack_cell(loaded.explainer, question))

    async def _answer_causes(self, question: dict[str, Any]) -> bytes | None:
        if not (loaded := self._loaded_for(question)):
            return None
        return await self._compute(
            "causes", lambda _: pack({"prunes": loaded.explainer.causes(question["step"] - 1)}, {})
        )

    async def _answer_truth(self, question: dict[str, Any]) -> bytes | None:
        if not (loaded := self._loaded_for(question)):
            return None

        def samples(name: str, length: int) -> Any:
            first, stride, count = question[name]
            positions = first + stride * np.arange(min(count, max(_MOST_SAMPLES, length + 1)))
            return positions.clip(0, length)

        n, m = len(loaded.trace.a), len(loaded.trace.b)
        columns, rows = samples("columns", n), samples("rows", m)
        if len(columns) * len(rows) > _MOST_SAMPLES**2:
            return None
        remaining = loaded.explainer.remaining
        return await self._compute(
            "truth",
            lambda monitor: pack(
                question, {"truth": {"distance": remaining(columns, rows, monitor)}}
            ),
            n + m,
        )

    def _loaded_for(self, question: dict[str, Any]) -> LoadedTrace | None:
        """Return the trace that a question is about, or None if a newer trace has replaced it."""
        return self._loaded if self._loaded and question["run"] == self._loaded.serial else None


def _will_be_saved(document: Any, comm: Any) -> bool:
    """Return whether Panel is making a page that will have no server or kernel behind it."""
    if document.session_context:
        return False
    if comm is not None:
        # Saving uses the base class, which carries no messages. A notebook uses a subclass.
        return type(comm).__name__ == "Comm"
    # A template is saved without a comm, but ipywidgets and Pyodide keep a page alive without one.
    return pn.config.comms in ("default", "colab") and sys.platform != "emscripten"


def _is_cell(cell: Any, trace: Trace | None) -> bool:
    """Return whether `cell` is None or a cell of the grid. Without a trace, any (i, j) passes."""
    if cell is None:
        return True
    if not isinstance(cell, tuple | list) or [isinstance(x, Integral) for x in cell] != [True] * 2:
        return False
    return trace is None or (0 <= cell[0] <= len(trace.a) and 0 <= cell[1] <= len(trace.b))
