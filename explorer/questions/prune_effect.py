"""The questions "Which match does this expansion prune?" and "How does that change h?"."""

import numpy as np

from engine import Event, Trace
from engine.replay import Explainer, recording_of
from explorer.questions.question import (
    Cell,
    Mark,
    Question,
    Response,
    match_mark,
    match_name,
    place,
    sentence,
)

_WHERE = {"start": "start", "end": "end", "both": "start or end"}


def ask_match(trace: Trace, explainer: Explainer, prune: int) -> Question:
    """Ask which match is pruned, at the expansion that leads to the PRUNE event `prune`."""
    kinds, where = trace.events["kind"], _WHERE[trace.options.prune]
    expansion = int(np.flatnonzero(kinds[:prune] == Event.EXPAND)[-1])
    after = expansion + 1
    while after < len(kinds) and kinds[after] in (Event.PRUNE, Event.CONTOUR):
        after += 1
    rows = trace.events["ref"][expansion:after][kinds[expansion:after] == Event.PRUNE].tolist()
    cell: Cell = trace.events[expansion].item()[1:3]
    kept = recording_of(trace).kept
    spared = kept["match"][kept["event"] == expansion].tolist()
    standing = explainer.standing(expansion + 1)

    def respond(row: int) -> Response:
        name, (i, j, i_end, j_end, _) = match_name(trace, row), trace.matches[row].item()
        if row in rows:
            end = "starts" if (i, j) == cell else "ends"
            text = f"It {end} at {place(cell)}, to which the best path is now known."
            others = f" In all, {len(rows)} matches go here." if len(rows) > 1 else ""
            return Response(text + others, right=True)
        if not standing[row]:
            label, reason = "gone", "is pruned already"
        elif row in spared:
            label, reason = (
                "kept",
                "is kept, because GCSH needs it while its exact neighbour stands",
            )
        elif cell in ((i, j), (i_end, j_end)):
            end = "starts" if (i, j) == cell else "ends"
            label, reason = f"{end} here", f"{end} here, but this run prunes at a match's {where}"
        else:
            label, reason = "stays", f"stays: its {where} is not the state that is expanded"
        text = f"{sentence(name)} {reason}."
        return Response(text, (match_mark(trace, row, label, "wrong"),))

    return Question(
        form="match",
        text=f"{place(cell)} is being expanded. Click the match that is pruned.",
        step=expansion + 1,
        named=cell,
        responses={str(row): respond(row) for row in range(len(trace.matches))},
        other=Response("No match passes through {}."),
        hint=f"This run prunes a match once its {where} is expanded. Matches run down and right.",
        solution=tuple(match_mark(trace, row, "goes", "right") for row in rows),
    )


def ask_rise(trace: Trace, explainer: Explainer, prune: int, cell: Cell) -> Question:
    """Ask how h changes at `cell`, after a PRUNE event and before the layers are updated."""
    row, step = int(trace.events["ref"][prune]), prune + 1
    updated = trace.events["kind"][step : step + 1].tolist() == [Event.CONTOUR]
    before, after = (trace.at(at).h(*cell) for at in (step, step + updated))
    name, (i, j, *_) = match_name(trace, row), trace.matches[row].item()
    behind = cell[0] <= i and (cell[1] <= j or trace.options.heuristic == "sh")
    if after > before:
        point = "rise"
        reason = (
            f"Every cheapest chain from there used that match, so h goes from {before} to {after}."
        )
    elif not behind:
        point = "ahead"
        reason = f"That match does not lie ahead of {place(cell)}, so h stays {before} there."
    else:
        point = "another chain"
        reason = f"The chain that is drawn does as well without that match, so h stays {before}."
    if trace.options.heuristic == "sh" and behind:  # SH has no chains, so explain it by the seed.
        reason = f"Its seed has another match, so h stays {before}."
        if after > before:
            reason = f"Its seed has no match as good left, so h goes from {before} to {after}."
    legs = explainer.legs(step + updated, *cell)
    change = f"h {before} → {after}" if after > before else f"h stays {before}"
    responses = {str(-rise): Response("Pruning never lowers h.") for rise in (1, 2)}
    return Question(
        form="number",
        text=f"By how much does h change at {place(cell)}, now that {name} is pruned?",
        step=step,
        cell=cell,
        number=after - before,
        responses=responses
        | {str(after - before): Response(f"By {after - before}. {reason}", right=True)},
        low=Response("{} is too low. Look for the best chain from there, now without that match."),
        other=Response("{} is too high. Compare the best chain with that match and without it."),
        hint="h rises only where every cheapest chain used that match. Elsewhere the answer is 0.",
        teaches=(point,),
        solution=(Mark(cell, change, "right"),),
        chain={column: legs[column].tolist() for column in legs.dtype.names or ()},
        then=step + updated,
    )
