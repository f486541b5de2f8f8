"""Refuses rows that are past a limit. The csv module does the same for CSV, at no cost for each cell."""

import datetime
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from foliotab.errors import FoliotabError, located
from foliotab.model.batch import Batch
from foliotab.model.content import CELL_LIMIT, as_content
from foliotab.model.joined_texts import lengths_of
from foliotab.model.value_column import ValueColumn
from foliotab.model.values import Unreadable
from foliotab.readers.files import InputFile, reading
from foliotab.readers.spool import Spool

SOURCE_COLUMN_LIMIT = 100_000  # A source may be wider than a table, which can select from it.
LINE_LIMIT = 8 << 20
SHEET_ROWS = 1 << 20  # As many as a spreadsheet has.
SHEET_COLUMNS = 1 << 14
CELL_BYTES = 8  # Less than the markup of any cell that is written out.
_ALWAYS_SHORT = (float, bool, type(None), datetime.date, datetime.time, datetime.timedelta)


def check_source_width(count: int, place: str) -> None:
    if count > SOURCE_COLUMN_LIMIT:
        cause = f"the data has more than {SOURCE_COLUMN_LIMIT:,} columns"
        raise FoliotabError(cause, "Leave some out, or check that it has line ends", place)


def check_line_length(file: InputFile) -> None:
    """A line is held whole in memory. Looking at a few spots finds every line of twice the limit."""
    with reading(file.name):
        for start in range(0, file.size - LINE_LIMIT + 1, LINE_LIMIT):
            file.file.seek(start)
            if not any(
                b"\n" in part or b"\r" in part for part in map(file.file.read, (4096, LINE_LIMIT - 4096))
            ):
                cause = f"a line is longer than {LINE_LIMIT >> 20} MB"
                raise FoliotabError(cause, "Check that this is a table with a row on each line", file.name)


def checked_spool(name: str, batches: Iterator[Batch]) -> Spool:
    """Each batch is checked once, on its way into the spool."""

    def checked(batch: Batch) -> Batch:
        columns = list(map(ValueColumn.of, batch.columns))
        for number, column in enumerate(columns, 1):
            column.join_values()
            if not _is_short(column):
                _check_each(column, name, batch.start + 1, number)
        return Batch(batch.start, columns, batch.rich, looks=batch.looks)

    return Spool(name, map(checked, batches))


def _is_short(column: ValueColumn) -> bool:
    """A quick test of the whole column. False only means that its values need a closer look."""
    if all(issubclass(kind, _ALWAYS_SHORT) for kind in column.types):
        return True
    if all(issubclass(kind, str) for kind in column.types):
        return int(lengths_of(column.values).max()) <= CELL_LIMIT
    with suppress(Exception):
        return max(map(len, map(str, column.values))) <= CELL_LIMIT
    return False


def _check_each(column: Sequence[Any], name: str, first_row: int, number: int) -> None:
    for row, value in enumerate(column, first_row):
        if isinstance(value, Unreadable):  # An error only if its column is printed.
            continue
        try:
            as_content(value)
        except FoliotabError:
            with located(name), located(f"row {row}, column {number}"):
                raise
        except Exception:  # Its own __str__ fails, but the column may be left out or have a format.
            continue
