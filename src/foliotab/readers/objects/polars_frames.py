"""Reads a Polars DataFrame, LazyFrame or Series."""

from collections.abc import Iterator, Sequence
from typing import Any

import polars

from foliotab.model.batch import Batch, batch_size
from foliotab.readers.limits import checked_spool
from foliotab.readers.objects.arrow import only_column
from foliotab.readers.objects.rows import empty_source
from foliotab.readers.source import Source

# Through Arrow, an Object arrives as its address, and the others in forms that not every library takes.
_NOT_FOR_ARROW = ("Object", "Int128", "UInt128", "Null")


def read_polars(data: Any) -> Source:
    if isinstance(data, polars.LazyFrame):
        data = data.collect()
    elif isinstance(data, polars.Series):
        data = data.struct.unnest() if data.dtype == polars.Struct else data.to_frame()
    if not data.columns:
        return empty_source()
    return Source(names=data.columns, rows=checked_spool("", _batches(data)))


def _batches(frame: Any) -> Iterator[Batch]:
    size = batch_size(frame.width)
    for start in range(0, frame.height, size):
        yield Batch(start, list(map(_values, frame.slice(start, size).get_columns())))


def _values(series: Any) -> Sequence[Any]:
    """Through Arrow where possible, since `to_list` drops nanoseconds and widens a Float32."""
    return only_column(series.to_frame()) if _suits_arrow(series.dtype) else series.to_list()


def _suits_arrow(dtype: Any) -> bool:
    if isinstance(dtype, polars.Struct):
        return all(_suits_arrow(field.dtype) for field in dtype.fields)
    if isinstance(dtype, polars.List | polars.Array):
        return _suits_arrow(dtype.inner)
    return dtype.base_type().__name__ not in _NOT_FOR_ARROW
