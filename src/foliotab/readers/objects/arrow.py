"""Reads anything that gives an Arrow stream: with PyArrow where it is installed, else with arro3.

nanoarrow only describes the types. Its own conversion misreads signs, slices and view types.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import nanoarrow

from foliotab.errors import FoliotabError
from foliotab.model.batch import BATCH_CHARACTERS, Batch, batch_size
from foliotab.model.value_column import ValueColumn
from foliotab.model.values import Unreadable
from foliotab.readers.limits import checked_spool
from foliotab.readers.objects.arrow_types import Conversion, conversion_of, finished
from foliotab.readers.source import Source, check_has_columns

_BYTES_BESIDE_TEXT = 8  # Of a cell: a number, or the offset of a text.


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

    def values(self, arrays: Sequence[Any]) -> Sequence[object]:
        """Of consecutive arrays. A value that repeats is finished once."""
        count = sum(map(len, arrays))
        if isinstance(self._conversion, Unreadable):
            return [self._conversion] * count
        stored_as, finish = self._conversion
        stored: list[object] = []
        try:
            for array in arrays:
                stored += self._imported(_Retyped(array, stored_as)).to_pylist()
        except (ArithmeticError, KeyError, NotImplementedError, ValueError) as error:
            return [Unreadable(self.name, error)] * count
        if finish is None:
            return stored
        column = ValueColumn.of(stored)
        values = []
        for value in column.values:
            try:
                values.append(finished(finish, value))
            except (OverflowError, ValueError) as error:  # Such as a date after the year 9999.
                values.append(Unreadable(self.name, error))
        return ValueColumn(values, column.indexes)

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


def only_column(table: Any) -> Sequence[object]:
    """The values of a short Arrow table with one column."""
    (field,), chunks = _open_stream(table)
    return ArrowColumn(field).values([array for (array,) in chunks])


def arrow_batches(columns: list[ArrowColumn], chunks: Iterable[list[Any]]) -> Iterator[Batch]:
    """A chunk is an array for each column."""
    start = 0
    for slices in _slices_by_batch(chunks, batch_size(len(columns))):
        by_column = zip(columns, zip(*slices, strict=True), strict=True)
        batch = Batch(start, [column.values(arrays) for column, arrays in by_column])
        yield batch
        start += len(batch)


def _slices_by_batch(chunks: Iterable[list[Any]], size: int) -> Iterator[list[list[Any]]]:
    """Cuts long chunks and gathers short ones, until a batch is full of rows or of text."""
    slices: list[list[Any]] = []
    rows = characters = 0
    for arrays in chunks:
        length, first = len(arrays[0]), 0
        bytes_per_row = sum(map(_size_in_bytes, arrays)) // max(1, length)
        characters_per_row = max(1, bytes_per_row - _BYTES_BESIDE_TEXT * len(arrays))
        while first < length:
            count = min(
                length - first, size - rows, 1 + (BATCH_CHARACTERS - characters) // characters_per_row
            )
            slices.append([array.slice(first, count) for array in arrays])
            first += count
            rows += count
            characters += count * characters_per_row
            if rows == size or characters >= BATCH_CHARACTERS:
                yield slices
                slices, rows, characters = [], 0, 0
    if slices:
        yield slices


def _size_in_bytes(array: Any) -> int:
    try:
        return int(array.nbytes)
    except (TypeError, NotImplementedError):  # Older PyArrow cannot tell for the view types.
        return 0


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
