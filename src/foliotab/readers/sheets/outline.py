"""Finds an outline that a sheet spreads over narrow columns, one for each level, in place of indents."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from foliotab.readers.sheets.cells import Cells
from foliotab.readers.sheets.lines import Line

_LATEST_START = 2  # Such a run starts within so many columns of the table's first.
_FEWEST_LABELS = 2  # In its first column, and as many in the others together.


def find_outline(
    printed: Iterable[Cells],
    is_body_row: NDArray[np.bool_],
    head: Sequence[Line],
    sample: Sequence[Line],
    columns: Sequence[int],
) -> list[int]:
    """Neighbouring columns of text, of which only the first may have a label and no row fills two."""
    labelled = {entry.column for line in head for entry in line.entries}
    for start in range(min(_LATEST_START, len(columns)) if head else 0):
        run = [columns[start]]
        for column in columns[start + 1 : -1]:
            if column in labelled or not _is_staggered(sample, [*run, column]):
                break
            run.append(column)
        levels = [entry.column for line in sample for entry in line.texts if entry.column in run]
        has_levels = _FEWEST_LABELS <= levels.count(run[0]) <= len(levels) - _FEWEST_LABELS
        if has_levels and not any(_fills_two(cells, is_body_row, run) for cells in printed):
            return run
    return []


def _is_staggered(sample: Sequence[Line], run: Sequence[int]) -> bool:
    by_line = ([entry for entry in line.entries if entry.column in run] for line in sample)
    return all(len(entries) < 2 and all(entry.kind == "text" for entry in entries) for entries in by_line)


def _fills_two(cells: Cells, is_body_row: NDArray[np.bool_], run: Sequence[int]) -> bool:
    rows = cells.rows[cells.is_filled & is_body_row[cells.rows] & np.isin(cells.columns, run)]
    return bool((np.diff(rows) == 0).any())


def in_one_column(cells: Cells, outline: Sequence[int]) -> tuple[Cells, dict[int, int]]:
    """The cells with the outline's labels in its first column, and the level of each label by its row."""
    is_inside = np.isin(cells.columns, outline)
    is_label = is_inside & cells.is_filled
    levels = np.searchsorted(outline, cells.columns[is_label])
    # A row without a label keeps its first cell, which may have a fill.
    is_blank = (cells.columns == outline[0]) & ~np.isin(cells.rows, cells.rows[is_label])
    moved = cells._replace(columns=np.where(is_inside, outline[0], cells.columns))
    by_row = dict(zip(cells.rows[is_label].tolist(), levels.tolist(), strict=True))
    return moved.take(~is_inside | is_label | is_blank), by_row
