"""Makes batches from the cells of a sheet's table: texts, the values behind them, style ids and spans."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from foliotab.model.arrays import Integers
from foliotab.model.batch import COLUMN_LIMIT, Batch, batch_size
from foliotab.model.content import Content
from foliotab.model.rows import Cell, Row
from foliotab.readers.sheets.cells import Cells
from foliotab.readers.sheets.column import ColumnMaker
from foliotab.readers.sheets.looks import Looks
from foliotab.readers.sheets.outline import in_one_column
from foliotab.readers.sheets.printed import PrintedCells
from foliotab.readers.sheets.sheet import Sheet

_SHORTEST_HEADING = 16  # In characters. A lone text that is shorter does little to its column's width.


@dataclass(frozen=True)
class Body:
    """The batches are made again for each reading, which is about as quick as loading them."""

    printed: PrintedCells
    sheet: Sheet
    is_body_row: NDArray[np.bool_]
    columns: Sequence[int]
    aligns: Sequence[str | None]
    is_styled: bool
    closing: Sequence[Content]  # Paragraphs that follow as rows.
    outline: Sequence[int]  # Columns whose labels all go in the first, with indents.

    def __iter__(self) -> Iterator[Batch]:
        is_body_column = np.isin(np.arange(COLUMN_LIMIT), [*self.columns, *self.outline])
        start, size = 0, batch_size(len(self.columns)) * 11 // 10  # A tenth too much is not worth a cut.
        for block in self.printed:
            is_kept = self.is_body_row[block.rows] & is_body_column[block.columns]
            cells = block if is_kept.all() else block.take(is_kept)
            offsets = np.cumsum(np.diff(cells.rows, prepend=-1) != 0) - 1
            count = int(offsets.max(initial=-1)) + 1
            for part in np.array_split(np.arange(count), -(-count // size)) if count else ():
                places = slice(*offsets.searchsorted([part[0], part[-1] + 1]))
                yield self._batch(start, cells.take(places), offsets[places] - part[0])
                start += len(part)
        if self.closing:
            width = len(self.columns)
            cells_across = (Cell(each, colspan=width, align="left", size="0.9em") for each in self.closing)
            rich = {offset: Row([cell]) for offset, cell in enumerate(cells_across)}
            yield Batch(start, [[""] * len(rich)] * width, rich)

    def _batch(self, start: int, cells: Cells, offsets: Integers) -> Batch:
        looks, count = Looks(self.is_styled), int(offsets[-1]) + 1
        levels: dict[int, int] = {}
        if self.outline:
            rows = np.unique(cells.rows)
            cells, by_row = in_one_column(cells, self.outline)
            offsets = rows.searchsorted(cells.rows)
            levels = dict(zip(rows.searchsorted(list(by_row)).tolist(), by_row.values(), strict=True))
        order = np.argsort(cells.columns.astype(np.int16), kind="stable")
        bounds = cells.columns[order].searchsorted([*self.columns, COLUMN_LIMIT])
        columns = []
        for place, align in enumerate(self.aligns):
            own = order[bounds[place] : bounds[place + 1]]
            maker = ColumnMaker(self.sheet, looks, align, count)
            columns.append(maker.make(cells.take(own), offsets[own]))
        if levels and (indents := columns[self.columns.index(self.outline[0])].indents) is not None:
            indents[list(levels)] += list(levels.values())
        for (offset, place), span in self._spans(cells, offsets).items():
            vars(columns[place]).setdefault("spans", {})[offset] = span
            if span[0] > 1 and (styles := columns[place].styles) is not None:
                # A span does not inherit its column's alignment, which its look leaves out.
                first = int(offsets.searchsorted(offset))
                index = first + int(np.argmax(cells.columns[first:][:COLUMN_LIMIT] == self.columns[place]))
                style, is_number = self.sheet.styles[cells.styles[index]], not np.isnan(cells.numbers[index])
                styles[offset] = looks.aligned(int(styles[offset]), style, is_number)
        return Batch(start, columns, looks=looks.looks)

    @cached_property
    def _merged(self) -> NDArray[np.int64]:
        return np.array([row * COLUMN_LIMIT + column for row, column in self.printed.merges], np.int64)

    def _spans(self, cells: Cells, offsets: Integers) -> dict[tuple[int, int], tuple[int, int]]:
        """By row and column of the batch. A heading that has its row to itself runs on, as on the screen."""
        spans = {}
        is_filled, places = cells.is_filled, np.searchsorted(self.columns, cells.columns)
        is_lone = is_filled & (np.bincount(offsets, is_filled) == 1)[offsets]
        is_merged = is_filled & np.isin(cells.rows * COLUMN_LIMIT + cells.columns, self._merged)
        for index in np.flatnonzero(is_merged).tolist():
            row, place = int(cells.rows[index]), int(places[index])
            merge = self.printed.merges[row, int(cells.columns[index])]
            columns = int(np.searchsorted(self.columns, merge.columns.stop)) - place
            rows = int(self.is_body_row[row : merge.rows.stop].sum())
            if cells.columns[index] in self.outline[:1]:  # The rows below have labels of their own there.
                rows = 1
            if columns > 1 or rows > 1:
                spans[int(offsets[index]), place] = (columns, rows)
        for index in np.flatnonzero(is_lone & ~is_merged).tolist():
            text, style = cells.texts[index], self.sheet.styles[cells.styles[index]]
            runs_on = style.align in (None, "left", "across") and len(text) >= _SHORTEST_HEADING
            if runs_on and not self.printed.is_beside_merge(int(cells.rows[index])):
                spans[int(offsets[index]), int(places[index])] = (len(self.columns) - int(places[index]), 1)
        return spans
