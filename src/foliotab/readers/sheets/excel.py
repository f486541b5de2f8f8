"""The sheets of xlsx and xls workbooks, through openpyxl and xlrd."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from foliotab.readers.files import CHUNK, InputFile
from foliotab.readers.sheets.cellformat import show

_NO_RESULT = re.compile(rb"(?:</f>|<f [^<>]*/>)\s*(?:</c>|<v\s*/>|<v></v>)")
_TEXT_RESULT = re.compile(rb'<c [^<>]*t="str"[^<>]*>.*?</c>', re.DOTALL)
_ESCAPED = re.compile(r"_x(00[01][0-9A-F]|005F)_")


class XlsxBook:
    def __init__(self, file: InputFile, archive: zipfile.ZipFile) -> None:
        import openpyxl

        with warnings.catch_warnings(action="ignore"):  # They are about styles that are not used here.
            self._book: Any = openpyxl.load_workbook(
                file.file, read_only=True, data_only=True, keep_links=False
            )
        self._archive = archive
        self.names = [sheet.title for sheet in self._book.worksheets]
        self.hidden = [sheet.title for sheet in self._book.worksheets if sheet.sheet_state != "visible"]

    def rows(self, name: str) -> Iterator[list[str]]:
        sheet = self._book[name]
        sheet.reset_dimensions()
        for row in sheet.iter_rows():
            yield [
                _unescaped(cell.value)
                if isinstance(cell.value, str)
                else show(cell.value, cell.number_format)
                for cell in row
            ]

    def has_unsaved_results(self, name: str) -> bool:
        with self._archive.open(self._book[name]._worksheet_path) as sheet:
            chunks = iter(lambda: sheet.read(CHUNK), b"")
            return any(
                _NO_RESULT.search(chunk) and _NO_RESULT.search(_TEXT_RESULT.sub(b"", chunk))
                for chunk in chunks
            )


def _unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text) if "_x00" in text else text


class XlsBook:
    def __init__(self, file: InputFile) -> None:
        import xlrd

        self._xlrd = xlrd
        self._book = xlrd.open_workbook(
            file_contents=file.opening(-1), formatting_info=True, logfile=io.StringIO()
        )
        self.names = self._book.sheet_names()
        self.hidden = [sheet.name for sheet in self._book.sheets() if sheet.visibility]

    def rows(self, name: str) -> Iterator[list[str]]:
        return (list(map(self._show, row)) for row in self._book.sheet_by_name(name).get_rows())

    def has_unsaved_results(self, name: str) -> bool:
        return False  # The format always stores one.

    def _show(self, cell: Any) -> str:
        xlrd, book, value = self._xlrd, self._book, cell.value
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(value, "#ERROR"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            value = bool(value)
        known = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        code = (known and known.format_str) or "General"
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= value < 2_958_466:
            value = (
                timedelta(value) if "[h" in code.lower() else xlrd.xldate_as_datetime(value, book.datemode)
            )
        return value if isinstance(value, str) else show(value, code)
