"""Adds to the rows what groups and totals need: headings, sums, and the bonds between rows."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from foliotab.model import bonds
from foliotab.model.arrays import Integers
from foliotab.model.batch import Batch, Outline, Rows, Standing
from foliotab.model.columns import TextColumn
from foliotab.model.content import Content
from foliotab.model.joined_texts import with_empty_texts
from foliotab.model.rows import Row
from foliotab.model.totals import Tally, joined, tally_of
from foliotab.report import Log
from foliotab.table.groups.rows import GroupRows
from foliotab.table.groups.totals import Total
from foliotab.table.options import TableOptions

_REMEMBERED_GROUPS = 200_000
_MADE_ROWS_IN_BATCH = 1024  # A made row takes far more memory than a row in the columns.


@dataclass(frozen=True)
class OutlinedRows:
    rows: Rows
    options: TableOptions
    made: GroupRows
    totals: Sequence[Total]
    name: str
    log: Log

    def __iter__(self) -> Iterator[Batch]:
        return _Outliner(self).batches()


class _Draft:
    """A batch in the making: a run of rows of data, and the made rows that go between them."""

    def __init__(self, start: int, totals: int) -> None:
        self.start = start
        self.outline = Outline([], [], [], [[] for _ in range(totals)])
        self.made: dict[int, Row] = {}  # By offset in the finished batch.

    def __len__(self) -> int:
        return len(self.outline.numbers)

    def extend(self, added: Outline) -> None:
        self.outline.numbers.extend(added.numbers)
        self.outline.bonds.extend(added.bonds)
        self.outline.standings.extend(added.standings)
        for values, more in zip(self.outline.values, added.values, strict=True):
            values.extend(more)

    def finish(self, data: Batch) -> Batch:
        """With the rows of `data` in the places that the made rows leave."""
        if not self.made:
            return Batch(self.start, data.columns, data.rich, outline=self.outline, looks=data.looks)
        is_data = np.ones(len(self), bool)
        is_data[list(self.made)] = False
        offsets = np.flatnonzero(is_data)
        columns = [_spread(column, offsets, len(self)) for column in data.text_columns]
        rich = self.made | {int(offsets[offset]): row for offset, row in data.rich.items()}
        return Batch(self.start, columns, dict(sorted(rich.items())), outline=self.outline, looks=data.looks)


def _spread(column: TextColumn, offsets: Integers, count: int) -> TextColumn:
    """A column of `count` rows that has the given one's at `offsets`, and is empty elsewhere."""
    indexes = np.full(count, len(column.texts), np.int32)
    indexes[offsets] = column.indexes
    styles = None
    if column.styles is not None:
        styles = np.zeros(count, np.int32)
        styles[offsets] = column.styles
    exceptions = {int(offsets[offset]): content for offset, content in column.exceptions.items()}
    return TextColumn(with_empty_texts(column.texts, 1), indexes, styles, exceptions)


def _label_changes(batch: Batch) -> list[int]:
    """The offsets of the first row, and of each whose labels differ from those of the row above."""
    is_change = np.zeros(len(batch), bool)
    is_change[0] = True
    for key in batch.keys:
        labels = np.array(key.texts, object)[key.indexes]
        is_change[1:] |= labels[1:] != labels[:-1]
    offsets: list[int] = np.flatnonzero(is_change).tolist()
    return offsets


