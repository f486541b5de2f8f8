"""Rows as they travel: in batches of columns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from foliotab.errors import FoliotabError
from foliotab.model.rows import Row

BATCH_CELLS = 16_384
COLUMN_LIMIT = 2000


@dataclass(frozen=True)
class Batch:
    """Consecutive rows. A row that is more than plain text is in `rich`, and empty in `columns`."""

    start: int
    columns: Sequence[Sequence[Any]]  # Text, from the table stage on.
    rich: Mapping[int, Row] = field(default_factory=dict)  # By index within the batch.

    def __len__(self) -> int:
        return len(self.columns[0])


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
    return [Batch(start, [[""] * len(taken)] * columns, dict(enumerate(taken))) for start, taken in slices]


def batch_size(columns: int) -> int:
    return max(16, min(2048, BATCH_CELLS // columns))
