"""Makes the rows that groups and totals add: headings, subtotals, the grand total, carried totals."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from foliotab.model.arrays import Integers
from foliotab.model.batch import Batch, Standing
from foliotab.model.content import Content, Field, Text, plain_text
from foliotab.model.numbers import parse_number
from foliotab.model.plan import ColumnPlan, sum_field
from foliotab.model.rows import Cell, EdgedCell, MadeRow, Row, Rule, spanned
from foliotab.model.words import Words
from foliotab.table.groups.totals import total_cells
from foliotab.table.looks import with_cells_cleared
from foliotab.table.selection import Selection
from foliotab.table.themes import Theme

_INDENT = "\u2003"
_REMEMBERED_ROWS = 1024


class GroupRows:
    def __init__(
        self,
        selection: Selection,
        positions: Sequence[int],
        theme: Theme,
        words: Words,
        is_ruled: bool,
        rtl: bool,
        columns: Sequence[ColumnPlan],
    ) -> None:
        self._columns = columns
        self.count = len(selection.columns)
        self.has_headings = not selection.group_positions
        self.levels = len(selection.group_labels)
        self.are_proposed = selection.has_proposed_groups
        self._selection = selection
        self._positions = positions  # Of the columns with totals.
        self._names = list(map(plain_text, selection.group_labels))
        self._theme = theme
        self._words = words
        self._is_ruled = is_ruled
        self._start = "right" if rtl else "left"
        self._continued_heading = lru_cache(16)(
            partial(self._make_heading, continued=True)
        )  # One for many parts.
        # The rows are read twice, and a row is slow to make.
        self.heading = lru_cache(_REMEMBERED_ROWS)(self._make_heading)
        self.subtotal = lru_cache(_REMEMBERED_ROWS)(self._make_subtotal)

    def indented(self, columns: tuple[ColumnPlan, ...]) -> tuple[ColumnPlan, ...]:
        """With the rows an em to the right of their innermost heading."""
        if not self._indents:
            return columns
        *rules, padding = columns[0].left
        indent = f"{float(str(padding).removesuffix('em')) + self.levels:g}em"
        return replace(columns[0], left=(*rules, indent)), *columns[1:]

    @property
    def _indents(self) -> bool:
        """A width that the user gave would be used up."""
        return self.has_headings and self.levels > 0 and self._columns[0].width.length is None

    def _first_cell(self, content: object, colspan: int = 1, **look: Any) -> Cell:
        """It is not indented with the rows."""
        if not self._indents:
            return Cell(content, colspan=colspan, **look)
        left, right = self._columns[0].left, self._columns[colspan - 1].right
        return EdgedCell(content, colspan=colspan, left=left, right=right, **look)

    def _make_heading(self, labels: Sequence[str], depth: int, continued: bool = False) -> Row:
        text: tuple[Content, ...] = (_INDENT * depth, self._label(labels, depth))
        if continued:
            text += (self._continued,)
        return MadeRow(
            [self._first_cell(text, self.count, align=self._start, fill=self._theme.head_fill)],
            bold=depth != 1,
            italic=depth > 0,
            role="Artifact" if continued else "group",
            space_before=0 if self._is_ruled else 0.45 / (depth + 1),
        )

    def standing(self, labels: Sequence[str], resumed: int, depth: int) -> Standing:
        """For a row within `depth` groups, of which the first `resumed` have started before it."""
        if self.has_headings:
            return Standing(
                tuple(labels[:depth]),
                lambda: ([self._continued_heading(tuple(labels), each) for each in range(resumed)], {}),
            )
        positions = self._selection.group_positions
        cells: dict[int, Content] = {positions[each]: labels[each] for each in range(resumed)}
        within = self.standing(labels, depth, depth) if resumed < depth else None
        return Standing(tuple(labels[:depth]), lambda: ([], cells), within)

    def without_repeated_labels(self, batch: Batch, first_levels: Integers) -> Batch:
        """Each row keeps its labels from its level in `first_levels` on."""
        for level, position in enumerate(self._selection.group_positions):
            is_repeated = level < first_levels
            batch = with_cells_cleared(batch, position, np.flatnonzero(is_repeated))
            rich = dict(batch.rich)
            for offset, row in rich.items():
                if is_repeated[offset]:
                    cells = spanned(row, self.count)
                    rich[offset] = replace(
                        row,
                        cells=["" if (a, b) == (position, position + 1) else cell for a, b, cell in cells],
                    )
            batch = replace(batch, rich=rich)
        return batch

    def continued_row(self) -> Row | None:
        if self.has_headings or self.are_proposed or not self._words.continued:
            return None
        return MadeRow(
            [Cell(self._words.continued, colspan=self.count, align=self._start)], italic=True, role="Artifact"
        )

    def _make_subtotal(self, labels: Sequence[str], depth: int, sums: Sequence[Content]) -> Row:
        before, found, after = self._words.subtotal.partition("{group}")
        label = (_INDENT * depth, before, self._label(labels, depth) if found else "", after)
        return self._total(label, sums, rule_before=self._over_sums, bold=depth == 0, italic=depth > 0)

    def grand_total(self, sums: Sequence[Content]) -> Row:
        rule = self._theme.inner_rule
        return self._total(
            self._words.total,
            sums,
            rule_before=rule if rule and not self._theme.row_rule else (),
            bold=True,
            fill=self._theme.head_fill,
        )

    def carrying(self, word: str, kind: str) -> Row:
        """A row whose sums depend on the break."""
        return self._total(
            word, [Field(sum_field(kind, slot)) for slot in range(len(self._positions))], italic=True
        )

    def _total(self, label: Content, sums: Sequence[Content], **look: object) -> Row:
        cells = total_cells(
            label, zip(self._positions, sums, strict=True), self.count, not self._is_ruled, self._start
        )
        cells[0] = cells[0] if 0 in self._positions else self._first_cell(**vars(cells[0]))
        return MadeRow(cells, valign="bottom", **look)  # type: ignore[arg-type]

    @cached_property
    def _over_sums(self) -> tuple[Rule, ...]:
        if self._theme.row_rule or not self._theme.inner_rule:
            return ()
        return tuple(
            Rule(columns=(each + 1, each + 1), trim=True, thickness="0.035em") for each in self._positions
        )

    def _label(self, labels: Sequence[str], depth: int) -> str:
        """A number or an empty value says little without the name of its column."""
        label, name = labels[depth], self._names[depth]
        says_little = not label or label.isdecimal() or parse_number(label)
        return f"{name} {label or '–'}".strip() if says_little else label

    @cached_property
    def _continued(self) -> Content:
        return Text(f" {self._words.continued}", bold=False, italic=True)
