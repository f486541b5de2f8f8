"""Lines the cells of a column up on a point in each, such as the decimal mark."""

from typing import NamedTuple

from foliotab.model.tex import Space, TexCell
from foliotab.readers.latex.tables.rows import RowDraft
from foliotab.readers.latex.tex.line import Line, Point
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner, quad


class _Cell(NamedTuple):
    row: RowDraft
    place: int  # Among the row's cells.
    column: int
    before: float  # In em, as is the next.
    after: float


class LinedUp:
    def __init__(self, m: Machine) -> None:
        self._m = m
        self._cells: list[_Cell] = []
        self._widest: dict[int, tuple[float, float]] = {}

    def add(self, row: RowDraft, column: int, line: Line) -> None:
        """For the cell that the row gets next."""
        m, point = self._m, line.point
        assert point
        before, whole = (m.ruler.extent(line.content(stop), m.state.em).width for stop in (point.place, None))
        self._cells.append(_Cell(row, len(row.cells), column, before, whole - before))
        left, right = self._widest.get(column, (0, 0))
        self._widest[column] = max(left, before, point.before), max(right, whole - before, point.after)

    def pad(self) -> None:
        for row, place, column, before, after in self._cells:
            (left, right), cell = self._widest[column], row.cells[place]
            assert isinstance(cell, TexCell)
            row.cells[place] = cell.holding((Space(left - before), cell.content, Space(right - after)))  # type: ignore[arg-type]
        self._cells.clear()


@primitive("@point", "text")
def _point(m: Machine) -> None:
    """Its arguments are the numbers of digits to leave room for, before the mark and after it."""
    digit = m.em(quad(m)) / 2
    before, after = (max(0, min(50, Scanner(m).of(m.mouth.argument()))) for _ in range(2))
    m.out.point = Point(len(m.out.items), before * digit, after and (after + 5 / 9) * digit)
