"""Divides a source's rows by the value of a column. They need not be sorted."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from foliotab.errors import located
from foliotab.model.batch import Batch, batch_size
from foliotab.model.content import plain_text
from foliotab.model.joined_texts import pick
from foliotab.model.rows import ColumnKey, Row, content_of, spanned
from foliotab.model.value_column import ValueColumn
from foliotab.model.values import as_texts
from foliotab.readers.source import Source
from foliotab.readers.spool import Spool
from foliotab.table.columns import column_index
from foliotab.table.groups.pieces import join_pieces, take_rows


class Partition:
    def __init__(self, source: Source, key: ColumnKey) -> None:
        with located(source.name), located("split_by"):
            self._column = column_index(key, source.names)
        self._source = source
        self._places: dict[str, list[int]] = defaultdict(list)
        self._pieces = Spool(source.name, iter(()))
        for batch in source.rows:
            for value, offsets in self._offsets_by_value(batch).items():
                self._places[value].append(self._pieces.store(take_rows(batch, np.array(offsets))))
        self.values = list(self._places)

    def source_of(self, value: str) -> Source:
        """With its rows in memory, to be sent to a worker."""
        whole = join_pieces(list(map(self._pieces.load, self._places[value])))
        size = batch_size(len(whole.columns))
        batches = [
            replace(take_rows(whole, np.arange(start, min(len(whole), start + size))), start=start)
            for start in range(0, len(whole), size)
        ]
        if self._source.is_text:
            batches = [piece for batch in batches for piece in batch.cut_to_size()]
        return replace(self._source, rows=batches, assumptions=[], break_after=(), original=None)

    def _offsets_by_value(self, batch: Batch) -> dict[str, list[int]]:
        column = ValueColumn.of(batch.columns[self._column])
        values = pick([text.strip() for text in as_texts(column.values)], column.indexes)
        for offset, row in batch.rich.items():
            values[offset] = self._value_of(row)
        offsets: dict[str, list[int]] = defaultdict(list)
        for offset, value in enumerate(values):
            offsets[value].append(offset)
        return offsets

    def _value_of(self, row: Row) -> str:
        cell = next(
            cell
            for start, stop, cell in spanned(row, len(self._source.names))
            if start <= self._column < stop
        )
        return plain_text(content_of(cell)).strip()
