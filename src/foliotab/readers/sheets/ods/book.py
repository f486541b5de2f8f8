"""The sheets of an OpenDocument workbook."""

import re
import zipfile
from collections.abc import Iterator
from functools import cache
from xml.etree.ElementTree import Element, fromstring, iterparse

from foliotab.model.batch import COLUMN_LIMIT, check_column_count
from foliotab.model.pictures import Image
from foliotab.readers.files import InputFile, check_unpacked
from foliotab.readers.limits import CELL_BYTES, SHEET_COLUMNS, SHEET_ROWS
from foliotab.readers.sheets.cells import BLOCK_CELLS, CellList, Cells
from foliotab.readers.sheets.ods.names import DRAW, FO, OFFICE, STYLE, SVG, TABLE, TEXT, XLINK
from foliotab.readers.sheets.ods.styles import Styles, points
from foliotab.readers.sheets.ods.values import read_value
from foliotab.readers.sheets.sheet import Range, Sheet, parse_ranges

_CONFIG = "{urn:oasis:names:tc:opendocument:xmlns:config:1.0}"
_ROW, _COLUMN = f"{TABLE}table-row", f"{TABLE}table-column"
_VALUES = (f"{OFFICE}value", f"{OFFICE}date-value", f"{OFFICE}string-value")
_FROZEN = "2"


class OdsBook:
    def __init__(self, file: InputFile, archive: zipfile.ZipFile) -> None:
        self._file = file
        self._archive = archive
        self._styles = Styles(self._tree("styles.xml"))
        self._filled: set[str] = set()
        self._tables: dict[str, dict[str, str]] = {}
        for name, element, _ in self._elements():
            if element.tag == f"{STYLE}style":
                self._styles.add(element)
            elif element.tag == f"{TABLE}table":
                self._tables[name] = element.attrib
            elif element.tag == _ROW and name not in self._filled and _has_text(element):
                self._filled.add(name)
        self.names = list(self._tables)
        self.hidden = [
            name
            for name, table in self._tables.items()
            if self._styles.settings("table", table.get(f"{TABLE}style-name")).get(f"{TABLE}display")
            == "false"
        ]

    def has_text(self, name: str) -> bool:
        return name in self._filled

    def read_cells(self, sheet: Sheet) -> Iterator[Cells]:
        table = self._tables[sheet.name]
        sheet.styles = self._styles.cells
        self._styles.read_page(table.get(f"{TABLE}style-name"), sheet)
        areas = re.sub(r"'[^']*'", "", table.get(f"{TABLE}print-ranges", "")).split()
        sheet.print_areas = parse_ranges(",".join(re.sub(r"[^:]*\.", "", area) for area in areas))
        self._read_frozen_panes(sheet)
        reader = _RowReader(sheet, self._styles, self._file, self._archive)
        for name, element, parent in self._elements():
            if name == sheet.name and element.tag == _COLUMN:
                reader.read_column(element, parent.tag == f"{TABLE}table-header-columns")
            elif name == sheet.name and element.tag == _ROW:
                yield from reader.read_row(element, parent.tag == f"{TABLE}table-header-rows")
            elif name == sheet.name and element.tag == f"{TABLE}shapes":
                sheet.unprinted.add("drawings that are anchored to the page")
            elif name == sheet.name and element.tag == f"{TABLE}table":
                break
        yield reader.cells.flush()

    def _tree(self, name: str) -> Element:
        return (
            fromstring(self._archive.read(name)) if name in self._archive.namelist() else Element("missing")
        )

    def _read_frozen_panes(self, sheet: Sheet) -> None:
        for entry in self._tree("settings.xml").iter(f"{_CONFIG}config-item-map-entry"):
            if entry.get(f"{_CONFIG}name") == sheet.name:
                items = {item.get(f"{_CONFIG}name"): item.text or "0" for item in entry}
                if items.get("VerticalSplitMode") == _FROZEN:
                    sheet.frozen_rows = int(items.get("VerticalSplitPosition", 0))
                if items.get("HorizontalSplitMode") == _FROZEN:
                    sheet.frozen_columns = int(items.get("HorizontalSplitPosition", 0))

    def _elements(self) -> Iterator[tuple[str, Element, Element]]:
        """Each element as it ends, with the name of its sheet and its parent. Rows are then dropped."""
        parents, sheet = [Element("document")], ""
        with self._archive.open("content.xml") as content:
            for event, element in iterparse(content, ("start", "end")):
                if event == "start":
                    parents.append(element)
                    if element.tag == f"{TABLE}table":
                        sheet = element.get(f"{TABLE}name", "")
                    continue
                parents.pop()
                if not element.tag.startswith(TEXT) and not element.tag.endswith("-cell"):
                    yield sheet, element, parents[-1]
                if element.tag == _ROW and len(parents) > 1:
                    parents[-1].remove(element)


