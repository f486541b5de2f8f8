"""Turns each batch of a source into texts and style ids, a column at a time."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from foliotab.errors import located
from foliotab.model.arrays import Integers
from foliotab.model.batch import Batch, Rows
from foliotab.model.columns import TextColumn
from foliotab.model.content import Content, plain_text
from foliotab.model.rows import Row, content_of
from foliotab.model.value_column import ValueColumn
from foliotab.table.looks import LookTable, needs_whole_row, settings_of, take_apart, with_rows
from foliotab.table.values.amounts import read_amounts
from foliotab.table.values.chosen import ChosenColumn
from foliotab.table.values.conditions import holds_for_each
from foliotab.table.values.formats import holds_content
from foliotab.table.values.given import GivenLooks, with_given_content, with_spans
from foliotab.table.values.rich_rows import apply_conditions, format_row
from foliotab.table.values.rich_values import values_with_rich
from foliotab.table.values.typed import TypedColumn


@dataclass(frozen=True)
class ChosenRows:
    rows: Rows
    columns: Sequence[ChosenColumn]
    groups: Sequence[ChosenColumn]
    totals: Sequence[ChosenColumn]
    edited_rows: Set[int]  # The numbers of the rows in which the option `cells` changes a cell.
    name: str

    @property
    def is_verbatim(self) -> bool:
        """Whether the source's texts only pass through, so that a second reading costs nothing."""
        is_unchanged = all(column.is_verbatim and not column.conditions for column in self.columns)
        return is_unchanged and not self.groups and not self.totals

    def __iter__(self) -> Iterator[Batch]:
        is_verbatim = self.is_verbatim
        for batch in self.rows:
            if is_verbatim:
                yield Batch(batch.start, [TextColumn.of(batch.columns[each.index]) for each in self.columns])
                continue
            with located(self.name):
                made = self._format_batch(batch)
            yield from made.cut_to_size()

    def _format_batch(self, batch: Batch) -> Batch:
        table = LookTable()
        given = GivenLooks(batch, table)
        cells = [_ColumnCells(column, batch.columns[column.index], batch.start) for column in self.columns]
        row_ids = given.row_ids()
        for each in cells:
            row_ids = table.overlay(row_ids, each.row_settings_ids(table))
        columns = [each.text_column(table, row_ids, given.cell_ids(each.column)) for each in cells]
        made = self._with_whole_rows(Batch(batch.start, columns, looks=table.looks), batch, cells)
        made = with_spans(made, batch, [column.index for column in self.columns])
        by_index = {each.column.index: each for each in cells}

        def with_rich_values(column: ChosenColumn) -> _ColumnCells:
            if batch.rich:
                return _ColumnCells(column, values_with_rich(batch, column.index), batch.start)
            return by_index.get(column.index) or _ColumnCells(
                column, batch.columns[column.index], batch.start
            )

        keys = [with_rich_values(column).labels() for column in self.groups]
        return replace(
            made, keys=keys, amounts=[read_amounts(with_rich_values(each).typed) for each in self.totals]
        )

    def _with_whole_rows(self, made: Batch, source: Batch, cells: Sequence["_ColumnCells"]) -> Batch:
        """Adds the source's rich rows, and the rows for which a format function gives a span."""
        rows = {
            offset: format_row(row, self.columns, len(source.columns), source.start + offset + 1)
            for offset, row in source.rich.items()
        }
        # An edit applies to the Cell as it was given, so a row with one is not yet taken apart.
        edited: set[int] = set()
        if self.edited_rows and (rows or not all(each.are_texts for each in cells)):
            edited = {
                offset for offset in range(len(source)) if source.start + offset + 1 in self.edited_rows
            }
        for offset in edited.union(*(each.rows_with_spans() for each in cells)) - rows.keys():
            row = Row([each.made[each.typed.indexes[offset]] for each in cells])
            values = {
                position: source.columns[each.index][offset] for position, each in enumerate(self.columns)
            }
            rows[offset] = apply_conditions(row, self.columns, values)
        if edited:
            made = made.with_rich({offset: rows.pop(offset) for offset in edited})
        return with_rows(made, rows) if rows else made


class _ColumnCells:
    """The cells of one column in one batch. Each is made and styled once for all the rows with its value."""

    def __init__(self, column: ChosenColumn, values: Sequence[Any], start: int) -> None:
        self.column = column
        self._values = ValueColumn.of(values)
        self._start = start

    @cached_property
    def typed(self) -> TypedColumn:
        return TypedColumn(self._values, self.column.reader, self._start, self.column.place)

    @cached_property
    def made(self) -> Sequence[Any]:
        """Texts, or whatever a format function gives."""
        if self._values.texts is not None and self.column.formatter.keeps_text:
            return self._values.texts
        return self.column.formatter.format_column(self.typed)

    @cached_property
    def are_texts(self) -> bool:
        may_be_content = callable(self.column.formatter.spec) or holds_content(self._values.types)
        return not may_be_content or set(map(type, self.made)) == {str}

    def labels(self) -> TextColumn:
        texts = self.made if self.are_texts else [plain_text(content_of(cell)) for cell in self.made]
        return TextColumn(texts, self.typed.indexes)

    def rows_with_spans(self) -> list[int]:
        if self.are_texts:
            return []
        has_span = np.array(list(map(needs_whole_row, self.made)))
        rows: list[int] = np.flatnonzero(has_span[self.typed.indexes]).tolist()
        return rows

    def row_settings_ids(self, table: LookTable) -> Integers:
        return self._apply_conditions(table, np.zeros(len(self._values), np.intp), whole_row=True)

    def text_column(self, table: LookTable, row_ids: Integers, given_ids: Integers) -> TextColumn:
        texts, indexes = self.made, self._values.indexes
        cell_ids = text_ids = np.zeros(len(texts), np.intp)
        exceptions: dict[int, Content] = {}
        if not self.are_texts:
            parts = list(map(take_apart, self.made))
            texts = [each.content if isinstance(each.content, str) else "" for each in parts]
            cell_ids = np.array([table.settings_id(each.cell) for each in parts])
            text_ids = np.array([table.settings_id(each.text) for each in parts])
            is_exception = np.array([not isinstance(each.content, str) for each in parts])
            for row in np.flatnonzero(is_exception[indexes]).tolist():
                exceptions[row] = parts[indexes[row]].content
        own_ids = self._apply_conditions(table, table.overlay(given_ids, cell_ids[indexes]), whole_row=False)
        styles = table.style_ids(row_ids, table.overlay(own_ids, text_ids[indexes]))
        if texts is self._values.texts or texts is self._values.values:
            made = TextColumn(texts, indexes, styles)
        else:
            distinct = TextColumn.of(texts)  # Different values may print alike.
            made = TextColumn(distinct.texts, distinct.indexes[indexes], styles, exceptions)
        return with_given_content(made, self._values, is_formatted=self.column.formatter.spec is not None)

    def _apply_conditions(self, table: LookTable, ids: Integers, whole_row: bool) -> Integers:
        for when in self.column.conditions:
            if when.whole_row == whole_row:
                is_met = holds_for_each(when, self.typed)[self.typed.indexes]
                ids = table.overlay(ids, np.where(is_met, table.settings_id(settings_of(when)), 0))
        return ids
