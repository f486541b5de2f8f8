"""Sets the rows of a batch a column at a time: each distinct text once for each style that it has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np

from foliotab.measure.cells import CellStyle, cell_style, resolve_tex_cell
from foliotab.measure.heights.rows import RowSetter, SetRules
from foliotab.measure.links import Addresses, take_out_links
from foliotab.measure.widths.decimals import indents_from_right
from foliotab.measure.widths.panels import Panel
from foliotab.model.arrays import Integers
from foliotab.model.batch import Batch
from foliotab.model.columns import TextColumn
from foliotab.model.content import Content, field_names, plain_text
from foliotab.model.glyphs import GlyphLines
from foliotab.model.graphics import Figure
from foliotab.model.joined_texts import pick, with_empty_texts
from foliotab.model.rows import Row, Rule, as_rules
from foliotab.text.lines.arrays import break_texts
from foliotab.text.lines.filling import Block
from foliotab.text.shaping.pen import Drawing, Mark
from foliotab.text.typesetter import NO_CONTEXT

# A length for each row or cell, or one for all of them. Arithmetic takes either, and is quicker with one.
Lengths = Integers | int

_VALIGNS = ("top", "middle", "bottom")


class SetTexts(NamedTuple):
    """Distinct cells in one style. Those that the arrays could not set have a block instead of their line."""

    style: CellStyle
    lines: GlyphLines
    above: int  # The reach of a line from its baseline, as is the next.
    below: int
    blocks: Mapping[int, Block]
    indents: Lengths  # From the right, so that decimal marks line up.
    room: int  # That of its lines, which is less than the column's if its cells have a width of their own.
    inks: Integers | None = None  # TeX's lines reach only as far as their ink, or else their strut.

    def shift_of(self, place: int) -> int:
        """How far to the left its indent moves a block. No cell is pushed out of its column."""
        indent = self.indents if isinstance(self.indents, int) else int(self.indents[place])
        return min(indent, *(line.x for line in self.blocks[place].lines))


class _Extents(NamedTuple):
    """Of cells, as `Baselines` takes them from blocks."""

    above: Lengths  # From the top to the first baseline.
    between: Lengths  # From there to the last.
    below: Lengths  # From there to the bottom.
    valign: Lengths  # Its place in `_VALIGNS`.


class SetColumn(NamedTuple):
    x: int
    room: int
    groups: Sequence[SetTexts]
    indexes: Integers  # For each row, the place of its cell among those of all groups, counted through.
    addresses: Addresses  # Of the cells that are links.
    baselines: Lengths = 0  # The first of each row's cell, from the top of the row.


@dataclass(frozen=True, eq=False)
class SetBatch:
    batch: Batch
    panels: Sequence[Sequence[SetColumn]]
    heights: Integers  # With the rule between rows, and with their own.
    rules: Sequence[tuple[SetRules, Integers]]  # Those under some of the rows, each with these rows.
    unset: set[int]  # The rows to set cell by cell, for a note, a fault or a nested table.


def set_batch(setter: RowSetter, batch: Batch, rule_height: int) -> SetBatch:
    unset: set[int] = set()
    shown, addresses = take_out_links(batch)
    measured = [
        [
            _set_column(setter, shown, panel, place, addresses[number], unset)
            for place, number in enumerate(panel.columns)
        ]
        for panel in setter.panels
    ]
    row = _RowExtents([extents for panel in measured for _, extents in panel])
    panels = [
        [
            column._replace(baselines=setter.padding + row.first_baselines(extents))
            for column, extents in panel
        ]
        for panel in measured
    ]
    heights = np.broadcast_to(row.height + 2 * setter.padding + rule_height, len(batch))
    rules = _own_rules(setter, batch)
    for own, rows in rules:
        heights = heights + own.height * np.isin(np.arange(len(batch)), rows)
    return SetBatch(batch, panels, heights, rules, unset)


def _own_rules(setter: RowSetter, batch: Batch) -> list[tuple[SetRules, Integers]]:
    """A row's look is the same in all its cells."""
    style_ids: dict[tuple[Rule, ...], list[int]] = {}
    for style_id, look in enumerate(batch.looks):
        if isinstance(look.row, Row) and look.row.rule_after:
            style_ids.setdefault(as_rules(look.row.rule_after), []).append(style_id)
    styles = batch.text_columns[0].styles if style_ids else None
    return [
        (setter.set_rules(rules), np.flatnonzero(np.isin(styles, ids)))
        for rules, ids in style_ids.items()
        if styles is not None
    ]


