"""Turns streams into the bytes of their objects, compressed."""

import deflate

from foliotab.writers.pdf.operators import Operators, joined

_LEVEL = 2
_WORTH_COMPRESSING = 200

Stream = tuple[int, str, bytes | list[Operators]]  # Its number, the entries of its dictionary, and its data.


def serialized(streams: list[Stream]) -> list[tuple[int, bytes]]:
    objects = []
    for number, entries, given in streams:
        data = joined(given).encode("latin-1") if isinstance(given, list) else given
        # Archives look for the metadata without parsing the file.
        if len(data) >= _WORTH_COMPRESSING and "/Filter" not in entries and "/Metadata" not in entries:
            data, entries = deflate.zlib_compress(data, _LEVEL), entries + "/Filter/FlateDecode"
        head = f"{number} 0 obj\n<<{entries}/Length {len(data)}>>stream\n".encode()
        objects.append((number, head + data + b"\nendstream\nendobj\n"))
    return objects
