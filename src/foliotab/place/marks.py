"""Finds the links, underlines and pictures in a column that was set as arrays."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from foliotab.measure.heights.columns import SetColumn, SetTexts
from foliotab.model.graphics import Graphic, Link, PlacedCells
from foliotab.place.text import draw_marks, link_reach

_Area = tuple[int, int, int, int]  # As in a Link, from the cell's first baseline.


def find_marks(
    column: SetColumn, placed: Sequence[PlacedCells], em: int
) -> Iterator[tuple[int, int, Sequence[Graphic]]]:
    """For each cell that has any: its row, its first baseline in that row, and the graphics from there."""
    by_row = _draw_blocks_marks(column, em)
    if column.addresses:
        by_row |= _draw_links(column, placed, em)
    if by_row:
        baselines = np.broadcast_to(column.baselines, len(column.indexes)).tolist()
        yield from ((row, baselines[row], graphics) for row, graphics in by_row.items() if graphics)


def _draw_blocks_marks(column: SetColumn, em: int) -> dict[int, Sequence[Graphic]]:
    """By row, those of the cells that were set word by word."""
    by_cell, first = {}, 0
    for texts in column.groups:
        for place, block in texts.blocks.items():
            if any(line.marks for line in block.lines):
                by_cell[first + place] = draw_marks(block, column.x - texts.shift_of(place), 0, em)
        first += len(texts.lines.first_lines)
    cells = enumerate(column.indexes.tolist() if by_cell else ())
    return {row: by_cell[cell] for row, cell in cells if cell in by_cell}


def _draw_links(column: SetColumn, placed: Sequence[PlacedCells], em: int) -> dict[int, Sequence[Graphic]]:
    """By row, one for each line of a cell that is a link as a whole."""
    by_cell = [
        areas
        for pair in zip(column.groups, placed, strict=True)
        for areas in _areas_by_cell(*pair, column.x, em)
    ]
    cells = column.indexes.tolist()
    return {
        row: [Link(x, y, width, height, address) for x, y, width, height in by_cell[cells[row]] if width]
        for row, address in column.addresses.items()
    }


def _areas_by_cell(texts: SetTexts, placed: PlacedCells, left: int, em: int) -> list[list[_Area]]:
    above, below = link_reach(texts.above, texts.below, em)
    lines = zip(placed.xs.tolist(), placed.ys.tolist(), texts.lines.widths.tolist(), strict=True)
    areas = [(x, y - above, width, above + below) for x, y, width in lines]
    by_cell = [areas[first:stop] for first, stop in pairwise([*texts.lines.first_lines.tolist(), len(areas)])]
    for place, block in texts.blocks.items():
        by_cell[place], start = [], left - texts.shift_of(place)
        for line, y in zip(block.lines, block.baselines, strict=True):
            above, below = link_reach(line.above, line.below, em)
            by_cell[place].append((start + line.x, y - above, line.width, above + below))
    return by_cell
