"""The legend of a figure, with the same labels as the app's legend."""

import numpy as np

from engine import Mode
from explorer.player import LAYERS
from explorer.render import marks, paths
from explorer.render.matches import draw_matches
from explorer.render.picture import small_open
from explorer.render.sheet import Pen, text_width
from explorer.render.theme import Theme
from explorer.render.view import Numbers

_ENTRIES = {"order": "Computed first to last"} | {part: LAYERS[part]["label"] for part in LAYERS}
_ENTRIES["gapCosts"] = "Small: g inside a deletion (left) or an insertion (top)"
_ENTRIES["unused"] = "Pre-pruned, or out of reach"  # A figure draws both kinds alike.
# In pixels: the font size, the height of a row, and the widths of a swatch and of a colour ramp.
_SIZE, _ROW, _SWATCH, _RAMP = 12, 23, 14, 48


def draw_legend(pen: Pen, theme: Theme, parts: set[str], boxes: bool, width: float) -> int:
    """Draw the entries for `parts` in rows, and return the height taken.

    `boxes` says whether the picture draws states as shapes, as in `View.boxes`.
    """
    if theme.by_order and parts & {"expanded", "extended"}:
        parts = (parts - {"expanded", "extended"}) | {"order"}
    x, y = 0.0, 0
    for part, text in _ENTRIES.items():
        # If the picture draws the current event as a rectangle, the legend must do so too.
        if part == "current" and "block" in parts:
            part = "block"
        if part not in parts:
            continue
        indent = (_RAMP if part == "order" else _SWATCH) + 7
        length = indent + text_width(text, _SIZE)
        if x + length > width:
            x, y = 0, y + _ROW
        centre = np.array([x + _SWATCH / 2, y + _ROW / 2])
        if part in ("order", "expanded", "extended", "open", "current", "block"):
            _state_swatch(pen, theme, part, centre, boxes)
        else:
            _swatch(pen, theme, "ignored" if part == "unused" else part, centre)
        pen.text(x + indent, centre[1], text, theme["ink"], _SIZE)
        x += length + 18
    return y + _ROW if parts else 0


def _state_swatch(pen: Pen, theme: Theme, part: str, centre: Numbers, boxes: bool) -> None:
    corner = centre - _SWATCH / 2
    if part == "order":
        for left in range(0, _RAMP, 2):
            rest = paths.boxes(np.add(corner, (left, 2)), (_RAMP - left, _SWATCH - 4))
            pen.fill(rest, theme.order[left * 255 // (_RAMP - 2)])
    elif part == "current":
        pen.stroke(paths.circle(centre[0], centre[1], 6), theme["current"], 2.4)
    elif part == "block":
        pen.stroke(paths.boxes(np.add(corner, (4, 0)), (6, _SWATCH)), theme["current"], 2)
    elif part == "open" and boxes:
        marks.draw_open(pen, theme, centre[None], _SWATCH + 1)
    else:
        colour = small_open(theme) if part == "open" else theme[part]
        marks.draw_boxes(pen, centre[None], _SWATCH + 1, colour)


def _swatch(pen: Pen, theme: Theme, part: str, centre: Numbers) -> None:
    corner, diagonal = centre - _SWATCH / 2, np.array([centre - 5.5, centre + 5.5])
    ends = corner + _SWATCH * np.array([[1, 0], [0, 1]])
    bend = paths.segments(ends, [corner + _SWATCH] * 2)
    if part == "path":
        marks.draw_path(pen, theme, diagonal, 14)
    elif part == "gaps":
        for mode in (Mode.INSERTION, Mode.DELETION):
            marks.draw_arrowheads(pen, theme, corner[None] + 11, 18, mode, theme["expanded"])
    elif part in ("costs", "gapCosts"):
        size = _SIZE if part == "costs" else 0.7 * _SIZE
        pen.text(centre[0], centre[1], "3", theme["ink"], size, "center", bold=True)
    elif part == "seeds":
        pen.fill(paths.boxes(np.add(corner, (0, 3)), (_SWATCH, 8), 3), theme["layerHigh"])
    elif part == "layers":
        for third in (3, 2, 1):
            square = paths.boxes(corner, [_SWATCH * third / 3] * 2)
            pen.fill(square, theme.shades[255 - 100 * (third - 1)])
    elif part == "contours":
        pen.stroke(bend, theme["contour"], 1.2)
    elif part == "change":
        pen.fill(paths.boxes(corner, (_SWATCH, _SWATCH)), theme["rose"])
    else:
        style = "exact" if part == "pruned" else part
        draw_matches(pen, theme, diagonal[:1], diagonal[1:], style, part == "pruned", 12)
