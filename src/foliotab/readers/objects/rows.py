"""Reads Python objects: an iterable of rows, a dict of columns, a database cursor."""

import dataclasses
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, zip_longest
from typing import Any

from foliotab.errors import FoliotabError, counted, located, too_many_cells
from foliotab.model.batch import Batch, batch_size, check_column_count
from foliotab.model.content import Look, Note, as_content
from foliotab.model.lengths import brief
from foliotab.model.rows import Row, Rule, as_rules, span_of
from foliotab.model.spans import SpanTracker
from foliotab.model.values import as_text, shortest_float
from foliotab.readers.limits import SOURCE_COLUMN_LIMIT, check_source_width, checked_spool
from foliotab.readers.source import Hints, Source, in_batches
from foliotab.readers.spool import Spool

_RICH = (Look, Note, list, tuple)
_ABSENT = object()
_FETCHED_ROWS = 1000


def read_cursor(cursor: Any) -> Source:
    if not cursor.description:
        raise FoliotabError("the cursor has no result", "Execute a query first")
    names = [str(column[0]) for column in cursor.description]
    fetched = chain.from_iterable(iter(lambda: cursor.fetchmany(_FETCHED_ROWS) or None, None))
    rows = (_cursor_values(row, names) for row in fetched)
    batches = in_batches(rows, len(names))
    # DuckDB's cursor widens its 32-bit FLOAT, so that 0.1 arrives as 0.10000000149.
    narrow = [place for place, column in enumerate(cursor.description) if repr(column[1:2]) == "(FLOAT,)"]
    if narrow:
        batches = (_with_short_floats(batch, narrow) for batch in batches)
    return Source(names=names, rows=checked_spool("", batches))


def _cursor_values(row: Any, names: list[str]) -> Sequence[object]:
    if isinstance(row, tuple | list):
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


def read_columns(columns: Mapping[Any, Any]) -> Source:
    for name, values in columns.items():
        if isinstance(values, str | bytes) or not isinstance(values, Iterable):
            raise FoliotabError(f"the column {name!r} is not a list of values", "Give a dict of lists")

    def rows() -> Iterator[Sequence[object]]:
        for number, row in enumerate(zip_longest(*columns.values(), fillvalue=_ABSENT), 1):
            if short := [name for name, value in zip(columns, row, strict=True) if value is _ABSENT]:
                raise FoliotabError(
                    f"the column {short[0]!r} has no row {number}", "Give columns of one length"
                )
            yield row

    return _source(list(map(str, columns)), True, rows(), (), "")


def read_objects(data: Iterable[object], hints: Hints, name: str = "") -> Source:
    """Sequences start with a header, unless the user has named the columns."""
    items = iter(data)
    rules: list[Rule] = []
    while isinstance(first := next(items, _ABSENT), Rule):
        rules.append(first)
    opening = [] if first is _ABSENT else [first]
    if isinstance(first, Mapping):
        items, keys = _with_all_keys(chain(opening, items), name)
        return _source(list(map(str, keys)), True, chain(rules, items), keys, name)
    names = _own_names(first)
    labelled = bool(names)
    if not names and opening and (not hints.column_count if hints.header is None else hints.header):
        names, labelled = _header(opening.pop()), True
    elif not names:
        width = hints.column_count or sum(span_of(cell) for row in opening for cell in _cells(row, ()))
        check_source_width(width, name)
        names = [""] * width
    return _source(names, labelled, chain(rules, opening, items), (), name)


def _source(
    names: list[str], labelled: bool, items: Iterable[object], keys: Sequence[object], name: str
) -> Source:
    if not names:
        raise FoliotabError("the table has no columns", "Give a header row, or a list of `columns`", name)
    check_source_width(len(names), name)
    rows = _rows(items, keys, len(names), name)
    return Source(names=names, labelled=labelled, rows=checked_spool(name, _batches(rows, len(names))))


def _with_all_keys(items: Iterator[object], name: str) -> tuple[Iterator[object], list[object]]:
    """A key may first occur in any row, so the rows wait in a spool until all are seen."""
    keys: dict[object, object] = {}

    def noted() -> Iterator[tuple[object]]:
        for item in items:
            if isinstance(item, Mapping):
                item = dict(item)  # The source may hand over the same dict again, changed.
                if not item.keys() <= keys.keys():
                    keys.update(dict.fromkeys(item))
                    check_column_count(len(keys), name)
            yield (item,)

    spool = Spool(name, in_batches(noted(), 16))
    for _ in spool:
        pass
    return (item for batch in spool for item in batch.columns[0]), list(keys)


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


def _cells(item: object, keys: Sequence[object]) -> Sequence[object]:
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


def _row(item: object, keys: Sequence[object], width: int, is_spanned: bool) -> Row | list[object]:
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
    items: Iterable[object], keys: Sequence[object], width: int, name: str
) -> Iterator[Row | list[object]]:
    """A rule becomes part of the row above it, so that no break falls between them."""
    held: Row | list[object] | None = None
    opening_rules: list[Rule] = []
    number = 0
    spans = SpanTracker()
    for item in items:
        if not isinstance(item, Rule):
            if held is not None:
                yield held
            number += 1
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


def _rich(row: Row | list[object]) -> Row:
    return row if isinstance(row, Row) else Row(row)


def _batches(rows: Iterator[Row | list[object]], width: int) -> Iterator[Batch]:
    start = 0
    blank = [""] * width
    while taken := list(islice(rows, batch_size(width))):
        rich = {index: row for index, row in enumerate(taken) if isinstance(row, Row)}
        plain: list[Any] = [blank if isinstance(row, Row) else row for row in taken]
        yield Batch(start, list(zip(*plain, strict=True)), rich)
        start += len(taken)
