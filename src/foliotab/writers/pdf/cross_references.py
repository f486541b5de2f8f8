"""Where each object of a PDF is. A tagged file has an object for each cell, so older entries wait on disk."""

import tempfile
import weakref
import zlib
from array import array
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

import numpy as np

from foliotab.errors import FoliotabError
from foliotab.model.arrays import Integers

FIELD_WIDTHS = "[1 5 2]"  # The bytes of an entry: a type, then an offset, or a stream and an index in it.
_ENTRY_BYTES = 8
_AT_OFFSET, _IN_STREAM = 1 << 56, 2 << 56
_HELD_ENTRIES = 1 << 18


class CrossReferences:
    def __init__(self) -> None:
        self._recent = array("Q", [0])
        self._stored = 0  # The entries before the recent ones.
        self._file: IO[bytes] | None = None

    def __len__(self) -> int:
        return self._stored + len(self._recent)

    def reserve(self, count: int) -> int:
        """The first of `count` numbers in a row."""
        if len(self._recent) > 2 * _HELD_ENTRIES:
            self._store(self._stored, _big_endian(self._recent[:_HELD_ENTRIES]))
            del self._recent[:_HELD_ENTRIES]
            self._stored += _HELD_ENTRIES
        self._recent.frombytes(bytes(_ENTRY_BYTES * count))
        return len(self) - count

    def put_at_offset(self, number: int, offset: int) -> None:
        self._put(number, _AT_OFFSET | offset << 16)

    def put_in_stream(self, numbers: Integers, stream: int) -> None:
        entries = np.arange(len(numbers)) + (_IN_STREAM | stream << 16)
        if numbers.min() >= self._stored:
            np.frombuffer(self._recent, np.uint64)[numbers - self._stored] = entries
        else:
            for number, entry in zip(numbers.tolist(), entries.tolist(), strict=True):
                self._put(number, entry)

    def compressed(self) -> list[bytes]:
        """The data of the cross-reference stream, in pieces."""
        compressor, pieces = zlib.compressobj(1), []
        if self._file:
            with _temporary_storage(), self._file as file:
                file.seek(0)
                while data := file.read(_ENTRY_BYTES * _HELD_ENTRIES):
                    pieces.append(compressor.compress(data))
        return [*pieces, compressor.compress(_big_endian(self._recent)), compressor.flush()]

    def _put(self, number: int, entry: int) -> None:
        if number >= self._stored:
            self._recent[number - self._stored] = entry
        else:
            self._store(number, entry.to_bytes(_ENTRY_BYTES, "big"))

    def _store(self, number: int, data: bytes) -> None:
        with _temporary_storage():
            if self._file is None:
                self._file = tempfile.TemporaryFile()  # noqa: SIM115 (lives as long as the entries)
                weakref.finalize(self, _discard, self._file)
            self._file.seek(_ENTRY_BYTES * number)
            self._file.write(data)


def _big_endian(entries: "array[int]") -> bytes:
    return np.frombuffer(entries, np.uint64).astype(">u8").tobytes()


@contextmanager
def _temporary_storage() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = f"the PDF's index cannot be kept in a temporary file ({error.strerror})"
        raise FoliotabError(cause, "Free some space, or set TMPDIR to another folder") from None


def _discard(file: IO[bytes]) -> None:
    with suppress(OSError):  # Closing flushes, which fails again on a full disk.
        file.close()
