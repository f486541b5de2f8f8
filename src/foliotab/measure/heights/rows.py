"""Sets one row cell by cell: those of heads and tails, and body rows with spans, rules or notes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from foliotab.measure.blocks import BlockSetter
from foliotab.measure.cells import ResolvedCell, edge_width, resolve_cells, rule_lines
from foliotab.measure.heights.baselines import Baselines
from foliotab.measure.widths.decimals import indents_from_right
from foliotab.measure.widths.panels import Panel
from foliotab.model.content import Field, Note, leaves
from foliotab.model.lengths import LARGEST, resolve
from foliotab.model.plan import TablePlan
from foliotab.model.rows import MadeRow, Row, Rule, as_rules
from foliotab.model.tex import Space, TexRow
from foliotab.text.lines.filling import Block, make_line, stacked
from foliotab.text.typesetter import Context

_CACHED_RULES = 256


class SetRules(NamedTuple):
    """Horizontal rules. For each panel: every rule with its columns there and its distance from the top."""

    height: int = 0
    panels: Sequence[Sequence[tuple[Rule, range, int]]] = ()


NO_RULES = SetRules()


class SetCell(NamedTuple):
    """A cell, or the piece of it in one panel. `start` and `stop` are columns of that panel."""

    cell: ResolvedCell
    panel: int
    start: int
    stop: int
    x: int
    block: Block
    label: Block | None = None  # Of a span over rows, which is drawn for all of them at once.
    insets: Sequence[tuple[int, Block]] = ()


@dataclass(frozen=True, eq=False)
class SetRow:
    """A row that is measured in all panels, and has the same height in each."""

    cells: Sequence[SetCell]
    strut: tuple[int, int]
    padding: int
    space_before: int
    space_after: int
    before: SetRules = NO_RULES
    after: SetRules = NO_RULES
    role: str = ""  # In the structure of the PDF, if it is not an ordinary row.

    @cached_property
    def baselines(self) -> Baselines:
        return Baselines([each.cell for each in self.cells], [each.block for each in self.cells], *self.strut)

    @cached_property
    def inner_height(self) -> int:
        """Without its rules. Negative space takes back the air under the text, never the text."""
        cells = self.baselines
        space = max(cells.ink - cells.height - self.padding, self.space_after)
        return self.space_before + cells.height + 2 * self.padding + space

    @cached_property
    def height(self) -> int:
        return self.before.height + self.inner_height + self.after.height


class RowSetter:
    def __init__(
        self, plan: TablePlan, panels: Sequence[Panel], blocks: BlockSetter, frame_height: int = LARGEST
    ) -> None:
        self.plan = plan
        self.panels = panels
        self.blocks = blocks
        self.em = plan.style.size
        self.tall = frame_height // 3  # What is taller might not fit a frame with its head, tail and notes.
        self._column_names = [
            f"column {number}" + (f" ({column.name[:40]!r})" if column.name else "")
            for number, column in enumerate(plan.columns, 1)
        ]
        base = blocks.typesetter.base
        line = base.above + base.below
        stretched = round((line + 2 * resolve(plan.padding, self.em)) * plan.stretch)
        self.padding = max(0, stretched - line) // 2
        self._set_rules = lru_cache(_CACHED_RULES)(self._stack_in_panels)

    def set_row(self, row: Row, context: Context, name: str, in_band: bool = False) -> SetRow:
        resolved = resolve_cells(self.plan, row, in_band)
        strut = row.strut if isinstance(row, TexRow) else Space()
        return SetRow(
            [self._set_cell(*each, context, name) for each in self._in_panels(resolved)],
            (round(strut.above * self.em), round(strut.below * self.em)),
            self.padding,
            round(row.space_before * self.em) if isinstance(row, MadeRow) else 0,
            resolve(row.space_after, self.em, signed=True),
            self.set_rules(as_rules(row.rule_before)),
            self.set_rules(as_rules(row.rule_after)),
            row.role if isinstance(row, MadeRow) else "",
        )

    def fill_field(self, drafted: SetCell, field: str, text: str) -> tuple[int, Block]:
        """The place and block of a cell whose one field has this text, no wider than its draft."""
        cell, line = drafted.cell, drafted.block.lines[0]
        if cell.align == "right" and isinstance(cell.content, Field) and len(drafted.block.lines) == 1:
            word = self.blocks.typesetter.pen(cell.style).word(text)
            if word.width <= line.x + line.width and not word.marks and text.isascii():
                return drafted.x, stacked([make_line([word], line.x + line.width, "right", 1)])
        filled = self._set_cell(
            cell, drafted.panel, drafted.start, drafted.stop, Context({field: text}), "totals"
        )
        return filled.x, filled.block

    def set_rules(self, rules: Sequence[Rule]) -> SetRules:
        return self._set_rules(tuple(rules)) if rules else NO_RULES

    def _stack_in_panels(self, rules: Sequence[Rule]) -> SetRules:
        heights, panels = zip(*(self._stack_rules(panel, rules) for panel in self.panels), strict=True)
        return SetRules(max(heights), panels)

    def _stack_rules(self, panel: Panel, rules: Sequence[Rule]) -> tuple[int, list[tuple[Rule, range, int]]]:
        """Partial rules that follow each other share a line, unless they overlap."""
        stacked, top, height = [], 0, 0
        taken: set[int] = set()
        for rule, columns in _rules_in(panel, rules):
            if taken.intersection(columns):
                top, taken = height, set()
            taken.update(columns)
            y = top + resolve(rule.space_above, self.em, signed=True)
            stacked.append((rule, columns, y))
            height = max(height, y + rule_lines(rule, self.em)[2] + resolve(rule.space_below, self.em))
        return height, stacked

    def _in_panels(self, cells: list[ResolvedCell]) -> Iterator[tuple[ResolvedCell, int, int, int]]:
        """A span repeats in every panel that has some of its columns."""
        if len(self.panels) == 1:
            yield from ((cell, 0, cell.start, cell.stop) for cell in cells)
            return
        owners = [cell for cell in cells for _ in range(cell.start, cell.stop)]
        for number, panel in enumerate(self.panels):
            start = 0
            for stop, column in enumerate(panel.columns, 1):
                cell = owners[column]
                if stop == len(panel.columns) or owners[panel.columns[stop]] is not cell:
                    yield cell, number, start, stop
                    start = stop

    def _set_cell(
        self, cell: ResolvedCell, panel: int, start: int, stop: int, context: Context, name: str
    ) -> SetCell:
        grid, place = self.panels[panel].grid, f"{self.plan.name}, {name}, {self._column_names[cell.start]}"
        x, room = grid.text_area(start, stop, cell.left, cell.right)
        block = self.blocks.set(
            cell.content, cell.style, self.measure(cell, room, context), cell.align or "left", context, place
        )
        insets = [
            (at, self.blocks.set(content, cell.style, LARGEST, "left", context, place))
            for at, content in grid.insets(x, room, cell.left, cell.right)
        ]
        x += self._overhang(cell, block, context)
        if cell.span is None or (
            block.height > self.tall and cell.span.is_first
        ):  # As a cell, a tall label can split.
            return SetCell(cell, panel, start, stop, x, block, None, insets)
        blank = self.blocks.set("", cell.style, 0, "left", context, place)
        return SetCell(
            cell, panel, start, stop, x, blank, block if block.height <= self.tall else None, insets
        )

    def measure(self, cell: ResolvedCell, room: int, context: Context) -> int:
        """TeX lets a long word stick out of its paragraph. That is safe as far as the padding goes."""
        if cell.measure is None:
            return room
        paragraphs = self.blocks.typesetter.paragraphs(cell.content, cell.style, context)
        longest = max(word.width for words in paragraphs for word in words)
        padding = (
            edge_width(cell.right[:1], self.em) if cell.right and isinstance(cell.right[0], float) else 0
        )
        return max(min(room, cell.measure), longest if longest <= room + max(0, padding) * 9 // 10 else room)

    def _overhang(self, cell: ResolvedCell, block: Block, context: Context) -> int:
        """The shift that lines digits up: to the decimal mark, or so that a note's mark is in the padding."""
        line, column = block.lines[0], self.plan.columns[cell.start]
        if cell.align == "decimal" and column.decimal and cell.stop - cell.start == 1:
            marks = sum(mark.width for mark in line.marks if isinstance(mark.subject, Note))
            style = self.plan.style.under(column.look)
            text = "".join(
                context.text_of(each) for each in leaves(cell.content) if not isinstance(each, Note)
            )
            indent = (
                int(indents_from_right([text], column.decimal, self.blocks.typesetter, style, cell.style)[0])
                - marks
            )
            return -min(max(0, indent), *(each.x for each in block.lines))
        if cell.align != "right" or cell.style.leading or len(block.lines) > 1 or not line.marks:
            return 0
        mark = line.marks[-1]
        ends_line = isinstance(mark.subject, Note) and mark.x + mark.width == line.width
        return min(mark.width, edge_width(cell.right[:1], self.em) * 4 // 5) if ends_line else 0


def _rules_in(panel: Panel, rules: Sequence[Rule]) -> Iterator[tuple[Rule, range]]:
    for rule in rules:
        if isinstance(rule.columns, tuple):
            yield from (
                (rule, range(*run)) for run in panel.runs(int(rule.columns[0]) - 1, int(rule.columns[-1]))
            )
        else:
            yield rule, range(len(panel.columns))
