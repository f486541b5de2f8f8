"""The sheets of an xls workbook, through xlrd."""

import io
import struct
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import xlrd

from foliotab.readers.files import InputFile
from foliotab.readers.sheets.builtin_formats import builtin_formats
from foliotab.readers.sheets.cells import BLOCK_CELLS, CellList, Cells
from foliotab.readers.sheets.rich_text import RichText, Run
from foliotab.readers.sheets.sheet import CellStyle, Range, Sheet

_ALIGNS = {1: "left", 2: "center", 3: "right", 6: "across"}
_SCRIPTS = {1: "super", 2: "sub"}
_SOLID = 1
# The ids of the records that xlrd passes over.
_END, _HEADER, _FOOTER, _OBJECT, _SETUP, _CONDITIONS = 0x0A, 0x14, 0x15, 0x5D, 0xA1, 0x1B0
_DRAWN_OBJECTS = {5: "charts", 6: "text boxes", 8: "pictures"}


class XlsBook:
    def __init__(self, file: InputFile) -> None:
        self._book = xlrd.open_workbook(
            file_contents=file.opening(-1),
            formatting_info=True,
            logfile=io.StringIO(),
            on_demand=True,
            ragged_rows=True,
        )
        self.names = self._book.sheet_names()
        self.hidden = [sheet.name for sheet in self._book.sheets() if sheet.visibility]

    def has_text(self, name: str) -> bool:
        own = self._book.sheet_by_name(name)
        return any(str(value).strip() for row in range(own.nrows) for value in own.row_values(row))

    def read_cells(self, sheet: Sheet) -> Iterator[Cells]:
        own = self._book.sheet_by_name(sheet.name)
        sheet.styles = self._styles()
        sheet.from_1904 = bool(self._book.datemode)
        self._read_settings(own, sheet)
        self._read_print_names(own, sheet)
        if self._book.biff_version >= 80:
            self._read_page(own, sheet)
        cells = CellList()
        for row in range(own.nrows):
            for column, cell in enumerate(own.row(row)):
                if cell.ctype != xlrd.XL_CELL_EMPTY:
                    runs = own.rich_text_runlist_map.get((row, column))
                    cells.add(
                        row, column, cell.xf_index, self._rich(cell.value, runs) if runs else _value(cell)
                    )
            if len(cells) >= BLOCK_CELLS:
                yield cells.flush()
        yield cells.flush()

    def _styles(self) -> list[CellStyle]:
        book = self._book
        codes = builtin_formats(book.font_list[0].character_set if book.font_list else 0)
        for key, known in book.format_map.items():
            # For the built-in formats that the file leaves out, xlrd fills in American ones.
            if known.format_str and known.format_str != xlrd.formatting.std_format_strings.get(key):
                codes[key] = known.format_str
        styles = []
        for style in book.xf_list:
            font, fill = self._run("", style.font_index), style.background
            styles.append(
                CellStyle(
                    code=codes.get(style.format_key, "General"),
                    bold=bool(font.bold),
                    italic=bool(font.italic),
                    color=font.color,
                    fill=self._color(fill.pattern_colour_index) if fill.fill_pattern == _SOLID else None,
                    align=_ALIGNS.get(style.alignment.hor_align),
                    indent=style.alignment.indent_level,
                    script=font.script,
                )
            )
        return styles or [CellStyle()]

    def _run(self, text: str, font_index: int) -> Run:
        if font_index >= len(self._book.font_list):
            return Run(text)
        font = self._book.font_list[font_index]
        color = self._color(font.colour_index)
        return Run(text, font.weight >= 600, bool(font.italic), color, _SCRIPTS.get(font.escapement))

    def _rich(self, text: str, starts: list[tuple[int, int]]) -> str:
        ends = pairwise([*starts, (len(text), 0)])
        runs = [self._run(text[start:stop], font) for (start, font), (stop, _) in ends]
        return RichText.of([Run(text[: starts[0][0]]), *runs])

    def _color(self, index: int) -> str | None:
        parts = self._book.colour_map.get(index)
        return f"#{bytes(parts).hex()}" if parts else None

    def _read_settings(self, own: Any, sheet: Sheet) -> None:
        sheet.merges = [_range(*bounds) for bounds in own.merged_cells]
        sheet.hidden_rows[[row for row, facts in own.rowinfo_map.items() if facts.hidden]] = True
        hidden = [column for column, facts in own.colinfo_map.items() if facts.hidden or not facts.width]
        sheet.hidden_columns[hidden] = True
        if own.panes_are_frozen:
            sheet.frozen_rows, sheet.frozen_columns = own.horz_split_pos, own.vert_split_pos
        sheet.breaks = [row for row, _, _ in own.horizontal_page_breaks]

    def _read_print_names(self, own: Any, sheet: Sheet) -> None:
        for name in self._book.name_obj_list:
            if name.builtin and name.scope == own.number and name.result and name.result.kind == xlrd.oREF:
                ranges = [_range(*reference.coords[2:]) for reference in name.result.value or ()]
                if name.name == "Print_Area":
                    sheet.print_areas = ranges
                elif name.name == "_FilterDatabase":
                    sheet.filter_rows += [each.rows.start for each in ranges]
                elif name.name == "Print_Titles":
                    for titles in ranges:
                        sheet.add_print_titles(titles)

    def _read_page(self, own: Any, sheet: Sheet) -> None:
        for kind, data in _records(self._book.mem, self._book._sh_abs_posn[own.number]):
            if kind in (_HEADER, _FOOTER) and len(data) > 3:
                text = xlrd.biffh.unpack_unicode(data, 0)
                sheet.page_header = text if kind == _HEADER else sheet.page_header
                sheet.page_footer = text if kind == _FOOTER else sheet.page_footer
            elif kind == _SETUP and len(data) > 10:
                sheet.landscape = not data[10] & 0b1000110  # The bits for upright and for "not set".
            elif kind == _OBJECT and len(data) > 4 and data[4] in _DRAWN_OBJECTS:
                sheet.unprinted.add(_DRAWN_OBJECTS[data[4]])
            elif kind == _CONDITIONS:
                sheet.unprinted.add("conditional formats")


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    while position + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, position)
        if kind == _END:
            return
        position += 4 + length
        yield kind, stream[position - length : position]


def _range(top: int, bottom: int, left: int, right: int) -> Range:
    return Range(range(top, bottom), range(left, right))


def _value(cell: Any) -> float | str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    return cell.value if isinstance(cell.value, str) else float(cell.value)
