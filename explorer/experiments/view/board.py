"""The page's main area: the question, the plots, their legend, and the progress."""

import re
from collections.abc import Callable
from html import escape
from typing import Any

import panel as pn
import panel_material_ui as mui

from explorer.bundle import scalable
from explorer.experiments.experiment import Report
from explorer.experiments.runs import Row
from explorer.experiments.view.plot import PlotGrid
from explorer.experiments.view.style import FONT

_MOST_ENTRIES = 16  # The legend lists at most this many series.
_POWER = re.compile(r"\^(-?[\d.]*\dx?|-x)")
_STYLE = f"""
:host {{ font: 14.5px/1.4 {FONT}; }}
:host > div {{ width: 100%; }}
h1, p, ul {{ margin: 0; padding: 0; }}
h1 {{ font-size: 22px; line-height: 1.3; }}
sup {{ font-size: 0.85em; line-height: 0; vertical-align: 0.3em; }}
.muted {{ color: var(--muted); }}
.finding {{ min-height: 2.8em; padding: 7px 12px; border-radius: 10px; background: var(--panel);
  font-size: 15px; }}
ul {{ display: grid; grid-template-columns: repeat(auto-fit, minmax(160px, 1fr)); gap: 4px 10px;
  list-style: none; }}
ul.many {{ grid-template-columns: repeat(auto-fit, minmax(max(160px, 22%), 1fr)); }}
li {{ display: flex; gap: 7px; line-height: 1.4; }}
svg {{ flex: none; width: 15px; height: 15px; margin-top: 2px; }}
.status {{ display: flex; flex-wrap: wrap; align-items: center; gap: 2px 12px; min-height: 31px;
  font-size: 13.5px; }}
progress {{ flex: none; width: 160px; height: 8px; margin: 0; overflow: hidden; border: 0;
  border-radius: 4px; appearance: none; background: var(--line); }}
progress::-webkit-progress-bar {{ background: var(--line); }}
progress::-webkit-progress-value {{ background: var(--accent); }}
progress::-moz-progress-bar {{ background: var(--accent); }}
"""
_BUTTON: dict[str, Any] = {
    "size": "small",
    "margin": (0, 0, 0, 8),
    "align": "center",
    "sx": {
        "textTransform": "none",
        "fontSize": scalable("13px"),
        "px": 1.5,
        "whiteSpace": "nowrap",
    },
}


class Board:
    def __init__(self, pick: Callable[[Row], object]) -> None:
        self.grid = PlotGrid(pick)
        self._heading, self._legend, self._finding, self._status = (_text() for _ in range(4))
        self._status.margin = 0
        self.action = mui.Button(label="Cancel", variant="outlined", **_BUTTON)
        self.adopt = mui.Button(label="Adopt", visible=False, **_BUTTON)
        controls = pn.Row(self._status, self.adopt, self.action, sizing_mode="stretch_width")
        controls.margin = (4, 16, 8, 16)
        self.view = pn.Column(
            self._heading,
            self.grid.view,
            self._legend,
            self._finding,
            controls,
            sizing_mode="stretch_both",
            margin=(4, 0, 0, 0),
        )

    def show(self, question: str, look_for: str, report: Report) -> None:
        """Show what an experiment has drawn on `grid`, and the words that go with it."""
        self.grid.finish()
        look = self.grid.look
        colours = {f"--{name}": look[name] for name in ("muted", "panel", "accent", "line")}
        self.view.styles = colours | {"color": look["ink"]}
        self._heading.object = (
            f'<h1>{escape(question)}</h1><p class="muted">{_with_superscripts(look_for)}</p>'
        )
        self._legend.param.update(object=self._entries(report), visible=bool(report.legend))
        finding = _with_superscripts(
            report.finding or "the figures appear here as the runs finish."
        )
        self._finding.object = (
            f'<p class="finding" data-testid="finding"><b>Measured:</b> {finding}</p>'
        )

    def show_status(self, text: str, progress: tuple[int, int] | None) -> None:
        bar = ""
        if progress:
            bar = f'<progress aria-label="Runs made" value="{progress[0]}" max="{progress[1]}">'
            bar += "</progress>"
        words = f'<span class="muted" data-testid="runs">{escape(text)}</span>'
        self._status.object = f'<div class="status">{bar}{words}</div>'

    def _entries(self, report: Report) -> str:
        boxes = not any(plot.x_axis.log or plot.y_axis.log for plot in self.grid.plots)
        items = []
        for series, entry in enumerate(report.legend[:_MOST_ENTRIES]):
            outline = "M0 0h14v14H0z" if boxes else self.grid.look.outline(series)
            path = f'<path d="{outline}" fill="{self.grid.look.colour(series)}"/>'
            figures = (
                ""
                if boxes
                else f'<br><span class="muted">{_with_superscripts(entry.figures)}&nbsp;</span>'
            )
            items.append(
                f'<li><svg viewBox="0 0 14 14" aria-hidden="true">{path}</svg>'
                f"<span><b>{escape(entry.name)}</b>{figures}</span></li>"
            )
        if more := len(report.legend[_MOST_ENTRIES:]):
            items.append(f"<li>and {more:,} more: point at a run for its name</li>")
        kind = "many" if len(items) > 5 else "few"
        return f'<ul class="{kind}" aria-label="Legend">{"".join(items)}</ul>'


def _text() -> Any:
    return pn.pane.HTML(
        sizing_mode="stretch_width",
        margin=(3, 16),
        stylesheets=[scalable(_STYLE)],
        disable_math=True,
    )


def _with_superscripts(text: str) -> str:
    """Return text as HTML, with an exponent such as the 2 of n^2 as a superscript."""
    return _POWER.sub(lambda found: f"<sup>{found[1].replace('-', '−')}</sup>", escape(text))
