"""Formats and styles a row cell by cell. This is for rows that come as a Row, and for those with spans."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from foliotab.errors import FoliotabError, located
from foliotab.model.content import as_content
from foliotab.model.rows import Cell, Row, spanned
from foliotab.model.values import Shown
from foliotab.table.values.chosen import ChosenColumn
from foliotab.table.values.conditions import holds, look_of


def format_row(row: Row, columns: Sequence[ChosenColumn], width: int, number: int) -> Row:
    """Of a source with `width` columns. A span shrinks to those of its columns that are chosen."""
    owners = {
        index: (start, cell) for start, stop, cell in spanned(row, width) for index in range(start, stop)
    }
    cells: list[Any] = []
    values: dict[int, object] = {}
    previous = None
    for position, column in enumerate(columns):
        start, cell = owners[column.index]
        if not isinstance(cell, Cell) or cell.colspan == 1:
            content = cell.content if isinstance(cell, Cell) else cell
            if isinstance(content, str):
                values[position] = content
                cell = _with_content(cell, _format_text(column, content, number))
            elif content is not None:
                cell = _with_content(cell, column.formatter.format_within(as_content(content)))
            cells.append(cell)
        elif start == previous:
            cells[-1] = replace(cells[-1], colspan=cells[-1].colspan + 1)
        else:
            cells.append(replace(cell, colspan=1))
        previous = start
    return apply_conditions(replace(row, cells=cells), columns, values)


def apply_conditions(row: Row, columns: Sequence[ChosenColumn], values: Mapping[int, object]) -> Row:
    """`values` has what the conditions test, by the position of its column."""
    met = [
        (position, when)
        for position, value in values.items()
        for when in columns[position].conditions
        if holds(when, value, columns[position].reader)
    ]
    if not met:
        return row
    cells = {start: cell for start, _, cell in spanned(row, len(columns))}
    row_look: dict[str, Any] = {}
    for position, when in met:
        if when.whole_row:
            row_look |= look_of(when)
        else:
            cell = cells[position]
            cells[position] = replace(cell if isinstance(cell, Cell) else Cell(cell), **look_of(when))
    return replace(row, cells=list(cells.values()), **row_look)


def _format_text(column: ChosenColumn, text: str, number: int) -> object:
    try:
        return column.formatter.format_cell(column.formatter.to_show(text))
    except FoliotabError:
        if not isinstance(text, Shown):  # In a row made by hand, "Total" may stand among the numbers.
            return text
        with located(f"row {number}, {column.place}"):
            raise


def _with_content(cell: object, content: object) -> object:
    if not isinstance(cell, Cell) or isinstance(content, Cell):
        return content
    return cell if content == cell.content else replace(cell, content=content)
