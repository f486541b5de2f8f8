"""Keeps batches in a temporary file, so that any source can be read twice in flat memory."""

import copyreg
import io
import pickle
import tempfile
import threading
import weakref
from collections.abc import Iterator, Sequence
from decimal import Decimal
from types import NoneType
from typing import Any

import numpy as np

from foliotab.errors import FoliotabError
from foliotab.model.arrays import Integers
from foliotab.model.batch import Batch
from foliotab.model.columns import TextColumn
from foliotab.model.joined_texts import SEPARATOR, JoinedTexts
from foliotab.model.value_column import ValueColumn
from foliotab.model.values import Numeral

_IN_MEMORY = 1 << 20


class Spool:
    """Rows that are made once, as far as anyone has asked for them."""

    def __init__(self, name: str, batches: Iterator[Batch]) -> None:
        self._name = name
        self._unpicklable: list[Batch] = []
        self._batches = batches
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115 (lives as long as the spool)
        self._size = 0
        self._failure: BaseException | None = None
        self._lock = threading.Lock()
        weakref.finalize(self, _discard, self._file)

    def __iter__(self) -> Iterator[Batch]:
        offset = 0
        while True:
            with self._lock:
                batch = self.load(offset) if offset < self._size else self._fetch()
                offset = self._file.tell()
            if batch is None:
                return
            yield batch

    def load(self, offset: int) -> Batch:
        self._file.seek(offset)
        stored = pickle.load(self._file)  # Only this process has ever had the file.
        return stored if isinstance(stored, Batch) else self._unpicklable[int(stored)]

    def _fetch(self) -> Batch | None:
        # A source that failed looks finished the next time, which would lose its remaining rows.
        if self._failure:
            raise FoliotabError(
                f"an earlier reading of these rows failed ({self._failure})",
                "Make the table again",
                self._name,
            )
        try:
            batch = next(self._batches, None)
            if batch is not None:
                self.store(batch)
        except BaseException as failure:
            self._failure = failure
            raise
        return batch

    def store(self, batch: Batch) -> int:
        """Returns where it can be loaded from."""
        offset = self._size
        try:
            data = _pickled(batch)
        except (pickle.PicklingError, TypeError, AttributeError):  # Such as an instance of a local class.
            data = pickle.dumps(len(self._unpicklable))
            self._unpicklable.append(batch)
        try:
            self._file.seek(self._size)
            self._file.write(data)
            self._file.flush()
        except OSError as error:
            raise FoliotabError(
                f"the rows cannot be kept in a temporary file ({error.strerror})",
                "Free some space, or set TMPDIR to another folder",
                self._name,
            ) from None
        self._size = self._file.tell()
        return offset


def _pickled(batch: Batch) -> bytes:
    stream = io.BytesIO()
    pickler = pickle.Pickler(stream, pickle.HIGHEST_PROTOCOL)
    pickler.dispatch_table = {
        **copyreg.dispatch_table,
        TextColumn: _reduce_texts,
        ValueColumn: _reduce_values,
    }
    pickler.dump(batch)
    return stream.getvalue()


class _Joined:
    """Pickles values of one type as a single string, which is much faster. It loads as a list."""

    def __init__(self, values: Sequence[Any], kind: type, has_none: bool = False) -> None:
        self._values = values
        self._kind = kind
        self._gaps = [place for place, value in enumerate(values) if value is None] if has_none else []

    def __reduce__(self) -> tuple[Any, ...]:
        values = self._values
        if self._gaps:
            values = ["0" if value is None else value for value in values]
        joined = SEPARATOR.join(map(str, values) if self._kind is Decimal else values)
        if joined.count(SEPARATOR) != len(values) - 1:
            return list, (self._values,)
        return _split, (joined, self._kind, self._gaps)


def _split(joined: str, kind: type, gaps: list[int]) -> list[Any]:
    values: list[Any] = joined.split(SEPARATOR)
    if kind is not str:
        values = list(map(kind, values))
    for place in gaps:
        values[place] = None
    return values


def _reduce_texts(column: TextColumn) -> tuple[Any, ...]:
    indexes = _narrowed(column.indexes, len(column.texts))
    return _load_texts, (JoinedTexts.of(column.texts), indexes, column.styles, column.exceptions)


def _load_texts(
    texts: Sequence[str], indexes: Integers, styles: Integers | None, exceptions: Any
) -> TextColumn:
    return TextColumn(texts, indexes.astype(np.intp), styles, exceptions)


def _reduce_values(column: ValueColumn) -> tuple[Any, ...]:
    column.join_values()
    values: Any = column.values
    kinds = column.types - {NoneType}
    if kinds in ({str}, {Numeral}, {Decimal}) and not isinstance(values, JoinedTexts):
        values = _Joined(values, kinds.pop(), NoneType in column.types)
    known = column.types if kinds <= {str, Numeral, int, float} else None  # Others may load as another type.
    return ValueColumn, (values, column.indexes, known), column.styling


def _narrowed(indexes: Integers, count: int) -> Integers:
    return indexes.astype(np.min_scalar_type(count))


def _discard(file: "tempfile.SpooledTemporaryFile[bytes]") -> None:
    try:  # noqa: SIM105
        file.close()
    except OSError:
        pass  # Closing flushes, which fails again on a full disk.
