"""Where the columns and rules of a table lie, measured from its left edge."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from foliotab.measure.cells import edge_width, rule_lines
from foliotab.measure.widths import Widths
from foliotab.model.colors import parse_color
from foliotab.model.content import Content
from foliotab.model.graphics import Box, Rect
from foliotab.model.lengths import resolve
from foliotab.model.rows import Edge, Inset, Rule
from foliotab.model.tex import TexRule


class Grid:
    def __init__(self, widths: Widths, em: int, mirrored: bool = False) -> None:
        self._mirrored = mirrored
        self.em = em
        # Half of a stretched gap goes to the column on each side, so that fills and rules still meet.
        self._trail = [gap // 2 for gap in widths.gaps]
        self._lead = [0, *(gap - gap // 2 for gap in widths.gaps[:-1])]
        self.boundaries = [
            0,
            *accumulate(map(sum, zip(self._lead, widths.columns, self._trail, strict=True))),
        ]
        self.width: int = self.boundaries[-1]

    def text_area(self, start: int, stop: int, left: Edge, right: Edge) -> tuple[int, int]:
        """Where the text of a cell starts, and the room that it has."""
        x = self.boundaries[start] + self._lead[start] + edge_width(left, self.em)
        room = self.boundaries[stop] - self._trail[stop - 1] - edge_width(right, self.em) - x
        return self._left(x, room), room

    def fill(self, start: int, stop: int, color: str, height: int) -> Rect:
        x = self.boundaries[start]
        return self._rect(x, 0, self.boundaries[stop] - x, height, color)

    def vertical_rules(self, start: int, stop: int, left: Edge, right: Edge, height: int) -> Iterator[Rect]:
        for edge, x in (
            (left, self.boundaries[start]),
            (right, self.boundaries[stop] - edge_width(right, self.em)),
        ):
            for item in edge:
                if isinstance(item, Rule):
                    offsets, thickness, _ = rule_lines(item, self.em)
                    yield from (
                        self._rect(x + offset, 0, thickness, height, item.color) for offset in offsets
                    )
                x += edge_width((item,), self.em)

    def insets(self, x: int, room: int, left: Edge, right: Edge) -> Iterator[tuple[int, Content]]:
        """The texts between columns around a text area, each with its position."""
        for edge, start in ((left, x - edge_width(left, self.em)), (right, x + room)):
            for index, item in enumerate(edge):
                if isinstance(item, Inset):
                    yield start + edge_width(edge[:index], self.em), item.content

    def horizontal_rules(self, rules: Sequence[tuple[Rule, range]]) -> Box:
        """Each over its columns. Partial rules that follow each other share a line, unless they overlap."""
        rects: list[Rect] = []
        top = height = 0
        taken: set[int] = set()
        for rule, columns in rules:
            if taken.intersection(columns):
                top, taken = height, set()
            taken.update(columns)
            trims = rule.trims if isinstance(rule, TexRule) else (rule.trim / 2, rule.trim / 2)
            x = self.boundaries[columns.start] + round(trims[0] * self.em)
            width = max(0, self.boundaries[columns.stop] - round(trims[1] * self.em) - x)
            y = top + resolve(rule.space_above, self.em, signed=True)
            offsets, thickness, extent = rule_lines(rule, self.em)
            if thickness:
                rects += [self._rect(x, y + offset, width, thickness, rule.color) for offset in offsets]
            height = max(height, y + extent + resolve(rule.space_below, self.em))
        return Box(height, rects)

    def _left(self, x: int, width: int) -> int:
        """In a table that runs from right to left, the first column is on the right."""
        return self.width - x - width if self._mirrored else x

    def _rect(self, x: int, y: int, width: int, height: int, color: str) -> Rect:
        return Rect(self._left(x, width), y, width, height, parse_color(color))
