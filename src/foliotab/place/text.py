"""Draws a block of lines: its glyphs, and the links, underlines and rules that go with them."""

from collections.abc import Iterator, Sequence

from foliotab.measure.heights.stack import Stack
from foliotab.model.glyphs import has_glyphs
from foliotab.model.graphics import Box, Glyphs, Graphic, Group, Link, Rect, Turned
from foliotab.text.lines.filling import Block, Line
from foliotab.text.shaping.pen import Drawing, LinkTo, Mark, Underline


def draw_block(block: Block, x: int, baseline: int, em: int) -> list[Graphic]:
    """With its first baseline at (x, baseline). `em` is that of the table or the prose."""
    return [*draw_glyphs(block, x, baseline), *draw_marks(block, x, baseline, em)]


def draw_marks(block: Block, x: int, baseline: int, em: int) -> list[Graphic]:
    lines = zip(block.lines, block.baselines, strict=True)
    return [Group(x + line.x, baseline + y, list(_draw_marks(line, em))) for line, y in lines if line.marks]


def draw_glyphs(block: Block, x: int, baseline: int) -> list[Glyphs]:
    lines = zip(block.lines, block.baselines, strict=True)
    return [Glyphs(x + line.x, baseline + y, line.pieces) for line, y in lines if has_glyphs(line.pieces)]


def block_box(block: Block, em: int) -> Box:
    return Box(block.height, draw_block(block, 0, block.above, em))


def link_reach(above: int, below: int, em: int) -> tuple[int, int]:
    """How far a link reaches from the baseline, in a line that reaches this far."""
    return max(above, em * 3 // 4), max(below, em // 4)


def _draw_marks(line: Line, em: int) -> Iterator[Graphic]:
    """Measured from the start of the line's baseline."""
    above, below = link_reach(line.above, line.below, em)
    for x, width, subject in _joined_across_spaces(line.marks, em * 2 // 3):
        if isinstance(subject, LinkTo):
            yield Link(x, -above, width, above + below, subject.address)
        elif isinstance(subject, Underline):
            yield Rect(x, -em // 4 if subject.strikes else em // 6, width, em // 25, subject.color)
        elif isinstance(subject, Drawing) and isinstance(subject.table, Stack):
            from foliotab.place.rows import draw_stack  # Rows hold text, and text may hold rows.

            yield Group(x, -subject.table_top, draw_stack(subject.table, 0).graphics)
        elif isinstance(subject, Drawing) and (turned := subject.turned):
            yield Turned(x + turned.x, turned.y, turned.degrees, draw_block(turned.block, 0, 0, em))
        elif isinstance(subject, Drawing):
            yield Group(x, 0, subject.graphics)


def _joined_across_spaces(marks: Sequence[Mark], gap: int) -> list[Mark]:
    """A link or an underline runs on from word to word."""
    joined: list[Mark] = []
    latest: dict[LinkTo | Underline, int] = {}
    for mark in marks:
        if isinstance(mark.subject, LinkTo | Underline):
            index = latest.get(mark.subject)
            if index is not None and mark.x - joined[index].x - joined[index].width < gap:
                joined[index] = joined[index]._replace(width=mark.x + mark.width - joined[index].x)
                continue
            latest[mark.subject] = len(joined)
        joined.append(mark)
    return joined
