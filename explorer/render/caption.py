"""The lines under a picture, which say what it shows and how to make it again."""

from textwrap import wrap

from engine import Event, Mode, Trace
from engine.options import METHODS
from engine.running import cost_in_words
from explorer.render.sheet import Pen, text_width, writable
from explorer.render.theme import Theme
from explorer.render.view import View

SIZE = 11  # The font size, in pixels.
_LINE = 16  # The height of a line, in pixels.
_SEPARATOR = "  ·  "
_INSIDE = {Mode.INSERTION: " inside an insertion", Mode.DELETION: " inside a deletion"}


def describe(trace: Trace, view: View, width: float) -> list[list[str]]:
    """Return the phrases about the pair, and those about the method."""
    names = zip("AB", trace.names, (trace.a, trace.b), strict=True)
    pair = [_sequence(role, name, len(letters), width) for role, name, letters in names]
    if view.across.size * view.down.size > 1:
        pair.append(f"bins of {view.across.size:,} × {view.down.size:,} states")
    if view.across.scale != view.down.scale:
        pair.append(f"{'A' if view.across.scale > view.down.scale else 'B'} stretched")
    return [pair, _method(trace)]


def position(trace: Trace, step: int, states: int, name_event: bool = True) -> list[str]:
    """Return the phrases that say which step is shown, and how many states it has computed."""
    text = f"Step {step:,} of {len(trace.events):,}"
    if name_event and trace.options.records("queue") and 0 < step < len(trace.events):
        event = trace.events[step - 1]
        kind = Event(event["kind"]).name.lower().replace("contour", "contour update")
        text += f": {kind} at ({event['i']}, {event['j']})"
        text += _INSIDE.get(trace.modes[step - 1], "")
    return [text, f"{_count(states, 'state')} computed"]


def outcome(trace: Trace) -> list[str]:
    if trace.result is None:
        return ["stopped at its budget"]
    distance = cost_in_words(trace.result)
    if trace.stopped:
        return [
            "stopped at its budget",
            f"{distance} by {METHODS[trace.result.method].label.lower()}",
        ]
    return [distance]


def draw_caption(pen: Pen, theme: Theme, paragraphs: list[list[str]], width: float) -> int:
    """Write the paragraphs, each a list of phrases, and return the height that they take."""
    lines: list[str] = []
    for first, *others in paragraphs:
        lines.append(first)
        for phrase in others:
            if text_width(longer := lines[-1] + _SEPARATOR + phrase, SIZE) <= width:
                lines[-1] = longer
            else:
                lines.append(phrase)
    for index, line in enumerate(lines):
        pen.text(0, (index + 0.5) * _LINE, line, theme["muted"], SIZE)
    return len(lines) * _LINE


def _method(trace: Trace) -> list[str]:
    options = trace.options
    phrases = [] if options.records("queue") else [options.label]
    if options.uses("heuristic"):
        named = options.choice("heuristic")
        phrases += wrap(named.phrase if options.records("queue") else named.label, 60)
    if options.uses("k"):
        phrases.append(f"k = {options.k}, r = {options.r}")
    if options.affine:
        costs = options.costs
        opening = f"{costs.gap_open} + " if costs.gap_open else ""
        phrases.append(f"mismatch {costs.mismatch}, gap {opening}{costs.gap_extend} a letter")
    return phrases + [options.choice(name).phrase for name in ("prune", "dt") if options.uses(name)]


def _sequence(role: str, name: str, length: int, width: float) -> str:
    letters = _count(length, "letter")
    if name in (role, ""):
        return f"{role}: {letters}"
    shown = writable(name[:60]) + ("…" if len(name) > 60 else "")
    while text_width(text := f"{role}: {shown} ({letters})", SIZE) > width and len(shown) > 1:
        shown = shown[:-2] + "…"
    return text


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
