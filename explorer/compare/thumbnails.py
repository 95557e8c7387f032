"""A finished search as a small image, for js/matrix.js."""

import numpy as np

from engine import Event, Trace
from explorer.player.payload import pack

_SIDE = 150  # The longer side of a thumbnail has at most this many pixels.
# A pixel is 0 if it is empty, and 1 if it lies on a match. Values from 2 to 255 say when the search
# first reached it, with 2 the earliest.
_MATCH, _FIRST_PLACE = 1, 2


def pack_thumbnail(trace: Trace) -> bytes:
    n, m, events, matches = len(trace.a), len(trace.b), trace.events, trace.matches
    size = max(n, m) // _SIDE + 1  # A pixel covers this many cells in each direction.
    image = np.zeros((m // size + 1, n // size + 1), np.uint8)

    for along in range(0, trace.options.k if len(matches) else 0, size):
        rows = np.minimum(matches["j"] + along, m) // size
        image[rows, (matches["i"] + along) // size] = _MATCH

    computed = np.flatnonzero((events["kind"] == Event.EXPAND) | (events["kind"] == Event.EXTEND))
    first = np.full(image.shape, len(computed))
    pixels = events["j"][computed] // size, events["i"][computed] // size
    np.minimum.at(first, pixels, np.arange(len(computed)))
    reached = first < len(computed)
    image[reached] = _FIRST_PLACE + first[reached] * (256 - _FIRST_PLACE) // max(len(computed), 1)

    header = {
        "width": image.shape[1],
        "height": image.shape[0],
        "states": len(computed),
        "stopped": bool(trace.stopped),
        "k": trace.options.k,
        "r": trace.options.r,
        "costs": str(trace.options.costs) if trace.options.affine else "",
    }
    return pack(header, {"image": {"place": image}})
