"""A pen sets words in one style, each distinct word once."""

import re
from collections.abc import Sequence
from functools import cached_property, partial
from itertools import groupby
from typing import Any, NamedTuple

from foliotab.model.colors import Color
from foliotab.model.content import Note
from foliotab.model.glyphs import GlyphRun, Pieces, RunStyle
from foliotab.model.graphics import Graphic
from foliotab.model.joined_texts import rewritten
from foliotab.model.style import Style
from foliotab.text.fonts.font import MINUS_FOR_HYPHEN, Font
from foliotab.text.fonts.font_set import FontSet
from foliotab.text.lines.breaks import graphemes
from foliotab.text.shaping.alphabet import Alphabet
from foliotab.text.shaping.arrays import ShapedTexts, shape_texts

# A line's extent above and below its baseline, in thousandths of an em. Taller glyphs push it out.
_ASCENT, _DESCENT = 920, 300
_CACHED_WORDS = 4000
_SIGN = re.compile(r"-(?<![^\s\0($€£¥]-)(?=[$€£¥]?[.,]?\d)")  # A hyphen at the start of a number.
OBJECT = "\ufffc"  # The text of a piece that cannot be cut, such as a note's mark.


class LinkTo(NamedTuple):
    address: str


class NoGlyph(NamedTuple):
    char: str


class Fault(NamedTuple):
    """A warning, for the stage that knows the row."""

    cause: str
    remedy: str
    kind: str = ""  # Of those that have the same, only the first is reported.


class TurnedBlock(NamedTuple):
    block: Any
    degrees: float
    x: int  # Where its first baseline starts, from the start of the word's baseline.
    y: int


class Drawing(NamedTuple):
    """What a piece shows besides its glyphs: rules or a picture, turned lines, or a table within the line."""

    graphics: Sequence[Graphic] = ()  # Measured from the baseline.
    give: int = 0  # How much narrower it can be set.
    table: object = None
    table_top: int = 0  # Above the baseline.
    turned: TurnedBlock | None = None


class Underline(NamedTuple):
    color: Color
    strikes: bool = False  # It runs through the text instead.


class Mark(NamedTuple):
    """Something that goes with a stretch of a word or line, besides its glyphs."""

    x: int
    width: int
    subject: LinkTo | NoGlyph | Fault | Note | Drawing | Underline

    @property
    def is_report(self) -> bool:
        """Whether it tells of something, and draws nothing."""
        return isinstance(self.subject, NoGlyph | Fault | Note)


class Levels(NamedTuple):
    """Those of the bidirectional algorithm, for a word and for its gap. Odd ones run from right to left."""

    own: int
    gap: int


class Word(NamedTuple):
    """Shaped text, and the space that parts it from the word before it on a line.

    A word of several styles has a word for each in `parts`.
    """

    width: int
    pieces: Pieces
    above: int
    below: int
    marks: tuple[Mark, ...]
    gap: int
    gap_pieces: Pieces
    text: str
    pen: "Pen"
    parts: tuple["Word", ...] = ()
    levels: Levels | None = None


