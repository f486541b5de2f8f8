"""Turns glyph runs into text operators, and keeps the record of the glyphs to embed.

Code is the inside of a `TJ` array, as a Latin-1 string, with glyph ids as character codes. It starts and ends
in a base style, and closes and reopens the array for whatever else it needs. So any two can be joined.
"""

from collections.abc import Iterable
from functools import lru_cache
from operator import add, sub
from typing import NamedTuple
from weakref import WeakKeyDictionary

from foliotab.model.glyphs import GlyphRun, Pieces, RunStyle, Spelled, Typeface
from foliotab.model.graphics import TextGrid
from foliotab.writers.pdf.grids import BareGrid
from foliotab.writers.pdf.syntax import components, decimal, glyph_code, kern_code, move

_CACHED_RUNS = 4096
_MISSING_GLYPH = 0  # In every font.


class UsedFont(NamedTuple):
    name: str  # In the resources of the pages.
    advances: dict[int, int]  # Of each glyph that is shown.


class TextEncoder:
    def __init__(self, font_prefix: str = "F") -> None:
        self.fonts: dict[Typeface, UsedFont] = {}
        self.grids: WeakKeyDictionary[TextGrid, BareGrid] = WeakKeyDictionary()  # Those in use.
        self.shows_missing_glyph = False
        self.longest_string = 0  # In bytes.
        self._font_prefix = font_prefix
        self._encode_run = lru_cache(_CACHED_RUNS)(self._run_code)
        self.switch = lru_cache(_CACHED_RUNS)(self._switch)
        self.select = lru_cache(_CACHED_RUNS)(self._select)

    def use(self, font: Typeface, glyphs: Iterable[int]) -> dict[int, int]:
        """Records the glyphs for embedding. Returns the advances that a reader will take for them."""
        advances = self._used_font(font).advances
        for glyph in glyphs:
            if glyph not in advances:
                advances[glyph] = font.advance(glyph)
        return advances

    def encode(self, pieces: Pieces, base: RunStyle) -> str:
        codes, style = [], base
        for piece in pieces:
            wanted = piece.style if isinstance(piece, GlyphRun) else base
            if wanted != style:
                codes.append(self.switch(style, wanted))
                style = wanted
            if isinstance(piece, GlyphRun):
                codes.append(self._encode_run(piece))
            elif isinstance(piece, Spelled):
                text = piece.text.encode("utf-16-be", "replace").hex()
                self.longest_string = max(self.longest_string, len(text) // 2 + 2)
                codes.append(
                    f"]TJ/Span<</ActualText<feff{text}>>>BDC[{self.encode(piece.pieces, base)}]TJ EMC["
                )
            else:
                codes.append(move(round(piece * 1000 / base.size)))
        if style != base:
            codes.append(self.switch(style, base))
        return "".join(codes)

    def _select(self, base: RunStyle) -> str:
        """The operators that make it the style of a new text object."""
        return f"/{self._used_font(base.font).name} {decimal(base.size)} Tf {components(base.color)} rg"

    def _switch(self, old: RunStyle, new: RunStyle) -> str:
        operators = []
        if (new.font, new.size) != (old.font, old.size):
            operators.append(f"/{self._used_font(new.font).name} {decimal(new.size)} Tf")
        if new.color != old.color:
            operators.append(f"{components(new.color)} rg")
        if new.is_emboldened and new != old:
            operators.append(f"2 Tr {decimal(new.size // 36)} w {components(new.color)} RG")
        elif old.is_emboldened and not new.is_emboldened:
            operators.append("0 Tr")
        if new.rise != old.rise:
            operators.append(f"{decimal(new.rise)} Ts")
        if new.stretch != old.stretch:
            operators.append(f"{100 * new.stretch:.2f} Tz")
        return f"]TJ {' '.join(operators)}[" if operators else ""

    def _run_code(self, run: GlyphRun) -> str:
        style, glyphs, advances, offset = run
        own = tuple(map(self.use(style.font, glyphs).__getitem__, glyphs))
        self.shows_missing_glyph |= _MISSING_GLYPH in glyphs
        self.longest_string = max(self.longest_string, 2 * len(glyphs))
        codes = map(glyph_code, glyphs)
        if advances[:-1] != own[:-1]:
            codes = map(add, codes, map(kern_code, [*map(sub, advances[:-1], own), 0]))
        return f"{move(offset)}({''.join(codes)}){move(advances[-1] - own[-1])}"

    def _used_font(self, font: Typeface) -> UsedFont:
        if font not in self.fonts:
            self.fonts[font] = UsedFont(f"{self._font_prefix}{len(self.fonts) + 1}", {})
        return self.fonts[font]


def base_style(style: RunStyle) -> RunStyle:
    """A base has nothing that would outlast its text object and reach the next."""
    return RunStyle(style.font, style.size, style.color)
