"""Joins a table's rows and furniture for the paginator, and draws the parts that it decides on."""

from collections.abc import Mapping
from itertools import groupby, takewhile
from operator import attrgetter, eq

from foliotab.measure.body import Body
from foliotab.measure.carried import CarriedTotals
from foliotab.measure.fit import FittedTable
from foliotab.measure.furniture import Furnishing
from foliotab.measure.pieces import Piece
from foliotab.model.graphics import Anchor, Box, Element, stack
from foliotab.model.lengths import resolve
from foliotab.paginate import Break, Heights, Paginator, RoomRules
from foliotab.text.typesetter import Context

TABLE_LEVEL = 4  # Of its bookmark, under those of headings.


class TableParts:
    """A part must fit in every panel, so the paginator hears of the tallest furniture."""

    def __init__(self, table: FittedTable, frame_width: int, counts: Mapping[str, str]) -> None:
        self._setter = setter = table.setter
        self._identity = object()
        self._latest_labels: tuple[str, ...] = ()
        self.body = Body(setter, table.draft)
        self._totals = CarriedTotals(setter, self.body, table.draft)
        self.panels = [
            Furnishing(setter, index, frame_width, table.draft, counts) for index in range(len(setter.panels))
        ]
        taken, fixed = (
            {part - 1: resolve(length, setter.em, signed=True) for part, length in lengths.items()}
            for lengths in (setter.plan.take_room, setter.plan.set_room)
        )
        heights = (
            Heights(self._overcounted(each.heights), each.bonds, each.take_room, each.set_room)
            for each in self.body.measure()
        )
        self.paginator = Paginator(heights, self, RoomRules(taken, fixed))

    def above(self, part: int, start: int, last: bool) -> int:
        return max([panel.heights(part, last)[0] for panel in self.panels]) + self._totals.above(part)

    def below(self, part: int, start: int, stop: int, last: bool) -> int:
        body = self.body
        tallest = max(
            [
                panel.heights(part, last, body.notes(start, stop, index))[1]
                for index, panel in enumerate(self.panels)
            ]
        )
        return tallest + self._totals.below(part, last) + body.correction(start, stop)

    def draw(self, part: Break, panel: int) -> Box:
        body, furnishing = self.body, self.panels[panel]
        above, below, marks = furnishing.draw(part.part, part.last, body.notes(part.start, part.stop, panel))
        brought, carried = self._totals.draw(part.part, part.start, part.stop, part.last, panel)
        entries = body.entries(part.start, part.stop)

        def draw_rows(context: Context) -> Box:
            return body.stack(entries, context).draw(panel, self._setter.plan.stripe)

        fields = {name for entry in entries if isinstance(entry, Piece) for name in entry.rich.fields}
        box = stack([above, brought, furnishing.fill_in(draw_rows, fields, part.part, marks), carried, below])
        anchors = [] if panel else self._group_anchors(part, above.height + brought.height)
        return Box(
            box.height, [*anchors, Element("Table", box.graphics, is_leaf=False, key=(self._identity, panel))]
        )

    def _group_anchors(self, part: Break, top: int) -> list[Anchor]:
        anchors, item = [], part.start
        for labels, run in groupby(self.body.standings(part.start, part.stop), attrgetter("labels")):
            known = len(list(takewhile(bool, map(eq, labels, self._latest_labels))))
            if known < len(labels):
                y = top + sum(map(self.body.height, range(part.start, item)))
                anchors += [
                    Anchor(y, labels[depth] or "–", TABLE_LEVEL + 1 + depth)
                    for depth in range(known, len(labels))
                ]
                self._latest_labels = labels
            item += len(list(run))
        return anchors

    def _overcounted(self, heights: list[int]) -> list[int]:
        """Tall rows are left as they are, so that the pretence never makes one too tall for its frame."""
        share, most = self._setter.plan.overcount, self._setter.tall
        return (
            [max(height, min(most, round(height * (1 + share)))) for height in heights] if share else heights
        )
