"""Shaped text: glyphs and their advances. Advances are in thousandths of the em of their style."""

from collections.abc import Hashable
from typing import NamedTuple, Protocol

from foliotab.model.arrays import Integers
from foliotab.model.colors import Color


class Typeface(Hashable, Protocol):
    def advance(self, glyph: int) -> int:
        """The glyph's own, without kerning."""


class RunStyle(NamedTuple):
    font: Typeface
    size: int
    color: Color
    rise: int = 0
    is_emboldened: bool = False  # The family has no bold, so the outlines are stroked as well.
    stretch: float = 1.0  # Of the widths of its glyphs.


class GlyphRun(NamedTuple):
    style: RunStyle
    glyphs: tuple[int, ...]
    advances: tuple[int, ...]
    offset: int = 0  # A move before the first glyph.


class Spelled(NamedTuple):
    """Glyphs that do not map back to their text one by one, with the text that they copy as."""

    text: str
    pieces: "Pieces"


# What a word or a line shows, from left to right. An integer is a move to the right, as a length.
Pieces = tuple[GlyphRun | Spelled | int, ...]
_MOVES = frozenset([int])


class GlyphLines(NamedTuple):
    """The lines of many cells in one style.

    Line `n` shows `glyphs[starts[n]:stops[n]]`. After each line comes at least one glyph that is not shown.
    """

    style: RunStyle
    glyphs: Integers
    advances: Integers
    starts: Integers
    stops: Integers
    widths: Integers  # As lengths.
    first_lines: Integers  # Of each cell. Every cell has at least one line.


def has_glyphs(pieces: Pieces) -> bool:
    return not _MOVES.issuperset(map(type, pieces))
