"""Shows warnings, the trace and progress on standard error."""

import sys
import time
from typing import TYPE_CHECKING

from foliotab.errors import counted
from foliotab.report import File, Log

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 0.7
_SHOWN_WARNINGS = 20


def say(message: str) -> None:
    """Control characters from a file or its name must not reach the terminal."""
    print("".join(char if char.isprintable() else ascii(char)[1:-1] for char in message), file=sys.stderr)


class ConsoleLog(Log):
    def __init__(self, strict: bool, level: str) -> None:
        super().__init__(strict, level)
        self._warning_count = 0
        self._show_progress_at = time.monotonic() + _QUIET_SECONDS if sys.stderr.isatty() else float("inf")
        self._progress: Progress | None = None

    def on_warning(self, message: str) -> None:
        self._warning_count += 1
        if self._warning_count <= _SHOWN_WARNINGS:
            say(f"foliotab: warning: {message}")

    def remark(self, message: str) -> None:
        super().remark(message)
        say(f"foliotab: {message}")

    def on_file(self, file: File, done: int, total: int) -> None:
        for warning in file.warnings:
            self.on_warning(f"{file.path}: {warning}")
        if file.error:
            say(f"foliotab: error: {file.path}: {file.error}")
        self.on_progress("Writing files", done, total)

    def on_trace(self, line: str) -> None:
        say(line)

    def on_progress(self, task: str, done: int, total: int | None) -> None:
        if time.monotonic() < self._show_progress_at:
            return
        self._show_progress_at = time.monotonic() + 0.1
        if self._progress is None:
            self._progress = _start_progress()
        self._progress.update(
            self._progress.task_ids[0], description=task, completed=done, total=total, refresh=True
        )

    def close(self) -> None:
        if self._progress:
            self._progress.stop()
        if (hidden := self._warning_count - _SHOWN_WARNINGS) > 0:
            say(f"foliotab: {counted(hidden, 'more warning')}; --report FILE.json lists all")


def _start_progress() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeRemainingColumn

    progress = Progress(
        "{task.description}",
        BarColumn(),
        "{task.completed:,}",
        TimeRemainingColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
    )
    progress.add_task("", total=None)
    progress.start()
    return progress
