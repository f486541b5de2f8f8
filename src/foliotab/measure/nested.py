"""Sets a table that stands within a line of another."""

from dataclasses import replace

from foliotab.measure.blocks import BlockSetter
from foliotab.measure.heights.rows import RowSetter
from foliotab.measure.heights.stack import Stack, set_band
from foliotab.measure.widths.choose import TooWideError, choose_widths
from foliotab.measure.widths.panels import make_panel
from foliotab.measure.widths.survey import Survey
from foliotab.measure.widths.width_ranges import WidthRanges
from foliotab.model.batch import batched
from foliotab.model.content import cited_notes
from foliotab.model.lengths import LARGEST
from foliotab.model.rows import Row
from foliotab.model.tex import Nested
from foliotab.report import Log
from foliotab.text.shaping.pen import Drawing, Mark, Word
from foliotab.text.typesetter import Context, Typesetter

_REMEMBERED = 4096


class NestedSetter:
    """Each level is measured several times, so without the cache deep nesting would take exponential time."""

    def __init__(self, typesetter: Typesetter, log: Log) -> None:
        self._typesetter = typesetter
        self._log = log
        self._words: dict[object, Word] = {}

    def __call__(self, nested: Nested, room: int | None, context: Context) -> Word:
        word = self._cached(nested, LARGEST, context)
        return word if room is None or word.width <= room else self._cached(nested, room, context)

    def _cached(self, nested: Nested, room: int, context: Context) -> Word:
        key = (nested, room, *map(context.marks.get, cited_notes(nested)))
        if key not in self._words:
            if len(self._words) > _REMEMBERED:
                self._words.clear()
            try:
                self._words[key] = self._set(nested, room, context)
            except TooWideError:  # Its width is then reported for the cell that holds it.
                self._words[key] = self._set(nested, LARGEST * 1000, context)
        return self._words[key]

    def _set(self, nested: Nested, room: int, context: Context) -> Word:
        base = self._typesetter.base
        em = base.style.size
        rows = [item for item in nested.plan.first_head if isinstance(item, Row)]
        body = replace(
            nested.plan, style=base.style, first_head=(), rows=batched(rows, len(nested.plan.columns))
        )
        needs = WidthRanges(body, Survey(body, self._typesetter, Log()), self._typesetter, context)
        panel = make_panel(
            body, range(len(body.columns)), choose_widths(body, needs, room, LARGEST, cramped=True)
        )
        setter = RowSetter(
            body, [panel], BlockSetter(self._typesetter, self._log), frame_height=LARGEST * 1000
        )
        rows_set = set_band(setter, nested.plan.first_head, context, "nested table")
        stack, grid = Stack(setter, rows_set), panel.grid
        baselines = [baseline for baseline, row in zip(stack.baselines(), rows_set, strict=True) if row.cells]
        if nested.anchor == "middle" or not baselines:
            above = stack.height // 2 + round(nested.axis * em)
        else:
            above = baselines[0 if nested.anchor == "first" else -1]
        give = max(0, grid.width - sum(need.comfortable for need in needs.columns))
        drawing = Drawing(give=give, table=stack, table_top=above)
        return base.atom(grid.width, above, stack.height - above, (Mark(0, grid.width, drawing),))
