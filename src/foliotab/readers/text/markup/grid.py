"""Lays the cells of an HTML table out in rows and columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from foliotab.errors import FoliotabError
from foliotab.model.batch import COLUMN_LIMIT, check_column_count
from foliotab.model.content import Content, as_content, plain_text
from foliotab.readers.text.markup.css import legible
from foliotab.readers.text.markup.inline import InlineReader

PLACE_LIMIT = 5_000_000  # Rows times columns. A few spans can ask for any number.


@dataclass(slots=True, eq=False)
class GridCell:
    """The same object stands in every place that it spans."""

    content: Content = ""
    text: str = ""
    look: dict[str, Any] = field(default_factory=dict)
    is_heading: bool = False
    colspan: int = 1


@dataclass(slots=True)
class GridRow:
    cells: list[GridCell]
    section: str  # thead, tbody or tfoot.

    @property
    def distinct(self) -> list[GridCell]:
        """The cells with text, each once."""
        return [cell for cell in dict.fromkeys(self.cells) if cell.text]

    @property
    def texts(self) -> list[str]:
        """As a spreadsheet would save them: a span's text stands in its first cell."""
        return [
            "" if column and cell is self.cells[column - 1] else cell.text
            for column, cell in enumerate(self.cells)
        ]


@dataclass
class Grid:
    rows: list[GridRow]
    hidden_rows: int
    hidden_cells: int


def rows_of(table: Any) -> Iterator[tuple[Any, list[Any]]]:
    """Each row with its cells. A browser also takes cells without a row, and rows within a form."""
    waiting = [table]
    while waiting:
        element = waiting.pop()
        if cells := [child for child in element if child.tag in ("td", "th")]:
            yield element, cells
        waiting += [child for child in reversed(element) if child.tag not in ("td", "th", "table", "caption")]


def read_grid(table: Any, reader: InlineReader) -> Grid:
    grid = Grid([], 0, 0)
    spans: dict[
        int, tuple[GridCell, int]
    ] = {}  # By column: the cell from above, and the rows that it has left.
    width, latest_parent = 0, None
    for row, elements in rows_of(table):
        parent = row.getparent() if row.tag == "tr" else row
        if parent is not latest_parent:  # No span reaches out of its section.
            spans, latest_parent = {}, parent
        places = {column: cell for column, (cell, _) in spans.items()}
        spans = {column: (cell, left - 1) for column, (cell, left) in spans.items() if left > 1}
        row_look, column = reader.look_of(row) if row.tag == "tr" else {}, 0
        for element in elements:
            if reader.is_hidden(element):
                grid.hidden_cells += 1
                continue
            while column in places:
                column += 1
            cell, rowspan = _cell(element, row_look, reader), _span(element, "rowspan")
            for _ in range(cell.colspan):
                if column in places:
                    break
                places[column] = cell
                if rowspan != 1:
                    spans[column] = (cell, (rowspan or PLACE_LIMIT) - 1)
                column += 1
            check_column_count(column, "")
        width = max(width, max(places, default=-1) + 1)
        if (len(grid.rows) + grid.hidden_rows + 1) * width > PLACE_LIMIT:
            raise FoliotabError(f"the table has more than {PLACE_LIMIT:,} cells", "Save it as CSV")
        if row is not table and (reader.is_hidden(row) or (parent is not table and reader.is_hidden(parent))):
            grid.hidden_rows += 1
        elif any(cell.text for cell in places.values()):
            cells = [places.get(column) or GridCell() for column in range(max(places) + 1)]
            grid.rows.append(GridRow(cells, parent.tag if parent.tag in ("thead", "tfoot") else "tbody"))
    _even_out(grid.rows)
    grid.rows.sort(key=lambda row: row.section == "tfoot")
    return grid


def _cell(element: Any, row_look: dict[str, Any], reader: InlineReader) -> GridCell:
    look = legible(row_look | reader.look_of(element))
    content = as_content(reader.content_of(element, look.get("fill")))
    colspan = min(_span(element, "colspan") or 1, COLUMN_LIMIT // 2)  # As a browser caps it.
    text = content if isinstance(content, str) else plain_text(content)
    return GridCell(content, text, look, element.tag == "th", colspan)


def _span(element: Any, attribute: str) -> int:
    text = element.get(attribute)
    digits = text and re.match(r"\s*([0-9]{1,6})", text)
    return int(digits[1]) if digits else 1


def _even_out(rows: list[GridRow]) -> None:
    """The table ends with the last column in which a text starts. A wide span alone adds none."""
    width = max((column + 1 for row in rows for column, text in enumerate(row.texts) if text), default=0)
    for row in rows:
        row.cells = row.cells[:width] + [GridCell() for _ in range(width - len(row.cells))]
