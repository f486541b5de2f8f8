"""Turns a block of lines by an angle, and makes it a word of its line."""

from math import cos, radians, sin

from foliotab.text.lines.filling import Block
from foliotab.text.shaping.pen import Drawing, Mark, Pen, TurnedBlock, Word


def turned_word(block: Block, degrees: float, pen: Pen, is_label: bool = False) -> Word:
    """Anticlockwise. Its lowest corner stands on the baseline, and the word is as large as its bounds."""
    cosine, sine = cos(radians(degrees)), sin(radians(degrees))
    corners = [(x, up) for x in (0, block.width) for up in (block.above, -block.below)]
    xs = [round(x * cosine - up * sine) for x, up in corners]
    ups = [round(x * sine + up * cosine) for x, up in corners]
    width = max(xs) - min(xs)
    if is_label:  # Slanted labels side by side must stand only so far apart that they do not touch.
        width = min(width, round(block.height / sine))
    drawing = Drawing(turned=TurnedBlock(block, degrees, -min(xs), min(ups)))
    # What the lines report still counts, but only their own drawings are drawn.
    reports = (mark for line in block.lines for mark in line.marks if mark.is_report)
    marks = (Mark(0, width, drawing), *(mark._replace(x=0, width=0) for mark in reports))
    air = pen.below if is_label else 0  # Its end would touch the rule above.
    return pen.atom(width, max(ups) - min(ups) + air, pen.below, marks)
