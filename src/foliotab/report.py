"""What a run tells its caller: pages, parts, warnings and the trace."""

import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from typing import overload

from foliotab.errors import FoliotabError, sentence

TRACE_LEVELS = ("errors", "pages", "rows")


@dataclass(frozen=True, slots=True, kw_only=True)
class Part:
    """The piece of a table in one frame. Everything counts from 1; lengths are in points."""

    table: int
    number: int
    panel: int
    page: int
    page_column: int
    first_row: int
    last_row: int
    height: float
    room: float
    reason: str


class Parts(Sequence[Part]):
    """Packed, since a table may have a million of them."""

    _NAMES = tuple(each.name for each in fields(Part))
    _RECORD = struct.Struct("<IIHIHQQdd8s")

    def __init__(self) -> None:
        self.records = bytearray()

    def add(self, *numbers: float, reason: str) -> None:
        """The fields of a part, in their order."""
        self.records += self._RECORD.pack(*numbers, reason.encode())

    def __len__(self) -> int:
        return len(self.records) // self._RECORD.size

    @overload
    def __getitem__(self, index: int) -> Part: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[Part, ...]: ...

    def __getitem__(self, index: int | slice) -> Part | tuple[Part, ...]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return tuple([self[each] for each in chosen])
        *numbers, reason = self._RECORD.unpack_from(self.records, chosen * self._RECORD.size)
        return Part(**dict(zip(self._NAMES, [*numbers, reason.rstrip(b"\0").decode()], strict=True)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self[:] == tuple(other)

    def __hash__(self) -> int:
        return hash(self[:])

    def __repr__(self) -> str:
        return repr(self[:])


@dataclass(frozen=True, kw_only=True)
class File:
    """One file of a batch. It was written unless there is an `error`."""

    value: str
    path: str
    pages: int = 0
    warnings: tuple[str, ...] = ()
    error: str | None = None


@dataclass(frozen=True, kw_only=True)
class Report:
    """The outcome of a run."""

    pages: int
    parts: Sequence[Part]
    warnings: tuple[str, ...]
    remarks: tuple[str, ...]
    trace: tuple[str, ...]
    files: tuple[File, ...] = ()

    def __repr__(self) -> str:
        return f"<Report pages={self.pages} parts={len(self.parts)} warnings={len(self.warnings)}>"


class Log:
    """Gathers the report while a run goes on. The command overrides the hooks to show it live."""

    def __init__(self, strict: bool = False, level: str = "errors") -> None:
        self.level = level
        self.parts = Parts()
        self.strict = strict
        self.on_long_table: Callable[[], None] = lambda: None  # Called early in the first reading.
        self._warnings: dict[object, str] = {}
        self._remarks: list[str] = []
        self._trace: list[str] = []

    def warn(self, cause: str, remedy: str, place: str = "", *, once: object = None) -> None:
        """Record a warning. Of those that share a `once` key, only the first counts."""
        if self.strict:
            raise FoliotabError(cause, f"{remedy}, or leave out --strict", place)
        message = sentence(cause, remedy, place)
        key = message if once is None else once
        if key not in self._warnings:
            self._warnings[key] = message
            self.on_warning(message)

    def remark(self, message: str) -> None:
        """Tell of something that needs no mending."""
        self._remarks.append(message)

    def on_warning(self, message: str) -> None:
        """Called once for each warning."""

    def on_progress(self, task: str, done: int, total: int | None) -> None:
        """Called after each batch of rows."""

    def on_file(self, file: File, done: int, total: int) -> None:
        """Called for each file of a batch."""

    def on_trace(self, line: str) -> None:
        self._trace.append(line)

    def report(self, pages: int) -> Report:
        warnings = tuple(self._warnings.values())
        return Report(
            pages=pages,
            parts=self.parts,
            warnings=warnings,
            remarks=tuple(self._remarks),
            trace=tuple(self._trace),
        )
