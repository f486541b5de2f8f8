"""Reads a sheet's cells once into a temporary file, and holds them to the limits on the way."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from foliotab.errors import located
from foliotab.model.batch import COLUMN_LIMIT, Batch, check_column_count
from foliotab.model.content import CELL_LIMIT, too_long
from foliotab.readers.files import InputFile, check_unpacked
from foliotab.readers.limits import CELL_BYTES, SHEET_ROWS
from foliotab.readers.sheets.cells import Cells
from foliotab.readers.sheets.sheet import Sheet, Workbook
from foliotab.readers.spool import Spool


class StoredCells:
    """Empty cells are kept only for their fill."""

    def __init__(self, book: Workbook, sheet: Sheet, file: InputFile) -> None:
        self._spool = Spool(file.name, iter(()))
        packed, unpacked = file.size, 0
        for cells in book.read_cells(sheet):
            cells.styles[(cells.styles < 0) | (cells.styles >= len(sheet.styles))] = 0
            is_filled = cells.is_filled
            check_column_count(int(cells.columns[is_filled].max(initial=-1)) + 1, file.name)
            is_inside = (cells.rows >= 0) & (cells.rows < SHEET_ROWS) & (cells.columns < COLUMN_LIMIT)
            if not is_inside[is_filled].all():
                raise ValueError("a row lies past the end of the sheet")
            if not is_filled.all():
                has_fill = np.array([style.fill not in (None, "#ffffff") for style in sheet.styles])
                cells = cells.take(is_filled | (has_fill[cells.styles] & is_inside))
            if len(cells.rows):
                cells = cells.in_order()
                # Text that is stored once counts as unpacked each time it is used.
                unpacked += _count_characters(cells, file.name) + CELL_BYTES * _count_places(cells)
                check_unpacked(file.name, packed, unpacked)
                self._spool.store(Batch(0, [[cells]]))

    def __iter__(self) -> Iterator[Cells]:
        return (cast(Cells, batch.columns[0][0]) for batch in self._spool)


def _count_places(cells: Cells) -> int:
    """The gaps before a row's last value cost a file nothing, and yet they are cells of the table."""
    is_filled = cells.is_filled
    is_last = np.diff(cells.rows[is_filled], append=-1) != 0
    return max(len(cells.rows), int((cells.columns[is_filled][is_last] + 1).sum()))


def _count_characters(cells: Cells, name: str) -> int:
    lengths = np.fromiter(map(len, cells.texts.tolist()), np.int64, len(cells.texts))
    if lengths.max() > CELL_LIMIT:
        with located(f"{name}, row {cells.rows[lengths.argmax()] + 1}"):
            raise too_long()
    return int(lengths.sum())
