"""The consistency checks of a loaded run.

A file may be damaged or edited, and the replay uses its numbers as array indices without testing
them. So every index, range and reference between events is checked here, once.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine import _seed_charges
from engine._costs import Costs
from engine._events import NO_ROW, Event, Floor, Letters, Mode, Outcome, Recording, Shape
from engine._files.saved import FIRST_EVENT_LINE
from engine._files.text import problem
from engine._geometry import Grid
from engine._replay.trace import Trace

_Mask = NDArray[np.bool_]
_Indices = NDArray[np.intp]


def check(trace: Trace) -> None:
    """Raise `InputError`, naming the line, if the trace is inconsistent.

    The order matters, because a check indexes arrays with values that earlier checks validated.
    """
    grid, recording = trace._grid, trace._recording
    _check_matches(grid, recording, trace.options.costs)
    _check_states(grid, recording, trace.options.records("passes"))
    if trace.options.records("passes"):
        _check_blocks(grid, recording)
        _check_ranges(grid, recording)
        _check_passes(grid, recording)
        _check_between_passes(recording)
    elif trace.options.records("blocks"):
        _require(recording.events["kind"] == Event.EXPAND, "a baseline has only EXPAND events.")
        _check_blocks(grid, recording)
        return
    else:
        _check_parents(grid, recording, trace.modes)
        _check_pops(recording, trace.modes)
    _check_prunes(recording)
    _check_contours(grid, recording)
    _check_modes_of_prunes(recording, trace.modes)
    _check_moves(recording)
    if trace.result is not None and not trace.stopped:
        last = [row[:4] for row in recording.events[-1:].tolist()]
        if last != [(Event.EXPAND, grid.n, grid.m, trace.result.distance)] or trace.modes[-1]:
            raise problem(len(recording.events) + 1, "the search does not end at the target.")


def _require(valid: _Mask, message: str, events: _Indices | None = None) -> None:
    """Raise an error for the first event whose entry in `valid` is false.

    By default, `valid` has one entry for every event. If it covers only some events, `events` gives
    the index of the event that each entry is about.
    """
    if not valid.all():
        first = np.argmin(valid) if events is None else events[~valid].min()
        raise problem(FIRST_EVENT_LINE + int(first), message)


def _within(values: Any, lowest: Any, highest: Any) -> _Mask:
    return np.asarray((lowest <= values) & (values <= highest))


def _is_first(values: NDArray[Any]) -> _Mask:
    """Return a mask of the first occurrence of each value."""
    first = np.zeros(len(values), np.bool_)
    first[np.unique(values, return_index=True)[1]] = True
    return first


def _events_of(recording: Recording, *kinds: Event) -> _Indices:
    return np.flatnonzero(np.isin(recording.events["kind"], kinds))


def _check_matches(grid: Grid, recording: Recording, costs: Costs) -> None:
    """Check that each match spans one seed and has a possible cost and layer, in sorted order."""
    i, j, i_end, j_end, cost = (
        recording.matches[name].astype(np.int64) for name in ("i", "j", "i_end", "j_end", "cost")
    )
    valid = _within(i, 0, (grid.seeds - 1) * grid.k) & (i % grid.k == 0) & (i_end == i + grid.k)
    valid &= _within(j, 0, j_end) & (j_end <= grid.m)
    lost = grid.k - (j_end - j)  # The letters of the seed that are deleted, or -1 for an insertion.
    fits = _within(cost, abs(lost), grid.r - 1)
    if recording.overhangs.any():
        longest = _seed_charges.overhang(costs, grid.k, grid.r)
        fits = np.where(recording.overhangs, (cost == 1) & _within(lost, 1, longest), fits)
    valid &= fits
    valid &= _within(recording.layers, 0, grid.r * (grid.seeds - i // grid.k))
    valid[1:] &= np.diff(i * (grid.m + 1) + j) >= 0
    if not valid.all():
        raise problem(1, f"match {np.argmin(valid):,} is out of range or out of order.")


def _check_states(grid: Grid, recording: Recording, has_passes: bool) -> None:
    events = recording.events
    dearest_path = (grid.n + grid.m) * max(grid.mismatch, grid.gap_open + grid.gap_extend)
    for name, highest in {"i": grid.n, "j": grid.m}.items():
        _require(_within(events[name], 0, highest), f"{name} must be from 0 to {highest:,}.")
    has_g = (events["kind"] == Event.EXPAND) | (not has_passes)
    valid = _within(events["g"], 0, dearest_path)
    _require(valid | ~has_g, f"g must be from 0 to {dearest_path:,}.")
    _require((events["g"] == -1) | has_g, "g must be -1 between passes.")
    valid, wanted = _within(events["h"], 0, dearest_path), f"from 0 to {dearest_path:,}"
    if recording.h.size:
        valid, wanted = events["h"] == recording.h[events["j"], events["i"]], "that of the table"
    valid = np.where(events["kind"] == Event.EXTEND, events["h"] == -1, valid)
    _require(valid, f"h must be {wanted}, or -1 for an EXTEND.")


def _check_blocks(grid: Grid, recording: Recording) -> None:
    blocks, at = recording.blocks, _events_of(recording, Event.EXPAND)
    valid = recording.events["ref"][at] == np.arange(len(at))
    _require(valid, "ref must be the number of blocks before this one.", at)
    valid = _within(blocks["i"], 0, blocks["i_end"]) & (blocks["i_end"] <= grid.n)
    valid &= _within(blocks["j"], 0, blocks["j_end"]) & (blocks["j_end"] <= grid.m)
    _require(valid, "the block is not inside the grid.", at)
    is_square = blocks["i_end"] - blocks["i"] == blocks["j_end"] - blocks["j"]
    is_run = np.isin(blocks["shape"], (Shape.FORWARD, Shape.BACKWARD)) & is_square
    valid = (blocks["shape"] == Shape.RECTANGLE) | (is_run & (len(recording.ranges) == 0))
    _require(valid, "the block must be a rectangle, or a diagonal run.", at)
    # A block's `round` can be the threshold of its pass. Doubling can take a threshold to twice the
    # distance, and the first threshold can be far above the distance of a tiny pair.
    highest = min(2 * (grid.n + grid.m) + 1024, np.iinfo(np.int32).max)
    _require(_within(blocks["round"], 0, highest), "the block's round is out of range.", at)


def _check_ranges(grid: Grid, recording: Recording) -> None:
    """Check the ranges of rows in each block. docs/events.md explains their columns."""
    blocks, ranges, at = recording.blocks, recording.ranges, _events_of(recording, Event.EXPAND)
    rows, live = (blocks["j"], blocks["j_end"]), (ranges["live"], ranges["live_end"])
    for name, (top, bottom) in {"live": rows, "fixed": live, "reused": rows}.items():
        start, end = ranges[name], ranges[f"{name}_end"]
        valid = _within(start, np.maximum(top, 0), end) & (end <= bottom)
        _require(
            valid | (start == NO_ROW) & (end == NO_ROW),
            f"the range of {name} rows is reversed or out of bounds.",
            at,
        )
    is_cut = _within(ranges["cut_j"], 1, np.minimum(blocks["j_end"] + 1, grid.m))
    for name in ("cut_g", "cut_h"):
        is_cut &= _within(ranges[name], 0, grid.n + grid.m)
    is_open = (ranges["cut_j"] == NO_ROW) & (ranges["cut_g"] == -1) & (ranges["cut_h"] == -1)
    valid = np.where(np.isin(ranges["floor"], (Floor.END, Floor.SCOUT)), is_open, is_cut)
    _require(
        valid & np.isin(ranges["floor"], list(Floor)),
        "the block's floor is unknown, or does not fit its cut_j, cut_g and cut_h.",
        at,
    )


def _check_passes(grid: Grid, recording: Recording) -> None:
    """Check that each pass starts in column 0, and that its blocks adjoin and share a threshold."""
    passes, blocks, removed = recording.passes, recording.blocks, recording.prepruned
    valid = np.isin(passes["outcome"], list(Outcome))
    valid &= _within(passes["bound"], 0, max(grid.n, grid.m))
    starts = np.flatnonzero(blocks["i"] == 0)
    if not (valid.all() and np.array_equal(passes["block"], starts)):
        raise problem(1, '"passes" does not fit the blocks.')
    valid = _within(removed, 0, len(recording.matches) - 1) & (np.diff(removed, prepend=-1) > 0)
    if not valid.all() or recording.layers[removed].any():
        raise problem(1, '"prepruned" must name matches in slot 0, in order.')

    at = _events_of(recording, Event.EXPAND)
    valid = blocks["i"] == np.append(0, blocks["i_end"][:-1] + 1)[: len(blocks)]
    _require(valid | (blocks["i"] == 0), "the block does not follow the one before.", at)
    thresholds = np.repeat(passes["threshold"], np.diff(starts, append=len(blocks)))
    _require(blocks["round"] == thresholds, "the block's round is not its pass's threshold.", at)


def _check_between_passes(recording: Recording) -> None:
    """Check that a method with passes prunes only between them, and never a pre-pruned match."""
    events, kinds = recording.events, recording.events["kind"]
    valid = np.isin(kinds, (Event.EXPAND, Event.PRUNE, Event.CONTOUR))
    _require(valid, "this method has only EXPAND, PRUNE and CONTOUR events.")
    prunes = _events_of(recording, Event.PRUNE)
    blocks_before = np.cumsum(kinds == Event.EXPAND)[prunes]
    valid = np.isin(blocks_before, [*recording.passes["block"], len(recording.blocks)])
    _require(valid, "matches are pruned only between passes.", prunes)
    valid = ~np.isin(events["ref"][prunes], recording.prepruned)
    _require(valid, "this match was already removed by pre-pruning.", prunes)


def _check_parents(grid: Grid, recording: Recording, modes: Letters) -> None:
    """Check that each state's parent is an earlier event, so that every path ends at the start."""
    events = recording.events
    children = _events_of(recording, Event.OPEN, Event.EXTEND)
    is_root = events["ref"][children] == -1
    roots, children = children[is_root], children[~is_root]
    root = events[roots]
    valid = (roots == np.arange(len(roots))) & (root["i"] == root["j"]) & (root["g"] == 0)
    _require(
        valid & (modes[roots] == Mode.NO_GAP),
        "only the first states may be without a parent.",
        roots,
    )

    child = events[children]
    message = "ref must be the earlier EXPAND of this state's parent."
    _require(_within(child["ref"], 0, children - 1), message, children)
    parent = events[child["ref"]]
    across, down, cost = (child[name] - parent[name] for name in ("i", "j", "g"))
    valid = (parent["kind"] == Event.EXPAND) & (across >= 0) & (down >= 0)
    valid &= _is_edge(grid, across, down, cost, modes[child["ref"]], modes[children])
    _require(valid, message, children)
    valid = (child["kind"] == Event.OPEN) | (modes[children] == Mode.NO_GAP)
    _require(valid, "a state in a gap is never extended.", children)


