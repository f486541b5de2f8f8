"""Stacks rows, and settles the heights of the spans among them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, groupby
from typing import NamedTuple

from foliotab.measure.heights.columns import SetBatch
from foliotab.measure.heights.rows import NO_RULES, RowSetter, SetCell, SetRow, SetRules
from foliotab.model.plan import Band
from foliotab.model.rows import Row, Rule
from foliotab.text.typesetter import Context

_CACHED_BANDS = 16


class PlainRun(NamedTuple):
    """Consecutive rows that were set a column at a time. Their heights include the rule between rows."""

    batch: SetBatch
    start: int
    stop: int
    heights: Sequence[int]


class RowSpan(NamedTuple):
    """The rows of a span that are in this stack."""

    cell: SetCell
    first: int
    last: int


class Stack:
    def __init__(
        self, setter: RowSetter, entries: Sequence[SetRow | PlainRun], row_rule: SetRules = NO_RULES
    ) -> None:
        self.setter = setter
        self.entries = entries
        self.row_rule = row_rule
        self.gap = gap = row_rule.height
        self.rows: dict[int, SetRow] = {}  # Those set cell by cell, by their place among all rows.
        self.heights: list[int] = []
        for entry in entries:
            if isinstance(entry, SetRow):
                self.rows[len(self.heights)] = entry
            self.heights += [entry.height + gap] if isinstance(entry, SetRow) else entry.heights
        self.spans = self._find_spans()
        for span in sorted(self.spans, key=lambda span: span.last):  # A tall label makes its last row grow.
            top, bottom = self.inside(span, self.edges())
            needed = span.cell.label.height + 2 * setter.padding if span.cell.label else 0
            self.heights[span.last] += max(0, needed - (bottom - top))
        self.height = sum(self.heights) - gap if self.heights else 0

    def edges(self) -> list[int]:
        """The top of each row, and the bottom of the last."""
        return list(accumulate(self.heights, initial=0))

    def baselines(self) -> list[int]:
        edges = self.edges()
        return [
            edges[at] + row.before.height + row.padding + row.baselines.shared
            for at, row in self.rows.items()
        ]

    def _find_spans(self) -> list[RowSpan]:
        spans: list[RowSpan] = []
        latest: dict[object, int] = {}
        for at, row in self.rows.items():
            for cell in row.cells:
                if cell.cell.span:
                    key = (cell.cell.span.span, cell.panel, cell.start)
                    if key in latest and spans[latest[key]].last == at - 1:
                        spans[latest[key]] = spans[latest[key]]._replace(last=at)
                    else:
                        latest[key] = len(spans)
                        spans.append(RowSpan(cell, at, at))
        return spans

    def inside(self, span: RowSpan, edges: Sequence[int]) -> tuple[int, int]:
        top = edges[span.first] + self.rows[span.first].before.height
        return top, edges[span.last + 1] - self.gap - self.rows[span.last].after.height


class Bands:
    """Keeps heads and tails once they are set, since a band is set for all panels and each asks for it."""

    def __init__(self, setter: RowSetter) -> None:
        self.setter = setter
        self._stacks: dict[object, Stack] = {}

    def stack(self, name: str, context: Context) -> Stack:
        key = (name, *context.fields.items(), *context.marks.items())
        if key not in self._stacks:
            if len(self._stacks) >= _CACHED_BANDS:
                self._stacks.clear()
            rows = set_band(self.setter, self.setter.plan.bands[name], context, name)
            self._stacks[key] = Stack(self.setter, rows)
        return self._stacks[key]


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
            rows.append(SetRow([], (0, 0), 0, 0, 0))
        rows[-1] = replace(rows[-1], after=rules)
    return rows
