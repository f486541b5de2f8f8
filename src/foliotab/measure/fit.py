"""Fits tables to the page: if one is too wide, it turns the page, shrinks the type, then splits it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from math import inf
from operator import ge
from typing import NamedTuple

from foliotab.errors import FoliotabError, located, sentence
from foliotab.measure.blocks import BlockSetter
from foliotab.measure.cells import column_styles
from foliotab.measure.heights.rows import RowSetter
from foliotab.measure.nested import NestedSetter
from foliotab.measure.widths.choose import TooWideError, choose_widths
from foliotab.measure.widths.decimals import differing_decimals, survey_decimals
from foliotab.measure.widths.panels import Panel, divide, fit_panels, make_panel
from foliotab.measure.widths.survey import Survey
from foliotab.measure.widths.turned_heads import with_turned_heads
from foliotab.measure.widths.width_ranges import HEAD_STAGES, WIDE_LABEL, WidthRanges
from foliotab.model.lengths import PT, shown
from foliotab.model.page import Geometry, Page, geometry_of, may_turn
from foliotab.model.plan import ColumnPlan, TablePlan, sum_field
from foliotab.report import Log
from foliotab.text.fonts.font_set import FontSet
from foliotab.text.pictures import PictureRoom
from foliotab.text.typesetter import Context, Typesetter

_SHRINK_STEP = PT // 2
_SMALLEST_SCALED = 3 * PT
_SMALLEST_FOR_ROOM = 7 * PT  # Type gets smaller than this only where the table would not fit.
_PICTURE_HEIGHT = 5  # In em, the most for a picture that has no size of its own.
_MOST_HEAD_LINES = 12  # A table with a taller head is better split into panels.
_STARVED = 0.5
_WORTH_CRAMPING = 1.15  # A table that is no wider than this times its frame is squeezed rather than split.


class FittedTable(NamedTuple):
    setter: RowSetter
    row_count: int
    draft: Context  # Stand-ins for the fields, as wide as their values can get.
    wraps: list[bool]  # Whether any cell of the column is wider than it.
    has_notes: bool


class Fitter:
    def __init__(self, plan: TablePlan, fonts: FontSet, log: Log) -> None:
        self._fonts = fonts
        self._log = log
        self._typesetter = self._new_typesetter(plan)
        self._survey = survey = Survey(plan, self._typesetter, log)
        columns = tuple(self._aligned(plan, index) for index in range(len(plan.columns)))
        self.plan = with_turned_heads(replace(plan, columns=columns), survey, self._typesetter)
        sums = {
            sum_field(kind, slot): text
            for kind in ("brought", "carried", "part")
            for slot, text in enumerate(plan.totals.widest)
        }
        self._draft = Context(dict.fromkeys(("part", "parts"), "0" * (len(str(survey.row_count)) + 1)) | sums)
        self._by_size: dict[int, tuple[TablePlan, Typesetter, WidthRanges]] = {}

    def _aligned(self, plan: TablePlan, index: int) -> ColumnPlan:
        column, found = plan.columns[index], self._survey.columns[index]
        if column.look.align == "decimal":
            style = column_styles(plan)[index]
            return replace(column, decimal=survey_decimals(plan, index, self._typesetter, style))
        if found.is_numeric and found.patterns and not column.look.align and plan.aligns_decimals:
            style = column_styles(plan)[index]
            if decimal := differing_decimals(found.patterns, plan.decimal_mark, self._typesetter, style):
                return replace(column, decimal=decimal, look=replace(column.look, align="decimal"))
        right = found.is_numeric or column.shows_numbers or found.is_right_to_left or plan.right_to_left
        return replace(
            column, look=replace(column.look, align=column.look.align or ("right" if right else "left"))
        )

    def fit(self, geometry: Geometry, may_divide: bool, is_turned: bool) -> FittedTable:
        """On a page that was turned for it, a table whose text is squeezed gets smaller type too."""
        with suppress(TooWideError):
            fitted = self.fit_as_asked(geometry)
            if not (is_turned and self._is_squeezed(fitted)):
                return fitted
        fitted = self.fit_quietly(geometry, may_divide)
        self.report_fit(fitted, self._log)
        return fitted

    def fit_as_asked(self, geometry: Geometry) -> FittedTable:
        """In its own type. A table in \\resizebox is scaled down, as long as it can still be read."""
        size = self.plan.style.size
        while True:
            try:
                return self.fit_at(geometry, size)
            except TooWideError as error:
                size = min(size * error.room // max(1, error.needed), size * 99 // 100) // 1000 * 1000
                if self.plan.fitting != "scale" or size < _SMALLEST_SCALED:
                    raise

    def fit_quietly(self, geometry: Geometry, may_divide: bool) -> FittedTable:
        """Shrink the type if that is allowed and needed. If that is not enough, split into panels."""
        wanted = self.plan.style.size
        sizes = [wanted, *range(wanted - _SHRINK_STEP, (self.plan.smallest or wanted) - 1, -_SHRINK_STEP)]
        try:
            return self._shrunk(geometry, sizes, may_divide)
        except TooWideError as error:
            raise self._too_wide(error, sizes[-1]) from None

    def report_fit(self, fitted: FittedTable, log: Log) -> None:
        """Tell of smaller type and of panels."""
        wanted, size, count = self.plan.style.size, fitted.setter.em, len(fitted.setter.panels)
        if size != wanted:
            cause = f"the table is too wide for {shown(wanted)} type, so it is set in {shown(size)}"
            log.warn(cause, "Give --font-size to choose the size yourself", self.plan.name)
        if count > 1:
            remedy = "Give --keys to choose the columns that repeat"
            log.remark(
                sentence(f"the table is too wide, so it is split into {count} panels", remedy, self.plan.name)
            )

    def fit_at(self, geometry: Geometry, size: int, cramped: bool = False) -> FittedTable:
        plan, typesetter, needs = self._measured(size)
        with located(plan.name):
            widths = choose_widths(plan, needs, _room(plan, geometry), geometry.frame_height, cramped)
        return self._fitted(
            plan, typesetter, needs, [make_panel(plan, range(len(plan.columns)), widths)], geometry
        )

    def _shrunk(self, geometry: Geometry, sizes: list[int], may_divide: bool) -> FittedTable:
        shortfall = 1.0
        has_no_panels = not may_divide or len(self.plan.columns) <= len(self.plan.keys) + 1
        for size in sizes:
            try:
                fitted = self.fit_at(geometry, size)
                if not has_no_panels and self._has_towering_head(fitted):
                    shortfall = inf
                elif size <= max(sizes[-1], _SMALLEST_FOR_ROOM) or not self._is_squeezed(fitted):
                    return fitted
            except TooWideError as error:
                shortfall = error.needed / max(1, error.room)
        if has_no_panels or shortfall < _WORTH_CRAMPING:
            try:
                fitted = self.fit_at(geometry, sizes[-1], cramped=True)
                needs = self._measured(sizes[-1])[2]
                words = map(
                    max, needs.head_widths(HEAD_STAGES[-1]), (need.whole_words for need in needs.columns)
                )
                if has_no_panels or all(map(ge, fitted.setter.panels[0].widths.columns, words)):
                    return fitted
            except TooWideError:
                if not may_divide:
                    raise
        return self._in_panels(geometry, sizes)

    def is_starved(self, fitted: FittedTable) -> bool:
        """Whether it is squeezed so badly that a turned page is the lesser evil."""
        has_own_widths = any(column.width.length or column.width.share for column in self.plan.columns)
        return not has_own_widths and self.plan.width is None and self._is_squeezed(fitted, _STARVED)

    def _has_towering_head(self, fitted: FittedTable) -> bool:
        """Whether a label, in a column that could be wider, takes a good part of every page."""
        if not self.plan.smallest or self.plan.as_written:
            return False
        needs, widths = self._measured(fitted.setter.em)[2], fitted.setter.panels[0].widths.columns
        return any(
            head.lines(width) > _MOST_HEAD_LINES
            for column, need, width in zip(self.plan.columns, needs.columns, widths, strict=True)
            if column.width.length is None and width < WIDE_LABEL * needs.em
            for head in need.heads
        )

    def _is_squeezed(self, fitted: FittedTable, share: float = 1) -> bool:
        """Whether long texts or labels run down a column with less than this share of the room they want."""
        if not self.plan.smallest or self.plan.as_written or not any(fitted.wraps):
            return False
        needs, widths = self._measured(fitted.setter.em)[2], fitted.setter.panels[0].widths.columns
        wishes = zip(self.plan.columns, widths, needs.roomy_widths(), strict=True)
        return any(width < wish * share for column, width, wish in wishes if column.width.length is None)

    def _in_panels(self, geometry: Geometry, sizes: list[int]) -> FittedTable:
        """In the largest type that needs no more panels than the smallest."""
        chosen = None
        for size in reversed(sizes):
            plan, typesetter, needs = self._measured(size)
            plan = replace(plan, overhang=plan.panel_overhang)
            try:
                groups = divide(plan, needs, _room(plan, geometry))
                if chosen and len(groups) > len(chosen.setter.panels):
                    break
                with located(plan.name):
                    panels = fit_panels(plan, needs, groups, _room(plan, geometry), geometry.frame_height)
            except TooWideError:
                if chosen:
                    break
                raise
            chosen = self._fitted(plan, typesetter, needs, panels, geometry)
        assert chosen
        return chosen

    def _measured(self, size: int) -> tuple[TablePlan, Typesetter, WidthRanges]:
        if size not in self._by_size:
            plan = replace(self.plan, style=self.plan.style._replace(size=size))
            typesetter = self._typesetter if plan.style == self.plan.style else self._new_typesetter(plan)
            typesetter.note_count = len(self._survey.notes)
            with located(plan.name):
                self._by_size[size] = (
                    plan,
                    typesetter,
                    WidthRanges(plan, self._survey, typesetter, self._draft),
                )
        return self._by_size[size]

    def _fitted(
        self,
        plan: TablePlan,
        typesetter: Typesetter,
        needs: WidthRanges,
        panels: list[Panel],
        geometry: Geometry,
    ) -> FittedTable:
        typesetter.picture_room = typesetter.picture_room._replace(tallest=geometry.frame_height * 2 // 3)
        setter = RowSetter(plan, panels, BlockSetter(typesetter, self._log), geometry.frame_height)
        widths = {
            index: width
            for panel in panels
            for index, width in zip(panel.columns, panel.widths.columns, strict=True)
        }
        wraps = [
            widths[index] < max([need.natural, *(head.natural for head in need.heads)])
            for index, need in enumerate(needs.columns)
        ]
        return FittedTable(setter, self._survey.row_count, self._draft, wraps, self._survey.has_notes)

    def _new_typesetter(self, plan: TablePlan) -> Typesetter:
        with located(plan.name):
            typesetter = Typesetter(self._fonts, plan.style, plan.hyphenate)
        typesetter.picture_room = PictureRoom(_PICTURE_HEIGHT * plan.style.size, hangs=True)
        typesetter.right_to_left = plan.right_to_left
        typesetter.set_nested = NestedSetter(typesetter, self._log)
        return typesetter

    def _too_wide(self, error: TooWideError, size: int) -> FoliotabError:
        return FoliotabError(
            f"the table is too wide: in {shown(size)} type it needs {shown(error.needed)} "
            f"and has {shown(error.room)}",
            "Use larger --paper, --landscape, a smaller --margin or --font-size, or fewer columns or --keys",
            self.plan.name,
        )


def _room(plan: TablePlan, geometry: Geometry) -> int:
    return geometry.frame_width - round(plan.overhang * plan.style.size)


def fit_tables(
    plans: Sequence[TablePlan], page: Page, fonts: FontSet, log: Log, may_divide: bool = True
) -> tuple[Geometry, list[FittedTable]]:
    geometry = geometry_of(page)
    fitters = [Fitter(plan, fonts, log) for plan in plans]
    fitted = []
    for fitter in fitters:
        try:
            fitted.append(fitter.fit_as_asked(geometry))
        except TooWideError:
            turning = may_turn(page) and (fitter.plan.width is None or fitter.plan.as_written)
            if turning:
                geometry = geometry_of(replace(page, landscape=True))
            fitted = [each.fit(geometry, may_divide, turning and each is fitter) for each in fitters]
            if turning:
                cause = "the table is too wide for an upright page, so the page is turned"
                log.warn(cause, "Give --landscape or --portrait to choose yourself", fitter.plan.name)
            break
    else:
        if (
            len(fitters) == 1
            and may_turn(page)
            and geometry.columns == 1
            and fitters[0].is_starved(fitted[0])
        ):
            geometry = geometry_of(replace(page, landscape=True))
            fitted = [fitters[0].fit_as_asked(geometry)]
            cause = "long texts would run down a narrow column, so the page is turned"
            log.remark(sentence(cause, "Give --landscape or --portrait to choose yourself", plans[0].name))
    for table in fitted:
        if excess := table.setter.panels[0].widths.squeezed:
            cause = f"the table is wider than {shown(geometry.frame_width)}, so its columns are narrowed"
            message = (cause, "Give it room with --margin or --landscape", table.setter.plan.name)
            if excess > geometry.left + geometry.right:
                log.warn(*message)
            else:  # LaTeX would only have let it run into the margin, as it does with many tables.
                log.remark(sentence(*message))
    return geometry, fitted
