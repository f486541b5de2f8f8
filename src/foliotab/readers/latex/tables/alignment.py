"""Reads rows and cells, and the commands that stand between rows."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from foliotab.model.content import Content
from foliotab.model.lengths import Em
from foliotab.model.plan import TablePlan
from foliotab.model.tex import Nested, Space, TexCell, TexRow
from foliotab.readers.latex.tables.columns import Column, read_columns
from foliotab.readers.latex.tables.points import LinedUp
from foliotab.readers.latex.tables.rows import Item, RowDraft
from foliotab.readers.latex.tables.rules import READERS, RuleReader
from foliotab.readers.latex.tex.line import Glue, Line
from foliotab.readers.latex.tex.machine import CELL_END, PRIMITIVES, ROW_END, TABLE_END, Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner, length_argument
from foliotab.readers.latex.tex.registers import length
from foliotab.readers.latex.tex.source import Source
from foliotab.readers.latex.tex.tokens import Kind, Token, braced, command
from foliotab.readers.latex.text.characters import needs_reading
from foliotab.readers.latex.text.fonts import macro_number
from foliotab.readers.latex.text.paragraphs import end_paragraphs, leading, start_paragraphs, strut

SECTION_ENDS = ("endfirsthead", "endhead", "endlasthead", "endfoot", "endlastfoot")
_ROW_ENDS = {ROW_END, TABLE_END, "kill", *SECTION_ENDS}
_CELL_WORK = 40
_NO_CELL = TexCell("")
_IGNORE_SPACES = command("ignorespaces")
# They stand between rows without starting one.
ROW_OPTIONS = {"pagebreak", "nopagebreak", "newpage", "shrinkheight", "setSTheight", "futurelet"}


class Alignment:
    """The rows of one table. While it is being read, the scope has it under "current table"."""

    def __init__(self, m: Machine, columns: list[Column], start: Token, name: str) -> None:
        self._m = m
        self._start = start
        self._name = name
        self.columns = columns
        self.strut = strut(m, macro_number(m, "arraystretch"), length(m, "extrarowheight"))
        if padding := m.em(m.scope.get("row padding", 0)):
            self.strut = Space(0, self.strut.above + padding, self.strut.below + padding)
            m.scope["row padding"] = 0  # Not for the tables within it.
        self.sections: dict[str, list[Item]] = {}
        self.items: list[Item] = []
        self.row = RowDraft()
        self.opening: dict[str, Any] = {}  # What is asked of the row before the first.
        self.cell_fill: str | None = None
        self.late_span = 1
        self.rowspan = 1  # Negative for a label that stands in the last of its rows.
        self.row_count = 0
        self._rules = RuleReader(m, len(columns))
        self.row_start: list[Token] = []  # For each cell of the row that is being read.
        self.lined_up = LinedUp(m)
        self._cell_ends = {CELL_END, "noalign", *_ROW_ENDS, *READERS}
        self._has_plain_columns = [not (column.before or column.after) for column in columns]
        self._plain_looks: dict[object, list[TexCell]] = {}
        self._in_row = False
        m.scope["current table"] = self
        m.scope["\\"] = PRIMITIVES[ROW_END]

    def read_band(self, tokens: Sequence[Token]) -> list[Item]:
        with self._m.mouth.alone(tokens):
            self.read(closed=False)
        items, self.items, self._rules.previous = self.items, [], ""
        return items

    def read(self, closed: bool = True) -> None:
        m = self._m
        with m.writing(Line(False)):
            while True:
                if self._peek_plain_cell(0):
                    self._read_row()
                    continue
                if not (token := m.peek_expanded(skipped=("par", "relax"))):
                    break
                name = m.primitive_name(token)
                if name == TABLE_END:
                    m.mouth.next()
                    return
                if name in SECTION_ENDS:
                    m.mouth.next()
                    self.sections[name], self.items, self._rules.previous = self.items, [], ""
                elif name in READERS or name in ROW_OPTIONS or name == "noalign":
                    m.mouth.next()
                    self._between_rows(token, name)
                elif name or not self._guess_rule(token):
                    self._read_row()
        if closed:
            raise m.mouth.error(
                f"\\begin{{{self._name}}} has no \\end", f"Add \\end{{{self._name}}}", self._start
            )

    def previous_row_options(self) -> dict[str, Any]:
        """Those of the row that is being read, or else of the one before."""
        if self._in_row and (self.row.cells or not is_blank(self._m.out)):
            return self.row.options
        return next(
            (item.options for item in reversed(self.items) if isinstance(item, RowDraft)), self.opening
        )

    def _between_rows(self, token: Token, name: str) -> None:
        m = self._m
        if name in READERS:
            self.items += self._rules.read(name)
        elif name == "noalign":
            self._noalign(m.mouth.argument())
        else:
            m.execute(token)

    def _guess_rule(self, token: Token) -> bool:
        """An unknown command that is named like a rule, and stands where one would, becomes \\hline."""
        m = self._m
        if token.kind is not Kind.COMMAND or m.meaning(token) or not token.text.endswith(("rule", "hline")):
            return False
        m.mouth.next()
        if m.mouth.peek().kind is Kind.OPEN:
            m.mouth.push([token])
            return False
        m.warn(
            f"the command \\{token.text} is unknown, and is taken for a rule", "Define it with \\newcommand"
        )
        m.mouth.push([command("hline")])
        return True

    def _noalign(self, tokens: list[Token]) -> None:
        m = self._m
        with m.group(), m.mouth.alone(tokens), m.writing(Line(False)):
            for name, own in (("vskip", "@rowskip"), ("hrule", "@rowrule")):
                m.scope[name] = PRIMITIVES[own]
            m.scope["vspace"] = m.scope["@rowvspace"]
            while token := m.run(READERS):
                self.items += self._rules.read(m.primitive_name(token))
            if not is_blank(m.out):
                self.items.append(
                    RowDraft([spanning_cell(m, m.out.content(), len(self.columns))], {"strut": self.strut})
                )

    def _read_row(self) -> None:
        m, row = self._m, self.row
        self._in_row, index = True, 0
        while True:
            if index >= len(self.columns):
                raise self._too_many_cells()
            if plain := self._peek_plain_cell(index):
                source, match = plain
                source.skip_to(match.end())
                row.looks = row.looks or self._looks()
                row.cells.append(match[1] or "")
                index += 1
                if match[2] == "&":
                    continue
                self._in_row, self.row, row.options["strut"] = False, RowDraft(), self.strut
                self._finish_row(row, index)
                return
            cell, end = self._read_cell(index)
            row.cells.append(cell)
            index += cell.colspan
            if end is None or end.kind is not Kind.TAB:
                break
            m.mouth.at = end if end.line else m.mouth.at
        self._in_row, self.row, self.row_start = False, RowDraft(), []
        name = m.primitive_name(end)
        row.options["strut"] = self.strut
        row.is_killed = name == "kill"
        if name == ROW_END:
            self._read_row_end(row)
        elif not row.is_killed:
            m.mouth.push([end] if end else [])
            if index == 1 and not cell.content and row.caption is None:  # Only commands stood there.
                self.row.options.update({key: row.options[key] for key in row.options.keys() & {"fill"}})
                return
        self._finish_row(row, index)

    def _peek_plain_cell(self, index: int) -> tuple[Source, re.Match[str]] | None:
        """A cell of bare words needs no tokens. It is taken from the file as it stands there."""
        m = self._m
        source = self._has_plain_columns[index] and not self.row_start and m.mouth.untouched_source()
        match = source and source.peek_plain_cell()
        if not (source and match) or (match[1] and needs_reading(match[1])):
            return None
        if match[2] != "&" and m.scope.get("\\") is not PRIMITIVES[ROW_END]:
            return None
        return source, match

    def _looks(self) -> list[TexCell]:
        """What `_read_cell` would make of bare words in each column of this row."""
        m = self._m
        fill = self.row.options.get("fill") or self._stripe()
        key = (m.type, fill, m.scope.get("register baselineskip"))
        if key not in self._plain_looks:
            self._plain_looks[key] = [
                self._cell((), column, align=column.align, fill=fill, leading=leading(m), type=m.type)
                for column in self.columns
            ]
        return self._plain_looks[key]

    def _cell(self, content: Content, column: Column, **look: Any) -> TexCell:
        measure = None if column.width is None else self._m.em(column.width)
        look |= {"left": tuple(column.left), "right": tuple(column.right)}
        return TexCell(content, measure=measure, anchor=column.anchor or "first", **look)

    def _finish_row(self, row: RowDraft, filled: int) -> None:
        row.cells += [_NO_CELL] * (len(self.columns) - filled)
        self.row_count += row.caption is None
        self.items.append(row)
        self._rules.previous = ""

    def _too_many_cells(self) -> Exception:
        count = len(self.columns)
        if source := self._m.mouth.untouched_source():
            self._m.mouth.at = Token(Kind.TAB, "&", source.line, source.file)
        remedy = "Remove a &, write \\& for the character, or end the row with \\\\ or \\tabularnewline"
        return self._m.mouth.error(f"too many &: the row has more than the table's {count} columns", remedy)

    def _read_row_end(self, row: RowDraft) -> None:
        m, last = self._m, row.cells[-1]
        assert isinstance(last, TexCell)
        if m.mouth.take("*"):
            row.options["keep_with_next"] = True
        if (given := m.mouth.optional()) is None:
            return
        scanner = Scanner(m)
        space = m.em(max(-500, min(500, scanner.of(given))))
        if scanner.failed or not any(char.isalpha() for token in given for char in token.text):
            m.mouth.push(
                [Token(Kind.TEXT, "["), *given, Token(Kind.TEXT, "]")]
            )  # The next row starts with [.
        elif space > 0 and not m.scope.get("space between rows") and last.measure is None:
            row.options["strut"] = Space(0, self.strut.above, self.strut.below + space)
        elif space > 0 and not m.scope.get("space between rows"):
            row.cells[-1] = TexCell(
                **{**vars(last), "content": (last.content, Space(below=self.strut.below + space))}
            )
        else:
            row.options["space_after"] = space

    def _read_cell(self, index: int) -> tuple[TexCell, Token | None]:
        m, mouth = self._m, self._m.mouth
        mouth.charge(_CELL_WORK)
        column, span = self.columns[index], 1
        name = m.primitive_name(m.peek_expanded(skipped=("par",)))
        while name == "multicolumn":  # Of two within each other, the inner one gives the column.
            mouth.next()
            span = max(span, int(Scanner(m).of(mouth.argument())))
            column = read_columns(m, mouth.argument())[0]
            mouth.push([*mouth.argument(), command("arraybackslash")])  # The \\ after it ends the row.
            name = m.primitive_name(mouth.peek_after_spaces())
            mouth.skip_spaces()
        line = Line(column.anchor is not None)
        with m.group(), m.writing(line):
            start_paragraphs(m, column.width)
            m.scope["cells left"] = len(self.columns) - index - span
            if column.before or self.row_start:
                mouth.push([*column.before, *self.row_start, _IGNORE_SPACES])
            m.cell_ending = list(column.after)
            end = self._run_cell()
            line.unskip()
            align, spacing = (
                end_paragraphs(m, line) if line.is_paragraph else (line.pushed() or column.align, leading(m))
            )
            fill = (
                self.cell_fill or self.row.options.get("fill") or self._stripe() or m.scope.get("column fill")
            )
        if align == "justify" and column.align != "justify":
            align = column.align
        span = min(max(1, span, self.late_span), len(self.columns) - index)
        rowspan = self.rowspan
        self.cell_fill, self.late_span, self.rowspan = None, 1, 1
        cell = self._cell(
            line.content(), column, colspan=span, rowspan=rowspan, align=align, fill=fill, leading=spacing
        )
        if line.point and span == 1:
            self.lined_up.add(self.row, index, line)
        return _unwrapped(cell) if line.is_paragraph else cell, end

    def _run_cell(self) -> Token | None:
        m = self._m
        end = m.run(self._cell_ends)
        if end is None and m.cell_ending:  # The last row of a head need not end with \\.
            m.mouth.push(m.cell_ending)
            m.cell_ending = []
            return m.run(self._cell_ends)
        return end

    def _stripe(self) -> str | None:
        start, odd, even = self._m.scope.get("row colors") or (0, None, None)
        number = self.row_count + 1
        fill: str | None = None if number < start else odd if number % 2 else even
        return fill


def _unwrapped(cell: TexCell) -> TexCell:
    """A paragraph box that fills its cell, as pandoc writes it, becomes its paragraph, and so can split."""
    match cell.content:
        case (
            Nested(
                anchor=anchor,
                plan=TablePlan(first_head=[TexRow(cells=[TexCell() as inner])]),
            ),
        ):
            excess = inner.measure - cell.measure if cell.measure and inner.measure else -1
            if excess > (0.01 if anchor == "middle" else -0.01) and not inner.left:
                anchor = "first" if anchor == "middle" else anchor
                return replace(
                    cell, content=inner.content, align=inner.align, leading=inner.leading, anchor=anchor
                )
    return cell


def spanning_cell(m: Machine, content: Any, count: int) -> TexCell:
    return TexCell(content, colspan=count, align="left", leading=leading(m))


def is_blank(line: Line) -> bool:
    return all(isinstance(item, Glue) for item in line.items)


def current_table(m: Machine) -> Alignment | None:
    table: Alignment | None = m.scope.get("current table")
    return table


def rest_of_cell(m: Machine) -> list[Token]:
    """Its tokens up to the & or \\\\, which is left to be read."""
    tokens: list[Token] = []
    while token := m.next_expanded(runs=True):
        if token.kind in (Kind.TAB, Kind.CLOSE) or m.primitive_name(token) in (*_ROW_ENDS, *READERS):
            m.mouth.push([token])
            break
        tokens += braced(m.mouth.rest_of_group(token)) if token.kind is Kind.OPEN else [token]
    return tokens


@primitive(" ".join([*SECTION_ENDS, TABLE_END, "noalign", "kill"]), "text")
def _out_of_place(m: Machine) -> None:
    """The table's reader takes these where they belong."""


