"""Reads Python objects: an iterable of rows, a dict of columns, a database cursor."""

import dataclasses
import datetime
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Sized
from copy import copy
from decimal import Decimal
from itertools import chain, islice, zip_longest
from types import NoneType
from typing import Any

from foliotab.errors import FoliotabError, counted, located, too_many_cells
from foliotab.model.batch import Batch, Rows, check_column_count
from foliotab.model.content import Inline, Look, Note, as_content
from foliotab.model.lengths import brief
from foliotab.model.rows import Row, Rule, as_rules, span_of
from foliotab.model.spans import SpanTracker
from foliotab.model.value_column import ValueColumn
from foliotab.model.values import Numeral, as_text, shortest_float
from foliotab.readers.batching import in_batches, spool_items
from foliotab.readers.limits import SOURCE_COLUMN_LIMIT, check_source_width, checked_spool
from foliotab.readers.objects.first_row import SAMPLE_ROWS, has_values, is_record
from foliotab.readers.source import Assumption, Hints, Source

_RICH = (Look, Note, Inline, list, tuple)
_USUAL = frozenset([str, int, float, bool, NoneType, Decimal, datetime.date, datetime.datetime, Numeral])
_FETCHED_ROWS = 1000


class _Absent:
    """Stands where an iterator has ended."""


_ABSENT = _Absent()


def read_cursor(cursor: Any) -> Source:
    if not cursor.description:
        raise FoliotabError("the cursor has no result", "Execute a query first")
    names = [str(column[0]) for column in cursor.description]
    fetched = iter(lambda: cursor.fetchmany(_FETCHED_ROWS) or None, None)
    rows = chain.from_iterable(_cursor_rows(each, names) for each in fetched)
    batches = in_batches(rows, len(names))
    # DuckDB's cursor widens its 32-bit FLOAT, so that 0.1 arrives as 0.10000000149.
    narrow = [place for place, column in enumerate(cursor.description) if repr(column[1:2]) == "(FLOAT,)"]
    if narrow:
        batches = (_with_short_floats(batch, narrow) for batch in batches)
    return Source(names=names, rows=checked_spool("", batches))


def _cursor_rows(rows: Sequence[Any], names: list[str]) -> Sequence[Sequence[object]]:
    if set(map(type, rows)) == {tuple} and set(map(len, rows)) == {len(names)}:
        return rows
    return [_cursor_values(row, names) for row in rows]


def _cursor_values(row: Any, names: list[str]) -> Sequence[object]:
    if isinstance(row, (tuple, list)):
        values = row
    elif isinstance(row, Mapping):
        is_by_name = len(row) == len(names) and row.keys() == set(names)
        values = [row[name] for name in names] if is_by_name else list(row.values())
    else:
        values = list(_cells(row, ()))
    if len(values) == len(names):
        return values
    if repeated := [name for name in names if names.count(name) > 1]:
        cause = f"two columns are named {repeated[0]!r}, so the cursor's rows hold only one of them"
        raise FoliotabError(cause, "Rename one with AS, or let the cursor give tuples")
    cause = f"the cursor describes {counted(len(names), 'column')}, but a row has {len(values)}"
    raise FoliotabError(cause, "Let the cursor give tuples")


def _with_short_floats(batch: Batch, places: list[int]) -> Batch:
    columns = list(batch.columns)
    for place in places:
        columns[place] = [
            None if each is None else shortest_float(each, "float32") for each in columns[place]
        ]
    return Batch(batch.start, columns)


def empty_source() -> Source:
    """Of a result with no rows, and so with no names either."""
    return Source(names=[""], labelled=False, rows=(), is_void=True)


def read_body(names: list[str], rows: Iterable[object]) -> Source:
    return _source(names, True, rows, "")


