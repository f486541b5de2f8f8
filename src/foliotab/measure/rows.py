"""Sets one row cell by cell: the rows of heads and tails, and every body row that is more than plain text."""

from collections.abc import Sequence
from itertools import groupby

from foliotab.measure.blocks import BlockSetter
from foliotab.measure.cells import ResolvedCell, edge_width, resolve_cells
from foliotab.measure.grid import Grid
from foliotab.model.content import Note
from foliotab.model.graphics import Box, Graphic, stack
from foliotab.model.lengths import resolve
from foliotab.model.plan import Band, TablePlan
from foliotab.model.rows import Row, Rule, as_rules
from foliotab.text.lines import Block
from foliotab.text.typesetter import Context


class RowSetter:
    def __init__(self, plan: TablePlan, grid: Grid, blocks: BlockSetter) -> None:
        self.plan = plan
        self.grid = grid
        self.blocks = blocks
        base = blocks.typesetter.base
        line = base.above + base.below
        stretched = round((line + 2 * resolve(plan.padding, grid.em)) * plan.stretch)
        self.padding = max(0, stretched - line) // 2

    def set_band(self, band: Band, context: Context, name: str) -> Box:
        boxes = []
        for _, group in groupby(band, type):
            items = list(group)
            boxes.append(self.grid.horizontal_rules(tuple(item for item in items if isinstance(item, Rule))))
            boxes += [
                self.set_row(item, context, name, in_band=True) for item in items if isinstance(item, Row)
            ]
        return stack(boxes)

    def set_row(self, row: Row, context: Context, name: str, in_band: bool = False) -> Box:
        cells = resolve_cells(self.plan, row, in_band)
        areas = [self.grid.text_area(cell.start, cell.stop, cell.left, cell.right) for cell in cells]
        blocks = [
            self.blocks.set(
                cell.content, cell.style, room, cell.align or "left", context, self.place(name, cell.start)
            )
            for cell, (_, room) in zip(cells, areas, strict=True)
        ]
        baselines, inner = _baselines(cells, blocks)
        space = max(-self.padding, resolve(row.space_after, self.grid.em, signed=True))
        height = inner + 2 * self.padding + space
        graphics: list[Graphic] = []
        for color, run in groupby(cells, lambda cell: cell.fill):  # One rectangle leaves no seams.
            if color:
                filled = list(run)
                graphics.append(self.grid.fill(filled[0].start, filled[-1].stop, color, height))
        for cell, (x, _), block, baseline in zip(cells, areas, blocks, baselines, strict=True):
            graphics += self.blocks.draw(block, x + self._overhang(cell, block), self.padding + baseline)
            graphics += self.grid.vertical_rules(cell.start, cell.stop, cell.left, cell.right, height)
        box = Box(height, graphics)
        if row.rule_before or row.rule_after:
            before, after = (
                self.grid.horizontal_rules(as_rules(rules)) for rules in (row.rule_before, row.rule_after)
            )
            return stack([before, box, after])
        return box

    def place(self, row_name: str, column: int) -> str:
        label = self.plan.columns[column].name
        return f"{self.plan.name}, {row_name}, column {column + 1}" + (f" ({label[:40]!r})" if label else "")

    def _overhang(self, cell: ResolvedCell, block: Block) -> int:
        """A note's mark after a right-aligned number hangs in the padding, so that the digits line up."""
        line = block.lines[0]
        if cell.align != "right" or len(block.lines) > 1 or not line.marks:
            return 0
        mark = line.marks[-1]
        ends_line = isinstance(mark.subject, Note) and mark.x + mark.width == line.width
        padding = edge_width(cell.right[:1], self.grid.em)
        return min(mark.width, padding * 4 // 5) if ends_line else 0


def _baselines(cells: Sequence[ResolvedCell], blocks: Sequence[Block]) -> tuple[list[int], int]:
    """The first baseline of each cell, and the height of the row's text.

    Cells at the top share their first baseline, and cells at the bottom their last.
    """
    tops = [block for cell, block in zip(cells, blocks, strict=True) if cell.valign == "top"]
    bottoms = [block for cell, block in zip(cells, blocks, strict=True) if cell.valign == "bottom"]
    above = max((block.above for block in tops), default=0)
    below = max((block.lines[-1].below for block in bottoms), default=0)
    height = max(
        *(above + block.below for block in tops),
        *(block.above + block.baselines[-1] + below for block in bottoms),
        *(block.height for block in blocks),
        0,
    )
    baselines = []
    for cell, block in zip(cells, blocks, strict=True):
        if cell.valign == "top":
            baselines.append(above)
        elif cell.valign == "bottom":
            baselines.append(height - below - block.baselines[-1])
        else:
            baselines.append((height - block.height) // 2 + block.above)
    return baselines, height
