"""Sets headings and paragraphs as lines that can flow from frame to frame."""

from dataclasses import dataclass

from foliotab.measure.blocks import BlockSetter
from foliotab.model.content import plain_text
from foliotab.model.graphics import Box
from foliotab.model.prose import Heading, Paragraph
from foliotab.text.lines import stacked
from foliotab.text.typesetter import NO_CONTEXT

# In em of the running text.
_HEADING_SIZES = {1: 1.6, 2: 1.25, 3: 1.0}
_EXTRA_LEADING = 0.12


@dataclass(frozen=True)
class Prose:
    name: str
    lines: list[Box]
    space_before: int
    space_after: int
    is_heading: bool

    @property
    def height(self) -> int:
        return sum(line.height for line in self.lines)


def set_prose(item: Heading | Paragraph, blocks: BlockSetter, width: int) -> Prose:
    style = blocks.typesetter.base.style
    em = style.size
    name = f"{type(item).__name__.lower()} {plain_text(item.content)[:30]!r}"
    if isinstance(item, Heading):
        style = style._replace(bold=True, size=round(int(em * _HEADING_SIZES[item.level]), -3))
        align, before, after = "left", style.size * 5 // 4, em * 2 // 3
    else:
        align, before, after = item.align, em * 2 // 3, em * 2 // 3
    block = blocks.set(item.content, style, width, align, NO_CONTEXT, name)
    lines = [blocks.box(stacked([line])) for line in block.lines]
    lines = [line._replace(height=line.height + round(em * _EXTRA_LEADING)) for line in lines]
    return Prose(name, lines, before, after, isinstance(item, Heading))
