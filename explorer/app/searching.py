"""Running a search within the server's limits."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import engine
from engine.running import Monitor
from explorer.app.settings import SETTINGS
from explorer.pairs import Pair


def run_search(pair: Pair, search: Mapping[str, Any], monitor: Monitor) -> engine.Trace:
    """Return a pair's trace: its saved run, for as long as the options are that run's."""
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
