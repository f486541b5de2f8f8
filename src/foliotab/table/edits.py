"""Applies the options that name rows and cells by number to the rows as they stream by."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

from foliotab.errors import FoliotabError, counted, located
from foliotab.model.batch import Batch, Rows
from foliotab.model.content import plain_text
from foliotab.model.rows import Cell, Row, as_rules, content_of, spanned
from foliotab.table.columns import column_index, with_column_numbers
from foliotab.table.looks import with_rows
from foliotab.table.options import TableOptions

_Edited = TypeVar("_Edited", Row, Cell)


class EditedRows:
    def __init__(self, rows: Rows, names: Sequence[str], options: TableOptions) -> None:
        self._rows = rows
        self._names = names
        self._row_edits: dict[int, list[Row]] = defaultdict(list)
        self._cell_edits: dict[int, list[tuple[int, Cell]]] = defaultdict(list)
        for number, row in (options.rows or {}).items():
            if row.cells:
                raise FoliotabError(
                    "a row in `rows` has cells", "Change its text with `cells`", f"row {number}"
                )
            self._row_edits[number].append(row)
        for option in ("break_after", "keep_with_next"):
            rule: dict[str, Any] = {option: True}
            for number in getattr(options, option) or ():
                self._row_edits[number].append(Row(**rule))
        with located("cells"):
            for (number, key), cell in (options.cells or {}).items():
                self._cell_edits[number].append((column_index(key, names), cell))
        self._numbers = {*self._row_edits, *self._cell_edits}

    def __iter__(self) -> Iterator[Batch]:
        count = 0
        for batch in self._rows:
            count += len(batch)
            edited = self._numbers and self._numbers.intersection(range(batch.start + 1, count + 1))
            indexes = {number - batch.start - 1 for number in edited}
            # The columns of a rule may still be given by name.
            indexes.update(index for index, row in batch.rich.items() if row.rule_before or row.rule_after)
            yield self._edit_batch(batch, sorted(indexes)) if indexes else batch
        if max(self._numbers, default=0) > count:
            raise FoliotabError(
                f"an option names row {max(self._numbers)}, but the table has {counted(count, 'row')}",
                "Count rows from 1, without the header",
            )

    def _edit_batch(self, batch: Batch, indexes: list[int]) -> Batch:
        rich = {}
        for index in indexes:
            with located(f"row {batch.start + index + 1}"):
                rich[index] = self._edit_row(
                    batch.rich.get(index) or batch.row(index), batch.start + index + 1
                )
        return with_rows(batch, rich)

    def _edit_row(self, row: Row, number: int) -> Row:
        for edit in self._row_edits.get(number, ()):
            row = _overlaid(row, edit)
        for column, cell in self._cell_edits.get(number, ()):
            row = replace(row, cells=self._edit_cell(row, column, cell))
        if row.rule_before or row.rule_after:
            before, after = (
                [with_column_numbers(rule, self._names) for rule in as_rules(rules)]
                for rules in (row.rule_before, row.rule_after)
            )
            row = replace(row, rule_before=before, rule_after=after)
        return row

    def _edit_cell(self, row: Row, column: int, edit: Cell) -> list[object]:
        cells = {start: cell for start, _, cell in spanned(row, len(self._names))}
        place = f"column {column + 1}"
        if column not in cells:
            raise FoliotabError("the cell lies under a span", "Name the first column of the span", place)
        old = cells[column]
        new = _overlaid(old if isinstance(old, Cell) else Cell(old), edit)
        if column + new.colspan > len(self._names):
            raise FoliotabError("the span reaches past the last column", "Shorten it", place)
        cells[column] = new
        for covered in range(column + 1, column + new.colspan):
            if plain_text(content_of(cells.pop(covered, ""))).strip():
                raise FoliotabError(
                    f"the span would hide the text of column {covered + 1}", "Shorten it", place
                )
        return list(cells.values())


def _overlaid(base: _Edited, edit: _Edited) -> _Edited:
    changes = {
        each.name: value for each in fields(edit) if (value := getattr(edit, each.name)) != each.default
    }
    return replace(base, **changes)
