"""A trace as the content of a file. docs/exports.md describes each kind."""

from engine import InputError, Trace
from engine.running import Monitor

KINDS = ("png", "svg", "gif", "html")


def render(
    trace: Trace,
    kind: str,
    *,
    step: int | None = None,
    dark: bool = False,
    by_order: bool = False,
    monitor: Monitor | None = None,
) -> bytes:
    """Return a trace as the content of a file of this kind. This is safe to call from threads.

    A figure shows `step`, by default the last. An HTML page opens at `step`, by default the first.
    An animation shows the whole run. A page that is not `dark` follows the theme of its reader's
    system.
    """
    if kind not in KINDS:
        raise InputError(f"kind must be one of {', '.join(KINDS)}, not {kind!r}.")
    if step is None:
        step = 0 if kind == "html" else len(trace.events)
    step = trace.at(step).step
    monitor = monitor or Monitor()
    monitor.report("Drawing", 0)

    # Import here, so that an HTML page does not wait for Matplotlib.
    if kind == "html":
        from explorer.render.offline_page import offline_page

        return offline_page(trace, step, dark, by_order, monitor).encode()

    from explorer.render.animation import animate
    from explorer.render.figure import draw_figure
    from explorer.render.theme import Theme

    theme = Theme(dark, by_order)
    if kind == "gif":
        return animate(trace, theme, monitor)
    sheet = draw_figure(trace, step, theme, monitor)
    monitor.report("Drawing", 0.8)
    return sheet.png() if kind == "png" else sheet.svg()
