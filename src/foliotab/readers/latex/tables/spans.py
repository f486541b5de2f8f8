"""Turns the cells of \\multirow into spans."""

from dataclasses import replace

from foliotab.model.content import plain_text
from foliotab.model.plan import Band
from foliotab.model.rows import Cell, Row, content_of, spanned
from foliotab.model.spans import SpanTracker
from foliotab.model.tex import TexCell


def with_spans(band: Band, width: int) -> Band:
    """A span ends before the first cell that has text of its own, which TeX would print over."""
    places = [index for index, item in enumerate(band) if isinstance(item, Row)]
    rows = [item for item in band if isinstance(item, Row)]
    if all(cell.rowspan == 1 for row in rows for cell in row.cells if isinstance(cell, Cell)):
        return band
    grid = [
        {start: cell for start, _, cell in spanned(row, width) if isinstance(cell, TexCell)} for row in rows
    ]
    taken: set[tuple[int, int]] = set()
    for number, cells in enumerate(grid):
        for start, cell in list(cells.items()):
            if cell.rowspan != 1:
                step, count = (1 if cell.rowspan > 0 else -1), 1
                while count < abs(cell.rowspan) and _is_free(
                    grid, taken, number + step * count, start, cell.colspan
                ):
                    count += 1
                top = min(number, number + step * (count - 1))
                cells[start] = grid[top][start]
                grid[top][start] = replace(cell, rowspan=count)
                taken.update((row, start) for row in range(top, top + count))
    tracker, items = SpanTracker(), list(band)
    for place, row, cells in zip(places, rows, grid, strict=True):
        items[place] = tracker.follow(replace(row, cells=tuple(cells.values())), width)
    return tuple(items)


def _is_free(
    grid: list[dict[int, TexCell]], taken: set[tuple[int, int]], row: int, start: int, colspan: int
) -> bool:
    cell = grid[row].get(start) if 0 <= row < len(grid) and (row, start) not in taken else None
    return (
        cell is not None
        and cell.colspan == colspan
        and cell.rowspan == 1
        and not plain_text(content_of(cell)).strip()
    )
