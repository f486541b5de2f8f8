"""Fits tables to the page: if one is too wide, it turns the page, then shrinks the type."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from foliotab.errors import FoliotabError, located
from foliotab.measure.blocks import BlockSetter
from foliotab.measure.decimals import survey_decimals
from foliotab.measure.grid import Grid
from foliotab.measure.needs import Needs
from foliotab.measure.nested import NestedSetter
from foliotab.measure.rows import RowSetter
from foliotab.measure.survey import Survey
from foliotab.measure.widths import TooWideError, choose_widths
from foliotab.model.lengths import PT, shown
from foliotab.model.page import Geometry, Page, geometry_of, may_turn
from foliotab.model.plan import ColumnPlan, TablePlan
from foliotab.report import Log
from foliotab.text.fonts import FontSet
from foliotab.text.typesetter import Context, Typesetter

_SHRINK_STEP = PT // 2


@dataclass(frozen=True)
class FittedTable:
    setter: RowSetter
    row_count: int
    draft: Context  # Stand-ins for the fields, as wide as their values can get.
    squeezed: bool
    widths: list[int]  # Of the columns, without the gaps.
    wraps: list[bool]  # Whether any cell of the column is wider.
    has_notes: bool


class Fitter:
    def __init__(self, plan: TablePlan, fonts: FontSet, log: Log) -> None:
        self._fonts = fonts
        self._log = log
        self._typesetter = self._new_typesetter(plan)
        self._survey = survey = Survey(plan, self._typesetter, log)
        columns = tuple(self._aligned(plan, index) for index in range(len(plan.columns)))
        self.plan = replace(plan, columns=columns)
        self._draft = Context(dict.fromkeys(("part", "parts"), "0" * len(str(survey.row_count))))

    def _aligned(self, plan: TablePlan, index: int) -> ColumnPlan:
        column, found = plan.columns[index], self._survey.columns[index]
        if column.look.align == "decimal":
            style = plan.style.under(column.look)
            return replace(column, decimal=survey_decimals(plan, index, self._typesetter, style))
        right = found.is_numeric or found.is_right_to_left or plan.right_to_left
        return replace(
            column, look=replace(column.look, align=column.look.align or ("right" if right else "left"))
        )

    def fit(self, geometry: Geometry) -> FittedTable:
        """Shrink the type if that is allowed and needed."""
        wanted = self.plan.style.size
        smaller = range(wanted - _SHRINK_STEP, (self.plan.smallest or wanted) - 1, -_SHRINK_STEP)
        sizes = [wanted, *smaller]
        for size in sizes:
            try:
                fitted = self.fit_at(geometry, size, cramped=size == sizes[-1])
                break
            except TooWideError as error:
                if size == sizes[-1]:
                    raise self._too_wide(error, size) from None
        if size != wanted:
            cause = f"the table is too wide for {shown(wanted)} type, so it is set in {shown(size)}"
            self._log.warn(cause, "Give --font-size to choose the size yourself", self.plan.name)
        return fitted

    def fit_at(self, geometry: Geometry, size: int, cramped: bool) -> FittedTable:
        plan = replace(self.plan, style=self.plan.style._replace(size=size))
        typesetter = self._typesetter if plan.style == self.plan.style else self._new_typesetter(plan)
        typesetter.note_count = len(self._survey.notes)
        with located(plan.name):
            needs = Needs(plan, self._survey, typesetter, self._draft)
            widths = choose_widths(plan, needs, geometry.frame_width, geometry.frame_height, cramped)
        setter = RowSetter(plan, Grid(widths, size, plan.right_to_left), BlockSetter(typesetter, self._log))
        wraps = [
            width < max([need.natural, *(head.natural for head in need.heads)])
            for width, need in zip(widths.columns, needs.columns, strict=True)
        ]
        survey = self._survey
        return FittedTable(
            setter, survey.row_count, self._draft, widths.squeezed, widths.columns, wraps, survey.has_notes
        )

    def _new_typesetter(self, plan: TablePlan) -> Typesetter:
        with located(plan.name):
            typesetter = Typesetter(self._fonts, plan.style, plan.hyphenate)
        typesetter.right_to_left = plan.right_to_left
        typesetter.set_nested = NestedSetter(typesetter, self._log)
        return typesetter

    def _too_wide(self, error: TooWideError, size: int) -> FoliotabError:
        return FoliotabError(
            f"the table is too wide: in {shown(size)} type it needs {shown(error.needed)} "
            f"and has {shown(error.room)}",
            "Use larger --paper, --landscape, a smaller --margin or --font-size, or fewer columns",
            self.plan.name,
        )


def fit_tables(
    plans: Sequence[TablePlan], page: Page, fonts: FontSet, log: Log
) -> tuple[Geometry, list[FittedTable]]:
    geometry = geometry_of(page)
    fitters = [Fitter(plan, fonts, log) for plan in plans]
    fitted = []
    for fitter in fitters:
        try:
            fitted.append(fitter.fit_at(geometry, fitter.plan.style.size, cramped=False))
        except TooWideError:
            turning = may_turn(page) and (fitter.plan.width is None or fitter.plan.as_written)
            if turning:
                geometry = geometry_of(replace(page, landscape=True))
            fitted = [each.fit(geometry) for each in fitters]
            if turning:
                cause = "the table is too wide for an upright page, so the page is turned"
                log.warn(cause, "Give --landscape or --portrait to choose yourself", fitter.plan.name)
            break
    for table in fitted:
        if table.squeezed:
            cause = f"the table is wider than {shown(geometry.frame_width)}, so its columns are narrowed"
            log.warn(cause, "Give it room with --margin or --landscape", table.setter.plan.name)
    return geometry, fitted
