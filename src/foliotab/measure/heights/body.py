"""The second reading of the rows. It holds those that are measured but not yet placed.

What it holds are items: rows, and the slices of rows that may split. They count from 0 through the table.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress, groupby
from typing import Any, NamedTuple

import numpy as np

from foliotab.measure.cells import column_styles
from foliotab.measure.heights.columns import SetBatch, set_batch
from foliotab.measure.heights.rich_rows import RichRow, RowPiece
from foliotab.measure.heights.rows import RowSetter
from foliotab.measure.heights.stack import PlainRun, Stack
from foliotab.model import bonds
from foliotab.model.batch import Batch, Standing
from foliotab.model.columns import TextColumn
from foliotab.model.content import Content, Note, Text, plain_text
from foliotab.model.rows import MadeRow, Row, content_of, spanned
from foliotab.model.spans import SpanPart
from foliotab.model.tex import TexRow
from foliotab.model.totals import Tally, joined, tally_of
from foliotab.text.typesetter import Context

_ROWS_IN_PORTION = 512


@dataclass
class Items:
    """Lists with one entry for each item. Those that a table does not need stay empty."""

    heights: list[int] = field(default_factory=list)  # With the rule between rows.
    bonds: list[int] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)  # Of the rows of data, from 1.
    rich: list[tuple[RichRow, int] | None] = field(default_factory=list)  # With the index of the slice.
    standings: list[Standing] = field(default_factory=list)
    batches: list[SetBatch] = field(default_factory=list)
    offsets: list[int] = field(default_factory=list)  # Of the item's row in its batch.
    keys: list[str] = field(default_factory=list)  # The text of the first key column.
    values: list[list[Any]] = field(default_factory=list)  # By total: what the item gives to it, or None.
    take_room: dict[int, int] = field(default_factory=dict)
    set_room: dict[int, int] = field(default_factory=dict)

    def lists(self) -> list[list[Any]]:
        return [
            self.heights,
            self.bonds,
            self.numbers,
            self.rich,
            self.standings,
            self.batches,
            self.offsets,
            self.keys,
            *self.values,
        ]


class _Resumption(NamedTuple):
    """What a part shows of the groups that go on: headings, or labels in its first row."""

    headings: Sequence[RowPiece] = ()
    height: int = 0  # Of the headings, each with the rule between rows.
    opening: RowPiece | None = None


_NOTHING_RESUMED = _Resumption()


class Body:
    def __init__(self, setter: RowSetter, draft: Context) -> None:
        plan = setter.plan
        self._setter = setter
        self._draft = draft
        self._row_rule = setter.set_rules([plan.row_rule] if plan.row_rule else [])
        self._gap = self._row_rule.height
        pens = map(setter.blocks.typesetter.pen, column_styles(plan))
        # A lower row has fewer than four lines, or fits any frame, and so it is never split.
        self._splitting_height = (
            4 * min(pen.above + pen.below for pen in pens) if plan.split_rows else setter.tall
        )
        self._key = plan.keys[-1] if plan.labels_resume_in_cells and plan.keys else (plan.keys or (0,))[0]
        self._start = 0
        self._changing_stop = 0  # No item from here on has a height that depends on the break.
        self._notes_stop = 0  # No item from here on cites a note.
        self._items = Items(values=[[] for _ in plan.totals.functions])
        self._functions = plan.totals.functions
        self._released = self._tallies = [Tally()] * len(self._functions)
        self._tallied = (0, 0)
        self._headings: dict[int, RichRow] = {}
        self._resumed: dict[int, _Resumption] = {}
        # A long group has the same headings in each part.
        self._latest_resumed = Standing(), _NOTHING_RESUMED

    def measure(self) -> Iterator[Items]:
        for batch in self._setter.plan.rows:
            for items in self._measure_batch(batch):
                for held, new in zip(self._items.lists(), items.lists(), strict=True):
                    held += new
                yield items

    def release(self, stop: int) -> None:
        self._released = self.tallies_before(stop)
        for held in self._items.lists():
            del held[: stop - self._start]
        self._start = stop
        self._resumed.clear()

    def number(self, item: int) -> int:
        numbers = self._items.numbers
        return numbers[item - self._start] if numbers else 0

    def height(self, item: int) -> int:
        return self._items.heights[item - self._start]

    def slice_index(self, item: int) -> int:
        """0 if the item starts a row, and otherwise how many slices of its row come before it."""
        owner = self._items.rich[item - self._start]
        return owner[1] if owner else 0

    def end_keys(self, start: int, stop: int) -> tuple[str, str]:
        """The first and the last key among the items."""
        keys = self._items.keys[start - self._start : stop - self._start]
        return next(filter(None, keys), ""), next(filter(None, reversed(keys)), "")

    def standings(self, start: int, stop: int) -> Sequence[Standing]:
        return self._items.standings[start - self._start : stop - self._start]

    def tallies(self, start: int, stop: int) -> list[Tally]:
        """Those of these items, by total. A part's are asked for when it is drawn and when it is released."""
        if self._tallied != (start, stop):
            held, functions = slice(start - self._start, stop - self._start), self._functions
            self._tallies = list(map(tally_of, functions, [values[held] for values in self._items.values]))
            self._tallied = start, stop
        return self._tallies

    def tallies_before(self, stop: int) -> list[Tally]:
        if stop == self._start or not self._functions:
            return self._released
        return list(map(joined, self._functions, self._released, self.tallies(self._start, stop)))

    def correction(self, start: int, stop: int) -> int:
        """How much taller than their own heights the items are when they make a part."""
        if self._keep_their_heights(start, stop):
            above = self._resume(start).height
            return above - self._gap if stop > start else above
        nominal = sum(self._items.heights[start - self._start : stop - self._start])
        return self.stack(self.entries(start, stop)).height - nominal

    def may_cite_notes(self, start: int) -> bool:
        return start < self._notes_stop

    def notes(self, start: int, stop: int, panel: int) -> list[Note]:
        if not self.may_cite_notes(start):
            return []
        pieces = (entry for entry in self.entries(start, stop) if isinstance(entry, RowPiece))
        return [note for piece in pieces for note in piece.notes(self._setter, panel)]

    def entries(self, start: int, stop: int) -> list[RowPiece | PlainRun]:
        items, at = self._items, start - self._start
        headings, _, opening = self._resume(start)
        entries: list[RowPiece | PlainRun] = [*headings]
        owners: list[Any] = items.rich[at : stop - self._start]
        if opening and owners[0] is None:
            owners[0] = (opening.rich, 0)
        done = 0
        rich_places = compress(range(len(owners)), owners)
        for _, run in groupby(rich_places, lambda place: owners[place][0]):
            places = list(run)
            rich, first = owners[places[0]]
            entries += self._plain_runs(at + done, at + places[0])
            done = places[-1] + 1
            labels = opening.labels if opening and places[0] == 0 else None
            entries.append(RowPiece(rich, first, first + len(places), labels, done == len(owners)))
        entries += self._plain_runs(at + done, at + len(owners))
        return entries

    def stack(self, entries: Sequence[RowPiece | PlainRun], context: Context | None = None) -> Stack:
        setter = self._setter
        return Stack(
            setter,
            [each.set(setter, context) if isinstance(each, RowPiece) else each for each in entries],
            self._row_rule,
        )

    def _plain_runs(self, at: int, end: int) -> Iterator[PlainRun]:
        """One for each batch that these held items come from."""
        items = self._items
        while at < end:
            batch, offset = items.batches[at], items.offsets[at]
            count = min(end - at, len(batch.heights) - offset)
            yield PlainRun(batch, offset, offset + count, items.heights[at : at + count])
            at += count

    def _keep_their_heights(self, start: int, stop: int) -> bool:
        """Whether these items take just their own heights in a part, under any repeated headings."""
        if start < self._changing_stop and any(self._items.rich[start - self._start : stop - self._start]):
            return False
        return not (self._items.standings and self._resume(start).opening)

    def _resume(self, start: int) -> _Resumption:
        items, at = self._items, start - self._start
        if not start or at >= len(items.standings):
            return _NOTHING_RESUMED
        if start not in self._resumed:
            standing, owner = items.standings[at], items.rich[at]
            standing = standing.within if owner and owner[1] and standing.within else standing
            if standing is not self._latest_resumed[0] or self._latest_resumed[1].opening:
                self._latest_resumed = standing, self._set_resumption(standing, at)
            self._resumed[start] = self._latest_resumed[1]
        return self._resumed[start]

    def _set_resumption(self, standing: Standing, at: int) -> _Resumption:
        items = self._items
        (rows, labels), owner, number = standing.resume(), items.rich[at], items.numbers[at]
        if labels and (continued := self._setter.plan.continued):
            marked = self._marked_as_continued(labels)
            rows, labels = (rows, marked) if marked else ([continued], labels)
        opening = None
        if labels:
            rich = owner[0] if owner else self._rich(items.batches[at].batch.row(items.offsets[at]), number)
            opening = RowPiece(rich, labels=labels)
        headings = [RowPiece(self._heading(row, number)) for row in rows]
        return _Resumption(headings, sum([each.rich.draft.height + self._gap for each in headings]), opening)

    def _marked_as_continued(self, labels: Mapping[int, Content]) -> Mapping[int, Content] | None:
        """The innermost label that has room on its line says that the groups go on."""
        plan, panel = self._setter.plan, self._setter.panels[0]
        for column in reversed(list(labels)):
            content = (labels[column], Text(f" {plan.words.continued}", bold=False, italic=True))
            place = panel.columns.index(column) if column in panel.columns else None
            if place is not None:
                _, room = panel.grid.text_area(
                    place, place + 1, plan.columns[column].left, plan.columns[column].right
                )
                if self._setter.blocks.typesetter.natural_width(content, column_styles(plan)[column]) <= room:
                    return {**labels, column: content}
        return None

    def _heading(self, row: Row, number: int) -> RichRow:
        """Each entry holds on to its row, so no other row can get that id."""
        if id(row) not in self._headings:
            if len(self._headings) > 64:
                self._headings.clear()
            self._headings[id(row)] = heading = self._rich(row, number)
            heading.slices = None
        return self._headings[id(row)]

    def _rich(self, row: Row, number: int) -> RichRow:
        return RichRow(self._setter, row, self._draft, f"row {number}")

    def _measure_batch(self, batch: Batch) -> Iterator[Items]:
        """In portions, so that few rich rows are held at a time."""
        measured = set_batch(self._setter, batch, self._gap)
        key_column = TextColumn.of(batch.columns[self._key])
        keys = list(key_column)
        for offset, content in key_column.exceptions.items():
            keys[offset] = plain_text(content)
        may_split = np.flatnonzero(measured.heights >= self._splitting_height).tolist()
        rich_offsets = sorted(measured.unset.union(batch.rich, may_split))
        for start in range(0, len(batch), _ROWS_IN_PORTION):
            stop = min(start + _ROWS_IN_PORTION, len(batch))
            items, added = _plain_items(measured, keys, start, stop), 0
            for offset in rich_offsets[bisect_left(rich_offsets, start) : bisect_left(rich_offsets, stop)]:
                at = offset - start + added
                rich = self._rich(batch.rich.get(offset) or batch.row(offset), items.numbers[at])
                added += self._put_rich(items, at, rich)
            yield items

    def _put_rich(self, items: Items, at: int, rich: RichRow) -> int:
        """Returns how many items its slices add."""
        row, slices, em = rich.row, rich.slices, self._setter.em
        bond = bonds.stronger(items.bonds[at], self._own_bond(rich))
        count = slices.count if slices else 1
        if not isinstance(row, MadeRow):
            cell = next(
                cell
                for start, stop, cell in spanned(row, len(self._setter.plan.columns))
                if start <= self._key < stop
            )
            items.keys[at] = plain_text(content_of(cell))
        # A row that may split is bound within itself only as its group is.
        between = bonds.ROW
        if self._setter.plan.split_rows:
            between = items.bonds[at] if bonds.FREE < items.bonds[at] < bonds.SPAN else bonds.FREE
        if count > 1:
            for each in items.lists():
                each[at : at + 1] = each[at : at + 1] * count
            for values in items.values:  # A row that is split counts with its first slice.
                values[at + 1 : at + count] = [None] * (count - 1)
        last = at + count - 1
        items.heights[at : last + 1] = slices.heights if slices else [rich.draft.height]
        items.heights[last] += self._gap
        items.bonds[at : last + 1] = [*(slices.bonds(between) if slices else ()), bond]
        items.rich[at : last + 1] = [(rich, index) for index in range(count)]
        item = self._start + len(self._items.heights) + last
        if slices or rich.draft.space_after > 0 or any(cell.cell.span for cell in rich.draft.cells):
            self._changing_stop = item + 1
        if rich.notes:
            self._notes_stop = item + 1
        if isinstance(row, TexRow) and row.take_room:
            items.take_room[item] = round(row.take_room * em)
        if isinstance(row, TexRow) and row.set_room is not None:
            items.set_room[item] = round(row.set_room * em)
        return count - 1

    def _own_bond(self, rich: RichRow) -> int:
        row = rich.row
        if row.break_after and row.keep_with_next:
            cause = "a forced break follows, so this row is parted from the next"
            self._setter.blocks.log.warn(
                cause, "Ask for only one of the two", f"{self._setter.plan.name}, {rich.name}"
            )
        if row.break_after:
            return bonds.FORCED
        if row.keep_with_next:
            return bonds.KEEP
        is_spanned = any(isinstance(cell, SpanPart) and not cell.is_last for cell in row.cells)
        return bonds.SPAN if is_spanned else bonds.FREE


def _plain_items(measured: SetBatch, keys: list[str], start: int, stop: int) -> Items:
    """An item for each of these rows of a batch, as if none were rich."""
    batch, count = measured.batch, stop - start
    items = Items(
        heights=measured.heights[start:stop].tolist(),
        bonds=[bonds.FREE] * count,
        numbers=list(range(batch.start + start + 1, batch.start + stop + 1)),
        rich=[None] * count,
        batches=[measured] * count,
        offsets=list(range(start, stop)),
        keys=keys[start:stop],
    )
    if outline := batch.outline:
        items.bonds, items.numbers = outline.bonds[start:stop], outline.numbers[start:stop]
        items.standings = outline.standings[start:stop]
        items.values = [values[start:stop] for values in outline.values]
    return items
