"""A pen sets words in one style, each distinct word once."""

from collections.abc import Iterable, Sequence
from itertools import filterfalse, groupby, repeat
from operator import mul
from typing import NamedTuple

from foliotab.model.colors import Color, components
from foliotab.model.content import Note
from foliotab.model.graphics import Graphic
from foliotab.model.lengths import decimal
from foliotab.model.style import Style
from foliotab.text.breaks import graphemes
from foliotab.text.font import Font, skip
from foliotab.text.fonts import FontSet
from foliotab.text.pairs import NOT_SIMPLE, Run

# A line's extent above and below its baseline, in thousandths of an em. Taller glyphs push it out.
_ASCENT, _DESCENT = 920, 300
_CACHED_WORDS = 15_000
OBJECT = "\ufffc"  # The text of a piece that cannot be cut, such as a note's mark.


class LinkTo(NamedTuple):
    address: str


class NoGlyph(NamedTuple):
    char: str


class Drawing(NamedTuple):
    graphics: Sequence[Graphic]  # Measured from the baseline.
    give: int = 0  # How much narrower it can be set.


class Underline(NamedTuple):
    color: Color
    strikes: bool = False  # It runs through the text instead.


class Mark(NamedTuple):
    """Something that goes with a stretch of a word or line, besides its glyphs."""

    x: int
    width: int
    subject: LinkTo | NoGlyph | Note | Drawing | Underline


class Levels(NamedTuple):
    """Those of the bidirectional algorithm, for a word and for its gap. Odd ones run from right to left."""

    own: int
    gap: int


class Word(NamedTuple):
    """Shaped text, and the space that parts it from the word before it on a line.

    Its code starts and ends in the base style. A word of several styles has its pieces in `parts`.
    """

    width: int
    code: str
    above: int
    below: int
    marks: tuple[Mark, ...]
    gap: int
    gap_code: str
    text: str
    pen: "Pen"
    parts: tuple["Word", ...] = ()
    levels: Levels | None = None


