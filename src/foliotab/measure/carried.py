"""The totals that depend on the break: brought forward, carried forward, and of the part."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from foliotab.measure.body import Body
from foliotab.measure.rows import RowSetter, SetCell, SetRow
from foliotab.measure.stack import Stack, set_band
from foliotab.model.content import field_names
from foliotab.model.graphics import Artifact, Box, Graphic, stack
from foliotab.model.plan import Band, sum_field
from foliotab.text.typesetter import Context


class _Form(NamedTuple):
    height: int
    blank: Artifact
    slots: list[tuple[SetCell, int]]  # Each with its baseline.


class CarriedTotals:
    """Each band is measured and drawn once, around the widest sums that can occur. Only the sums change."""

    def __init__(self, setter: RowSetter, body: Body, draft: Context) -> None:
        self._setter = setter
        self._body = body
        totals = setter.plan.totals
        bands: dict[str, Band] = {"above": totals.above, "below": totals.below, "last": totals.below_last}
        self._rows = {name: set_band(setter, band, draft, "totals") for name, band in bands.items()}
        self._forms: dict[tuple[str, int], list[_Form]] = {}
        self._heights = {name: Stack(setter, rows).height for name, rows in self._rows.items()}

    def above(self, part: int) -> int:
        return self._heights["above"] * bool(part)

    def below(self, part: int, last: bool) -> int:
        return self._heights["last"] * bool(part) if last else self._heights["below"]

    def draw(self, part: int, start: int, stop: int, last: bool, panel: int) -> tuple[Box, Box]:
        if not self.above(part) and not self.below(part, last):
            return Box(0), Box(0)
        before, after = self._body.sums(start), self._body.sums(stop)
        sums: dict[str, Sequence[int]] = {"brought": before, "carried": after}
        sums["part"] = [end - begin for begin, end in zip(before, after, strict=True)]
        show = self._setter.plan.totals.show
        context = Context(
            {
                sum_field(kind, slot): text
                for kind, each in sums.items()
                for slot, text in enumerate(show(each))
            }
        )
        below = "last" if last else "below"
        return self._draw("above", self.above(part), context, panel), self._draw(
            below, self.below(part, last), context, panel
        )

    def _draw(self, name: str, height: int, context: Context, panel: int) -> Box:
        if not height:
            return Box(0)
        if (name, panel) not in self._forms:
            self._forms[name, panel] = [self._form(row, panel) for row in self._rows[name]]
        return stack([self._filled(form, context) for form in self._forms[name, panel]])

    def _form(self, row: SetRow, panel: int) -> _Form:
        top = row.before[0].height + row.space_before + row.padding
        slots = [
            (cell, top + first)
            for cell, first in zip(row.cells, row.stand.baselines, strict=True)
            if cell.panel == panel and field_names(cell.cell.content)
        ]
        blank = Stack(self._setter, [replace(row, cells=list(map(_without_sum, row.cells)))]).draw(panel)
        return _Form(row.height, Artifact(blank.graphics), slots)

    def _filled(self, form: _Form, context: Context) -> Box:
        sums: list[Graphic] = []
        for slot, baseline in form.slots:
            cell = self._setter.with_fields(slot, context, "totals")
            sums += self._setter.blocks.draw(cell.block, cell.x, baseline)
        return Box(form.height, [form.blank, Artifact(sums)])


def _without_sum(cell: SetCell) -> SetCell:
    if not field_names(cell.cell.content):
        return cell
    lines = [line._replace(code="", marks=()) for line in cell.block.lines]
    return cell._replace(block=cell.block._replace(lines=lines))
