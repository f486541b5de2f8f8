"""Makes one column of a batch from its cells."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from foliotab.model.arrays import Integers
from foliotab.model.columns import TextColumn
from foliotab.model.content import Content
from foliotab.model.excel_formats import ExcelFormat
from foliotab.model.values import Shown
from foliotab.readers.sheets.cells import Cells
from foliotab.readers.sheets.looks import Looks
from foliotab.readers.sheets.rich_text import RichText
from foliotab.readers.sheets.sheet import Sheet
from foliotab.readers.sheets.showing import Formats, ShownColumn

_DEEPEST_INDENT = 8
_SPACES_IN_INDENT = 3


class ColumnMaker:
    """The cells that share a style are shown together, each distinct value once."""

    def __init__(self, sheet: Sheet, looks: Looks, align: str | None, count: int) -> None:
        self._sheet, self._looks, self._align = sheet, looks, align
        self._sheet_formats = Formats(sheet)
        self._texts = [""]
        self._numbers: list[NDArray[Any]] = [np.zeros(1)]
        self._formats: list[ExcelFormat | None] = [None]
        self._indexes, self._styles, self._indents = np.zeros((3, count), np.int32)
        self._exceptions: dict[int, Content] = {}

    def make(self, cells: Cells, offsets: Integers) -> ShownColumn:
        has_text, has_number = cells.texts.astype(bool), ~np.isnan(cells.numbers)
        for style_id in np.unique(cells.styles).tolist():
            has_style, style = cells.styles == style_id, self._sheet.styles[style_id]
            self._styles[offsets[has_style]] = self._looks.style_id(style, None, self._align)
            if self._looks.is_styled and style.align == "left":
                self._indents[offsets[has_style]] = max(0, min(style.indent, _DEEPEST_INDENT))
            is_special = has_style & (
                (has_text & has_number) | ((has_text | has_number) & bool(style.script))
            )
            for index in np.flatnonzero(is_special).tolist():
                self._add_special(
                    style_id, float(cells.numbers[index]), cells.texts[index], int(offsets[index])
                )
            if (chosen := has_style & has_number & ~is_special).any():
                self._add_numbers(style_id, cells.numbers[chosen], offsets[chosen])
            if (chosen := has_style & has_text & ~is_special).any():
                self._add_texts(style_id, cells.texts[chosen].tolist(), offsets[chosen])
        column = ShownColumn(self._texts, self._indexes, np.concatenate(self._numbers), self._formats)
        column.styles, column.indents, column.exceptions = self._styles, self._indents, self._exceptions
        return column

    def _add_numbers(self, style_id: int, numbers: NDArray[Any], rows: Integers) -> None:
        number_format, style = self._sheet_formats.of(style_id), self._sheet.styles[style_id]
        distinct, indexes = np.unique(numbers, return_inverse=True)
        texts, places = number_format.show_floats(distinct)
        if any(number_format.colors):
            ids = [self._looks.style_id(style, color, self._align) for color in number_format.colors]
            self._styles[rows] = np.array(ids)[places][indexes]
        self._add(texts, indexes, rows, distinct, number_format)

    def _add_texts(self, style_id: int, texts: list[str], rows: Integers) -> None:
        if set(map(type, texts)) != {str}:
            is_plain = np.array([type(text) is str for text in texts])
            for index in np.flatnonzero(~is_plain).tolist():
                self._add_special(style_id, np.nan, texts[index], int(rows[index]))
            texts, rows = [text for text in texts if type(text) is str], rows[is_plain]
        distinct, number_format = TextColumn.of(texts), self._sheet_formats.of(style_id)
        shown, style = list(distinct.texts), self._sheet.styles[style_id]
        if not number_format.keeps_text:
            shown = [number_format.show(text)[0] for text in shown]
            self._styles[rows] = self._looks.style_id(style, number_format.show("")[1], self._align)
        if (stripped := list(map(str.strip, shown))) != shown and style.align in (None, "left"):
            self._indents[rows] += np.array(list(map(_typed_indent, shown)), np.int32)[distinct.indexes]
        self._add(stripped, distinct.indexes, rows)

    def _add_special(self, style_id: int, number: float, given: str, row: int) -> None:
        text, rows = self._sheet_formats.show(style_id, number, given), np.array([row])
        if isinstance(text, RichText):
            self._indents[row] += _typed_indent(text)
            content, text = text.content(self._looks.is_styled), text.value()
            if not isinstance(content, str):
                self._exceptions[row] = content
        if np.isnan(number) or isinstance(text, Shown):
            self._add([text], np.zeros(1, int), rows)
        else:
            self._add([text], np.zeros(1, int), rows, np.array([number]), self._sheet_formats.of(style_id))

    def _add(
        self,
        texts: list[str],
        indexes: Integers,
        rows: Integers,
        numbers: NDArray[Any] | None = None,
        number_format: ExcelFormat | None = None,
    ) -> None:
        self._indexes[rows] = indexes + len(self._texts)
        self._texts += texts
        self._numbers.append(np.zeros(len(texts)) if numbers is None else numbers)
        self._formats += [number_format] * len(texts)


def _typed_indent(text: str) -> int:
    """A single space is more often a slip than an indent."""
    spaces = len(text) - len(text.lstrip(" \u00a0\u3000"))
    return min(_DEEPEST_INDENT, (spaces + 1) // _SPACES_IN_INDENT)
