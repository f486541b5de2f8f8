"""Stacks rows, settles the spans among them, and draws them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, groupby
from typing import NamedTuple

from foliotab.measure.rows import RowSetter, SetCell, SetRow
from foliotab.model.graphics import Artifact, Box, Element, Graphic, Group, Records, Rect
from foliotab.model.plan import Band
from foliotab.model.rows import Row, Rule
from foliotab.text.typesetter import Context


class PlainRun(NamedTuple):
    """Consecutive plain rows. Their heights include the rule between rows."""

    heights: Sequence[int]
    codes: Sequence[Sequence[str]]  # By panel.
    baseline: int


class _Span(NamedTuple):
    """The rows of a span that are in this stack."""

    cell: SetCell
    first: int
    last: int


class Stack:
    def __init__(
        self, setter: RowSetter, entries: Sequence[SetRow | PlainRun], row_rule: Sequence[Box] = ()
    ) -> None:
        self._setter = setter
        self._entries = entries
        self._row_rule = row_rule or setter.no_rules
        self._gap = gap = self._row_rule[0].height
        self._rows: dict[int, SetRow] = {}  # By their place among all rows.
        self.heights: list[int] = []
        for entry in entries:
            if isinstance(entry, SetRow):
                self._rows[len(self.heights)] = entry
            self.heights += [entry.height + gap] if isinstance(entry, SetRow) else entry.heights
        self._spans = self._find_spans()
        for span in sorted(self._spans, key=lambda span: span.last):  # A tall label makes its last row grow.
            top, bottom = self._inside(span, list(accumulate(self.heights, initial=0)))
            needed = span.cell.label.height + 2 * setter.padding if span.cell.label else 0
            self.heights[span.last] += max(0, needed - (bottom - top))
        self.height = sum(self.heights) - gap * bool(self.heights)

    def baselines(self) -> list[int]:
        edges = list(accumulate(self.heights, initial=0))
        return [
            edges[at] + row.before[0].height + row.padding + row.stand.baseline
            for at, row in self._rows.items()
        ]

    def draw(self, panel: int, stripe: str | None = None, role: str = "TD") -> Box:
        grid = self._setter.panels[panel].grid
        edges = list(accumulate(self.heights, initial=0))
        spans = [span for span in self._spans if span.cell.panel == panel]
        graphics: list[Graphic] = []
        if stripe:
            fill = grid.fill(0, len(grid.boundaries) - 1, stripe, 0)
            graphics += [
                fill._replace(y=top, height=end - top - self._gap)
                for top, end in zip(edges[1::2], edges[2::2], strict=False)
            ]
        rules = [(edge - self._gap, self._row_rule[panel]) for edge in edges[1:-1]] if self._gap else []
        at = 0
        for entry in self._entries:
            if isinstance(entry, PlainRun):
                top, at = edges[at], at + len(entry.heights)
                graphics.append(Group(0, top, self._plain(entry, panel, edges[at] - top - self._gap)))
                continue
            top, bottom = (
                edges[at] + entry.before[0].height,
                edges[at + 1] - self._gap - entry.after[0].height,
            )
            labels = {
                span.cell.start: (span, self._label(span, edges, top)) for span in spans if span.first == at
            }
            graphics.append(Group(0, top, self._row(entry, panel, bottom - top, labels, role)))
            rules += [(edges[at], entry.before[panel]), (bottom, entry.after[panel])]
            at += 1
        rects = [
            rect._replace(y=rect.y + y) for y, box in rules for rect in box.graphics if isinstance(rect, Rect)
        ]
        for span in spans:
            area = grid.fill(span.cell.start, span.cell.stop, span.cell.cell.fill or "white", 0)
            top, bottom = self._inside(span, edges)
            rects = [
                piece
                for rect in rects
                for piece in (_without(rect, area) if top < rect.y < bottom else [rect])
            ]
            graphics += self._span_sides(span, area._replace(y=top, height=bottom - top), stripe)
        return Box(self.height, [*graphics, *rects])

    def _find_spans(self) -> list[_Span]:
        spans: list[_Span] = []
        latest: dict[object, int] = {}
        for at, row in self._rows.items():
            for cell in row.cells:
                if cell.cell.span:
                    key = (cell.cell.span.span, cell.panel, cell.start)
                    if key in latest and spans[latest[key]].last == at - 1:
                        spans[latest[key]] = spans[latest[key]]._replace(last=at)
                    else:
                        latest[key] = len(spans)
                        spans.append(_Span(cell, at, at))
        return spans

    def _inside(self, span: _Span, edges: Sequence[int]) -> tuple[int, int]:
        top = edges[span.first] + self._rows[span.first].before[0].height
        return top, edges[span.last + 1] - self._gap - self._rows[span.last].after[0].height

    def _span_sides(self, span: _Span, area: Rect, stripe: str | None) -> Iterator[Rect]:
        """Its fill and vertical rules run on where the rules between its rows are left out."""
        cell = span.cell
        if cell.cell.fill or stripe:
            yield area
        for rule in self._setter.panels[cell.panel].grid.vertical_rules(
            cell.start, cell.stop, cell.cell.left, cell.cell.right, area.height
        ):
            yield rule._replace(y=area.y)

    def _label(self, span: _Span, edges: Sequence[int], origin: int) -> list[Graphic]:
        label, row = span.cell.label, self._rows[span.first]
        if label is None:
            return []
        top, bottom = self._inside(span, edges)
        slack = bottom - top - 2 * row.padding - label.height
        drop = {"middle": slack // 2, "bottom": slack}.get(
            span.cell.cell.valign, max(0, min(slack, row.stand.baseline - label.above))
        )
        return self._setter.blocks.draw(label, span.cell.x, top - origin + row.padding + drop + label.above)

    def _row(
        self, row: SetRow, panel: int, height: int, spans: dict[int, tuple[_Span, list[Graphic]]], role: str
    ) -> list[Graphic]:
        """`spans` are those that start in it, with their labels."""
        grid, draw = self._setter.panels[panel].grid, self._setter.blocks.draw
        top = row.space_before + row.padding
        cells = [
            (cell, first)
            for cell, first in zip(row.cells, row.stand.baselines, strict=True)
            if cell.panel == panel
        ]
        graphics: list[Graphic] = []
        for color, run in groupby((cell for cell, _ in cells), lambda each: each.cell.fill):
            if color:  # One rectangle leaves no seams.
                filled = list(run)
                graphics.append(grid.fill(filled[0].start, filled[-1].stop, color, height))
        elements: list[Graphic] = []
        for cell, first in cells:
            graphics += grid.vertical_rules(cell.start, cell.stop, cell.cell.left, cell.cell.right, height)
            text = draw(cell.block, cell.x, top + first)
            for x, block in cell.insets:
                inset = draw(block, x, top + row.stand.baseline)
                text = inset + text if x < cell.x else text + inset
            span, label = spans.get(cell.start, (None, []))
            if span or not cell.cell.span:
                elements.append(
                    _cell_element(
                        cell, span.last - span.first + 1 if span else 1, text + label, row.role or role
                    )
                )
        if elements:
            graphics.append(Element("TR", elements, is_leaf=False))
        return [Artifact(graphics)] if row.role == "Artifact" else graphics

    def _plain(self, run: PlainRun, panel: int, height: int) -> list[Graphic]:
        fills, rules = self._setter.column_graphics[panel]
        text = Records(
            run.baseline,
            self._setter.blocks.typesetter.base.state,
            run.codes[panel],
            "TR",
            "TD",
            len(self._setter.panels[panel].columns),
        )
        return [
            *(fill._replace(height=height) for fill in fills),
            text,
            *(rule._replace(height=height + self._gap) for rule in rules),
        ]


def set_band(setter: RowSetter, band: Band, context: Context, name: str) -> list[SetRow]:
    """Its rules go with its rows. A band of rules alone gets a row of no height to carry them."""
    rows: list[SetRow] = []
    for is_rule, group in groupby(band, lambda item: isinstance(item, Rule)):
        items = list(group)
        if not is_rule:
            rows += [
                setter.set_row(item, context, name, in_band=True) for item in items if isinstance(item, Row)
            ]
            continue
        rules = setter.set_rules([item for item in items if isinstance(item, Rule)])
        if not rows:
            rows.append(SetRow([], (0, 0), 0, 0, 0, setter.no_rules, setter.no_rules))
        rows[-1] = replace(rows[-1], after=rules)
    return rows


def _cell_element(cell: SetCell, rows: int, graphics: list[Graphic], role: str) -> Element:
    """The role "group" is that of a heading for the rows below."""
    is_remark = not cell.cell.left and not cell.cell.right and not cell.cell.style.leading
    attributes = {"TH": "/Scope/Column" * (not is_remark), "group": "/Scope/Row"}.get(role, "")
    spans = f"/ColSpan {cell.stop - cell.start}" * (cell.stop - cell.start > 1) + f"/RowSpan {rows}" * (
        rows > 1
    )
    return Element("TH" if attributes else "TD", graphics, attributes=attributes + spans)


def _without(rect: Rect, area: Rect) -> list[Rect]:
    left = rect._replace(width=min(rect.width, area.x - rect.x))
    start = max(rect.x, area.x + area.width)
    return [
        each for each in (left, rect._replace(x=start, width=rect.x + rect.width - start)) if each.width > 0
    ]
