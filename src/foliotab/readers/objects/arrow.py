"""Reads anything that gives an Arrow stream: with PyArrow where it is installed, else with arro3.

nanoarrow only describes the types. Its own conversion misreads signs, slices and view types.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import nanoarrow

from foliotab.errors import FoliotabError
from foliotab.model.batch import Batch, batch_size
from foliotab.model.values import Unreadable
from foliotab.readers.limits import checked_spool
from foliotab.readers.objects.arrow_types import Conversion, conversion_of, finished
from foliotab.readers.source import Source, check_has_columns


class _Retyped(NamedTuple):
    """An array's buffers under another type, without a copy."""

    array: Any
    schema: Any

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        return self.schema.__arrow_c_schema__(), self.array.__arrow_c_array__()[1]


class ArrowColumn:
    """Turns the arrays of one field into Python values."""

    def __init__(self, field: Any) -> None:
        schema = nanoarrow.c_schema(field)
        self.name: str = schema.name or ""
        self._pyarrow = _installed_pyarrow()
        self._conversion: Conversion | Unreadable
        try:
            self._conversion = conversion_of(schema, has_pyarrow=self._pyarrow is not None)
        except (NotImplementedError, KeyError, ValueError) as error:
            self._conversion = Unreadable(self.name, error)

    def values(self, array: Any) -> list[object]:
        if isinstance(self._conversion, Unreadable):
            return [self._conversion] * len(array)
        stored_as, finish = self._conversion
        try:
            stored = self._imported(_Retyped(array, stored_as)).to_pylist()
        except (ArithmeticError, KeyError, NotImplementedError, ValueError) as error:
            return [Unreadable(self.name, error)] * len(array)
        if finish is None:
            return list(stored)
        values = []
        for value in stored:
            try:
                values.append(finished(finish, value))
            except (OverflowError, ValueError) as error:  # Such as a date after the year 9999.
                values.append(Unreadable(self.name, error))
        return values

    def _imported(self, array: _Retyped) -> Any:
        if self._pyarrow:
            return self._pyarrow.array(array)
        from arro3.core import Array

        return Array.from_arrow(array)


def read_stream(data: Any) -> Source:
    fields, chunks = _open_stream(data)
    columns = list(map(ArrowColumn, fields))
    check_has_columns(columns)
    return Source(
        names=[column.name for column in columns], rows=checked_spool("", arrow_batches(columns, chunks))
    )


def only_column(table: Any) -> list[object]:
    """The values of a short Arrow table with one column."""
    (field,), chunks = _open_stream(table)
    column = ArrowColumn(field)
    return [value for (array,) in chunks for value in column.values(array)]


def arrow_batches(columns: list[ArrowColumn], chunks: Iterable[list[Any]]) -> Iterator[Batch]:
    """A chunk is an array for each column."""
    start, size = 0, batch_size(len(columns))
    for arrays in chunks:
        length = len(arrays[0])
        for first in range(0, length, size):
            count = min(size, length - first)
            slices = (array.slice(first, count) for array in arrays)
            yield Batch(start, [column.values(each) for column, each in zip(columns, slices, strict=True)])
            start += count


def _installed_pyarrow() -> Any:
    try:
        import pyarrow
    except ImportError:
        return None
    return pyarrow


def _open_stream(data: Any) -> tuple[list[Any], Iterator[list[Any]]]:
    """The fields and the chunks. A stream of structs is a table, and any other is one column."""
    pyarrow = _installed_pyarrow()
    with _failure_reported():
        stream = nanoarrow.c_array_stream(data)
        schema = stream.get_schema()
        is_table = schema.format == "+s" and b"ARROW:extension:name" not in dict(
            (schema.metadata or {}).items()
        )
        chunks: Iterable[list[Any]]
        if pyarrow is None:
            chunks = _arro3_chunks(stream, is_table)
        elif not is_table:
            chunks = ([array] for array in pyarrow.chunked_array(stream).chunks)
        elif isinstance(data, pyarrow.ChunkedArray):  # Unlike a table, it may be sliced and have nulls.
            chunks = (array.flatten() for array in data.chunks)
        else:
            chunks = (batch.columns for batch in pyarrow.RecordBatchReader.from_stream(stream))

    def reported() -> Iterator[list[Any]]:
        with _failure_reported():
            yield from chunks

    return list(schema.children) if is_table else [schema], reported()


def _arro3_chunks(stream: Any, is_table: bool) -> Iterator[list[Any]]:
    from arro3.core import ArrayReader, RecordBatchReader

    if is_table:
        return (batch.columns for batch in RecordBatchReader.from_stream(stream))
    return ([array] for array in ArrayReader.from_stream(stream))


@contextmanager
def _failure_reported() -> Iterator[None]:
    """Each library has its own errors, and some raise a bare Exception."""
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:
        cause = f"the Arrow data cannot be read ({str(error).strip()[:300]})"
        raise FoliotabError(cause, "Mend its source, or give the rows as a list") from error
