"""Gives the cells that were set a column at a time their positions, fills and vertical rules."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from foliotab.measure.heights.columns import SetBatch, SetColumn, SetTexts
from foliotab.measure.heights.rows import RowSetter
from foliotab.measure.heights.stack import PlainRun
from foliotab.measure.widths.grid import Grid
from foliotab.model.arrays import Integers
from foliotab.model.graphics import (
    Bars,
    CellMarks,
    Graphic,
    GridColumn,
    Grouping,
    PlacedCells,
    Records,
    Rect,
    TextGrid,
)
from foliotab.place.marks import find_marks
from foliotab.place.rules import draw_fill, draw_horizontal_rules, draw_vertical_rules
from foliotab.place.text import draw_glyphs
from foliotab.text.lines.filling import indent


class _Fill(NamedTuple):
    """A fill of one colour over the same columns in some rows."""

    area: Rect
    rows: Integers


class _PlacedBatch(NamedTuple):
    grid: TextGrid
    column_fills: list[Rect]  # These and the rules have no height yet.
    cell_fills: list[_Fill]
    rules: list[Rect]
    marks: dict[int, list[tuple[int, int, Sequence[Graphic]]]]  # By row, each with its column and baseline.


# A batch is placed once for each panel, however many parts it runs through.
_placed_batches: WeakKeyDictionary[SetBatch, dict[int, _PlacedBatch]] = WeakKeyDictionary()


def draw_plain_run(
    setter: RowSetter, run: PlainRun, panel: int, gap: int, grouping: Grouping
) -> list[Graphic]:
    """`gap` is the height of the rule under each row."""
    by_panel = _placed_batches.setdefault(run.batch, {})
    if panel not in by_panel:
        by_panel[panel] = _place_batch(setter, run.batch, panel)
    placed, height = by_panel[panel], sum(run.heights)
    graphics: list[Graphic] = [fill._replace(height=height - gap) for fill in placed.column_fills]
    if placed.cell_fills:
        heights = np.array(run.heights)
        tops = np.cumsum(heights) - heights
        for area, rows in placed.cell_fills:
            shown = rows[rows.searchsorted(run.start) : rows.searchsorted(run.stop)] - run.start
            graphics.append(
                Bars(area.x, area.width, area.color, tops[shown].tolist(), (heights[shown] - gap).tolist())
            )
    marks = _marks_in(run, placed) if placed.marks else ()
    graphics.append(Records(placed.grid, run.start, run.stop, marks, grouping))
    graphics += [rule._replace(height=height) for rule in placed.rules]
    return [*graphics, *_draw_own_rules(setter, run, panel)] if run.batch.rules else graphics


def _draw_own_rules(setter: RowSetter, run: PlainRun, panel: int) -> Iterator[Bars]:
    bottoms = np.cumsum(run.heights)
    for rules, rows in run.batch.rules:
        shown = rows[rows.searchsorted(run.start) : rows.searchsorted(run.stop)] - run.start
        for rule in draw_horizontal_rules(setter.panels[panel].grid, rules, panel, -rules.height):
            yield Bars(
                rule.x, rule.width, rule.color, (bottoms[shown] + rule.y).tolist(), [rule.height] * len(shown)
            )


def _marks_in(run: PlainRun, placed: _PlacedBatch) -> list[CellMarks]:
    return [
        CellMarks(offset, column, top + baseline, graphics)
        for offset, top in enumerate(accumulate(run.heights[:-1], initial=0))
        for column, baseline, graphics in placed.marks.get(run.start + offset, ())
    ]


def _place_batch(setter: RowSetter, batch: SetBatch, panel: int) -> _PlacedBatch:
    grid, columns = setter.panels[panel].grid, batch.panels[panel]
    plans = [setter.plan.columns[number] for number in setter.panels[panel].columns]
    placed = [
        GridColumn(
            column.x,
            column.x + column.room,
            [_place_cells(group, column) for group in column.groups],
            column.indexes,
            column.baselines,
        )
        for column in columns
    ]
    column_fills: list[Rect] = []
    rules: list[Rect] = []
    marks: dict[int, list[tuple[int, int, Sequence[Graphic]]]] = {}
    for place, plan in enumerate(plans):
        for row, baseline, graphics in find_marks(columns[place], placed[place].cells, setter.em):
            marks.setdefault(row, []).append((place, baseline, graphics))
        if plan.look.fill:
            column_fills.append(draw_fill(grid, place, place + 1, plan.look.fill, 0))
        rules += draw_vertical_rules(grid, place, place + 1, plan.left, plan.right, 0)
    return _PlacedBatch(
        TextGrid(setter.blocks.typesetter.base.run_style, placed, batch.heights),
        column_fills,
        _find_cell_fills(grid, list(columns), [plan.look.fill for plan in plans]),
        rules,
        marks,
    )


def _place_cells(texts: SetTexts, column: SetColumn) -> PlacedCells:
    lines = texts.lines
    counts = np.diff(lines.first_lines, append=len(lines.starts))
    xs = indent(texts.room - lines.widths, texts.style.align or "left")
    indents = np.broadcast_to(texts.indents, len(counts))
    if indents.any():  # No cell is pushed out of its column on the left.
        xs = xs - np.repeat(np.minimum(indents, np.minimum.reduceat(xs, lines.first_lines)), counts)
    ys = (np.arange(len(xs)) - np.repeat(lines.first_lines, counts)) * (texts.above + texts.below)
    others = {
        place: draw_glyphs(block, column.x - texts.shift_of(place), 0)
        for place, block in texts.blocks.items()
    }
    return PlacedCells(lines, column.x + xs, ys, others)


def _find_cell_fills(grid: Grid, columns: list[SetColumn], column_fills: list[str | None]) -> list[_Fill]:
    """Those that cells have of their own. Neighbours of one colour share a rectangle, to leave no seam."""
    colors: dict[str | None, int] = {None: 0}
    by_column = []
    for column, usual in zip(columns, column_fills, strict=True):
        own = [None if group.style.fill == usual else group.style.fill for group in column.groups]
        by_column.append([colors.setdefault(fill, len(colors)) for fill in own])
    if len(colors) == 1:
        return []
    by_cell = [
        np.repeat(numbers, [len(group.lines.first_lines) for group in column.groups])[column.indexes]
        for numbers, column in zip(by_column, columns, strict=True)
    ]
    patterns, pattern_of_row = np.unique(np.column_stack(by_cell), axis=0, return_inverse=True)
    fills = []
    for number, pattern in enumerate(patterns.tolist()):
        rows, start = np.flatnonzero(pattern_of_row == number), 0
        for color, run in groupby(list(colors)[each] for each in pattern):
            stop = start + len(list(run))
            if color:
                fills.append(_Fill(draw_fill(grid, start, stop, color, 0), rows))
            start = stop
    return fills
