"""Opens an output so that a failed run leaves no partial file and does not touch an existing one."""

import io
import os
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from foliotab.errors import FoliotabError

Target = str | os.PathLike[str] | IO[bytes]


def refuse_clashes(targets: Iterable[Target | None], inputs: Iterable[object]) -> None:
    """No output may be one of the inputs, or another output, under any name."""
    taken = [each for each in inputs if isinstance(each, str | os.PathLike | io.IOBase)]
    for target in targets:
        if isinstance(target, str | os.PathLike):
            if any(_is_same_file(target, path) for path in taken):
                cause = "the output would overwrite an input or another output"
                raise FoliotabError(cause, "Give it a name of its own", os.fspath(target))
            taken.append(target)


def _is_same_file(one: str | os.PathLike[str], other: str | os.PathLike[str] | io.IOBase) -> bool:
    if isinstance(other, io.IOBase):  # Such as standard input, which has no name.
        with suppress(OSError, ValueError):
            status = os.fstat(other.fileno())
            return stat.S_ISREG(status.st_mode) and os.path.samestat(status, Path(one).stat())
        return False
    try:
        return Path(one).samefile(other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)
    except ValueError:
        return False


@contextmanager
def open_output(target: Target) -> Iterator[Callable[[bytes], None]]:
    """Yields a function that writes. A file appears under its name only if the block ends well."""
    if not isinstance(target, str | os.PathLike):
        if isinstance(target, io.TextIOBase) or not hasattr(target, "write"):
            raise FoliotabError("the output is neither a path nor a binary stream", "Open it in mode 'wb'")
        yield _writer(target, "output")
        with _reporting("output"):
            getattr(target, "flush", lambda: None)()
        return
    name = os.fspath(target)
    with _reporting(name):
        existing = Path(name).stat() if Path(name).exists() else None
        in_place = existing is not None and not stat.S_ISREG(existing.st_mode)  # A pipe or a device.
        path = Path(name if in_place else os.path.realpath(name))
        if existing and not in_place:
            os.close(os.open(path, os.O_WRONLY))  # Renaming would get around a file's write protection.
        scratch = path if in_place else path.with_name(f".foliotab-{os.urandom(6).hex()}.tmp")
    try:
        with _reporting(name):
            file = scratch.open("wb" if in_place else "xb", buffering=0)
        with file:
            if existing and not in_place:
                with suppress(OSError):
                    scratch.chmod(stat.S_IMODE(existing.st_mode))
            yield _writer(file, name)
            with _reporting(name):
                file.close()
                if not in_place:
                    scratch.replace(path)
    finally:
        if not in_place:
            with suppress(OSError):
                scratch.unlink()


def _writer(file: Any, name: str) -> Callable[[bytes], None]:
    def write(data: bytes) -> None:
        with _reporting(name):
            while data:
                written = file.write(data)
                data = data[written:] if isinstance(file, io.RawIOBase) else b""

    return write


@contextmanager
def _reporting(name: str) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        cause = f"the output cannot be written ({getattr(error, 'strerror', None) or error})"
        raise FoliotabError(
            cause, "Check that its folder exists, is writable and has free space", name
        ) from None
