"""Sets headings and paragraphs as lines that can flow from frame to frame."""

from typing import NamedTuple

from foliotab.measure.blocks import BlockSetter
from foliotab.model.content import plain_text
from foliotab.model.prose import Heading, Paragraph
from foliotab.text.lines.filling import Block, stacked
from foliotab.text.typesetter import NO_CONTEXT

# In em of the running text.
_HEADING_SIZES = {1: 1.6, 2: 1.25, 3: 1.0}
_EXTRA_LEADING = 0.12


class Prose(NamedTuple):
    name: str
    lines: list[Block]
    heights: list[int]  # Of the lines, with the space between them.
    em: int
    space_before: int
    space_after: int
    level: int  # Of a heading, or 0.
    text: str

    @property
    def is_heading(self) -> bool:
        return self.level > 0

    @property
    def height(self) -> int:
        return sum(self.heights)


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
    lines = [stacked([line]) for line in block.lines]
    heights = [line.height + round(em * _EXTRA_LEADING) for line in lines]
    return Prose(
        name,
        lines,
        heights,
        em,
        before,
        after,
        item.level if isinstance(item, Heading) else 0,
        plain_text(item.content),
    )
