"""Reads CSV and its kin. Values stay exactly as typed."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any

from foliotab.errors import FoliotabError, too_many_cells
from foliotab.model.batch import Batch, batch_size
from foliotab.readers.spool import Spool

_DELIMITERS = ",\t;"
_SNIFFED_LINES = 20
_UNDECODED = re.compile("[\udc80-\udcff]")
_LINE_END = re.compile(r"\r\n|\r|\n")


def read_file(path: Path, header: bool, columns: int) -> Spool:
    def lines() -> Iterator[str]:
        with path.open("rb") as file:
            yield from _decoded(file)

    return _Parser(str(path), lines(), path.suffix.lower() == ".tsv").spool(header, columns)


def read_stream(stream: Any, header: bool, columns: int) -> Spool:
    lines = iter(stream) if isinstance(stream, io.TextIOBase) else _decoded(stream)
    name = getattr(stream, "name", None)
    return _Parser(name if isinstance(name, str) else "input", lines, False).spool(header, columns)


def _decoded(stream: Any) -> Iterator[str]:
    buffered = stream if hasattr(stream, "peek") else io.BufferedReader(stream)
    wide = buffered.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    # Bad bytes come through as surrogates, so that their line can be named.
    text = io.TextIOWrapper(buffered, "utf-16" if wide else "utf-8", "surrogateescape", newline="")
    try:
        yield from iter(text.readline, "")
    finally:
        if not stream.closed:  # The stream is the caller's to close.
            text.detach()
            if buffered is not stream:
                buffered.detach()


class _Parser:
    def __init__(self, name: str, lines: Iterator[str], tabs: bool) -> None:
        self._name = name
        self._line = 1  # Where the rows in hand start.
        opening = self._take(lines, _SNIFFED_LINES)
        if opening:
            opening[0] = opening[0].removeprefix("\ufeff")
        if "\0" in "".join(opening[:1]):
            raise FoliotabError("this is not a text file", "Save the table as CSV in UTF-8", name)
        delimiter = "\t" if tabs else _delimiter(opening)
        self._reader = csv.reader(chain(opening, lines), delimiter=delimiter, strict=True)

    def spool(self, header: bool, columns: int) -> Spool:
        while (rows := self._rows(1)) and not "".join(rows[0]).strip():
            if not header and rows[0]:
                break
        if not rows:
            raise FoliotabError(
                "there is nothing to read", "Give a CSV file with at least a header", self._name
            )
        self._check_text(rows)
        names = rows[0] if header else [""] * (columns or len(rows[0]))
        return Spool(self._name, names, header, self._batches(len(names), [] if header else rows))

    def _batches(self, width: int, first: list[list[str]]) -> Iterator[Batch]:
        start = 0
        rows = first or self._rows(batch_size(width))
        while rows:
            even = rows if set(map(len, rows)) == {width} else self._evened(rows, width)
            columns = list(zip(*even, strict=True))
            if not all("".join(column).isascii() for column in columns):
                self._check_text(rows)
            if columns:
                yield Batch(start, columns)
            start += len(even)
            rows = self._rows(batch_size(width))

    def _evened(self, rows: list[list[str]], width: int) -> list[list[str]]:
        """Skip blank lines, fill up short rows and drop empty cells past the last column."""
        for index, row in enumerate(rows):
            if "".join(row[width:]).strip():
                remedy = "Put quotes around any value that holds the separator, or add a column to the header"
                raise too_many_cells(len(row), width, remedy, self._place(rows[:index]))
        return [row[:width] + [""] * (width - len(row)) for row in rows if row]

    def _check_text(self, rows: list[list[str]]) -> None:
        if not _UNDECODED.search("".join(chain.from_iterable(rows))):
            return
        for index, row in enumerate(rows):
            if match := _UNDECODED.search("".join(row)):
                raise FoliotabError(
                    f"the byte 0x{ord(match[0]) - 0xDC00:02X} is not UTF-8",
                    "Save the file as CSV in UTF-8",
                    self._place(rows[:index]),
                )

    def _rows(self, count: int) -> list[list[str]]:
        self._line = self._reader.line_num + 1
        return self._take(self._reader, count)

    def _take(self, items: Iterable[Any], count: int) -> list[Any]:
        taken: list[Any] = []
        try:
            taken += islice(items, count)  # On failure this keeps the rows before the bad one.
        except csv.Error as error:
            if "field limit" in str(error):
                cause = f"a cell is longer than {csv.field_size_limit():,} characters"
                remedy = "Shorten it, or close the quote that opens it"
            else:
                cause = "a quoted value does not end with a quote and a separator"
                remedy = 'Close the quote, and write a quote inside the value as ""'
            raise FoliotabError(cause, remedy, self._place(taken)) from None
        except UnicodeError:
            raise FoliotabError("the text cannot be decoded", "Save it as CSV in UTF-8", self._name) from None
        except (OSError, ValueError) as error:
            cause = f"the file cannot be read ({getattr(error, 'strerror', None) or error})"
            raise FoliotabError(cause, "Check its path and permissions", self._name) from None
        return taken

    def _place(self, before: list[list[str]]) -> str:
        line = self._line + sum(1 + len(_LINE_END.findall(",".join(row))) for row in before)
        return f"{self._name}, line {line}"


def _delimiter(lines: list[str]) -> str:
    """The separator that divides the first row, and the most other rows into as many cells."""

    def score(delimiter: str) -> tuple[int, int]:
        try:
            counts = [len(row) for row in csv.reader(lines, delimiter=delimiter) if "".join(row).strip()]
        except csv.Error:
            return 0, 0
        return (counts.count(counts[0]), counts[0]) if counts and counts[0] > 1 else (0, 0)

    return max(_DELIMITERS, key=score)
