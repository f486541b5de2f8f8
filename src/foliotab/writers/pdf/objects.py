"""PDF syntax: numbered objects written as they come, and the cross-reference stream."""

import hashlib
import sys
import zlib
from array import array
from collections.abc import Callable, Iterable
from itertools import accumulate, islice
from typing import TYPE_CHECKING

import numpy as np

from foliotab.model.arrays import Integers
from foliotab.writers.pdf.streams import Stream, serialized

if TYPE_CHECKING:
    from foliotab.writers.pdf.worker import Worker

MOST_PACKED = 4096
LONGEST_TEXT = 8191  # So many characters always fit the longest string that PDF/A allows.
_OBJECTS_PER_STREAM = 256
_BYTES_PER_TASK = 1 << 19
_BYTES_AROUND_STREAM = 2000  # Or a task of page feet would hold ten thousand objects.
_LONG_STREAM_LEVEL = 3
_TYPE = 1 << 56  # 1 is at an offset, 2 in an object stream.


class ObjectWriter:
    """Small objects go into object streams. If `parallel`, streams are compressed beside the layout."""

    def __init__(self, write: Callable[[bytes], None], parallel: bool = False) -> None:
        self._write = write
        self._parallel = parallel
        self._worker: Worker | None = None
        self._position = 0
        # Each entry is a row of the cross-reference stream: a type, then an offset or a stream and an index.
        self._entries = array("Q", [0])
        self._digest = hashlib.sha1(usedforsecurity=False)
        self._small_numbers: list[int] = []
        self._small_bodies: list[str] = []
        self._streams: list[Stream] = []
        self._stream_bytes = 0
        self._emit(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    @property
    def count(self) -> int:
        return len(self._entries) - 1

    def reserve(self, count: int = 1) -> int:
        """The first of `count` numbers in a row."""
        self._entries.frombytes(bytes(self._entries.itemsize * count))
        return len(self._entries) - count

    def add(self, body: str, number: int | None = None) -> int:
        number = number or self.reserve()
        self._small_numbers.append(number)
        self._small_bodies.append(body)
        if len(self._small_bodies) >= _OBJECTS_PER_STREAM:
            self.pack()
        return number

    def add_packed(self, numbers: Integers, data: bytes, index_length: int) -> None:
        """A ready object stream, of at most `MOST_PACKED` objects."""
        stream = self.reserve()
        np.frombuffer(self._entries, np.uint64)[numbers] = np.arange(len(numbers)) + (
            2 * _TYPE | stream << 16
        )
        self.add_stream(data, f"/Type/ObjStm/N {len(numbers)}/First {index_length}", stream)

    def add_stream(self, data: bytes, entries: str = "", number: int | None = None) -> int:
        number = number or self.reserve()
        self._streams.append((number, entries, data))
        self._stream_bytes += len(data) + _BYTES_AROUND_STREAM
        # A short table never needs the worker, and for a long one it is ready by the first task.
        if self._parallel and self._worker is None and self._stream_bytes >= _BYTES_PER_TASK // 4:
            from foliotab.writers.pdf.worker import Worker

            self._worker = Worker()
        if self._stream_bytes >= _BYTES_PER_TASK:
            self._send()
        return number

    def add_long_stream(self, chunks: Iterable[bytes], entries: str) -> int:
        """It is compressed and written piece by piece, and its length follows it as an object."""
        self._send()
        if self._worker:
            self._emit_objects(self._worker.results())
        number, length = self.reserve(), self.reserve()
        head = f"{number} 0 obj\n<<{entries}/Filter/FlateDecode/Length {length} 0 R>>stream\n"
        self._emit_objects([(number, head.encode())])
        start, compressor = self._position, zlib.compressobj(_LONG_STREAM_LEVEL)
        for chunk in chunks:
            self._emit(compressor.compress(chunk))
        self._emit(compressor.flush())
        size = self._position - start
        self._emit(b"\nendstream\nendobj\n")
        self._emit_objects([(length, b"%d 0 obj\n%d\nendobj\n" % (length, size))])
        return number

    def finish(self, root: int, info: int) -> None:
        self.pack()
        last = serialized(self._streams)
        if self._worker:
            self._emit_objects(self._worker.results())
            self._worker.close()
        self._emit_objects(last)
        number, start, identity = self.reserve(), self._position, self._digest.hexdigest()[:32]
        self._entries[number] = _TYPE | start << 16
        if sys.byteorder == "little":
            self._entries.byteswap()
        table = memoryview(self._entries).cast("B")  # In a tagged file, a copy would be large.
        entries = (
            f"/Type/XRef/W[1 5 2]/Size {len(self._entries)}"
            f"/Root {root} 0 R/Info {info} 0 R/ID[<{identity}><{identity}>]"
        )
        self._emit(serialized([(number, entries, table)])[0][1] + b"startxref\n%d\n%%%%EOF\n" % start)

    def pack(self) -> None:
        """Ends the object stream, so that the next small objects start one of their own."""
        numbers, bodies = self._small_numbers, self._small_bodies
        self._small_numbers, self._small_bodies = [], []
        if numbers:
            offsets = accumulate(map(len, bodies), initial=0)
            index = "".join([f"{number} {offset} " for number, offset in zip(numbers, offsets, strict=False)])
            data = index + "".join(bodies)  # A dictionary or an array needs nothing after it to end.
            self.add_packed(np.array(numbers), data.encode("latin-1"), len(index))

    def _send(self) -> None:
        """Streams reach the file in the order they were added, however they are compressed."""
        streams, self._streams, self._stream_bytes = self._streams, [], 0
        self._emit_objects(self._worker.exchange(streams) if self._worker else serialized(streams))

    def _emit_objects(self, objects: list[tuple[int, bytes]]) -> None:
        position = self._position
        for number, data in objects:
            self._entries[number] = _TYPE | position << 16
            position += len(data)
        self._emit(b"".join([data for _, data in objects]))

    def _emit(self, data: bytes) -> None:
        self._write(data)
        self._digest.update(data)
        self._position += len(data)


def references(numbers: Iterable[int]) -> str:
    texts = map(str, numbers)  # They are joined in runs, since the rows of a table may be millions.
    listed = " 0 R ".join(iter(lambda: " 0 R ".join(islice(texts, MOST_PACKED)), ""))
    return f"[{listed} 0 R]" if listed else "[]"


def text_string(text: str) -> str:
    """In hexadecimal, so that nothing in the text can be taken for syntax."""
    return f"<feff{text[:LONGEST_TEXT].encode('utf-16-be', 'replace').hex()}>"
