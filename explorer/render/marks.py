"""The shapes that both the grid and its legend draw."""

import numpy as np
from matplotlib.path import Path

from engine import Mode
from explorer.render import paths
from explorer.render.sheet import Pen
from explorer.render.theme import Colours, Theme, geometry, scaled
from explorer.render.view import Numbers


def draw_boxes(
    pen: Pen,
    centres: Numbers,
    cell: float,
    colour: Colours,
    name: str | None = None,
    rounded: bool = True,
) -> None:
    pen.fill(_boxes(centres, cell, 0, rounded), colour, name)


def draw_open(
    pen: Pen, theme: Theme, centres: Numbers, cell: float, name: str | None = None
) -> None:
    width = max(geometry("openStroke") * cell, 1)
    boxes = _boxes(centres, cell, width, True)
    pen.fill(boxes, theme["openFill"])
    pen.stroke(boxes, theme["open"], width, name)


def draw_arrowheads(
    pen: Pen,
    theme: Theme,
    centres: Numbers,
    cell: float,
    mode: Mode,
    colour: Colours | None,
    name: str | None = None,
) -> None:
    """Draw states inside a gap, on the side from which it comes. Without a colour they are open."""
    base, tip, half = geometry("arrowhead")
    corners = np.array([[base, -half], [tip, 0], [base, half]]) * cell
    heads = paths.triangles(centres[:, None] + corners[:, :: 1 if mode == Mode.DELETION else -1])
    width = max(geometry("arrowheadStroke") * cell, 1)
    pen.stroke(heads, theme["paper"], 2.4 * width)
    pen.fill(heads, theme["openFill"] if colour is None else colour, name)
    if colour is None:
        pen.stroke(heads, theme["open"], width)


def draw_path(
    pen: Pen, theme: Theme, corners: Numbers, cell: float, name: str | None = None
) -> None:
    # A corner in the same pixel as the one before it would not show, so it is left out.
    moved = np.diff(np.floor(corners[:-1]), axis=0, prepend=-1).any(axis=1)
    line = Path(np.r_[corners[:-1][moved], corners[-1:]])
    pen.stroke(line, theme["path"], scaled("pathWidth", cell), name)


def draw_ring(
    pen: Pen, theme: Theme, centre: Numbers, cell: float, name: str | None = None
) -> None:
    ring = paths.circle(centre[0], centre[1], ring_radius(cell))
    pen.stroke(ring, theme["paper"], geometry("ringHalo"))
    pen.stroke(ring, theme["current"], geometry("ringWidth"), name)


def ring_radius(cell: float) -> float:
    return float(max(geometry("ring") * cell, geometry("leastRing")))


def _boxes(centres: Numbers, cell: float, outline: float, rounded: bool) -> Path:
    side = cell * (1 - geometry("boxGap")) - outline
    radius = geometry("boxRadius") * cell if rounded else 0
    return paths.boxes(centres - side / 2, (side, side), radius)
