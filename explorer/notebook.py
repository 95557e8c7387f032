"""A replay in a Jupyter notebook."""

from dataclasses import dataclass, field
from html import escape
from numbers import Integral

from engine import InputError, Trace
from explorer.render.export import render

__all__ = ["show"]


@dataclass(frozen=True)
class Replay:
    """What `show` returns. A notebook displays it."""

    page: str = field(repr=False)
    height: int

    def _repr_html_(self) -> str:
        # Sandboxed, so that the page and the notebook can reach nothing of each other.
        return (
            '<iframe title="Replay of an alignment" sandbox="allow-scripts" '
            f'style="width: 100%; height: {self.height:d}px; border: 0" '
            f'srcdoc="{escape(self.page)}"></iframe>'
        )


def show(trace: Trace, *, step: int = 0, height: int = 640) -> Replay:
    """Return the replay of a trace, opened at `step` and `height` pixels tall.

    Make it the last line of a cell, or pass it to `display`. It needs no server and no kernel.
    """
    if not isinstance(trace, Trace):
        raise InputError(f"show needs what engine.trace returns, not {type(trace).__name__}.")
    if not isinstance(height, Integral) or height < 1:
        raise InputError(f"height must be a whole number of pixels, not {height!r}.")
    return Replay(render(trace, "html", step=step).decode(), int(height))
