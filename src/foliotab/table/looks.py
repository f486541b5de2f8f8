"""Turns the looks of rows, cells and conditions into the style ids of a batch."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from foliotab.model.arrays import Integers
from foliotab.model.batch import Batch
from foliotab.model.columns import CellLook, TextColumn
from foliotab.model.content import Content, Text
from foliotab.model.rows import Area, Cell, Row, content_of, spanned

Settings = tuple[Any, ...]  # The fields of an Area, which are much quicker to make and compare as a tuple.

_FIELDS = [each.name for each in fields(Area)]
_UNSET: Settings = (None,) * len(_FIELDS)
settings_of = attrgetter(*_FIELDS)


class CellParts(NamedTuple):
    """A condition overrides the look of a Cell, but not that of a Text within it."""

    content: Content
    cell: Settings = _UNSET
    text: Settings = _UNSET


class LookTable:
    """Numbers the settings that occur in a batch, and the pairs of a row's and a cell's. 0 sets nothing."""

    def __init__(self, looks: Sequence[CellLook] = (CellLook(),)) -> None:
        self._settings_ids = {_UNSET: 0}
        self._style_ids = {(settings_of(row), settings_of(cell)): at for at, (row, cell) in enumerate(looks)}

    @property
    def looks(self) -> list[CellLook]:
        return [CellLook(_area(row), _area(cell)) for row, cell in self._style_ids]

    def settings_id(self, settings: Settings) -> int:
        return self._settings_ids.setdefault(settings, len(self._settings_ids))

    def style_id(self, row: Settings, cell: Settings) -> int:
        return self._style_ids.setdefault((row, cell), len(self._style_ids))

    def overlay(self, below: Integers, above: Integers) -> Integers:
        """For two arrays of settings ids, those of the one's settings under the other's."""
        if not above.any():
            return below
        if not below.any():
            return above
        pairs, indexes = self._distinct_pairs(below, above)
        return np.array([self.settings_id(_overlaid(*pair)) for pair in pairs])[indexes]

    def style_ids(self, rows: Integers, cells: Integers) -> Integers | None:
        """For the settings ids of a column's rows and cells."""
        if not rows.any() and not cells.any():
            return None
        pairs, indexes = self._distinct_pairs(rows, cells)
        return np.array([self.style_id(*pair) for pair in pairs], np.int32)[indexes]

    def _distinct_pairs(self, one: Integers, other: Integers) -> tuple[list[tuple[Any, Any]], Integers]:
        known = list(self._settings_ids)
        codes, indexes = np.unique(one.astype(np.int64) * len(known) + other, return_inverse=True)
        return [(known[code // len(known)], known[code % len(known)]) for code in codes.tolist()], indexes


def needs_whole_row(cell: object) -> bool:
    return isinstance(cell, Cell) and (type(cell) is not Cell or cell.colspan > 1 or cell.rowspan > 1)


def take_apart(cell: object) -> CellParts:
    """The content is a plain string, unless it mixes styles or cites a note."""
    if isinstance(cell, str):
        return CellParts(str(cell))
    content = content_of(cell)
    own = settings_of(cell) if isinstance(cell, Cell) else _UNSET
    if isinstance(content, str):
        return CellParts(str(content), own)
    # Unlike a cell's size and font, those of a Text leave the cell's strut as it is.
    if (
        type(content) is Text
        and isinstance(content.content, str)
        and (content.script, content.link, content.size, content.font) == (None,) * 4
    ):
        return CellParts(str(content.content), own, tuple(map(vars(content).get, _FIELDS)))
    return CellParts(content, own)


def with_rows(batch: Batch, rows: Mapping[int, Row]) -> Batch:
    """With these rows in place of its own. Those that carry nothing but looks go into the columns."""
    simple = {offset: row for offset, row in rows.items() if _carries_only_looks(row)}
    rich = {offset: row for offset, row in {**batch.rich, **rows}.items() if offset not in simple}
    if rich:
        batch = batch.with_rich(rich)
    if not simple:
        return batch
    table, offsets = LookTable(batch.looks), list(simple)
    row_settings = list(map(settings_of, simple.values()))
    by_row = (
        [take_apart(cell) for _, _, cell in spanned(row, len(batch.columns))] for row in simple.values()
    )
    columns = []
    for column, cells in zip(batch.text_columns, zip(*by_row, strict=True), strict=True):
        added = TextColumn.of([cell.content if isinstance(cell.content, str) else "" for cell in cells])
        indexes = column.indexes.astype(np.int32)
        indexes[offsets] = added.indexes + len(column.texts)
        styles = np.zeros(len(column), np.int32) if column.styles is None else column.styles.astype(np.int32)
        styles[offsets] = [
            table.style_id(row, _overlaid(cell.cell, cell.text))
            for row, cell in zip(row_settings, cells, strict=True)
        ]
        exceptions = {offset: each for offset, each in column.exceptions.items() if offset not in simple}
        for offset, cell in zip(offsets, cells, strict=True):
            if not isinstance(cell.content, str):
                exceptions[offset] = cell.content
        texts = [*column.texts, *added.texts]
        columns.append(TextColumn(texts, indexes, styles if styles.any() else None, exceptions))
    return replace(batch, columns=columns, rich=dict(sorted(rich.items())), looks=table.looks)


def with_cells_cleared(batch: Batch, position: int, offsets: Integers) -> Batch:
    """These cells of a column lose their text and their own look, and keep that of their row."""
    columns, table = batch.text_columns, LookTable(batch.looks)
    column = columns[position] = columns[position].emptied(offsets)
    if column.styles is not None:
        cleared = np.array([table.style_id(settings_of(look.row), _UNSET) for look in batch.looks])
        column.styles = column.styles.astype(np.int32)
        column.styles[offsets] = cleared[column.styles[offsets]]
    return replace(batch, columns=columns, looks=table.looks)


def _carries_only_looks(row: Row) -> bool:
    if row.space_after or row.rule_before or row.rule_after or row.keep_with_next or row.break_after:
        return False
    return type(row) is Row and not any(map(needs_whole_row, row.cells))


def _overlaid(below: Settings, above: Settings) -> Settings:
    if above is _UNSET:
        return below
    return tuple(old if new is None else new for old, new in zip(below, above, strict=True))


@lru_cache(1024)
def _area(settings: Settings) -> Area:
    return Area(**dict(zip(_FIELDS, settings, strict=True)))
