"""Finds the areas of the links in a column that was set as arrays."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from foliotab.measure.heights.columns import SetColumn, SetTexts
from foliotab.model.graphics import Link, PlacedCells
from foliotab.place.text import link_reach

_Area = tuple[int, int, int, int]  # As in a Link, from the cell's first baseline.


def find_links(column: SetColumn, placed: Sequence[PlacedCells], em: int) -> Iterator[tuple[int, Link]]:
    """One for each line of each linked cell, with its row. It is measured from the top of that row."""
    if not column.addresses:
        return
    by_cell = [
        areas
        for pair in zip(column.groups, placed, strict=True)
        for areas in _areas_by_cell(*pair, column.x, em)
    ]
    cells, baselines = (
        column.indexes.tolist(),
        np.broadcast_to(column.baselines, len(column.indexes)).tolist(),
    )
    for row, address in column.addresses.items():
        for x, y, width, height in by_cell[cells[row]]:
            if width:
                yield row, Link(x, baselines[row] + y, width, height, address)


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
