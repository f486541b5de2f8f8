"""Rows as they are read, and the batches that they become.

A row whose cells each fill one column, with that column's edges, goes into the batch by columns: as texts,
with the cell and the row that they stand in as their look. Any other is a rich row.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from foliotab.model.batch import Batch, batch_size
from foliotab.model.columns import CellLook, TextColumn
from foliotab.model.content import Content
from foliotab.model.rows import Inset, Row
from foliotab.model.tex import Space, Styled, TexCell, TexRow, TexRule, Type
from foliotab.readers.latex.tables.columns import Column
from foliotab.readers.latex.tables.spans import with_spans

_FEWEST_FOR_COLUMNS = 20  # Fewer rows are set sooner one by one.


@dataclass(slots=True)
class RowDraft:
    cells: list[TexCell | str] = field(default_factory=list)  # Bare words have their cell in `looks`.
    options: dict[str, Any] = field(default_factory=dict)  # Keywords of TexRow.
    looks: Sequence[TexCell] = ()  # By column.
    caption: Any = None
    is_killed: bool = False

    def frozen(self) -> TexRow:
        cells, column = [], 0
        for cell in self.cells:
            cells.append(self.looks[column].holding(cell) if isinstance(cell, str) else cell)
            column += cells[-1].colspan
        return TexRow(tuple(cells), **self.options)


Item = RowDraft | TexRule


def as_batches(items: Sequence[Item], columns: Sequence[Column]) -> tuple[list[Batch], list[TexRule]]:
    """Without any row, the rules are left over."""
    rows, loose_rules = _attach_rules(items)
    spanned = _rows_in_spans(rows, len(columns))
    is_simple = all(
        column.anchor in (None, "first")
        and not any(isinstance(each, Inset) for each in column.left + column.right)
        for column in columns
    )
    size, batches = batch_size(len(columns)), []
    for start in range(0, len(rows), size):
        maker = _BatchMaker(columns, is_simple and len(rows) >= _FEWEST_FOR_COLUMNS)
        for number, row in enumerate(rows[start : start + size], start):
            maker.add(spanned.get(number, row))
        batches.append(maker.batch(start))
    return batches, loose_rules


def _attach_rules(items: Sequence[Item]) -> tuple[list[RowDraft], list[TexRule]]:
    """A rule goes with the row above it."""
    rows: list[RowDraft] = []
    opening: list[TexRule] = []
    for item in items:
        if isinstance(item, RowDraft):
            rows.append(item)
        elif rows:
            rows[-1].options["rule_after"] = (*rows[-1].options.get("rule_after", ()), item)
        else:
            opening.append(item)
    if rows and opening:
        rows[0].options["rule_before"], opening = tuple(opening), []
    return rows, opening


def _rows_in_spans(rows: Sequence[RowDraft], width: int) -> dict[int, Row]:
    """Those that a \\multirow may reach, by their place."""
    reached: set[int] = set()
    for number, row in enumerate(rows):
        for cell in row.cells:
            if not isinstance(cell, str) and cell.rowspan != 1:
                first, last = sorted((number, number + cell.rowspan))
                reached.update(range(max(0, first), min(len(rows), last + 1)))
    numbers = sorted(reached)
    band = with_spans(tuple(rows[number].frozen() for number in numbers), width)
    return {number: row for number, row in zip(numbers, band, strict=True) if isinstance(row, Row)}


class _BatchMaker:
    def __init__(self, columns: Sequence[Column], has_plain_rows: bool) -> None:
        self._has_plain_rows = has_plain_rows
        self._edges = [(tuple(column.left), tuple(column.right)) for column in columns]
        self._texts: list[list[str]] = []  # By row, as is the next.
        self._styles: list[list[int]] = []
        self._exceptions: list[dict[int, Content]] = [{} for _ in columns]
        self._rich: dict[int, Row] = {}
        self._looks = [CellLook()]
        self._style_ids: dict[object, int] = {}
        self._row_looks: dict[object, TexRow | None] = {}

    def add(self, row: RowDraft | Row) -> None:
        row_look = self._row_look(row) if isinstance(row, RowDraft) and self._has_plain_rows else None
        if isinstance(row, RowDraft) and row_look and self._fills_columns(row):
            self._add_plain(row, row_look)
            return
        self._rich[len(self._texts)] = row.frozen() if isinstance(row, RowDraft) else row
        self._texts.append([""] * len(self._edges))
        self._styles.append([0] * len(self._edges))

    def batch(self, start: int) -> Batch:
        columns = [TextColumn.of(texts) for texts in zip(*self._texts, strict=True)]
        if len(self._looks) > 1:
            for column, styles, exceptions in zip(
                columns, np.array(self._styles).T, self._exceptions, strict=True
            ):
                column.styles, column.exceptions = styles, exceptions
        return Batch(start, columns, self._rich, looks=self._looks)

    def _row_look(self, row: RowDraft) -> TexRow | None:
        """None, unless all that it asks for is a strut, a fill and plain rules below."""
        options = row.options
        rules = options.get("rule_after", ())
        key = (id(options.get("strut")), *map(id, rules), *options)
        if key not in self._row_looks:
            is_plain = "strut" in options and options.keys() <= {"strut", "fill", "rule_after"}
            is_plain &= not any(rule.columns or rule.space_above or rule.space_below for rule in rules)
            self._row_looks[key] = TexRow(strut=options["strut"], rule_after=rules) if is_plain else None
        return self._row_looks[key]

    def _fills_columns(self, row: RowDraft) -> bool:
        return len(row.cells) == len(self._edges) and all(
            isinstance(cell, str) or ((cell.left, cell.right) == edges and cell.anchor == "first")
            for cell, edges in zip(row.cells, self._edges, strict=True)
        )

    def _add_plain(self, row: RowDraft, row_look: TexRow) -> None:
        texts, styles = [], []
        for column, cell in enumerate(row.cells):
            key: object
            if isinstance(cell, str):
                text, look, type, kern = cell, row.looks[column], row.looks[column].type, 0.0
                key = (id(row_look), id(look))
            else:
                look, (text, type, kern) = cell, _as_one_run(cell.content)
                key = (id(row_look), column, type, kern, cell.align, cell.fill, cell.leading, cell.measure)
                if type is None and cell.content:
                    self._exceptions[column][len(self._texts)] = cell.content  # type: ignore[assignment]
            if key not in self._style_ids:
                self._style_ids[key] = len(self._looks)
                self._looks.append(CellLook(row_look, replace(look, content=(), type=type, kern=kern)))
            texts.append(text)
            styles.append(self._style_ids[key])
        self._texts.append(texts)
        self._styles.append(styles)


def _as_one_run(content: Any) -> tuple[str, Type | None, float]:
    """The text, its type and its italic correction, if that is all that the content has."""
    kern = 0.0
    if (
        len(content) == 2
        and type(last := content[1]) is Space
        and last == Space(last.width)
        and last.width < 0.3
    ):
        content, kern = content[:1], last.width
    run = content[0] if len(content) == 1 else None
    if not (isinstance(run, Styled) and isinstance(run.content, str) and run.type.is_bare):
        return "", None, 0.0
    is_plain = not (run.type.rise or run.type.unbroken or (kern and run.content.endswith(" ")))
    return (run.content, run.type, kern) if is_plain else ("", None, 0.0)