def _has_text(row: Element) -> bool:
    return any(map(str.strip, row.itertext())) or any(cell.get(key) for cell in row for key in _VALUES)


class _RowReader:
    def __init__(self, sheet: Sheet, styles: Styles, file: InputFile, archive: zipfile.ZipFile) -> None:
        self.cells = CellList()
        self._sheet = sheet
        self._styles = styles
        self._name, self._packed = file.name, file.size
        self._members = set(archive.namelist())
        self._read_member = cache(archive.read)
        self._column_styles: list[str] = []
        self._row = 0

    def read_column(self, column: Element, is_title: bool) -> None:
        start = len(self._column_styles)
        stop = min(SHEET_COLUMNS, start + _count(column, "number-columns-repeated"))
        self._column_styles += [column.get(f"{TABLE}default-cell-style-name", "")] * (stop - start)
        self._sheet.hidden_columns[start:stop] = column.get(f"{TABLE}visibility", "visible") != "visible"
        if is_title:
            self._sheet.title_columns = _extended(self._sheet.title_columns, start, stop)

    def read_row(self, row: Element, is_title: bool) -> Iterator[Cells]:
        sheet, start = self._sheet, self._row
        stop = min(SHEET_ROWS, start + _count(row, "number-rows-repeated"))
        if row.get(f"{TABLE}visibility", "visible") != "visible":
            sheet.hidden_rows[start:stop] = True
        if is_title:
            sheet.title_rows = _extended(sheet.title_rows, start, stop)
        if (
            self._styles.settings("table-row", row.get(f"{TABLE}style-name")).get(f"{FO}break-before")
            == "page"
        ):
            sheet.breaks.append(start)
        cells = list(self._read_cells(row))
        self._row = stop
        if all(value == "" for _, _, value in cells):
            return
        if start == stop:
            raise ValueError("a row lies past the end of the sheet")
        size = sum(len(str(value)) + CELL_BYTES for _, _, value in cells)
        check_unpacked(self._name, self._packed, size * (stop - start))  # Before the repeats are made.
        for number in range(start, stop):
            for cell in cells:
                self.cells.add(number, *cell)
            if len(self.cells) >= BLOCK_CELLS:
                yield self.cells.flush()

    def _read_cells(self, row: Element) -> Iterator[tuple[int, int, float | str]]:
        stop = 0
        for cell in row:
            start, stop = stop, stop + _count(cell, "number-columns-repeated")
            value = read_value(cell, self._styles)
            if value != "":
                check_column_count(stop, self._name)
            elif start >= COLUMN_LIMIT:
                continue
            rows, columns = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
            if rows > 1 or columns > 1:
                self._sheet.merges.append(
                    Range(range(self._row, self._row + rows), range(start, start + columns))
                )
            for frame in cell.findall(f"{DRAW}frame"):
                self._read_frame(frame, start)
            own = cell.get(f"{TABLE}style-name") or row.get(f"{TABLE}default-cell-style-name")
            if value != "" or (own and self._styles.cells[self._styles.cell_id(own)].fill):
                for column in range(start, min(stop, COLUMN_LIMIT)):
                    name = own or "".join(self._column_styles[column : column + 1])
                    yield column, self._styles.cell_id(name), value

    def _read_frame(self, frame: Element, column: int) -> None:
        image = frame.find(f"{DRAW}image")
        member = "" if image is None else image.get(f"{XLINK}href", "")
        if member.startswith("Pictures/") and member in self._members:
            width, height = (points(frame.get(SVG + side, "")) or None for side in ("width", "height"))
            picture = Image(
                self._read_member(member), width=width, height=height, alt=frame.findtext(f"{SVG}desc", "")
            )
            self._sheet.pictures.append((self._row, column, picture))
        else:
            self._sheet.unprinted.add("charts, text boxes or linked pictures")


def _count(element: Element, attribute: str) -> int:
    return max(1, min(SHEET_ROWS, int(element.get(TABLE + attribute, 1))))


def _extended(titles: range, start: int, stop: int) -> range:
    return range(titles.start if titles else start, stop)
