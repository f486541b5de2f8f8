"""Collects pieces of text into words and paragraphs."""

import re

from foliotab.model.content import Note
from foliotab.model.glyphs import Pieces
from foliotab.model.patterns import lazy_pattern
from foliotab.text.lines.breaks import has_unspaced_script, unspaced_words
from foliotab.text.lines.words import adorned, joined
from foliotab.text.shaping.pen import LinkTo, Pen, Underline, Word

Adornments = tuple[LinkTo | Underline, ...]
Piece = tuple[str | Word, Pen, Adornments]

_LINE_BREAK = re.compile("\r\n|[\n\r\v\f\x85\u2028\u2029]")
_SEPARATOR = lazy_pattern(f"({_LINE_BREAK.pattern}| )")


class Gatherer:
    def __init__(self, pen: Pen) -> None:
        self._blank = pen.word("")
        self._paragraphs: list[list[Word]] = [[]]
        self._parts: list[Word] = []
        self._gap: tuple[int, Pieces] = (0, ())

    def add(self, piece: str | Word, pen: Pen, adornments: Adornments) -> None:
        if isinstance(piece, Word):
            if self._parts and _cites(self._parts[-1]) and _cites(piece):
                self._parts.append(pen.word(","))
            self._parts.append(adorned(piece, adornments))
            return
        for token in _SEPARATOR.split(piece.replace("\t", " ")):
            if token == " ":
                self._end_word((pen.space, pen.space_pieces))
            elif _LINE_BREAK.match(token):
                self._end_paragraph()
                self._paragraphs.append([])
            elif token:
                for index, word in enumerate(
                    unspaced_words(token) if has_unspaced_script(token) else [token]
                ):
                    if index:
                        self._end_word((0, ()))
                    self._parts.append(adorned(pen.word(word), adornments))

    def finish(self) -> list[list[Word]]:
        self._end_paragraph()
        while len(self._paragraphs) > 1 and not self._paragraphs[-1][-1].text:
            self._paragraphs.pop()
        return self._paragraphs

    def _end_word(self, next_gap: tuple[int, Pieces]) -> None:
        word = joined(self._parts) if self._parts else self._blank
        gap, gap_pieces = self._gap
        self._paragraphs[-1].append(
            word if word.gap_pieces is gap_pieces else word._replace(gap=gap, gap_pieces=gap_pieces)
        )
        self._parts, self._gap = [], next_gap

    def _end_paragraph(self) -> None:
        self._end_word((0, ()))
        words = self._paragraphs[-1]
        while len(words) > 1 and not words[-1].text:
            words.pop()


def _cites(word: Word) -> bool:
    return any(isinstance(mark.subject, Note) for mark in word.marks)
