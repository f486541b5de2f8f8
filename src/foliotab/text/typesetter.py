"""Sets content: turns text, notes and fields into words, and words into a block of lines."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from foliotab.model.colors import Color
from foliotab.model.content import Content, Field, Note, Text
from foliotab.model.style import Style
from foliotab.text.breaks import find_hyphenator, has_unspaced_script, unspaced_words
from foliotab.text.font import skip
from foliotab.text.fonts import FontSet
from foliotab.text.lines import Block, Line, fill, line_width, make_line, stacked
from foliotab.text.pen import LinkTo, Mark, Pen, Word
from foliotab.text.words import OBJECT, joined, linked

LETTERS = "abcdefghijklmnopqrstuvwxyz"

_LINK_COLOR: Color = (0x12, 0x45, 0x8C)
_CACHED_PENS = 256
_LINE_BREAK = re.compile("\r\n|[\n\r\v\f\x85\u2028\u2029]")
_SEPARATOR = re.compile(f"({_LINE_BREAK.pattern}| )")


@dataclass(frozen=True)
class Context:
    """What fields and notes print as. A note without a mark here is only measured."""

    fields: Mapping[str, str] = field(default_factory=dict)
    marks: Mapping[Note, str] = field(default_factory=dict)


NO_CONTEXT = Context()


class Typesetter:
    """All the code that it makes starts and ends in the state of its `base` pen."""

    def __init__(
        self, fonts: FontSet, style: Style, language: str | None = None, note_count: int = 0
    ) -> None:
        self.base = Pen(style, fonts, None)
        self._fonts = fonts
        self._pens: dict[Style, Pen] = {}
        self._hyphenator = find_hyphenator(language) if language else None
        self._letters = LETTERS[: max(1, note_count)]

    def pen(self, style: Style) -> Pen:
        if style == self.base.style:
            return self.base
        if style not in self._pens:
            if len(self._pens) >= _CACHED_PENS:
                self._pens.clear()
            self._pens[style] = Pen(style, self._fonts, self.base)
        return self._pens[style]

    def set(
        self, content: Content, style: Style, room: int, align: str, context: Context = NO_CONTEXT
    ) -> Block:
        lines: list[Line] = []
        for words in self.paragraphs(content, style, context):
            *full, last = self.fill(words, room)
            lines += [make_line(line, room, align) for line in full]
            lines.append(make_line(last, room, "left" if align == "justify" else align))
        return stacked(lines)

    def natural_width(self, content: Content, style: Style, context: Context = NO_CONTEXT) -> int:
        return max(map(line_width, self.paragraphs(content, style, context)))

    def fill(self, words: list[Word], room: int) -> list[list[Word]]:
        return fill(words, room, self._hyphenator)

    def paragraphs(self, content: Content, style: Style, context: Context = NO_CONTEXT) -> list[list[Word]]:
        """The words between explicit line breaks. No list is empty."""
        pen = self.pen(style)
        if isinstance(content, str) and content.isascii() and content.isprintable():
            return [pen.words(content.rstrip().split(" "))]
        gatherer = _Gatherer(pen)
        for piece in self._pieces(content, style, None, context):
            gatherer.add(*piece)
        return gatherer.finish()

    def _pieces(
        self, content: Content, style: Style, link: LinkTo | None, context: Context
    ) -> Iterator[tuple[str | Word, Pen, LinkTo | None]]:
        if isinstance(content, str):
            yield content, self.pen(style), link
        elif isinstance(content, Field):
            yield context.fields.get(content.name, "0"), self.pen(style), link
        elif isinstance(content, Note):
            pen = self.pen(style._replace(bold=False, italic=False).scripted("super"))
            yield self._note_mark(content, pen, context), pen, None
        elif isinstance(content, Text):
            if content.link:
                style, link = style._replace(color=_LINK_COLOR), LinkTo(content.link)
            style = style.under(content)
            style = style.scripted(content.script) if content.script else style
            yield from self._pieces(content.content, style, link, context)
        else:
            for item in content:
                yield from self._pieces(item, style, link, context)

    def _note_mark(self, note: Note, pen: Pen, context: Context) -> Word:
        """Letters start afresh in each part, so each takes the room of the widest one that can occur."""
        if note.mark:
            word = pen.word(note.mark)
        else:
            letters = pen.words(self._letters)
            slot = max(letter.width for letter in letters)
            word = pen.word(context.marks.get(note, "a"))
            if word.width > slot:
                code = f"]TJ {100 * slot / word.width:.2f} Tz[{word.code}]TJ 100 Tz["
            else:
                code = word.code + skip((slot - word.width) // self.base.unit)
            word = word._replace(
                width=slot, code=code, above=max(letter.above for letter in letters), below=0
            )
        return word._replace(text=OBJECT, marks=(*word.marks, Mark(0, word.width, note)))


class _Gatherer:
    """Collects pieces of text into words and paragraphs."""

    def __init__(self, pen: Pen) -> None:
        self._blank = pen.word("")
        self._paragraphs: list[list[Word]] = [[]]
        self._parts: list[Word] = []
        self._gap = (0, "")

    def add(self, piece: str | Word, pen: Pen, link: LinkTo | None) -> None:
        if isinstance(piece, Word):
            if self._parts and _cites(self._parts[-1]) and _cites(piece):
                self._parts.append(pen.word(","))
            self._parts.append(piece)
            return
        for token in _SEPARATOR.split(piece.replace("\t", " ")):
            if token == " ":
                self._end_word((pen.space, pen.space_code))
            elif _LINE_BREAK.match(token):
                self._end_paragraph()
                self._paragraphs.append([])
            elif token:
                for index, word in enumerate(
                    unspaced_words(token) if has_unspaced_script(token) else [token]
                ):
                    if index:
                        self._end_word((0, ""))
                    self._parts.append(linked(pen.word(word), link))

    def finish(self) -> list[list[Word]]:
        self._end_paragraph()
        while len(self._paragraphs) > 1 and not self._paragraphs[-1][-1].text:
            self._paragraphs.pop()
        return self._paragraphs

    def _end_word(self, next_gap: tuple[int, str]) -> None:
        word = joined(self._parts) if self._parts else self._blank
        gap, gap_code = self._gap
        self._paragraphs[-1].append(
            word if word.gap_code == gap_code else word._replace(gap=gap, gap_code=gap_code)
        )
        self._parts, self._gap = [], next_gap

    def _end_paragraph(self) -> None:
        self._end_word((0, ""))
        words = self._paragraphs[-1]
        while len(words) > 1 and not words[-1].text:
            words.pop()


def _cites(word: Word) -> bool:
    return any(isinstance(mark.subject, Note) for mark in word.marks)