def _set_column(
    setter: RowSetter, batch: Batch, panel: Panel, place: int, addresses: Addresses, unset: set[int]
) -> tuple[SetColumn, _Extents]:
    number = panel.columns[place]
    column, plan = TextColumn.of(batch.columns[number]), setter.plan.columns[number]
    x, room = panel.grid.text_area(place, place + 1, plan.left, plan.right)
    groups: list[SetTexts] = []
    indexes, count = np.empty(len(column), np.intp), 0
    by_style = column.exceptions_by_style()
    for style_id, rows, texts in column.by_style():
        style = cell_style(setter.plan, number, batch.looks[style_id])
        mixed = by_style.get(style_id, [])
        groups.append(_set_texts(setter, number, style, texts.texts, [each.content for each in mixed], room))
        indexes[rows] = texts.indexes + count
        count += len(texts.texts)
        for content, own_rows in mixed:
            indexes[own_rows] = count
            count += 1
            if not setter.plan.as_written and field_names(content):  # LaTeX has no fields.
                unset.update(own_rows)
    unset.update(_rows_to_set_whole(groups, indexes, room))
    by_cell = zip(*(_extents_of(group) for group in groups), strict=True)
    extents = _Extents(*(_by_row(lengths, groups, indexes) for lengths in by_cell))
    return SetColumn(x, room, groups, indexes, addresses), extents


def _set_texts(
    setter: RowSetter,
    column: int,
    style: CellStyle,
    texts: Sequence[str],
    mixed: Sequence[Content],
    room: int,
) -> SetTexts:
    """The cells with `mixed` styles come after those with plain `texts`."""
    typesetter, plan = setter.blocks.typesetter, setter.plan
    pen = typesetter.pen(style.type)
    shaped = pen.shape_all(with_empty_texts(texts, len(mixed)))
    measure = style.tex and style.tex.measure
    own_room = min(room, round(measure * setter.em)) if measure else room
    own_room -= round(style.tex.kern * 1000) * typesetter.base.unit if style.tex else 0
    lines, left = break_texts(
        shaped,
        pen.run_style,
        own_room,
        style.align == "justify",
        bool(typesetter.hyphenator),
        may_wrap=not style.tex,
    )

    def set_block(content: Content) -> Block:
        if style.tex is None:
            return typesetter.set(content, style.type, max(0, room), style.align or "left")
        cell = resolve_tex_cell(plan, column, column + 1, style.tex, content)
        width = max(0, setter.measure(cell, room, NO_CONTEXT))
        return typesetter.set(cell.content, cell.style, width, style.align or "left")

    contents = dict(zip(left.tolist(), pick(texts, left), strict=True)) | dict(enumerate(mixed, len(texts)))
    blocks = {place: set_block(content) for place, content in contents.items()}
    indents: Lengths = 0
    if style.align == "decimal" and (decimal := plan.columns[column].decimal):
        column_type = plan.style.under(plan.columns[column].look)
        indents = indents_from_right(
            [*texts, *map(plain_text, mixed)], decimal, typesetter, column_type, style.type
        )
    if style.tex is None:
        return SetTexts(style, lines, pen.above, pen.below, blocks, indents, room)
    above, below = round(style.strut.above * setter.em), round(style.strut.below * setter.em)
    return SetTexts(style, lines, above, below, blocks, indents, own_room, shaped.inks() * pen.unit)


