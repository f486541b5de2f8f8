"""Chooses the columns of a source and turns their values into cells."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from foliotab.errors import FoliotabError, located
from foliotab.model.batch import Batch, Rows
from foliotab.model.content import as_content, leaves, plain_text
from foliotab.model.rows import Cell, Row, content_of, spanned
from foliotab.model.values import Shown, as_text
from foliotab.readers.spool import picked
from foliotab.table.values.conditions import When, holds, look_of
from foliotab.table.values.formats import Formatter
from foliotab.table.values.reading import ColumnReader


@dataclass(frozen=True)
class ValueColumn:
    index: int  # In the source.
    place: str
    reader: ColumnReader
    formatter: Formatter
    conditions: Sequence[When]
    is_verbatim: bool  # Its values are text, and stay as they are.


@dataclass(frozen=True)
class ChosenRows:
    rows: Rows
    columns: Sequence[ValueColumn]
    groups: Sequence[ValueColumn]
    totals: Sequence[ValueColumn]
    name: str

    def __iter__(self) -> Iterator[Batch]:
        for batch in self.rows:
            with located(self.name):
                chosen = self._chosen(batch)
                keys = [_texts(_cells(column, _values(column, batch), batch)) for column in self.groups]
            yield replace(chosen, keys=keys, amounts=[_values(column, batch) for column in self.totals])

    def _chosen(self, batch: Batch) -> Batch:
        columns = self.columns
        if not batch.rich and all(column.is_verbatim and not column.conditions for column in columns):
            return Batch(batch.start, picked(batch.columns, [column.index for column in columns]))
        raws = [batch.columns[column.index] for column in columns]
        cells = [_cells(column, values, batch) for column, values in zip(columns, raws, strict=True)]
        rich = {
            offset: _chosen_row(row, columns, len(batch.columns), batch.start + offset + 1)
            for offset, row in batch.rich.items()
        }
        special: set[int] = set()
        for column, values, made in zip(columns, raws, cells, strict=True):
            if callable(column.formatter.spec):
                special.update(offset for offset, cell in enumerate(made) if type(cell) is not str)
            for when in column.conditions:
                special.update(
                    offset for offset, value in enumerate(values) if holds(when, value, column.reader)
                )
        for offset in special - rich.keys():
            row = Row([made[offset] for made in cells])
            rich[offset] = _styled(row, columns, {index: values[offset] for index, values in enumerate(raws)})
        return Batch(batch.start, cells).with_rich(rich) if rich else Batch(batch.start, cells)


def _values(column: ValueColumn, batch: Batch) -> Sequence[Any]:
    """With those of the rich rows. A span has its value in its first column."""
    values = batch.columns[column.index]
    if batch.rich:
        values = list(values)
        for offset, row in batch.rich.items():
            cell = next(
                (cell for start, _, cell in spanned(row, len(batch.columns)) if start == column.index), ""
            )
            content = as_content(cell.content if isinstance(cell, Cell) else cell)
            leaf = next((leaf for leaf in leaves(content) if isinstance(leaf, Shown)), None)
            values[offset] = plain_text(content) if leaf is None else leaf.value
    return values


def _texts(cells: Sequence[Any]) -> Sequence[str]:
    return cells if set(map(type, cells)) == {str} else [plain_text(content_of(cell)) for cell in cells]


def _cells(column: ValueColumn, values: Sequence[Any], batch: Batch) -> Sequence[Any]:
    if column.is_verbatim:
        return values
    kinds = set(map(type, values))
    if column.formatter.is_idle:
        return list(map(str if kinds <= {int, str} else as_text, values))
    try:
        if kinds != {str}:  # Values of other types can be equal and yet print differently.
            return [_cell(column, value) for value in values]
        distinct = {value: _cell(column, value) for value in dict.fromkeys(values)}
        return list(map(distinct.__getitem__, values))
    except FoliotabError:
        for number, value in enumerate(values, batch.start + 1):
            with located(f"row {number}, {column.place}"):
                _cell(column, value)
        raise


def _cell(column: ValueColumn, value: object) -> object:
    made = column.formatter(value)
    if isinstance(made, Cell):
        return made
    content = as_content(made)
    return as_text(content) if isinstance(content, str) else content


def _chosen_row(row: Row, columns: Sequence[ValueColumn], width: int, number: int) -> Row:
    """A span shrinks to those of its columns that are chosen."""
    owners = {
        index: (start, cell) for start, stop, cell in spanned(row, width) for index in range(start, stop)
    }
    cells: list[Any] = []
    values: dict[int, object] = {}
    previous = None
    for position, column in enumerate(columns):
        start, cell = owners[column.index]
        spans = isinstance(cell, Cell) and cell.colspan > 1
        if spans and start == previous:
            cells[-1] = replace(cells[-1], colspan=cells[-1].colspan + 1)
        elif spans and isinstance(cell, Cell):
            cells.append(replace(cell, colspan=1))
        else:
            content = cell.content if isinstance(cell, Cell) else cell
            if isinstance(content, str):
                values[position] = content
                with located(f"row {number}, {column.place}"):
                    content = _rich_cell(column, content)
            cells.append(
                replace(cell, content=content)
                if isinstance(cell, Cell) and not isinstance(content, Cell)
                else content
            )
        previous = start
    return _styled(replace(row, cells=cells), columns, values)


def _rich_cell(column: ValueColumn, text: str) -> object:
    """In a row that was made by hand, a word such as "Total" may stand among the numbers."""
    if isinstance(text, Shown):
        return _cell(column, text.value)
    try:
        return _cell(column, text)
    except FoliotabError:
        return text


def _styled(row: Row, columns: Sequence[ValueColumn], values: dict[int, object]) -> Row:
    if not any(column.conditions for column in columns):
        return row
    cells = {start: cell for start, _, cell in spanned(row, len(columns))}
    row_look: dict[str, Any] = {}
    for position, value in values.items():
        for when in columns[position].conditions:
            if not holds(when, value, columns[position].reader):
                continue
            if when.whole_row:
                row_look |= look_of(when)
            else:
                cell = cells[position]
                cells[position] = replace(cell if isinstance(cell, Cell) else Cell(cell), **look_of(when))
    return replace(row, cells=list(cells.values()), **row_look)
