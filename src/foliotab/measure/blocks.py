"""Sets content in a given room and draws it. What does not fit or has no glyph is reported here."""

import unicodedata
from collections.abc import Iterator

from foliotab.errors import FoliotabError, located
from foliotab.model.content import Content
from foliotab.model.graphics import Box, Glyphs, Graphic, Link
from foliotab.model.lengths import shown
from foliotab.model.style import Style
from foliotab.report import Log
from foliotab.text.lines import Block, Line
from foliotab.text.pen import LinkTo, NoGlyph
from foliotab.text.typesetter import Context, Typesetter


class BlockSetter:
    def __init__(self, typesetter: Typesetter, log: Log) -> None:
        self.typesetter = typesetter
        self.log = log

    def set(
        self, content: Content, style: Style, room: int, align: str, context: Context, place: str
    ) -> Block:
        with located(place):
            block = self.typesetter.set(content, style, max(0, room), align, context)
        if block.width > max(0, room):
            cause = f"{shown(max(0, room))} between the paddings is too narrow for a single character"
            raise FoliotabError(cause, "Give it more width, or use a smaller --font-size", place)
        for line in block.lines:
            for mark in line.marks:
                if isinstance(mark.subject, NoGlyph):
                    self._warn_of(mark.subject.char, place)
        return block

    def draw(self, block: Block, x: int, baseline: int) -> list[Graphic]:
        if not block.width:
            return []
        graphics: list[Graphic] = [Glyphs(x, baseline, self.typesetter.base.state, block.code())]
        for line, y in zip(block.lines, block.baselines, strict=True):
            graphics += _links(line, x + line.x, baseline + y)
        return graphics

    def box(self, block: Block, x: int = 0) -> Box:
        return Box(block.height, self.draw(block, x, block.above))

    def _warn_of(self, char: str, place: str) -> None:
        name = f"U+{ord(char):04X} {unicodedata.name(char, '')}".strip()
        cause = f"the font has no glyph for {name}, so a box stands for it here and wherever else it occurs"
        self.log.warn(cause, "Choose a --font that has it", place, once=("glyph", char))


def _links(line: Line, x: int, baseline: int) -> Iterator[Link]:
    """One link for each run of words with the same address."""
    link = None
    for mark in line.marks:
        if not isinstance(mark.subject, LinkTo):
            continue
        height = line.above + line.below
        if link and link.address == mark.subject.address and x + mark.x - link.x - link.width < height // 2:
            link = link._replace(width=x + mark.x + mark.width - link.x)
            continue
        if link:
            yield link
        link = Link(x + mark.x, baseline - line.above, mark.width, height, mark.subject.address)
    if link:
        yield link
