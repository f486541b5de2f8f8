"""The totals that depend on the break: brought forward, carried forward, and of the part."""

from collections.abc import Sequence

from foliotab.measure.body import Body
from foliotab.measure.rows import RowSetter
from foliotab.measure.stack import Stack, set_band
from foliotab.model.graphics import Artifact, Box
from foliotab.model.plan import Band, sum_field
from foliotab.text.typesetter import Context


class CarriedTotals:
    """Each band is measured once, with the widest sums that can occur."""

    def __init__(self, setter: RowSetter, body: Body, draft: Context) -> None:
        self._setter = setter
        self._body = body
        totals = setter.plan.totals
        bands: dict[str, Band] = {"above": totals.above, "below": totals.below, "last": totals.below_last}
        self._rows = {name: set_band(setter, band, draft, "totals") for name, band in bands.items()}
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
        rows = [self._setter.with_fields(row, context, "totals") for row in self._rows[name]]
        return Box(height, [Artifact(Stack(self._setter, rows).draw(panel).graphics)])
