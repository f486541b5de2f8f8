"""Sets content in a given room. What does not fit or cannot be shown is reported here."""

import unicodedata

from foliotab.errors import FoliotabError, located
from foliotab.model.content import Content
from foliotab.model.graphics import Figure
from foliotab.model.lengths import shown
from foliotab.model.style import Style
from foliotab.report import Log
from foliotab.text.lines.filling import Block
from foliotab.text.pictures import picture_fault
from foliotab.text.shaping.pen import Drawing, Fault, NoGlyph
from foliotab.text.typesetter import Context, Typesetter


class BlockSetter:
    def __init__(self, typesetter: Typesetter, log: Log) -> None:
        self.typesetter = typesetter
        self.log = log

    def set(
        self, content: Content, style: Style, room: int, align: str, context: Context, place: str
    ) -> Block:
        room = max(0, room)
        with located(place):
            block = self.typesetter.set(content, style, room, align, context)
        for line in block.lines:
            if line.width > room:
                cause = f"{shown(room)} between the paddings is too narrow for a single character"
                raise FoliotabError(cause, "Give it more width, or use a smaller --font-size", place)
            for mark in line.marks:
                if isinstance(mark.subject, NoGlyph):
                    self._warn_of(mark.subject.char, place)
                elif isinstance(mark.subject, Fault):
                    self.log.warn(*mark.subject[:2], place, once=mark.subject.kind or mark.subject)
                elif isinstance(mark.subject, Drawing):
                    self._check_pictures(mark.subject, place)
        return block

    def _check_pictures(self, drawing: Drawing, place: str) -> None:
        """Only now are they decoded, since the first reading needs no more than their sizes."""
        for figure in drawing.graphics:
            if isinstance(figure, Figure) and figure.picture.damage:
                fault = picture_fault(figure.picture.source, figure.picture.damage)
                self.log.warn(*fault[:2], place, once=fault)

    def _warn_of(self, char: str, place: str) -> None:
        name = f"U+{ord(char):04X} {unicodedata.name(char, '')}".strip()
        cause = f"no font has a glyph for {name}, so a box stands for it here and wherever else it occurs"
        remedy = "Install a font that has it, or name one with --fallback-fonts"
        if unicodedata.category(char) == "Cc":
            cause, remedy = f"the control character {name} is not printed, here or elsewhere", "Remove it"
        self.log.warn(cause, remedy, place, once=("glyph", char))
