"""The limits that one server puts on its visitors, and running a search within them.

`astar-explorer serve` changes `SETTINGS` according to its flags, before the server starts.
"""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import engine
from engine import Limits
from engine.running import Monitor
from explorer.pairs import Pair

# These are lower than the engine's defaults, because every event is sent to a browser and held in
# its memory.
_LIMITS = Limits(length=2_000_000, size=200_000_000, matches=2_000_000, events=3_000_000)


@dataclass
class Settings:
    limits: Limits = _LIMITS
    lessons: Path | None = None  # A folder of lessons to offer beside the bundled ones.
    # How many long searches may run at once. Further ones wait their turn.
    searches: int = max(os.cpu_count() or 1, 2)


SETTINGS = Settings()


def run_search(pair: Pair, search: Mapping[str, Any], monitor: Monitor) -> engine.Trace:
    """Return the trace of a search. A saved run is returned as it is if its options match."""
    if pair.saved and pair.saved.options.search == search:
        return pair.saved
    trace = engine.trace(
        pair.a,
        pair.b,
        **search,
        limits=SETTINGS.limits,
        progress=monitor.progress,
        cancel=monitor.cancel,
    )
    return replace(trace, names=pair.names)
