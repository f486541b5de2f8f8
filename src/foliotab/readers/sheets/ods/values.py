"""Reads the text and the value of an OpenDocument cell."""

import datetime
from collections.abc import Iterator
from decimal import Decimal
from xml.etree.ElementTree import Element

from foliotab.model.content import CELL_LIMIT, too_long
from foliotab.model.values import Shown
from foliotab.readers.sheets.ods.names import OFFICE, TEXT
from foliotab.readers.sheets.ods.styles import Styles
from foliotab.readers.sheets.rich_text import RichText, Run

_CHARACTERS = {f"{TEXT}s": " ", f"{TEXT}tab": "\t", f"{TEXT}line-break": "\n"}


def read_value(cell: Element, styles: Styles) -> float | str:
    text = _read_text(cell, styles)
    if number := cell.get(f"{OFFICE}value"):
        # A program that writes no format leaves the bare value as the text.
        return (
            float(number) if text in ("", number) else Shown(text.strip(), Decimal(f"{float(number):.15g}"))
        )
    if date := cell.get(f"{OFFICE}date-value"):
        value = datetime.datetime.fromisoformat(date)
        return Shown(text or date, value if "T" in date else value.date())
    return text or cell.get(f"{OFFICE}string-value", "")


def _read_text(cell: Element, styles: Styles) -> str:
    runs: list[Run] = []
    length = 0
    for paragraph in cell.findall(f"{TEXT}p"):
        if runs:
            runs.append(Run("\n"))
        for run in _runs(paragraph, Run(""), styles):
            runs.append(run)
            if (length := length + len(run.text)) > CELL_LIMIT:  # A short element can stand for many spaces.
                raise too_long()
    return RichText.of(runs)


def _runs(element: Element, look: Run, styles: Styles) -> Iterator[Run]:
    if element.tag == f"{TEXT}span":
        look = styles.run(look, "text", element.get(f"{TEXT}style-name"))
    repeated = _CHARACTERS.get(element.tag, "") * min(1000, int(element.get(f"{TEXT}c", 1)))
    yield Run(repeated or element.text or "", *look[1:])
    for child in element:
        yield from _runs(child, look, styles)
        yield Run(child.tail or "", *look[1:])