def _is_edge(grid: Grid, across: Any, down: Any, cost: Any, before: Any, after: Any) -> _Mask:
    """Return which steps are one edge between these modes, and then perhaps equal letters."""
    from_gap, into_gap = before != Mode.NO_GAP, after != Mode.NO_GAP
    pairs_letters = (across > 0) & ((cost == 0) | (cost == grid.mismatch))
    diagonal = (across == down) & ~into_gap & np.where(from_gap, cost == 0, pairs_letters)
    gap = cost == grid.gap_extend + grid.gap_open * ~from_gap
    if grid.gap_open:
        gap &= into_gap & (~from_gap | (before == after))
        gap &= (across == (after == Mode.DELETION)) & (down == (after == Mode.INSERTION))
    else:
        gap &= abs(across - down) == 1
    return np.asarray(diagonal | gap)


def _check_pops(recording: Recording, modes: Letters) -> None:
    """Check that each popped state was opened earlier, and is still in the queue."""
    pops = _events_of(recording, Event.EXPAND, Event.REORDER, Event.SKIP)
    popped = recording.events[pops]
    message = "ref must be the earlier OPEN of this state."
    _require(_within(popped["ref"], 0, pops - 1), message, pops)
    opened = recording.events[popped["ref"]]
    same = opened[["i", "j", "g"]] == popped[["i", "j", "g"]]
    same &= modes[popped["ref"]] == modes[pops]
    _require(same & (opened["kind"] == Event.OPEN), message, pops)
    left_at = np.full(len(recording.events), len(recording.events))
    leaves = popped["kind"] != Event.REORDER
    np.minimum.at(left_at, popped["ref"][leaves], pops[leaves])
    _require(pops <= left_at[popped["ref"]], "this state has already left the queue.", pops)


