"""What one visitor has chosen. Views read it and change it; it builds no widgets."""

from collections.abc import Mapping
from typing import Any

import param

from engine import Trace
from engine.options import OPTIONS, Option
from explorer.pairs import PENDING, Pair, example_pair, example_search

AT_THE_END = -1  # a step


def _parameter(option: Option) -> Any:
    if option.kind is int:
        return param.Integer(option.default, allow_None=True, bounds=option.bounds, doc=option.help)
    if option is OPTIONS["heuristic"]:
        return param.String(option.default, doc=option.help)
    return param.Selector(default=option.default, objects=list(option.values), doc=option.help)


_Options: Any = param.parameterized_class(
    "Options", {name: _parameter(option) for name, option in OPTIONS.items()}
)


class Search(_Options):
    """The options of one search."""

    chosen = param.Tuple((3, 1), doc="The k and r of the latest run, whoever chose them.")

    @property
    def search(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in OPTIONS}

    def set_options(self, **options: Any) -> None:
        """The visitor has changed these."""
        self.param.update(**options)


class Store(Search):
    page = param.String("explore")
    dark = param.Boolean(False)
    unit = param.Number(1.0, doc="By how much a large screen enlarges everything.")
    narrow = param.Boolean(False, doc="Whether the screen is a phone's.")
    first_visit = param.Boolean(False, doc="Whether they came by an address that names no run.")
    all_tools = param.Boolean(True, doc="Whether Explore shows what a beginner does not need yet.")
    pair: Pair = param.Parameter(PENDING)
    panes: list[dict[str, Any]] = param.List(doc="The options of each pane on the Compare page.")
    # Where the next run starts. None carries on from where the last one was.
    step = param.Integer(None, allow_None=True)
    notices = param.List(item_type=str, doc="About the address; they go with the first change.")

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        self._seeds_are_the_visitors = False

    def open(self, pair: Pair, search: Mapping[str, Any], step: int = 0, **more: Any) -> None:
        """Start afresh on a pair, with options that suit it."""
        self._seeds_are_the_visitors = False
        self.param.update({"pair": pair, "step": step, "notices": [], **search, **more})

    def open_example(self, key: str) -> None:
        self.open(example_pair(key), example_search(key))

    def open_saved(self, trace: Trace) -> None:
        self.open(Pair(trace.a, trace.b, trace.names, saved=trace), trace.options.search)

    def set_pair(self, pair: Pair, *, edited: bool = False) -> None:
        """Change the letters. Seeds that were meant for quite another pair are chosen anew."""
        alike = pair.resembles(self.pair)
        seeds = {} if alike or self._seeds_are_the_visitors else {"k": None, "r": None}
        self.param.update(pair=pair, step=None if edited else 0, notices=[], **seeds)

    def set_options(self, **options: Any) -> None:
        if "k" in options or "r" in options:
            self._seeds_are_the_visitors = True
        self.param.update(notices=[], **options)
