"""A table's rows at one set of widths, which can be entered at any row."""

from collections.abc import Sequence
from typing import NamedTuple

from foliotab.measure.fit import FittedTable
from foliotab.model.graphics import Box, Graphic, Late
from foliotab.paginate import Break
from foliotab.place.parts import TableParts

_ITEMS_PER_STEP = 2000  # So many are held at once while rows are skipped.


class Fit(NamedTuple):
    """Column widths, and the width of the frame that they were chosen for."""

    table: FittedTable
    frame_width: int

    @property
    def width(self) -> int:
        return max(panel.grid.width for panel in self.table.setter.panels)


class Layout:
    """Items are rows and slices of rows, as in `Body`. How many slices a row has depends on the widths.

    It holds the items from `_start` on. If it is asked for an earlier one, it reads the rows afresh.
    """

    def __init__(self, fit: Fit, frame_width: int) -> None:
        self.fit = fit
        self.frame_width = frame_width  # Captions and notes keep within it.
        self._counts: dict[str, str] = {}
        self._rewind()

    @property
    def panel_count(self) -> int:
        return len(self.parts.panels)

    def go_to_row(self, row: int) -> int:
        """Returns the row's first item. Rows count from 0, with the headings and totals of groups."""
        if (self._row, self._start_slice) > (row, 0):
            self._rewind()
        while self._row < row:  # A row has at least one item, so no step goes too far.
            self._release(self._start + min(row - self._row, _ITEMS_PER_STEP))
        return self._start

    def propose(self, part: int, start: int, room: int, next_room: int) -> Break | None:
        if start < self._start:
            self._go_to_item(start)
        return self.parts.paginator.propose_at(part, start, room, next_room)

    def ends_within_row(self, part: Break) -> bool:
        return not part.last and self.parts.body.slice_index(part.stop) > 0

    def count_row_ends(self, start: int, stop: int) -> int:
        """Among the items, which must be followed by another."""
        return list(map(self.parts.body.slice_index, range(start + 1, stop + 1))).count(0)

    def draw(self, part: Break, panel: int) -> Box:
        self._go_to_item(part.start)
        self.parts.paginator.read_to(part.stop)
        return self.parts.draw(part, panel)

    def draw_late(self, late: Late, part_count: int) -> Sequence[Graphic]:
        self._counts["parts"] = str(part_count)
        return late.draw(late.number)

    def _rewind(self) -> None:
        self.parts = TableParts(self.fit.table, self.frame_width, self._counts)
        self._start = self._row = self._start_slice = 0

    def _go_to_item(self, item: int) -> None:
        if item < self._start:
            self._rewind()
        while self._start < item:
            self._release(min(item, self._start + _ITEMS_PER_STEP))

    def _release(self, stop: int) -> None:
        self.parts.paginator.read_to(stop)
        self._row += self.count_row_ends(self._start, stop)
        self._start, self._start_slice = stop, self.parts.body.slice_index(stop)
        self.parts.paginator.release(stop)
        self.parts.body.release(stop)
