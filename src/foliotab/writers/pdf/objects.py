"""PDF syntax: numbered objects written as they come, and the cross-reference table."""

import hashlib
from array import array
from collections.abc import Callable

import deflate

_COMPRESSION_LEVEL = 1
_WORTH_COMPRESSING = 200


class ObjectWriter:
    def __init__(self, write: Callable[[bytes], None]) -> None:
        self._write = write
        self._position = 0
        self._offsets = array("Q", [0])
        self._digest = hashlib.sha1(usedforsecurity=False)
        self._emit(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    def reserve(self) -> int:
        self._offsets.append(0)
        return len(self._offsets) - 1

    def add(self, body: str, number: int | None = None, stream: bytes = b"") -> int:
        number = number or self.reserve()
        self._offsets[number] = self._position
        self._emit(b"%d 0 obj\n%b%b\nendobj\n" % (number, body.encode("latin-1"), stream))
        return number

    def add_stream(self, data: bytes, entries: str = "", number: int | None = None) -> int:
        if len(data) >= _WORTH_COMPRESSING:
            data = deflate.zlib_compress(data, _COMPRESSION_LEVEL)
            entries += "/Filter/FlateDecode"
        return self.add(f"<<{entries}/Length {len(data)}>>", number, b"stream\n%b\nendstream" % data)

    def finish(self, root: int, info: int) -> None:
        start, identity = self._position, self._digest.hexdigest()[:32]
        self._emit(b"xref\n0 %d\n0000000000 65535 f \n" % len(self._offsets))
        for first in range(1, len(self._offsets), 4096):
            self._emit(
                b"".join(b"%010d 00000 n \n" % offset for offset in self._offsets[first : first + 4096])
            )
        trailer = f"/Size {len(self._offsets)}/Root {root} 0 R/Info {info} 0 R/ID[<{identity}><{identity}>]"
        self._emit(f"trailer\n<<{trailer}>>\nstartxref\n{start}\n%%EOF\n".encode())

    def _emit(self, data: bytes) -> None:
        self._write(data)
        self._digest.update(data)
        self._position += len(data)


def references(numbers: "list[int] | array[int]") -> str:
    return "[" + " ".join(f"{number} 0 R" for number in numbers) + "]"


def text_string(text: str) -> str:
    """In hexadecimal, so that nothing in the text can be taken for syntax."""
    return f"<feff{text.encode('utf-16-be', 'replace').hex()}>"
