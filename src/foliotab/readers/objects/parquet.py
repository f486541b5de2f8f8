"""Reads Parquet files, with PyArrow."""

import json
import struct
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from foliotab.errors import missing_extra
from foliotab.model.batch import Batch, batch_size
from foliotab.readers.files import InputFile, check_unpacked, damage_reported
from foliotab.readers.limits import checked_spool
from foliotab.readers.objects.arrow import ArrowColumn, arrow_batches
from foliotab.readers.objects.arrow_times import calendar_interval
from foliotab.readers.source import Source, check_has_columns

_BYTES_AT_ONCE = 1 << 25


class _IntervalColumn(ArrowColumn):
    """PyArrow gives Parquet's intervals as bare bytes: months, days and milliseconds."""

    def values(self, arrays: Sequence[Any]) -> Sequence[object]:
        values: list[object] = []
        for stored in chain.from_iterable(array.to_pylist() for array in arrays):
            if stored is None:
                values.append(None)
            else:
                months, days, milliseconds = struct.unpack("<III", stored)
                values.append(calendar_interval(months, days, milliseconds * 10**6))
        return values


def read_parquet(file: InputFile) -> Source:
    try:
        from pyarrow import parquet
    except ImportError:
        raise missing_extra("reading Parquet", "parquet", file.name) from None
    with damage_reported(file.name, "Parquet file"):
        # In the default nanoseconds, Spark's timestamps after the year 2262 would wrap around.
        reader = parquet.ParquetFile(file.file, coerce_int96_timestamp_unit="us")
        groups = map(reader.metadata.row_group, range(reader.num_row_groups))
        check_unpacked(file.name, file.size, sum(group.total_byte_size for group in groups))
        schema = reader.schema_arrow
        logical_types = {column.path: str(column.logical_type) for column in reader.schema}
        # pandas stores its index as the last columns.
        index = json.loads((schema.metadata or {}).get(b"pandas", "{}")).get("index_columns", ())
        order = sorted(range(len(schema)), key=lambda place: schema[place].name not in index)
        columns = [_column(schema[place], logical_types.get(schema[place].name)) for place in order]
    check_has_columns(columns, file.name)

    def batches() -> Iterator[Batch]:
        with damage_reported(file.name, "Parquet file"):
            chunks = reader.iter_batches(_rows_at_once(file, reader))
            yield from arrow_batches(columns, ([chunk.column(place) for place in order] for chunk in chunks))
        file.close()

    labels = ["" if column.name.startswith("__index_level_") else column.name for column in columns]
    return Source(name=file.name, names=labels, rows=checked_spool(file.name, batches()))


def _column(field: Any, logical_type: str | None) -> ArrowColumn:
    import pyarrow

    if logical_type == "Interval":
        return _IntervalColumn(field)
    if logical_type == "UUID":  # Before version 21, PyArrow gives bare bytes.
        return ArrowColumn(field.with_type(pyarrow.uuid()))
    return ArrowColumn(field)


def _rows_at_once(file: InputFile, reader: Any) -> int:
    """Fewer if values are long: one that is stored once is unpacked for each row that uses it."""
    from pyarrow import parquet, types

    paths = [column.path for column in reader.schema]
    rows = batch_size(len(reader.schema_arrow))
    packed = parquet.ParquetFile(file.file, metadata=reader.metadata, read_dictionary=paths)
    for index in range(reader.num_row_groups):
        group = reader.metadata.row_group(index)
        if group.total_byte_size * group.num_rows > _BYTES_AT_ONCE:
            columns = next(packed.iter_batches(1, [index])).columns
            stored = [each.dictionary.to_pylist() for each in columns if types.is_dictionary(each.type)]
            longest = sum(max(map(len, map(str, values)), default=0) for values in stored)
            rows = min(rows, 1 + _BYTES_AT_ONCE // max(1, longest))
    return rows
