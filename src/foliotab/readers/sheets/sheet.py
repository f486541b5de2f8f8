"""What each kind of workbook tells of a sheet. Rows and columns count from 0."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from foliotab.model.pictures import Image
from foliotab.readers.limits import SHEET_COLUMNS, SHEET_ROWS
from foliotab.readers.sheets.cells import Cells

_CORNER = r"\$?([A-Z]{0,3})\$?([0-9]{0,8})"
_RANGE = re.compile(rf"{_CORNER}(?::{_CORNER})?")


class Range(NamedTuple):
    rows: range
    columns: range


class CellStyle(NamedTuple):
    code: str = "General"
    bold: bool = False
    italic: bool = False
    color: str | None = None
    fill: str | None = None
    align: str | None = None  # Also "across", which centres a text over the empty cells after it.
    indent: int = 0
    script: str | None = None


@dataclass
class Sheet:
    """A file may keep its settings after its cells, so they are complete only once the cells are read."""

    name: str
    styles: Sequence[CellStyle] = (CellStyle(),)
    from_1904: bool = False
    merges: list[Range] = field(default_factory=list)
    hidden_rows: NDArray[np.bool_] = field(default_factory=lambda: np.zeros(SHEET_ROWS, bool))
    hidden_columns: NDArray[np.bool_] = field(default_factory=lambda: np.zeros(SHEET_COLUMNS, bool))
    print_areas: list[Range] = field(default_factory=list)
    title_rows: range = range(0)
    title_columns: range = range(0)
    frozen_rows: int = 0
    frozen_columns: int = 0
    filter_rows: list[int] = field(default_factory=list)  # The heads of filters and of Excel's own tables.
    breaks: list[int] = field(default_factory=list)  # The rows that start a page.
    landscape: bool = False
    page_header: str = ""  # In Excel's codes, such as &P.
    page_footer: str = ""
    pictures: list[tuple[int, int, Image]] = field(default_factory=list)  # With their row and column.
    has_unsaved_results: bool = False
    unprinted: set[str] = field(default_factory=set)  # What it has that is not read, such as "charts".

    def add_print_titles(self, titles: Range) -> None:
        if len(titles.rows) < len(titles.columns) or len(titles.columns) >= 256:
            self.title_rows = titles.rows
        else:
            self.title_columns = titles.columns


class Workbook(Protocol):
    names: list[str]
    hidden: list[str]

    def has_text(self, name: str) -> bool: ...

    def read_cells(self, sheet: Sheet) -> Iterator[Cells]:
        """In blocks of whole rows. It fills in the settings of `sheet` on the way."""


def column_number(letters: str) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def parse_ranges(text: str) -> list[Range]:
    """Such as `A1:C4`, or `'Sheet 1'!$A:$B,'Sheet 1'!$1:$2`. What is no plain range is left out."""
    unquoted = re.sub(r"'[^']*'", "", text)
    if "(" in unquoted:  # A formula.
        return []
    ranges = []
    for part in unquoted.split(","):
        match = _RANGE.fullmatch(part.rpartition("!")[2].strip())
        if match and (match[1] or match[2]):
            left, top, right, bottom = match[1], match[2], match[3] or match[1], match[4] or match[2]
            rows = range(max(0, int(top or 1) - 1), min(int(bottom or SHEET_ROWS), SHEET_ROWS))
            columns = range(column_number(left or "A"), min(column_number(right or "XFD") + 1, SHEET_COLUMNS))
            if rows and columns:
                ranges.append(Range(rows, columns))
    return ranges
