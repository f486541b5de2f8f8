"""Sorts the rows of a source, however many: SQLite puts their keys in order, and the rows wait in a file."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from foliotab.errors import FoliotabError, located
from foliotab.model.arrays import Integers
from foliotab.model.batch import Batch, Rows, batch_size
from foliotab.model.content import as_content, plain_text
from foliotab.model.joined_texts import pick
from foliotab.model.rows import ColumnKey
from foliotab.model.spans import SpanTracker
from foliotab.readers.source import Source
from foliotab.readers.spool import Spool
from foliotab.report import Log
from foliotab.table.columns import column_index, has_column, qualified_names
from foliotab.table.groups.collation import Collation
from foliotab.table.groups.pieces import join_pieces, take_rows
from foliotab.table.options import TableOptions
from foliotab.table.values.floats import FloatColumns
from foliotab.table.values.locales import Locale
from foliotab.table.values.reading import ColumnReader, is_blank, microseconds_of
from foliotab.table.values.rich_values import values_with_rich
from foliotab.table.values.typed import TypedColumn

_NUMBER, _MOMENT, _TEXT, _MISSING = range(4)  # In this order, whichever way the values run.
_BATCHES_IN_BUCKET = 4


class _Key(NamedTuple):
    index: int  # type: ignore[assignment]
    is_descending: bool
    reader: ColumnReader


def sorted_source(source: Source, options: TableOptions, log: Log) -> Source:
    if not options.sort:
        return source
    with located(source.name), located("sort"):
        locale = Locale(options.locale) if options.locale else None
        names = qualified_names(source, list(source.names), range(len(source.names)))
        keys = []
        for index, is_descending in (_read_key(key, names) for key in options.sort):
            place = f"{source.name}, column {names[index] or index + 1!r}"
            reader = ColumnReader(source, index, options.decimal_mark, locale, log, place, FloatColumns(()))
            keys.append(_Key(index, is_descending, reader))
        collation = Collation(locale.language if locale else options.language or "")
        places = _new_places(source.rows, keys, collation)
    rows = Spool(source.name, _in_new_order(source, places))
    return replace(source, rows=rows)


def _read_key(key: ColumnKey, names: Sequence[str]) -> tuple[int, bool]:
    name, _, way = str(key).rpartition(":")
    if name and way.strip().lower() in ("asc", "desc") and not has_column(str(key), names):
        return column_index(name.strip(), names), way.strip().lower() == "desc"
    return column_index(key, names), False


def _new_places(rows: Rows, keys: Sequence[_Key], collation: Collation) -> Integers:
    """For each row, where it goes. Rows with equal keys keep their order."""
    import sqlite3

    columns = ", ".join(f"kind{at}, value{at}" for at in range(len(keys)))
    order = ", ".join(f"kind{at}, value{at}{' DESC' * key.is_descending}" for at, key in enumerate(keys))
    try:
        with closing(sqlite3.connect("")) as database:  # Without a name, it is a temporary file.
            database.execute(f"CREATE TABLE keys ({columns})")
            for batch in rows:
                if any(map(SpanTracker.opens, batch.rich.values())):
                    raise FoliotabError(
                        "rows with a cell that spans them cannot be sorted", "Sort the data first"
                    )
                values = (each for key in keys for each in _sort_values(batch, key, collation))
                insert = f"INSERT INTO keys VALUES ({', '.join('?' * 2 * len(keys))})"
                database.executemany(insert, zip(*values, strict=True))
            found = database.execute(f"SELECT rowid - 1 FROM keys ORDER BY {order}, rowid")
            rows_in_order = np.fromiter((row for (row,) in found), np.uint32)
    except sqlite3.Error as error:
        remedy = "Free some space, or set TMPDIR to another folder"
        raise FoliotabError(f"the rows cannot be sorted in a temporary file ({error})", remedy) from None
    places = np.empty_like(rows_in_order)
    places[rows_in_order] = np.arange(len(places), dtype=np.uint32)
    return places


def _sort_values(batch: Batch, key: _Key, collation: Collation) -> tuple[list[int], list[Any]]:
    """For each row, the kind of its value and the value as SQLite compares it."""
    given = values_with_rich(batch, key.index) if batch.rich else batch.columns[key.index]
    column = TypedColumn(given, key.reader, batch.start, "")
    kinds, values = [_NUMBER] * len(column.values), column.numbers.as_floats().tolist()
    for place in np.flatnonzero(~column.numbers.is_plain).tolist():
        kinds[place], values[place] = _sort_value(column.values[place], key.reader, collation)
    return pick(kinds, column.indexes), pick(values, column.indexes)


def _sort_value(value: object, reader: ColumnReader, collation: Collation) -> tuple[int, object]:
    if is_blank(value):
        return _MISSING, 0
    if (moment := reader.find_moment(value)) is not None:
        return _MOMENT, microseconds_of(moment)
    if hasattr(duration := getattr(value, "value", value), "total_seconds"):
        return _NUMBER, duration.total_seconds()
    if not isinstance(value, str) and not hasattr(value, "__float__"):
        value = plain_text(as_content(value))
    if number := reader.find_number(value):
        is_exact = number.value.is_finite() and abs(number.value) < 2**63 and number.value % 1 == 0
        return _NUMBER, int(number.value) if is_exact else float(number.value)
    return _TEXT, collation.key(str(value))


def _in_new_order(source: Source, places: Integers) -> Iterator[Batch]:
    """The rows are dealt into buckets by where they go. Then each bucket is put in order in memory."""
    size = batch_size(len(source.names))
    bucket_size, pieces = _BATCHES_IN_BUCKET * size, Spool(source.name, iter(()))
    buckets: dict[int, list[int]] = {}
    count = 0
    for batch in source.rows:
        numbers = places[count : count + len(batch)] // bucket_size
        for number in np.unique(numbers).tolist():
            rows = np.flatnonzero(numbers == number)
            piece = take_rows(batch, rows)
            piece = replace(piece, keys=[places[count + rows]])  # type: ignore[list-item]
            buckets.setdefault(number, []).append(pieces.store(piece))
        count += len(batch)
    for number in sorted(buckets):
        loaded = list(map(pieces.load, buckets.pop(number)))
        whole, order = join_pieces(loaded), np.argsort(np.concatenate([piece.keys[0] for piece in loaded]))
        for start in range(0, len(order), size):
            batch = replace(take_rows(whole, order[start : start + size]), start=number * bucket_size + start)
            yield from batch.cut_to_size() if source.is_text else [batch]
