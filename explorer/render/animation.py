"""A whole run as a GIF."""

import numpy as np

from engine import Trace
from engine.replay import work
from engine.running import Monitor
from explorer.render import caption, paths
from explorer.render.figure import draw_footer, lay_out
from explorer.render.gif import ColourTable, encode
from explorer.render.picture import Picture
from explorer.render.sheet import Sheet
from explorer.render.theme import Theme

MOST_FRAMES = 61
# Durations in milliseconds: of the whole animation, its first frame, its last frame, and the
# longest that any other frame is shown.
_WHOLE_MS, _FIRST_MS, _LAST_MS, _LONGEST_MS = 7200, 800, 3000, 400
_STATUS = 28  # The height in pixels of the progress bar and the line of text under it.


def animate(trace: Trace, theme: Theme, monitor: Monitor) -> bytes:
    total, states = len(trace.events), work(trace)
    steps = np.linspace(0, total, min(total + 1, MOST_FRAMES)).round().astype(int)
    calm = len(steps) > total  # Every step has a frame, so marks of single events do not flicker.
    layout = lay_out(trace)
    picture = Picture(trace, layout.view, theme, monitor)
    sheet, table = Sheet(theme["paper"], 1), ColourTable(theme)
    sheet.resize(layout.width, layout.bottom + _STATUS)
    grid = sheet.pen(layout.axes.left, layout.axes.top)
    status = sheet.pen(layout.axes.left, layout.bottom)
    parts = layout.axes.draw(grid, theme)
    status.fill(paths.boxes((0, 0), (layout.text_width, 3)), theme["line"])
    sheet.keep()

    frames = []
    for number, step in enumerate(steps.tolist()):
        monitor.report("Drawing frames", number / len(steps), states[step])
        parts |= picture.draw(grid, step, calm)
        done = layout.text_width * step / max(total, 1)
        status.fill(paths.boxes((0, 0), (done, 3)), theme["accent"])
        position, computed = caption.position(trace, step, states[step], name_event=calm)
        status.text(0, 15, position, theme["ink"], caption.SIZE)
        status.text(layout.text_width, 15, computed, theme["ink"], caption.SIZE, "right")
        frames.append(table.index(sheet.frame()))

    # The footer is drawn last, because its legend lists only what the frames turned out to show.
    footer = Sheet(theme["paper"], 1)
    pair, method = caption.describe(trace, layout.view, layout.text_width)
    draw_footer(footer, layout, 0, theme, parts, [pair + caption.outcome(trace), method])
    below = table.index(footer.pixels())
    for number, frame in enumerate(frames):
        frames[number] = np.concatenate([frame, below])

    milliseconds = [min(_WHOLE_MS // len(frames) // 10 * 10, _LONGEST_MS)] * len(frames)
    milliseconds[0], milliseconds[-1] = _FIRST_MS, _LAST_MS
    return encode(frames, table, milliseconds, monitor)
