"""Shapes text in one font, with HarfBuzz. Widths here are in thousandths of an em."""

import re
import struct
import sys
import unicodedata
from array import array
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache
from itertools import filterfalse, groupby, pairwise, repeat
from operator import add, attrgetter, sub
from typing import Any, NamedTuple

import uharfbuzz as hb

from foliotab.errors import FoliotabError
from foliotab.model.glyphs import GlyphRun, Pieces, RunStyle, Spelled
from foliotab.text.fonts.faces import Face, open_face

ASCII = "".join(map(chr, range(32, 127)))
_FEATURES = {"tnum": True, "lnum": True}
CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")
# Stands for a hyphen that shows as a minus sign. Unicode has no character here, so no text has it.
MINUS_FOR_HYPHEN = "\u2065"
_CACHED_SHORT_TEXTS = 8192
_CONTEXTUAL = {"calt", "clig", "rclt"}
_VITAL_TABLES = (b"glyf", b"loca", b"CFF ", b"CFF2", b"cmap", b"hmtx", b"hhea", b"maxp")
_INFO, _PLACE = attrgetter("codepoint", "cluster"), attrgetter("x_advance", "x_offset", "y_offset")


class Glyph(NamedTuple):
    id: int
    cluster: int
    advance: int
    x: int
    y: int


class Shaped(NamedTuple):
    width: int
    pieces: Pieces
    top: int
    bottom: int
    missing: str


class Font:
    def __init__(self, face: Face) -> None:
        self.face = face
        self.shaper = hb.Font(open_face(face))
        self.shaper.scale = (1000, 1000)
        if face.is_variable:
            self.shaper.set_variations({"wght": face.weight})
        # What each glyph copies as. ASCII comes first, so that no look-alike takes its glyphs.
        self.meanings = {self.shaper.get_nominal_glyph(ord(char)) or 0: char for char in ASCII} | {
            0: "\ufffd"
        }
        self._features = _FEATURES | {"ssty": "script" in face.variant}
        self._letters = _math_italics() if "italic" in face.variant else {}
        status = face.path.stat()
        self._inks, self._short_glyphs = _caches_of(face, status.st_size, status.st_mtime_ns)

    def covers(self, text: str) -> bool:
        return all(map(self.shaper.get_nominal_glyph, self._points(text)))

    @cached_property
    def ascii_ink(self) -> tuple[int, int]:
        """How far any ASCII character reaches above and below the baseline."""
        inks = [self.ink(self.shaper.get_nominal_glyph(ord(char)) or 0) for char in ASCII]
        return max(top for top, _ in inks), max(bottom for _, bottom in inks)

    @cached_property
    def is_contextual(self) -> bool:
        """Whether the font picks Latin glyphs by more than their next neighbour."""
        face = self.shaper.face
        scripts = [i for i, tag in enumerate(face.get_table_script_tags("GSUB")) if tag in ("latn", "DFLT")]
        return any(
            _CONTEXTUAL.intersection(face.get_language_feature_tags("GSUB", index)) for index in scripts
        )

    def short_glyphs(self, text: str) -> list[Glyph]:
        """`glyphs` of a character or a pair, which each document of a batch asks for again."""
        glyphs = self._short_glyphs.get(text)
        if glyphs is None:
            if len(self._short_glyphs) > _CACHED_SHORT_TEXTS:
                self._short_glyphs.clear()
            glyphs = self._short_glyphs[text] = self.glyphs(text)
        return glyphs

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

    def advance(self, glyph: int) -> int:
        """The glyph's own, without kerning."""
        return int(self.shaper.get_glyph_h_advance(glyph))

    def ink(self, glyph: int) -> tuple[int, int]:
        """How far the glyph reaches above and below the baseline."""
        if glyph not in self._inks:
            extents: Any = self.shaper.get_glyph_extents(glyph)
            self._inks[glyph] = (
                (extents.y_bearing, -extents.y_bearing - extents.height) if extents else (0, 0)
            )
        return self._inks[glyph]

    def shape(self, text: str, style: RunStyle, right_to_left: bool = False) -> Shaped:
        # A control character is kept for copying, but takes no room.
        glyphs = self.glyphs(CONTROL.sub("\u200b", text), right_to_left)
        text = text.replace(MINUS_FOR_HYPHEN, "-")
        if not glyphs:
            return Shaped(0, (), 0, 0, "")
        ids, _, advances, _, ys = zip(*glyphs, strict=True)
        tops, bottoms = zip(*map(self.ink, ids), strict=True)
        if any(ys):  # Readers may take a raised glyph out of turn, so the text is given as a whole.
            # They turn right-to-left text around as a whole, so it must be in visual order.
            pieces: Pieces = (Spelled(text[::-1] if right_to_left else text, _runs(glyphs, style)),)
        else:
            pieces = self._spelled_runs(glyphs, text, style, right_to_left)
        missing = "" if all(ids) and not CONTROL.search(text) else self._missing(glyphs, text)
        return Shaped(sum(advances), pieces, max(map(add, tops, ys)), max(map(sub, bottoms, ys)), missing)

    def _points(self, text: str) -> Iterator[int]:
        return map(
            ord, text.translate(self._letters) if self._letters else text.replace(MINUS_FOR_HYPHEN, "−")
        )

    def _spelled_runs(self, glyphs: list[Glyph], text: str, style: RunStyle, right_to_left: bool) -> Pieces:
        """Runs of the glyphs that copy as their text, and the other clusters each with its own."""
        if len(glyphs) == len(text) and not right_to_left:
            sources = [(glyph.cluster, self.meanings.get(glyph.id)) for glyph in glyphs]
            if sources == list(enumerate(text)):  # As in most words, so it spares a look at each cluster.
                return _runs(glyphs, style)
        pieces: Pieces = ()
        waiting: list[Glyph] = []
        for cluster, source in _clusters(glyphs, text):
            source = source[::-1] if right_to_left else source
            if self._copies_as(cluster, source):
                waiting += cluster
            else:
                pieces += (*_runs(waiting, style), Spelled(source, _runs(cluster, style)))
                waiting = []
        return pieces + _runs(waiting, style)

    def _copies_as(self, cluster: Sequence[Glyph], source: str) -> bool:
        """Whether the glyphs map back to `source`. A glyph that has no meaning yet gets this one."""
        if len(cluster) == 1:
            return self.meanings.setdefault(cluster[0].id, source) == source
        nominal = [self.shaper.get_nominal_glyph(ord(char)) for char in source]
        return nominal == [glyph.id for glyph in cluster] and all(
            self.meanings.setdefault(glyph.id, char) == char
            for glyph, char in zip(cluster, source, strict=True)
        )

    def _missing(self, glyphs: list[Glyph], text: str) -> str:
        lacking = (
            source
            for cluster, source in _clusters(glyphs, text)
            if not all(glyph.id for glyph in cluster) or CONTROL.search(source)
        )
        return "".join(filterfalse(self.covers, "".join(lacking)))


