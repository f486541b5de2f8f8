"""Reads the texts of an xlsx workbook: those that cells share, and those that a cell holds itself."""

import re
from xml.etree.ElementTree import Element, fromstring

from foliotab.readers.sheets.cells import without_blank
from foliotab.readers.sheets.rich_text import RichText, Run
from foliotab.readers.sheets.xlsx.package import Package, local_name
from foliotab.readers.sheets.xlsx.styles import Styles

_ESCAPED = re.compile(r"_x((?![dD][89a-fA-F])[0-9A-Fa-f]{4})_")
_PLAIN_ITEM = re.compile(r'<si><t(?: xml:space="preserve")?>([^<]*)</t></si>')


def read_shared_strings(package: Package, part: str, styles: Styles) -> list[str]:
    strings: list[str] = []
    for item in package.stream(part, "si", _read_plain_items):
        if isinstance(item, list):
            strings += item
        elif local_name(item) == "si":
            strings.append(read_text(item, styles))
    return strings


def read_text(item: Element, styles: Styles) -> str:
    """Without the readings that Japanese texts carry beside their runs."""
    runs = []
    for child in item:
        if local_name(child) == "t":
            runs.append(Run(unescaped(child.text or "")))
        elif local_name(child) == "r":
            runs.append(styles.run(unescaped(child.findtext("{*}t", "")), child.find("{*}rPr")))
    return without_blank(RichText.of(runs))


def unescaped(text: str) -> str:
    """A character that XML cannot hold is written as in `_x000D_`."""
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def from_markup(texts: list[str]) -> list[str]:
    """For texts as they stand between their tags."""
    joined = "".join(texts)
    if "&" in joined or "\r" in joined:
        texts = [
            fromstring(f"<t>{text}</t>").text or "" if "&" in text or "\r" in text else text for text in texts
        ]
    if "_x" in joined:
        texts = list(map(unescaped, texts))
    return list(map(without_blank, texts)) if any(map(str.isspace, texts)) else texts


def _read_plain_items(markup: str) -> list[str] | None:
    pieces = _PLAIN_ITEM.split(markup)
    return None if "".join(pieces[::2]).strip() else from_markup(pieces[1::2])
