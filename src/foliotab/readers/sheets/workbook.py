"""Reads a sheet of an xlsx, xls or ods workbook. Cells look as they do in the spreadsheet."""

import zipfile
from collections.abc import Iterator
from itertools import chain, islice
from typing import Protocol

from foliotab.errors import FoliotabError, located, unknown
from foliotab.model.batch import check_column_count
from foliotab.model.content import CELL_LIMIT, too_long
from foliotab.readers.batching import in_batches, spool_items
from foliotab.readers.files import InputFile, check_unpacked, damage_reported
from foliotab.readers.header import OPENING_ROWS, find_start
from foliotab.readers.limits import SHEET_ROWS
from foliotab.readers.source import Assumption, Hints, Source
from foliotab.readers.spool import Spool

_CELL_BYTES = 8  # Less than the markup of any cell that is written out.


class Workbook(Protocol):
    names: list[str]
    hidden: list[str]

    def rows(self, name: str) -> Iterator[list[str]]: ...

    def has_unsaved_results(self, name: str) -> bool:
        """Whether a formula has no stored result."""


def read_workbook(file: InputFile, hints: Hints) -> Source:
    assumptions: list[Assumption] = []
    with located(file.name), damage_reported(file.name, "workbook"):
        book = _open(file)
        sheet = _choose(book, hints.sheet, assumptions)
        if book.has_unsaved_results(sheet):
            cause = "some formulas have no stored result, so their cells are empty"
            assumptions.append(Assumption(cause, "Open the workbook in a spreadsheet program and save it"))
        # A sheet's own record of its size is often wrong, so the rows are read before the width is known.
        widths = {0}
        spooled = spool_items(file.name, _rows(book, sheet, file, widths))
    file.close()
    width = max(widths)
    rows = ([*row, *[""] * (width - len(row))] for row in spooled)
    opening = list(islice(rows, OPENING_ROWS))
    if not any(map(any, opening)):  # The table starts far down.
        opening = list(islice(filter(any, rows), OPENING_ROWS))
    start = find_start(opening, hints, f"{file.name}, sheet {sheet!r}", assumptions)
    body = (row for row in chain(opening[start.data :], rows) if "".join(row).strip())
    return Source(
        name=file.name,
        names=[name.strip() for name in start.header or [""] * width],
        labelled=start.header is not None,
        rows=Spool(file.name, in_batches(body, width)),
        title=start.title,
        assumptions=assumptions,
    )


def _open(file: InputFile) -> Workbook:
    if file.opening(2) != b"PK":
        from foliotab.readers.sheets.excel import XlsBook

        return XlsBook(file)
    archive = zipfile.ZipFile(file.file)
    check_unpacked(file.name, file.size, sum(member.file_size for member in archive.infolist()))
    if "content.xml" in archive.namelist():
        from foliotab.readers.sheets.ods import OdsBook

        return OdsBook(archive)
    if "xl/workbook.xml" not in archive.namelist():
        raise FoliotabError(
            "the zip file is not an xlsx or ods workbook", "Unpack it, or save it as xlsx", file.name
        )
    from foliotab.readers.sheets.excel import XlsxBook

    return XlsxBook(file, archive)


def _choose(book: Workbook, wanted: str | int | None, assumptions: list[Assumption]) -> str:
    if wanted is None:
        visible = [sheet for sheet in book.names if sheet not in book.hidden] or book.names
        filled = [sheet for sheet in visible if _has_text(book, sheet)] or visible[:1]
        if len(filled) > 1:
            cause = f"of the sheets {', '.join(map(repr, filled))}, only the first is set"
            assumptions.append(Assumption(cause, "Give --sheet to choose"))
        return filled[0]
    by_name = [sheet for sheet in book.names if sheet.strip().casefold() == str(wanted).strip().casefold()]
    if by_name and isinstance(wanted, str):
        return by_name[0]
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(book.names):
        return book.names[int(wanted) - 1]
    raise unknown("sheet", wanted, book.names)


def _has_text(book: Workbook, sheet: str) -> bool:
    return any(map(any, islice(book.rows(sheet), SHEET_ROWS)))


def _rows(book: Workbook, sheet: str, file: InputFile, widths: set[int]) -> Iterator[list[str]]:
    """Without empty cells at the end. Their lengths are added to `widths`.

    Text that is stored once counts as unpacked each time it is used.
    """
    size, unpacked, empty = file.size, 0, 0
    for number, row in enumerate(book.rows(sheet), 1):
        while row and not row[-1]:
            row.pop()
        empty = 0 if row else empty + 1
        if empty > SHEET_ROWS:
            raise ValueError("a row lies past the end of the sheet")
        check_column_count(len(row), file.name)
        if max(map(len, row), default=0) > CELL_LIMIT:
            with located(f"{file.name}, row {number}"):
                raise too_long()
        unpacked += sum(map(len, row)) + _CELL_BYTES * len(row)
        check_unpacked(file.name, size, unpacked)
        widths.add(len(row))
        yield row
