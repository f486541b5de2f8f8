"""Writes rows and rules."""

from collections.abc import Sequence

from foliotab.measure.cells import ResolvedCell, column_styles, resolve_cells
from foliotab.measure.fit import FittedTable
from foliotab.model.colors import BLACK
from foliotab.model.content import Look
from foliotab.model.lengths import PT, resolve
from foliotab.model.plan import Band
from foliotab.model.rows import Row, Rule, as_rules
from foliotab.model.style import Style
from foliotab.writers.latex.columns import Columns
from foliotab.writers.latex.text import LINE_BREAK, TextWriter, points


class RowWriter:
    def __init__(self, table: FittedTable, columns: Columns, text: TextWriter, package: str) -> None:
        self._plan = plan = table.setter.plan
        self._typesetter = table.setter.blocks.typesetter
        self._columns = columns
        self._text = text
        self._package = package
        self._em = plan.style.size
        edges = (item for column in plan.columns for item in column.left + column.right)
        # The rules of booktabs leave gaps in vertical rules.
        self._is_grid = plan.row_rule is not None or any(isinstance(item, Rule) for item in edges)
        self._is_plain = column_styles(plan) == [plan.style] * len(plan.columns)
        self._is_plain &= not any(column.look.fill for column in plan.columns)

    def band(self, band: Band, is_head: bool) -> list[str]:
        lines = []
        for index, item in enumerate(band):
            if isinstance(item, Row):
                lines.append(self._cells(item, in_band=True) + self._ending(item))
                continue
            others = band[:index] if is_head else band[index + 1 :]
            is_outer = not any(isinstance(each, Rule) for each in others)
            lines.append(
                self._rule(item, ("toprule" if is_head else "bottomrule") if is_outer else "midrule")
            )
        return lines

    def body_row(self, row: Row | Sequence[str], index: int, is_last: bool) -> str:
        plan = self._plan
        stripe = plan.stripe if index % 2 else None
        between = " \\hline" * (plan.row_rule is not None and not is_last)
        if not isinstance(row, Row):
            cells = [self._text.escape(value.rstrip()) for value in row]
            if self._is_plain and not any(LINE_BREAK in cell for cell in cells):
                return f"{self._fill('rowcolor', stripe)}{_joined(cells)} \\\\{between}"
            row = Row(row)
        before = [self._rule(rule, "midrule") for rule in as_rules(row.rule_before)]
        after = [self._rule(rule, "midrule") for rule in as_rules(row.rule_after)]
        cells_source = self._fill("rowcolor", stripe) + self._cells(row, in_band=False)
        return " ".join([*before, cells_source + self._ending(row), *after]) + between + self._break(row)

    def _ending(self, row: Row) -> str:
        if row.keep_with_next and self._package in ("xtab", "supertabular"):
            self._text.cannot(f"rows that are kept together, with {self._package}")
        space = resolve(row.space_after, self._em, signed=True)
        return " \\\\" + "*" * row.keep_with_next + f"[{points(space)}]" * bool(space)

    def _break(self, row: Row) -> str:
        if row.break_after and self._package in ("xtab", "supertabular"):
            self._text.cannot(f"a forced break, with {self._package}")
            return ""
        return " \\pagebreak" * row.break_after

    def _cells(self, row: Row, in_band: bool) -> str:
        return _joined([self._cell(cell) for cell in resolve_cells(self._plan, row, in_band)])

    def _cell(self, cell: ResolvedCell) -> str:
        columns, column = self._columns, self._plan.columns[cell.start]
        source = self._text.styled(
            self._text.write(cell.content, cell.style.size), self._look(cell.style), self._em
        )
        if cell.span:
            self._text.packages.add("multirow")
            width = "=" if columns.is_paragraph[cell.start] or LINE_BREAK in source else "*"
            source = rf"\multirow{{{cell.span.label.rowspan}}}{{{width}}}{{{source}}}" * cell.span.is_first
        wraps = columns.is_paragraph[cell.start]
        if cell.stop - cell.start > 1:
            natural = self._typesetter.natural_width(cell.content, cell.style)
            wraps = natural > columns.width(cell.start, cell.stop)
        is_ruled = bool(cell.left or cell.right)
        has_own_spec = cell.stop - cell.start > 1 or cell.align != column.look.align or not is_ruled
        if LINE_BREAK in source and not wraps:
            wraps = has_own_spec = True
        source = self._fill("cellcolor", cell.fill) + source
        if not has_own_spec:
            return source
        spec = columns.of(cell.start, cell.stop, cell.align, wraps, is_ruled)
        return rf"\multicolumn{{{cell.stop - cell.start}}}{{{spec}}}{{{source}}}"

    def _look(self, style: Style) -> Look:
        base = self._plan.style
        return Look(
            bold=style.bold,
            italic=style.italic,
            size=None if style.size == base.size else style.size / PT,
            color=None if style.color == BLACK else f"#{bytes(style.color).hex()}",
            font=None if style.font == base.font else style.font,
        )

    def _fill(self, command: str, color: str | None) -> str:
        if not color:
            return ""
        self._text.packages.add("colortbl")
        return f"\\{command}{self._text.color(color)}" + " " * (command == "rowcolor")

    def _rule(self, rule: Rule, name: str) -> str:
        if rule.color != "black" and rule != self._plan.row_rule:
            self._text.cannot("the colour of a rule")
        if isinstance(rule.columns, tuple):
            name = "cline" if self._is_grid else "cmidrule" + "(lr)" * rule.trim
            name += f"{{{rule.columns[0]}-{rule.columns[-1]}}}"
        elif self._is_grid:
            name = "hline"
        elif not isinstance(rule.thickness, str) or not rule.thickness.endswith("em"):
            name += f"[{points(resolve(rule.thickness, self._em))}]"
        if not self._is_grid:
            self._text.packages.add("booktabs")
        if rule.double and rule.columns:
            self._text.cannot("a partial rule that is double")
        return f"\\{name}" * (1 + (rule.double and not rule.columns))


def _joined(cells: Sequence[str]) -> str:
    """The \\\\ or rule before the row would take a [, a * or a ( for its own."""
    row = " & ".join(cells)
    return f"{{{row[0]}}}{row[1:]}" if row.startswith(("[", "*", "(")) else row
