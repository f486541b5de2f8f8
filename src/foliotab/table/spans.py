"""Follows cells that span rows down the table."""

from collections.abc import Iterator

from foliotab.errors import located
from foliotab.model.batch import Batch, Rows
from foliotab.model.spans import SpanTracker


class SpannedRows:
    def __init__(self, rows: Rows, name: str) -> None:
        self._rows = rows
        self._name = name

    def __iter__(self) -> Iterator[Batch]:
        tracker = SpanTracker()
        for batch in self._rows:
            if tracker.is_open or any(map(tracker.opens, batch.rich.values())):
                batch = self._follow(batch, tracker)
            yield batch

    def _follow(self, batch: Batch, tracker: SpanTracker) -> Batch:
        rich = {}
        for offset in range(len(batch)):
            row = batch.rich.get(offset)
            if tracker.is_open or (row and tracker.opens(row)):
                with located(f"{self._name}, row {batch.start + offset + 1}"):
                    row = tracker.follow(row or batch.row(offset), len(batch.columns))
            if row:
                rich[offset] = row
        return batch.with_rich(rich)
