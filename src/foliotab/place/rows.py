"""Draws a stack of rows: stripes, cells, the labels of spans, and the rules between the rows."""

from collections.abc import Iterator, Sequence
from itertools import chain, groupby, pairwise, repeat
from weakref import WeakKeyDictionary

from foliotab.measure.heights.rows import SetCell, SetRow
from foliotab.measure.heights.stack import PlainRun, RowSpan, Stack
from foliotab.model.graphics import Artifact, Bars, Box, Element, Graphic, Group, Grouping, Rect, Role
from foliotab.place.columns import draw_plain_run
from foliotab.place.rules import draw_fill, draw_horizontal_rules, draw_vertical_rules
from foliotab.place.text import draw_block

_repeated_rows: WeakKeyDictionary[SetRow, dict[int, Artifact]] = WeakKeyDictionary()


def draw_stack(
    stack: Stack,
    panel: int,
    stripe: str | None = None,
    is_head: bool = False,
    groupings: Sequence[Grouping] = (),
) -> Box:
    """`groupings` has one for each entry, if the rows are in groups."""
    grid, edges, gap = stack.setter.panels[panel].grid, stack.edges(), stack.gap
    spans = [span for span in stack.spans if span.cell.panel == panel]
    graphics: list[Graphic] = []
    if stripe:
        area = draw_fill(grid, 0, len(grid.boundaries) - 1, stripe, 0)
        headings = [at for at, row in stack.rows.items() if row.role]
        runs = pairwise([-1, *headings, len(stack.heights)])  # The stripes start afresh under each heading.
        striped = [at for heading, stop in runs for at in range(heading + 2, stop, 2)]
        heights = [stack.heights[at] - gap for at in striped]
        graphics.append(Bars(area.x, area.width, area.color, [edges[at] for at in striped], heights))
    rules: list[Rect] = []
    at = 0
    for entry, grouping in zip(stack.entries, chain(groupings, repeat(Grouping())), strict=False):
        if isinstance(entry, PlainRun):
            graphics.append(Group(0, edges[at], draw_plain_run(stack.setter, entry, panel, gap, grouping)))
            at += len(entry.heights)
            continue
        top, bottom = edges[at] + entry.before.height, edges[at + 1] - gap - entry.after.height
        starting = {span.cell.start: span for span in spans if span.first == at}
        if entry.role == "Artifact":
            drawn = _draw_repeated_row(stack, entry, panel)
        else:
            drawn = _draw_row(stack, entry, panel, bottom - top, starting, is_head, grouping)
        graphics.append(Group(0, top, drawn))
        rules += draw_horizontal_rules(grid, entry.before, panel, edges[at])
        rules += draw_horizontal_rules(grid, entry.after, panel, bottom)
        at += 1
    between = list(draw_horizontal_rules(grid, stack.row_rule, panel, -gap))
    if not spans:
        inner = edges[1:-1]
        graphics += [
            Bars(
                rule.x, rule.width, rule.color, [edge + rule.y for edge in inner], [rule.height] * len(inner)
            )
            for rule in between
        ]
        return Box(stack.height, [*graphics, *rules])
    rules[:0] = [rule._replace(y=edge + rule.y) for edge in edges[1:-1] for rule in between]
    for span in spans:
        top, bottom = stack.inside(span, edges)
        area = draw_fill(grid, span.cell.start, span.cell.stop, span.cell.cell.fill or "white", bottom - top)
        area = area._replace(y=top)
        rules = [piece for rule in rules for piece in _outside(rule, area)]
        graphics += _draw_span_sides(stack, span, area, stripe)
    return Box(stack.height, [*graphics, *rules])


