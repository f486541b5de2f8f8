"""Reads the cells of an xlsx sheet as a stream."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from foliotab.model.arrays import Integers
from foliotab.model.excel_formats.moments import DAYS_TO_1904, serial_of
from foliotab.readers.sheets.cells import BLOCK_CELLS, NO_NUMBER, CellList, Cells, as_objects
from foliotab.readers.sheets.sheet import Sheet, column_number
from foliotab.readers.sheets.xlsx.package import Package, is_true, local_name
from foliotab.readers.sheets.xlsx.strings import from_markup, read_text, unescaped
from foliotab.readers.sheets.xlsx.styles import Styles

# A cell as nearly every program writes it: its column, its row, its other attributes, and its value.
_USUAL_CELL = re.compile(
    r'<c r="([A-Z]{1,3}+)([0-9]{1,12}+)"([^>/]*+)(?:>(?:<v>|<f[^>/]*+(?:/>|>[^<]*+</f>)<v>|<is><t[^>/]*+>)'
    r"([^<]++)(?:</v>|</t></is>)</c>|/>|></c>)"
)
_USUAL_ATTRIBUTE = re.compile(r' s="([0-9]{1,9})"| t="(n|s|str|inlineStr|e|b)"')
_HIDDEN_ROW = re.compile(r'<row r="([0-9]+)"[^>]* hidden="(?:1|true)"')
_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]+)")


class Worksheet:
    def __init__(self, sheet: Sheet, styles: Styles, strings: NDArray[Any]) -> None:
        self.root = Element("missing")  # Without its rows, once they are read.
        self.rich_values: list[tuple[int, int, int]] = []  # The row, the column and the value's number.
        self._sheet = sheet
        self._styles = styles
        self._strings = strings
        self._row = -1

    def read(self, package: Package, part: str, block_cells: int = BLOCK_CELLS) -> Iterator[Cells]:
        cells, runs, in_runs = CellList(), [], 0
        for item in package.stream(part, "row", self._read_usual_rows):
            if isinstance(item, Cells):
                runs.append(cells.flush().joined(item) if cells else item)
                in_runs += len(runs[-1].rows)
            elif local_name(item) != "row":
                self.root = item
            else:
                self._read_row(item, cells)
            if in_runs + len(cells) >= block_cells:
                yield Cells.joined(*runs, cells.flush())
                runs, in_runs = [], 0
        yield Cells.joined(*runs, cells.flush())

    def _read_usual_rows(self, markup: str) -> Cells | None:
        """None if anything in them needs the XML parser."""
        pieces = _USUAL_CELL.split(markup)
        between = "".join(pieces[::5])
        hidden = _HIDDEN_ROW.findall(between) if "hidden" in between else []
        shown = between.count('hidden="false"') + between.count('hidden="0"')
        has_other_cells = len(pieces) == 1 or "<c" in between or ":c" in between
        if has_other_cells or between.count("hidden") != len(hidden) + shown:
            return None
        attributes, attribute_ids = _distinct(pieces[3::5])
        if any(_USUAL_ATTRIBUTE.sub("", each).strip() for each in attributes):
            return None
        styles = np.array([int(_attribute(each, "s") or 0) for each in attributes])[attribute_ids]
        kinds = [_attribute(each, "t") or "n" for each in attributes]
        columns = _column_numbers(pieces[1::5])
        rows = _whole_numbers(pieces[2::5]) - 1
        values = as_objects(pieces[4::5])
        has_value = values.astype(bool)
        numbers, texts = np.full(len(rows), NO_NUMBER), np.full(len(rows), "", object)
        for kind in set(kinds):
            places = np.flatnonzero(np.array([each == kind for each in kinds])[attribute_ids] & has_value)
            written = values[places].tolist()
            if kind == "n":
                numbers[places] = np.fromiter(map(float, written), float, len(written))
                texts[places[~np.isfinite(numbers[places])]] = "#NUM!"
            elif kind == "s":
                texts[places] = self._strings[_whole_numbers(written)]
            else:
                texts[places] = as_objects(
                    list(map(_truth, written)) if kind == "b" else from_markup(written)
                )
        for number in hidden:
            self._sheet.hidden_rows[int(number) - 1 : int(number)] = True
        self._row = int(rows[-1])
        return Cells(rows, columns, styles, numbers, texts)

    def _read_row(self, row: Element, cells: CellList) -> None:
        self._row = int(row.get("r", self._row + 2)) - 1
        if is_true(row.get("hidden")):
            self._sheet.hidden_rows[self._row : self._row + 1] = True
        column = -1
        for cell in row:
            address = _ADDRESS.fullmatch(cell.get("r", ""))
            column = column_number(address[1]) if address else column + 1
            if address and "r" not in row.attrib:
                self._row = int(address[2]) - 1
            if rich_value := cell.get("vm"):
                self.rich_values.append((self._row, column, int(rich_value)))
            cells.add(self._row, column, int(cell.get("s") or 0), self._value(cell))

    def _value(self, cell: Element) -> float | str:
        children = {local_name(child): child for child in cell}
        if "is" in children:
            return read_text(children["is"], self._styles)
        kind = cell.get("t", "n")
        written = children["v"].text if "v" in children else None
        if not written or (kind != "str" and written.isspace()):
            # An empty text is a result like any other.
            if "f" in children and not (kind == "str" and "v" in children):
                self._sheet.has_unsaved_results = True
            return ""
        if kind == "s":
            return self._strings[int(written)]  # type: ignore[no-any-return]
        if kind == "d":
            return self._serial(written)
        if kind == "b":
            return _truth(written)
        return float(written) if kind == "n" else unescaped(written)

    def _serial(self, written: str) -> float:
        if "-" not in written[:5]:
            return serial_of(datetime.time.fromisoformat(written).replace(tzinfo=None))
        return serial_of(datetime.datetime.fromisoformat(written)) - DAYS_TO_1904 * self._sheet.from_1904


def _truth(written: str) -> str:
    return "TRUE" if is_true(written) else "FALSE"


def _attribute(attributes: str, name: str) -> str:
    return attributes.partition(f' {name}="')[2].partition('"')[0]


def _distinct(texts: Sequence[str]) -> tuple[list[str], Integers]:
    places: defaultdict[str, int] = defaultdict(count().__next__)
    indexes = np.fromiter(map(places.__getitem__, texts), np.intp, len(texts))
    return list(places), indexes


def _column_numbers(names: Sequence[str]) -> Integers:
    letters = "".join(names)
    if len(letters) == len(names):  # None is past Z.
        return np.frombuffer(letters.encode(), np.uint8).astype(np.int64) - ord("A")
    distinct, places = _distinct(names)
    return np.array(list(map(column_number, distinct)))[places]


def _whole_numbers(texts: Sequence[str]) -> Integers:
    joined = " ".join(texts)
    digits = joined.replace(" ", "")
    if digits.isascii() and digits.isdigit() and len(joined) - len(digits) == len(texts) - 1:
        return np.fromstring(joined, np.int64, sep=" ")  # Much faster, but it passes over errors.
    return np.fromiter(map(int, texts), np.int64, len(texts))
