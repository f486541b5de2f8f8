"""The sheets of an OpenDocument workbook, which stores each cell's text as it is shown."""

import datetime
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from itertools import repeat
from xml.etree.ElementTree import Element, iterparse

from foliotab.model.batch import COLUMN_LIMIT
from foliotab.model.content import CELL_LIMIT, too_long
from foliotab.model.values import Shown
from foliotab.readers.limits import SHEET_ROWS
from foliotab.readers.sheets.cellformat import show

_TABLE, _TEXT, _OFFICE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "text", "office")
)


class OdsBook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self.hidden: list[str] = []
        self.names = list(dict.fromkeys(name for name, _ in self._elements()))

    def rows(self, name: str) -> Iterator[list[str]]:
        count = 0
        for sheet, element in self._elements():
            if sheet == name and element is not None:
                cells = _cells(element)
                times = int(element.get(f"{_TABLE}number-rows-repeated", 1))
                times = min(times, max(1, SHEET_ROWS - count) if cells else 100)
                count += times
                yield from map(list, repeat(cells, times))

    def has_unsaved_results(self, name: str) -> bool:
        return False

    def _elements(self) -> Iterator[tuple[str, Element | None]]:
        """Each sheet's name, first with None and then with each of its rows."""
        parents: list[Element] = []
        sheet = ""
        with self._archive.open("content.xml") as content:
            for event, element in iterparse(content, ("start", "end")):
                if event == "start":
                    parents.append(element)
                    if element.tag == f"{_TABLE}table":
                        sheet = element.get(f"{_TABLE}name", "")
                        yield sheet, None
                elif parents.pop().tag == f"{_TABLE}table-row":
                    yield sheet, element
                    parents[-1].remove(element)


def _cells(row: Element) -> list[str]:
    cells: list[str] = []
    for cell in row:
        if len(cells) <= COLUMN_LIMIT * 2:
            cells += [_shown(cell)] * min(
                COLUMN_LIMIT + 1, int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            )
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _shown(cell: Element) -> str:
    text = "\n".join(map(_text, cell.findall(f"{_TEXT}p")))
    if number := cell.get(f"{_OFFICE}value"):
        # A program that writes no format leaves the bare value as the text.
        return (
            show(float(number), "General")
            if text in ("", number)
            else Shown(text, Decimal(f"{float(number):.15g}"))
        )
    if date := cell.get(f"{_OFFICE}date-value"):
        value = datetime.datetime.fromisoformat(date)
        return Shown(text or date, value if "T" in date else value.date())
    return text or cell.get(f"{_OFFICE}string-value", "")


def _text(element: Element) -> str:
    spaces = " " * min(1000, int(element.get(f"{_TEXT}c", 1)))
    own = {f"{_TEXT}s": spaces, f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(
        element.tag, element.text or ""
    )
    for child in element:
        own += _text(child) + (child.tail or "")
        if len(own) > CELL_LIMIT:  # A short element can stand for many spaces.
            raise too_long()
    return own
