"""Colours that mean different things in one picture stay apart, also for colour-blind readers."""

from itertools import combinations

import numpy as np
import pytest

from explorer.assets import palette

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
VISIONS = {
    "normal": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
# Each group has marks of one shape that can be on show together, so only colour tells them apart.
GROUPS = [
    "expanded extended openFill layerLow",
    "expanded extended reused",
    "exact matched nearly path",
    "exact inexact ignored",
    "path expanded extended",
    "rose layerLow layerHigh",
    "under layerLow over",
    "first second both",
]
PLAINLY_DIFFERENT = 10  # in CIELAB, where about 2 can just be seen


def lab(colour, vision):
    srgb = np.array(list(bytes.fromhex(colour[1:]))) / 255
    linear = np.where(srgb > 0.04045, ((srgb + 0.055) / 1.055) ** 2.4, srgb / 12.92)
    to_xyz = np.array([[0.412, 0.358, 0.180], [0.213, 0.715, 0.072], [0.019, 0.119, 0.950]])
    xyz = to_xyz @ np.dot(vision, linear).clip(0, 1) / to_xyz.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("vision", VISIONS)
@pytest.mark.parametrize("theme", ["light", "dark"])
def test_marks_of_one_shape_differ_plainly(theme, vision):
    colours = {name: lab(colour, VISIONS[vision]) for name, colour in palette()[theme].items()}
    apart = {
        (one, other): round(float(np.linalg.norm(colours[one] - colours[other])), 1)
        for group in GROUPS
        for one, other in combinations(group.split(), 2)
    }
    assert {pair: far for pair, far in apart.items() if far < PLAINLY_DIFFERENT} == {}
