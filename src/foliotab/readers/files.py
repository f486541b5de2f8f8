"""Opens an input so that it can be read more than once: a path, a pipe, an open file, or gzip of these."""

import errno
import io
import os
import shutil
import tempfile
import weakref
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from foliotab.errors import FoliotabError

UNPACKED_LIMIT = 256 << 20  # A packed file may unpack to this, or to UNPACKED_RATIO times its size.
UNPACKED_RATIO = 100
CHUNK = 1 << 20


class InputFile:
    def __init__(
        self, name: str, file: IO[bytes], encoding: str | None = None, is_temporary: bool = True
    ) -> None:
        self.name = name
        self.is_temporary = is_temporary
        self.file = file
        self.encoding = encoding  # Known if it came as text.
        self.suffix = Path(name.lower().removesuffix(".gz")).suffix
        self._open = ExitStack()
        self._open.callback(file.close)
        self.close = weakref.finalize(self, self._open.close)

    @property
    def size(self) -> int:
        return self.file.seek(0, os.SEEK_END)

    def as_text(self, encoding: str) -> IO[str]:
        self.file.seek(0)
        return self._open.enter_context(io.TextIOWrapper(self.file, encoding, newline=""))

    def opening(self, count: int) -> bytes:
        with reading(self.name):
            self.file.seek(0)
            data = self.file.read(count)
            self.file.seek(0)
        return data

    def ending(self, count: int) -> bytes:
        """Leaves the position as it is, for a text that is being read."""
        with reading(self.name):
            position = self.file.tell()
            self.file.seek(max(0, self.size - count))
            data = self.file.read(count)
            self.file.seek(position)
        return data

    def lines(self) -> Iterator[bytes]:
        """A very long line comes in pieces."""
        self.file.seek(0)
        return iter(lambda: self.file.readline(CHUNK), b"")


@contextmanager
def reading(name: str) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        cause = f"the file cannot be read ({getattr(error, 'strerror', None) or error})"
        is_full = getattr(error, "errno", None) in (errno.ENOSPC, errno.EFBIG)
        remedy = "Free some space in TMPDIR" if is_full else "Check its path and permissions"
        raise FoliotabError(cause, remedy, name) from None


@contextmanager
def damage_reported(name: str, kind: str) -> Iterator[None]:
    """A library fails in many ways on a damaged file."""
    try:
        yield
    except (FoliotabError, MemoryError):
        raise
    except Exception as error:
        cause = (
            f"the {kind} is damaged, or protected by a password ({str(error)[:100] or type(error).__name__})"
        )
        raise FoliotabError(cause, "Save it again from the program that made it", name) from None


def check_unpacked(name: str, packed: int, unpacked: int) -> None:
    if unpacked > max(UNPACKED_LIMIT, UNPACKED_RATIO * packed):
        cause = f"it unpacks to more than {UNPACKED_LIMIT >> 20} MB and {UNPACKED_RATIO} times its size"
        raise FoliotabError(cause, "If that is right, save it as plain CSV", name)


def open_input(data: Any) -> InputFile:
    is_path = isinstance(data, str | os.PathLike)
    name = os.fspath(data) if is_path else getattr(data, "name", None)
    name = name if isinstance(name, str) else "input"
    with reading(name):
        if is_path and Path(name).is_file():
            file = InputFile(name, Path(name).open("rb"), is_temporary=False)  # noqa: SIM115 (it closes it)
        elif is_path:
            with Path(name).open("rb") as pipe:
                file = _copied(name, pipe)
        else:
            file = _copied(name, data)
    return _unpacked(file) if file.opening(2) == b"\x1f\x8b" else file


def rewritten(file: InputFile, pieces: Iterable[bytes], encoding: str | None) -> InputFile:
    """A temporary file that takes the place of this one."""
    with reading(file.name):
        copy = InputFile(file.name, tempfile.TemporaryFile(), encoding)  # noqa: SIM115
        copy.file.writelines(pieces)
    file.close()
    return copy


def temporary_input(name: str, data: bytes) -> InputFile:
    with reading(name):
        return _copied(name, io.BytesIO(data))


def _copied(name: str, stream: Any) -> InputFile:
    is_text = isinstance(stream, io.TextIOBase) or isinstance(stream.read(0), str)
    copy = InputFile(name, tempfile.TemporaryFile(), "utf-8" if is_text else None)  # noqa: SIM115
    if is_text:
        while text := stream.read(CHUNK):
            copy.file.write(text.encode(errors="replace"))
    else:
        shutil.copyfileobj(stream, copy.file)
    return copy


def _unpacked(packed: InputFile) -> InputFile:
    import gzip

    size = packed.size
    packed.file.seek(0)
    with reading(packed.name):
        copy = InputFile(packed.name, tempfile.TemporaryFile())  # noqa: SIM115
        try:
            with gzip.open(packed.file) as stream:
                while chunk := stream.read(CHUNK):
                    check_unpacked(packed.name, size, copy.file.tell() + len(chunk))
                    copy.file.write(chunk)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise FoliotabError(f"the gzip file is damaged ({error})", "Pack it again", packed.name) from None
    return copy
