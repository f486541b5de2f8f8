"""The cells that a spreadsheet program would print: not hidden, not under a merge, and in the print area."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from foliotab.model.batch import COLUMN_LIMIT
from foliotab.model.pictures import Image
from foliotab.readers.limits import SHEET_ROWS
from foliotab.readers.sheets.cells import CellList, Cells
from foliotab.readers.sheets.rich_text import with_picture
from foliotab.readers.sheets.sheet import Range, Sheet


class PrintedCells:
    """Blocks of whole rows. Once they have been read, the counts say what was left out."""

    def __init__(self, stored: Iterable[Cells], sheet: Sheet, show_hidden: bool) -> None:
        self._stored = stored
        self._areas = [] if show_hidden else sheet.print_areas
        self._shown_rows = ~sheet.hidden_rows | show_hidden
        self._shown_columns = ~sheet.hidden_columns | show_hidden
        self._titles = Range(sheet.title_rows, sheet.title_columns)
        self._merges = _without_overlaps(sheet.merges)
        self._merged_rows = np.array([(each.rows.start, each.rows.stop) for each in self._merges]).reshape(
            -1, 2
        )
        self.merges = {
            self._first_shown(merge): merge for merge in self._merges
        }  # By the cell that has the text.
        self._pictures = self._by_cell(sheet.pictures)
        self.hidden_row_count = self.outside_count = 0
        self.hidden_columns: set[int] = set()

    def __iter__(self) -> Iterator[Cells]:
        self.hidden_row_count = self.outside_count = 0
        for stored in self._with_pictures():
            cells = self._without_covered(stored)
            is_inside = self._is_inside(cells)
            in_shown_row, in_shown_column = self._shown_rows[cells.rows], self._shown_columns[cells.columns]
            if not (is_printed := is_inside & in_shown_row & in_shown_column).all():
                is_filled = cells.is_filled
                self.outside_count += int((is_filled & ~is_inside).sum())
                self.hidden_row_count += len(np.unique(cells.rows[is_filled & is_inside & ~in_shown_row]))
                self.hidden_columns.update(cells.columns[is_filled & is_inside & ~in_shown_column].tolist())
                cells = cells.take(is_printed)
            if len(cells.rows):
                yield cells

    @property
    def has_left_out(self) -> bool:
        return bool(self.hidden_row_count or self.hidden_columns or self.outside_count)

    def is_beside_merge(self, row: int) -> bool:
        starts, stops = self._merged_rows.T
        return bool(((starts < row) & (stops > row)).any())

    def _is_inside(self, cells: Cells) -> np.ndarray:
        is_inside = np.full(len(cells.rows), not self._areas)
        for area in self._areas:
            in_rows = _within(cells.rows, area.rows) | _within(cells.rows, self._titles.rows)
            in_columns = _within(cells.columns, area.columns) | _within(cells.columns, self._titles.columns)
            is_inside |= in_rows & in_columns
        return is_inside

    def _first_shown(self, merge: Range) -> tuple[int, int]:
        rows, columns = merge
        return (
            rows.start + int(self._shown_rows[rows.start : rows.stop].argmax()),
            columns.start + int(self._shown_columns[columns.start : columns.stop].argmax()),
        )

    def _without_covered(self, cells: Cells) -> Cells:
        """A merged cell whose first row or column is hidden still shows in the others."""
        starts, stops = self._merged_rows.T
        near = np.flatnonzero((starts <= cells.rows[-1]) & (stops > cells.rows[0]))
        if not len(near):
            return cells
        is_kept, rows, columns = np.ones(len(cells.rows), bool), cells.rows.copy(), cells.columns.copy()
        for place, (start, stop) in zip(near, cells.rows.searchsorted(self._merged_rows[near]), strict=True):
            merge = self._merges[place]
            for index in start + np.flatnonzero(_within(cells.columns[start:stop], merge.columns)):
                if (rows[index], columns[index]) != (merge.rows.start, merge.columns.start):
                    is_kept[index] = False
                else:
                    rows[index], columns[index] = self._first_shown(merge)
        return cells._replace(rows=rows, columns=columns).take(is_kept).in_order()

    def _by_cell(self, pictures: list[tuple[int, int, Image]]) -> dict[tuple[int, int], list[Image]]:
        by_cell = defaultdict(list)
        for row, column, picture in pictures:
            cell = (max(0, min(row, SHEET_ROWS - 1)), max(0, min(column, COLUMN_LIMIT - 1)))
            starts, stops = self._merged_rows.T
            for place in np.flatnonzero((starts <= row) & (stops > row)):
                if column in (merge := self._merges[place]).columns:
                    cell = (merge.rows.start, merge.columns.start)
            by_cell[cell].append(picture)
        return by_cell

    def _with_pictures(self) -> Iterator[Cells]:
        waiting = sorted(self._pictures, reverse=True)
        for cells in self._stored:
            due = []
            while waiting and waiting[-1][0] <= cells.rows[-1]:
                due.append(waiting.pop())
            yield self._pictures_added(cells, due) if due else cells
        if waiting:
            yield self._pictures_added(CellList().flush(), waiting)

    def _pictures_added(self, cells: Cells, due: list[tuple[int, int]]) -> Cells:
        addresses = zip(cells.rows.tolist(), cells.columns.tolist(), strict=True)
        places = {address: place for place, address in enumerate(addresses)}
        added = CellList()
        for address in due:
            if address not in places:
                places[address] = len(cells.rows) + len(added)
                added.add(*address, 0, "")
        cells = cells.joined(added.flush())
        for address in due:
            for picture in self._pictures[address]:
                cells.texts[places[address]] = with_picture(cells.texts[places[address]], picture)
        return cells.in_order()


def _within(numbers: np.ndarray, bounds: range) -> np.ndarray:
    return (numbers >= bounds.start) & (numbers < bounds.stop)


def _without_overlaps(merges: list[Range]) -> list[Range]:
    kept = []
    first_free_row = np.zeros(COLUMN_LIMIT, np.int64)  # By column.
    for merge in sorted(merges, key=lambda merge: merge.rows.start):
        below = first_free_row[merge.columns.start : merge.columns.stop]
        if merge.rows and len(below) and below.max() <= merge.rows.start < SHEET_ROWS:
            below[:] = merge.rows.stop
            kept.append(merge)
    return kept
