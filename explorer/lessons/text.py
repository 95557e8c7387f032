"""A lesson's text as HTML, with live numbers, buttons, and places for its questions."""

import re
from collections.abc import Mapping
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

from engine import InputError, Trace
from explorer.lessons.files import Lesson
from explorer.lessons.moments import Figures, Runs, figures, look_up

__all__ = ["figures", "fill_numbers", "render_text"]

_NUMBER = re.compile(r"\{([\w-]+\.\w+)(?: */ *([\w-]+\.\w+))?\}")
_QUESTION = re.compile(r"<p>\{\?([\w-]+)\}</p>")
_ANSWER = re.compile(r"<h3>Answer</h3>(.*?)(?=<h[123]>|\Z)", re.DOTALL)


def render_text(lesson: Lesson, traces: Mapping[str, Trace]) -> tuple[str, list[dict[str, Any]]]:
    """Return the HTML, and what each of its buttons does."""
    runs = Runs(lesson, traces)
    # Neither raw HTML nor images: a lesson cannot run script or ask another host for anything.
    markdown = MarkdownIt("commonmark", {"html": False}).disable("image")
    tokens = markdown.parse(lesson.text)
    moments: list[dict[str, Any]] = []
    opened: Token | None = None
    for token in (child for block in tokens for child in block.children or []):
        if token.type == "link_open" and (target := str(token.attrs["href"])).startswith("#"):
            moments.append(runs.moment(markdown.normalizeLinkText(target).replace("%25", "%")))
            token.tag, token.attrs = "button", {"type": "button", "data-moment": len(moments) - 1}
        opened = token if token.type == "link_open" else opened
        if token.type == "link_close" and opened:
            token.tag = opened.tag
    html = markdown.renderer.render(tokens, markdown.options, {})

    placed = _QUESTION.findall(html)
    for name in {*placed, *lesson.questions}:
        if name not in lesson.questions or placed.count(name) != 1:
            raise InputError(
                f"The question {name} needs a [question.{name}] in the header, and {{?{name}}} "
                "once in the text, as a paragraph of its own."
            )
    html = _QUESTION.sub(r'<div data-question="\1"></div>', html)
    html = _ANSWER.sub(r"<details><summary>Answer</summary>\1</details>", html)
    return fill_numbers(html, runs.figures, "<data>{}</data>"), moments


def fill_numbers(text: str, known: Figures, form: str = "{}") -> str:
    def number(found: re.Match[str]) -> str:
        value = look_up(found[1], known)
        if found[2]:
            value /= look_up(found[2], known) or float("nan")
        if isinstance(value, int) or value >= 10:
            return form.format(f"{value:,.0f}")
        return form.format(f"{value:.1f}" if found[2] or value >= 1 else f"{value:.2g}")

    return _NUMBER.sub(number, text)
