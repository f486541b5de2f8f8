"""Sets the bands whose sums depend on the break, once, around the widest sums that can occur."""

from foliotab.measure.heights.rows import RowSetter
from foliotab.measure.heights.stack import Stack, set_band
from foliotab.text.typesetter import Context


class CarriedTotals:
    def __init__(self, setter: RowSetter, draft: Context) -> None:
        totals = setter.plan.totals
        self._nothing, self._above, self._below, self._below_last = (
            Stack(setter, set_band(setter, band, draft, "totals"))
            for band in ((), totals.above, totals.below, totals.below_last)
        )

    def above(self, part: int) -> Stack:
        return self._above if part else self._nothing

    def below(self, part: int, last: bool) -> Stack:
        if not last:
            return self._below
        return self._below_last if part else self._nothing
