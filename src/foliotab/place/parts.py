"""Draws the parts of a table."""

from collections.abc import Mapping
from functools import partial
from itertools import accumulate

from foliotab.measure.body import Body, RichRow
from foliotab.measure.fit import FittedTable
from foliotab.measure.furniture import TableFurniture
from foliotab.model.content import Note
from foliotab.model.graphics import Box, Glyphs, Graphic, Group, stack
from foliotab.model.lengths import resolve
from foliotab.model.page import Geometry
from foliotab.paginate import Break, Heights, Paginator, RoomRules


class TableParts:
    def __init__(self, table: FittedTable, geometry: Geometry, counts: Mapping[str, str]) -> None:
        self._setter = setter = table.setter
        self._body = Body(setter, table.draft)
        self.furniture = TableFurniture(setter, self._body, geometry.frame_width, table.draft, counts)
        rules = RoomRules(
            *(
                {part - 1: resolve(length, setter.grid.em, signed=True) for part, length in lengths.items()}
                for lengths in (setter.plan.take_room, setter.plan.set_room)
            )
        )
        heights = (
            Heights(
                _overcounted(rows.heights, setter.plan.overcount, geometry.frame_height // 2),
                rows.keep_with_next,
                rows.break_after,
                rows.take_room,
                rows.set_room,
            )
            for rows in self._body.measure()
        )
        self.paginator = Paginator(heights, self.furniture, rules)
        grid, columns = setter.grid, list(enumerate(setter.plan.columns))
        self._column_fills = [grid.fill(i, i + 1, each.look.fill, 0) for i, each in columns if each.look.fill]
        self._vertical_rules = [
            rule for i, each in columns for rule in grid.vertical_rules(i, i + 1, each.left, each.right, 0)
        ]

    def draw(self, part: Break) -> tuple[Box, list[int]]:
        """The part, and the height of each of its rows."""
        above, below, marks = self.furniture.draw(part.part, part.start, part.stop, part.last)
        spare = self._body.spare(part.stop)
        heights, codes, rich = self._body.take(part.stop)
        edges = list(accumulate(heights, initial=0))
        edges[-1] -= spare
        graphics = self._stripes(edges)
        plain_from = 0
        for offset in [*rich, len(heights)]:
            if offset > plain_from:
                graphics.append(self._plain_rows(codes[plain_from:offset], edges[plain_from], edges[offset]))
            if offset in rich:
                box = self._rich_row(rich[offset], part, part.start + offset, marks)
                graphics.append(Group(0, edges[offset], box.graphics))
            plain_from = offset + 1
        if rule_height := self._body.row_rule.height:
            graphics += [Group(0, edge - rule_height, self._body.row_rule.graphics) for edge in edges[1:-1]]
        return stack([above, Box(edges[-1], graphics), below]), heights

    def _stripes(self, edges: list[int]) -> list[Graphic]:
        plan, grid = self._setter.plan, self._setter.grid
        if not plan.stripe:
            return []
        stripe = grid.fill(0, len(plan.columns), plan.stripe, 0)
        return [
            stripe._replace(y=top, height=end - top)
            for top, end in zip(edges[1::2], edges[2::2], strict=False)
        ]

    def _plain_rows(self, codes: list[str], top: int, end: int) -> Group:
        graphics: list[Graphic] = [fill._replace(height=end - top) for fill in self._column_fills]
        graphics.append(
            Glyphs(0, self._body.baseline, self._setter.blocks.typesetter.base.state, "".join(codes))
        )
        graphics += [rule._replace(height=end - top) for rule in self._vertical_rules]
        return Group(0, top, graphics)

    def _rich_row(self, rich: RichRow, part: Break, index: int, marks: Mapping[Note, str]) -> Box:
        row = rich.at_end_of_part() if index + 1 == part.stop else rich.row
        if row is rich.row and not rich.notes and not rich.fields:
            return rich.box
        set_in = partial(self._setter.set_row, row, name=f"row {index + 1}")
        return self.furniture.fill_in(set_in, rich.fields, part.part, marks)


def _overcounted(heights: list[int], share: float, most: int) -> list[int]:
    """No row grows past `most`, so that the pretence never makes a row too tall for its frame."""
    return [max(height, min(most, round(height * (1 + share)))) for height in heights] if share else heights
