"""Has another process encode and compress streams. A thread would mostly wait for the GIL."""

import os
import sys
import weakref
from contextlib import suppress
from pathlib import Path
from pickle import UnpicklingError
from subprocess import DEVNULL, PIPE, Popen
from threading import Thread

from foliotab.writers.pdf import tasks
from foliotab.writers.pdf.streams import Stream, serialized

_PIPE_BYTES = 1 << 20  # So that the results of a task are handed over without waiting.


class Worker:
    """Runs one task behind. Until its process has started, or if that dies, the same work is done here."""

    def __init__(self) -> None:
        self._task: list[Stream] = []
        self._is_sent = False
        self._packer = tasks.Packer()
        self._process = process = _start()
        self.close = weakref.finalize(self, _stop, process)
        self._starting = Thread(target=_wait_for_greeting, args=(process,), daemon=True)
        self._starting.start()

    def exchange(self, task: list[Stream]) -> list[tuple[int, bytes]]:
        """Starts on the task, and gives the results of the one before."""
        results, self._task = self.results(), task
        if self._process and self._process.stdin and not self._starting.is_alive():
            self._is_sent = True
            with suppress(OSError):  # It shows when the results are missing.
                self._packer.send(task, self._process.stdin)
        return results

    def results(self) -> list[tuple[int, bytes]]:
        """Those of the task in progress, if there is one."""
        task, is_sent = self._task, self._is_sent
        self._task, self._is_sent = [], False
        if is_sent and self._process and self._process.stdout:
            try:
                return tasks.receive_results(self._process.stdout)
            except (OSError, EOFError, UnpicklingError):
                self._process = None
        return serialized(task)


def _start() -> Popen[bytes] | None:
    if not sys.executable or getattr(sys, "frozen", False):
        return None
    # It finds its modules where this process did, but never in the working folder.
    path = os.pathsep.join(each for each in map(str, sys.path) if Path(each).is_absolute())
    environment = {**os.environ, "PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-P", "-m", tasks.__name__]
    try:
        process = Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=environment)
    except OSError:
        return None
    if sys.platform == "linux":
        import fcntl

        for pipe in filter(None, (process.stdin, process.stdout)):
            with suppress(OSError):
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    return process


def _wait_for_greeting(process: Popen[bytes] | None) -> None:
    if process and process.stdout:
        with suppress(OSError, ValueError):  # The pipe is closed if the file is finished first.
            process.stdout.readline()


def _stop(process: Popen[bytes] | None) -> None:
    if process:
        with suppress(OSError), process:
            process.kill()
