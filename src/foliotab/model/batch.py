"""Rows as they travel: in batches of columns."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from foliotab.errors import FoliotabError
from foliotab.model.columns import CellLook, TextColumn
from foliotab.model.content import Content
from foliotab.model.joined_texts import lengths_of
from foliotab.model.rows import Cell, EdgedCell, Row

# A batch is large, so that NumPy's cost per call vanishes and repeats are found within it.
BATCH_ROWS = 8192
BATCH_CELLS = 160_000
BATCH_CHARACTERS = 600_000
COLUMN_LIMIT = 2000


@dataclass(frozen=True)
class Standing:
    """The groups of a row. `resume` gives the headings and cells for a part that starts with it."""

    labels: tuple[str, ...] = ()
    resume: Callable[[], tuple[Sequence[Row], Mapping[int, Content]]] = field(default=lambda: ((), {}))
    within: "Standing | None" = None  # For its later slices, if its own groups start with it.


class Outline(NamedTuple):
    """For each row of a batch, made ones included."""

    numbers: list[int]  # Of the row of data, from 1.
    bonds: list[int]
    standings: list[Standing]
    values: list[list[Any]]  # By total: what the row gives to it, or None.


class Amounts(NamedTuple):
    """What each row of a batch adds to a total: exactly `units / 10 ** places`."""

    units: NDArray[Any]  # Of int64 if every sum of them fits that, else of Python's integers.
    places: int
    examples: Sequence[object]  # A value for each way in which the numbers are written.
    is_missing: NDArray[np.bool_]
    error: FoliotabError | None = None  # For a function that needs numbers, if some value is none.
    are_moments: bool = False  # The units of those that are no numbers put dates and times in order.

    def sliced(self, start: int, stop: int) -> "Amounts":
        return self._replace(units=self.units[start:stop], is_missing=self.is_missing[start:stop])


@dataclass(frozen=True)
class Batch:
    """Consecutive rows. A row that has to be set as a whole is in `rich`, and empty in `columns`."""

    start: int
    columns: Sequence[Sequence[Any]]  # Each is a TextColumn in the rows of a plan.
    rich: Mapping[int, Row] = field(default_factory=dict)  # By index within the batch.
    keys: Sequence[TextColumn] = ()  # The labels of groups, by level.
    amounts: Sequence[Amounts] = ()  # By total.
    outline: Outline | None = None
    looks: Sequence[CellLook] = (CellLook(),)  # By style id. The first adds nothing to the column's look.

    def __len__(self) -> int:
        return len(self.columns[0])

    @property
    def text_columns(self) -> list[TextColumn]:
        """The columns of a batch whose values are all text."""
        return list(map(TextColumn.of, self.columns))

    def row(self, offset: int) -> Row:
        """The row with its styles and exceptions, as the cell-by-cell route takes it."""
        cells: list[object] = []
        row_look = self.looks[0].row
        for column in self.columns:
            if not isinstance(column, TextColumn):
                cells.append(column[offset])
                continue
            content = column.exceptions.get(offset, column[offset])
            style = 0 if column.styles is None else column.styles[offset]
            if not style:
                cells.append(content)
                continue
            row_look, cell_look = self.looks[style]
            if isinstance(cell_look, EdgedCell):
                cells.append(cell_look.holding(content))
            else:
                cells.append(content if cell_look == self.looks[0].cell else Cell(content, **vars(cell_look)))
        kind = type(row_look) if isinstance(row_look, Row) else Row
        given: dict[str, Any] = vars(row_look) | {"cells": cells}
        return kind(**given)

    def with_rich(self, rich: Mapping[int, Row]) -> "Batch":
        """With these rich rows in place of its own. Their cells in the columns lose text and style."""
        offsets = np.array(sorted(rich), np.intp)
        columns = [column.emptied(offsets) for column in self.text_columns]
        for column in columns:
            if column.styles is not None:
                column.styles = column.styles.copy()
                column.styles[offsets] = 0
        return replace(self, columns=columns, rich=dict(sorted(rich.items())))

    def sliced(self, start: int, stop: int) -> "Batch":
        def cut(column: Sequence[Any]) -> Any:
            return column[start:stop].compacted() if isinstance(column, TextColumn) else column[start:stop]

        outline = None
        if self.outline:
            numbers, bonds, standings, sums = self.outline
            outline = Outline(cut(numbers), cut(bonds), cut(standings), list(map(cut, sums)))
        return Batch(
            self.start + start,
            list(map(cut, self.columns)),
            {offset - start: row for offset, row in self.rich.items() if start <= offset < stop},
            list(map(cut, self.keys)),
            [each.sliced(start, stop) for each in self.amounts],
            outline,
            self.looks,
        )

    def cut_to_size(self) -> list["Batch"]:
        """A batch of text as equal slices that keep to the limits on rows and characters."""
        characters = np.zeros(len(self), np.int64)
        for column in self.text_columns:
            characters += lengths_of(column.texts)[column.indexes]
        # A row takes the larger of its shares in the two limits. A tenth too much is not worth a cut.
        load = np.cumsum(np.maximum(characters / BATCH_CHARACTERS, 1 / batch_size(len(self.columns))))
        count = int(np.ceil(load[-1] / 1.1))
        if count == 1:
            return [self]
        cuts = np.searchsorted(load, np.arange(1, count) * load[-1] / count).tolist()
        return [self.sliced(start, stop) for start, stop in pairwise(sorted({0, *cuts, len(self)}))]

    @staticmethod
    def joined(batches: Sequence["Batch"]) -> "Batch":
        """Of consecutive batches of a plan."""
        start = batches[0].start
        rich = {batch.start - start + offset: row for batch in batches for offset, row in batch.rich.items()}
        looks = list(dict.fromkeys(look for batch in batches for look in batch.looks))
        style_of = {look: style for style, look in enumerate(looks)}
        new_styles = [np.array([style_of[look] for look in batch.looks]) for batch in batches]
        columns = []
        for parts in zip(*(batch.text_columns for batch in batches), strict=True):
            column = TextColumn.of(_chained(parts))
            column.exceptions = {
                batch.start - start + offset: content
                for batch, part in zip(batches, parts, strict=True)
                for offset, content in part.exceptions.items()
            }
            if any(part.styles is not None for part in parts):
                column.styles = np.concatenate(
                    [
                        np.zeros(len(part), int) if part.styles is None else styles[part.styles]
                        for styles, part in zip(new_styles, parts, strict=True)
                    ]
                )
            columns.append(column)
        outline = None
        if batches[0].outline:
            *lists, sums = zip(*(batch.outline or () for batch in batches), strict=True)
            numbers, bonds, standings = map(_chained, lists)
            outline = Outline(numbers, bonds, standings, list(map(_chained, zip(*sums, strict=True))))
        return Batch(start, columns, rich, outline=outline, looks=looks)


def _chained(lists: Iterable[Sequence[Any]]) -> list[Any]:
    return list(chain.from_iterable(lists))


class Rows(Protocol):
    """A table's body, which can be read any number of times."""

    def __iter__(self) -> Iterator[Batch]: ...


def check_column_count(count: int, place: str) -> None:
    if count > COLUMN_LIMIT:
        raise FoliotabError(f"the table has more than {COLUMN_LIMIT:,} columns", "Leave some out", place)


def batched(rows: Sequence[Row], columns: int) -> list[Batch]:
    """Batches of rows that are all rich."""
    size = batch_size(columns)
    slices = ((start, rows[start : start + size]) for start in range(0, len(rows), size))
    return [
        Batch(start, [TextColumn.of([""] * len(taken))] * columns, dict(enumerate(taken)))
        for start, taken in slices
    ]


def batch_size(columns: int) -> int:
    return max(16, min(BATCH_ROWS, BATCH_CELLS // columns))
