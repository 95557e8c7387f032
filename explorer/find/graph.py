"""A small decision graph of Distribution Sensitive Bucketing, for the browser to step through."""

from dataclasses import asdict
from typing import Any, NamedTuple

from engine import InputError, LimitError, Limits
from engine.bucketing import Thresholds, decision_graph
from engine.bucketing.details import LONGEST
from engine.running import Monitor

MOST_NODES = 600
PRESET_ERROR_RATE = 0.3
ALPHABETS = ("AC", "ACG", "ACGT")
RANGES = {"accept": (1, 1_000_000), "prune": (0, 1), "depth": (1, LONGEST)}


class Setting(NamedTuple):
    letters: str
    thresholds: Thresholds


class Preset(NamedTuple):
    name: str
    hint: str
    setting: Setting


PRESETS = (
    Preset(
        "Small",
        "An alphabet of two letters, and k-mers of up to three",
        Setting("AC", Thresholds(accept=2.5, prune=0.1, depth=3)),
    ),
    Preset(
        "Every reason",
        "A lower threshold for pruning, so that nodes with gaps branch too",
        Setting("AC", Thresholds(accept=3, prune=0.05, depth=4)),
    ),
    Preset(
        "DNA",
        "All four letters: a node that branches has 24 children",
        Setting("ACGT", Thresholds(accept=7, prune=0.2, depth=2)),
    ),
)


def written_graph(error_rate: float, setting: Setting, monitor: Monitor) -> dict[str, Any]:
    """Build the graph and return it as data for JSON. Raise `InputError` if it is too large."""
    too_large = InputError(
        f"This graph has over {MOST_NODES} nodes, too many to draw: "
        "use a higher value for 'prune', or a lower one for 'accept' or 'depth'."
    )
    try:
        graph = decision_graph(
            error_rate,
            setting.thresholds,
            setting.letters,
            # The limit counts edges, and a node has up to three.
            limits=Limits(states=3 * MOST_NODES),
            cancel=monitor.cancel,
        )
    except LimitError:
        raise too_large from None
    if len(graph.nodes) > MOST_NODES:
        raise too_large
    nodes = [
        asdict(node) | {"edges": [edge._asdict() for edge in node.edges]} for node in graph.nodes
    ]
    return {"nodes": nodes, "thresholds": asdict(graph.thresholds), "letters": setting.letters}