def _check_prunes(recording: Recording) -> None:
    """Check that matches are pruned at most once, and are pruned or kept only at an expansion."""
    events, kept, last_match = recording.events, recording.kept, len(recording.matches) - 1
    prunes = _events_of(recording, Event.PRUNE)
    rows = events["ref"][prunes]
    valid = _within(rows, 0, last_match) & _is_first(rows)
    _require(valid, "ref must be a match that is not yet pruned.", prunes)
    after = np.isin(events["kind"][prunes - 1], (Event.EXPAND, Event.PRUNE, Event.CONTOUR))
    _require(after & (prunes > 0), "only an expansion can prune.", prunes)

    valid = _within(kept["match"], 0, last_match) & _within(kept["needed_by"], 0, last_match)
    valid &= events["kind"][kept["event"]] == Event.EXPAND
    _require(valid, '"kept" must name matches, at an EXPAND.', kept["event"])


def _check_modes_of_prunes(recording: Recording, modes: Letters) -> None:
    """Check that a prune has the mode of the expansion that caused it."""
    at = _events_of(recording, Event.PRUNE, Event.CONTOUR)
    _require(modes[at] == modes[at - 1], '"mode" must be that of the expanded state.', at)


def _check_contours(grid: Grid, recording: Recording) -> None:
    """Check that each update of the layers directly follows the prune that caused it."""
    events, contours = recording.events, recording.contours
    updates = _events_of(recording, Event.CONTOUR)
    valid = events["ref"][updates] == np.arange(len(updates))
    _require(valid, "ref must be the number of CONTOUR events before this one.", updates)
    before = events[updates - 1]
    valid = (updates > 0) & (before["kind"] == Event.PRUNE) & (before["ref"] == contours["match"])
    _require(valid, "a CONTOUR must follow the PRUNE of its match.", updates)
    rise = np.diff(contours["offset"].astype(np.int64), prepend=0)
    removed = np.diff(contours["removals"].astype(np.int64), prepend=0)
    _require(_within(rise, 0, grid.penalty * removed), '"offset" is out of range.', updates)


