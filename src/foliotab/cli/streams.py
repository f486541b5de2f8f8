"""The standard streams. Any of them may be closed, and Python then gives None for it."""

import sys
from contextlib import suppress
from typing import Any, BinaryIO, TextIO

from foliotab.errors import FoliotabError


def standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise FoliotabError("standard input is closed", "Name a file in place of -")
    return sys.stdin.buffer


def standard_output() -> BinaryIO:
    if sys.stdout is None:
        raise FoliotabError("standard output is closed", "Send the output to a file")
    return sys.stdout.buffer


class LossyStream:
    """Stands in for standard error. A message that cannot be delivered is dropped, and the run goes on."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        if self._stream:
            with suppress(OSError):
                self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        if self._stream:
            with suppress(OSError):
                self._stream.flush()

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