@primitive("arraybackslash")
def _arraybackslash(m: Machine) -> None:
    m.scope["\\"] = PRIMITIVES[ROW_END]


@primitive("multicolumn", "text")
def _late_multicolumn(m: Machine) -> None:
    """After other text in the cell, such as an unknown command."""
    span = int(Scanner(m).of(m.mouth.argument()))
    m.mouth.argument()
    if table := current_table(m):
        table.late_span = span
    m.run_tokens(m.mouth.argument())


@primitive("pagebreak nopagebreak newpage")
def _pagebreak(m: Machine) -> None:
    how, table = m.name, current_table(m)
    insists = how == "newpage" or m.string(m.mouth.optional()) in ("", "4")
    if table and insists:
        table.previous_row_options()["keep_with_next" if how == "nopagebreak" else "break_after"] = True
    elif how == "newpage" and m.line is None:
        m.state.starts_page = True


@primitive("shrinkheight setSTheight", "text")
def _room(m: Machine) -> None:
    how, table, amount = m.name, current_table(m), m.em(length_argument(m))
    if table and how == "shrinkheight":
        options = table.previous_row_options()
        options["take_room"] = Em(options.get("take_room", 0) + amount)
    elif table:
        table.previous_row_options().update(set_room=amount, take_room=0.0)
