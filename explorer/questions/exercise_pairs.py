"""Generates pairs to practise on, which are small but still instructive."""

from collections.abc import Mapping
from itertools import count
from typing import Any

import engine
from engine.options import SEED_HEURISTICS
from explorer.pairs import DEFAULT_SEARCH, Pair, generated


def fresh_exercise(
    topic: str, search: Mapping[str, Any], after: int
) -> tuple[Pair, dict[str, Any]]:
    """Return a new pair to practise on, and options for it.

    The pair is the first instructive one whose random seed is above `after`. The options are
    those of `search`, changed only as far as `topic` needs.
    """
    r = search["r"] or 1
    options = {**search, "k": 2 + r, "r": r, "method": "auto", "costs": DEFAULT_SEARCH["costs"]}
    asks_about_dijkstra = (topic, options["heuristic"]) == ("next", "none")
    if options["heuristic"] not in SEED_HEURISTICS and not asks_about_dijkstra:
        options["heuristic"] = "csh"
    if topic == "prune" and options["prune"] == "none":
        options["prune"] = "start"
    for seed in count(after + 1):
        pair = generated(n=24, e=0.25, seed=seed, indel=2)
        sh, csh, gcsh = (engine.align(pair.a, pair.b, name, 3, 1).stats for name in SEED_HEURISTICS)
        # A pair is instructive if the three heuristics differ, and it has enough prunes.
        if 0 < sh.h0 < csh.h0 < gcsh.h0 and csh.pruned >= 4:
            break
    return pair, options
