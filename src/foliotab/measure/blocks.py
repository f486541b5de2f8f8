"""Sets content in a given room and draws it. What does not fit or has no glyph is reported here."""

import unicodedata
from collections.abc import Iterator, Sequence

from foliotab.errors import FoliotabError, located
from foliotab.model.content import Content
from foliotab.model.graphics import Box, Glyphs, Graphic, Group, Link, Rect
from foliotab.model.lengths import shown
from foliotab.model.style import Style
from foliotab.report import Log
from foliotab.text.lines import Block, Line
from foliotab.text.pen import Drawing, LinkTo, Mark, NoGlyph, Underline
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
        graphics: list[Graphic] = []
        if any("(" in line.code for line in block.lines):
            graphics.append(Glyphs(x, baseline, self.typesetter.base.state, block.code()))
        for line, y in zip(block.lines, block.baselines, strict=True):
            if line.marks:
                graphics.append(
                    Group(x + line.x, baseline + y, list(_marked(line, self.typesetter.base.style.size)))
                )
        return graphics

    def box(self, block: Block, x: int = 0) -> Box:
        return Box(block.height, self.draw(block, x, block.above))

    def _warn_of(self, char: str, place: str) -> None:
        name = f"U+{ord(char):04X} {unicodedata.name(char, '')}".strip()
        cause = f"no font has a glyph for {name}, so a box stands for it here and wherever else it occurs"
        remedy = "Install a font that has it, or name one with --fallback-fonts"
        if unicodedata.category(char) == "Cc":
            cause, remedy = f"the control character {name} is not printed, here or elsewhere", "Remove it"
        self.log.warn(cause, remedy, place, once=("glyph", char))


def _marked(line: Line, em: int) -> Iterator[Graphic]:
    """What the line's marks draw, measured from the start of its baseline."""
    above, below = max(line.above, em * 3 // 4), max(line.below, em // 4)
    for x, width, subject in _runs(line.marks, em * 2 // 3):
        if isinstance(subject, LinkTo):
            yield Link(x, -above, width, above + below, subject.address)
        elif isinstance(subject, Underline):
            yield Rect(x, -em // 4 if subject.strikes else em // 6, width, em // 25, subject.color)
        elif isinstance(subject, Drawing):
            yield Group(x, 0, subject.graphics)


def _runs(marks: Sequence[Mark], gap: int) -> list[Mark]:
    """A link or an underline runs on across the spaces between its words."""
    runs: list[Mark] = []
    latest: dict[LinkTo | Underline, int] = {}
    for mark in marks:
        if isinstance(mark.subject, LinkTo | Underline):
            index = latest.get(mark.subject)
            if index is not None and mark.x - runs[index].x - runs[index].width < gap:
                runs[index] = runs[index]._replace(width=mark.x + mark.width - runs[index].x)
                continue
            latest[mark.subject] = len(runs)
        runs.append(mark)
    return runs
