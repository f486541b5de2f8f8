"""Shapes text in one font, and records the glyphs that a document uses.

Shaped text is `code`: the inside of a PDF `TJ` array, as a Latin-1 string, with glyph ids as character
codes. Any two pieces of code can be joined. Widths here are in thousandths of an em.
"""

import re
import struct
import sys
import unicodedata
from array import array
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import filterfalse, repeat
from operator import add, attrgetter, le
from typing import Any, NamedTuple

import uharfbuzz as hb

from foliotab.errors import FoliotabError
from foliotab.model.lengths import decimal
from foliotab.text.faces import Face, open_face

ASCII = "".join(map(chr, range(32, 127)))
_FEATURES = {"tnum": True, "lnum": True}
CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")
_CONTEXTUAL = {"calt", "clig", "rclt"}
_VITAL_TABLES = (b"glyf", b"loca", b"CFF ", b"CFF2", b"cmap", b"hmtx", b"hhea", b"maxp")
# With these escaped, a search for an operator or a line end in code never matches inside a string.
_BYTES = [f"\\{byte:03o}" if chr(byte) in "()[]\\\r\n" else chr(byte) for byte in range(256)]
_INFO, _PLACE = attrgetter("codepoint", "cluster"), attrgetter("x_advance", "x_offset", "y_offset")
_CACHED_CLUSTERS = 10_000


class Glyph(NamedTuple):
    id: int
    cluster: int
    advance: int
    x: int
    y: int


class Shaped(NamedTuple):
    width: int
    code: str
    top: int
    bottom: int
    missing: str


class Font:
    def __init__(self, face: Face, resource: str) -> None:
        self.face = face
        self.resource = resource  # Its name in the page resources.
        self.shaper = hb.Font(open_face(face))
        self.shaper.scale = (1000, 1000)
        if face.is_variable:
            self.shaper.set_variations({"wght": face.weight})
        self.used: dict[int, int] = {}  # The advance of each glyph that was shaped.
        # What each glyph copies as. ASCII comes first, so that no look-alike takes its glyphs.
        self.meanings = {self.shaper.get_nominal_glyph(ord(char)) or 0: char for char in ASCII} | {
            0: "\ufffd"
        }
        self._features = _FEATURES | {"ssty": "script" in face.variant}
        self._letters = _math_italics() if "italic" in face.variant else {}
        self._inks: dict[int, tuple[int, int]] = {}
        self._clusters: dict[object, Shaped] = {}

    def covers(self, text: str) -> bool:
        return all(map(self.shaper.get_nominal_glyph, self._points(text)))

    @cached_property
    def ascii_ink(self) -> tuple[int, int]:
        """How far any ASCII character reaches above and below the baseline."""
        inks = [self._ink(self.shaper.get_nominal_glyph(ord(char)) or 0) for char in ASCII]
        return max(top for top, _ in inks), max(bottom for _, bottom in inks)

    def is_within_ascii(self, glyph: int) -> bool:
        return all(map(le, self._ink(glyph), self.ascii_ink))

    @cached_property
    def is_contextual(self) -> bool:
        """Whether the font picks Latin glyphs by more than their next neighbour."""
        face = self.shaper.face
        scripts = [i for i, tag in enumerate(face.get_table_script_tags("GSUB")) if tag in ("latn", "DFLT")]
        return any(
            _CONTEXTUAL.intersection(face.get_language_feature_tags("GSUB", index)) for index in scripts
        )

    def glyphs(self, text: str, right_to_left: bool = False) -> list[Glyph]:
        buffer = hb.Buffer()
        buffer.add_codepoints(list(self._points(text)))
        buffer.language = "und"  # Else HarfBuzz takes it from the locale, and the bytes would vary.
        if self.face.variant:
            buffer.set_script_from_ot_tag("math")
        elif text.isascii():
            buffer.script = "Latn"
        buffer.direction = "rtl" if right_to_left else "ltr"
        buffer.guess_segment_properties()
        hb.shape(self.shaper, buffer, self._features)
        fields = map(add, map(_INFO, buffer.glyph_infos), map(_PLACE, buffer.glyph_positions or ()))
        glyphs: list[Glyph] = list(map(tuple.__new__, repeat(Glyph), fields))
        if self._letters:  # In math, every italic letter brings its italic correction.
            correction = self.shaper.get_math_glyph_italics_correction
            return [glyph._replace(advance=glyph.advance + correction(glyph.id)) for glyph in glyphs]
        return glyphs

    def italic_correction(self, char: str) -> int:
        return (
            int(self.shaper.get_math_glyph_italics_correction(self.glyphs(char)[-1].id))
            if self._letters
            else 0
        )

    def overhang(self, char: str) -> int:
        glyph = self.glyphs(char)[-1]
        ink: Any = self.shaper.get_glyph_extents(glyph.id)
        return int(ink.x_bearing + ink.width - glyph.advance) if ink else 0

    def use(self, glyph: int) -> int:
        """Record the glyph for embedding. Returns how far showing it moves the pen."""
        if glyph not in self.used:
            self.used[glyph] = self.shaper.get_glyph_h_advance(glyph)
        return self.used[glyph]

    def shape(self, text: str, size: int, rise: int, right_to_left: bool = False) -> Shaped:
        # A control character is kept for copying, but takes no room.
        glyphs = self.glyphs(CONTROL.sub("\u200b", text), right_to_left)
        if not glyphs:
            return Shaped(0, "", 0, 0, "")
        ids, clusters, advances, xs, ys = zip(*glyphs, strict=True)
        # Readers turn right-to-left text around as a whole, so a cluster must map back in visual order.
        visual = text[::-1] if right_to_left else text
        is_raised = any(ys)  # Readers may take such a glyph out of turn.
        starts = sorted(set(clusters))
        stops = dict(zip(starts, [*starts[1:], len(text)], strict=True))
        if len(self._clusters) > _CACHED_CLUSTERS:
            self._clusters.clear()
        shown, known, first = [], self._clusters, 0
        for last, (start, following) in enumerate(zip(clusters, (*clusters[1:], -1), strict=True)):
            if start == following:
                continue
            source = text[start : stops[start]][:: -1 if right_to_left else 1]
            key = (source, ids[last], advances[last], xs[last]) if first == last and not is_raised else None
            if (cluster := known.get(key)) is None:
                cluster = self._cluster(glyphs[first : last + 1], source, size, rise, is_raised)
                if key:
                    known[key] = cluster
            shown.append(cluster)
            first = last + 1
        _, codes, tops, bottoms, missing = zip(*shown, strict=True)
        code = with_actual_text("".join(codes), visual) if is_raised else "".join(codes)
        return Shaped(sum(advances), code.replace(")(", ""), max(tops), max(bottoms), "".join(missing))

    def _points(self, text: str) -> Iterator[int]:
        return map(ord, text.translate(self._letters) if self._letters else text)

    def _cluster(self, glyphs: list[Glyph], source: str, size: int, rise: int, is_raised: bool) -> Shaped:
        code = "".join([self._show(glyph, size, rise) for glyph in glyphs])
        is_whole = all(glyph.id for glyph in glyphs) and not CONTROL.search(source)
        inks = [(self._ink(glyph.id), glyph.y) for glyph in glyphs]
        return Shaped(
            sum([glyph.advance for glyph in glyphs]),
            code if is_raised or self._copies_as(glyphs, source) else with_actual_text(code, source),
            max([top + y for (top, _), y in inks]),
            max([bottom - y for (_, bottom), y in inks]),
            "" if is_whole else "".join(filterfalse(self.covers, source)),
        )

    def _show(self, glyph: Glyph, size: int, rise: int) -> str:
        code = f"({glyph_bytes(glyph.id)})"
        if glyph.y:
            code = f"]TJ {decimal(rise + glyph.y * size // 1000)} Ts[{code}]TJ {decimal(rise)} Ts["
        after = glyph.advance - glyph.x - self.use(glyph.id)
        return f"{skip(glyph.x)}{code}{skip(after)}" if glyph.x or after else code

    def _copies_as(self, cluster: Sequence[Glyph], source: str) -> bool:
        """Whether the glyphs map back to `source`. A glyph that has no meaning yet gets this one."""
        if len(cluster) == 1:
            return self.meanings.setdefault(cluster[0].id, source) == source
        nominal = [self.shaper.get_nominal_glyph(ord(char)) for char in source]
        return nominal == [glyph.id for glyph in cluster] and all(
            self.meanings.setdefault(glyph.id, char) == char
            for glyph, char in zip(cluster, source, strict=True)
        )

    def _ink(self, glyph: int) -> tuple[int, int]:
        if glyph not in self._inks:
            extents: Any = self.shaper.get_glyph_extents(glyph)
            self._inks[glyph] = (
                (extents.y_bearing, -extents.y_bearing - extents.height) if extents else (0, 0)
            )
        return self._inks[glyph]


