"""The second reading of the rows. It holds those that are measured but not yet placed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from foliotab.measure.plain import PlainRows
from foliotab.measure.rows import RowSetter
from foliotab.model.batch import Batch
from foliotab.model.content import Note, cited_notes, field_names
from foliotab.model.graphics import Box
from foliotab.model.lengths import resolve
from foliotab.model.rows import Row, row_content
from foliotab.model.tex import TexRow
from foliotab.text.typesetter import Context


@dataclass(frozen=True)
class RichRow:
    row: Row
    box: Box  # Its notes have no letters yet, and its fields no values.
    notes: tuple[Note, ...]
    fields: frozenset[str]
    spare: int  # Space after it, which is dropped at the end of a part.

    def at_end_of_part(self) -> Row:
        return replace(self.row, space_after=0) if self.spare else self.row


@dataclass(frozen=True)
class Measured:
    """What pagination needs to know of a batch. Rows go by their index in the table."""

    heights: list[int]
    keep_with_next: list[int]
    break_after: list[int]
    take_room: dict[int, int]
    set_room: dict[int, int]


class Body:
    """Every height includes the rule between rows, if the table has one."""

    def __init__(self, setter: RowSetter, draft: Context) -> None:
        plan = setter.plan
        self.row_rule = setter.grid.horizontal_rules((plan.row_rule,) if plan.row_rule else ())
        self.rich: dict[int, RichRow] = {}
        self._setter = setter
        self._draft = draft
        self._plain = PlainRows(setter, self.row_rule.height)
        self.baseline = self._plain.baseline
        self._start = 0
        self._heights: list[int] = []
        self._codes: list[str] = []

    def measure(self) -> Iterator[Measured]:
        return map(self._measure_batch, self._setter.plan.rows)

    def notes(self, start: int, stop: int) -> list[Note]:
        return [note for index in self.rich_among(start, stop) for note in self.rich[index].notes]

    def rich_among(self, start: int, stop: int) -> list[int]:
        return list(filter(self.rich.__contains__, range(start, stop))) if self.rich else []

    def spare(self, stop: int) -> int:
        """What the row before `stop` gives back if it ends a part."""
        rich = self.rich.get(stop - 1)
        return (self.row_rule.height if stop else 0) + (rich.spare if rich else 0)

    def take(self, stop: int) -> tuple[list[int], list[str], dict[int, RichRow]]:
        """Hand over the rows up to `stop`: heights, the code of plain rows, and rich rows by their offset."""
        start, self._start = self._start, stop
        taken = self._heights[: stop - start], self._codes[: stop - start]
        del self._heights[: stop - start], self._codes[: stop - start]
        return *taken, {index - start: self.rich.pop(index) for index in self.rich_among(start, stop)}

    def _measure_batch(self, batch: Batch) -> Measured:
        heights, codes, irregular = self._plain.set(batch.columns)
        measured = Measured(heights, [], [], {}, {})
        for offset in sorted(irregular.union(batch.rich)):
            index = batch.start + offset
            row = batch.rich.get(offset) or Row([values[offset] for values in batch.columns])
            rich = self.rich[index] = self._measure_rich(row, index)
            heights[offset] = rich.box.height + self.row_rule.height
            if row.keep_with_next:
                measured.keep_with_next.append(index)
            if row.break_after:
                measured.break_after.append(index)
            if isinstance(row, TexRow) and row.take_room:
                measured.take_room[index] = round(row.take_room * self._setter.grid.em)
            if isinstance(row, TexRow) and row.set_room is not None:
                measured.set_room[index] = round(row.set_room * self._setter.grid.em)
        self._heights += heights
        self._codes += codes
        return measured

    def _measure_rich(self, row: Row, index: int) -> RichRow:
        content = row_content(row)
        spare = 0 if row.rule_after else max(0, resolve(row.space_after, self._setter.grid.em, signed=True))
        box = self._setter.set_row(row, self._draft, f"row {index + 1}")
        return RichRow(row, box, cited_notes(content), field_names(content), spare)
