"""Reads the styles of an xlsx workbook: number formats, fonts, fills and alignment."""

import colorsys
import re
from xml.etree.ElementTree import Element

from foliotab.model.excel_formats.palette import PALETTE
from foliotab.readers.sheets.builtin_formats import builtin_formats
from foliotab.readers.sheets.rich_text import Run
from foliotab.readers.sheets.sheet import CellStyle
from foliotab.readers.sheets.xlsx.package import is_true

_THEME_ORDER = ("lt1", "dk1", "lt2", "dk2", *(f"accent{n}" for n in range(1, 7)), "hlink", "folHlink")
_ALIGNS = {"left": "left", "center": "center", "right": "right", "centerContinuous": "across"}
_SCRIPTS = {"superscript": "super", "subscript": "sub"}
_NOTHING = Element("nothing")


class Styles:
    def __init__(self, root: Element, theme: Element) -> None:
        scheme = _child(theme, ".//{*}clrScheme")
        themed = (_child(scheme, f"{{*}}{name}/*") for name in _THEME_ORDER)
        self._theme = [color.get("lastClr") or color.get("val", "") for color in themed]
        own = [color.get("rgb", "") for color in root.iterfind("{*}colors/{*}indexedColors/*")]
        self._indexed = own or [*PALETTE[:8], *PALETTE]
        fonts = [self.run("", font) for font in root.iterfind("{*}fonts/*")]
        fills = [self._fill(fill) for fill in root.iterfind("{*}fills/*")]
        codes = builtin_formats(int(_child(root, "{*}fonts/*/{*}charset").get("val", 0)))
        for each in root.iterfind("{*}numFmts/*"):
            codes[int(each.get("numFmtId", 0))] = each.get("formatCode", "")
        self.cells: list[CellStyle] = []
        for style in root.findall("{*}cellXfs/*") or [_NOTHING]:
            font_id, fill_id = int(style.get("fontId", 0)), int(style.get("fillId", 0))
            font = fonts[font_id] if 0 <= font_id < len(fonts) else Run("")
            alignment = _child(style, "{*}alignment")
            self.cells.append(
                CellStyle(
                    code=codes.get(int(style.get("numFmtId", 0)), "General"),
                    bold=bool(font.bold),
                    italic=bool(font.italic),
                    color=font.color,
                    fill=fills[fill_id] if 0 <= fill_id < len(fills) else None,
                    align=_ALIGNS.get(alignment.get("horizontal", "")),
                    indent=int(alignment.get("indent", 0)),
                    script=font.script,
                )
            )

    def run(self, text: str, font: Element | None) -> Run:
        if font is None:
            return Run(text)
        bold, italic = (
            any(is_true(flag.get("val", "1")) for flag in font.iterfind(tag)) for tag in ("{*}b", "{*}i")
        )
        script = _SCRIPTS.get(_child(font, "{*}vertAlign").get("val", ""))
        return Run(text, bold, italic, self._color(_child(font, "{*}color")), script)

    def _fill(self, fill: Element) -> str | None:
        if _child(fill, "{*}patternFill").get("patternType") == "solid":
            return self._color(_child(fill, "{*}patternFill/{*}fgColor"))
        return self._color(_child(fill, "{*}gradientFill/{*}stop/{*}color"))

    def _color(self, color: Element) -> str | None:
        digits = color.get("rgb", "")
        for key, known in (("indexed", self._indexed[:64]), ("theme", self._theme)):
            if 0 <= (place := int(color.get(key, -1))) < len(known):
                digits = known[place]
        if not re.fullmatch(r"[0-9a-fA-F]{6}", digits := digits[-6:]):
            return None
        if tint := max(-1.0, min(1.0, float(color.get("tint", 0)))):
            hue, light, saturation = colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(digits)))
            light = light * (1 - abs(tint)) + max(0, tint)
            digits = bytes(round(part * 255) for part in colorsys.hls_to_rgb(hue, light, saturation)).hex()
        return f"#{digits.lower()}"


def _child(element: Element, path: str) -> Element:
    found = element.find(path)
    return _NOTHING if found is None else found
