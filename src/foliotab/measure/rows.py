"""Sets one row cell by cell: the rows of heads and tails, and every body row that is more than plain text."""

from itertools import chain, groupby
from operator import itemgetter

from foliotab.measure.blocks import BlockSetter
from foliotab.measure.cells import ResolvedCell, edge_width, resolve_cells
from foliotab.measure.decimals import indent_from_right
from foliotab.measure.grid import Grid
from foliotab.measure.stand import Stand
from foliotab.model.content import Note, plain_text
from foliotab.model.graphics import Box, Graphic, stack
from foliotab.model.lengths import LARGEST, resolve
from foliotab.model.plan import Band, TablePlan
from foliotab.model.rows import Row, Rule, as_rules
from foliotab.model.tex import Space, TexRow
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

    def set_band(self, band: Band, context: Context, name: str) -> tuple[Box, list[int]]:
        """The band, and the baseline of each of its rows."""
        boxes: list[Box] = []
        baselines = []
        for _, group in groupby(band, lambda item: isinstance(item, Rule)):
            items = list(group)
            boxes.append(self.grid.horizontal_rules(tuple(item for item in items if isinstance(item, Rule))))
            for row in (item for item in items if isinstance(item, Row)):
                box, baseline = self._set_cells(row, context, name, in_band=True)
                baselines.append(sum(each.height for each in boxes) + baseline)
                boxes.append(box)
        return stack(boxes), baselines

    def set_row(self, row: Row, context: Context, name: str) -> Box:
        box, _ = self._set_cells(row, context, name, in_band=False)
        if not row.rule_before and not row.rule_after:
            return box
        before, after = (
            self.grid.horizontal_rules(as_rules(rules)) for rules in (row.rule_before, row.rule_after)
        )
        return stack([before, box, after])

    def _set_cells(self, row: Row, context: Context, name: str, in_band: bool) -> tuple[Box, int]:
        grid = self.grid
        cells = resolve_cells(self.plan, row, in_band)
        areas = [grid.text_area(cell.start, cell.stop, cell.left, cell.right) for cell in cells]
        blocks = [
            self._set_cell(cell, room, context, name) for cell, (_, room) in zip(cells, areas, strict=True)
        ]
        strut = row.strut if isinstance(row, TexRow) else Space()
        stand = Stand(cells, blocks, round(strut.above * grid.em), round(strut.below * grid.em))
        # Negative space takes back the air under the text, never the text.
        space = max(stand.ink - stand.height - self.padding, resolve(row.space_after, grid.em, signed=True))
        height = stand.height + 2 * self.padding + space
        graphics: list[Graphic] = []
        for color, run in groupby(cells, lambda cell: cell.fill):  # One rectangle leaves no seams.
            if color:
                filled = list(run)
                graphics.append(grid.fill(filled[0].start, filled[-1].stop, color, height))
        baseline = self.padding + stand.baseline
        for cell, (x, room), block, first in zip(cells, areas, blocks, stand.baselines, strict=True):
            drawn = [(x, self.blocks.draw(block, x + self._overhang(cell, block), self.padding + first))]
            for at, content in grid.insets(x, room, cell.left, cell.right):
                inset = self.blocks.set(
                    content, cell.style, LARGEST, "left", context, self.place(name, cell.start)
                )
                drawn.append((at, self.blocks.draw(inset, at, baseline)))
            graphics += chain.from_iterable(each for _, each in sorted(drawn, key=itemgetter(0)))
            graphics += grid.vertical_rules(cell.start, cell.stop, cell.left, cell.right, height)
        return Box(height, graphics), baseline

    def _set_cell(self, cell: ResolvedCell, room: int, context: Context, name: str) -> Block:
        if cell.measure is not None:
            # TeX lets a long word stick out of its paragraph. That is safe as far as the padding goes.
            paragraphs = self.blocks.typesetter.paragraphs(cell.content, cell.style, context)
            longest = max(word.width for words in paragraphs for word in words)
            padding = (
                edge_width(cell.right[:1], self.grid.em)
                if cell.right and isinstance(cell.right[0], float)
                else 0
            )
            limit = room + max(0, padding) * 9 // 10
            room = max(min(room, cell.measure), longest if longest <= limit else room)
        place = self.place(name, cell.start)
        return self.blocks.set(cell.content, cell.style, room, cell.align or "left", context, place)

    def place(self, row_name: str, column: int) -> str:
        label = self.plan.columns[column].name
        return f"{self.plan.name}, {row_name}, column {column + 1}" + (f" ({label[:40]!r})" if label else "")

    def _overhang(self, cell: ResolvedCell, block: Block) -> int:
        """The shift that lines digits up: to the decimal mark, or so that a note's mark hangs in the padding."""
        line, column = block.lines[0], self.plan.columns[cell.start]
        if cell.align == "decimal" and column.decimal and cell.stop - cell.start == 1:
            marks = sum(mark.width for mark in line.marks if isinstance(mark.subject, Note))
            style, text = self.plan.style.under(column.look), plain_text(cell.content)
            indent = (
                indent_from_right(text, column.decimal, self.blocks.typesetter, style, cell.style) - marks
            )
            return -min(max(0, indent), *(each.x for each in block.lines))
        if cell.align != "right" or cell.style.leading or len(block.lines) > 1 or not line.marks:
            return 0
        mark = line.marks[-1]
        ends_line = isinstance(mark.subject, Note) and mark.x + mark.width == line.width
        padding = edge_width(cell.right[:1], self.grid.em)
        return min(mark.width, padding * 4 // 5) if ends_line else 0
