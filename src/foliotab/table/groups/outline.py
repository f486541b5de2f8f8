"""Adds to the rows what groups and totals need: headings, sums, and the bonds between rows."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, compress, islice, pairwise
from operator import ne

from foliotab.model import bonds
from foliotab.model.batch import Batch, Outline, Rows, Standing
from foliotab.model.rows import Row
from foliotab.report import Log
from foliotab.table.groups.rows import GroupRows
from foliotab.table.groups.totals import Total
from foliotab.table.options import TableOptions

_REMEMBERED_GROUPS = 200_000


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


class _Outliner:
    """A bond may reach back from a group's end, so a few batches are held until their bonds are final."""

    def __init__(self, of: OutlinedRows) -> None:
        self._of = of
        self._options = options = of.options
        self._reach = (
            max(options.group_end_rows, options.last_part_rows) + 2 * len(options.group_by or ()) + 2
        )
        self._held: deque[Batch] = deque()
        self._count = 0  # Of the rows given out or held, made ones included.
        self._labels: tuple[str, ...] | None = None
        self._standing = Standing()
        self._seen: set[int] = set()
        self._sums = [0] * len(of.totals)
        self._sums_at_start: list[list[int]] = []  # Of each open group.
        self._number = 0  # Of the latest row of data.
        self._since_start = 0  # Its rows in the innermost group.
        self._recent: deque[int] = deque(maxlen=self._reach)  # Where the latest rows of data stand.

    def batches(self) -> Iterator[Batch]:
        for batch in self._of.rows:
            self._add_batch(batch)
            while (
                len(self._recent) == self._reach
                and self._held[0].start + len(self._held[0]) < self._recent[0]
            ):
                yield self._held.popleft()
        if self._number:
            self._end_groups(0)
            if self._of.totals:
                self._add_made(
                    self._of.made.grand_total(self._shown([0] * len(self._sums))), Standing(), is_total=True
                )
            self._bind_last(self._options.last_part_rows)
        yield from self._held

    def _add_batch(self, batch: Batch) -> None:
        amounts = [
            total.amounts(values) for total, values in zip(self._of.totals, batch.amounts, strict=True)
        ]
        starts = {0}
        for labels in batch.keys:
            starts.update(compress(range(1, len(batch)), map(ne, labels, islice(labels, 1, None))))
        edges = [*sorted(starts), len(batch)]
        first_new = len(self._held)
        for start, stop in pairwise(edges):
            labels = tuple(labels[start].strip() for labels in batch.keys)
            level = None if labels == self._labels else self._change_group(labels, batch.start + start + 1)
            self._add_data(
                batch if len(edges) == 2 else batch.sliced(start, stop),
                [each[start:stop] for each in amounts],
                level,
            )
        if len(self._held) - first_new > 1:  # Many small batches would be slow to set.
            pieces = [self._held.pop() for _ in range(len(self._held) - first_new)]
            self._held.append(Batch.joined(pieces[::-1]))

    def _change_group(self, labels: tuple[str, ...], number: int) -> int:
        """Returns the outermost level that changes."""
        options, made, old = self._options, self._of.made, self._labels
        level = (
            0
            if old is None
            else next(index for index, pair in enumerate(zip(old, labels, strict=True)) if pair[0] != pair[1])
        )
        if old is not None:
            self._end_groups(level)
            outer = bonds.GROUP + level - 1 if options.keep_groups and level else bonds.FREE
            outline = self._outline(self._count - 1)[0]
            outline.bonds[-1] = bonds.NEW_PAGE if options.group_new_page and not level else outer
        if labels and hash(labels[: level + 1]) in self._seen:
            cause = f"the group {labels[level]!r} starts again, so the rows are not sorted by it"
            self._of.log.warn(
                cause,
                "Sort the rows by the columns of --group-by",
                f"{self._of.name}, row {number}",
                once=(self._of.name, "unsorted"),
            )
        if len(self._seen) < _REMEMBERED_GROUPS:
            self._seen.update(hash(labels[:depth]) for depth in range(level + 1, len(labels) + 1))
        self._labels, self._since_start = labels, 0
        self._sums_at_start[level:] = [list(self._sums)] * (len(labels) - level)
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
        for depth in reversed(range(level, len(labels) if self._of.totals else 0)):
            row = made.subtotal(labels, depth, self._shown(self._sums_at_start[depth]))
            self._add_made(row, made.standing(labels, depth + 1, depth + 1), is_total=True)

    def _shown(self, since: list[int]) -> list[str]:
        return [
            total.show(now - then)
            for total, now, then in zip(self._of.totals, self._sums, since, strict=True)
        ]

    def _add_data(self, batch: Batch, amounts: list[list[int]], level: int | None) -> None:
        count, made, labels = len(batch), self._of.made, self._labels or ()
        standings = [self._standing] * count
        if labels and not made.has_headings:
            batch = made.blanked(batch, len(labels) if level is None else level)
            if level is not None:
                standings[0] = made.standing(labels, level, len(labels))
        within = [self._within_group()] * count
        early = max(0, min(count, self._options.group_start_rows - 1 - self._since_start)) if labels else 0
        within[:early] = [bonds.KEEP] * early
        sums = [
            list(accumulate(each, initial=before))[1:]
            for each, before in zip(amounts, self._sums, strict=True)
        ]
        self._sums = [each[-1] for each in sums]
        self._recent.extend(range(max(self._count, self._count + count - self._reach), self._count + count))
        numbers = list(range(self._number + 1, self._number + count + 1))
        self._number += count
        self._since_start += count
        self._hold(batch, Outline(numbers, within, standings, sums))

    def _add_made(self, row: Row, standing: Standing, is_total: bool) -> None:
        if is_total:
            self._outline(self._count - 1)[0].bonds[-1] = bonds.ATTACHED
        bond = self._within_group() if is_total else bonds.ATTACHED
        number = self._number + (not is_total)
        batch = Batch(0, [[""]] * self._of.made.count, {0: row})
        self._hold(batch, Outline([number], [bond], [standing], [[each] for each in self._sums]))

    def _hold(self, batch: Batch, outline: Outline) -> None:
        self._held.append(replace(batch, start=self._count, keys=(), amounts=(), outline=outline))
        self._count += len(batch)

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
        batch = next(batch for batch in reversed(self._held) if batch.start <= index)
        assert batch.outline
        return batch.outline, index - batch.start
