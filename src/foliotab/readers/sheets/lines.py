"""The first and the last rows of a sheet, cell by cell, for finding its title, head and notes."""

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from foliotab.model.arrays import distinct
from foliotab.model.batch import COLUMN_LIMIT
from foliotab.model.content import Content
from foliotab.model.numbers import MISSING, parse_number
from foliotab.model.values import Shown
from foliotab.readers.limits import SHEET_ROWS
from foliotab.readers.sheets.cells import Cells
from foliotab.readers.sheets.printed import PrintedCells
from foliotab.readers.sheets.rich_text import RichText
from foliotab.readers.sheets.sheet import CellStyle, Range, Sheet
from foliotab.readers.sheets.showing import Formats

LINE_COUNT = 100
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\b.*")
_YEAR = re.compile(r"(19|20)\d\d")
_NO_FIGURE = re.compile(r"[-–—.…·:/*xX]{1,3}|\[\w{1,3}\]|\([A-Z]{1,2}\)|#.*[!?]")  # As statistics write it.


class Entry(NamedTuple):
    """A cell that shows something."""

    text: str
    kind: str  # "text", "number", "date", or empty for a picture or a sign for a missing value.
    style: CellStyle
    area: Range  # More than the cell, if it is merged.

    @property
    def column(self) -> int:
        return self.area.columns.start

    @property
    def is_label(self) -> bool:
        return self.kind in ("text", "") or self.is_year

    @property
    def is_year(self) -> bool:
        level = self.text.level_text if isinstance(self.text, RichText) else self.text.strip()
        return self.kind == "number" and bool(_YEAR.fullmatch(level))

    def content(self, is_styled: bool = False) -> Content:
        if isinstance(self.text, RichText):
            return self.text.without_colors().content(is_styled)
        return "".join(self.text).strip()


@dataclass(frozen=True)
class Line:
    row: int
    entries: list[Entry]  # From left to right.

    @cached_property
    def distinct(self) -> list[Entry]:
        """Each text once. A wide sheet often repeats its title for each printed page."""
        return sorted(
            {entry.text: entry for entry in reversed(self.texts)}.values(), key=lambda each: each.column
        )

    @cached_property
    def texts(self) -> list[Entry]:
        """Without the entries that are only pictures."""
        return [entry for entry in self.entries if len(entry.text)]


class Survey:
    """One reading of all printed cells."""

    def __init__(self, printed: PrintedCells, sheet: Sheet, formats: Formats) -> None:
        self.is_filled_row = np.zeros(SHEET_ROWS, bool)
        self.column_counts = np.zeros(COLUMN_LIMIT, np.int64)  # Of filled cells.
        self.number_styles: set[int] = set()
        self._printed, self._sheet, self._formats = printed, sheet, formats
        opening: list[Cells] = []
        closing: deque[Cells] = deque(maxlen=LINE_COUNT)
        for block in printed:
            cells = block if (is_filled := block.is_filled).all() else block.take(is_filled)
            self.is_filled_row[cells.rows] = True
            self.column_counts += np.bincount(cells.columns, minlength=COLUMN_LIMIT)
            self.number_styles.update(distinct(cells.styles[~np.isnan(cells.numbers)]))
            bounds = [*np.flatnonzero(np.diff(cells.rows, prepend=-1)).tolist(), len(cells.rows)]
            opening += _rows(cells, bounds[: LINE_COUNT + 1 - len(opening)])
            closing += _rows(cells, bounds[-LINE_COUNT - 1 :])
        self.opening = list(map(self._line, opening))
        self._closing = closing

    def lines_from_end(self) -> Iterator[Line]:
        return map(self._line, reversed(self._closing))

    def _line(self, cells: Cells) -> Line:
        entries = []
        for row, column, style, number, given in zip(*(array.tolist() for array in cells), strict=True):
            text = self._formats.show(style, number, given)
            area = self._printed.merges.get((row, column)) or Range(
                range(row, row + 1), range(column, column + 1)
            )
            area = Range(range(row, area.rows.stop), range(column, area.columns.stop))
            if np.isnan(number):
                kind = _kind_of_text(text)
            else:
                kind = "date" if self._formats.of(style).is_date else "number"
            entries.append(Entry(text, kind, self._sheet.styles[style], area))
        return Line(int(cells.rows[0]), entries)


def _rows(cells: Cells, bounds: list[int]) -> list[Cells]:
    """As copies, which do not keep the whole block in memory."""
    return [cells.take(np.arange(start, stop)) for start, stop in pairwise(bounds)]


def _kind_of_text(text: str) -> str:
    if isinstance(text, RichText):
        text = text.value()
    if isinstance(text, Shown):
        return "number" if isinstance(text.value, Decimal | str) else "date"
    text = text.strip()
    if text in MISSING or _NO_FIGURE.fullmatch(text):
        return ""
    if _DATE.fullmatch(text):
        return "date"
    return "number" if parse_number(text) else "text"
