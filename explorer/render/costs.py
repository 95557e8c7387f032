"""The cost g, written into cells that are large enough to hold it."""

import numpy as np
from matplotlib.path import Path

from engine import Event, Mode, Trace
from engine.replay import Explainer
from explorer.render.sheet import Pen, lettering
from explorer.render.theme import Theme, geometry
from explorer.render.view import NEVER, Numbers, View

_LARGEST = 16  # The largest font size, in pixels.
_IMPOSSIBLE = 2**30  # The table has this cost for a state that no path reaches.


def draw_costs(
    pen: Pen, theme: Theme, trace: Trace, view: View, step: int, expanded: Numbers
) -> set[str]:
    """Draw the costs if the cells are large enough, and return the legend's entries for them."""
    if view.cell < geometry("costsFrom"):
        return set()
    costs = lowest_costs(trace, step, expanded)
    gotoh = trace.options.records("table") and trace.options.costs.gap_open > 0
    has_three = gotoh and view.cell >= geometry("threeCostsFrom")
    if has_three:
        numbers = _three_costs(trace, view, costs < NEVER)
    else:
        numbers = []
        for cost in np.unique(costs[costs < NEVER]):
            size = min(0.44 * view.cell, 1.2 * view.cell / len(str(cost)), _LARGEST)
            numbers += _copies(str(cost), size, view.points(*np.nonzero(costs == cost)[::-1]))
    if not numbers:
        return set()
    outlines = Path.make_compound_path(*numbers)
    pen.stroke(outlines, theme["paper"], 3)
    pen.fill(outlines, theme["ink"], "costs")
    return {"costs", "gapCosts"} if has_three else {"costs"}


def _three_costs(trace: Trace, view: View, computed: Numbers) -> list[Path]:
    """Return Gotoh's three values in each cell. Those inside a gap stand where the gap comes in."""
    numbers = []
    for costs, (*offset, share) in zip(
        Explainer(trace).table(), geometry("threeCosts"), strict=True
    ):
        for cost in np.unique(costs[computed]):
            text = str(cost) if cost < _IMPOSSIBLE else "∞"
            size = 0.8 * share * view.cell * min(2 / len(text), 1)
            centres = view.points(*np.nonzero(computed & (costs == cost))[::-1])
            numbers += _copies(text, size, centres + view.cell * np.array(offset))
    return numbers


def _copies(text: str, size: float, centres: Numbers) -> list[Path]:
    digits = lettering(text, size)
    return [Path(digits.vertices + centre, digits.codes) for centre in centres]


def lowest_costs(trace: Trace, step: int, expanded: Numbers) -> Numbers:
    """Return the lowest g found so far, indexed by [j, i]. An unreached state has NEVER."""
    if trace.options.records("table"):
        table = Explainer(trace).table()[Mode.NO_GAP]
        return np.where(expanded, table.reshape(expanded.shape), NEVER)
    costs = np.full(expanded.shape, NEVER)
    events = trace.events[:step]
    arrivals = events[np.isin(events["kind"], (Event.OPEN, Event.EXTEND))]
    np.minimum.at(costs, (arrivals["j"], arrivals["i"]), arrivals["g"])
    return costs
