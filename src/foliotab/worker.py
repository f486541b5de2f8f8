"""Runs a pure function in a second process, one call behind its caller.

A thread would lose more than it saves, waiting for the GIL. This file is also that process's script.
"""

import gc
import os
import pickle
import sys
import weakref
from collections.abc import Callable
from contextlib import suppress
from subprocess import DEVNULL, PIPE, Popen
from types import ModuleType
from typing import Generic, TypeVar

_PIPE_BYTES = 1 << 20  # So that a whole task is handed over without waiting.
_Task = TypeVar("_Task")
_Result = TypeVar("_Result")


class Worker(Generic[_Task, _Result]):
    """If its process cannot start or dies, the work is done here, with the same result."""

    def __init__(self, work: Callable[[_Task], list[_Result]]) -> None:
        self._work = work
        self._task: _Task | None = None
        self._process = _start()
        self.close = weakref.finalize(self, _stop, self._process)

    def exchange(self, task: _Task) -> list[_Result]:
        """Starts on the task, and gives the results of the one before."""
        results, self._task = self.results(), task
        if self._process and self._process.stdin:
            with suppress(OSError):  # It shows when the results are missing.
                self._process.stdin.write(pickle.dumps((self._work, task)))
                self._process.stdin.flush()
        return results

    def results(self) -> list[_Result]:
        """Those of the task in progress, if there is one."""
        task, self._task = self._task, None
        if task is None:
            return []
        if self._process and self._process.stdout:
            try:
                return pickle.load(self._process.stdout)  # type: ignore[no-any-return]
            except (OSError, EOFError, pickle.UnpicklingError):
                self._process = None
        return self._work(task)


def _start() -> Popen[bytes] | None:
    if not sys.executable or getattr(sys, "frozen", False):
        return None
    try:
        process = Popen([sys.executable, "-P", __file__], stdin=PIPE, stdout=PIPE, stderr=DEVNULL)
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


def _serve() -> None:
    # An empty package in this folder finds the caller's own modules, and spares the import of all others.
    package = sys.modules["foliotab"] = ModuleType("foliotab")
    package.__path__ = [os.path.dirname(__file__)]  # noqa: PTH120 (pathlib is slow to import)
    gc.disable()
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        work, task = pickle.load(sys.stdin.buffer)
        sys.stdout.buffer.write(pickle.dumps(work(task)))
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
