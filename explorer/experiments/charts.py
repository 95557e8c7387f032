"""What an experiment shows, in terms that any plotting library could draw."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from explorer.experiments.runs import Row


class Axis(NamedTuple):
    label: str
    log: bool = False
    covers: Sequence[float] = ()  # in view from the start, so that the axis holds still
    unit: str = ""  # "s" and "%" change how ticks are written
    ticks: Mapping[int, str] | None = None


class Point(NamedTuple):
    """One run. Without a y it ran out of budget; without an x it never learnt where it belongs."""

    x: float | None
    y: float | None
    series: int
    row: Row


class Line(NamedTuple):
    xs: Sequence[float]
    ys: Sequence[float]
    series: int


class Guide(NamedTuple):
    """A labelled line to compare with. Without ys it is vertical."""

    xs: Sequence[float]
    ys: Sequence[float] | None
    label: str


class Box(NamedTuple):
    """A bar's segment in a series' colour, or a map's cell in a shade from 0 to 1."""

    x: tuple[float, float]
    y: tuple[float, float]
    row: Row
    text: str = ""
    series: int | None = None
    shade: float | None = None
    best: bool = False
    bare: bool = False  # only its text is drawn


@dataclass
class Chart:
    title: str
    x: Axis
    y: Axis
    points: list[Point] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    guides: list[Guide] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)


class Entry(NamedTuple):
    """A line of the legend. Its place in the legend is its series."""

    name: str
    figures: str = ""


@dataclass
class Report:
    charts: list[Chart]
    legend: list[Entry]
    finding: str  # what has been measured so far
    across: int = 2  # charts side by side
    best: Row | None = None  # whose options are worth adopting


def brief(number: float) -> str:
    """Write a count in a few characters: 950, 12k, 3.4M."""
    for size, suffix in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
        if number >= 0.9995 * size:
            return f"{number / size:.{2 + (number >= 99.5 * size)}g}{suffix}"
    return f"{number:.0f}"


def duration(seconds: float) -> str:
    value, unit = (seconds, "s") if seconds >= 0.9995 else (1000 * seconds, "ms")
    digits = 0 if value >= 9.95 else 1 if value >= 0.995 else 2
    return f"{value:.{digits}f} {unit}"