def read_columns(columns: Mapping[Any, Any]) -> Source:
    if not columns:
        return empty_source()
    for name, values in columns.items():
        if isinstance(values, str | bytes) or not isinstance(values, Iterable):
            raise FoliotabError(f"the column {name!r} is not a list of values", "Give a dict of lists")

    def rows() -> Iterator[Sequence[object]]:
        for number, row in enumerate(zip_longest(*columns.values(), fillvalue=_ABSENT), 1):
            if _Absent in map(type, row):
                short = [name for name, value in zip(columns, row, strict=True) if value is _ABSENT]
                raise FoliotabError(
                    f"the column {short[0]!r} has no row {number}", "Give columns of one length"
                )
            yield row

    return _source(list(map(str, columns)), True, rows(), "")


def read_objects(data: Iterable[object], hints: Hints, name: str = "") -> Source:
    """Sequences start with a header, unless the user has named the columns."""
    items = iter(data)
    rules: list[Rule] = []
    while isinstance(first := next(items, _ABSENT), Rule):
        rules.append(first)
    opening = [] if first is _ABSENT else [first]
    if isinstance(first, Mapping):
        return read_mappings(chain(rules, opening, items), name)[0]
    if not opening and not rules and not hints.column_count:
        return empty_source()
    names = _own_names(first)
    labelled = bool(names)
    has_header = not hints.column_count if hints.header is None else hints.header
    assumptions: list[Assumption] = []
    if not names and has_header and hints.header is None and has_values(first):
        # The source may hand over the same list again, changed.
        opening = [copy(first)]
        following = [copy(row) if isinstance(row, list | dict) else row for row in islice(items, SAMPLE_ROWS)]
        items = chain(following, items)
        if is_record(_cells(opening[0], ()), following, assumptions):
            has_header = False
            cause = "the first row has the types of the rest, so the table has no header"
            assumptions.append(Assumption(cause, "If that is wrong, pass header=True", doubtful=False))
    if not names and opening and has_header:
        names, labelled = _header(opening.pop()), True
    elif not names:
        width = hints.column_count or sum(span_of(cell) for row in opening for cell in _cells(row, ()))
        check_source_width(width, name)
        names = [""] * width
    source = _source(names, labelled, chain(rules, opening, items), name)
    return dataclasses.replace(source, assumptions=assumptions)


def _source(names: list[str], labelled: bool, items: Iterable[object], name: str) -> Source:
    _check_has_names(names, name)
    check_source_width(len(names), name)
    batches = in_batches(_rows(items, (), len(names), name), len(names))
    return Source(names=names, labelled=labelled, rows=checked_spool(name, batches))


def _check_has_names(names: Sized, name: str) -> None:
    if not names:
        raise FoliotabError("the table has no columns", "Give a header row, or a list of `columns`", name)


def read_mappings(items: Iterator[object], name: str, are_usual: bool = False) -> tuple[Source, list[object]]:
    """Also gives the keys. A key may first occur in any row, so all rows are read now.

    With `are_usual`, the caller has seen that the rows hold nothing but plain values.
    """
    keys: dict[object, None] = {}

    def note_keys(item: object) -> object:
        if not isinstance(item, Mapping):
            return item
        if not item.keys() <= keys.keys():
            keys.update(dict.fromkeys(item))
            check_column_count(len(keys), name)
        return dict(item)  # The source may hand over the same dict again, changed.

    def rows() -> Iterator[Row | Sequence[object]]:
        held: list[Sequence[object]] = []  # The latest row, to which a rule may still be added.
        known_order: list[object] = []
        for count, item in enumerate(items):
            if type(item) is not dict or not (are_usual or _USUAL.issuperset(map(type, item.values()))):
                # Spans and rows of other kinds need the final width, so the rest waits until it is known.
                rest = spool_items(name, map(note_keys, chain([item], items)))
                _check_has_names(keys, name)
                yield from _rows(chain(held, rest), keys, len(keys), name, count - len(held))
                return
            yield from held
            if list(item) == known_order:
                held = [tuple(item.values())]
            else:
                note_keys(item)
                held, known_order = [tuple(map(item.get, keys))], list(keys)
        yield from held

    spool = checked_spool(name, in_batches(rows(), 1))
    for _ in spool:
        pass
    _check_has_names(keys, name)
    return Source(names=list(map(str, keys)), rows=_WidenedRows(spool, len(keys))), list(keys)