class Pen:
    def __init__(self, style: Style, fonts: FontSet, base: "Pen | None") -> None:
        self.style = style
        self.base = base or self
        self.unit = style.size // 1000  # The length of a thousandth of an em.
        self.font = fonts.main(style)
        # Scripts have no line height of their own: they raise a line only if their ink does.
        self.above = 0 if style.rise or style.leading else _ASCENT * self.unit
        self.below = 0 if style.rise or style.leading else _DESCENT * self.unit
        self._fonts = fonts
        self._words: dict[str, Word] = {}
        self._prepared = 0  # So many are kept beyond the capacity, since their turn is still to come.
        self.capacity: int = base.capacity if base else _CACHED_WORDS
        self.state = self._selection(self.font) + f" {components(style.color)} rg"
        self._enter, self._leave = self._switches(self.font)
        top, bottom = self.font.ascii_ink
        fits_line = not style.rise and top * self.unit <= self.above and bottom * self.unit <= self.below
        self._bulk = fonts.bulk_shaper(self.font) if fits_line else None
        space = self.font.shape(" ", style.size, style.rise)
        self.space = space.width * self.unit
        self.space_code = self.in_style(space.code)

    def contenders(self, texts: Sequence[str], width: int) -> Sequence[str]:
        """For each text that is wider than `width`, one that is like it and as wide. There may be others."""
        return self._bulk.contenders(texts, width // self.unit) if self._bulk else texts

    def widths(self, texts: Sequence[str]) -> list[int]:
        """As `shape`, without the code."""
        units = self._bulk.widths(Run(texts)) if self._bulk else [NOT_SIMPLE] * len(texts)
        return list(map(mul, units, repeat(self.unit)))

    def shape(self, texts: Sequence[str]) -> tuple[list[int], list[str]]:
        """The width and code of many texts. Those that `words` must set get a width past any page."""
        units, codes = (
            self._bulk.shape(Run(texts)) if self._bulk else ([NOT_SIMPLE] * len(texts), [""] * len(texts))
        )
        if self._enter:
            codes = [f"{self._enter}{code}{self._leave}" for code in codes]
        return list(map(mul, units, repeat(self.unit))), codes

    def words(self, texts: Sequence[str]) -> list[Word]:
        try:
            return list(map(self._words.__getitem__, texts))
        except KeyError:
            self._add(texts)
            return list(map(self._words.__getitem__, texts))

    def word(self, text: str) -> Word:
        return self.words((text,))[0]

    def reversed_word(self, text: str) -> Word:
        """One that runs from right to left."""
        key = f"\n{text}"  # No word holds a line break.
        if key not in self._words:
            self._add(())
            self._words[key] = self._shape_whole(text, right_to_left=True)
        return self._words[key]

    def prepare(self, texts: Iterable[str]) -> None:
        """Shape the words that are about to be asked for, all at once."""
        self._prepared = 0
        self._add(texts)
        self._prepared = len(self._words)

    def _add(self, texts: Iterable[str]) -> None:
        if len(self._words) > self.capacity + self._prepared:
            self._words.clear()
            self._prepared = 0
        new = list(dict.fromkeys(filterfalse(self._words.__contains__, texts)))
        widths, codes = self.shape(new)
        shared = map(repeat, (self.above, self.below, (), self.space, self.space_code))
        fields = zip(widths, codes, *shared, new, repeat(self), repeat(()), repeat(None), strict=False)
        self._words.update(zip(new, map(tuple.__new__, repeat(Word), fields), strict=False))
        for text, width in zip(new, widths, strict=True):
            if width >= NOT_SIMPLE:
                self._words[text] = self._shape_whole(text)

    def atom(self, width: int, above: int, below: int, marks: tuple[Mark, ...] = (), code: str = "") -> Word:
        """A piece that cannot be cut. Without code, it only moves the pen."""
        code = code or skip(round(width / self.base.unit))
        return Word(width, code, above, below, marks, self.space, self.space_code, OBJECT, self)

    def in_style(self, code: str) -> str:
        return f"{self._enter}{code}{self._leave}"

    def tidy(self, code: str) -> str:
        """Drop the changes of style between words that are all this pen's."""
        return code.replace(self._leave + self._enter, "") if self._enter else code

    def _shape_whole(self, text: str, right_to_left: bool = False) -> Word:
        style, unit = self.style, self.unit
        width, above, below = 0, self.above, self.below
        codes, marks = [], []
        for font, run in self._runs(text)[:: -1 if right_to_left else 1]:
            shaped = font.shape(run, style.size, style.rise, right_to_left)
            enter, leave = (self._enter, self._leave) if font is self.font else self._switches(font)
            codes.append(f"{enter}{shaped.code}{leave}")
            marks += [Mark(width, 0, NoGlyph(char)) for char in shaped.missing]
            width += shaped.width * unit
            above = max(above, shaped.top * unit + style.rise)
            below = max(below, shaped.bottom * unit - style.rise)
        return Word(
            width, "".join(codes), above, below, tuple(marks), self.space, self.space_code, text, self
        )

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

    def _selection(self, font: Font) -> str:
        style = self.style
        selection = f"/{font.resource} {decimal(style.size)} Tf"
        if style.bold and not font.face.bold:  # The family has no bold, so outlines are stroked as well.
            selection += f" 2 Tr {decimal(style.size // 36)} w {components(style.color)} RG"
        return selection

    def _switches(self, font: Font) -> tuple[str, str]:
        """The code that changes from the base style to this one in `font`, and back."""
        style, base = self.style, self.base
        enter, leave = [], []
        if (selection := self._selection(font)) != (normal := base._selection(base.font)):
            enter.append(selection)
            leave.append(normal + " 0 Tr" * (" Tr " in selection))
        if style.color != base.style.color:
            enter.append(f"{components(style.color)} rg")
            leave.append(f"{components(base.style.color)} rg")
        if style.rise:
            enter.append(f"{decimal(style.rise)} Ts")
            leave.append("0 Ts")
        leave += [""] * (font is not self.font)  # So that `tidy` never takes it for the pen's own.
        return (f"]TJ {' '.join(enter)}[", f"]TJ {' '.join(leave)}[") if enter else ("", "")
