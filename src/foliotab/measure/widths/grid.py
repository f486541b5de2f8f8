"""Where the columns of a table lie, measured from its left edge."""

from collections.abc import Iterator
from itertools import accumulate

from foliotab.measure.cells import edge_width
from foliotab.measure.widths.choose import Widths
from foliotab.model.content import Content
from foliotab.model.rows import Edge, Inset


class Grid:
    def __init__(self, widths: Widths, em: int, is_mirrored: bool = False) -> None:
        self._is_mirrored = is_mirrored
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
        return self.mirrored(x, room), room

    def insets(self, x: int, room: int, left: Edge, right: Edge) -> Iterator[tuple[int, Content]]:
        """The texts between columns around a text area, each with its position."""
        for edge, start in ((left, x - edge_width(left, self.em)), (right, x + room)):
            for index, item in enumerate(edge):
                if isinstance(item, Inset):
                    yield start + edge_width(edge[:index], self.em), item.content

    def mirrored(self, x: int, width: int) -> int:
        """In a table that runs from right to left, the first column is on the right."""
        return self.width - x - width if self._is_mirrored else x
