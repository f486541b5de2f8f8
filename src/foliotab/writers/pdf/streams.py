"""Compresses streams. Run as a script, it does so for its parent process, and so it imports no foliotab."""

import pickle
import sys

import deflate

_LEVEL = 2
_WORTH_COMPRESSING = 200

Stream = tuple[int, str, bytes | memoryview]  # Its number, the entries of its dictionary, and its data.


def serialized(streams: list[Stream]) -> list[tuple[int, bytes]]:
    objects = []
    for number, entries, data in streams:
        # Archives look for the metadata without parsing the file.
        if len(data) >= _WORTH_COMPRESSING and "/Filter" not in entries and "/Metadata" not in entries:
            data, entries = deflate.zlib_compress(data, _LEVEL), entries + "/Filter/FlateDecode"
        head = f"{number} 0 obj\n<<{entries}/Length {len(data)}>>stream\n".encode()
        objects.append((number, head + data + b"\nendstream\nendobj\n"))
    return objects


if __name__ == "__main__":
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        sys.stdout.buffer.write(pickle.dumps(serialized(pickle.load(sys.stdin.buffer))))
        sys.stdout.buffer.flush()
