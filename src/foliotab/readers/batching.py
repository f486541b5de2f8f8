"""Gathers rows that come one at a time into batches of columns."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, zip_longest
from operator import length_hint
from typing import Any

from foliotab.model.batch import BATCH_CHARACTERS, Batch, batch_size
from foliotab.model.content import plain_text
from foliotab.model.rows import Row, row_content
from foliotab.readers.spool import Spool

_ROWS_AT_ONCE = 256  # So few that a batch ends in time when the texts turn long.
_RICH_ROW_WEIGHT = 100  # In characters. A Row takes far more memory than its text.


def in_batches(rows: Iterable[Sequence[Any] | Row], width: int) -> Iterator[Batch]:
    """Short rows are filled up with None. A Row is a rich row."""
    start, rows, size = 0, iter(rows), batch_size(width)
    while True:
        columns: list[list[Any]] = [[] for _ in range(width)]
        rich: dict[int, Row] = {}
        count = characters = 0
        while characters < BATCH_CHARACTERS and (
            taken := list(islice(rows, min(_ROWS_AT_ONCE, size - count)))
        ):
            plain: list[Any] = taken
            if any(issubclass(kind, Row) for kind in set(map(type, taken))):
                found = {count + place: row for place, row in enumerate(taken) if isinstance(row, Row)}
                characters += sum(
                    len(plain_text(row_content(row))) + _RICH_ROW_WEIGHT for row in found.values()
                )
                plain = [[""] * len(columns) if isinstance(row, Row) else row for row in taken]
                rich |= found
            _extend(columns, plain)
            count += len(taken)
            size = max(count, batch_size(len(columns)))
            with suppress(Exception):  # The length of a user's own object may fail in any way.
                characters += sum(map(length_hint, chain.from_iterable(plain)))
        if not count:
            return
        yield Batch(start, columns, rich)
        start, width = start + count, len(columns)
        size = batch_size(width)


def _extend(columns: list[list[Any]], rows: list[Sequence[Any]]) -> None:
    """A row that is longer than those before it adds columns."""
    before = len(columns[0])
    added = list(zip_longest(*rows))
    columns += [[None] * before for _ in range(len(added) - len(columns))]
    for column, values in zip_longest(columns, added, fillvalue=(None,) * len(rows)):
        column += values  # type: ignore[operator]


def spool_items(name: str, items: Iterable[Any]) -> Iterator[Any]:
    """Takes all the items now, and gives them again from a temporary file."""
    items = iter(items)
    spool = Spool(name, iter(()))
    chunks = iter(lambda: list(islice(items, _ROWS_AT_ONCE)), [])
    offsets = [spool.store(Batch(0, [chunk])) for chunk in chunks]
    return (item for offset in offsets for item in spool.load(offset).columns[0])
