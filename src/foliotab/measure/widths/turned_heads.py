"""Settles which column labels are turned, once the widths of the columns' cells are known."""

from dataclasses import replace
from math import cos, radians

from foliotab.measure.widths.survey import Survey
from foliotab.model.plan import Band, TablePlan
from foliotab.model.rows import Cell, Row
from foliotab.model.tex import TurnedLabel
from foliotab.text.typesetter import Typesetter

_NARROW = 3  # In em. The label of a column that is no wider is always turned.


def with_turned_heads(plan: TablePlan, survey: Survey, typesetter: Typesetter) -> TablePlan:
    """A label stays upright over a column of text that is wide enough for it."""
    rows = [item for band in plan.bands.values() for item in band if isinstance(item, Row)]
    labels = {
        index: cell.content
        for row in rows
        for index, cell in enumerate(row.cells)
        if isinstance(cell, Cell) and isinstance(cell.content, TurnedLabel)
    }
    if not labels:
        return plan
    em, bold = plan.style.size, plan.style._replace(bold=True)
    upright: set[int] = set()
    reach = 0.0  # Of slanted labels so far, past the column in hand.
    for index, column in enumerate(survey.columns):
        label = labels.get(index)
        width = typesetter.natural_width(label.content, bold) if label else 0
        if not column.is_numeric and reach <= 0 and column.widest.width >= max(width, _NARROW * em):
            upright.add(index)
        elif label:
            reach = max(reach, width * cos(radians(label.degrees)) + column.widest.width / 2)
        reach -= max(column.widest.width, em) + em

    def settled(band: Band) -> Band:
        return tuple(_with_upright(item, upright) if isinstance(item, Row) else item for item in band)

    turned = {index: label for index, label in labels.items() if index not in upright}
    reaches = {index: _reach(typesetter, plan, label) for index, label in turned.items()}
    return replace(
        plan,
        first_head=settled(plan.first_head),
        only_head=plan.only_head and settled(plan.only_head),
        head=settled(plan.head),
        last_head=settled(plan.last_head),
        overhang=_overhang(reaches, survey, em),
        panel_overhang=max(reaches.values(), default=0),
    )


def _reach(typesetter: Typesetter, plan: TablePlan, label: TurnedLabel) -> float:
    """In em, how far it leans to the right."""
    width = typesetter.natural_width(label.content, plan.style._replace(bold=True))
    return round(width * cos(radians(label.degrees)) / plan.style.size, 2)


def _overhang(reaches: dict[int, float], survey: Survey, em: int) -> float:
    """Text may wrap, so only numbers are sure to make their column wide."""
    overhang = 0.0
    for index, column in enumerate(survey.columns):
        width = max(1, column.widest.width / em if column.is_numeric else 0)
        overhang = max(overhang - width, reaches.get(index, 0) - width / 2, 0)
    return overhang


def _with_upright(row: Row, columns: set[int]) -> Row:
    cells = list(row.cells)
    for index in columns:
        cell = cells[index] if index < len(cells) else None
        if isinstance(cell, Cell) and isinstance(cell.content, TurnedLabel):
            cells[index] = replace(cell, content=cell.content.content, align=None)
    return replace(row, cells=cells)