@dataclasses.dataclass(frozen=True)
class _WidenedRows:
    """Adds to each batch the columns whose keys turned up after it."""

    rows: Rows
    width: int

    def __iter__(self) -> Iterator[Batch]:
        for batch in self.rows:
            if missing := self.width - len(batch.columns):
                empty = ValueColumn.of([None] * len(batch))
                batch = Batch(batch.start, [*batch.columns, *[empty] * missing], batch.rich)
            yield batch


def _own_names(row: object) -> list[str]:
    """Those of a dataclass, a named tuple or a row from sqlite3."""
    if dataclasses.is_dataclass(row) and not isinstance(row, Look):
        return [field.name for field in dataclasses.fields(row)]
    return list(map(str, getattr(row, "_fields", None) or getattr(row, "keys", list)()))


def _header(row: object) -> list[str]:
    cells = _cells(row, ())
    if any(isinstance(cell, _RICH) for cell in cells):
        raise FoliotabError(
            "the first row names the columns, so it must be plain text",
            "Name them with a list of `columns`, or pass header=False; a styled head goes in `head`",
        )
    return [as_text(as_content(cell)) for cell in cells]


def _cells(item: object, keys: Collection[object]) -> Sequence[object]:
    if isinstance(item, list | tuple):
        return item
    if isinstance(item, Row):
        return item.cells
    if isinstance(item, Mapping) and keys:
        return list(map(item.get, keys))
    if dataclasses.is_dataclass(item) and not isinstance(item, Look):
        return [getattr(item, field.name) for field in dataclasses.fields(item)]
    if isinstance(item, Iterable) and not isinstance(item, str | bytes | set | frozenset | Mapping):
        return list(islice(item, SOURCE_COLUMN_LIMIT + 1))  # It may have no end.
    remedy = "Give lists, tuples, dicts or dataclasses, or a Row or a Rule"
    raise FoliotabError(f"{brief(item)} is not a row like the first", remedy)


def _row(item: object, keys: Collection[object], width: int, is_spanned: bool) -> Row | Sequence[object]:
    cells = _cells(item, keys)
    row: Row | list[object]
    if is_spanned or isinstance(item, Row) or any(issubclass(kind, _RICH) for kind in set(map(type, cells))):
        row = item if isinstance(item, Row) else Row(cells)
        count = sum(map(span_of, row.cells))
    else:
        count = len(cells)
        row = [*cells, *[None] * (width - count)]
    if count > width:
        raise too_many_cells(count, width, "Remove a cell, or add a column")
    return row


def _rows(
    items: Iterable[Any], keys: Collection[object], width: int, name: str, number: int = 0
) -> Iterator[Row | Sequence[object]]:
    """A rule becomes part of the row above it, so that no break falls between them.

    `number` rows have come before these.
    """
    held: Row | Sequence[object] | None = None
    opening_rules: list[Rule] = []
    spans = SpanTracker()
    for item in items:
        if not isinstance(item, Rule):
            if held is not None:
                yield held
            number += 1
            is_usual = type(item) in (tuple, list) and _USUAL.issuperset(map(type, item))
            if is_usual and len(item) == width and not spans.is_open:
                held = tuple(item)
            else:
                try:
                    held = _row(item, keys, width, spans.is_open)
                    if isinstance(held, Row) and (spans.is_open or spans.opens(held)):
                        held = spans.filled(held, width)
                except FoliotabError:
                    with located(name), located(f"row {number}"):  # Too slow to enter for every row.
                        raise
            if number == 1 and opening_rules:
                held = _rich(held)
                held = dataclasses.replace(held, rule_before=(*opening_rules, *as_rules(held.rule_before)))
        elif held is None:
            opening_rules.append(item)
        else:
            held = _rich(held)
            held = dataclasses.replace(held, rule_after=(*as_rules(held.rule_after), item))
    if held is not None:
        yield held


def _rich(row: Row | Sequence[object]) -> Row:
    return row if isinstance(row, Row) else Row(row)
