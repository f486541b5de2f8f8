"""Draws the totals that depend on the break: brought forward, carried forward, and of the part."""

from dataclasses import replace
from typing import NamedTuple

from foliotab.measure.heights.body import Body
from foliotab.measure.heights.rows import RowSetter, SetCell, SetRow
from foliotab.measure.heights.stack import Stack
from foliotab.model.colors import parse_color
from foliotab.model.content import Field, field_names
from foliotab.model.graphics import Artifact, Box, Graphic, Group, stack
from foliotab.model.plan import sum_field
from foliotab.model.totals import Tally, joined
from foliotab.place.rows import draw_stack
from foliotab.place.text import draw_block

_Sums = dict[str, tuple[int, Tally]]  # By field: the number of the total, and the amount.


class _Form(NamedTuple):
    """A row without its sums."""

    height: int
    blank: Artifact
    slots: list[tuple[SetCell, str, int]]  # Each with its field and its baseline.


class TotalsPainter:
    """Each band is drawn once. Only the sums change from part to part."""

    def __init__(self, setter: RowSetter) -> None:
        self._setter = setter
        self._forms: dict[tuple[Stack, int], list[_Form]] = {}
        self._latest: dict[tuple[int, int], tuple[Tally | None, list[Graphic]]] = {}

    def sums(self, body: Body, start: int, stop: int) -> _Sums:
        """Those of the part with these items."""
        brought, own = body.tallies_before(start), body.tallies(start, stop)
        carried = list(map(joined, self._setter.plan.totals.functions, brought, own))
        kinds = {"brought": brought, "carried": carried, "part": own}
        return {
            sum_field(kind, slot): (slot, tally)
            for kind, each in kinds.items()
            for slot, tally in enumerate(each)
        }

    def draw(self, band: Stack, sums: _Sums, panel: int) -> Box:
        if (band, panel) not in self._forms:
            self._forms[band, panel] = [self._form(row, panel) for row in band.rows.values()]
        return stack([self._filled(form, sums) for form in self._forms[band, panel]])

    def _form(self, row: SetRow, panel: int) -> _Form:
        top = row.before.height + row.space_before + row.padding
        slots = [
            (cell, field, top + first)
            for cell, first in zip(row.cells, row.baselines.firsts, strict=True)
            if cell.panel == panel
            for field in field_names(cell.cell.content)
        ]
        blank = Stack(self._setter, [replace(row, cells=list(map(_without_sum, row.cells)))])
        return _Form(row.height, Artifact(draw_stack(blank, panel).graphics), slots)

    def _filled(self, form: _Form, sums: _Sums) -> Box:
        graphics: list[Graphic] = []
        for blank, field, baseline in form.slots:
            graphics.append(Group(0, baseline, self._draw_sum(blank, field, *sums[field])))
        return Box(form.height, [form.blank, Artifact(graphics, repeats=False)])

    def _draw_sum(self, blank: SetCell, field: str, slot: int, amount: Tally) -> list[Graphic]:
        """What one part carries forward, the next brings forward, so the latest drawing may serve again."""
        place = blank.panel, slot
        latest_amount, graphics = self._latest.get(place, (None, []))
        if amount != latest_amount or not isinstance(blank.cell.content, Field):  # Else it has a label too.
            totals = self._setter.plan.totals
            if color := totals.color(slot, amount):
                style = blank.cell.style._replace(color=parse_color(color))
                blank = blank._replace(cell=blank.cell._replace(style=style))
            x, block = self._setter.fill_field(blank, field, totals.show(slot, amount))
            graphics = draw_block(block, x, 0, self._setter.em)
            self._latest[place] = amount, graphics
        return graphics


def _without_sum(cell: SetCell) -> SetCell:
    if not field_names(cell.cell.content):
        return cell
    lines = [line._replace(pieces=(), marks=()) for line in cell.block.lines]
    return cell._replace(block=cell.block._replace(lines=lines))