@lru_cache(8)
def _caches_of(face: Face, *version: int) -> tuple[dict[int, tuple[int, int]], dict[str, list[Glyph]]]:
    """They outlast a document. They hold only facts of the font file, so they change no document's bytes."""
    return {}, {}


def _clusters(glyphs: list[Glyph], text: str) -> Iterator[tuple[list[Glyph], str]]:
    """The glyphs that belong together, each time with the characters that they show."""
    starts = sorted({glyph.cluster for glyph in glyphs})
    stops = dict(pairwise([*starts, len(text)]))
    for start, cluster in groupby(glyphs, attrgetter("cluster")):
        yield list(cluster), text[start : stops[start]]


def _runs(glyphs: list[Glyph], style: RunStyle) -> Pieces:
    """One for each stretch of glyphs at the same height. An offset to the side goes into the advances."""
    runs = []
    for y, stretch in groupby(glyphs, attrgetter("y")):
        ids, _, advances, xs, _ = zip(*stretch, strict=True)
        if any(xs):
            moves = zip(advances, xs, (*xs[1:], 0), strict=True)
            advances = tuple(advance - x + next_x for advance, x, next_x in moves)
        raised = style._replace(rise=style.rise + y * style.size // 1000) if y else style
        runs.append(GlyphRun(raised, ids, advances, xs[0]))
    return tuple(runs)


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
def _math_italics() -> dict[int, int]:
    """Math fonts have their italic letters at code points of their own."""
    italics = [*range(0x1D434, 0x1D468), *range(0x1D6FC, 0x1D715)]
    letters = {ord(unicodedata.normalize("NFKC", chr(point))): point for point in italics}
    return letters | dict(zip(map(ord, "h∂ϵϑϰϕϱϖ"), (0x210E, *range(0x1D715, 0x1D71C)), strict=True))
