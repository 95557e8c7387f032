"""What a lesson's text can refer to in its runs.

A *figure*, in this module, is a number of a run, which the text quotes as {run.states}. A *moment*
is a step of a run, and perhaps a cell, which the text writes as run/prune-2 or run/start/0,0.
"""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from engine import Event, InputError, Trace, align
from engine.replay import Explainer, final_path, grid_of, reached, recording_of
from explorer.comparison import counts
from explorer.lessons.collisions import Seeding, seeding_of
from explorer.lessons.distinct_states import distinct_states
from explorer.lessons.files import Lesson

# The figures, by the name of the run and then of the figure.
Figures = Mapping[str, Mapping[str, float | None]]
_NUMBER = re.compile(r"\{([\w-]+\.\w+)(?: */ *([\w-]+\.\w+))?\}")
_MOMENT = re.compile(r"#?([\w-]+)/([a-z]+|\d+%?)(?:-(\d+))?(?:/(\d+),(\d+))?")


def figures(trace: Trace, counts_once: bool = False) -> dict[str, float | None]:
    """Return the numbers that a lesson can quote of one run, by their names."""
    n, m, k, r = len(trace.a), len(trace.b), trace.options.k, trace.options.r
    counted, result, grid = counts(trace), trace.result, grid_of(trace)
    if counts_once:
        counted["states"] = int(distinct_states(trace)[-1])
    return {
        **counted,
        "n": n,
        "m": m,
        "k": k,
        "r": r,
        "seeds": n // k,
        "potential": r * grid.penalty * (n // k),
        "matches": len(trace.matches),
        "moves": len(recording_of(trace).moves),
        "expanded": int(np.count_nonzero(trace.events["kind"] == Event.EXPAND)),
        "words": (counted["states"] or 0) // 64,
        "passes": len(recording_of(trace).passes),
        "steps": len(trace.events),
        "band": (counted["states"] or 0) / reached(trace),
        "layers": trace.at(0).layer(0, 0),
        "distance": trace.result.distance - trace.result.surplus if trace.result else None,
        "found": trace.result.distance if trace.result else None,
        "edits": result.edits if result else None,
        "gaps": int(np.isin(final_path(trace)["operation"], list(b"ID")).sum()) if result else None,
        "mismatch": grid.mismatch,
        "gap_open": grid.gap_open,
        "gap_extend": grid.gap_extend,
        "charge": r * grid.penalty,
        "overestimated": trace.verdict.overestimated if trace.verdict else None,
    }


def look_up(reference: str, known: Figures) -> float:
    """Return the value of `run.figure`, or of a plain number."""
    if re.fullmatch(r"\d+(\.\d+)?", reference):
        return float(reference) if "." in reference else int(reference)
    name, _, figure = reference.partition(".")
    value = known.get(name, {}).get(figure)
    if value is None:
        raise InputError(f"There is no number {{{reference}}}.")
    return value


def fill_numbers(text: str, known: Figures, form: str = "{}") -> str:
    """Replace each {run.figure} and {run.figure / run.figure} by `form.format(its value)`."""

    def number(found: re.Match[str]) -> str:
        value = look_up(found[1], known)
        if found[2]:
            value /= look_up(found[2], known) or float("nan")
        if isinstance(value, int) or value >= 10:
            return form.format(f"{value:,.0f}")
        return form.format(f"{value:.1f}" if found[2] or value >= 1 else f"{value:.2g}")

    return _NUMBER.sub(number, text)


class Runs:
    """A lesson's traces and decision graphs, by their names."""

    def __init__(self, lesson: Lesson, traces: Mapping[str, Trace]) -> None:
        self.lesson, self.traces = lesson, traces
        self.graphs = {
            scene.names[0]: _build_graph(scene.graph) for scene in lesson.scenes if scene.graph
        }
        self.seedings: dict[str, Seeding] = {
            pane.name: seeding_of(scene.pair, pane.seeding)
            for scene in lesson.scenes
            for pane in scene.panes
            if pane.seeding
        }

    @cached_property
    def figures(self) -> dict[str, dict[str, float | None]]:
        once = self.lesson.counts_once
        known = {name: figures(trace, once) for name, trace in self.traces.items()}
        for name, graph in self.graphs.items():
            verdicts = [node["verdict"] for node in graph["nodes"]]
            known[name] = {"nodes": len(verdicts), "buckets": verdicts.count("accept")}
            known[name] |= {"pruned": verdicts.count("prune"), **graph["thresholds"]}
        return known | {name: seeding.figures for name, seeding in self.seedings.items()}

    def figures_at(self, at: Mapping[str, Any]) -> Figures:
        """Return all figures, and add those of the moment's cell or of its node of a graph."""
        name, own = at["name"], {}
        if name in self.graphs:
            node = self.graphs[name]["nodes"][max(at["step"] - 1, 0)]
            phi, x, y = node["phi"], node["psi_x"], node["psi_y"]
            own = {"ratio": phi / (x * y), "chance": phi / max(x, y)}
        elif at.get("cell"):
            trace, (i, j) = self.traces[name], at["cell"]
            cell = Explainer(trace).cell(at["step"], i, j)
            g = align(trace.a[:i], trace.b[:j], costs=trace.options.costs).distance
            own = {"h": cell.h, "g": g, "f": g + cell.h, "true": cell.remaining}
            own["layer"] = cell.layer
        return self.figures | {name: self.figures[name] | own}

    def matches(self, name: str) -> list[tuple[int, ...]]:
        """Return the matches that a pane draws, each as (i, j, i_end, j_end, cost)."""
        if name in self.seedings:
            return self.seedings[name].matches
        return list(np.asarray(Explainer(self.traces[name]).all_matches).tolist())

    def moment(self, target: str) -> dict[str, Any]:
        """Return the scene, pane, step and cell that `name/when` or `name/when/i,j` refers to."""
        found = _MOMENT.fullmatch(target)
        scenes = [scene.names for scene in self.lesson.scenes]
        scene = next((at for at, names in enumerate(scenes) if found and found[1] in names), None)
        if not found or scene is None:
            raise InputError(f"The button {target} is not of the form #PANE/MOMENT.")
        name, when, nth, i, j = found.groups()
        step = self._step(name, when, int(nth or 1))
        if step is None or (name in self.graphs and (i or when == "edit")):
            raise InputError(f"The run of {name} has no moment {target}.")
        moment = {"scene": scene, "pane": scenes[scene].index(name), "action": when, "step": step}
        if i:
            # This raises an error if the cell is off the grid.
            self.traces[name].at(step).h(int(i), int(j))
            moment["cell"] = [int(i), int(j)]
        return moment | {"name": name}

    def _step(self, name: str, when: str, nth: int) -> int | None:
        if name in self.graphs:
            kinds = np.array([node["verdict"] for node in self.graphs[name]["nodes"]], str)
            wanted: Any = when
        else:
            kinds, wanted = (
                self.traces[name].events["kind"],
                Event.__members__.get(when.upper(), -1),
            )
        total = len(kinds)
        if when[0].isdigit():
            step = total * int(when[:-1]) // 100 if when.endswith("%") else int(when)
            return step if step <= total else None
        if when in ("start", "play", "edit", "end"):
            return total if when == "end" else 0
        events = np.flatnonzero(kinds == wanted)
        return int(events[nth - 1]) + 1 if 1 <= nth <= len(events) else None


def _build_graph(graph: Mapping[str, Any]) -> dict[str, Any]:
    # Import here, so that other lessons do not wait for Find's kernels.
    from engine.bucketing import Thresholds
    from engine.running import Monitor
    from explorer.find.graph import Setting, written_graph

    thresholds = Thresholds(**{name: graph[name] for name in ("accept", "prune", "depth")})
    return written_graph(graph["error_rate"], Setting(graph["letters"], thresholds), Monitor())