def _draw_row(
    stack: Stack,
    row: SetRow,
    panel: int,
    height: int,
    spans: dict[int, RowSpan],
    is_head: bool,
    grouping: Grouping,
) -> list[Graphic]:
    """`spans` are those that start in it, by column."""
    grid, em = stack.setter.panels[panel].grid, stack.setter.em
    top = row.space_before + row.padding
    cells = [pair for pair in zip(row.cells, row.baselines.firsts, strict=True) if pair[0].panel == panel]
    graphics: list[Graphic] = []
    for color, run in groupby((cell for cell, _ in cells), lambda each: each.cell.fill):
        if color:  # One rectangle leaves no seams.
            filled = list(run)
            graphics.append(draw_fill(grid, filled[0].start, filled[-1].stop, color, height))
    elements: list[Graphic] = []
    for cell, first in cells:
        graphics += draw_vertical_rules(grid, cell.start, cell.stop, cell.cell.left, cell.cell.right, height)
        text = draw_block(cell.block, cell.x, top + first, em)
        for x, block in cell.insets:
            inset = draw_block(block, x, top + row.baselines.shared, em)
            text = inset + text if x < cell.x else text + inset
        role, columns = _role_of(cell, grouping, is_head), cell.stop - cell.start
        if span := spans.get(cell.start):
            text += _draw_label(stack, span)
            elements.append(
                Element(role, text, spans=(columns, _rows_with_cells(stack, span)), column=cell.start)
            )
        elif not cell.cell.span:
            elements.append(Element(role, text, spans=(columns, 1), column=cell.start))
    if elements:
        graphics.append(Element(Role.ROW, elements, is_leaf=False, grouping=grouping))
    return graphics


def _draw_repeated_row(stack: Stack, row: SetRow, panel: int) -> list[Graphic]:
    """A group's heading comes again in every part that the group runs into, so it is drawn once."""
    by_panel = _repeated_rows.setdefault(row, {})
    if panel not in by_panel:
        by_panel[panel] = Artifact(_draw_row(stack, row, panel, row.inner_height, {}, False, Grouping()))
    return [by_panel[panel]]


def _rows_with_cells(stack: Stack, span: RowSpan) -> int:
    """A row that lies wholly under spans has no cells, and so it is no row in the structure."""
    panel = span.cell.panel
    starts = {each.first for each in stack.spans if each.cell.panel == panel}
    return sum(
        at in starts or any(cell.panel == panel and not cell.cell.span for cell in stack.rows[at].cells)
        for at in range(span.first, span.last + 1)
    )


def _role_of(cell: SetCell, grouping: Grouping, is_head: bool) -> Role:
    if grouping.heads and any(head.column == cell.start for head in grouping.heads):
        return Role.ROW_HEAD
    is_remark = not cell.cell.left and not cell.cell.right and not cell.cell.style.leading  # As "Continued".
    return Role.COLUMN_HEAD if is_head and not is_remark else Role.CELL


def _draw_label(stack: Stack, span: RowSpan) -> list[Graphic]:
    """Measured from the top of the span's first row."""
    label, row = span.cell.label, stack.rows[span.first]
    if label is None:
        return []
    top, bottom = stack.inside(span, stack.edges())
    slack = bottom - top - 2 * row.padding - label.height
    at_top = max(0, min(slack, row.baselines.shared - label.above))
    drop = {"middle": slack // 2, "bottom": slack}.get(span.cell.cell.valign, at_top)
    return draw_block(label, span.cell.x, row.padding + drop + label.above, stack.setter.em)


def _draw_span_sides(stack: Stack, span: RowSpan, area: Rect, stripe: str | None) -> Iterator[Rect]:
    """Its fill and vertical rules run on where the rules between its rows are left out."""
    cell = span.cell
    if cell.cell.fill or stripe:
        yield area
    grid = stack.setter.panels[cell.panel].grid
    for rule in draw_vertical_rules(
        grid, cell.start, cell.stop, cell.cell.left, cell.cell.right, area.height
    ):
        yield rule._replace(y=area.y)


def _outside(rule: Rect, area: Rect) -> Sequence[Rect]:
    """What is left of a horizontal rule that must not cross the area."""
    if not area.y < rule.y < area.y + area.height:
        return [rule]
    left = rule._replace(width=min(rule.width, area.x - rule.x))
    start = max(rule.x, area.x + area.width)
    right = rule._replace(x=start, width=rule.x + rule.width - start)
    return [each for each in (left, right) if each.width > 0]
