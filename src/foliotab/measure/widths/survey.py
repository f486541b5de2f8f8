"""The first reading of the rows. It keeps the few values that decide the column widths."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from foliotab.errors import located
from foliotab.measure.cells import ResolvedCell, cell_style, claimed_width, column_styles, resolve_cells
from foliotab.measure.links import take_out_links
from foliotab.measure.widths.classify import is_number, is_unbreakable
from foliotab.measure.widths.decimals import patterns_of
from foliotab.model.arrays import Integers
from foliotab.model.batch import Batch
from foliotab.model.columns import SharedContent, TextColumn
from foliotab.model.content import Content, Note, cited_notes, leaves, plain_text
from foliotab.model.joined_texts import join_texts, pick
from foliotab.model.numbers import MISSING
from foliotab.model.patterns import lazy_pattern
from foliotab.model.plan import TablePlan
from foliotab.model.rows import Row, row_content
from foliotab.model.tex import Nested
from foliotab.report import Log
from foliotab.text.lines.bidi import starts_right_to_left
from foliotab.text.typesetter import LETTERS, Typesetter

_SAMPLE_ROWS = 300
_CELLS_IN_LONG_TABLE = 60_000
_LONG_NUMBER = lazy_pattern(r"\d[\d.,]{3,22}\d\b")
_VOTES = 2000  # Distinct texts that settle what a column holds.
_ONE_VOTE_IN = 64  # Of the texts after those.


class Extreme(NamedTuple):
    """The widest cell so far. It is kept as content, to be measured again if the type shrinks."""

    width: int = -1
    source: str | Row = ""


@dataclass
class ColumnSurvey:
    voters: set[str] = field(default_factory=set)
    values: int = 0
    numbers: int = 0
    unbreakables: int = 0
    right_to_left: int = 0
    widest: Extreme = field(default_factory=Extreme)
    widest_unbreakable: Extreme = field(default_factory=Extreme)
    # An example for each text with zeros for its digits. None if they are too many for numbers.
    patterns: dict[str, str] | None = field(default_factory=dict)
    longest_number: str = ""  # Also within a text.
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
        self.has_rich_cells = False
        self._plan = plan
        self._typesetter = typesetter
        self._stride = 1
        with located(plan.name):
            for style in column_styles(plan):  # So that a font that cannot be had is named before any row.
                typesetter.pen(style)
        band_rows = [item for band in plan.bands.values() for item in band if isinstance(item, Row)]
        self._add_notes((*(each.only for each in plan.captions), *map(row_content, band_rows)))
        for batch in plan.rows:
            if (batch.start + len(batch)) * len(plan.columns) >= _CELLS_IN_LONG_TABLE:
                log.on_long_table()
            self._add_batch(take_out_links(batch)[0])
            log.on_progress("Measuring rows", self.row_count, None)

    def _add_batch(self, batch: Batch) -> None:
        columns = list(map(TextColumn.of, batch.columns))
        for index, column in enumerate(columns):
            by_style = column.exceptions_by_style()
            for style_id, rows, texts in column.by_style():
                self._add_texts(batch, index, style_id, np.arange(len(batch))[rows], texts)
                if style_id in by_style:
                    self._add_mixed(batch, index, style_id, by_style[style_id])
        for offset, row in batch.rich.items():
            with located(self._place(batch, offset)):
                self._add_rich_row(row)
        mixed = {offset for column in columns for offset in column.exceptions}
        self.row_count += len(batch)
        while self.row_count > _SAMPLE_ROWS * self._stride:
            self._stride *= 2
            del self.sample[1::2]
        sampled = np.arange(-batch.start % self._stride, len(batch), self._stride)
        by_column = [pick(column.texts, column.indexes[sampled]) for column in columns]
        styled = [column for column in columns if column.styles is not None]
        for offset, cells in zip(sampled.tolist(), zip(*by_column, strict=True), strict=True):
            if offset in batch.rich or offset in mixed or any(each.style_of(offset) for each in styled):
                self.sample.append(batch.rich.get(offset) or batch.row(offset))
            else:
                self.sample.append(cells)

    def _place(self, batch: Batch, offset: int) -> str:
        number = batch.outline.numbers[offset] if batch.outline else batch.start + offset + 1
        return f"{self._plan.name}, row {number}"

    def _add_mixed(self, batch: Batch, index: int, style_id: int, mixed: Sequence[SharedContent]) -> None:
        """Only a cell that may be the widest of some kind is looked at with its row."""
        column, style = self.columns[index], cell_style(self._plan, index, batch.looks[style_id])
        type = self._plan.style._replace(leading=style.tex.leading) if style.tex else style.type
        self.has_rich_cells = True
        widths, texts, voters = [], [], []
        for content, rows in mixed:
            pieces = list(leaves(content))
            texts.append("".join([piece for piece in pieces if isinstance(piece, str)]))
            if texts[-1] not in MISSING:
                voters += [texts[-1]] * len(rows)
            self._add_notes([piece for piece in pieces if isinstance(piece, Note)])
            with located(self._place(batch, rows[0])):
                widths.append(self._typesetter.natural_width(content, type))
        self._count_votes(column, voters)
        self._add_patterns(column, texts)
        by_width = sorted(range(len(mixed)), key=widths.__getitem__, reverse=True)
        rigid = (at for at in by_width if is_unbreakable(texts[at]) and not _has_nested(mixed[at].content))
        for place in (by_width[0], next(rigid, by_width[0])):
            self._add_rich_row(batch.row(mixed[place].rows[0]), index)

    def _add_texts(self, batch: Batch, index: int, style_id: int, rows: Integers, shown: TextColumn) -> None:
        """`shown` has the texts of a column in one style, and `rows` the rows of the batch that show them."""
        column, texts = self.columns[index], shown.texts
        self._vote(column, texts)
        self._add_patterns(column, texts)
        if self._plan.columns[index].width.length is not None:
            return
        style = cell_style(self._plan, index, batch.looks[style_id])
        with located(self._plan.name):
            widths = self._typesetter.natural_widths(texts, style.type)
        if style.tex:  # Its cells claim a width by TeX's rules.
            self._add_rich_row(batch.row(int(rows[np.argmax(shown.indexes == widths.argmax())])), index)
            widths = (
                widths
                if style.tex.measure is None
                else np.minimum(widths, round(style.tex.measure * self._plan.style.size))
            )

        def extreme(place: int) -> Extreme:
            row = int(rows[np.argmax(shown.indexes == place)])
            return Extreme(int(widths[place]), batch.row(row) if style_id else texts[place])

        if widths.max() > column.widest.width:
            column.widest = extreme(int(widths.argmax()))
        if not column.is_rigid:
            column.longest_number = max([column.longest_number, *_long_numbers_in(texts)], key=len)
        else:
            wider = np.flatnonzero(widths > column.widest_unbreakable.width)
            for place in wider[np.argsort(-widths[wider], kind="stable")].tolist():
                if is_unbreakable(texts[place]):
                    column.widest_unbreakable = extreme(place)
                    break

    def _add_patterns(self, column: ColumnSurvey, texts: Sequence[str]) -> None:
        if column.patterns is None or not (texts and self._plan.aligns_decimals):
            return
        if column.values > _VOTES // 4 and not column.is_numeric:
            column.patterns = None
            return
        patterns = patterns_of(texts)
        if not column.patterns.keys() >= set(patterns):
            column.patterns = dict(zip(patterns, texts, strict=True)) | column.patterns
            column.patterns = column.patterns if len(column.patterns) <= _VOTES else None

    def _vote(self, column: ColumnSurvey, texts: Sequence[str]) -> None:
        """On what the column holds. Later texts keep a small vote, in case the first are not typical."""
        full_votes = max(0, _VOTES - column.values)
        voters = [*texts[:full_votes], *texts[full_votes::_ONE_VOTE_IN]]
        voters = list(set(voters) - column.voters - MISSING)
        if len(column.voters) < _VOTES:  # The few texts of a column that repeats come again in every batch.
            column.voters.update(voters)
        self._count_votes(column, voters)

    def _count_votes(self, column: ColumnSurvey, voters: Sequence[str]) -> None:
        column.values += len(voters)
        column.right_to_left += sum(bool(starts_right_to_left(text)) for text in voters if not text.isascii())
        column.numbers += sum(map(bool, map(is_number, voters)))
        column.unbreakables += sum(map(bool, map(is_unbreakable, voters)))

    def _add_rich_row(self, row: Row, only_column: int | None = None) -> None:
        """All its cells, or the one that has voted with its column already."""
        for cell in resolve_cells(self._plan, row):
            if only_column not in (None, cell.start):
                continue
            self._add_notes(cell.content)
            width = self._typesetter.natural_width(cell.content, cell.style)
            claim = Extreme(claimed_width(cell, width, self._plan.style.size), row)
            if cell.stop - cell.start > 1:
                span = (cell.start, cell.stop)
                self.spans[span] = max(self.spans.get(span, claim), claim, key=_width)
            else:
                column = self.columns[cell.start]
                column.claim = max(column.claim, claim, key=_width)
                self._add_rich_cell(
                    cell, Extreme(min(width, cell.measure or width), row), only_column is None
                )

    def _add_rich_cell(self, cell: ResolvedCell, extreme: Extreme, votes: bool) -> None:
        column, text = self.columns[cell.start], plain_text(cell.content)
        self.has_rich_cells = True
        self._count_votes(column, [text] if votes and text not in MISSING else [])
        self._add_patterns(column, [text] if votes and cell.align is None else [])
        column.widest = max(column.widest, extreme, key=_width)
        if is_unbreakable(text) and not _has_nested(cell.content):
            column.widest_unbreakable = max(column.widest_unbreakable, extreme, key=_width)

    def _add_notes(self, content: Content) -> None:
        if content and len(self.notes) < len(LETTERS) and (cited := cited_notes(content)):
            self.has_notes = True
            self.notes.update(note for note in cited if not note.mark)


def _long_numbers_in(texts: Sequence[str]) -> list[str]:
    joined = join_texts(texts)
    # Ten plain searches are much quicker than the pattern.
    may_have_digits = not joined.isascii() or any(digit in joined for digit in "0123456789")
    return _LONG_NUMBER.findall(joined) if may_have_digits else []


def _has_nested(content: Content) -> bool:
    return isinstance(content, Nested) or (isinstance(content, tuple) and any(map(_has_nested, content)))


def _width(extreme: Extreme) -> int:
    return extreme.width
