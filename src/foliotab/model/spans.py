"""Cells that span rows. Each row of a span holds the span's cell, so that any part can show its label."""

from dataclasses import replace

from foliotab.errors import FoliotabError
from foliotab.model.content import plain_text
from foliotab.model.rows import Cell, Row, content_of, span_of, spanned
from foliotab.options.declaration import option_class


@option_class(kw_only=True)
class SpanPart(Cell):
    label: Cell
    span: tuple[int, int]  # Tells this span from the others of its table.
    is_first: bool
    is_last: bool

    def __post_init__(self) -> None:
        pass


class SpanTracker:
    def __init__(self) -> None:
        self._open: dict[
            int, tuple[Cell, tuple[int, int], int]
        ] = {}  # By column: the cell, its span, the rows left.
        self._count = 0

    @property
    def is_open(self) -> bool:
        return bool(self._open)

    @staticmethod
    def opens(row: Row) -> bool:
        return any(isinstance(cell, Cell) and cell.rowspan > 1 for cell in row.cells)

    def follow(self, row: Row, width: int) -> Row:
        """A row may leave out the cells under a span, or give them empty or equal to the label."""
        self._count += 1
        above, self._open = self._open, {}
        cells = {start: cell for start, _, cell in spanned(self._filled(row, above, width), width)}
        for start, (label, span, left) in above.items():
            for column in range(start, start + label.colspan):
                cell = cells.pop(column, "")
                if (
                    plain_text(content_of(cell)).strip() not in ("", plain_text(content_of(label)).strip())
                    or column + span_of(cell) > start + label.colspan
                ):
                    raise FoliotabError(
                        f"the span from above would hide column {column + 1}", "Shorten the span"
                    )
            cells[start] = self._part(start, label, span, left, is_first=False)
        for start, cell in cells.items():
            if isinstance(cell, Cell) and cell.rowspan > 1:
                cells[start] = self._part(start, cell, (self._count, start), cell.rowspan, is_first=True)
        if sum(map(span_of, cells.values())) > width:
            raise FoliotabError("the row has too many cells beside the span from above", "Remove one")
        return replace(row, cells=tuple(cells[start] for start in sorted(cells)))

    def filled(self, row: Row, width: int) -> Row:
        """The row with an empty cell for each one that it leaves out under a span."""
        filled = self._filled(row, self._open, width)
        self.follow(filled, width)
        return filled

    def _part(self, start: int, label: Cell, span: tuple[int, int], left: int, is_first: bool) -> SpanPart:
        if left > 1:
            self._open[start] = (label, span, left - 1)
        return SpanPart(
            label.content,
            colspan=label.colspan,
            note=label.note,
            label=label,
            span=span,
            is_first=is_first,
            is_last=left == 1,
        )

    @staticmethod
    def _filled(row: Row, above: dict[int, tuple[Cell, tuple[int, int], int]], width: int) -> Row:
        covered = {
            column for start, (label, _, _) in above.items() for column in range(start, start + label.colspan)
        }
        if sum(map(span_of, row.cells)) > width - len(covered):
            return row
        cells: list[object] = []
        column = 0
        for cell in row.cells:
            while column in covered:
                cells.append("")
                column += 1
            cells.append(cell)
            column += span_of(cell)
        return replace(row, cells=cells)
