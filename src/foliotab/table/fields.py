"""Fills in the fields known before layout: {today}, a batch's values, {image:..} and {if_broken:..}."""

import datetime
import os
import re
from collections.abc import Callable, Collection, Mapping
from typing import Any

from foliotab.errors import FoliotabError
from foliotab.model.content import Content, Note, Text, literal
from foliotab.model.pictures import Image
from foliotab.model.prose import Heading, Paragraph
from foliotab.model.rows import Cell, Row
from foliotab.model.values import Shown
from foliotab.options.declaration import changed
from foliotab.report import Log
from foliotab.table.values.locales import Locale

_FIELD = re.compile(r"\{\{([^{}]+)\}\}|\{([^{}]+)\}")
_IF_BROKEN = re.compile(r"\{if_broken:((?:[^{}]|\{[^{}]*\})*)\}")
_CLOSE_ENOUGH = 0.75


def with_texts(value: Any, change: Callable[[str], Content]) -> Any:
    """Content, a head or prose, with each of the user's strings changed. Text from data stays as it is."""
    if isinstance(value, str):
        result = value if isinstance(value, Shown) else change(value)
        return result if isinstance(result, str) else Text(result)  # A tuple would be taken for a row.
    if isinstance(value, Cell):
        return changed(value, content=with_texts(value.content, change), note=with_texts(value.note, change))
    if isinstance(value, Text | Note | Heading | Paragraph):
        return changed(value, content=with_texts(value.content, change))
    if isinstance(value, Row):
        return changed(value, cells=with_texts(value.cells, change))
    return tuple(with_texts(item, change) for item in value) if isinstance(value, list | tuple) else value


def if_broken(value: Any, is_broken: bool) -> Any:
    """With the text of each {if_broken:TEXT}, or without."""

    def change(text: str) -> str:
        result = _IF_BROKEN.sub(r"\1" if is_broken else "", text)
        return result if result == text else result.rstrip(" ")

    return with_texts(value, change)


def today(locale: str | None) -> str:
    """That of SOURCE_DATE_EPOCH if it is set, so that a build can be repeated."""
    date = datetime.date.today()
    if epoch := os.environ.get("SOURCE_DATE_EPOCH"):
        try:
            date = datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date()
        except (ValueError, OverflowError, OSError):
            raise FoliotabError(
                f"{epoch!r:.60} is no time", "Give seconds since 1970", "SOURCE_DATE_EPOCH"
            ) from None
    return Locale(locale).moment(date, "medium") if locale else date.isoformat()


class Fields:
    def __init__(self, values: Mapping[str, str], locale: str | None, log: Log) -> None:
        self._values = values
        self._locale = locale
        self._log = log

    def fill(self, value: Any, place: str, later: Collection[str] = ()) -> Any:
        """`later` are the fields that layout fills in at this place. {{name}} prints as {name}."""

        def change(text: str) -> Content:
            pieces: list[Content] = []
            start = 0
            for match in _FIELD.finditer(text):
                name = match[1] or match[2]
                if name in later:
                    continue
                if name == "today" or name in self._values or name.startswith("image:"):
                    shown = literal(match[0][1:-1]) if match[1] else self._content_of(name)
                    pieces += [text[start : match.start()], shown]
                    start = match.end()
                elif match[2]:
                    self._warn_if_close(name, place, later)
            return (*pieces, text[start:]) if pieces else text

        return with_texts(value, change)

    def _content_of(self, name: str) -> Content:
        if name == "today":
            return today(self._locale)
        if name in self._values:
            return literal(self._values[name])
        return Image(name.removeprefix("image:").strip())

    def _warn_if_close(self, name: str, place: str, later: Collection[str]) -> None:
        from difflib import get_close_matches

        known = {each.casefold(): each for each in (*self._values, "today", *later)}
        if name.isdecimal() or name.startswith("if_broken:"):
            return
        if close := get_close_matches(name.casefold().strip(), known, 1, _CLOSE_ENOUGH):
            cause = f"{{{name}}} is no field, so it is printed as it stands"
            self._log.warn(cause, f"Write {{{known[close[0]]}}} if that was meant", place)
