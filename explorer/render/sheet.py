"""Shapes, text and images on a Matplotlib figure, in the app's pixels from the top left.

Nothing here reads or changes pyplot's state, so each thread can have a sheet of its own.
"""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import TextPath, TextToPath
from matplotlib.transforms import Affine2D, Transform
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from engine.files import printable, software
from explorer.render.theme import Colours

_POINTS = 72  # Points to the inch. One point stands for one of the app's pixels.
_MIDDLE = 0.365  # The middle of a capital is this share of the font size above the baseline.
_PRINTED = 100  # A PNG asks to be printed at this many of the app's pixels to the inch.


class Sheet:
    """A surface to draw on, whose size may be set after drawing.

    `density` is the number of image pixels for each of the app's pixels, in each direction.
    """

    def __init__(self, paper: Colours, density: int) -> None:
        self.density = density
        self.description = ""
        self._figure = Figure(
            dpi=_POINTS * density, facecolor=_rgba(paper), frameon=True, linewidth=0
        )
        self._figure.set_layout_engine("none")  # This overrides the user's matplotlibrc.
        self._canvas: Any = FigureCanvasAgg(self._figure)
        self._to_inches = Affine2D()
        self._backdrop = None

    def resize(self, width: int, height: int) -> None:
        # Add a tiny amount, or rounding down could lose a row of pixels.
        self._figure.set_size_inches((width + 1e-6) / _POINTS, (height + 1e-6) / _POINTS)
        self._to_inches.clear().translate(0, -height).scale(1 / _POINTS, -1 / _POINTS)

    def pen(self, x: int, y: int) -> "Pen":
        """Return a pen whose origin is here."""
        transform = Affine2D().translate(x, y) + self._to_inches + self._figure.dpi_scale_trans
        return Pen(self._figure, transform, self.density)

    def pixels(self) -> Colours:
        self._canvas.draw()
        return np.array(self._canvas.buffer_rgba())[..., :3]

    def keep(self) -> None:
        """Make what is drawn so far the backdrop of every `frame`."""
        self._canvas.draw()
        self._backdrop = self._canvas.copy_from_bbox(self._figure.bbox)
        self._figure.artists.clear()

    def frame(self) -> Colours:
        """Return the backdrop with what was drawn since the last frame, and then clear that."""
        self._canvas.restore_region(self._backdrop)
        for artist in self._figure.artists:
            artist.draw(self._canvas.get_renderer())
        self._figure.artists.clear()
        return np.array(self._canvas.buffer_rgba())[..., :3]

    def png(self) -> bytes:
        notes, file = PngInfo(), io.BytesIO()
        notes.add_text("Software", f"{software.NAME} {software.version()}")
        notes.add_text("Description", self.description)
        resolution = (_PRINTED * self.density,) * 2
        Image.fromarray(self.pixels()).save(file, "png", dpi=resolution, pnginfo=notes)
        return file.getvalue()

    def svg(self) -> bytes:
        file = io.BytesIO()
        notes = {"Creator": f"{software.NAME} {software.version()}", "Date": None}
        canvas: Any = FigureCanvasSVG(self._figure)
        canvas.print_svg(file, metadata=notes | {"Title": self.description})
        return file.getvalue()


@dataclass(frozen=True)
class Pen:
    """Draws on a sheet, with later marks on top. A `name` becomes the id of a group in an SVG."""

    figure: Figure
    transform: Transform
    density: int

    def fill(self, path: Path, colour: Colours, name: str | None = None) -> None:
        self._shape(path, facecolor=_rgba(colour), edgecolor="none", linewidth=0, gid=name)

    def stroke(
        self,
        path: Path,
        colour: Colours,
        width: float,
        name: str | None = None,
        *,
        opacity: float = 1,
        dashes: Sequence[float] = (),
    ) -> None:
        self._shape(
            path,
            fill=False,
            edgecolor=_rgba(colour, opacity),
            linewidth=width,
            linestyle=(0, [length / width for length in dashes]) if dashes else "solid",
            capstyle="butt" if dashes else "round",
            joinstyle="round",
            gid=name,
        )

    def text(
        self,
        x: float,
        y: float,
        text: str,
        colour: Colours,
        size: float,
        align: str = "left",
        *,
        bold: bool = False,
        mono: bool = False,
    ) -> None:
        """Write one line, with the middle of its capitals at y. It is never read as TeX."""
        label = Text(
            x,
            y + _MIDDLE * size,
            text,
            color=_rgba(colour),
            fontproperties=_font(size, bold, mono),
            horizontalalignment=align,  # type: ignore[arg-type]
            usetex=False,
            parse_math=False,
        )
        self._add(label)

    def image(self, pixels: Colours, name: str) -> None:
        """Place an image at the origin, with `density` of its pixels to one of the app's."""
        self._add(_Raster(pixels, self.density, name))

    def _shape(self, path: Path, **style: Any) -> None:
        if len(np.asarray(path.vertices)):
            self._add(PathPatch(path, antialiased=True, **style))

    def _add(self, artist: Artist) -> None:
        artist.set_transform(self.transform)
        artist.set_zorder(1)
        self.figure.add_artist(artist)


class _Raster(Artist):
    """An image that is placed pixel for pixel.

    Matplotlib resamples its own images, which is slow and smears a bin over its neighbours.
    """

    def __init__(self, pixels: Colours, density: int, name: str) -> None:
        super().__init__()
        self._pixels = np.array(Image.fromarray(pixels[::-1]).convert("RGBA"))
        self._height = len(pixels) / density
        self._name = name

    def draw(self, renderer: RendererBase) -> None:
        # Round the position, because the Agg renderer would truncate 4.9999 to 4.
        x, y = self.get_transform().transform((0, self._height)).round(3)
        context: Any = renderer.new_gc()
        context.set_gid(self._name)
        renderer.draw_image(context, x, y, self._pixels)
        context.restore()


def text_width(text: str, size: float, bold: bool = False) -> float:
    return TextToPath().get_text_width_height_descent(text, _font(size, bold, False), False)[0]


def lettering(text: str, size: float) -> Path:
    """Return the outline of bold text, centred on the origin."""
    outline = TextPath((0, 0), text, prop=_font(size, True, False))
    centre = (text_width(text, size, bold=True) / 2, _MIDDLE * size)
    return Path((np.asarray(outline.vertices) - centre) * (1, -1), outline.codes)


def writable(text: str) -> str:
    """Return text on one line, with each character that the font lacks replaced by U+FFFD."""
    known = get_font(findfont(_font(10, False, False))).get_charmap()
    return "".join(letter if ord(letter) in known else "\ufffd" for letter in printable(text))


def _font(size: float, bold: bool, mono: bool) -> FontProperties:
    # Matplotlib ships with these fonts, so a figure is the same on every machine.
    family = "DejaVu Sans Mono" if mono else "DejaVu Sans"
    weight = "bold" if bold else "normal"
    return FontProperties(family=[family], style="normal", weight=weight, size=size)


def _rgba(colour: Colours, opacity: float = 1) -> tuple[float, float, float, float]:
    red, green, blue = colour / 255
    return red, green, blue, opacity
