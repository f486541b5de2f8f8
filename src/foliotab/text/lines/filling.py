"""Fills lines with words and stacks them into a block."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeVar

from foliotab.model.arrays import Integers
from foliotab.model.glyphs import Pieces
from foliotab.model.lengths import PT
from foliotab.text.lines.bidi import in_visual_order
from foliotab.text.lines.breaks import Hyphenator
from foliotab.text.lines.words import cut
from foliotab.text.shaping.pen import Mark, Word

_Lengths = TypeVar("_Lengths", int, Integers)


class Line(NamedTuple):
    x: int
    width: int
    pieces: Pieces
    above: int
    below: int
    marks: tuple[Mark, ...]


class Block(NamedTuple):
    """Lines, each with the distance of its baseline from the first. There is always one."""

    lines: Sequence[Line]
    baselines: Sequence[int]

    @property
    def above(self) -> int:
        return self.lines[0].above

    @property
    def below(self) -> int:
        return self.baselines[-1] + self.lines[-1].below

    @property
    def height(self) -> int:
        return self.above + self.below

    @property
    def width(self) -> int:
        return max([line.width for line in self.lines])


def stacked(lines: Sequence[Line], leading: int = 0) -> Block:
    """Lines that do not fit their `leading` are parted by a point, as in TeX."""
    if len(lines) == 1:
        return Block(lines, (0,))
    steps = [upper.below + lower.above for upper, lower in pairwise(lines)]
    if leading:
        steps = [leading if step <= leading else step + PT for step in steps]
    return Block(lines, list(accumulate(steps, initial=0)))


def fill(words: Sequence[Word], room: int, hyphenator: Hyphenator | None = None) -> list[list[Word]]:
    """Put as many words on each line as fit."""
    lines: list[list[Word]] = []
    line: list[Word] = []
    used = -words[0].gap
    for word in words:
        used += word.gap + word.width
        if used <= room:
            line.append(word)
        elif word.text:  # Surplus spaces at a break vanish.
            left = room - (used - word.width) if line else 0
            # A hyphen is worth it only if the line would otherwise be loose.
            loose = left > word.pen.style.size * len(line) // 5 or word.width > room
            first, *rest = cut(word, left, room, hyphenator if loose else None)
            while line and not first and not line[-1].text:
                line.pop()
            if line:
                lines.append([*line, first] if first else line)
            lines += [[piece] for piece in rest if piece]
            line = lines.pop()
            used = line[0].width
    return [*lines, line]


def line_width(words: Sequence[Word]) -> int:
    return sum([word.gap + word.width for word in words]) - words[0].gap


def make_line(words: Sequence[Word], room: int, align: str, unit: int) -> Line:
    """With `justify`, the spaces grow by whole `unit`s until the line fills the room."""
    if words[0].levels:
        words = in_visual_order(words)
    first, extra = words[0], 0
    if align == "justify" and (count := sum(bool(word.gap) for word in words[1:])):
        extra = max(0, room - line_width(words)) // unit // count * unit
    width, above, below = first.width, first.above, first.below
    pieces, marks = list(first.pieces), list(first.marks)
    for word in words[1:]:
        pieces += word.gap_pieces
        width += word.gap
        if extra and word.gap:
            pieces.append(extra)
            width += extra
        if word.marks:
            marks += [mark._replace(x=mark.x + width) for mark in word.marks]
        pieces += word.pieces
        width += word.width
        above, below = max(above, word.above), max(below, word.below)
    return Line(indent(room - width, align), width, tuple(pieces), above, below, tuple(marks))


def indent(slack: _Lengths, align: str) -> _Lengths:
    """How much of the slack goes before the text, for one line or an array of them."""
    if align in ("right", "decimal"):
        return slack
    return slack // 2 if align == "center" else slack * 0
