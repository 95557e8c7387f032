"""A lesson's text with live numbers in it, and its buttons resolved to steps of the runs."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from markdown_it import MarkdownIt
from markdown_it.token import Token

from engine import Event, InputError, Trace
from engine.replay import Explainer, reached
from explorer.comparing import counts
from explorer.lessons.files import Lesson
from explorer.player.payload import columns_of

_NUMBER = re.compile(r"\{([\w-]+\.\w+)(?: */ *([\w-]+\.\w+))?\}")
_BUTTON = re.compile(r"#([\w-]+)/([a-z]+|\d+%?)(?:-(\d+))?(?:/(\d+),(\d+))?")
_KINDS = {kind.name.lower(): kind for kind in Event}


def figures(trace: Trace) -> dict[str, float | None]:
    """The numbers that a lesson can quote of one run."""
    n, m, k, r = len(trace.a), len(trace.b), trace.options.k, trace.options.r
    counted = counts(trace)
    return {
        **counted,
        "n": n,
        "m": m,
        "k": k,
        "r": r,
        "seeds": n // k,
        "potential": r * (n // k),
        "matches": len(trace.matches),
        "steps": len(trace.events),
        "band": (counted["states"] or 0) / reached(trace),
        "layers": trace.at(0).layer(0, 0),
        "distance": trace.result.distance if trace.result else None,
    }


def render_text(lesson: Lesson, traces: Mapping[str, Trace]) -> tuple[str, list[dict[str, Any]]]:
    """Return the HTML, and what each of its buttons does."""
    # Neither raw HTML nor images: a lesson cannot run script or ask another host for anything.
    markdown = MarkdownIt("commonmark", {"html": False}).disable("image")
    tokens = markdown.parse(lesson.text)
    moments: list[dict[str, Any]] = []
    opened: Token | None = None
    for token in (child for block in tokens for child in block.children or []):
        if token.type == "link_open" and (target := str(token.attrs["href"])).startswith("#"):
            moments.append(
                _moment(markdown.normalizeLinkText(target).replace("%25", "%"), lesson, traces)
            )
            token.tag, token.attrs = "button", {"type": "button", "data-moment": len(moments) - 1}
        opened = token if token.type == "link_open" else opened
        if token.type == "link_close" and opened:
            token.tag = opened.tag
    html = markdown.renderer.render(tokens, markdown.options, {})
    known = {name: figures(trace) for name, trace in traces.items()}
    return _NUMBER.sub(lambda found: _number(found, known), html), moments


def _number(found: re.Match[str], known: Mapping[str, Mapping[str, float | None]]) -> str:
    def look_up(reference: str) -> float:
        pane, figure = reference.split(".")
        value = known.get(pane, {}).get(figure)
        if value is None:
            raise InputError(f"There is no number {{{reference}}}.")
        return value

    value = look_up(found[1])
    if found[2]:
        value /= look_up(found[2]) or float("nan")
    whole = isinstance(value, int) or value >= 10
    return f"<data>{value:,.{0 if whole else 1}f}</data>"


def _moment(target: str, lesson: Lesson, traces: Mapping[str, Trace]) -> dict[str, Any]:
    found = _BUTTON.fullmatch(target)
    if not found or found[1] not in traces:
        raise InputError(f"The button {target} is not of the form #PANE/MOMENT.")
    name, when, nth, i, j = found.groups()
    scene, pane = next(
        (s, p)
        for s, candidate in enumerate(lesson.scenes)
        for p, other in enumerate(candidate.panes)
        if other.name == name
    )
    step = _step(traces[name], when, int(nth or 1))
    if step is None:
        raise InputError(f"The run of {name} has no moment {target}.")
    moment: dict[str, Any] = {"scene": scene, "pane": pane, "action": when, "step": step}
    if i:
        # The start is the one moment that all panes share, so only there does each show its chain.
        names = [other.name for other in lesson.scenes[scene].panes] if step == 0 else [name]
        cells = {n: Explainer(traces[n]).cell(step, int(i), int(j)) for n in names}
        moment["cell"], moment["h"] = [int(i), int(j)], {n: cell.h for n, cell in cells.items()}
        moment["chains"] = {
            n: {column: values.tolist() for column, values in columns_of(cell.legs).items()}
            for n, cell in cells.items()
            if traces[n].options.heuristic != "none"
        }
    return moment


def _step(trace: Trace, when: str, nth: int) -> int | None:
    total = len(trace.events)
    if when in _KINDS:
        events = np.flatnonzero(trace.events["kind"] == _KINDS[when])
        return int(events[nth - 1]) + 1 if 1 <= nth <= len(events) else None
    if when[0].isdigit():
        step = total * int(when[:-1]) // 100 if when.endswith("%") else int(when)
        return step if step <= total else None
    return {"start": 0, "play": 0, "edit": 0, "end": total}.get(when)