def _rows_to_set_whole(groups: Sequence[SetTexts], indexes: Integers, room: int) -> list[int]:
    """A cell that is too wide makes its row one. The cell-by-cell route reports that, with its place."""
    cells, first = [], 0
    for group in groups:
        for place, block in group.blocks.items():
            if any(line.width > room or any(map(_needs_whole_row, line.marks)) for line in block.lines):
                cells.append(first + place)
        first += len(group.lines.first_lines)
    rows: list[int] = np.flatnonzero(np.isin(indexes, cells)).tolist() if cells else []
    return rows


def _needs_whole_row(mark: Mark) -> bool:
    """Notes and warnings go by row, and a column has no place for turned text or a nested table."""
    if not isinstance(drawing := mark.subject, Drawing):
        return mark.is_report
    is_damaged = any(isinstance(each, Figure) and each.picture.damage for each in drawing.graphics)
    return bool(is_damaged or drawing.table or drawing.turned)


def _extents_of(group: SetTexts) -> _Extents:
    lines, valign = group.lines, _VALIGNS.index(group.style.valign)
    if not group.blocks and group.inks is None and len(lines.starts) == len(lines.first_lines):
        return _Extents(group.above, 0, group.below, valign)
    between = (np.diff(lines.first_lines, append=len(lines.starts)) - 1) * (group.above + group.below)
    above, below = np.full(len(between), group.above), np.full(len(between), group.below)
    if group.inks is not None:
        above, below = group.inks[:, 0].astype(np.int64), group.inks[:, 1].astype(np.int64)
    for place, block in group.blocks.items():
        above[place], between[place], below[place] = block.above, block.baselines[-1], block.lines[-1].below
    if group.inks is not None:
        above, below = np.maximum(above, group.above), np.maximum(below, group.below)
    return _Extents(above, between, below, valign)


def _by_row(by_group: Sequence[Lengths], groups: Sequence[SetTexts], indexes: Integers) -> Lengths:
    first = by_group[0]
    if isinstance(first, int) and all(isinstance(each, int) and each == first for each in by_group):
        return first
    counts = (len(group.lines.first_lines) for group in groups)
    return np.concatenate(list(map(np.broadcast_to, by_group, counts)))[indexes]


class _RowExtents:
    """Cells at the top share their first baseline, and cells at the bottom their last, as in `Baselines`."""

    def __init__(self, columns: Sequence[_Extents]) -> None:
        self._baseline = _most([_only("top", each, each.above) for each in columns])
        depth = _most([_only("top", each, each.between + each.below) for each in columns])
        self._foot = _most([_only("bottom", each, each.below) for each in columns])
        self.height = _most(
            [
                self._baseline + depth,
                *(_only("bottom", each, each.above + each.between + self._foot) for each in columns),
                *(_only("middle", each, each.above + each.between + each.below) for each in columns),
            ]
        )

    def first_baselines(self, cells: _Extents) -> Lengths:
        middle = (self.height - cells.above - cells.between - cells.below) // 2 + cells.above
        choices = (self._baseline, middle, self.height - self._foot - cells.between)
        if isinstance(cells.valign, int):
            return choices[cells.valign]
        return np.select([cells.valign == place for place in range(len(choices))], choices)


def _only(valign: str, cells: _Extents, lengths: Lengths) -> Lengths:
    """The lengths of the cells that have this alignment, and 0 for the others."""
    if isinstance(cells.valign, int):
        return lengths if _VALIGNS[cells.valign] == valign else 0
    return np.where(cells.valign == _VALIGNS.index(valign), lengths, 0)


def _most(several: Sequence[Lengths]) -> Lengths:
    most = max((each for each in several if isinstance(each, int)), default=0)
    arrays = [each for each in several if not isinstance(each, int)]
    return reduce(np.maximum, arrays, most)  # type: ignore[arg-type]
