"""Fills lines with words and stacks them into a block."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from operator import add
from typing import NamedTuple

from foliotab.model.lengths import PT, decimal
from foliotab.text.bidi import in_visual_order
from foliotab.text.breaks import Hyphenator
from foliotab.text.font import skip
from foliotab.text.pen import Mark, Word
from foliotab.text.words import cut, shifted_marks


class Line(NamedTuple):
    x: int
    width: int
    code: str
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

    def code(self, x: int = 0) -> str:
        """Operators that show the block at `x` from the text origin, and leave the origin where it was."""
        operators = []
        at_x = at_y = 0
        for line, baseline in zip(self.lines, self.baselines, strict=True):
            # Rounded here as they will be printed, so that the moves add up to nothing.
            to_x, to_y = round(x + line.x, -3), round(baseline, -3)
            operators.append(f"{_move(to_x - at_x, at_y - to_y)}[{line.code}]TJ")
            at_x, at_y = to_x, to_y
        return " ".join([*operators, _move(-at_x, at_y)])


def _move(x: int, y: int) -> str:
    return f"{decimal(x)} {decimal(y)} Td"


def stacked(lines: Sequence[Line], leading: int = 0) -> Block:
    """Lines that do not fit their `leading` are parted by a point, as in TeX."""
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


def make_line(words: Sequence[Word], room: int, align: str) -> Line:
    """With `justify`, the spaces grow until the line fills the room."""
    if words[0].levels:
        words = in_visual_order(words)
    widths, codes, aboves, belows, marks, gaps, gap_codes, _, pens, parts, _ = zip(*words, strict=True)
    width = sum(widths) + sum(gaps) - gaps[0]
    if align == "justify" and (count := sum(map(bool, gaps[1:]))) and width < room:
        unit = pens[0].base.unit
        extra = (room - width) // unit // count
        width += extra * unit * count
        gap_codes = tuple(
            code + skip(extra) if gap else code for gap, code in zip(gaps, gap_codes, strict=True)
        )
        gaps = tuple(gap + extra * unit if gap else 0 for gap in gaps)
    code = codes[0] + "".join(map(add, gap_codes[1:], codes[1:]))
    if (
        pens[0] is not pens[0].base
        and len(set(pens)) == 1
        and not any(parts)
        and set(gap_codes[1:]) <= {pens[0].space_code}
    ):
        code = pens[0].tidy(code)
    code = code.replace(")(", "")
    line_marks = (
        shifted_marks(words, list(accumulate(map(add, widths, gaps[1:]), initial=0))) if any(marks) else ()
    )
    return Line(indent(room - width, align), width, code, max(aboves), max(belows), line_marks)


def indent(slack: int, align: str) -> int:
    return slack if align in ("right", "decimal") else slack // 2 if align == "center" else 0
