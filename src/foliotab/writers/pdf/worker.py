"""Has another process compress streams. A thread would lose more than it saves, waiting for the GIL."""

import pickle
import sys
import weakref
from contextlib import suppress
from subprocess import DEVNULL, PIPE, Popen

from foliotab.writers.pdf import streams

_PIPE_BYTES = 1 << 20  # So that a whole task is handed over without waiting.


class Worker:
    """Runs one task behind. If its process cannot start or dies, the same work is done here."""

    def __init__(self) -> None:
        self._task: list[streams.Stream] = []
        self._process = _start()
        self.close = weakref.finalize(self, _stop, self._process)

    def exchange(self, task: list[streams.Stream]) -> list[tuple[int, bytes]]:
        """Starts on the task, and gives the results of the one before."""
        results, self._task = self.results(), task
        if self._process and self._process.stdin:
            with suppress(OSError):  # It shows when the results are missing.
                self._process.stdin.write(pickle.dumps(task))
                self._process.stdin.flush()
        return results

    def results(self) -> list[tuple[int, bytes]]:
        """Those of the task in progress, if there is one."""
        task, self._task = self._task, []
        if task and self._process and self._process.stdout:
            try:
                return pickle.load(self._process.stdout)  # type: ignore[no-any-return]
            except (OSError, EOFError, pickle.UnpicklingError):
                self._process = None
        return streams.serialized(task)


def _start() -> Popen[bytes] | None:
    if not sys.executable or getattr(sys, "frozen", False):
        return None
    try:
        process = Popen([sys.executable, "-P", streams.__file__], stdin=PIPE, stdout=PIPE, stderr=DEVNULL)
    except OSError:
        return None
    if sys.platform == "linux":
        import fcntl

        for pipe in filter(None, (process.stdin, process.stdout)):
            with suppress(OSError):
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    return process


def _stop(process: Popen[bytes] | None) -> None:
    if process:
        with suppress(OSError), process:
            process.kill()
