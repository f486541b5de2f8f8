"""PDF syntax: numbered objects written as they come, and the cross-reference stream."""

import hashlib
import zlib
from collections.abc import Callable, Iterable
from itertools import accumulate, chain
from typing import TYPE_CHECKING

import numpy as np

from foliotab.model.arrays import Integers
from foliotab.writers.pdf.cross_references import FIELD_WIDTHS, CrossReferences
from foliotab.writers.pdf.operators import Operators, estimated_length
from foliotab.writers.pdf.streams import Stream, serialized

if TYPE_CHECKING:
    from foliotab.writers.pdf.worker import Worker

MOST_PACKED = 4096
LONGEST_TEXT = 8191  # So many characters always fit the longest string that PDF/A allows.
_OBJECTS_PER_STREAM = 256
_BYTES_PER_TASK = 1 << 20
_BYTES_AROUND_STREAM = 2000  # Or a task of page feet would hold ten thousand objects.
_LONG_STREAM_LEVEL = 3


class ObjectWriter:
    """Small objects go into object streams. If `parallel`, another process finishes the streams."""

    def __init__(self, write: Callable[[bytes], None], parallel: bool = False) -> None:
        self._write = write
        self._parallel = parallel
        self._worker: Worker | None = None
        self._position = 0
        self._entries = CrossReferences()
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
        return self._entries.reserve(count)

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
        self._entries.put_in_stream(numbers, stream)
        self.add_stream(data, f"/Type/ObjStm/N {len(numbers)}/First {index_length}", stream)

    def add_stream(self, data: bytes, entries: str = "", number: int | None = None) -> int:
        return self._queue((number or self.reserve(), entries, data), len(data))

    def add_content(self, operators: list[Operators]) -> int:
        return self._queue((self.reserve(), "", operators), sum(map(estimated_length, operators)))

    def start_worker(self) -> None:
        if self._parallel and self._worker is None:
            from foliotab.writers.pdf.worker import Worker

            self._worker = Worker()

    def add_long_stream(self, chunks: Iterable[bytes], entries: str) -> int:
        """It is compressed and written piece by piece, and its length follows it as an object."""
        self.send()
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

    def add_long(self, pieces: Iterable[str], number: int) -> None:
        """An object that is too long to hold at once. It gets an object stream of its own."""
        index = f"{number} 0 "
        chunks = (piece.encode("latin-1") for piece in chain([index], pieces))
        stream = self.add_long_stream(chunks, f"/Type/ObjStm/N 1/First {len(index)}")
        self._entries.put_in_stream(np.array([number]), stream)

    def finish(self, root: int, info: int) -> None:
        self.pack()
        last = serialized(self._streams)
        if self._worker:
            self._emit_objects(self._worker.results())
            self._worker.close()
        self._emit_objects(last)
        number, start, identity = self.reserve(), self._position, self._digest.hexdigest()[:32]
        self._entries.put_at_offset(number, start)
        pieces = self._entries.compressed()
        entries = (
            f"/Type/XRef/W{FIELD_WIDTHS}/Size {len(self._entries)}/Root {root} 0 R/Info {info} 0 R"
            f"/ID[<{identity}><{identity}>]/Filter/FlateDecode/Length {sum(map(len, pieces))}"
        )
        for piece in (f"{number} 0 obj\n<<{entries}>>stream\n".encode(), *pieces):
            self._emit(piece)
        self._emit(b"\nendstream\nendobj\nstartxref\n%d\n%%%%EOF\n" % start)

    def pack(self) -> None:
        """Ends the object stream, so that the next small objects start one of their own."""
        numbers, bodies = self._small_numbers, self._small_bodies
        self._small_numbers, self._small_bodies = [], []
        if numbers:
            offsets = accumulate(map(len, bodies), initial=0)
            index = "".join([f"{number} {offset} " for number, offset in zip(numbers, offsets, strict=False)])
            data = index + "".join(bodies)  # A dictionary or an array needs nothing after it to end.
            self.add_packed(np.array(numbers), data.encode("latin-1"), len(index))

    def _queue(self, stream: Stream, length: int) -> int:
        self._streams.append(stream)
        self._stream_bytes += length + _BYTES_AROUND_STREAM
        if self._stream_bytes >= _BYTES_PER_TASK:
            self.start_worker()
            self.send()
        return stream[0]

    def send(self) -> None:
        """Streams reach the file in the order they were added, whichever process makes them."""
        streams, self._streams, self._stream_bytes = self._streams, [], 0
        self._emit_objects(self._worker.exchange(streams) if self._worker else serialized(streams))

    def _emit_objects(self, objects: list[tuple[int, bytes]]) -> None:
        position = self._position
        for number, data in objects:
            self._entries.put_at_offset(number, position)
            position += len(data)
        self._emit(b"".join([data for _, data in objects]))

    def _emit(self, data: bytes) -> None:
        self._write(data)
        self._digest.update(data)
        self._position += len(data)


def references(numbers: Iterable[int]) -> str:
    listed = " 0 R ".join(map(str, numbers))
    return f"[{listed} 0 R]" if listed else "[]"


def text_string(text: str) -> str:
    """In hexadecimal, so that nothing in the text can be taken for syntax."""
    return f"<feff{text[:LONGEST_TEXT].encode('utf-16-be', 'replace').hex()}>"
