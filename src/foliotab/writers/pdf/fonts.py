"""Embeds the used glyphs of a font. Glyphs keep their ids, which the pages use as character codes."""

import hashlib
import re
import unicodedata
from typing import Any, Protocol

import uharfbuzz as hb

from foliotab.errors import FoliotabError
from foliotab.report import Log
from foliotab.text.fonts.font import Font
from foliotab.writers.pdf.text import TextEncoder, UsedFont

_UNNEEDED_TABLES = ("GSUB", "GPOS", "GDEF", "BASE", "MATH", "kern", "vhea", "vmtx", "VORG", "STAT")
_SYMBOLIC, _ITALIC = 4, 64
_NO_MEANINGS = dict.fromkeys([0, 0xFEFF, 0xFFFE])  # PDF/A and PDF/UA forbid mapping a glyph to these.
# The bits of fsType, in a font's OS/2 table.
_RESTRICTED, _PRINTABLE, _EDITABLE, _NO_SUBSETTING, _BITMAPS_ONLY = 0x2, 0x4, 0x8, 0x100, 0x200


class Objects(Protocol):
    def add(self, body: str, /) -> int: ...

    def add_stream(self, data: bytes, entries: str = "", /) -> int: ...


def used_fonts(encoder: TextEncoder) -> dict[Font, UsedFont]:
    return {font: used for font, used in encoder.fonts.items() if isinstance(font, Font)}


def embed(font: Font, used: UsedFont, objects: Objects) -> int:
    glyphs = sorted(used.advances) or [0]  # A font may be selected and then show nothing.
    data = _subset(font, glyphs)
    name = _subset_name(font, used.name, glyphs)
    if "glyf" in font.shaper.face.table_tags:
        program = f"/FontFile2 {objects.add_stream(data, f'/Length1 {len(data)}')} 0 R"
        kind = "/CIDFontType2/CIDToGIDMap/Identity"
    else:
        program = f"/FontFile3 {objects.add_stream(data, '/Subtype/OpenType')} 0 R"
        kind = "/CIDFontType0"
    descriptor = objects.add(f"<</Type/FontDescriptor/FontName/{name}{_metrics(font, glyphs)}{program}>>")
    widths = "".join(f"{glyph}[{font.advance(glyph)}]" for glyph in glyphs)
    descendant = objects.add(
        f"<</Type/Font/Subtype{kind}/BaseFont/{name}/FontDescriptor {descriptor} 0 R/W[{widths}]"
        "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>>>"
    )
    to_unicode = objects.add_stream(_to_unicode(_meanings(font, glyphs)))
    return objects.add(
        f"<</Type/Font/Subtype/Type0/BaseFont/{name}/Encoding/Identity-H"
        f"/DescendantFonts[{descendant} 0 R]/ToUnicode {to_unicode} 0 R>>"
    )


def private_character(font: Font, used: UsedFont) -> str:
    """One of those that it shows whose meaning Unicode leaves to private use, if there is any."""
    shown = (char for glyph in used.advances for char in font.meanings.get(glyph, ""))
    return next(filter(_is_private, shown), "")


def check_licence(font: Font, log: Log) -> None:
    """Only a warning, because the user may have the owner's permission."""
    face = font.shaper.face
    if restriction := _restriction(face.reference_table("OS/2").data):
        cause = f"the licence bits of the font {face.get_name(4) or font.face.family} {restriction}"
        remedy = "Check that your licence allows a subset of it in a PDF, or choose another font"
        log.warn(cause, remedy, str(font.face.path))


def _restriction(os2_table: bytes) -> str | None:
    """What stands against embedding a subset of the outlines. A font without the table restricts nothing."""
    version, bits = int.from_bytes(os2_table[:2]), int.from_bytes(os2_table[8:10])
    if bits & _RESTRICTED and not bits & (_PRINTABLE | _EDITABLE):  # Of several, the most generous holds.
        return "forbid embedding"
    if version < 2:  # The higher bits had no meaning yet.
        return None
    if bits & _BITMAPS_ONLY:
        return "forbid embedding its outlines"
    if bits & _NO_SUBSETTING:
        return "forbid embedding a subset"
    return None


