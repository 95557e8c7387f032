"""The colours and markers of the series. The colours are based on those of Okabe and Ito."""

from dataclasses import dataclass

from explorer.assets import palette

_COLOURS = {
    "light": (
        "#0072b2",
        "#009e73",
        "#d55e00",
        "#cc79a7",
        "#e69f00",
        "#56b4e9",
        "#5b4a9e",
        "#555b6e",
        "#8c5a2b",
    ),
    "dark": (
        "#4aa8f0",
        "#2fd1a0",
        "#ff8040",
        "#ee9ccb",
        "#f0d442",
        "#b5e3ff",
        "#a596f5",
        "#aab0c2",
        "#d2a06e",
    ),
}
# Each marker's name in Bokeh, and its outline for the legend as an SVG path, 14 units square.
_MARKERS = {
    "circle": "M7 1.5a5.5 5.5 0 100 11 5.5 5.5 0 000-11z",
    "square": "M2 2h10v10H2z",
    "triangle": "M7 1l6.5 11.5H.5z",
    "diamond": "M7 0l5 7-5 7-5-7z",
    "inverted_triangle": "M7 13L.5 1.5h13z",
    "plus": "M5 1h4v4h4v4H9v4H5V9H1V5h4z",
    "star": "M7 0l1.8 5H14L9.8 8.3 11.3 13.5 7 10.4 2.7 13.5 4.2 8.3 0 5h5.2z",
    "hex": "M3.8 1.5h6.4L13.4 7l-3.2 5.5H3.8L.6 7z",
}
FONT = 'Roboto, system-ui, "Segoe UI", Arial, sans-serif'


@dataclass(frozen=True)
class Look:
    """The visitor's theme and screen. `look["ink"]` is that colour of the theme's palette."""

    dark: bool
    unit: float = 1  # The factor by which a large screen enlarges text and markers.
    narrow: bool = False

    @property
    def _theme(self) -> str:
        return "dark" if self.dark else "light"

    def __getitem__(self, name: str) -> str:
        return str(palette()[self._theme][name])

    def colour(self, series: int) -> str:
        colours = _COLOURS[self._theme]
        return colours[series % len(colours)]

    @staticmethod
    def marker(series: int) -> str:
        """Return a series' marker. The order shifts by one each time that all have been used."""
        return list(_MARKERS)[(series + series // len(_MARKERS)) % len(_MARKERS)]

    def outline(self, series: int) -> str:
        return _MARKERS[self.marker(series)]


def text_on(colour: str) -> str:
    """Return black or white, whichever is easier to read on this colour."""
    red, green, blue = (int(colour[at : at + 2], 16) for at in (1, 3, 5))
    return "#10131c" if 0.3 * red + 0.59 * green + 0.11 * blue > 125 else "#ffffff"
