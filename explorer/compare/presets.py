"""The ready-made comparisons."""

from typing import Any, NamedTuple


class Preset(NamedTuple):
    name: str
    hint: str
    example: str  # shows the effect well; used unless the visitor has chosen a pair
    panes: tuple[dict[str, Any], ...]  # what differs from the options that suit the pair


PRESETS = {
    "pruning": Preset(
        "Pruning", "Pruning off and on", "random", ({"prune": "none"}, {"prune": "start"})
    ),
    "heuristics": Preset(
        "SH, CSH, GCSH",
        "Seeds alone, chained, and chained with gap costs",
        "chains",
        tuple({"heuristic": name} for name in ("sh", "csh", "gcsh")),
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
        "Band doubling, A*PA2 with the gap cost and with GCSH, and A*PA",
        "mitochondrion",
        (
            {"method": "band"},
            *({"method": "astarpa2", "heuristic": name} for name in ("gap", "gcsh")),
            {"method": "astar", "heuristic": "gcsh", "dt": True},
        ),
    ),
}
