"""Many shapes as one Matplotlib path, which is quick to draw and one object in an SVG."""

from typing import Any

import numpy as np
from matplotlib.path import Path

from explorer.render.view import Numbers

_CORNERS = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]])
# The direction of the side that leaves each corner.
_SIDES = np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
# A rounded corner is a Bézier curve, whose control points lie this share of the radius away from
# the sharp corner that it replaces.
_ARC = 0.448


def segments(starts: Any, ends: Any) -> Path:
    return _repeat(np.stack([starts, ends], axis=-2), [Path.MOVETO, Path.LINETO])


def boxes(corners: Any, sizes: Any, radius: float = 0) -> Path:
    """Return rectangles, from the (x, y) of their top left and their (width, height)."""
    points = np.reshape(corners, (-1, 1, 2)) + _CORNERS * np.reshape(sizes, (-1, 1, 2))
    if not radius:
        return _repeat(points, [Path.MOVETO, *[Path.LINETO] * 3, Path.CLOSEPOLY])
    arriving, leaving = np.roll(_SIDES, 1, axis=0), _SIDES
    bends = radius * np.stack([-arriving, -_ARC * arriving, _ARC * leaving, leaving], axis=1)
    outline = (points[:, :4, None] + bends).reshape(-1, 16, 2)
    curve = [Path.CURVE4] * 3
    codes = [Path.MOVETO, *curve, *[Path.LINETO, *curve] * 3, Path.CLOSEPOLY]
    return _repeat(np.concatenate([outline, outline[:, :1]], axis=1), codes)


def triangles(corners: Numbers) -> Path:
    """Return triangles, from their corners as [triangle, corner, x or y]."""
    return _repeat(corners[:, [0, 1, 2, 0]], [Path.MOVETO, *[Path.LINETO] * 2, Path.CLOSEPOLY])


def circle(x: float, y: float, radius: float) -> Path:
    return Path.circle((x, y), radius)


def runs(mask: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    """Return the row, first column and end column of each horizontal run of True."""
    rows, columns = np.nonzero(np.diff(mask, axis=1, prepend=False, append=False))
    return rows[::2], columns[::2], columns[1::2]


def region(mask: Numbers, cell: float) -> Path:
    """Return rectangles that cover the squares of a grid where the boolean array `mask` is True.

    mask[row, column] stands for a square whose side is `cell` pixels. Consecutive rows that are
    equal share their rectangles, which keeps the path small.
    """
    tops = np.flatnonzero(np.append(True, (mask[1:] != mask[:-1]).any(axis=1)))
    rows, starts, ends = runs(mask[tops])
    heights = np.diff(tops, append=len(mask))[rows]
    return boxes(np.c_[starts, tops[rows]] * cell, np.c_[ends - starts, heights] * cell)


def borders(beside: Numbers, below: Numbers, cell: float) -> Path:
    """Return lines along the sides of a grid's squares, which are `cell` pixels wide.

    A square gets a line on its right where `beside` is True, and under it where `below` is True.
    """
    columns, tops, bottoms = runs(beside.T)
    rows, lefts, rights = runs(below)
    starts = np.r_[np.c_[columns + 1, tops], np.c_[lefts, rows + 1]]
    ends = np.r_[np.c_[columns + 1, bottoms], np.c_[rights, rows + 1]]
    return segments(starts * cell, ends * cell)


def _repeat(points: Numbers, codes: list[np.uint8]) -> Path:
    """Return one path of many shapes, each of which is drawn with the same `codes`."""
    vertices = points.reshape(-1, 2)
    return Path(vertices, np.tile(codes, len(vertices) // len(codes)))
