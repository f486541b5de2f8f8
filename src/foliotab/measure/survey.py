"""The first reading of the rows. It keeps the few values that decide the column widths."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, compress, filterfalse
from typing import NamedTuple

from foliotab.errors import located
from foliotab.measure.cells import ResolvedCell, claimed_width, column_styles, resolve_cells
from foliotab.measure.kinds import is_number, is_unbreakable
from foliotab.model.batch import Batch, never_repeat
from foliotab.model.content import Content, Note, cited_notes, plain_text
from foliotab.model.indexed import Follower, Indexed
from foliotab.model.numbers import MISSING
from foliotab.model.plan import TablePlan
from foliotab.model.rows import Row, row_content
from foliotab.model.tex import Nested
from foliotab.report import Log
from foliotab.text.bidi import starts_right_to_left
from foliotab.text.pairs import NOT_SIMPLE
from foliotab.text.pen import Pen
from foliotab.text.typesetter import LETTERS, Typesetter

_SAMPLE_ROWS = 300
_REMEMBERED_VALUES = 200_000  # Over all columns.
_VOTES = 2000  # Distinct values that settle what a column holds.


class Extreme(NamedTuple):
    """The widest cell so far. It is kept as content, to be measured again if the type shrinks."""

    width: int = -1
    source: str | Row = ""


@dataclass
class ColumnSurvey:
    values: int = 0
    numbers: int = 0
    unbreakables: int = 0
    right_to_left: int = 0
    widest: Extreme = field(default_factory=Extreme)
    widest_unbreakable: Extreme = field(default_factory=Extreme)
    claim: Extreme = field(default_factory=Extreme)  # The widest by TeX's reckoning.

    @property
    def is_numeric(self) -> bool:
        return self.numbers * 3 >= self.values * 2 > 0

    @property
    def is_right_to_left(self) -> bool:
        return self.right_to_left * 2 > self.values

    @property
    def is_rigid(self) -> bool:
        """Whether it mostly holds what must not wrap."""
        return self.unbreakables * 3 >= self.values * 2


class Survey:
    def __init__(self, plan: TablePlan, typesetter: Typesetter, log: Log) -> None:
        self.columns = [ColumnSurvey() for _ in plan.columns]
        self.row_count = 0
        self.sample: list[Row | Sequence[str]] = []  # Spread evenly over the table.
        self.spans: dict[tuple[int, int], Extreme] = {}
        self.notes: set[Note] = set()  # Only as many as there are letters.
        self.has_notes = False
        self._plan = plan
        self._typesetter = typesetter
        self._stride = 1
        self._seen: list[set[str]] = [set() for _ in plan.columns]
        self._followers = [Follower() for _ in plan.columns]
        with located(plan.name):
            self._pens = list(map(self._typesetter.pen, column_styles(plan)))
        band_rows = [item for band in plan.bands.values() for item in band if isinstance(item, Row)]
        self._add_notes((*(each.only for each in plan.captions), *map(row_content, band_rows)))
        for batch in plan.rows:
            self._add_batch(batch)
            log.on_progress("Measuring rows", self.row_count, None)
        self._seen.clear()

    def _add_batch(self, batch: Batch) -> None:
        for index, values in enumerate(batch.columns):
            self._add_values(index, values)
        for index, row in batch.rich.items():
            number = batch.outline.numbers[index] if batch.outline else batch.start + index + 1
            with located(f"{self._plan.name}, row {number}"):
                self._add_rich_row(row)
        self.row_count += len(batch)
        while self.row_count > _SAMPLE_ROWS * self._stride:
            self._stride *= 2
            del self.sample[1::2]
        for index in range(-batch.start % self._stride, len(batch), self._stride):
            self.sample.append(batch.rich.get(index) or [values[index] for values in batch.columns])

    def _add_values(self, index: int, values: Sequence[str]) -> None:
        column = self.columns[index]
        is_fixed = self._plan.columns[index].width.length is not None
        if (is_fixed and column.values >= _VOTES) or not (new := self._unseen(index, values)):
            return
        self._vote(column, new)
        to_beat = (column.widest_unbreakable if column.is_rigid else column.widest).width
        if is_fixed or not (new := self._pens[index].contenders(new, to_beat)):
            return
        widths = self._widths(self._pens[index], new)
        if (width := max(widths)) > column.widest.width:
            column.widest = Extreme(width, new[widths.index(width)])
        if column.is_rigid and width > column.widest_unbreakable.width:
            wider = compress(
                zip(widths, new, strict=True), map(column.widest_unbreakable.width.__lt__, widths)
            )
            for width, value in sorted(wider, reverse=True):
                if is_unbreakable(value):
                    column.widest_unbreakable = Extreme(width, value)
                    break

    def _unseen(self, index: int, values: Sequence[str]) -> Sequence[str]:
        seen = self._seen[index]
        if isinstance(values, Indexed) and (news := self._followers[index].news(values)) is not None:
            values = news
        if seen.issuperset(values):
            return ()
        if never_repeat(values, seen):
            return values  # Remembering them would be wasted.
        if len(seen) * len(self.columns) > _REMEMBERED_VALUES:
            seen.clear()
        new = list(dict.fromkeys(filterfalse(seen.__contains__, values)))
        seen.update(new)
        return new

    def _widths(self, pen: Pen, values: Sequence[str]) -> list[int]:
        widths = pen.widths(values)
        if max(widths) >= NOT_SIMPLE:
            pending = [index for index, width in enumerate(widths) if width >= NOT_SIMPLE]
            pen.prepare(chain.from_iterable(values[index].split() for index in pending))
            for index in pending:
                widths[index] = self._typesetter.natural_width(values[index], pen.style)
        return widths

    def _vote(self, column: ColumnSurvey, values: Sequence[str]) -> None:
        # Later batches keep a small vote, in case the start of the table is not typical.
        voters = list(filterfalse(MISSING.__contains__, values if column.values < _VOTES else values[::64]))
        column.values += len(voters)
        column.right_to_left += sum(
            bool(starts_right_to_left(each)) for each in filterfalse(str.isascii, voters)
        )
        column.numbers += sum(map(bool, map(is_number, voters)))
        column.unbreakables += sum(map(bool, map(is_unbreakable, voters)))

    def _add_rich_row(self, row: Row) -> None:
        for cell in resolve_cells(self._plan, row):
            self._add_notes(cell.content)
            width = self._typesetter.natural_width(cell.content, cell.style)
            claim = Extreme(claimed_width(cell, width, self._plan.style.size), row)
            if cell.stop - cell.start > 1:
                span = (cell.start, cell.stop)
                self.spans[span] = max(self.spans.get(span, claim), claim, key=_width)
            else:
                column = self.columns[cell.start]
                column.claim = max(column.claim, claim, key=_width)
                self._add_rich_cell(cell, Extreme(min(width, cell.measure or width), row))

    def _add_rich_cell(self, cell: ResolvedCell, extreme: Extreme) -> None:
        column, text = self.columns[cell.start], plain_text(cell.content)
        self._vote(column, [text])
        column.widest = max(column.widest, extreme, key=_width)
        if is_unbreakable(text) and not _has_nested(cell.content):
            column.widest_unbreakable = max(column.widest_unbreakable, extreme, key=_width)

    def _add_notes(self, content: Content) -> None:
        if len(self.notes) < len(LETTERS) and (cited := cited_notes(content)):
            self.has_notes = True
            self.notes.update(note for note in cited if not note.mark)


def _has_nested(content: Content) -> bool:
    return isinstance(content, Nested) or (isinstance(content, tuple) and any(map(_has_nested, content)))


def _width(extreme: Extreme) -> int:
    return extreme.width
