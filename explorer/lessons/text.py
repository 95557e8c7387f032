"""Turns a lesson's text into HTML, cut into parts that can each have a picture beside them."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

from engine import InputError, Trace
from explorer.lessons.files import Lesson
from explorer.lessons.moments import Figures, Runs, figures, fill_numbers
from explorer.lessons.pictures import mistakes_in, picture_of
from explorer.player import GLOSSARY

__all__ = ["figures", "render_text"]

_QUESTION = re.compile(r"<p>\{\?([\w-]+)\}</p>")
# Raw HTML and images are disabled, so that a lesson cannot run a script or contact another host.
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")


@dataclass
class _Part:
    """The text that is read beside one picture. In a presentation, it is one slide."""

    html: str = ""
    picture: int | None = None  # The index of this part's picture among the lesson's moments.
    has_text: bool = False  # Whether the part holds anything other than headings.
    # The parts that are folded away under "Answer".
    answer: list["_Part"] = field(default_factory=list)


def render_text(
    lesson: Lesson, traces: Mapping[str, Trace], runs: Runs | None = None
) -> tuple[str, list[dict[str, Any]]]:
    """Return the HTML, and the pictures and moments to which its parts and buttons refer."""
    writer = _Writer(runs or Runs(lesson, traces))
    for block in _blocks(_MARKDOWN.parse(lesson.text)):
        writer.add(block)
    if writer.parts and writer.parts[-1].picture is not None and not writer.parts[-1].html:
        raise InputError("The last picture has no text after it. A picture stands above its text.")
    html = writer.title + "".join(map(_section, writer.parts))
    placed = _QUESTION.findall(html)
    for name in {*placed, *lesson.questions}:
        if name not in lesson.questions or placed.count(name) != 1:
            raise InputError(
                f"The question {name} needs a [question.{name}] in the header, and {{?{name}}} "
                "once in the text, as a paragraph of its own."
            )
    return _QUESTION.sub(r'<div data-question="\1"></div>', html), writer.moments


def _blocks(tokens: list[Token]) -> Iterator[list[Token]]:
    """Yield the tokens of each paragraph, heading, list, table or fence in turn."""
    start = 0
    for at, token in enumerate(tokens):
        if token.level == 0 and token.nesting <= 0:
            yield tokens[start : at + 1]
            start = at + 1


def _section(part: _Part) -> str:
    def picture(of: _Part) -> str:
        return "" if of.picture is None else f' data-picture="{of.picture}"'

    folds = "".join(
        f"<details{picture(answer)}><summary>Answer</summary>{answer.html}</details>"
        for answer in part.answer
    )
    return f"<section{picture(part)}>{part.html}{folds}</section>\n"


class _Writer:
    """Takes a lesson's blocks in order, and puts each into the part where it belongs."""

    def __init__(self, runs: Runs) -> None:
        self.title = ""
        self.parts: list[_Part] = []
        self.moments: list[dict[str, Any]] = []
        self._runs = runs
        # These include the figures of the latest picture's cell.
        self._known: Figures = runs.figures
        self._answer: _Part | None = None  # The folded answer that is being filled.
        self._marked: set[str] = set()  # The glossary's terms that have been marked already.

    def add(self, block: list[Token]) -> None:
        first = block[0]
        words = block[1].content.strip() if len(block) == 3 else ""
        if first.type == "fence" and first.info.strip() == "picture":
            self._add_picture(first)
        elif first.tag == "h1" and not self.title and not any(p.html for p in self.parts):
            self.title = self._html(block)
        elif first.tag == "h3" and words == "Answer":
            self._answer = _Part()
            (self.parts[-1] if self.parts else self._part()).answer.append(self._answer)
        elif first.tag in ("h1", "h2", "h3"):
            self._answer = None
            self._part(fresh=True).html += self._html(block)
        elif first.tag == "p" and (question := _QUESTION.fullmatch(f"<p>{words}</p>")):
            self._answer = None
            part = self._part(fresh=True)
            if part.picture is not None:
                raise InputError(
                    f"The question {question[1]} sets its own picture, in its table. "
                    "Put a paragraph between it and the picture above it, or remove that picture."
                )
            part.html += question[0]
            part.has_text = True
        else:
            # Paragraphs share a part only if they follow a picture.
            alone = not self.parts or self.parts[-1].picture is None
            part = self._answer or self._part(fresh=alone)
            part.html += self._html(block)
            part.has_text = True

    def _part(self, fresh: bool = False) -> _Part:
        """Return the last part. With `fresh`, first start a new part if the last one has text."""
        if not self.parts or (fresh and self.parts[-1].has_text):
            self.parts.append(_Part())
        return self.parts[-1]

    def _add_picture(self, fence: Token) -> None:
        number = 1 + sum("guided" in moment for moment in self.moments)
        with mistakes_in(f"picture {number} (“{fence.content.partition(chr(10))[0][:60]}”)"):
            picture = picture_of(tomllib.loads(fence.content), self._runs)
        if self._answer and self._answer.has_text:
            self._answer = None
        part = self._answer or self._part(fresh=True)
        if part.picture is not None:
            raise InputError(f"Picture {number} follows another, with no text between them.")
        part.picture, self._known = len(self.moments), self._runs.figures_at(picture)
        self.moments.append(picture)

    def _html(self, block: list[Token]) -> str:
        opened = None
        for token in (child for each in block for child in each.children or []):
            if token.type == "link_open":
                opened = token
                self._convert_link(token)
            elif token.type == "link_close" and opened:
                token.tag = opened.tag
        html = _MARKDOWN.renderer.render(block, _MARKDOWN.options, {})
        return fill_numbers(html, self._known, "<data>{}</data>")

    def _convert_link(self, token: Token) -> None:
        """Make a link to a moment into a button, and a link to the glossary into a term."""
        target = _MARKDOWN.normalizeLinkText(str(token.attrs["href"])).replace("%25", "%")
        if target.startswith("#"):
            token.tag, token.attrs = "button", {"type": "button", "data-moment": len(self.moments)}
            self.moments.append(self._runs.moment(target))
        elif target.startswith("=") and self._runs.lesson.version > 1:
            key = target[1:]
            if key not in GLOSSARY:
                raise InputError(f"The glossary has no term {key}. It has {', '.join(GLOSSARY)}.")
            token.tag, token.attrs = "span", {}
            if key not in self._marked:
                token.tag, token.attrs = "dfn", {"data-term": key}
            self._marked.add(key)
