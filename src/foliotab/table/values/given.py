"""Carries over the styling that a source gives its cells: looks, mixed type, pictures, indents and spans."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from foliotab.model.arrays import Integers
from foliotab.model.batch import Batch
from foliotab.model.columns import TextColumn
from foliotab.model.content import INDENT, Content, Inline, Text
from foliotab.model.rows import Cell
from foliotab.model.value_column import ValueColumn
from foliotab.table.looks import LookTable, settings_of
from foliotab.table.values.chosen import ChosenColumn


class GivenLooks:
    """The looks of a source's batch, as ids of `table`."""

    def __init__(self, batch: Batch, table: LookTable) -> None:
        self._batch = batch
        self._table = table

    def row_ids(self) -> Integers:
        ids = np.array([self._table.settings_id(settings_of(look.row)) for look in self._batch.looks])
        return ids[self._styles(0)]

    def cell_ids(self, column: ChosenColumn) -> Integers:
        """Without what the user has set for the column, which a cell's look would override."""
        looks = (replace(look.cell, **dict.fromkeys(column.fixed_settings)) for look in self._batch.looks)
        return np.array([self._table.settings_id(settings_of(look)) for look in looks])[
            self._styles(column.index)
        ]

    def _styles(self, index: int) -> Integers:
        styles = getattr(self._batch.columns[index], "styles", None)
        return np.zeros(len(self._batch), np.intp) if styles is None else styles


def with_given_content(made: TextColumn, given: ValueColumn, is_formatted: bool) -> TextColumn:
    """A format replaces a cell's text, and leaves its raised marks and pictures."""
    exceptions = {
        row: _around(made.exceptions.get(row, made[row]), content) if is_formatted else content
        for row, content in given.exceptions.items()
    }
    if exceptions:
        made = made.emptied(list(exceptions))
        made.exceptions = {**made.exceptions, **exceptions}
    if given.indents is None or not given.indents.any():
        return made
    steps = int(given.indents.max()) + 1
    codes, indexes = np.unique(made.indexes.astype(np.int64) * steps + given.indents, return_inverse=True)
    pairs = (divmod(code, steps) for code in codes.tolist())
    texts = [made.texts[place] and INDENT * indent + made.texts[place] for place, indent in pairs]
    indented = {row: (INDENT * int(given.indents[row]), content) for row, content in made.exceptions.items()}
    return TextColumn(texts, indexes, made.styles, indented)


def _around(text: Content, content: Content) -> Content:
    pieces = content if isinstance(content, tuple) else (content,)
    marks = [piece for piece in pieces if isinstance(piece, Text) and piece.script]
    return (*(piece for piece in pieces if isinstance(piece, Inline)), text, *marks)


def with_spans(made: Batch, source: Batch, indexes: Sequence[int]) -> Batch:
    """`indexes` are the chosen columns of the source. A span shrinks to those that follow its first."""
    by_row: dict[int, dict[int, tuple[int, int]]] = {}
    for position, index in enumerate(indexes):
        for offset, (columns, rows) in getattr(source.columns[index], "spans", {}).items():
            stop = position + 1
            while stop < len(indexes) and index < indexes[stop] < index + columns:
                stop += 1
            if stop - position > 1 or rows > 1:
                by_row.setdefault(offset, {})[position] = (stop - position, rows)
    if not by_row:
        return made
    rich = dict(made.rich)
    for offset in by_row.keys() - rich.keys():
        row, cells, position = made.row(offset), [], 0
        while position < len(indexes):
            cell = row.cells[position]
            columns, rows = by_row[offset].get(position, (1, 1))
            if position in by_row[offset]:
                cell = replace(cell if isinstance(cell, Cell) else Cell(cell), colspan=columns, rowspan=rows)
            cells.append(cell)
            position += columns
        rich[offset] = replace(row, cells=cells)
    return made.with_rich(rich)
