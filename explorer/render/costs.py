"""The cost g, written into cells that are large enough to hold it."""

import numpy as np
from matplotlib.path import Path

from engine import Event, Trace
from engine.replay import Explainer
from explorer.render.sheet import Pen, lettering
from explorer.render.theme import Theme, geometry
from explorer.render.view import NEVER, Numbers, View

_LARGEST = 16  # The largest font size, in pixels.


def draw_costs(
    pen: Pen, theme: Theme, trace: Trace, view: View, step: int, expanded: Numbers
) -> set[str]:
    """Draw the costs if the cells are large enough, and return the legend's entries for them."""
    if view.cell < geometry("costsFrom"):
        return set()
    costs = lowest_costs(trace, step, expanded)
    numbers = []
    for cost in np.unique(costs[costs < NEVER]):
        size = min(0.44 * view.cell, 1.2 * view.cell / len(str(cost)), _LARGEST)
        digits = lettering(str(cost), size)
        centres = view.points(*np.nonzero(costs == cost)[::-1])
        numbers += [Path(digits.vertices + centre, digits.codes) for centre in centres]
    if not numbers:
        return set()
    outlines = Path.make_compound_path(*numbers)
    pen.stroke(outlines, theme["paper"], 3)
    pen.fill(outlines, theme["ink"], "costs")
    return {"costs"}


def lowest_costs(trace: Trace, step: int, expanded: Numbers) -> Numbers:
    """Return the lowest g found so far, indexed by [j, i]. An unreached state has NEVER."""
    if trace.options.records("table"):
        table = Explainer(trace).distances_from_start()
        return np.where(expanded, table.reshape(expanded.shape), NEVER)
    costs = np.full(expanded.shape, NEVER)
    events = trace.events[:step]
    arrivals = events[np.isin(events["kind"], (Event.OPEN, Event.EXTEND))]
    np.minimum.at(costs, (arrivals["j"], arrivals["i"]), arrivals["g"])
    return costs
