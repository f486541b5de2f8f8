"""A rich row, or some slices of it, as it stands in a part."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from foliotab.measure.heights.rows import RowSetter, SetCell, SetRow
from foliotab.measure.heights.slices import Slices
from foliotab.model.content import Content, Note, cited_notes, field_names, leaves
from foliotab.model.rows import Row, row_content
from foliotab.text.typesetter import Context


class RichRow:
    """Until it is placed, its notes have no letters and its fields no values."""

    def __init__(self, setter: RowSetter, row: Row, draft: Context, name: str) -> None:
        self.row = row
        self.name = name
        self.draft = setter.set_row(row, draft, name)
        marked = [leaf for leaf in leaves(row_content(row)) if not isinstance(leaf, str)]
        self.notes = cited_notes(marked) if marked else ()
        self.fields = field_names(marked) if marked else frozenset()
        self.slices: Slices | None = None
        if setter.plan.split_rows or self.draft.height > setter.tall:
            slices = Slices(self.draft)
            may_split = slices.count >= 4 or (slices.count > 1 and self.draft.height > setter.tall)
            self.slices = slices if may_split else None


@dataclass(frozen=True)
class RowPiece:
    rich: RichRow
    first: int = 0
    stop: int = 1
    labels: Mapping[int, Content] | None = None  # Of groups that go on, for the row that starts a part.
    ends_part: bool = False

    def set(self, setter: RowSetter, context: Context | None = None) -> SetRow:
        rich = self.rich
        row = (
            setter.set_row(rich.row, context, rich.name)
            if context and (rich.notes or rich.fields)
            else rich.draft
        )
        if rich.slices:
            row = rich.slices.piece(row, self.first, self.stop)
        if self.labels:
            row = self._labelled(setter, row, self.labels)
        if (
            self.ends_part and row.space_after > 0 and not rich.row.rule_after
        ):  # It would part the row from nothing.
            row = replace(row, space_after=0)
        return row

    def notes(self, setter: RowSetter, panel: int) -> list[Note]:
        """Those that its cells cite in this panel. One in a nested table goes with the first slice."""
        if not self.rich.notes:
            return []
        cells = [cell for cell in self.set(setter).cells if cell.panel == panel]
        if not self.rich.slices:
            return [note for cell in cells for note in cited_notes(cell.cell.content)]
        whole = [cell for cell in self.rich.draft.cells if cell.panel == panel]
        unseen = {note for cell in whole for note in cited_notes(cell.cell.content)}.difference(
            _marked(whole)
        )
        return [*_marked(cells), *(note for note in self.rich.notes if note in unseen and not self.first)]

    def _labelled(self, setter: RowSetter, row: SetRow, labels: Mapping[int, Content]) -> SetRow:
        columns = range(len(setter.plan.columns))
        named = setter.set_row(Row([labels.get(column, "") for column in columns]), Context(), self.rich.name)
        by_place = {
            (cell.panel, cell.start, cell.stop): cell for cell in named.cells if cell.cell.start in labels
        }
        cells = [
            new
            if (new := by_place.get((cell.panel, cell.start, cell.stop)))
            and not cell.block.width
            and not cell.label
            else cell
            for cell in row.cells
        ]
        return replace(row, cells=cells)


def _marked(cells: list[SetCell]) -> list[Note]:
    lines = (line for cell in cells for line in (cell.label or cell.block).lines)
    return [mark.subject for line in lines for mark in line.marks if isinstance(mark.subject, Note)]
