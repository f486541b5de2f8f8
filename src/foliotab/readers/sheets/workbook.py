"""Opens an xlsx, xls or ods workbook, and reads one of its sheets as a spreadsheet program prints it."""

import zipfile

from foliotab.errors import FoliotabError, located, unknown
from foliotab.readers.files import InputFile, check_unpacked, damage_reported
from foliotab.readers.sheets.sheet import Sheet, Workbook
from foliotab.readers.sheets.stored import StoredCells
from foliotab.readers.sheets.table import read_table
from foliotab.readers.source import Assumption, Hints, Source


def read_workbook(file: InputFile, hints: Hints) -> Source:
    assumptions: list[Assumption] = []
    with located(file.name):
        with damage_reported(file.name, "workbook"):
            book = _open(file)
            sheet = Sheet(_choose(book, hints.sheet, assumptions))
            cells = StoredCells(book, sheet, file)
        file.close()
        return read_table(cells, sheet, file.name, hints, assumptions)


def printed_sheets(file: InputFile, hints: Hints) -> list[str]:
    """The names of the visible sheets that have any text, in their order."""
    with located(file.name), damage_reported(file.name, "workbook"):
        return _printed(_open(file))


def _open(file: InputFile) -> Workbook:
    if file.opening(2) != b"PK":
        from foliotab.readers.sheets.xls import XlsBook

        return XlsBook(file)
    archive = zipfile.ZipFile(file.file)
    check_unpacked(file.name, file.size, sum(member.file_size for member in archive.infolist()))
    if "content.xml" in archive.namelist():
        from foliotab.readers.sheets.ods.book import OdsBook

        return OdsBook(file, archive)
    from foliotab.readers.sheets.xlsx.book import XlsxBook, find_workbook
    from foliotab.readers.sheets.xlsx.package import Package

    if part := find_workbook(package := Package(archive)):
        return XlsxBook(package, part)
    raise FoliotabError(
        "the zip file is not an xlsx or ods workbook", "Unpack it, or save it as xlsx", file.name
    )


def _printed(book: Workbook) -> list[str]:
    visible = [sheet for sheet in book.names if sheet not in book.hidden] or book.names
    if not visible:
        raise FoliotabError("the workbook has no sheet with cells", "Give one with a table")
    return visible if len(visible) == 1 else list(filter(book.has_text, visible)) or visible[:1]


def _choose(book: Workbook, wanted: str | int | None, assumptions: list[Assumption]) -> str:
    if wanted is None:
        filled = _printed(book)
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
