"""Runs Find on a lesson's simulated read, to get its collisions and the number of its hits."""

from typing import Any, NamedTuple

from explorer.pairs import Pair


class Seeding(NamedTuple):
    # Each is (i, j, i_end, j_end, cost), where the cost is 1 if the k-mers differ.
    matches: list[tuple[int, ...]]
    figures: dict[str, float | None]


def seeding_of(pair: Pair, setting: dict[str, Any]) -> Seeding:
    """Search for B in A. `setting` has the error rate, and k or the three bucket thresholds."""
    # Import here, so that other lessons do not wait for Find's kernels.
    from engine.bucketing import Index, Thresholds

    rule = {name: value for name, value in setting.items() if name not in ("error_rate", "k")}
    index = Index(
        pair.a,
        setting["error_rate"],
        read_length=len(pair.b),
        k=setting.get("k"),
        thresholds=Thresholds(**rule) if rule else None,
    )
    points = index.collisions(pair.b).points
    points = points[points["strand"] == "+"][["i", "j", "i_end", "j_end", "exact"]]
    matches = sorted((*ends, int(not exact)) for *ends, exact in points.tolist())
    figures = {
        "n": len(pair.a),
        "m": len(pair.b),
        "k": setting.get("k"),
        "matches": len(matches),
        "unequal": sum(match[4] for match in matches),
        "hits": len(index.find(pair.b)),
    }
    return Seeding(matches, figures)
