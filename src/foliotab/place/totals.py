"""Draws the totals that depend on the break: brought forward, carried forward, and of the part."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from foliotab.measure.heights.rows import RowSetter, SetCell, SetRow
from foliotab.measure.heights.stack import Stack
from foliotab.model.content import field_names
from foliotab.model.graphics import Artifact, Box, Graphic, stack
from foliotab.model.plan import sum_field
from foliotab.place.rows import draw_stack
from foliotab.place.text import draw_block
from foliotab.text.typesetter import Context


class _Form(NamedTuple):
    """A row without its sums."""

    height: int
    blank: Artifact
    slots: list[tuple[SetCell, int]]  # Each with its baseline.


class TotalsPainter:
    """Each band is drawn once. Only the sums change from part to part."""

    def __init__(self, setter: RowSetter) -> None:
        self._setter = setter
        self._forms: dict[tuple[Stack, int], list[_Form]] = {}

    def sums(self, before: Sequence[int], after: Sequence[int]) -> Context:
        """The fields for a part, from the sums before its first row and after its last."""
        within = [end - begin for begin, end in zip(before, after, strict=True)]
        fields = {}
        for kind, amounts in (("brought", before), ("carried", after), ("part", within)):
            for slot, text in enumerate(self._setter.plan.totals.show(amounts)):
                fields[sum_field(kind, slot)] = text
        return Context(fields)

    def draw(self, band: Stack, sums: Context, panel: int) -> Box:
        if (band, panel) not in self._forms:
            self._forms[band, panel] = [self._form(row, panel) for row in band.rows.values()]
        return stack([self._filled(form, sums) for form in self._forms[band, panel]])

    def _form(self, row: SetRow, panel: int) -> _Form:
        top = row.before.height + row.space_before + row.padding
        slots = [
            (cell, top + first)
            for cell, first in zip(row.cells, row.baselines.firsts, strict=True)
            if cell.panel == panel and field_names(cell.cell.content)
        ]
        blank = Stack(self._setter, [replace(row, cells=list(map(_without_sum, row.cells)))])
        return _Form(row.height, Artifact(draw_stack(blank, panel).graphics), slots)

    def _filled(self, form: _Form, sums: Context) -> Box:
        graphics: list[Graphic] = []
        for slot, baseline in form.slots:
            cell = self._setter.with_fields(slot, sums, "totals")
            graphics += draw_block(cell.block, cell.x, baseline, self._setter.em)
        return Box(form.height, [form.blank, Artifact(graphics)])


def _without_sum(cell: SetCell) -> SetCell:
    if not field_names(cell.cell.content):
        return cell
    lines = [line._replace(pieces=(), marks=()) for line in cell.block.lines]
    return cell._replace(block=cell.block._replace(lines=lines))
