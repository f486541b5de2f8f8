"""Has another process compress streams. A thread would lose more than it saves, waiting for the GIL."""

import pickle
import sys
import weakref
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from subprocess import DEVNULL, PIPE, Popen

from foliotab.writers.pdf import streams
from foliotab.writers.pdf.streams import Stream, serialized


class Worker:
    """If its process cannot start or dies, the work is done here, with the same result."""

    def __init__(self) -> None:
        self._courier = ThreadPoolExecutor(1)
        self._process: Popen[bytes] | None = None
        with suppress(OSError):
            if sys.executable and not getattr(sys, "frozen", False):
                self._process = Popen(
                    [sys.executable, "-P", streams.__file__], stdin=PIPE, stdout=PIPE, stderr=DEVNULL
                )
        self._stop = weakref.finalize(self, _stop, self._process)

    def submit(self, batch: list[Stream]) -> Future[list[tuple[int, bytes]]]:
        return self._courier.submit(self._exchange, batch)

    def close(self) -> None:
        self._courier.shutdown()
        self._stop()

    def _exchange(self, batch: list[Stream]) -> list[tuple[int, bytes]]:
        if (process := self._process) and process.stdin and process.stdout:
            try:
                process.stdin.write(pickle.dumps(batch))
                process.stdin.flush()
                return pickle.load(process.stdout)  # type: ignore[no-any-return]
            except (OSError, EOFError, pickle.UnpicklingError):
                self._process = None
        return serialized(batch)


def _stop(process: Popen[bytes] | None) -> None:
    if process:
        with suppress(OSError), process:
            process.kill()
