"""Keeps batches in a temporary file, so that any source can be read twice in flat memory."""

import pickle
import tempfile
import threading
import weakref
from collections.abc import Iterator, Sequence

from foliotab.errors import FoliotabError
from foliotab.model.batch import Batch

_IN_MEMORY = 1 << 20
_SEPARATOR = "\0"


class Spool:
    """A source of rows. It is parsed once, as far as anyone has asked for it."""

    def __init__(self, name: str, names: Sequence[str], labelled: bool, batches: Iterator[Batch]) -> None:
        self.name = name
        self.names = tuple(names)
        self.labelled = labelled  # Whether the names come from the source.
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
                batch = self._load(offset) if offset < self._size else self._fetch()
                offset = self._file.tell()
            if batch is None:
                return
            yield batch

    def _load(self, offset: int) -> Batch:
        self._file.seek(offset)
        start, packed, rich = pickle.load(self._file)  # Only this process has ever had the file.
        return Batch(
            start, [each.split(_SEPARATOR) if isinstance(each, str) else each for each in packed], rich
        )

    def _fetch(self) -> Batch | None:
        # A source that failed looks finished the next time, which would lose its remaining rows.
        if self._failure:
            raise FoliotabError(
                f"an earlier reading of these rows failed ({self._failure})",
                "Make the table again",
                self.name,
            )
        try:
            batch = next(self._batches, None)
            if batch is not None:
                self._store(batch)
        except BaseException as failure:
            self._failure = failure
            raise
        return batch

    def _store(self, batch: Batch) -> None:
        try:
            self._file.seek(self._size)
            pickle.dump((batch.start, list(map(_pack, batch.columns)), batch.rich), self._file)
            self._file.flush()
        except OSError as error:
            raise FoliotabError(
                f"the rows cannot be kept in a temporary file ({error.strerror})",
                "Free some space, or set TMPDIR to another folder",
                self.name,
            ) from None
        self._size = self._file.tell()


def _pack(column: Sequence[str]) -> str | Sequence[str]:
    """One string pickles much faster than many."""
    joined = _SEPARATOR.join(column)
    return joined if joined.count(_SEPARATOR) == len(column) - 1 else column


def _discard(file: "tempfile.SpooledTemporaryFile[bytes]") -> None:
    try:  # noqa: SIM105
        file.close()
    except OSError:
        pass  # Closing flushes, which fails again on a full disk.
