"""Sets content: turns text, notes and fields into words, and words into a block of lines."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from foliotab.model.arrays import Integers
from foliotab.model.colors import parse_color
from foliotab.model.content import INDENT, LINK_COLOR, Content, Field, Inline, Note, Text
from foliotab.model.glyphs import GlyphRun
from foliotab.model.graphics import Rect
from foliotab.model.lengths import LARGEST, PT
from foliotab.model.pictures import Image, RefusedImage
from foliotab.model.style import Style
from foliotab.model.tex import (
    FONT_PREFIX,
    Formula,
    Nested,
    Overlay,
    PictureBox,
    Rotated,
    Space,
    Styled,
    TurnedLabel,
    Type,
)
from foliotab.text.fonts.font import Font
from foliotab.text.fonts.font_set import FontSet
from foliotab.text.lines.bidi import has_right_to_left, with_levels
from foliotab.text.lines.breaks import find_hyphenator
from foliotab.text.lines.filling import Block, Line, fill, line_width, make_line, stacked
from foliotab.text.lines.hanging import without_indent
from foliotab.text.lines.paragraphs import Adornments, Gatherer, Piece
from foliotab.text.lines.words import joined
from foliotab.text.pictures import PictureRoom, image_word, missing_picture_word, picture_fault, picture_word
from foliotab.text.shaping.alphabet import Alphabet
from foliotab.text.shaping.formula import formula_word
from foliotab.text.shaping.pen import OBJECT, Drawing, LinkTo, Mark, Pen, Underline, Word
from foliotab.text.turning import turned_word

LETTERS = "abcdefghijklmnopqrstuvwxyz"

_CACHED_PENS = 256
_style_of = lru_cache(_CACHED_PENS)(Type.style)
_IS_WORD = re.compile("[!-~\xa1-\u052f\u2010-\u2027\u2030-\u2bff]+").fullmatch
_UNSTYLED = frozenset((str, Field))


class Context(NamedTuple):
    """What fields and notes print as. A note without a mark here is only measured."""

    fields: Mapping[str, str] = MappingProxyType({})
    marks: Mapping[Note, str] = MappingProxyType({})

    def text_of(self, piece: str | Field) -> str:
        return piece if isinstance(piece, str) else self.fields.get(piece.name, "0")


NO_CONTEXT = Context()


class Typesetter:
    """Its `base` pen has the style of the table or the prose, whose em other sizes refer to."""

    set_nested: Callable[[Nested, int | None, Context], Word]  # Given by the stage that can set tables.

    def __init__(self, fonts: FontSet, style: Style, language: str | None = None) -> None:
        self._alphabets: dict[Font, Alphabet] = {}
        self.base = Pen(style, fonts, self._alphabets)
        self._fonts = fonts
        self._pens: dict[Style, Pen] = {}
        self.hyphenator = find_hyphenator(language) if language else None
        self.right_to_left = False  # The direction of a paragraph without letters.
        self.note_count = 0  # How many distinct notes there are to letter.
        self._space_word = lru_cache(_CACHED_PENS)(self._make_space_word)
        self.picture_room = PictureRoom()

    def pen(self, style: Style) -> Pen:
        if style == self.base.style:
            return self.base
        if style not in self._pens:
            if len(self._pens) >= _CACHED_PENS:
                self._pens.clear()
            self._pens[style] = Pen(style, self._fonts, self._alphabets)
        return self._pens[style]

    def set(
        self, content: Content, style: Style, room: int, align: str, context: Context = NO_CONTEXT
    ) -> Block:
        lines: list[Line] = []
        # TeX leaves ragged lines as short as they come.
        hyphenator = None if style.leading and align != "justify" else self.hyphenator
        paragraphs, indent = self.paragraphs(content, style, context, room), 0
        if align == "left" and not style.leading and paragraphs[0][0].text.startswith(INDENT):
            paragraphs, indent = without_indent(paragraphs, room)
        for words in paragraphs:
            *full, last = fill(words, room - indent, hyphenator)
            for line in full:
                lines.append(make_line(line, room, align, self.base.unit))
            last_align = _starting_side(words) if align == "justify" else align
            lines.append(make_line(last, room, last_align, self.base.unit))
        if indent:
            lines = [line._replace(x=line.x + indent) for line in lines]
        return stacked(lines, round(style.leading * style.size))

    def natural_width(self, content: Content, style: Style, context: Context = NO_CONTEXT) -> int:
        return max(map(line_width, self.paragraphs(content, style, context)))

    def natural_widths(self, texts: Sequence[str], style: Style) -> Integers:
        """`natural_width` of each of many texts."""
        pen = self.pen(style)
        shaped = pen.shape_all(texts)
        widths = shaped.widths * pen.unit
        for place in np.flatnonzero(~shaped.is_simple).tolist():
            widths[place] = self.natural_width(texts[place], style)
        return widths

    def count_lines(self, words: list[Word], room: int) -> int:
        return len(fill(words, room, self.hyphenator))

    def paragraphs(
        self, content: Content, style: Style, context: Context = NO_CONTEXT, room: int | None = None
    ) -> list[list[Word]]:
        """The words between explicit line breaks. No list is empty. A nested table keeps within `room`."""
        pen = self.pen(style)
        if isinstance(content, Field):
            content = context.text_of(content)
        elif isinstance(content, tuple) and _UNSTYLED.issuperset(map(type, content)):
            content = "".join(map(context.text_of, content))
        if isinstance(content, str) and content.isascii() and content.isprintable():
            return [list(map(pen.word, content.rstrip().split(" ")))]
        if isinstance(content, tuple) and (word := self._as_one_word(content, style)):
            return [[word]]
        gatherer = Gatherer(pen)
        for piece in self._pieces(content, style, (), context, room):
            gatherer.add(*piece)
        return [
            with_levels(words, self.right_to_left)
            if any(has_right_to_left(word.text) for word in words)
            else words
            for words in gatherer.finish()
        ]

    def _as_one_word(self, content: tuple[Content, ...], style: Style) -> Word | None:
        """Most cells that mix TeX's types are a number with a sign or a unit, and have nothing to gather."""
        parts = []
        for item in content:
            if type(item) is Space:
                parts.append(self._space_word(item))
            elif (
                type(item) is Styled
                and item.type.is_bare
                and isinstance(item.content, str)
                and _IS_WORD(item.content)
            ):
                parts.append(self.pen(self.styled(item.type, style)).word(item.content))
            elif type(item) is tuple and (word := self._as_one_word(item, style)):
                parts.append(word)
            else:
                return None
        return joined(parts) if parts else None

    def _make_space_word(self, space: Space) -> Word:
        base, em = self.base, self.base.style.size
        width = round(space.width * 1000) * base.unit
        above, below = round(space.above * em), round(space.below * em)
        if space.color is None or width <= 0:
            return base.atom(width, above, below)
        rule = Drawing([Rect(0, -above, width, above + below, space.color)])
        return base.atom(width, above, below, (Mark(0, width, rule),))

    def styled(self, type: Type, style: Style) -> Style:
        return _style_of(type, self.base.style.size, bool(style.leading))

    def _pieces(
        self, content: Content, style: Style, adornments: Adornments, context: Context, room: int | None
    ) -> Iterator[Piece]:
        if isinstance(content, str):
            yield content, self.pen(style), adornments
        elif isinstance(content, Styled):
            yield from self._styled_pieces(content, style, context)
        elif isinstance(content, Inline):
            yield self._atom(content, style, context, room), self.base, adornments
        elif isinstance(content, Field):
            yield context.text_of(content), self.pen(style), adornments
        elif isinstance(content, Note):
            pen = self.pen(style._replace(bold=False, italic=False).scripted("super"))
            yield self._note_mark(content, pen, context), pen, ()
        elif isinstance(content, Text):
            if content.link:
                style, adornments = style._replace(color=parse_color(LINK_COLOR)), (LinkTo(content.link),)
            style = style.under(content)
            style = style.scripted(content.script) if content.script else style
            yield from self._pieces(content.content, style, adornments, context, room)
        else:
            for item in content:
                yield from self._pieces(item, style, adornments, context, room)

    def _styled_pieces(self, styled: Styled, outer: Style, context: Context) -> Iterator[Piece]:
        type = styled.type
        adornments: Adornments = (LinkTo(type.link),) if type.link else ()
        adornments += (Underline(type.color),) * type.underline + (Underline(type.color, True),) * type.struck
        for text, pen, own in self._pieces(
            styled.content, self.styled(type, outer), adornments, context, None
        ):
            yield pen.word(text) if type.unbroken and isinstance(text, str) else text, pen, own

    def _atom(self, inline: Inline, style: Style, context: Context, room: int | None) -> Word:
        if isinstance(inline, Space):
            return self._space_word(inline)
        if isinstance(inline, Nested):
            return self.set_nested(inline, room, context)
        if isinstance(inline, Formula):
            math = self.styled(inline.type._replace(font=FONT_PREFIX + "symbols", bold=False), style)
            word = formula_word(inline.source, self.pen(math))
            if room and word.width > room:  # It cannot be broken, so it shrinks.
                size = max(PT, math.size * room // word.width // 1000 * 1000)
                return formula_word(inline.source, self.pen(math._replace(size=size)))
            return word
        if isinstance(inline, Image):
            return image_word(inline, self.pen(style), room, self.picture_room)
        if isinstance(inline, RefusedImage):
            fault = picture_fault(inline.source, inline.reason, inline.remedy)
            return missing_picture_word(fault, self.pen(style))
        if isinstance(inline, PictureBox):
            return self._picture_box(inline, room)
        if isinstance(inline, Rotated):
            block = self.set(inline.content, style, LARGEST, "left", context)
            return turned_word(block, inline.degrees, self.pen(style), isinstance(inline, TurnedLabel))
        assert isinstance(inline, Overlay)
        return self._overlay(inline.content, style, context)

    def _picture_box(self, box: PictureBox, room: int | None) -> Word:
        scale = min(
            self.base.style.size, (room or LARGEST) / box.width, self.picture_room.tallest / box.height
        )
        width, height, below = (int(each * scale) for each in (box.width, box.height, box.below))
        return picture_word(box.picture, width, height, below, self.base, box.alt)

    def _overlay(self, layers: Sequence[Content], style: Style, context: Context) -> Word:
        lines = [
            make_line(words, 0, "left", self.base.unit)
            for layer in layers
            for words in self.paragraphs(layer, style, context)
        ]
        width = max(line.width for line in lines)
        pieces = (*(piece for line in lines for piece in (*line.pieces, -line.width)), width)
        marks = tuple(mark for line in lines for mark in line.marks)
        return self.base.atom(
            width, max(line.above for line in lines), max(line.below for line in lines), marks, pieces
        )

    def _note_mark(self, note: Note, pen: Pen, context: Context) -> Word:
        """Letters start afresh in each part, so each takes the room of the widest one that can occur."""
        if note.mark:
            word = pen.word(note.mark)
        else:
            letters = list(map(pen.word, LETTERS[: max(1, self.note_count)]))
            slot = max(letter.width for letter in letters)
            word = pen.word(context.marks.get(note, "a"))
            pieces = (*word.pieces, slot - word.width)
            if word.width > slot:  # From aa on.
                narrow = pen.run_style._replace(stretch=slot / word.width)
                pieces = tuple(run._replace(style=narrow) for run in word.pieces if isinstance(run, GlyphRun))
            word = word._replace(
                width=slot, pieces=pieces, above=max(letter.above for letter in letters), below=0
            )
        return word._replace(text=OBJECT, marks=(*word.marks, Mark(0, word.width, note)))


def _starting_side(words: Sequence[Word]) -> str:
    if words[0].levels and min(word.levels.own for word in words if word.levels) % 2:
        return "right"
    return "left"
