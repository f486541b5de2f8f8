"""The styles of an OpenDocument workbook, and the page that a sheet's style names."""

import re
from xml.etree.ElementTree import Element

from foliotab.readers.sheets.ods.names import FO, STYLE, TEXT
from foliotab.readers.sheets.rich_text import Run
from foliotab.readers.sheets.sheet import CellStyle, Sheet

_ALIGNS = {"start": "left", "left": "left", "center": "center", "end": "right", "right": "right"}
_POINTS = {"pt": 1, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72}
_POINTS_IN_INDENT = 10
_DEEPEST_INHERITANCE = 20
_FIELD_CODES = {
    "page-number": "&P",
    "page-count": "&N",
    "sheet-name": "&A",
    "file-name": "&F",
    "date": "",
    "time": "",
}
_REGION_CODES = {"region-left": "&L", "region-center": "&C", "region-right": "&R"}


class Styles:
    def __init__(self, common: Element) -> None:
        self.cells = [CellStyle()]
        self._common = common
        self._own: dict[tuple[str, str], dict[str, str]] = {}  # By family and name.
        self._cell_ids: dict[str, int] = {}
        for style in common.iter(f"{STYLE}style"):
            self.add(style)

    def add(self, style: Element) -> None:
        settings = {key: value for each in style.iter() for key, value in each.items()}
        self._own[style.get(f"{STYLE}family", ""), style.get(f"{STYLE}name", "")] = settings

    def settings(self, family: str, name: str | None) -> dict[str, str]:
        settings: dict[str, str] = {}
        for _ in range(_DEEPEST_INHERITANCE):
            if not (own := self._own.get((family, name or ""))):
                break
            settings, name = own | settings, own.get(f"{STYLE}parent-style-name")
        return settings

    def cell_id(self, name: str) -> int:
        if name not in self._cell_ids:
            settings = self.settings("table-cell", name)
            font = self.run(Run(""), "table-cell", name)
            self._cell_ids[name] = len(self.cells)
            self.cells.append(
                CellStyle(
                    bold=bool(font.bold),
                    italic=bool(font.italic),
                    color=font.color,
                    fill=_color(settings.get(f"{FO}background-color", "")),
                    align=_ALIGNS.get(settings.get(f"{FO}text-align", "")),
                    indent=round(points(settings.get(f"{FO}margin-left", "")) / _POINTS_IN_INDENT),
                    script=font.script,
                )
            )
        return self._cell_ids[name]

    def run(self, outer: Run, family: str, name: str | None) -> Run:
        settings = self.settings(family, name)
        weight, slant = settings.get(f"{FO}font-weight"), settings.get(f"{FO}font-style")
        position = settings.get(f"{STYLE}text-position", "0")
        script = "sub" if position.startswith(("sub", "-")) else "super"
        return Run(
            "",
            weight in ("bold", "600", "700", "800", "900") if weight else outer.bold,
            slant != "normal" if slant else outer.italic,
            _color(settings.get(f"{FO}color", "")) or outer.color,
            outer.script if position.startswith("0") else script,
        )

    def read_page(self, table_style: str | None, sheet: Sheet) -> None:
        page = self._named("master-page", self.settings("table", table_style).get(f"{STYLE}master-page-name"))
        layout = self._named("page-layout", page.get(f"{STYLE}page-layout-name"))
        sheet.landscape = any(each.get(f"{STYLE}print-orientation") == "landscape" for each in layout)
        sheet.page_header, sheet.page_footer = (
            "".join(
                _codes(each) for each in page.iterfind(STYLE + tag) if each.get(f"{STYLE}display") != "false"
            )
            for tag in ("header", "footer")
        )

    def _named(self, tag: str, name: str | None) -> Element:
        found = (each for each in self._common.iter(STYLE + tag) if each.get(f"{STYLE}name") == name)
        return next(found, Element(tag))


def points(length: str) -> float:
    match = re.fullmatch(r"([0-9]{1,6}(?:\.[0-9]*)?)(pt|mm|cm|in)", length)
    return float(match[1]) * _POINTS[match[2]] if match else 0


def _color(value: str) -> str | None:
    return value.lower() if re.fullmatch(r"#[0-9a-fA-F]{6}", value) else None


def _codes(element: Element) -> str:
    """A header or footer, written with Excel's codes."""
    name = element.tag.rpartition("}")[2]
    if name in _FIELD_CODES:
        return _FIELD_CODES[name]
    text = _REGION_CODES.get(name, " " if element.tag == f"{TEXT}s" else "") + (element.text or "").replace(
        "&", "&&"
    )
    for place, child in enumerate(element):
        line_end = "\n" if place and child.tag == f"{TEXT}p" else ""
        text += line_end + _codes(child) + (child.tail or "").replace("&", "&&")
    return text
