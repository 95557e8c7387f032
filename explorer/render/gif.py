"""The GIF encoder. All frames share one table of colours, so that no colour flickers."""

import io
from collections.abc import Iterator, Sequence

import numpy as np
from PIL import Image

from engine.running import Monitor
from explorer.render.theme import Colours, Theme, blend
from explorer.render.view import Numbers

# These are names of colours in palette.json.
_INKS = "ink muted contour exact inexact pruned current open path expanded extended"
_OTHERS = "paper line seed openFill ignored rose both accent"
_SLOTS = 255  # A GIF has 256 colours, and the last is reserved for pixels that did not change.


class ColourTable:
    def __init__(self, theme: Theme) -> None:
        inks = np.array([theme[name] for name in _INKS.split()])
        groups = [np.array([theme[name] for name in _OTHERS.split()]), inks, theme.shades[::5]]
        groups += [theme.order[::5]] if theme.by_order else []
        # Add the blends that anti-aliased edges need. The commonest blends come first, because the
        # table may run out of room.
        for under, shares in (("paper", 5), ("layerHigh", 3), ("expanded", 3), ("path", 2)):
            groups += [blend(inks, theme[under], share / shares) for share in range(1, shares)]
        colours = np.concatenate(groups)
        firsts = np.sort(np.unique(colours, axis=0, return_index=True)[1])
        self.colours = colours[firsts[:_SLOTS]]
        # This caches the index of each 24-bit colour. Pillow's own look-up is not used, because it
        # drops two bits of each channel and so merges neighbouring shades.
        self._slots = np.full(1 << 24, _SLOTS, np.uint8)

    def index(self, pixels: Colours) -> Numbers:
        """Return for each pixel the index of the nearest colour in the table."""
        red, green, blue = (pixels[..., channel].astype(np.int32) for channel in range(3))
        packed_rgb = red << 16 | green << 8 | blue
        new = np.unique(packed_rgb[self._slots.take(packed_rgb) == _SLOTS])
        channels = np.c_[new >> 16, new >> 8 & 255, new & 255]
        distances = ((channels[:, None] - self.colours) ** 2).sum(axis=2)
        self._slots[new] = distances.argmin(axis=1)
        return self._slots.take(packed_rgb)


def encode(
    frames: Sequence[Numbers], table: ColourTable, milliseconds: list[int], monitor: Monitor
) -> bytes:
    """Return a looping GIF of frames that `table` has indexed."""

    def images() -> Iterator[Image.Image]:
        for number, frame in enumerate(frames):
            monitor.report("Writing the animation", number / len(frames))
            image = Image.fromarray(frame)
            image.putpalette(table.colours.tobytes())
            yield image

    file, rest = io.BytesIO(), images()
    next(rest).save(file, "gif", save_all=True, append_images=rest, duration=milliseconds, loop=0)
    return file.getvalue()
