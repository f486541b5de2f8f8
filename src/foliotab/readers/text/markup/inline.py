"""Turns what stands within an HTML element into content."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

from foliotab.model.content import DEPTH_LIMIT, Content, Text, is_safe_link, too_deep
from foliotab.model.values import Shown
from foliotab.readers.text.markup.css import StyleSheet, legible, look_of

UNPRINTED = frozenset(["script", "style", "head", "title", "template", "noscript", "select", "button", "xml"])
BLOCKS = frozenset(
    ["p", "div", "li", "dt", "dd", "tr", "table", "pre", "blockquote", "hr", *(f"h{n}" for n in range(1, 7))]
)
PICTURES = frozenset(["img", "svg", "canvas", "object", "video", "iframe"])
_LOOKS: dict[str, dict[str, Any]] = {
    **{tag: {"bold": True} for tag in ("b", "strong")},
    **{tag: {"italic": True} for tag in ("i", "em", "cite", "var")},
    "sup": {"script": "super"},
    "sub": {"script": "sub"},
}
_STRUCK = ("s", "del", "strike")
_KNOWN_TAGS = {
    *UNPRINTED,
    *BLOCKS,
    *PICTURES,
    *_LOOKS,
    *_STRUCK,
    "a",
    "br",
    "span",
    "font",
    "code",
    "u",
    "ins",
}
_KNOWN_TAGS |= {"small", "kbd", "ul", "ol", "td", "th", "details", "summary", "abbr", "mark", "tt", "center"}
_TAG = re.compile(r"</?([a-zA-Z]\w*)(?:\s[^<>]*)?/?>")
_ENTITY = re.compile(r"&#?\w{2,8};")
_SPACES = re.compile(r"[ \t\r\n\f]+")


def has_markup(text: str) -> bool:
    """`a<b` and `List<T>` have none."""
    return any(tag.lower() in _KNOWN_TAGS for tag in _TAG.findall(text)) or bool(_ENTITY.search(text))


class _Run(NamedTuple):
    text: str
    look: dict[str, Any]


class InlineReader:
    def __init__(self, sheet: StyleSheet, *, show_hidden: bool, keeps_looks: bool) -> None:
        self.sheet = sheet
        self.lost: set[str] = set()  # What could not carry over.
        self._show_hidden = show_hidden
        self._keeps_looks = keeps_looks

    def is_hidden(self, element: Any) -> bool:
        return not self._show_hidden and self.sheet.declarations_of(element).get("display") == "none"

    def look_of(self, element: Any) -> dict[str, Any]:
        declarations = self.sheet.declarations_of(element)
        declarations.pop("display", None)
        return look_of(declarations, self.lost) if self._keeps_looks else {}

    def content_of(self, element: Any, fill: str | None = None) -> Content:
        if not len(element):
            return _SPACES.sub(" ", element.text or "").strip()
        runs = [
            _Run("".join(run.text for run in same), look)
            for look, same in groupby(
                _collapsed(self._runs(element, {}, 0)), lambda run: _text_look(run.look, fill)
            )
        ]
        if not any(run.look for run in runs):
            return "".join(run.text for run in runs)
        if any("script" in run.look for run in runs):
            runs[0] = _Run(Shown(runs[0].text, _value_of(runs)), runs[0].look)
        return tuple(Text(run.text, **run.look) if run.look else run.text for run in runs)

    def _runs(self, element: Any, look: dict[str, Any], depth: int) -> Iterator[_Run]:
        if depth > DEPTH_LIMIT:
            raise too_deep()
        yield _Run(_SPACES.sub(" ", element.text or ""), look)
        for child in element:
            if child.tag in PICTURES:
                self.lost.add("pictures")
                yield _Run(_SPACES.sub(" ", child.get("alt", "")), look)
            elif child.tag == "br":
                yield _Run("\n", look)
            elif child.tag == "input":
                yield _Run(_typed_text(child), look)
            elif isinstance(child.tag, str) and child.tag not in UNPRINTED and not self.is_hidden(child):
                edge = "\n" if child.tag in BLOCKS else " " if child.tag in ("td", "th") else ""
                yield _Run(edge, look)
                yield from self._runs(child, look | self._own_look(child), depth + 1)
                yield _Run(edge, look)
            yield _Run(_SPACES.sub(" ", child.tail or ""), look)

    def _own_look(self, element: Any) -> dict[str, Any]:
        if element.tag in _STRUCK:
            self.lost.add("strike-through")
        look = _LOOKS.get(element.tag, {})
        if not self._keeps_looks and "script" not in look:
            look = {}
        if element.tag == "a" and is_safe_link(address := element.get("href", "").strip()):
            look = {"link": address}
        if "gt_footnote_marks" in element.get("class", ""):  # great_tables raises them by its style sheet.
            return {"script": "super"}
        styled = {} if "script" in look else self.look_of(element)  # Its style only sets its size.
        return look | {name: styled[name] for name in ("bold", "italic", "color") if name in styled}


def _typed_text(field: Any) -> str:
    kind = field.get("type", "text").lower()
    if kind in ("checkbox", "radio"):
        return "[ ]" if field.get("checked") is None else "[x]"
    return "" if kind in ("hidden", "password", "submit", "button") else str(field.get("value", ""))


def _text_look(look: dict[str, Any], fill: str | None) -> dict[str, Any]:
    kept = legible(look | {"fill": fill})
    kept.pop("fill", None)
    return kept


def _collapsed(runs: Iterator[_Run]) -> Iterator[_Run]:
    """White space between runs becomes one space or one line end, and vanishes at both ends."""
    gap, latest = "", None
    for run in runs:
        text = run.text.strip()
        if text and latest:
            gap += run.text[: run.text.index(text)]
            shared = {name: value for name, value in run.look.items() if latest.look.get(name) == value}
            if gap:
                yield _Run("\n" if "\n" in gap else " ", shared)
        if text:
            gap, latest = run.text[len(run.text.rstrip()) :], run
            yield _Run(text, run.look)
        else:
            gap += run.text


def _value_of(runs: list[_Run]) -> str:
    """For a total, a raised mark is no digit of its number. A power of ten must not pass for ten."""
    value = "".join(run.text for run in runs if "script" not in run.look).strip()
    is_power = re.search(r"(?<![\d.,])10$", value) and runs[-1].text.lstrip("-−+").isdecimal()
    return f"{value}^{runs[-1].text}" if is_power and "script" in runs[-1].look else value
