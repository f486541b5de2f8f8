"""Joins a table's rows and furniture for the paginator, and draws the parts that it decides on."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from sys import maxsize

from foliotab.measure.fit import FittedTable
from foliotab.measure.heights.body import Body
from foliotab.measure.heights.furniture import Furniture
from foliotab.measure.heights.rich_rows import RowPiece
from foliotab.measure.heights.stack import Bands
from foliotab.measure.heights.totals import CarriedTotals
from foliotab.model.batch import Standing
from foliotab.model.graphics import Anchor, Box, Element, Role, stack
from foliotab.model.lengths import resolve
from foliotab.paginate import Break, Heights, Paginator, RoomRules
from foliotab.place.furniture import FurniturePainter
from foliotab.place.groups import GroupFollower, shared_groups
from foliotab.place.rows import draw_stack
from foliotab.place.totals import TotalsPainter
from foliotab.text.typesetter import Context

TABLE_LEVEL = 4  # Of its bookmark, under those of headings.


class TableParts:
    """A part must fit in every panel, so the paginator hears of the tallest furniture."""

    def __init__(self, table: FittedTable, frame_width: int, counts: Mapping[str, str]) -> None:
        self._setter = setter = table.setter
        self._identity = object()
        self._latest_labels: tuple[str, ...] = ()
        self.body = Body(setter, table.draft)
        self._totals = CarriedTotals(setter, table.draft)
        self._totals_painter = TotalsPainter(setter)
        bands = Bands(setter)
        self.panels = [
            Furniture(bands, index, frame_width, table.draft) for index in range(len(setter.panels))
        ]
        self._painters = [FurniturePainter(panel, table.draft, counts) for panel in self.panels]
        self._followers = [GroupFollower(setter.plan.group_columns, each.columns) for each in setter.panels]
        # All later parts have furniture of the same height as this one.
        self._last_distinct_part = maxsize if any(panel.names_its_part for panel in self.panels) else 1
        self._measured_around = lru_cache(8)(self._measure_around)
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
        return self._around(part, last)[0]

    def below(self, part: int, start: int, stop: int, last: bool) -> int:
        body = self.body
        if body.may_cite_notes(start):
            tallest = max(
                panel.heights(part, last, body.notes(start, stop, index))[1]
                for index, panel in enumerate(self.panels)
            )
            return tallest + self._totals.below(part, last).height + body.correction(start, stop)
        return self._around(part, last)[1] + body.correction(start, stop)

    def least_below(self, part: int) -> int:
        return self._around(part, False)[1]

    def _around(self, part: int, last: bool) -> tuple[int, int]:
        return self._measured_around(min(part, self._last_distinct_part), last)

    def _measure_around(self, part: int, last: bool) -> tuple[int, int]:
        """The heights above and below rows that cite no note."""
        above, below = map(max, zip(*(panel.heights(part, last) for panel in self.panels), strict=True))
        return above + self._totals.above(part).height, below + self._totals.below(part, last).height

    def draw(self, part: Break, panel: int) -> Box:
        body, painter = self.body, self._painters[panel]
        above, below, marks = painter.draw(part.part, part.last, body.notes(part.start, part.stop, panel))
        brought, carried = self._draw_totals(part, panel)
        entries, standings = body.entries(part.start, part.stop), body.standings(part.start, part.stop)
        groupings = self._followers[panel].groupings(entries, standings)

        if (
            part.last and carried.height and len(entries) > 1
        ):  # The part's total comes before the grand total.
            *entries, grand_total = entries
            carried = stack([carried, draw_stack(body.stack([grand_total]), panel)])

        def draw_rows(context: Context) -> Box:
            return draw_stack(
                body.stack(entries, context), panel, self._setter.plan.stripe, groupings=groupings
            )

        fields = {name for entry in entries if isinstance(entry, RowPiece) for name in entry.rich.fields}
        box = stack([above, brought, painter.fill_in(draw_rows, fields, part.part, marks), carried, below])
        anchors = [] if panel else self._group_anchors(part, standings, above.height + brought.height)
        return Box(
            box.height,
            [*anchors, Element(Role.TABLE, box.graphics, is_leaf=False, key=(self._identity, panel))],
        )

    def _draw_totals(self, part: Break, panel: int) -> tuple[Box, Box]:
        above, below = self._totals.above(part.part), self._totals.below(part.part, part.last)
        if not above.height and not below.height:
            return Box(0), Box(0)
        painter = self._totals_painter
        sums = painter.sums(self.body, part.start, part.stop)
        return painter.draw(above, sums, panel), painter.draw(below, sums, panel)

    def _group_anchors(self, part: Break, standings: Sequence[Standing], top: int) -> list[Anchor]:
        if standings and standings[0] is standings[-1] and standings[0].labels == self._latest_labels:
            return []
        anchors, item = [], part.start
        for labels, run in groupby(standings, attrgetter("labels")):
            known = shared_groups(labels, self._latest_labels)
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
