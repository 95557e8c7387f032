"""The question "Which state does A* expand next?"."""

from typing import NamedTuple

import numpy as np

from engine import Event, Trace
from engine.replay import Table
from explorer.questions.question import Cell, Mark, Question, Response, place

_POPS = (Event.EXPAND, Event.REORDER, Event.SKIP)
_MOST_HINTED = 12  # A hint lists about this many open states at most.


class _Entry(NamedTuple):
    cell: Cell
    g: int
    h: int
    queued_h: int  # The h that the state had when it was queued.
    stale: bool
    is_dijkstra: bool  # Whether the search is Dijkstra's, which has no h.

    @property
    def f(self) -> int:
        return self.g + self.h

    @property
    def sum(self) -> str:
        return str(self.g) if self.is_dijkstra else f"{self.g} + {self.h} = {self.f}"

    @property
    def key(self) -> str:
        """The name of what the queue is ordered by."""
        return "g" if self.is_dijkstra else "f"


def choosing_steps(trace: Trace) -> list[int]:
    """Return, for each expansion, the step at which A* starts to look for the state to expand.

    That step can be earlier than the expansion, because A* may first pop outdated entries.
    """
    kinds = trace.events["kind"]
    popping = np.isin(kinds, _POPS)
    starts = np.flatnonzero(popping & ~np.append(False, popping & (kinds != Event.EXPAND))[:-1])
    return list(map(int, starts[: np.count_nonzero(kinds == Event.EXPAND)]))


def ask_next(trace: Trace, queue: Table, step: int) -> Question:
    """Ask at `step`, one of `choosing_steps`. `queue` is the trace's `queue_entries`."""
    entries = _entries(trace, queue, step)
    live = [entry for entry in entries.values() if not entry.stale]
    expansion = step + int(np.argmax(trace.events["kind"][step:] == Event.EXPAND))
    _, i, j, g, h, _ = trace.events[expansion].item()
    winner = _Entry((i, j), g, h, h, False, trace.options.heuristic == "none")
    best = [entry for entry in live if entry.f == winner.f]

    points = {
        "tie": 1 < len(best) < len(live),
        "reorder": any(entry.g + entry.queued_h < winner.f for entry in live),
        "h decides": min(entry.g for entry in live) < min(entry.g for entry in best),
        "going back": max(sum(e.cell) for e in best) + 3 < max(sum(e.cell) for e in live),
        "choice": len(best) < len(live),
    }
    listed = sorted(live, key=lambda entry: sum(entry.cell))[-_MOST_HINTED:]
    listed = sorted({*listed, best[-1]}, key=lambda entry: entry.cell)
    among = "The open states" if len(listed) == len(live) else "It is one of these"
    text = "Which open state does A* expand next? Pick one to see its g and h."
    rule, facts = "f = g + h", "g {0.g}, h {0.h}"
    if winner.is_dijkstra:
        text, rule, facts = "Which open state does Dijkstra expand next? Click it.", "g", "g {0.g}"
    return Question(
        form="cell",
        text=text,
        step=step,
        responses={
            "{},{}".format(*entry.cell): _respond(trace, entry, winner, best)
            for entry in entries.values()
        },
        other=Response("{} is not open. Only the hollow orange states wait in the queue."),
        facts={"{},{}".format(*entry.cell): facts.format(entry) for entry in entries.values()},
        hides=("current",),
        shows_h=True,
        hint=f"Take the least {rule}. {among}: "
        + "; ".join(f"{place(entry.cell)} has {facts.format(entry)}" for entry in listed)
        + ".",
        teaches=tuple(name for name, applies in points.items() if applies),
        solution=tuple(Mark(entry.cell, f"{entry.key} {entry.f}", "right") for entry in best[:8]),
    )


def _entries(trace: Trace, queue: Table, step: int) -> dict[Cell, _Entry]:
    """Return the best queue entry of each state. With diagonal transition it may have several."""
    now, entries, is_dijkstra = trace.at(step), [], trace.options.heuristic == "none"
    for event, _, _, stale in queue[(queue["event"] < step) & (queue["leaves"] >= step)].tolist():
        _, i, j, g, h, _ = trace.events[event].item()
        entries.append(_Entry((i, j), g, now.h(i, j), h, stale < step, is_dijkstra))
    entries.sort(key=lambda entry: (entry.stale, entry.f), reverse=True)
    return {entry.cell: entry for entry in entries}


def _respond(trace: Trace, entry: _Entry, winner: _Entry, best: list[_Entry]) -> Response:
    if entry in best:
        text = f"Its {entry.key} is {entry.sum}, and no open state has less."
        if len(best) > 1:
            taken = "this one" if entry.cell == winner.cell else place(winner.cell)
            text += (
                f" {len(best)} states tie, and any would do. This run takes the newest, {taken}."
            )
        return Response(text, right=True)
    if entry.stale:
        reason = "one farther along its diagonal was reached at the same cost"
        if not trace.options.dt:
            reason = "a cheaper path to it was found"
        text = f"It will be dropped, because {reason}."
        return Response(text, (Mark(entry.cell, "dropped", "wrong"),))
    text = f"Its {entry.key} is {entry.sum}, and another open state has less."
    if entry.h > entry.queued_h:
        text += f" Its h was {entry.queued_h} when it was queued, but pruning has raised it since."
    elif entry.g < winner.g:
        text += " Dijkstra would prefer it for its lower g, but h expects more edits after it."
    elif entry.h < winner.h:
        text += " h expects fewer edits after it, but it cost more to reach."
    return Response(text, (Mark(entry.cell, f"{entry.key} {entry.f}", "wrong"),))