def _subset(font: Font, glyphs: list[int]) -> bytes:
    face, flags = font.shaper.face, hb.SubsetFlags
    request = hb.SubsetInput()
    request.glyph_set.update(glyphs)
    request.drop_table_tag_set.update(int.from_bytes(tag.encode()) for tag in _UNNEEDED_TABLES)
    request.flags = (
        flags.RETAIN_GIDS
        | flags.NOTDEF_OUTLINE
        | flags.NO_LAYOUT_CLOSURE
        | flags.CFF_IDENTITY_CHARSET
        | flags.DOWNGRADE_CFF2
    )
    if face.has_var_data:
        request.pin_all_axes_to_default(face)
    if font.face.is_variable:
        request.pin_axis_location(face, "wght", font.face.weight)
    try:
        subset = hb.subset(face, request)
        if {"glyf", "CFF "}.intersection(subset.table_tags):
            return bytes(subset.blob.data)
    except (RuntimeError, hb.HarfBuzzError):
        pass
    raise FoliotabError(
        "the font is damaged and cannot be embedded", "Choose another --font", str(font.face.path)
    )


def _subset_name(font: Font, resource: str, glyphs: list[int]) -> str:
    digest = hashlib.sha1(repr((resource, glyphs)).encode(), usedforsecurity=False).digest()
    tag = "".join(chr(ord("A") + byte % 26) for byte in digest[:6])
    return f"{tag}+{re.sub(r'[^A-Za-z0-9-]', '', font.shaper.face.get_name(6) or '')[:63] or 'Font'}"


def _metrics(font: Font, glyphs: list[int]) -> str:
    shaper = font.shaper
    inks: list[Any] = [ink for ink in map(shaper.get_glyph_extents, glyphs) if ink]
    xs = [0, *(x for ink in inks for x in (ink.x_bearing, ink.x_bearing + ink.width))]
    ys = [0, *(y for ink in inks for y in (ink.y_bearing, ink.y_bearing + ink.height))]
    ascent, descent = font.ascii_ink
    return (
        f"/Flags {_SYMBOLIC + _ITALIC * font.face.italic}/FontBBox[{min(xs)} {min(ys)} {max(xs)} {max(ys)}]"
        f"/ItalicAngle {round(shaper.get_style_value(hb.StyleTag.SLANT_ANGLE))}"
        f"/Ascent {ascent}/Descent {-descent}"
        f"/CapHeight {shaper.get_metric_position_with_fallback(hb.OTMetricsTag.CAP_HEIGHT)}"
        f"/StemV {font.face.weight // 5}"
    )


def _meanings(font: Font, glyphs: list[int]) -> dict[int, str]:
    """Every glyph needs one, though a piece of a syllable or a tall bracket has no text of its own.

    It gets the character that the font has it for, or U+FFFD. Readers copy the text that the page gives for
    the whole syllable.
    """
    meanings = {glyph: font.meanings.get(glyph, "").translate(_NO_MEANINGS) for glyph in glyphs}
    if not all(meanings.values()):
        for point in font.shaper.face.unicodes:
            if meanings.get(glyph := font.shaper.get_nominal_glyph(point)) == "" and not _is_private(
                chr(point)
            ):
                meanings[glyph] = chr(point).translate(_NO_MEANINGS)
    return {glyph: text or "\ufffd" for glyph, text in meanings.items()}


def _is_private(char: str) -> bool:
    return unicodedata.category(char) == "Co"


def _to_unicode(meanings: dict[int, str]) -> bytes:
    entries = [
        f"<{glyph:04x}><{text.encode('utf-16-be', 'replace').hex()}>" for glyph, text in meanings.items()
    ]
    blocks = (
        entries[first : first + 100] for first in range(0, len(entries), 100)
    )  # The most a block may hold.
    lines = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange <0000> <ffff> endcodespacerange",
        *(line for block in blocks for line in (f"{len(block)} beginbfchar", *block, "endbfchar")),
        "endcmap CMapName currentdict /CMap defineresource pop end end",
    ]
    return "\n".join(lines).encode()