def check_whole(face: Face, checksums: bool) -> None:
    """HarfBuzz takes a damaged table for an empty one, which would print as blank or wrong glyphs."""
    try:
        with face.path.open("rb") as file:
            size = face.path.stat().st_size
            start = 0
            if file.read(4) == b"ttcf":
                file.seek(12 + 4 * face.position)
                start = int.from_bytes(file.read(4))
            file.seek(start)
            (count,) = struct.unpack(">4xH6x", file.read(12))
            tables = list(struct.iter_unpack(">4sIII", file.read(16 * count)))
            for tag, checksum, offset, length in tables:
                if offset + length > size:
                    raise ValueError("it is cut short")
                if checksums and tag in _VITAL_TABLES:
                    file.seek(offset)
                    if _checksum(file.read(length)) != checksum:
                        raise ValueError(f"its table {tag.decode().strip()} has a wrong checksum")
            if not {b"head", b"hhea", b"hmtx"} <= {table[0] for table in tables}:
                raise ValueError("it has no metrics")
    except (OSError, ValueError, struct.error) as error:
        cause = f"the font is damaged ({getattr(error, 'strerror', None) or error})"
        raise FoliotabError(cause, "Get a new copy, or choose another font", str(face.path)) from None


def _checksum(table: bytes) -> int:
    words = array("I", table + bytes(-len(table) % 4))
    if sys.byteorder == "little":
        words.byteswap()
    return sum(words) & 0xFFFFFFFF


@cache
def glyph_bytes(glyph: int) -> str:
    return _BYTES[glyph >> 8] + _BYTES[glyph & 255]


def skip(thousandths: int) -> str:
    """Code that moves the pen to the right."""
    return f" {-thousandths}" if thousandths else ""


@cache
def _math_italics() -> dict[int, int]:
    """Math fonts have their italic letters at code points of their own."""
    italics = [*range(0x1D434, 0x1D468), *range(0x1D6FC, 0x1D715)]
    letters = {ord(unicodedata.normalize("NFKC", chr(point))): point for point in italics}
    return letters | dict(zip(map(ord, "h∂ϵϑϰϕϱϖ"), (0x210E, *range(0x1D715, 0x1D71C)), strict=True))


def with_actual_text(code: str, text: str) -> str:
    actual = text.encode("utf-16-be", "replace").hex()
    return f"]TJ/Span<</ActualText<feff{actual}>>>BDC[{code}]TJ EMC["
