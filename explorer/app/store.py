"""The state of one visitor's session. Views read and change it, and it builds no widgets."""

from collections.abc import Mapping
from typing import Any

import param

from engine import Costs, Trace
from engine.options import HEURISTICS, OPTIONS, Option, before_pruning_by_hand
from explorer.pairs import DEFAULT_SEARCH, PENDING, Pair, example_pair, example_search

AT_THE_END = -1  # As a step, this means the last one, however long the run turns out to be.


def _parameter(option: Option) -> Any:
    if option.kind is int:
        return param.Integer(option.default, allow_None=True, bounds=option.bounds, doc=option.help)
    if option.kind is Costs:
        return param.ClassSelector(default=option.default, class_=Costs, doc=option.help)
    if option is OPTIONS["heuristic"]:
        return param.String(option.default, doc=option.help)
    return param.Selector(default=option.default, objects=list(option.values), doc=option.help)


_Options: Any = param.parameterized_class(
    "Options", {name: _parameter(option) for name, option in OPTIONS.items()}
)


class Search(_Options):
    """The options of one search."""

    chosen = param.Tuple((3, 1), doc="The k and r that the latest run used, automatic or not.")

    @property
    def search(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in OPTIONS}

    def set_options(self, **options: Any) -> None:
        """Record options that the visitor has changed."""
        self.param.update(**options)


class Store(Search):
    """The pair, the search options and the display settings, which all pages share."""

    page = param.String("explore")
    dark = param.Boolean(False)
    unit = param.Number(1.0, doc="The factor by which a large screen enlarges the page.")
    narrow = param.Boolean(False, doc="Whether the screen is a phone's.")
    first_visit = param.Boolean(False, doc="Whether the visitor's address named no run.")
    all_tools = param.Boolean(True, doc="Whether Explore shows its advanced tools.")
    pair: Pair = param.Parameter(PENDING)
    panes: list[dict[str, Any]] = param.List(doc="The options of each pane on the Compare page.")
    # The step at which the next run opens. With None, the replay keeps its present position.
    step = param.Integer(None, allow_None=True)
    notices = param.List(item_type=str, doc="Shown with a run until its pair or options change.")
    detours = param.Integer(0, doc="Raising this count adds an entry to the browser's history.")

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        self._set_by_visitor: set[str] = set()  # The names of options that the visitor has set.

    def open(self, pair: Pair, search: Mapping[str, Any], step: int = 0, **more: Any) -> None:
        """Show a pair with these options, forgetting which options the visitor had set before."""
        self._set_by_visitor = set()
        self.param.update({"pair": pair, "step": step, "notices": [], **search, **more})

    def take_detour(self, pair: Pair, search: Mapping[str, Any]) -> None:
        """Open a run as a new entry in the browser's history, so that Back returns to this one."""
        self.open(pair, search, _first_step(pair), detours=self.detours + 1)

    def open_example(self, key: str) -> None:
        self.open(example_pair(key), example_search(key) | {"costs": self.costs})

    def open_saved(self, trace: Trace) -> None:
        pair = Pair(trace.a, trace.b, trace.names, saved=trace)
        self.open(pair, trace.options.search, _first_step(pair))

    def set_pair(self, pair: Pair, *, edited: bool = False) -> None:
        """Change the pair, and reset the options that may not suit the new one.

        A long pair that the visitor supplied resets all options. Any other pair resets k and r if
        its length differs much from the last pair's. Options that the visitor has set are always
        kept, and so are the costs, which decide what the right answer is. `edited` means that the
        pair is a small change to the last one, so the replay keeps its position.
        """
        long = pair.is_long and not pair.origin and not edited
        stale = OPTIONS if long else [] if pair.resembles(self.pair) else ["k", "r"]
        kept = self._set_by_visitor | {"costs"}
        fresh = {name: DEFAULT_SEARCH[name] for name in stale if name not in kept}
        # A formula needs a table of h for the whole grid, which is too large for a long pair.
        if long and self.heuristic not in HEURISTICS:
            fresh["heuristic"] = DEFAULT_SEARCH["heuristic"]
        step = None if edited else AT_THE_END if long else 0
        self.param.update(pair=pair, step=step, notices=[], **self._without_hand_prunes() | fresh)

    def set_options(self, **options: Any) -> None:
        self._set_by_visitor |= options.keys()
        if any(options[name] != getattr(self, name) for name in options.keys() & {"k", "r"}):
            options = self._without_hand_prunes() | options
        self.param.update(notices=[], **options)

    def _without_hand_prunes(self) -> dict[str, Any]:
        """Return the change of options, if any, that undoes the visitor's pruning by hand.

        Such prunes refer to matches by position, so they mean nothing once the matches change.
        """
        whole = before_pruning_by_hand(self.heuristic)
        return {"heuristic": whole} if whole else {}


def _first_step(pair: Pair) -> int:
    """Return the step to open at. Nobody steps through a long pair, so it opens at its end."""
    return AT_THE_END if pair.is_long else 0
