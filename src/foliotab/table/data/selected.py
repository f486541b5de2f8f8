"""The values behind the cells of a table. One that its cell does not show gives way to the cell's text."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain
from numbers import Real
from typing import Any, NamedTuple

from foliotab.model.attachments import Attachment
from foliotab.model.batch import Batch, Rows
from foliotab.model.joined_texts import pick
from foliotab.model.numbers import parse_number
from foliotab.model.patterns import lazy_pattern
from foliotab.model.rows import Cell, spanned
from foliotab.model.value_column import ValueColumn
from foliotab.model.values import Nanoseconds, Shown, as_text, is_missing
from foliotab.readers.source import Source
from foliotab.table.columns import column_index
from foliotab.table.data.texts import column_texts
from foliotab.table.options import TableOptions
from foliotab.table.selection import Selection
from foliotab.table.values.chosen import ChosenColumn
from foliotab.table.values.formats import PICTURE_FORMAT
from foliotab.table.values.reading import raw

_DIGIT = lazy_pattern(r"\d")
_CUTS_TEXT = lazy_pattern(r"\.\d+s")  # In a format.
_QUANTITIES = (Real, Decimal, datetime.date, datetime.time, datetime.timedelta)
_Value = str | None  # None where the text of the cell is all there is.


class _DataColumn(NamedTuple):
    name: str
    place: int  # Among the printed columns, which are followed by the labels of the groups.
    chosen: ChosenColumn
    format: object
    has_missing_text: bool
    is_styled_by_code: bool  # Its source's texts, such as those of a pandas Styler, may come from a function.


class SelectedData:
    def __init__(self, options: TableOptions, source: Source, selection: Selection, edited: Rows) -> None:
        """`edited` are the rows as they are printed, before groups and totals add theirs."""
        self._source = source
        self._edited = edited
        self._is_selected = options.select is not None
        self._replaced = {
            (number, column_index(key, selection.names))
            for (number, key), cell in (options.cells or {}).items()
            if cell.content is not None
        }
        printed = zip(selection.names, selection.columns, selection.values, strict=True)
        headings = () if selection.group_positions else selection.groups
        columns = [
            _DataColumn(
                name,
                place,
                chosen,
                column.format,
                bool(column.missing or options.missing),
                not source.is_file and column.format is None,
            )
            for place, (name, column, chosen) in enumerate([*printed, *headings])
        ]
        count = len(selection.names)
        self._columns = [*columns[count:], *columns[:count]]
        if not self._is_selected:
            self._columns.sort(key=lambda column: column.chosen.index)
        self.names = None if selection.labels is None else [column.name for column in self._columns]
        self.decimal_mark = options.decimal_mark or source.decimal_mark

    def rows(self) -> Iterator[Sequence[str]]:
        for number, cells in enumerate(self._cells(), 1):
            yield [
                value if value is not None and self._shows(column, number, text, value) else text
                for column, text, value in cells
            ]

    def original(self) -> Attachment | None:
        if self._source.original is None or self._is_selected or self._replaced:
            return None
        shows_all = all(column.format is None for column in self._columns) or all(
            value is None or self._shows(column, number, text, value)
            for number, cells in enumerate(self._cells(), 1)
            for column, text, value in cells
        )
        return self._source.original if shows_all else None

    def _cells(self) -> Iterator[Iterator[tuple[_DataColumn, str, _Value]]]:
        """By row. The two kinds of batches end at different rows."""
        texts = chain.from_iterable(map(self._texts, self._edited))
        values = chain.from_iterable(map(self._values, self._source.rows))
        for own_texts, own_values in zip(texts, values, strict=True):
            yield zip(self._columns, own_texts, own_values, strict=True)

    def _texts(self, batch: Batch) -> Iterator[Sequence[str]]:
        columns = [*column_texts(batch), *batch.keys]
        return zip(*(columns[column.place] for column in self._columns), strict=True)

    def _values(self, batch: Batch) -> Iterator[Sequence[_Value]]:
        rich = {
            offset: {start: cell for start, _, cell in spanned(row, len(batch.columns))}
            for offset, row in batch.rich.items()
        }
        return zip(*(_values_in(batch, rich, column) for column in self._columns), strict=True)

    def _shows(self, column: _DataColumn, number: int, text: str, value: str) -> bool:
        """A format shows a number or a date if it prints some digit. A function may print anything."""
        if (number, column.place) in self._replaced:
            return False
        if value in text or column.format == PICTURE_FORMAT:
            return True
        may_hide = callable(column.format) or (column.format and _CUTS_TEXT.search(str(column.format)))
        return _is_rounded(value, text) if may_hide else bool(_DIGIT.search(text))


def _is_rounded(value: str, text: str) -> bool:
    """Whether the text is the number to so many decimals, perhaps with a unit or as a percentage."""
    exact, shown = parse_number(value), parse_number(text)
    if exact is None or shown is None:
        return False
    wanted = exact.value.scaleb(2) if "%" in shown.suffix and "%" not in exact.suffix else exact.value
    return abs(wanted - shown.value) <= Decimal("0.5").scaleb(int(shown.value.as_tuple().exponent))


def _values_in(batch: Batch, rich: Mapping[int, Mapping[int, object]], column: _DataColumn) -> list[_Value]:
    """`rich` has the cells of the rich rows, by row and column."""
    if column.chosen.is_verbatim:
        return [None] * len(batch)
    given = ValueColumn.of(batch.columns[column.chosen.index])
    values = pick([_value_text(value, column) for value in given.values], given.indexes)
    for offset, cells in rich.items():
        cell = cells.get(column.chosen.index)
        values[offset] = None if cell is None else _value_text(cell, column)
    return values


def _value_text(given: Any, column: _DataColumn) -> _Value:
    given = given.content if isinstance(given, Cell) else given
    value = raw(given)
    if isinstance(value, str):
        if not value.strip():
            return "" if column.has_missing_text else None
        is_formatted = column.format is not None and not (isinstance(given, Shown) and given.is_formatted)
        return value if is_formatted else None
    if is_missing(value):
        return "" if column.has_missing_text else None
    if isinstance(given, Nanoseconds):
        return str(given)
    if not isinstance(value, _QUANTITIES):
        return None
    text = as_text(value)
    if not isinstance(given, Shown) or not given.is_formatted:
        return text
    if column.is_styled_by_code and not _is_rounded(text, given):
        return None
    # To a spreadsheet, a date is its midnight.
    return text.removesuffix(" 00:00:00") if isinstance(value, datetime.datetime) else text