def _check_moves(recording: Recording) -> None:
    """Check that a match moves only from its layer to a lower one, and removed layers are empty."""
    moves, removed, slots = recording.moves, recording.removals["slot"], recording.layers.copy()
    updates = _events_of(recording, Event.CONTOUR)
    moved_at = np.repeat(updates, np.diff(recording.contours["moves"], prepend=0))
    removed_at = np.repeat(updates, np.diff(recording.contours["removals"], prepend=0))
    top = slots.max(initial=0)

    valid = _within(moves["match"], 0, len(slots) - 1)
    valid &= (moves["target"] >= 0) & (moves["target"] < moves["source"])
    _require(valid, "a move must take a match to a lower slot.", moved_at)
    order = np.argsort(moves["match"], kind="stable")
    by_match = moves[order]
    is_first = np.diff(by_match["match"], prepend=-1) > 0
    origin = np.where(is_first, slots[by_match["match"]], np.roll(by_match["target"], 1))
    _require(
        by_match["source"] == origin,
        "a move must start in the slot that its match is in.",
        moved_at[order],
    )

    valid = _within(removed, 1, top) & _is_first(removed)
    _require(valid, '"removed" must name slots that exist and were not removed before.', removed_at)
    # For each slot, find the last event at which it still holds a match.
    used_until = np.zeros(top + 1, np.intp)
    np.maximum.at(used_until, moves["source"], moved_at)
    np.minimum.at(slots, moves["match"], moves["target"])
    used_until[slots] = len(recording.events)
    _require(
        used_until[removed] <= removed_at,
        "a slot is removed while it still holds a match.",
        removed_at,
    )
