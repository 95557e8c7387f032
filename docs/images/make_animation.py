"""Write pruning.gif: one pair without and with pruning, raced by states computed.

Run it as `python docs/images/make_animation.py`. The pair is generated, and was chosen among a few
hundred seeds because the effect is plain on it.
"""

from pathlib import Path

import numpy as np

import engine
from engine._files.writing import write_file
from engine._progress import Monitor
from engine.replay import work
from explorer.render import paths
from explorer.render.gif import ColourTable, encode
from explorer.render.legend import draw_legend
from explorer.render.picture import Picture
from explorer.render.sheet import Sheet
from explorer.render.theme import Theme
from explorer.render.view import fit

PAIR = {"n": 78, "e": 0.28, "seed": 22}
SEARCH = {"heuristic": "csh", "k": 4, "r": 1, "dt": False}
TITLES = {"none": "Without pruning", "start": "With pruning"}
LEGEND = {"expanded", "extended", "open", "current", "path", "exact", "pruned", "contours"}
WIDTH, MARGIN, TOP, ROOM = 900, 20, 62, 415
FRAMES = 48  # until pruning finishes, and as many again after it


class Lane:
    """One search, with its title, its count and a bar."""

    def __init__(self, sheet: Sheet, theme: Theme, prune: str, left: int) -> None:
        self.trace = engine.trace(*engine.generate(**PAIR), prune=prune, **SEARCH)
        self.work = work(self.trace)
        self.view = fit(len(self.trace.a), len(self.trace.b), ROOM)
        self._theme = theme
        self._picture = Picture(self.trace, self.view, theme, Monitor())
        self._head, self._grid = sheet.pen(left, 0), sheet.pen(left, TOP)
        self._head.text(0, 26, TITLES[prune], theme["ink"], 17, bold=True)
        self._head.fill(paths.boxes((0, 45), (self.view.across.pixels, 6)), theme["seed"])

    def draw(self, allowed: int, most: int) -> None:
        """Draw the last step that computes at most `allowed` states."""
        theme, width = self._theme, self.view.across.pixels
        step = int(np.searchsorted(self.work, allowed, side="right")) - 1
        self._picture.draw(self._grid, step, calm=False)
        done = step == len(self.trace.events)
        count = f"{'Done in ' * done}{self.work[step]:,} states"
        self._head.text(
            width, 26, count, theme["accent" if done else "ink"], 16, "right", bold=done
        )
        bar = paths.boxes((0, 45), (width * self.work[step] / most, 6))
        self._head.fill(bar, theme["accent" if done else "expanded"])


def race() -> bytes:
    theme = Theme()
    sheet, table = Sheet(theme["paper"], 1), ColourTable(theme)
    slow = Lane(sheet, theme, "none", MARGIN)
    fast = Lane(sheet, theme, "start", WIDTH - MARGIN - round(slow.view.across.pixels))
    bottom = TOP + round(slow.view.down.pixels) + 12
    bottom += draw_legend(sheet.pen(MARGIN, bottom), theme, LEGEND, True, WIDTH - 2 * MARGIN)
    sheet.resize(WIDTH, bottom + 10)
    sheet.keep()

    finish, most = fast.work[-1], slow.work[-1]
    allowances = np.r_[np.linspace(0, finish, FRAMES), np.linspace(finish, most, FRAMES)[1:]]
    frames = []
    for allowed in allowances.round().astype(int):
        for lane in (slow, fast):
            lane.draw(allowed, most)
        frames.append(table.index(sheet.frame()))
    milliseconds = [90] * FRAMES + [60] * (FRAMES - 1)
    milliseconds[0], milliseconds[FRAMES - 1], milliseconds[-1] = 700, 900, 3500
    return encode(frames, table, milliseconds, Monitor())


if __name__ == "__main__":
    write_file(Path(__file__).with_name("pruning.gif"), [race()])
