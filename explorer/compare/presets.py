"""The ready-made comparisons."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from engine.options import COSTS


class Preset(NamedTuple):
    name: str
    hint: str
    # An example that shows the effect well. It is used unless the visitor has chosen a pair.
    example: str
    # For each pane, the options that differ from those that suit the pair.
    panes: tuple[dict[str, Any], ...]
    # What the panes' shared timeline counts: "work" (states), "columns" or "time".
    clock: str = "work"
    needs_example: bool = False  # Whether the example replaces even a pair that the visitor chose.


_SEED_HEURISTICS = tuple({"heuristic": name} for name in ("sh", "csh", "gcsh"))

PRESETS = {
    "pruning": Preset(
        "Pruning", "Pruning off and on", "random", ({"prune": "none"}, {"prune": "start"})
    ),
    "figure3": Preset(
        "Fig. 3",
        "As in the paper: one small pair with its layers, under SH, CSH and GCSH",
        "layers",
        _SEED_HEURISTICS,
        needs_example=True,
    ),
    "heuristics": Preset(
        "SH, CSH, GCSH",
        "Seeds alone, chained, and chained with gap costs",
        "chains",
        _SEED_HEURISTICS,
    ),
    "inexact": Preset("Inexact", "Exact and inexact matches", "random", ({"r": 1}, {"r": 2})),
    "dt": Preset("DT", "Diagonal transition off and on", "hard", ({"dt": False}, {"dt": True})),
    "classics": Preset(
        "Classics",
        "The classic algorithms against A*PA",
        "random",
        (*({"method": m} for m in ("band", "wfa", "biwfa")), {"heuristic": "gcsh", "dt": True}),
    ),
    "blocks": Preset(
        "Blocks",
        "A race by time: band doubling, A*PA2 with the gap cost and with GCSH, and A*PA",
        "mitochondrion",
        (
            {"method": "band"},
            *({"method": "astarpa2", "heuristic": name} for name in ("gap", "gcsh")),
            {"method": "astar", "heuristic": "gcsh", "dt": True},
        ),
        clock="time",
    ),
    "costs": Preset(
        "Costs",
        "Unit costs, which scatter a gap, against a cost for opening each gap",
        "scattered",
        tuple({"costs": costs} for costs in COSTS),
    ),
}


def preset_of(panes: Sequence[Mapping[str, Any]], example: str | None) -> str:
    """Return the key of the preset that these panes match, or "" if there is none.

    A link holds only the panes, so the preset has to be recognised from them.
    """

    def fits(preset: Preset) -> bool:
        if len(preset.panes) != len(panes) or (preset.needs_example and preset.example != example):
            return False
        shared = panes[0].keys() - {name for changes in preset.panes for name in changes}
        return all(
            pane == {**pane, **{name: panes[0][name] for name in shared}, **changes}
            for pane, changes in zip(panes, preset.panes, strict=True)
        )

    return next((key for key, preset in PRESETS.items() if fits(preset)), "")
