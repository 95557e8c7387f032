"""A lesson's scenes: what is run, and which other runs the reader may choose instead."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from engine import InputError
from engine.options import read_costs
from explorer.pairs import DEFAULT_SEARCH, PENDING, Pair, described, example_search, examples
from explorer.player import LAYERS

_PAIR_KEYS = {"example", "file", "generate", "a", "b", "simulate"}
_SCENE_KEYS = _PAIR_KEYS | {"title", "options", "panes", "by_order", "hide", "opens", "race"}
_CHOICE_KEYS = _PAIR_KEYS | {"label", "options", "panes", "graph", "without", "says"}
_GRAPH_KEYS = {"name", "error_rate", "letters", "accept", "prune", "depth"}
_SIMULATION_KEYS = {"reference", "read", "error_rate", "seed"}
_SEEDING_KEYS = {"k", "accept", "prune", "depth"}
_MOST_PANES = 4
_MOST_CHOICES = 12


@dataclass(frozen=True)
class Pane:
    name: str  # The name by which the lesson's text refers to this pane's run.
    title: str | None
    search: dict[str, Any]
    # For a simulated read: its error rate, and either k or the thresholds of Find's buckets.
    seeding: dict[str, Any] | None = None


@dataclass(frozen=True)
class Choice:
    """One of several scenes that differ in an input, among which the reader can choose."""

    first: int  # The index of the first of these scenes.
    label: str
    says: str  # A sentence on this choice. It quotes figures by the pane names of the first choice.
    without: tuple[int, int] | None  # The start of a match that is pruned before the search.


@dataclass(frozen=True)
class Scene:
    title: str
    pair: Pair = PENDING
    panes: list[Pane] = field(default_factory=list)
    by_order: bool = False
    hide: list[str] = field(default_factory=list)
    opens: str | None = None  # The moment at which the scene opens.
    graph: dict[str, Any] | None = None  # A decision graph, which is shown instead of panes.
    timed: bool = False  # Whether the panes are compared by time, and not by states.
    choice: Choice | None = None

    @property
    def names(self) -> list[str]:
        return [str(self.graph["name"])] if self.graph else [pane.name for pane in self.panes]


def parse_scenes(entries: list[dict[str, Any]], folder: Path) -> list[Scene]:
    """Return the scenes of a header, followed by a scene for each choice after a first one."""
    written, further = [], []
    for index, entry in enumerate(entries):
        first, *others = _with_choices({"title": f"Scene {index + 1}", **entry}, index, folder)
        written.append(first)
        further += others
    return written + further


def _with_choices(entry: dict[str, Any], index: int, folder: Path) -> list[Scene]:
    if "choices" not in entry:
        return [_scene(entry, folder)]
    choices, says = entry.pop("choices"), entry.pop("says", "")
    if not 2 <= len(choices) <= _MOST_CHOICES:
        raise InputError(f"a scene offers 2 to {_MOST_CHOICES} choices.")
    scenes = []
    for number, choice in enumerate(choices, 1):
        check_keys(choice, _CHOICE_KEYS)
        changes = {key: choice[key] for key in choice.keys() - {"label", "says", "without"}}
        scene, without = _scene(_merged(entry, changes), folder), None
        if "without" in choice:
            i, j = choice["without"]
            without = int(i), int(j)
            scene = replace(scene, panes=[_pruned_early(pane, without) for pane in scene.panes])
        if number > 1:
            scene = _renamed(scene, f"-{number}")
        offer = Choice(index, str(choice["label"]), str(choice.get("says", says)), without)
        scenes.append(replace(scene, choice=offer))
    return scenes


def _merged(table: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    return table | {
        key: _merged(table[key], value) if isinstance(table.get(key), dict) else value
        for key, value in changes.items()
    }


def _pruned_early(pane: Pane, start: tuple[int, int]) -> Pane:
    formula = f"without({pane.search['heuristic']}, {start[0]},{start[1]})"
    return replace(pane, search=pane.search | {"heuristic": formula})


def _renamed(scene: Scene, suffix: str) -> Scene:
    panes = [replace(pane, name=pane.name + suffix) for pane in scene.panes]
    graph = scene.graph and scene.graph | {"name": f"{scene.graph['name']}{suffix}"}
    return replace(scene, panes=panes, graph=graph, opens=None)


def _scene(entry: dict[str, Any], folder: Path) -> Scene:
    title, opens = str(entry["title"]), entry.get("opens") and str(entry["opens"])
    if "graph" in entry:
        check_keys(entry, {"title", "opens", "graph"})
        check_keys(entry["graph"], _GRAPH_KEYS)
        graph = {key: entry["graph"][key] for key in sorted(_GRAPH_KEYS)}
        return Scene(title, opens=opens, graph=graph)
    check_keys(entry, _SCENE_KEYS)
    if "example" in entry and entry["example"] not in examples():
        raise InputError(f"example must be one of {', '.join(examples())}.")
    if not 1 <= len(entry["panes"]) <= _MOST_PANES:
        raise InputError(f"a scene has 1 to {_MOST_PANES} panes.")
    if entry.get("race", "states") not in ("states", "time"):
        raise InputError("race must be states or time.")
    panes = [_pane(name, entry) for name in entry["panes"]]
    hide = entry.get("hide", [])
    hide = list(map(str, hide)) if isinstance(hide, list) else [str(hide)]
    # The cheapest paths appear only when a reader asks for them, so there is nothing to hide.
    check_keys(dict.fromkeys(hide), LAYERS.keys() - {"cheapest"})
    pair = _simulated(entry["simulate"]) if "simulate" in entry else described(entry, folder)
    by_order, timed = bool(entry.get("by_order")), entry.get("race") == "time"
    return Scene(title, pair, panes, by_order, hide, opens, timed=timed)


def _pane(name: str, scene: dict[str, Any]) -> Pane:
    options = {**scene.get("options", {}), **scene["panes"][name]}
    title = options.pop("title", None)
    title = title and str(title)
    if "simulate" in scene:
        check_keys(options, _SEEDING_KEYS)
        if options.keys() not in ({"k"}, _SEEDING_KEYS - {"k"}):
            raise InputError(f"the pane {name} needs either k, or accept, prune and depth.")
        # This pane draws no search. It still needs a run to draw a grid, so use the cheapest
        # method.
        seeding = options | {"error_rate": scene["simulate"]["error_rate"]}
        return Pane(name, title or name, {**DEFAULT_SEARCH, "method": "band"}, seeding)
    check_keys(options, set(DEFAULT_SEARCH))
    if "costs" in options:
        options["costs"] = read_costs(options["costs"])
    usual = example_search(scene["example"]) if "example" in scene else DEFAULT_SEARCH
    return Pane(name, title, {**usual, **options})


def _simulated(entry: dict[str, Any]) -> Pair:
    """Return a random reference, and a noisy read of it on the same strand."""
    # Import here, so that other lessons do not wait for Find's kernels.
    from engine.bucketing import simulate
    from engine.sequences import reverse_complement

    check_keys(entry, _SIMULATION_KEYS)
    reference, (read,) = simulate(
        entry["reference"], 1, entry["error_rate"], entry["seed"], read_length=entry["read"]
    )
    letters = read.sequence if read.strand == "+" else reverse_complement(read.sequence)
    return Pair(reference.sequence, letters, ("reference", "read"))


def check_keys(table: dict[str, Any], known: set[str]) -> None:
    if unknown := sorted(table.keys() - known):
        raise InputError(f"{unknown[0]} is none of {', '.join(sorted(known))}.")
