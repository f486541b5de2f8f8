"""Keeps batches in a temporary file, so that any source can be read twice in flat memory."""

import pickle
import tempfile
import threading
import weakref
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from foliotab.errors import FoliotabError
from foliotab.model.batch import Batch
from foliotab.model.indexed import Indexed, Indexer

_IN_MEMORY = 1 << 20
_SEPARATOR = "\0"


class _Indexes(NamedTuple):
    """What is stored of an indexed column. Its distinct values stay in memory."""

    indexes: Sequence[int]
    added: range


class _Packed(Sequence[Any]):
    """Columns that are split only when they are asked for."""

    def __init__(self, columns: list[Any]) -> None:
        self.columns = columns

    def __len__(self) -> int:
        return len(self.columns)

    def __getitem__(self, index: Any) -> Any:
        if type(self.columns[index]) is str:
            self.columns[index] = self.columns[index].split(_SEPARATOR)
        return self.columns[index]


def picked(columns: Sequence[Sequence[Any]], indexes: Sequence[int]) -> Sequence[Sequence[Any]]:
    if isinstance(columns, _Packed):
        return _Packed([columns.columns[index] for index in indexes])
    return [columns[index] for index in indexes]


class Spool:
    """Rows that are made once, as far as anyone has asked for them."""

    def __init__(self, name: str, batches: Iterator[Batch], is_text: bool = False) -> None:
        self._is_text = is_text
        self._name = name
        self._unpicklable: list[Batch] = []
        self._indexers: list[Indexer] = []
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
        if isinstance(stored, int):
            return self._unpicklable[stored]
        columns = stored.columns
        for place, indexer in enumerate(self._indexers):
            if isinstance(columns[place], _Indexes):
                columns[place] = Indexed(indexer.distinct, *columns[place])
        return replace(stored, columns=_Packed(columns))  # type: ignore[no-any-return]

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
                batch = self._indexed(batch) if self._is_text else batch
                self.store(batch)
        except BaseException as failure:
            self._failure = failure
            raise
        return batch

    def _indexed(self, batch: Batch) -> Batch:
        self._indexers = self._indexers or [Indexer(len(batch.columns)) for _ in batch.columns]
        columns = [
            indexer.indexed(column) or (list(column) if isinstance(column, Indexed) else column)
            for indexer, column in zip(self._indexers, batch.columns, strict=True)
        ]
        return replace(batch, columns=columns)

    def store(self, batch: Batch) -> int:
        """Returns where it can be loaded from."""
        offset = self._size
        try:
            data = pickle.dumps(
                replace(batch, columns=list(map(_pack, batch.columns))) if self._is_text else batch
            )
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


def _pack(column: Sequence[str]) -> Any:
    if isinstance(column, Indexed):
        return _Indexes(column.indexes, column.added)
    joined = _SEPARATOR.join(column)  # One string pickles much faster than many.
    return joined if joined.count(_SEPARATOR) == len(column) - 1 else column


def _discard(file: "tempfile.SpooledTemporaryFile[bytes]") -> None:
    try:  # noqa: SIM105
        file.close()
    except OSError:
        pass  # Closing flushes, which fails again on a full disk.
