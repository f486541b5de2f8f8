"""Reads an Arrow stream, as Polars, DuckDB and PyArrow give it, and Parquet files."""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import nanoarrow

from foliotab.errors import FoliotabError, missing_extra
from foliotab.model.batch import Batch, batch_size
from foliotab.readers.files import InputFile, check_unpacked, damage_reported
from foliotab.readers.limits import checked_spool
from foliotab.readers.source import Source

_BYTES_AT_ONCE = 1 << 25


def read_stream(data: Any) -> Source:
    stream = nanoarrow.c_array_stream(data)
    schema = nanoarrow.Schema(stream.get_schema())
    is_table = schema.type == nanoarrow.Type.STRUCT
    fields = schema.fields if is_table else [schema]
    if not fields:
        raise FoliotabError("the table has no columns", "Give one with at least one")
    return Source(
        names=[field.name or "" for field in fields],
        rows=checked_spool("", _batches(stream, fields, is_table)),
    )


def read_parquet(file: InputFile) -> Source:
    try:
        from pyarrow import parquet
    except ImportError:
        raise missing_extra("reading Parquet", "parquet", file.name) from None
    with damage_reported(file.name, "Parquet file"):
        reader = parquet.ParquetFile(file.file)
        groups = map(reader.metadata.row_group, range(reader.num_row_groups))
        check_unpacked(file.name, file.size, sum(group.total_byte_size for group in groups))
        schema = reader.schema_arrow
        names, fields = schema.names, nanoarrow.Schema(schema).fields
        # pandas stores its index as the last columns.
        index = json.loads((schema.metadata or {}).get(b"pandas", "{}")).get("index_columns", ())
        order = sorted(range(len(names)), key=lambda column: names[column] not in index)

    def batches() -> Iterator[Batch]:
        with damage_reported(file.name, "Parquet file"):
            arrays = map(nanoarrow.c_array, reader.iter_batches(_rows_at_once(file, reader)))
            for batch in _batches(arrays, fields, True):
                yield replace(batch, columns=[batch.columns[column] for column in order])
        file.close()

    labels = ["" if names[column].startswith("__index_level_") else names[column] for column in order]
    return Source(name=file.name, names=labels, rows=checked_spool(file.name, batches()))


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


def _batches(arrays: Any, fields: list[Any], is_table: bool) -> Iterator[Batch]:
    start, size = 0, batch_size(len(fields))
    for array in arrays:
        children = list(array.children) if is_table else [array]
        offset = array.offset if is_table else 0
        for first in range(0, len(array), size):
            span = slice(offset + first, offset + min(first + size, len(array)))
            yield Batch(
                start, [_values(child[span], field) for child, field in zip(children, fields, strict=True)]
            )
            start += span.stop - span.start


def _values(array: Any, field: Any) -> list[Any]:
    if field.type == nanoarrow.Type.NULL:
        return [None] * len(array)
    try:
        values = list(nanoarrow.Array(array).iter_py())
    except (KeyError, NotImplementedError, OverflowError, ValueError) as error:
        raise FoliotabError(
            f"its values cannot be read ({error})", "Cast it to text", f"column {field.name!r}"
        ) from None
    if field.type in (nanoarrow.Type.FLOAT, nanoarrow.Type.HALF_FLOAT):
        return [None if value is None else float(f"{value:.7g}") for value in values]
    return values
