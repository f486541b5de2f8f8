"""PDF syntax: numbered objects written as they come, and the cross-reference stream."""

import hashlib
import sys
from array import array
from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import TYPE_CHECKING

from foliotab.writers.pdf.streams import Stream, serialized

if TYPE_CHECKING:
    from foliotab.writers.pdf.worker import Worker

_OBJECTS_PER_STREAM = 256
_BYTES_PER_TASK = 1 << 20
_BYTES_AROUND_STREAM = 2000  # Or a task of page feet would hold ten thousand objects.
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
        self._small: list[tuple[int, str]] = []
        self._streams: list[Stream] = []
        self._stream_bytes = 0
        self._emit(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    def reserve(self, count: int = 1) -> int:
        """The first of `count` numbers in a row."""
        self._entries.frombytes(bytes(self._entries.itemsize * count))
        return len(self._entries) - count

    def add(self, body: str, number: int | None = None) -> int:
        number = number or self.reserve()
        self._small.append((number, body))
        if len(self._small) == _OBJECTS_PER_STREAM:
            self._pack()
        return number

    def add_stream(self, data: bytes, entries: str = "", number: int | None = None) -> int:
        number = number or self.reserve()
        self._streams.append((number, entries, data))
        self._stream_bytes += len(data) + _BYTES_AROUND_STREAM
        if self._stream_bytes >= _BYTES_PER_TASK:
            self._send()
        return number

    def finish(self, root: int, info: int) -> None:
        self._pack()
        last = serialized(self._streams)
        if self._worker:
            self._emit_objects(self._worker.results())
            self._worker.close()
        self._emit_objects(last)
        number, start, identity = self.reserve(), self._position, self._digest.hexdigest()[:32]
        self._entries[number] = _TYPE | start << 8
        if sys.byteorder == "little":
            self._entries.byteswap()
        table = self._entries.tobytes()
        entries = (
            f"/Type/XRef/W[1 6 1]/Size {len(self._entries)}"
            f"/Root {root} 0 R/Info {info} 0 R/ID[<{identity}><{identity}>]"
        )
        self._emit(serialized([(number, entries, table)])[0][1] + b"startxref\n%d\n%%%%EOF\n" % start)

    def _pack(self) -> None:
        small, self._small = self._small, []
        if small:
            stream = self.reserve()
            offsets = accumulate((len(body) + 1 for _, body in small), initial=0)
            index = "".join(
                [f"{number} {offset} " for (number, _), offset in zip(small, offsets, strict=False)]
            )
            for place, (number, _) in enumerate(small):
                self._entries[number] = 2 * _TYPE | stream << 8 | place
            data = index + "\n".join([body for _, body in small])
            self.add_stream(data.encode("latin-1"), f"/Type/ObjStm/N {len(small)}/First {len(index)}", stream)

    def _send(self) -> None:
        """Streams reach the file in the order they were added, however they are compressed."""
        streams, self._streams, self._stream_bytes = self._streams, [], 0
        if self._parallel and self._worker is None:  # A short table never gets here.
            from foliotab.writers.pdf.worker import Worker

            self._worker = Worker()
        self._emit_objects(self._worker.exchange(streams) if self._worker else serialized(streams))

    def _emit_objects(self, objects: list[tuple[int, bytes]]) -> None:
        position = self._position
        for number, data in objects:
            self._entries[number] = _TYPE | position << 8
            position += len(data)
        self._emit(b"".join([data for _, data in objects]))

    def _emit(self, data: bytes) -> None:
        self._write(data)
        self._digest.update(data)
        self._position += len(data)


def references(numbers: Iterable[int]) -> str:
    return "[" + " ".join([f"{number} 0 R" for number in numbers]) + "]"


def text_string(text: str) -> str:
    """In hexadecimal, so that nothing in the text can be taken for syntax."""
    return f"<feff{text.encode('utf-16-be', 'replace').hex()}>"