class _Outliner:
    """A bond may reach back from a group's end, so a few batches are held until their bonds are final."""

    def __init__(self, of: OutlinedRows) -> None:
        self._of = of
        self._options = options = of.options
        self._reach = max(options.group_end_rows, options.last_part_rows) + 2 * of.made.levels + 2
        self._held: deque[Batch] = deque()
        self._draft = _Draft(0, len(of.totals))
        self._labels: tuple[str, ...] | None = None
        self._standing = Standing()
        self._seen: set[int] = set()
        self._tallies = [[Tally()] * len(of.totals)]  # Of the whole table, and then of each open group.
        self._number = 0  # Of the latest row of data.
        self._since_start = 0  # Its rows in the innermost group.
        self._recent: deque[int] = deque(maxlen=self._reach)  # Where the latest rows of data stand.

    def batches(self) -> Iterator[Batch]:
        for batch in self._of.rows:
            for finished in self._add_batch(batch):
                self._hold(finished)
                while (
                    len(self._recent) == self._reach
                    and self._held[0].start + len(self._held[0]) < self._recent[0]
                ):
                    yield self._held.popleft()
        if self._number:
            self._end_groups(0)
            if self._of.totals:
                grand_total = self._of.made.grand_total(self._show(self._tallies[0]))
                self._add_made(grand_total, Standing(), is_total=True)
            self._bind_last(self._options.last_part_rows)
        if self._draft.made:
            self._hold(self._draft.finish(Batch(0, [TextColumn([])] * self._of.made.count)))
        yield from self._held

    def _add_batch(self, batch: Batch) -> Iterator[Batch]:
        """Gives one finished batch, or several if the groups are very short."""
        values = [total.values(batch) for total in self._of.totals]
        first_levels = np.full(len(batch), len(batch.keys))  # The outermost group that each row starts.
        finished = 0
        for start, stop in pairwise([*_label_changes(batch), len(batch)]):
            labels = tuple(key[start].strip() for key in batch.keys)
            level = None
            if labels != self._labels:
                first_levels[start] = level = self._change_group(labels, batch.start + start + 1)
            self._add_data(stop - start, [each[start:stop] for each in values], level)
            if stop == len(batch) or len(self._draft.made) >= _MADE_ROWS_IN_BATCH:
                data = batch if stop - finished == len(batch) else batch.sliced(finished, stop)
                yield self._draft.finish(
                    self._of.made.without_repeated_labels(data, first_levels[finished:stop])
                )
                finished = stop

    def _hold(self, batch: Batch) -> None:
        self._held.append(batch)
        self._draft = _Draft(batch.start + len(batch), len(self._of.totals))

    @property
    def _count(self) -> int:
        """Of all rows so far, made ones included."""
        return self._draft.start + len(self._draft)

    def _change_group(self, labels: tuple[str, ...], number: int) -> int:
        """Returns the outermost level that changes."""
        options, made, old = self._options, self._of.made, self._labels
        level = 0
        if old is not None:
            while old[level] == labels[level]:
                level += 1
            self._end_groups(level)
            outer = bonds.GROUP + level - 1 if options.keep_groups and level else bonds.FREE
            outline = self._outline(self._count - 1)[0]
            outline.bonds[-1] = bonds.NEW_PAGE if options.group_new_page and not level else outer
        if labels and not made.are_proposed and hash(labels[: level + 1]) in self._seen:
            cause = f"the group {labels[level]!r} starts again, so the rows are not sorted by it"
            self._of.log.warn(
                cause,
                "Give --sort with the columns of --group-by",
                f"{self._of.name}, row {number}",
                once=(self._of.name, "unsorted"),
            )
        if len(self._seen) < _REMEMBERED_GROUPS:
            self._seen.update(hash(labels[:depth]) for depth in range(level + 1, len(labels) + 1))
        self._labels, self._since_start = labels, 0
        self._tallies[level + 1 :] = [[Tally()] * len(self._of.totals)] * (len(labels) - level)
        for depth in range(level, len(labels) if made.has_headings else 0):
            self._add_made(
                made.heading(labels, depth), made.standing(labels, depth, depth + 1), is_total=False
            )
        self._standing = made.standing(labels, len(labels), len(labels))
        return level

    def _end_groups(self, level: int) -> None:
        labels, made = self._labels or (), self._of.made
        if labels:
            self._bind_last(min(self._options.group_end_rows, self._since_start))
        for depth in reversed(range(level, len(labels) if self._of.totals and not made.are_proposed else 0)):
            row = made.subtotal(labels, depth, self._show(self._tallies[depth + 1]))
            self._add_made(row, made.standing(labels, depth + 1, depth + 1), is_total=True)

    def _show(self, tallies: list[Tally]) -> tuple[Content, ...]:
        return tuple(total.content(tally) for total, tally in zip(self._of.totals, tallies, strict=True))

    def _add_data(self, count: int, values: list[list[Any]], level: int | None) -> None:
        """Rows of one group. `level` is the outermost group that the first of them starts, if any."""
        made, labels = self._of.made, self._labels or ()
        standings = [self._standing] * count
        if labels and not made.has_headings and level is not None:
            standings[0] = made.standing(labels, level, len(labels))
        within = [self._within_group()] * count
        early = max(0, min(count, self._options.group_start_rows - 1 - self._since_start)) if labels else 0
        within[:early] = [bonds.KEEP] * early
        functions = [total.function for total in self._of.totals]
        added = list(map(tally_of, functions, values))
        self._tallies = [list(map(joined, functions, tallies, added)) for tallies in self._tallies]
        self._recent.extend(range(max(self._count, self._count + count - self._reach), self._count + count))
        numbers = list(range(self._number + 1, self._number + count + 1))
        self._number += count
        self._since_start += count
        self._draft.extend(Outline(numbers, within, standings, values))

    def _add_made(self, row: Row, standing: Standing, is_total: bool) -> None:
        """A total holds on to the row above it, and a heading to the row below."""
        if is_total:
            self._outline(self._count - 1)[0].bonds[-1] = bonds.ATTACHED
            number, bond = self._number, self._within_group()
        else:
            number, bond = self._number + 1, bonds.ATTACHED
        self._draft.made[len(self._draft)] = row
        self._draft.extend(Outline([number], [bond], [standing], [[None]] * len(self._of.totals)))

    def _within_group(self) -> int:
        return (
            bonds.GROUP + len(self._labels) - 1 if self._options.keep_groups and self._labels else bonds.FREE
        )

    def _bind_last(self, rows: int) -> None:
        """Keep the latest rows of data together, with whatever stands among them."""
        if rows > 1:
            for index in range(self._recent[-min(rows, len(self._recent))], self._recent[-1]):
                outline, offset = self._outline(index)
                outline.bonds[offset] = bonds.stronger(outline.bonds[offset], bonds.KEEP)

    def _outline(self, index: int) -> tuple[Outline, int]:
        if index >= self._draft.start:
            return self._draft.outline, index - self._draft.start
        batch = next(batch for batch in reversed(self._held) if batch.start <= index)
        assert batch.outline
        return batch.outline, index - batch.start
