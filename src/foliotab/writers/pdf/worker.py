"""Has another process encode and compress streams. A thread would mostly wait for the GIL."""

import os
import sys
import weakref
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from pickle import UnpicklingError
from subprocess import DEVNULL, PIPE, Popen

from foliotab.writers.pdf import tasks
from foliotab.writers.pdf.streams import Stream, serialized

_PIPE_BYTES = 1 << 20  # So that the results of a task are handed over in one piece.
# Each process works in bursts, a batch at a time. With less slack they wait for each other.
_MOST_WAITING = 4

Objects = list[tuple[int, bytes]]


class Worker:
    """Runs a few tasks behind. Until its process has started, or if that dies, the same work is done here."""

    def __init__(self) -> None:
        self._waiting: deque[tuple[list[Stream], Future[Objects] | None]] = deque()
        self._packer = tasks.Packer()
        self._process = process = _start()
        # A thread waits at each pipe, so that the layout need not, and the process always has its next task.
        self._sender, self._receiver = ThreadPoolExecutor(1), ThreadPoolExecutor(1)
        self._started = self._receiver.submit(_wait_for_greeting, process)
        self.close = weakref.finalize(self, _stop, process, [self._sender, self._receiver])

    def exchange(self, task: list[Stream]) -> Objects:
        """Starts on the task, and gives the results of an earlier one."""
        results = None
        if self._process and self._started.done():
            self._sender.submit(_send, self._process, self._packer.pack(task))
            results = self._receiver.submit(_receive, self._process)
        self._waiting.append((task, results))
        return self._oldest_results() if len(self._waiting) > _MOST_WAITING else []

    def results(self) -> Objects:
        """Those of all tasks in progress."""
        return [each for _ in range(len(self._waiting)) for each in self._oldest_results()]

    def _oldest_results(self) -> Objects:
        task, results = self._waiting.popleft()
        if results and self._process:
            try:
                return results.result()
            except (OSError, EOFError, UnpicklingError):
                self._process = None
        return serialized(task)


def _send(process: Popen[bytes], packed: bytes) -> None:
    assert process.stdin
    try:
        process.stdin.write(packed)
        process.stdin.flush()
    except Exception:  # Else the receiver might wait for ever.
        process.kill()


def _receive(process: Popen[bytes]) -> Objects:
    assert process.stdout
    return tasks.receive_results(process.stdout)


def _start() -> Popen[bytes] | None:
    if not sys.executable or getattr(sys, "frozen", False):
        return None
    # It finds its modules where this process did, but never in the working folder.
    path = os.pathsep.join(each for each in map(str, sys.path) if Path(each).is_absolute())
    environment = {**os.environ, "PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-P", "-m", tasks.__name__]
    try:
        process = Popen(command, _PIPE_BYTES, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=environment)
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


def _stop(process: Popen[bytes] | None, threads: list[ThreadPoolExecutor]) -> None:
    for thread in threads:
        thread.shutdown(wait=False, cancel_futures=True)
    if process:
        with suppress(OSError), process:
            process.kill()
