"""The options of the search."""

from functools import partial

from engine._options import BASELINES, SEED_HEURISTICS
from explorer.app.form.fields import Column, Field, Heading, Part, Row, Select, Slider, Switch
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


class SearchOptions:
    def __init__(self, store: Search, top: Part | None = None) -> None:
        self._store = store
        widgets: dict[str, Field] = {
            "method": Select(
                label="Method",
                options=METHODS,
                description="A*, or one of the classic algorithms that it is compared with.",
            ),
            "heuristic": Select(
                label="Heuristic",
                options=HEURISTICS,
                description="How h estimates the edits to come. Each is at least as sharp as "
                "the seed heuristic before it.",
            ),
            "prune": Select(
                label="Pruning",
                options=PRUNES,
                description="Drop a match once its start or end is expanded, which raises h "
                "behind the search.",
            ),
            "r": Select(
                label="Matches, r",
                options={"1: exact": 1, "2: one edit": 2},
                description="What a missed seed costs. With 2, seeds also match with one edit.",
            ),
            "k": Slider(
                label="Seed length, k",
                end=_SLIDER_END,
                value=3,
                description="Short seeds foresee more edits, but match more often by chance.",
            ),
            "dt": Switch(
                label="Diagonal transition",
                description="Keep only the farthest state for each cost and diagonal.",
            ),
        }
        self._widgets = widgets
        self._automatic = Switch(
            label="Choose k and r for me",
            description="From the pair's length and an estimate of its divergence.",
        )
        self.view = Column(
            Heading("Search") if top is None else top,
            widgets["method"],
            widgets["heuristic"],
            Row(widgets["prune"], widgets["r"]),
            widgets["k"],
            self._automatic,
            widgets["dt"],
        )
        for name in ("method", "heuristic", "prune", "dt"):
            widgets[name].on_change(partial(self._set, name))
        widgets["k"].on_change(lambda k: store.set_options(k=k, r=min(k, widgets["r"].value)))
        widgets["r"].on_change(lambda r: store.set_options(k=max(r, widgets["k"].value), r=r))
        self._automatic.on_change(self._choose)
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
        widgets["k"].end = max(_SLIDER_END, values["k"])
        for name, widget in widgets.items():
            widget.param.update(value=values[name], disabled=not applies.get(name, seeded))
        self._automatic.param.update(value=store.k is None, disabled=not seeded)