class Pen:
    def __init__(self, style: Style, fonts: FontSet, alphabets: dict[Font, Alphabet]) -> None:
        """Pens share `alphabets`, since an alphabet serves its font in every size and colour."""
        self.style = style
        self.unit = style.size // 1000  # The length of a thousandth of an em.
        self.font = fonts.main(style)
        self.run_style = self._run_style(self.font)
        # Scripts and TeX's text have no line height of their own: they raise a line only if their ink does.
        self._has_line_height = not (style.rise or style.leading)
        self.above = _ASCENT * self.unit if self._has_line_height else 0
        self.below = _DESCENT * self.unit if self._has_line_height else 0
        self._shows_minus = style.has_true_minus and self.font.covers("−")
        self._fonts = fonts
        self._alphabets = alphabets
        self._words: dict[tuple[str, bool], Word] = {}
        space = self.font.shape(" ", self.run_style)
        self.space, self.space_pieces = space.width * self.unit, space.pieces

    def shape_all(self, texts: Sequence[str]) -> ShapedTexts:
        """Many texts at once. Those that are simple come out as their words would, with this pen's height."""
        if self._shows_minus:
            texts = rewritten(texts, partial(_SIGN.sub, MINUS_FOR_HYPHEN))
        return shape_texts(texts, self._alphabet, self._uses_alphabet and not self.style.rise)

    def word(self, text: str, right_to_left: bool = False) -> Word:
        word = self._words.get((text, right_to_left))
        if word is None:
            if len(self._words) > _CACHED_WORDS:
                self._words.clear()
            shown = _SIGN.sub(MINUS_FOR_HYPHEN, text) if self._shows_minus and "-" in text else text
            word = self._shape(shown, right_to_left)
            word = self._words[text, right_to_left] = word if shown == text else word._replace(text=text)
        return word

    def atom(
        self, width: int, above: int, below: int, marks: tuple[Mark, ...] = (), pieces: Pieces = ()
    ) -> Word:
        """A word that cannot be cut. Without pieces, it only takes room."""
        return Word(
            width, pieces or (width,), above, below, marks, self.space, self.space_pieces, OBJECT, self
        )

    @cached_property
    def _alphabet(self) -> Alphabet:
        if self.font not in self._alphabets:
            self._alphabets[self.font] = Alphabet(self.font, _ASCENT, _DESCENT)
        return self._alphabets[self.font]

    @cached_property
    def _uses_alphabet(self) -> bool:
        return not self.font.is_contextual

    def _shape(self, text: str, right_to_left: bool) -> Word:
        found = self._alphabet.look_up_word(text) if self._uses_alphabet and not right_to_left else None
        if found is None:
            return self._shape_by_harfbuzz(text, right_to_left)
        glyphs, advances = found
        unit, above, below = self.unit, self.above, self.below
        if not self._has_line_height:
            tops, bottoms = zip(*map(self.font.ink, glyphs), strict=True)
            above, below = (
                max(0, max(tops) * unit + self.style.rise),
                max(0, max(bottoms) * unit - self.style.rise),
            )
        run = GlyphRun(self.run_style, glyphs, advances)
        return Word(sum(advances) * unit, (run,), above, below, (), self.space, self.space_pieces, text, self)

    def _shape_by_harfbuzz(self, text: str, right_to_left: bool) -> Word:
        rise, unit = self.style.rise, self.unit
        width, above, below = 0, self.above, self.below
        pieces: Pieces = ()
        marks: tuple[Mark, ...] = ()
        runs = self._runs(text)
        for font, run in reversed(runs) if right_to_left else runs:
            shaped = font.shape(
                run, self.run_style if font is self.font else self._run_style(font), right_to_left
            )
            pieces += shaped.pieces
            if shaped.missing:
                marks += tuple(Mark(width, 0, NoGlyph(char)) for char in shaped.missing)
            width += shaped.width * unit
            above = max(above, shaped.top * unit + rise)
            below = max(below, shaped.bottom * unit - rise)
        return Word(width, pieces, above, below, marks, self.space, self.space_pieces, text, self)

    def _run_style(self, font: Font) -> RunStyle:
        style = self.style
        return RunStyle(font, style.size, style.color, style.rise, style.bold and not font.face.bold)

    def _runs(self, text: str) -> list[tuple[Font, str]]:
        if self.font.covers(text):
            return [(self.font, text)]
        runs = [(own, "".join(run)) for own, run in groupby(graphemes(text), self.font.covers)]
        return [each for own, run in runs for each in ([(self.font, run)] if own else self._borrowed(run))]

    def _borrowed(self, text: str) -> list[tuple[Font, str]]:
        """One font for the whole stretch if any has it, so that letters join and match."""
        if font := self._fonts.covering(text, self.style):
            return [(font, text)]
        fonts = groupby(graphemes(text), lambda each: self._fonts.covering(each, self.style) or self.font)
        return [(font, "".join(run)) for font, run in fonts]
