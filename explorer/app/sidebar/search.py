"""The options of the search."""

from functools import partial

import panel_material_ui as mui
from panel.viewable import Viewable

from engine._options import BASELINES, SEED_HEURISTICS
from explorer.app.fields import Select
from explorer.app.sidebar.widgets import FIELD, HALF, Echo, column, heading, row
from explorer.app.store import SEARCH, Search

METHODS = {
    "A*, band if it gives up": "auto",
    "A* alone": "astar",
    "Full table": "dp",
    "Band doubling": "band",
    "WFA": "wfa",
    "BiWFA": "biwfa",
}
HEURISTICS = {
    "None (Dijkstra)": "none",
    "Gap cost": "gap",
    "SH: seeds": "sh",
    "CSH: chained seeds": "csh",
    "GCSH: chains and gaps": "gcsh",
}
PRUNES = {"Off": "none", "At starts": "start", "At ends": "end", "At both": "both"}
_SLIDER_END = 20
_SWITCH = {"size": "small", "margin": (2, 12, 2, 18), "sx": {"& + span": {"fontSize": 14}}}


class SearchOptions:
    def __init__(self, store: Search, top: Viewable | None = None) -> None:
        self._store, self._echo = store, Echo()
        self._widgets = widgets = {
            "method": Select(
                label="Method",
                options=METHODS,
                description="A*, or one of the classic algorithms that it is compared with.",
                **FIELD,
            ),
            "heuristic": Select(
                label="Heuristic",
                options=HEURISTICS,
                description="How h estimates the edits to come. Each is at least as sharp as "
                "the seed heuristic before it.",
                **FIELD,
            ),
            "prune": Select(
                label="Pruning",
                options=PRUNES,
                description="Drop a match once its start or end is expanded, which raises h "
                "behind the search.",
                **HALF,
            ),
            "r": Select(
                label="Matches, r",
                options={"1: exact": 1, "2: one edit": 2},
                description="What a missed seed costs. With 2, seeds also match with one edit.",
                **HALF,
            ),
            "k": mui.IntSlider(
                label="Seed length, k",
                start=1,
                end=_SLIDER_END,
                value=3,
                description="Short seeds foresee more edits, but match more often by chance.",
                **FIELD | {"margin": (4, 16, 0, 14)},
            ),
            "dt": mui.Switch(
                label="Diagonal transition",
                description="Keep only the farthest state for each cost and diagonal.",
                **_SWITCH,
            ),
        }
        self._automatic = mui.Switch(
            label="Choose k and r for me",
            description="From the pair's length and an estimate of its divergence.",
            **_SWITCH,
        )
        self.view = column(
            heading("Search") if top is None else top,
            widgets["method"],
            widgets["heuristic"],
            row(widgets["prune"], widgets["r"]),
            widgets["k"],
            self._automatic,
            widgets["dt"],
        )
        for name in ("method", "heuristic", "prune", "dt"):
            self._echo.watch(widgets[name], partial(self._set, name))
        self._echo.watch(
            widgets["k"], lambda k: store.set_options(k=k, r=min(k, widgets["r"].value))
        )
        self._echo.watch(
            widgets["r"], lambda r: store.set_options(k=max(r, widgets["k"].value), r=r)
        )
        self._echo.watch(self._automatic, self._choose)
        store.param.watch(lambda *_: self._show(), [*SEARCH, "chosen"])
        self._show()

    def _set(self, name: str, value: object) -> None:
        self._store.set_options(**{name: value})

    def _choose(self, automatic: bool) -> None:
        k, r = (None, None) if automatic else self._store.chosen
        self._store.set_options(k=k, r=r)

    def _show(self) -> None:
        store, widgets = self._store, self._widgets
        values = store.search | {"k": store.k or store.chosen[0], "r": store.r or store.chosen[1]}
        searches = store.method not in BASELINES
        seeded = searches and store.heuristic in SEED_HEURISTICS
        applies = {"method": True, "heuristic": searches, "dt": searches}
        with self._echo.updating():
            widgets["k"].end = max(_SLIDER_END, values["k"])
            for name, widget in widgets.items():
                widget.param.update(value=values[name], disabled=not applies.get(name, seeded))
            self._automatic.param.update(value=store.k is None, disabled=not seeded)
