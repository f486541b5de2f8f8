"""Reads a CSV file so that it can also be attached as it is, with the hints that it takes to read it."""

import os
import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from foliotab.errors import FoliotabError
from foliotab.model.attachments import Attachment
from foliotab.readers.files import CHUNK, InputFile, reading
from foliotab.readers.limits import check_line_length
from foliotab.readers.source import Hints, Source
from foliotab.readers.text.delimited import read_delimited
from foliotab.readers.text.encoding import check_encoding


def _as_delimiter(text: str) -> str:
    if len(text) != 1 or text in '"\r\n':
        raise ValueError(f"{text!r:.20} is no delimiter")
    return text


# Each with what turns its text back into a value. A PDF may come from anyone.
_RECORDED_HINTS: dict[str, Callable[[str], object]] = {
    "header": lambda text: text == "True",
    "header_row": lambda text: max(1, int(text)),
    "header_depth": lambda text: max(1, int(text)),
    "encoding": check_encoding,
    "delimiter": _as_delimiter,
}


def read_original(file: InputFile, hints: Hints, name: str) -> Source:
    check_line_length(file)
    given = hints._replace(encoding=file.encoding or hints.encoding)._asdict()
    recorded = {key: str(given[key]) for key in _RECORDED_HINTS if given[key] is not None}
    original = Attachment(name.removesuffix(".gz"), _bytes_of(file), {"kind": "original", **recorded})
    return replace(read_delimited(file, hints), original=original)


def with_recorded_hints(hints: Hints, recorded: Mapping[str, str]) -> Hints:
    """The user's own win."""
    changes: dict[str, Any] = {
        key: convert(recorded[key])
        for key, convert in _RECORDED_HINTS.items()
        if key in recorded and getattr(hints, key) is None
    }
    return hints._replace(**changes)


def _bytes_of(file: InputFile) -> Callable[[], Iterator[bytes]]:
    """The file is closed once its rows are read. A temporary one would vanish, so it is held open."""
    with reading(file.name):
        if not file.is_temporary:
            return partial(_read_again, Path(file.name).absolute(), _version(file.file.fileno()))
        held = InputFile(file.name, os.fdopen(os.dup(file.file.fileno()), "rb", buffering=0))
    return partial(_read_held, held, threading.Lock())


def _read_again(path: Path, version: tuple[int, ...]) -> Iterator[bytes]:
    with reading(str(path)), path.open("rb") as file:
        yield from iter(partial(file.read, CHUNK), b"")
        if _version(file.fileno()) != version:
            raise FoliotabError("the file has changed since its rows were read", "Set it again", str(path))


def _read_held(file: InputFile, lock: threading.Lock) -> Iterator[bytes]:
    for start in count(0, CHUNK):
        with lock, reading(file.name):
            file.file.seek(start)
            chunk = file.file.read(CHUNK)
        if not chunk:
            return
        yield chunk


def _version(descriptor: int) -> tuple[int, ...]:
    status = os.fstat(descriptor)
    return status.st_ino, status.st_size, status.st_mtime_ns
