"""Settles what each cell of a row inherits from the row, its column and the table."""

from functools import lru_cache
from typing import NamedTuple

from foliotab.model.columns import CellLook
from foliotab.model.content import Content, Field, leaves
from foliotab.model.lengths import resolve
from foliotab.model.plan import DecimalAlignment, TablePlan
from foliotab.model.rows import Area, Edge, EdgedCell, Inset, MadeRow, Row, Rule, content_of, spanned
from foliotab.model.spans import SpanPart
from foliotab.model.style import Style
from foliotab.model.tex import Space, TexCell, TexRow
from foliotab.model.values import Shown

_UNSET = Area()
_LONG_FRACTION = 8  # In characters.


class ResolvedCell(NamedTuple):
    start: int
    stop: int
    content: Content
    style: Style
    align: str | None  # None until the survey has told numbers from text.
    valign: str
    fill: str | None
    left: Edge
    right: Edge
    measure: int | None = None  # The text keeps within this width.
    anchor: str = "first"
    span: SpanPart | None = None


class CellStyle(NamedTuple):
    """What a style id comes to in one column."""

    type: Style
    align: str | None
    valign: str
    fill: str | None
    tex: TexCell | None = None  # The cell that each of its texts stands in, and the strut of their row.
    strut: Space = Space()


def cell_style(plan: TablePlan, column: int, look: CellLook) -> CellStyle:
    inherited, (row, own) = plan.columns[column].look, look
    if isinstance(own, TexCell) and isinstance(row, TexRow):
        type = own.type.style(plan.style.size) if own.type else plan.style
        return CellStyle(type, own.align, "top", own.fill, own, row.strut)
    return CellStyle(
        _column_style(plan, column).under(row).under(own),
        own.align or row.align or inherited.align,
        own.valign or row.valign or inherited.valign or "top",
        own.fill or row.fill or inherited.fill,
    )


def column_styles(plan: TablePlan) -> list[Style]:
    return [_column_style(plan, index) for index in range(len(plan.columns))]


def _column_style(plan: TablePlan, index: int) -> Style:
    column = plan.columns[index]
    return _with_true_minus(plan.style, column.has_true_minus).under(column.look)


@lru_cache(maxsize=16)
def _with_true_minus(style: Style, has_true_minus: bool) -> Style:
    return style._replace(has_true_minus=has_true_minus)


def resolve_cells(plan: TablePlan, row: Row, in_band: bool = False) -> list[ResolvedCell]:
    """In a head or tail, a column passes on only its alignment, and a span is centred."""
    resolved = []
    for start, stop, cell in spanned(row, len(plan.columns)):
        span, cell = (cell, cell.label) if isinstance(cell, SpanPart) else (None, cell)
        if isinstance(cell, TexCell):
            tex = resolve_tex_cell(plan, start, stop, cell, content_of(cell))
            resolved.append(tex._replace(span=span, valign="middle") if span else tex)
            continue
        own = cell if isinstance(cell, Area) else _UNSET
        column = plan.columns[start]
        inherited = _UNSET if in_band else column.look
        style = _with_true_minus(plan.style, column.has_true_minus or isinstance(row, MadeRow))
        for look in (inherited, row, own):
            style = style if look is _UNSET else style.under(look)
        align = column.look.align
        if stop - start > 1:
            align = "center" if in_band else "right" if plan.right_to_left else "left"
        elif in_band and not (align == "decimal" and _is_a_number(cell)):
            align = {"justify": "left", "decimal": _over_decimals(column.decimal)}.get(align or "", align)
        left, right = (
            (cell.left, cell.right)
            if isinstance(cell, EdgedCell)
            else (column.left, plan.columns[stop - 1].right)
        )
        resolved.append(
            ResolvedCell(
                start,
                stop,
                content_of(cell),
                style,
                own.align or row.align or align,
                own.valign or row.valign or inherited.valign or "top",
                own.fill or row.fill or inherited.fill,
                left,
                right,
                span=span,
            )
        )
    return resolved


def _over_decimals(decimal: DecimalAlignment | None) -> str:
    """If some fractions are very long, a label on the right would stand far from most numbers."""
    if decimal is None or len(decimal.fraction) < _LONG_FRACTION:
        return "right"
    return "left" if 2 * len(decimal.whole) <= len(decimal.fraction) else "center"


def _is_a_number(cell: object) -> bool:
    """A total, or a real number in a tail, lines up with the body."""
    pieces = leaves(content_of(cell))
    return any(
        isinstance(each, Field) or (isinstance(each, Shown) and hasattr(each.value, "__float__"))
        for each in pieces
    )


def resolve_tex_cell(plan: TablePlan, start: int, stop: int, cell: TexCell, content: Content) -> ResolvedCell:
    """It inherits nothing."""
    style = plan.style._replace(leading=cell.leading)
    measure = None if cell.measure is None else round(cell.measure * style.size)
    return ResolvedCell(
        start,
        stop,
        cell.typed(content),
        style,
        cell.align,
        "top",
        cell.fill,
        cell.left,
        cell.right,
        measure,
        cell.anchor,
    )


def rule_lines(rule: Rule, em: int) -> tuple[list[int], int, int]:
    """Where each line of the rule starts, how thick it is, and how thick the whole rule is."""
    thickness = resolve(rule.thickness, em)
    starts = [0, thickness + em // 6] if rule.double else [0]
    return starts, thickness, starts[-1] + thickness


@lru_cache(maxsize=1024)
def edge_width(edge: Edge, em: int) -> int:
    return sum(
        rule_lines(item, em)[2]
        if isinstance(item, Rule)
        else resolve(item.width if isinstance(item, Inset) else item, em, signed=True)
        for item in edge
    )


def claimed_width(cell: ResolvedCell, text_width: int, em: int) -> int:
    """The width that TeX gives the cell. A paragraph cell with text gets room for a character at least."""
    inner = text_width if cell.measure is None else max(cell.measure, min(text_width, em * 6 // 5))
    return inner + edge_width(cell.left + cell.right, em)
