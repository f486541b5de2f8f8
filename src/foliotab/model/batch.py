"""Rows as they travel: in batches of columns."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, NamedTuple, Protocol

from foliotab.errors import FoliotabError
from foliotab.model.columns import CellLook, TextColumn
from foliotab.model.content import Content
from foliotab.model.rows import Cell, Row

BATCH_CELLS = 16_384
COLUMN_LIMIT = 2000
_FAIR_TRIAL = 2000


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
    sums: list[list[int]]  # By total: the sum up to and with the row.


@dataclass(frozen=True)
class Batch:
    """Consecutive rows. A row that is more than plain text is in `rich`, and empty in `columns`."""

    start: int
    columns: Sequence[Sequence[Any]]  # Each is a TextColumn in the rows of a plan.
    rich: Mapping[int, Row] = field(default_factory=dict)  # By index within the batch.
    keys: Sequence[Sequence[str]] = ()  # The labels of groups, by level.
    amounts: Sequence[Sequence[Any]] = ()  # The values to add up, by total.
    outline: Outline | None = None
    looks: Sequence[CellLook] = (CellLook(),)  # By style id. The first adds nothing to the column's look.

    def __len__(self) -> int:
        return len(self.columns[0])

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
            if style:
                row_look, cell_look = self.looks[style]
            cells.append(Cell(content, **vars(cell_look)) if style else content)
        return Row(cells, **vars(row_look))

    def with_rich(self, rich: Mapping[int, Row]) -> "Batch":
        columns = list(map(list, self.columns))
        for offset in rich:
            for column in columns:
                column[offset] = ""
        return replace(self, columns=columns, rich=dict(sorted(rich.items())))

    def sliced(self, start: int, stop: int) -> "Batch":
        rich = (
            {offset - start: self.rich[offset] for offset in range(start, stop) if offset in self.rich}
            if self.rich
            else {}
        )
        return Batch(self.start + start, [column[start:stop] for column in self.columns], rich)

    @staticmethod
    def joined(batches: Sequence["Batch"]) -> "Batch":
        """Of batches with outlines."""

        def chained(lists: Iterable[Sequence[Any]]) -> list[Any]:
            return list(chain.from_iterable(lists))

        start = batches[0].start
        rich = {batch.start - start + offset: row for batch in batches for offset, row in batch.rich.items()}
        *lists, sums = zip(*(batch.outline or () for batch in batches), strict=True)
        numbers, bonds, standings = map(chained, lists)
        outline = Outline(numbers, bonds, standings, list(map(chained, zip(*sums, strict=True))))
        columns = list(map(chained, zip(*(batch.columns for batch in batches), strict=True)))
        return Batch(start, columns, rich, outline=outline)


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
    return max(16, min(2048, BATCH_CELLS // columns))


def never_repeat(values: Sequence[str], known: Set[str]) -> bool:
    """Whether a column has shown many values, and yet samples of the next are new and different."""
    if len(known) < _FAIR_TRIAL:
        return False
    sample = values[::16]
    return 32 * sum(map(known.__contains__, sample)) < len(sample) and len(set(values[:64])) == 64
